// Which uses of a table may re-point a pointer in it, or write a character of it.

import { isOnlyReadBy, mayBeModified, scalarValueOf } from '../../semantics/modification.js';
import { variableOf } from '../../semantics/shapes.js';
import type { Variable } from '../../semantics/symbols.js';
import type { Call, Expression, FunctionDefinition, Node, StringLiteral, VariableUse } from '../../semantics/tree.js';
import { allFields, innermostElement, isCharacter, isScalar } from '../../semantics/type-queries.js';
import type { Type } from '../../semantics/types.js';
import { localUsesOf, usesIn, type StaticUses } from '../../semantics/uses.js';
import { enclosingFunction, withoutCasts } from '../../semantics/walk.js';
import type { Survey } from './project.js';

/** A table is followed through this many pointers and calls. */
const MAX_CURSORS = 8;

/** `uses` are those of the table. */
export function mayChangeText(uses: readonly VariableUse[]): boolean {
  const cursors = new Set<Variable>();

  /** `object` is the table or a part of it. */
  function changesObject(object: Expression): boolean {
    const { parent, type } = object;
    if (parent?.kind === 'sizeof') return false;
    if (type.kind === 'array') return changesThrough(object);
    if (parent?.kind === 'member') return !parent.field || changesObject(parent);
    if (parent?.kind === 'address') return changesThrough(parent);
    if (parent?.kind === 'call' && type.kind === 'record' && mayBeModified(object))
      return changesInCallee(parent, object);
    return (type.kind === 'pointer' || isCharacter(type) || !isScalar(type)) && mayBeModified(object);
  }

  /** `pointer` leads into the table. */
  function changesThrough(pointer: Expression): boolean {
    const { parent } = pointer;
    switch (parent?.kind) {
      case 'index':
      case 'dereference':
        return changesObject(parent);
      case 'update':
        return changesThrough(parent);
      case 'binary':
        return parent.type.kind === 'pointer' && changesThrough(parent);
      case 'call':
        return !isOnlyReadBy(parent, pointer) && changesInCallee(parent, pointer);
      case 'assignment':
        return (parent.target !== pointer && changesByCursor(parent.target, parent)) || changesThrough(parent);
      case 'value-initializer':
        return changesByCursor(parent.parent, parent);
      default:
        return !parent || !USES_NO_ADDRESS.includes(parent.kind);
    }
  }

  function changesInCallee({ symbol, arguments: given }: Call, pointer: Expression): boolean {
    const definition = symbol?.method ? undefined : symbol?.definition;
    const parameter = definition?.parameters[given.indexOf(pointer)];
    const isReference = parameter?.type.kind === 'reference' && pointer.type.kind === 'record';
    if (!definition || !parameter || definition.skippedNames.has(parameter.name)) return true;
    if (!isReference && parameter.type.kind !== 'pointer') return true;
    if (cursors.has(parameter)) return false;
    if (cursors.size >= MAX_CURSORS) return true;
    cursors.add(parameter);
    return usesIn(definition)
      .of(parameter)
      .some(isReference ? changesObject : changesThrough);
  }

  /** A local pointer that walks the table. */
  function changesByCursor(receiver: Node | undefined, near: Node): boolean {
    const cursor = variableOf(receiver);
    const cursorUses = cursor ? localUsesOf(cursor, near) : [];
    if (cursor?.storage !== 'automatic' || cursor.type.kind !== 'pointer' || cursorUses.length === 0) return true;
    if (cursors.has(cursor)) return false;
    cursors.add(cursor);
    return cursorUses.some(changesThrough);
  }

  return uses.some(changesObject);
}

const USES_NO_ADDRESS = ['if', 'loop', 'logical', 'unary', 'sizeof', 'expression-statement'];

export interface StaticText {
  readonly variable: Variable;
  readonly literal: StringLiteral;
}

const MAX_DEPTH = 4;

/** Only tables of writable-looking text, and unterminated strings, are of interest. */
export function isWorthFollowing(type: Type, depth = 0): boolean {
  const element = innermostElement(type);
  if (element.kind === 'pointer') return isCharacter(element.pointee);
  if (element.kind !== 'record') return type.kind === 'array' && isCharacter(element);
  return depth < MAX_DEPTH && allFields(element.record).some((field) => isWorthFollowing(field.type, depth + 1));
}

/** The pointers of this file that start at a literal, and that no function but this one assigns to. */
export function repointedOnlyBy(definition: FunctionDefinition, statics: StaticUses): StaticText[] {
  const texts: StaticText[] = [];
  usesIn(definition).byVariable.forEach((own, variable) => {
    if (variable.storage !== 'static' || variable.type.kind !== 'pointer' || variable.linkName !== undefined) return;
    const initial = own.some(mayBeModified) ? scalarValueOf(variable.initializer) : undefined;
    const literal = initial && withoutCasts(initial);
    if (literal?.kind !== 'string' || statics.mayBeIncomplete(variable)) return;
    const isOwnAssignment = (use: VariableUse): boolean =>
      use.parent?.kind === 'assignment' && enclosingFunction(use) === definition;
    if (statics.of(variable).filter(mayBeModified).every(isOwnAssignment)) texts.push({ variable, literal });
  });
  return texts;
}

/** The link names of the globals whose text may be changed. */
export const TEXT_CHANGES: Survey<string> = {
  name: 'text changes',
  collect: (chunk, name, { model }) =>
    model
      .bind(chunk)
      .declarations.flatMap((declaration) => [...usesIn(declaration).byVariable])
      .flatMap(([variable, uses]) => (variable.name === name && mayChangeText(uses) ? (variable.linkName ?? []) : [])),
};
