// Whether anything may write the entries of a table.

import { mayBeModified } from '../../semantics/modification.js';
import { parameterFor, selectedPart, storeTo, variableOf } from '../../semantics/shapes.js';
import type { Expression } from '../../semantics/tree.js';
import { innermostElement, pointeeOf } from '../../semantics/type-queries.js';
import { usesIn } from '../../semantics/uses.js';
import { enclosingFunction } from '../../semantics/walk.js';
import type { CodeContext } from '../context.js';
import { mayChangeObject } from '../uses/writes.js';
import type { Table } from './tables.js';

/** Pointers that copy pointers are followed this far. */
const MAX_COPIES = 4;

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
      if (storeTo(pointer)) return false;
      const receiver = parent.kind === 'assignment' ? parent.target : parent.parent;
      if (pointeeOf(parent.type)?.isConst) return false;
      const definition = copies < MAX_COPIES ? enclosingFunction(parent) : undefined;
      const copy = variableOf(receiver);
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
