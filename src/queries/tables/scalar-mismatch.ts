// Values that are of the wrong kind for a character or a pointer.

import { isCharacterLiteral } from '../../semantics/shapes.js';
import type { Expression, Initializer, ListInitializer } from '../../semantics/tree.js';
import { isArithmetic, isBoolean, isCharacter } from '../../semantics/type-queries.js';
import type { Type } from '../../semantics/types.js';
import { hasSureType, numberOf } from './initializer-lists.js';

export type Mismatch =
  | 'string-for-character'
  | 'string-for-number'
  | 'string-for-table'
  | 'character-for-pointer'
  | 'character-for-array'
  | 'number-for-pointer';

function isString(value: Expression): boolean {
  if (value.kind !== 'conditional') return value.kind === 'string';
  return isString(value.whenTrue ?? value.condition) || isString(value.whenFalse);
}

export function mismatchOf(value: Expression, type: Type): Mismatch | undefined {
  const isCharacterConstant = isCharacterLiteral(value);
  if (type.kind === 'array')
    return isCharacterConstant && isCharacter(type.element) ? 'character-for-array' : undefined;
  if (type.kind !== 'pointer') {
    if (!isString(value) || !isArithmetic(type) || isBoolean(type)) return undefined;
    return isCharacter(type) ? 'string-for-character' : 'string-for-number';
  }
  if (isCharacterConstant) return 'character-for-pointer';
  if (value.kind === 'string' && type.pointee.kind === 'pointer') return 'string-for-table';
  return value.kind !== 'cast' && isArithmetic(value.type) && numberOf(value) ? 'number-for-pointer' : undefined;
}

/** `{1, 2, 3}` or `{.x = 1}` for a pointer. */
export function isListForPointer({ type, entries }: ListInitializer): boolean {
  return type.kind === 'pointer' && (entries.length > 1 || entries[0]?.designator !== undefined);
}

/** It, or a value that stands directly between its braces, is of the wrong kind. Then its counts mean little. */
export function holdsMismatch(initializer: Initializer): boolean {
  if (initializer.kind === 'value-initializer')
    return mismatchOf(initializer.value, initializer.type) !== undefined && hasSureType(initializer);
  if (initializer.kind !== 'list-initializer') return false;
  return (
    isListForPointer(initializer) ||
    initializer.entries.some(
      ({ initializer: inner }) =>
        (inner.kind !== 'list-initializer' || inner.braces !== 'written') && holdsMismatch(inner),
    )
  );
}
