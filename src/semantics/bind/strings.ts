// Decoding of string and character literals into the elements that they hold: UTF-8, UTF-16 or UTF-32 code units.

import type { Token } from '../../preprocess/token.js';
import type * as ast from '../../syntax/ast.js';
import type { StringLiteral } from '../tree.js';
import { arrayOf, qualified, UNKNOWN } from '../type-builders.js';
import type { IntegerType } from '../types.js';
import type { Arithmetic } from './arithmetic.js';
import type { UnitContext } from './unit-context.js';

const ELEMENT_TYPES: Readonly<Record<string, string>> = { L: 'wchar_t', u: 'char16_t', U: 'char32_t' };
const SIMPLE_ESCAPES: Readonly<Record<string, number>> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, e: 27, E: 27 };
const PIECE = /\\(?:([0-7]{1,3})|x([\da-fA-F]+)|u([\da-fA-F]{4})|U([\da-fA-F]{8})|(\r\n?|\n)|(.))|([^])/gu;
const PLAIN_ASCII = /^"[ -[\]-~]*"$/;
const MAX_CODE_POINT = 0x10ffff;
const MAX_CODE_UNIT = 0xffff;

export function bindString(
  { first, last, pieces }: ast.StringLiteral,
  { arithmetic, isCpp }: UnitContext,
): StringLiteral {
  const written = pieces.filter(({ kind }) => kind === 'string');
  const prefix = written.map(({ text }) => prefixOf(text)).find((found) => found !== '') ?? '';
  const element = elementTypeFor(prefix, arithmetic);
  const isKnown = written.length === pieces.length && (prefix !== '' || pieces.every(hasKnownBytes));
  const value = isKnown ? pieces.map(({ text }) => decodeString(text, element.size)).join('') : undefined;
  // `"text"s` is whatever its suffix makes of it.
  const hasSuffix = written.some(({ text }) => !text.endsWith('"'));
  const type = hasSuffix
    ? UNKNOWN
    : arrayOf(qualified(element, isCpp, false), value === undefined ? undefined : value.length + 1);
  return {
    kind: 'string',
    first,
    last,
    parent: undefined,
    type,
    constant: undefined,
    isParenthesized: false,
    value,
    pieces,
  };
}

/** A legacy encoding spells other characters than ASCII in bytes that we no longer have. */
function hasKnownBytes({ file, text }: Token): boolean {
  return file.isUnicode || Buffer.byteLength(text) === text.length;
}

/** `L`, `u`, `U` or `u8`, without the `R` of a raw string. */
export function prefixOf(literal: string): string {
  return /^(?:u8|[LuU])/.exec(literal)?.[0] ?? '';
}

export function elementTypeFor(prefix: string, arithmetic: Arithmetic): IntegerType {
  return arithmetic.integer(ELEMENT_TYPES[prefix] ?? 'char');
}

/** An element too wide for one character of a JavaScript string is given as the widest that is not. */
function decodeString(literal: string, elementSize: number): string {
  if (PLAIN_ASCII.test(literal)) return literal.slice(1, -1);
  let text = '';
  for (const unit of decodeLiteral(literal, elementSize)) text += String.fromCharCode(Math.min(unit, MAX_CODE_UNIT));
  return text;
}

export function decodeLiteral(literal: string, elementSize: number): number[] {
  const open = literal.search(/["']/);
  const body = literal.slice(open + 1, literal.lastIndexOf(literal.charAt(open)));
  if (literal[open - 1] === 'R') {
    const raw = body.slice(body.indexOf('(') + 1, body.lastIndexOf(')')).replaceAll('\r\n', '\n');
    return Array.from(raw, (character) => encode(character.codePointAt(0) ?? 0, elementSize)).flat();
  }
  return Array.from(body.matchAll(PIECE), (piece) => decodePiece(piece, elementSize)).flat();
}

function decodePiece(
  [, octal, hex, short, long, splice, escaped, plain]: RegExpMatchArray,
  elementSize: number,
): number[] {
  if (splice !== undefined) return [];
  if (octal !== undefined) return [parseInt(octal, 8) % 256 ** elementSize];
  if (hex !== undefined) return [parseInt(hex.slice(-2 * elementSize), 16)];
  const universal = short ?? long;
  if (universal !== undefined) return encode(Math.min(parseInt(universal, 16), MAX_CODE_POINT), elementSize);
  return encode(SIMPLE_ESCAPES[escaped ?? ''] ?? (escaped ?? plain)?.codePointAt(0) ?? 0, elementSize);
}

function encode(codePoint: number, elementSize: number): number[] {
  if (codePoint < 0x80 || elementSize > 2) return [codePoint];
  const text = String.fromCodePoint(codePoint);
  return elementSize === 1 ? [...Buffer.from(text)] : text.split('').map((unit) => unit.charCodeAt(0));
}
