// Where the table behind a pointer comes from, and whether anything may write its entries.

import { reachingValues } from '../../ir/queries/reaching-values.js';
import { mayBeModified, scalarValueOf } from '../../semantics/modification.js';
import { armsOf, declaredBy, parameterFor, selectedPart } from '../../semantics/shapes.js';
import type { Variable } from '../../semantics/symbols.js';
import type { Expression, Initializer, VariableUse } from '../../semantics/tree.js';
import { innermostElement, pointeeOf, sameType } from '../../semantics/type-queries.js';
import type { Field } from '../../semantics/types.js';
import { usesIn } from '../../semantics/uses.js';
import { enclosingFunction } from '../../semantics/walk.js';
import type { CodeContext } from '../context.js';
import { mayChangeObject } from '../uses/writes.js';
import { entriesFor, tableOf, type Table } from './tables.js';

/** Pointers that copy pointers are followed this far. */
const MAX_COPIES = 4;

export type Origin =
  | { readonly kind: 'table'; readonly table: Table }
  /** An array that another file defines. */
  | { readonly kind: 'global'; readonly linkName: string }
  | { readonly kind: 'parameter'; readonly variable: Variable }
  | { readonly kind: 'field'; readonly field: Field };

/** Those that are known, of the tables that the pointer may point into. */
export function originsOf(pointer: Expression, copies = 0): Origin[] {
  switch (pointer.kind) {
    case 'cast':
      return keepsElement(pointer, pointer.operand) ? originsOf(pointer.operand, copies) : [];
    case 'conditional':
      return armsOf(pointer).flatMap((arm) => originsOf(arm, copies));
    case 'address':
      return pointer.operand.kind === 'index' ? originsOf(pointer.operand.base, copies) : [];
    case 'binary':
      return pointer.operator === '+' && pointeeOf(pointer.left.type) ? originsOf(pointer.left, copies) : [];
    default:
      if (pointer.type.kind === 'array') return originsOfArray(pointer);
      if (pointer.type.kind !== 'pointer') return [];
      if (pointer.kind === 'member') return pointer.field ? [{ kind: 'field', field: pointer.field }] : [];
      return pointer.kind === 'variable' && copies < MAX_COPIES ? originsOfVariable(pointer, copies + 1) : [];
  }
}

function keepsElement(to: Expression, from: Expression): boolean {
  const [a, b] = [pointeeOf(to.type), pointeeOf(from.type)];
  return a !== undefined && b !== undefined && sameType(a, b);
}

function originsOfArray(array: Expression): Origin[] {
  if (array.kind === 'variable' && !array.variable.isDefined && array.variable.linkName !== undefined) {
    return [{ kind: 'global', linkName: array.variable.linkName }];
  }
  let root = array;
  while (root.kind === 'member' || root.kind === 'index') root = root.kind === 'member' ? root.object : root.base;
  const isOfAnyObject = root.kind === 'dereference' || root.type.kind === 'pointer';
  if (isOfAnyObject && array.kind === 'member' && array.field) return [{ kind: 'field', field: array.field }];
  const variable = root.kind === 'variable' ? root.variable : undefined;
  const tables = initializersOf(array).flatMap((initializer) => tableOf(initializer, variable) ?? []);
  return tables.map((table) => ({ kind: 'table', table }));
}

/** Of an object such as `commands[i].arguments`: one for each row that it may be in. */
function initializersOf(object: Expression): Initializer[] {
  if (object.kind === 'variable') return object.variable.initializer ? [object.variable.initializer] : [];
  if (object.kind === 'temporary') return [object.initializer];
  if (object.kind !== 'member' && object.kind !== 'index') return [];
  return initializersOf(object.kind === 'member' ? object.object : object.base).flatMap((outer) => {
    if (outer.kind !== 'list-initializer' || outer.isUncertain) return [];
    if (object.kind === 'member') {
      const [only, second] = object.field ? entriesFor(outer, object.field) : [];
      return only && !second ? [only.initializer] : [];
    }
    const { constant } = object.index;
    return outer.entries
      .filter(({ slot }) => constant === undefined || slot === Number(constant))
      .map(({ initializer }) => initializer);
  });
}

