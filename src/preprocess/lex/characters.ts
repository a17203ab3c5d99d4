// Where comments, literals and line splices end. Shared by the lexer and the search for directives.

import { isRawPrefix, rawStringEnd } from '../../source/comments.js';

const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;
const SPACE = 32;
export const QUOTE = 34;
export const HASH = 35;
export const APOSTROPHE = 39;
const STAR = 42;
export const DOT = 46;
export const SLASH = 47;
export const BACKSLASH = 92;
const TAB = 9;
const NO_BREAK_SPACE = 0xa0;
const BYTE_ORDER_MARK = 0xfeff;

const ASCII_IDENTIFIER_PARTS = Uint8Array.from({ length: 128 }, (_, code) =>
  Number(/[\w$]/.test(String.fromCharCode(code))),
);

export function isIdentifierPart(code: number): boolean {
  return code < 128 ? ASCII_IDENTIFIER_PARTS[code] === 1 : code > NO_BREAK_SPACE && code !== BYTE_ORDER_MARK;
}

export function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}

export function isLineEnd(code: number): boolean {
  return code === LINE_FEED || code === CARRIAGE_RETURN;
}

/** Control characters count as blanks: form feeds, NULs, a trailing Ctrl-Z. */
export function isBlank(code: number): boolean {
  return code <= SPACE || code === NO_BREAK_SPACE || code === BYTE_ORDER_MARK;
}

/** The offset after the splice that the backslash at `start` begins, or `start`. Like gcc, allows blanks between. */
export function spliceEnd(text: string, start: number): number {
  let offset = start + 1;
  let code = text.charCodeAt(offset);
  while (code === SPACE || code === TAB) code = text.charCodeAt(++offset);
  if (code === CARRIAGE_RETURN && text.charCodeAt(offset + 1) === LINE_FEED) return offset + 2;
  return isLineEnd(code) ? offset + 1 : start;
}

export function withoutSplices(text: string): string {
  return text.includes('\\') ? text.replace(/\\[ \t]*(?:\r\n?|\n)/g, '') : text;
}

/** The offset of the first line end from `start` on that is not spliced away. */
export function logicalLineEnd(text: string, start: number): number {
  let offset = start;
  while (offset < text.length) {
    const code = text.charCodeAt(offset);
    if (isLineEnd(code)) break;
    offset = code === BACKSLASH ? Math.max(spliceEnd(text, offset), offset + 1) : offset + 1;
  }
  return offset;
}

/** The offset after the comment that the slash at `start` begins, or `start`. */
export function commentEnd(text: string, start: number): number {
  const second = afterSplices(text, start + 1);
  const code = text.charCodeAt(second);
  if (code === SLASH) return logicalLineEnd(text, second);
  if (code !== STAR) return start;
  for (let slash = text.indexOf('/', second + 2); slash >= 0; slash = text.indexOf('/', slash + 1)) {
    const before = text.charCodeAt(slash - 1);
    if (before === STAR) return slash + 1;
    if (!isLineEnd(before)) continue;
    let star = slash - 1;
    while (isBlank(text.charCodeAt(star)) || text.charCodeAt(star) === BACKSLASH) star--;
    if (star > second && text.charCodeAt(star) === STAR && afterSplices(text, star + 1) === slash) return slash + 1;
  }
  return text.length;
}

function afterSplices(text: string, start: number): number {
  let offset = start;
  while (text.charCodeAt(offset) === BACKSLASH) {
    const end = spliceEnd(text, offset);
    if (end === offset) break;
    offset = end;
  }
  return offset;
}

/** The offset after the literal that the quote at `start` opens, or `start` if its line does not close it. */
export function quotedEnd(text: string, start: number): number {
  const quote = text.charCodeAt(start);
  // The `'` of `\'` outside a literal opens none; a line full of them would take quadratic time.
  if (text.charCodeAt(start - 1) === BACKSLASH) return start;
  let offset = start + 1;
  while (offset < text.length) {
    const code = text.charCodeAt(offset);
    if (code === quote) return offset + 1;
    if (isLineEnd(code)) break;
    if (code !== BACKSLASH) offset++;
    else if (spliceEnd(text, offset) > offset) offset = spliceEnd(text, offset);
    else offset = afterSplices(text, offset + 1) + 1;
  }
  return start;
}

export function identifierEnd(text: string, start: number): number {
  let offset = start;
  while (offset < text.length && isIdentifierPart(text.charCodeAt(offset))) offset++;
  return offset;
}

/** A preprocessing number: `1e+5`, `0x1p-3`, `1'000`, and also `1.2.3x`. */
export function numberEnd(text: string, start: number): number {
  let offset = start + 1;
  for (; offset < text.length; offset++) {
    const code = text.charCodeAt(offset);
    if (isIdentifierPart(code) || code === DOT) continue;
    if (code === APOSTROPHE && isIdentifierPart(text.charCodeAt(offset + 1))) continue;
    const isSign = code === 43 || code === 45;
    if (!isSign || !'eEpP'.includes(text.charAt(offset - 1))) break;
  }
  return offset;
}

/** The first line end that is in no comment, raw string or splice. */
export function codeLineEnd(text: string, start: number): number {
  let offset = start;
  while (offset < text.length) {
    const code = text.charCodeAt(offset);
    let after = offset;
    if (code > SLASH) {
      if (code === BACKSLASH) after = spliceEnd(text, offset);
    } else if (isLineEnd(code)) break;
    else if (code === SLASH) after = commentEnd(text, offset);
    else if (code === QUOTE || code === APOSTROPHE) after = literalEnd(text, offset, code);
    offset = after > offset ? after : offset + 1;
  }
  return offset;
}

/** The word before a quote may make it a raw string, `R"(`, or a digit separator, `1'000`. */
export function literalEnd(text: string, quote: number, code: number): number {
  let word = quote;
  while (word > 0 && isIdentifierPart(text.charCodeAt(word - 1))) word--;
  if (word === quote) return quotedEnd(text, quote);
  let end = quote;
  if (code === APOSTROPHE && isDigit(text.charCodeAt(word))) end = numberEnd(text, word);
  else if (code === QUOTE && isRawPrefix(text.slice(word, quote))) end = rawStringEnd(text, quote) ?? quote;
  return end > quote ? end : quotedEnd(text, quote);
}
