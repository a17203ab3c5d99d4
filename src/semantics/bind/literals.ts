// The types and values of numbers and character constants.

import type { Extent } from '../../preprocess/token.js';
import type * as ast from '../../syntax/ast.js';
import type { Expression, Literal } from '../tree.js';
import { pointerTo, UNKNOWN, VOID } from '../type-builders.js';
import type { Type } from '../types.js';
import { holds, truth, wrap, type Arithmetic } from './arithmetic.js';
import { literalNode, opaqueNode } from './nodes.js';
import { decodeCharacters, elementTypeFor, hasKnownUnits, prefixOf } from './strings.js';
import type { UnitContext } from './unit-context.js';

const VOID_POINTER = pointerTo(VOID);

const INTEGER = /^(0x[\da-f]+|0b[01]+|0[0-7]*|[1-9]\d*)(u?(?:ll|l|z|i64)?|(?:ll|l|z)u)$/;
const FLOAT = /^(?:(?:\d+\.\d*|\.\d+)(?:e[+-]?\d+)?|\d+e[+-]?\d+|0x[\da-f.]+p[+-]?\d+)([fl]?)$/;
const FLOAT_TYPES: Readonly<Record<string, string>> = { '': 'double', f: 'float', l: 'long double' };

export function nullLiteral(at: Extent): Literal {
  return literalNode(at, 'null', VOID_POINTER, 0n);
}

export function bindLiteral(syntax: ast.Literal, unit: UnitContext): Expression {
  switch (syntax.form) {
    case 'number':
      return bindNumber(syntax, unit);
    case 'character':
      return bindCharacter(syntax, unit);
    case 'null':
      return nullLiteral(syntax);
    default:
      return literalNode(syntax, 'boolean', unit.arithmetic.bool, truth(syntax.form === 'true'));
  }
}

/** Nothing but a type for a floating number, and not even that for a suffix of a user's or a vendor's. */
export interface NumberMeaning {
  readonly type: Type;
  readonly value: bigint | undefined;
}

function bindNumber(syntax: ast.Literal, { numbers, arithmetic }: UnitContext): Expression {
  const { text } = syntax.first;
  let meaning = numbers.get(text);
  if (!meaning) numbers.set(text, (meaning = readNumber(text.toLowerCase().replaceAll("'", ''), arithmetic)));
  const { type, value } = meaning;
  if (type.kind === 'unknown') return opaqueNode(syntax, []);
  return literalNode(syntax, type.kind === 'float' ? 'float' : 'integer', type, value);
}

function readNumber(text: string, arithmetic: Arithmetic): NumberMeaning {
  const [, digits, suffix = ''] = INTEGER.exec(text) ?? [];
  if (digits === undefined) {
    const typeName = FLOAT_TYPES[FLOAT.exec(text)?.[1] ?? 'none'];
    return { type: typeName ? arithmetic.builtin(typeName) : UNKNOWN, value: undefined };
  }
  const value = BigInt(/^0\d/.test(digits) ? `0o${digits}` : digits);
  const type = candidateTypes(suffix, !digits.startsWith('0'))
    .map((name) => arithmetic.integer(name))
    .find((candidate) => holds(candidate, value));
  return { type: type ?? UNKNOWN, value };
}

function candidateTypes(suffix: string, isDecimal: boolean): string[] {
  const lowest =
    suffix.includes('ll') || suffix.includes('i64') ? 2 : suffix.includes('l') || suffix.includes('z') ? 1 : 0;
  const ranks = ['int', 'long', 'long long'].slice(lowest);
  if (suffix.includes('u')) return ranks.map((name) => `unsigned ${name}`);
  return isDecimal ? [...ranks, 'unsigned long long'] : ranks.flatMap((name) => [name, `unsigned ${name}`]);
}

function bindCharacter(syntax: ast.Literal, { arithmetic, isCpp }: UnitContext): Literal {
  const { text } = syntax.first;
  const prefix = prefixOf(text);
  const element = elementTypeFor(prefix, arithmetic);
  const type = isCpp || prefix !== '' ? element : arithmetic.int;
  if (!hasKnownUnits(syntax.first, prefix)) return literalNode(syntax, 'character', type, undefined);
  const units = decodeCharacters(text, element.size);
  if (units.length === 1) return literalNode(syntax, 'character', type, wrap(BigInt(units[0] ?? 0), element));
  // As gcc does, `'ab'` is the bytes of an `int`, highest first.
  const value = units.reduce((packed, unit) => (packed << 8n) | BigInt(unit), 0n);
  return literalNode(syntax, 'character', arithmetic.int, prefix === '' ? wrap(value, arithmetic.int) : undefined);
}