function originsOfVariable(use: VariableUse, copies: number): Origin[] {
  const { variable } = use;
  const reaching = reachingValues(use);
  if (!reaching) return [];
  const origins = reaching.values.flatMap((value) => originsOf(value, copies));
  if (!reaching.isInitial) return origins;
  if (variable.storage === 'parameter') return [...origins, { kind: 'parameter', variable }];
  const initial = scalarValueOf(variable.initializer);
  return initial ? [...origins, ...originsOf(initial, copies)] : origins;
}

/** Whether a call's argument is known to be only read. */
export type IsOnlyRead = (argument: Expression) => boolean;

/** Whether a use of an array, or of a pointer into one, may write an entry; with `field`, that field of an entry. */
export function mayWriteEntries(
  pointer: Expression,
  field: string | undefined,
  isOnlyRead: IsOnlyRead,
  copies = 0,
): boolean {
  const { parent, type } = pointer;
  const element = pointeeOf(type);
  if (!parent || (element && innermostElement(element).isConst)) return false;
  const onward = (outer: Expression): boolean => mayWriteEntries(outer, field, isOnlyRead, copies);
  switch (parent.kind) {
    case 'index':
    case 'dereference':
      return parent.parent?.kind === 'address' ? onward(parent.parent) : mayWriteEntry(parent, field, onward);
    case 'binary':
      return parent.type.kind === 'pointer' && onward(parent);
    case 'cast':
    case 'update':
    case 'conditional':
    case 'comma':
      return onward(parent);
    case 'call':
      return !pointeeOf(parameterFor(parent, pointer) ?? type)?.isConst && !isOnlyRead(pointer);
    case 'assignment':
    case 'value-initializer': {
      if (parent.kind === 'assignment' && parent.target === pointer) return false;
      const receiver = parent.kind === 'assignment' ? parent.target : parent.parent;
      if (pointeeOf(parent.type)?.isConst) return false;
      const definition = copies < MAX_COPIES ? enclosingFunction(parent) : undefined;
      const copy = receiver?.kind === 'variable' ? receiver.variable : declaredBy(receiver);
      // A table that is put into a struct or a global is handed over to be read.
      if (!copy || copy.isGlobal) return false;
      return (
        !definition ||
        usesIn(definition)
          .of(copy)
          .some((use) => mayWriteEntries(use, field, isOnlyRead, copies + 1))
      );
    }
    default:
      return ['address', 'opaque', 'constructor-initializer'].includes(parent.kind);
  }
}

function mayWriteEntry(
  entry: Expression,
  field: string | undefined,
  onward: (pointer: Expression) => boolean,
): boolean {
  if (field !== undefined && entry.parent?.kind === 'member' && entry.parent.field && entry.parent.name !== field)
    return false;
  const part = selectedPart(entry);
  if (part.type.kind === 'array') return onward(part);
  // A function with no prototype gets a value, and one that is named like a function is seldom a macro that assigns.
  const callee =
    part.parent?.kind === 'call' && part.parent.parent?.kind !== 'expression-statement'
      ? part.parent.callee
      : undefined;
  return !(callee?.kind === 'opaque' && /[a-z]/.test(callee.last.text)) && mayBeModified(part);
}

/** Within this file. */
export function mayBeRewritten(
  { variable, list }: Table,
  field: string | undefined,
  isOnlyRead: IsOnlyRead,
  context: CodeContext,
): boolean {
  const mayWrite = (pointer: Expression): boolean => mayWriteEntries(pointer, field, isOnlyRead);
  if (innermostElement(list.type).isConst) return false;
  if (!variable) {
    const literal = list.parent?.kind === 'temporary' ? list.parent : undefined;
    return !literal || mayWrite(literal);
  }
  if (innermostElement(variable.type).isConst) return false;
  if (variable.at.first.file === context.file && context.mayHaveUnseenUses(variable)) return true;
  return context.usesOf(variable).some((use) => {
    if (variable.initializer === list) return mayWrite(use);
    const part = selectedPart(use);
    return part.type.kind === 'array' ? mayWrite(part) : mayChangeObject(use);
  });
}
