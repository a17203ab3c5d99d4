// Finds the comments and literals of a text without preprocessing it.

export interface Stretch {
  kind: 'comment' | 'literal';
  start: number;
  end: number;
}

const MAX_RAW_DELIMITER = 16;
const LONGEST_NUMBER = 100;

export function* commentsAndLiterals(text: string): Generator<Stretch> {
  const opener = /\/[/*]|["']/g;
  for (let match = opener.exec(text); match; match = opener.exec(text)) {
    const start = match.index;
    const end = endOf(match[0], text, start);
    if (end === undefined) continue;
    yield { kind: match[0].length === 2 ? 'comment' : 'literal', start, end };
    opener.lastIndex = end;
  }
}

/** The text with spaces in place of its comments, and of its literals if asked. Offsets and lines stay. */
export function blankOut(text: string, kinds: readonly Stretch['kind'][]): string {
  let result = '';
  let offset = 0;
  for (const { kind, start, end } of commentsAndLiterals(text)) {
    if (!kinds.includes(kind)) continue;
    result += text.slice(offset, start) + text.slice(start, end).replace(/[^\r\n]+/g, (run) => ' '.repeat(run.length));
    offset = end;
  }
  return result + text.slice(offset);
}

export function isRawPrefix(prefix: string): boolean {
  return prefix === 'R' || prefix === 'LR' || prefix === 'uR' || prefix === 'UR' || prefix === 'u8R';
}

/** The offset after the raw string whose quote is at `start`. Nothing if no delimiter follows. */
export function rawStringEnd(text: string, start: number): number | undefined {
  const delimiter = /^[^\s()\\"]*(?=\()/.exec(text.slice(start + 1, start + MAX_RAW_DELIMITER + 2));
  return delimiter ? endAfter(`)${delimiter[0]}"`, text, start) : undefined;
}

function endOf(opener: string, text: string, start: number): number | undefined {
  if (opener === '//') return endOfLineComment(text, start);
  if (opener === '/*') return endAfter('*/', text, start + 2);
  const word = wordBefore(text, start);
  if (opener === "'") return /^\d/.test(word) ? undefined : endOfQuoted(text, start);
  return (isRawPrefix(word) ? rawStringEnd(text, start) : undefined) ?? endOfQuoted(text, start);
}

function endAfter(closer: string, text: string, from: number): number {
  const found = text.indexOf(closer, from);
  return found < 0 ? text.length : found + closer.length;
}

function endOfLineComment(text: string, start: number): number {
  let offset = start;
  while (offset < text.length && !isLineEnd(text[offset]))
    offset += text[offset] === '\\' ? spliceLength(text, offset) : 1;
  return offset;
}

/** Nothing for a lone quote, such as that of `#error don't`. */
function endOfQuoted(text: string, start: number): number | undefined {
  let offset = start + 1;
  while (offset < text.length && !isLineEnd(text[offset])) {
    if (text[offset] === text[start]) return offset + 1;
    offset += text[offset] === '\\' ? Math.max(2, spliceLength(text, offset)) : 1;
  }
  return undefined;
}

/** A backslash with the line end after it, if there is one. */
function spliceLength(text: string, backslash: number): number {
  if (text.startsWith('\r\n', backslash + 1)) return 3;
  return isLineEnd(text[backslash + 1]) ? 2 : 1;
}

/** A literal's prefix, or the digits before a separator: `u8`, `1'0FF`. */
function wordBefore(text: string, end: number): string {
  let start = end;
  while (end - start < LONGEST_NUMBER && /[\w']/.test(text[start - 1] ?? '')) start--;
  return text.slice(start, end);
}

function isLineEnd(character: string | undefined): boolean {
  return character === '\n' || character === '\r';
}
