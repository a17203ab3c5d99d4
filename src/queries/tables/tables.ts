// Tables: arrays that a list initializes, and the values in their rows.

import type { Extent } from '../../preprocess/token.js';
import type { Variable } from '../../semantics/symbols.js';
import type { Expression, Initializer, ListInitializer } from '../../semantics/tree.js';
import { isCharacter, pointeeOf } from '../../semantics/type-queries.js';
import type { Type } from '../../semantics/types.js';
import { enclosing, withoutCasts } from '../../semantics/walk.js';
import { withoutWrapper } from './initializer-lists.js';

export interface Table {
  readonly list: ListInitializer;
  readonly element: Type;
  /** With the elements that the list leaves zero. */
  readonly length: number;
  /** The array, or the variable that it is a part of. Absent for a compound literal. */
  readonly variable: Variable | undefined;
  /** For messages, quoted where it is a name. */
  readonly name: string;
  readonly at: Extent;
}

export function tableOf(given: Initializer | undefined, variable: Variable | undefined): Table | undefined {
  const named = variable?.initializer === given ? variable : undefined;
  const initializer = given && named ? withoutWrapper(given) : given;
  if (initializer?.kind !== 'list-initializer' || initializer.isUncertain) return undefined;
  const { type, entries } = initializer;
  if (type.kind !== 'array' || entries.some(({ isExcess }) => isExcess)) return undefined;
  // A flexible member is as long as its list.
  const length = type.length ?? (type.lengthExpression || !isPositional(initializer) ? 0 : entries.length);
  if (!length) return undefined;
  const declared = variable ? undefined : enclosing(initializer, 'variable-declaration')?.variable;
  const holder = named ?? (declared && pointsAt(declared, initializer) ? declared : undefined);
  return {
    list: initializer,
    element: type.element,
    length,
    variable,
    name: holder ? `\`${holder.name}\`` : 'the list',
    at: holder?.at ?? initializer,
  };
}

function pointsAt({ initializer }: Variable, list: ListInitializer): boolean {
  return initializer?.kind === 'value-initializer' && withoutCasts(initializer.value) === list.parent;
}

/** The `t` of `(T *)t` and `&t[0]`. */
export function withoutDecay(pointer: Expression): Expression {
  const value = withoutCasts(pointer);
  const element = value.kind === 'address' ? value.operand : undefined;
  return element?.kind === 'index' && element.index.constant === 0n ? element.base : value;
}

/** A pointer to characters, or an array of them. */
export function isText(type: Type): boolean {
  const character = pointeeOf(type);
  return character !== undefined && isCharacter(character);
}

export function isPositional({ entries }: ListInitializer): boolean {
  return entries.every(({ designator }) => !designator);
}
