// Sees through the unknown macros that stand for a piece of syntax, where nothing else could parse.
//   IF_TOKENS(case 2:)              →  case 2:
//   int clear ARGS((int *scores))   →  int clear (int *scores)
//   goto JOIN(done_, 12);           →  one name, here and at the label

import type { Token } from '../../preprocess/token.js';
import { closerOf } from './attributes.js';
import type { Keyword } from './keywords.js';

type Keywords = ReadonlyMap<string, Keyword>;

const HEADS = new Set(['if', 'for', 'while']);
const CONTINUATIONS = new Set(['case', 'default', 'else']);
const STARTS_PARAMETER = new Set(['builtin', 'tag', 'qualifier', 'specifier']);

/** Gives `source` itself if it holds no such macro. */
export function withoutSyntaxMacros(source: readonly Token[], keywords: Keywords): readonly Token[] {
  let edits: Map<number, Token | undefined> | undefined;
  for (let open = 1; open < source.length; open++) {
    if (source[open]?.text !== '(' || !isName(source[open - 1], keywords)) continue;
    if (source[open - 2]?.text === 'goto') {
      joinLabels(source, open - 1, (edits ??= new Map<number, Token | undefined>()));
    } else if (wrapsPartOfStatement(source, open) || wrapsParameters(source, open, keywords)) {
      edits ??= new Map();
      for (const index of [open - 1, open, closerOf(source, open)]) edits.set(index, undefined);
    }
  }
  return edits ? source.flatMap((token, index) => (edits.has(index) ? (edits.get(index) ?? []) : token)) : source;
}

function isName(token: Token | undefined, keywords: Keywords): boolean {
  return token?.kind === 'identifier' && !keywords.has(token.text);
}

/** A whole statement is left in its macro, which may run it in any way. */
function wrapsPartOfStatement(source: readonly Token[], open: number): boolean {
  const word = source[open + 1]?.text ?? '';
  if (CONTINUATIONS.has(word)) return word !== 'default' || source[open + 2]?.text === ':';
  if (!HEADS.has(word) || source[open + 2]?.text !== '(') return false;
  const close = closerOf(source, open);
  return closerOf(source, open + 2) === close - 1 || source[close - 1]?.text === 'else';
}

/** The macro follows a name or a `(*name)`, and its one argument is a list of parameters in parentheses. */
function wrapsParameters(source: readonly Token[], open: number, keywords: Keywords): boolean {
  if (source[open + 1]?.text !== '(') return false;
  const isAfterPointer = source[open - 2]?.text === ')' && source[open - 4]?.text === '*';
  if (!isName(source[open - (isAfterPointer ? 3 : 2)], keywords)) return false;
  if (source[closerOf(source, open + 1) + 1]?.text !== ')') return false;
  const [first, second, third] = source.slice(open + 2, open + 5);
  const role = keywords.get(first?.text ?? '')?.role;
  // `ATTRIBUTE((const))` and C++'s `Total total((int(x)))` hold no parameters.
  if (role) {
    const isConversion = second?.text === '(' && third?.text !== '*';
    return STARTS_PARAMETER.has(role) && !isConversion && (role === 'builtin' || second?.text !== ')');
  }
  if (first?.kind !== 'identifier') return false;
  const isCpp = keywords.has('class');
  return second?.kind === 'identifier' || (!isCpp && second?.text === '*' && third?.kind !== 'number');
}

/** Each copy of the macro use at `start` becomes one name. */
function joinLabels(source: readonly Token[], start: number, edits: Map<number, Token | undefined>): void {
  if (edits.has(start)) return;
  const words = source.slice(start, closerOf(source, start + 1) + 1).map(({ text }) => text);
  source.forEach((token, at) => {
    if (!words.every((word, offset) => source[at + offset]?.text === word)) return;
    const next = source[at + words.length]?.text;
    if (next !== ':' && source[at - 1]?.text !== 'goto') return;
    for (let offset = 1; offset < words.length; offset++) edits.set(at + offset, undefined);
    edits.set(at, nameAt(token, words.join('')));
  });
}

/** An identifier that is not spelt as a token of its own. */
export function nameAt({ file, start, end, expansion, isMacroArgument }: Token, text: string): Token {
  return { kind: 'identifier', text, file, start, end, expansion, isMacroArgument };
}
