// Where the table behind a pointer comes from.

import {
  armsOf,
  pointeeOf,
  reachingValues,
  sameType,
  scalarValueOf,
  tableOf,
  type Expression,
  type Field,
  type Initializer,
  type Table,
  type Variable,
  type VariableUse,
} from '../../../src/rule-api.js';

/** Pointers that copy pointers are followed this far. */
const MAX_COPIES = 4;

export type TableOrigin =
  | { readonly kind: 'table'; readonly table: Table }
  /** An array that another file defines. */
  | { readonly kind: 'global'; readonly linkName: string }
  | { readonly kind: 'parameter'; readonly variable: Variable }
  | { readonly kind: 'field'; readonly field: Field };

/** Those that are known, of the tables that the pointer may point into. */
export function originsOf(pointer: Expression, copies = 0): TableOrigin[] {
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

function originsOfArray(array: Expression): TableOrigin[] {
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
      const [only, second] = outer.entries.filter(({ slot }) => slot && slot === object.field);
      return only && !second ? [only.initializer] : [];
    }
    const { constant } = object.index;
    return outer.entries
      .filter(({ slot }) => constant === undefined || slot === Number(constant))
      .map(({ initializer }) => initializer);
  });
}

function originsOfVariable(use: VariableUse, copies: number): TableOrigin[] {
  const { variable } = use;
  const reaching = reachingValues(use);
  if (!reaching) return [];
  const origins = reaching.values.flatMap((value) => originsOf(value, copies));
  if (!reaching.isInitial) return origins;
  if (variable.storage === 'parameter') return [...origins, { kind: 'parameter', variable }];
  const initial = scalarValueOf(variable.initializer);
  return initial ? [...origins, ...originsOf(initial, copies)] : origins;
}
