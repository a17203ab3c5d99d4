// A function's definition without its body, which is all that a use of its name needs.

import type { Token } from '../../preprocess/token.js';
import type { Chunk } from '../../preprocess/unit.js';
import { Attached } from '../../source/attached.js';
import { memoized } from '../../source/memoized.js';

/** A shorter function is parsed whole as cheaply. */
const MIN_TOKENS = 40;

const NO_NAMES: ReadonlySet<string> = new Set();

const heads = new Attached<Chunk, Chunk | null>();

/** Nothing if there are other braces than the body's, such as those of a struct, which must be parsed only once. */
export function headOf(chunk: Chunk): Chunk | undefined {
  if (!chunk.isFunction) return undefined;
  const head = memoized(heads, chunk, () => {
    const tokens =
      chunk.outline || chunk.tokens.length >= MIN_TOKENS ? withoutBody(chunk.outline ?? chunk.tokens) : undefined;
    const { file, namespaces, pack } = chunk;
    return tokens
      ? { tokens, outline: undefined, file, namespaces, pack, isFunction: true, skippedNames: NO_NAMES }
      : null;
  });
  return head ?? undefined;
}

function withoutBody(tokens: readonly Token[]): Token[] | undefined {
  const open = tokens.findIndex(({ text }) => text === '{');
  let depth = 0;
  for (let index = open; index >= 0 && index < tokens.length; index++) {
    const token = tokens[index];
    if (token?.text === '{') depth++;
    else if (token?.text === '}' && --depth === 0)
      return index === tokens.length - 1 ? [...tokens.slice(0, open + 1), token] : undefined;
  }
  return undefined;
}
