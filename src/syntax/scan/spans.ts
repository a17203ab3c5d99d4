// Skips parts of a declaration's head, knowing nothing of what its names mean.

import type { TokenList } from '../tokens/token-list.js';

/** The index after the template arguments that open at `index`, if any do. */
export function afterAngles(tokens: TokenList, open: number): number {
  if (!tokens.isCpp || tokens.word(open) !== '<') return open;
  let depth = 0;
  for (let index = open; index < tokens.length; index = tokens.after(index)) {
    if (tokens.word(index) === '<' && tokens.role(index - 1) !== 'punctuator') depth++;
    else if (tokens.word(index) === '>' && --depth === 0) return index + 1;
  }
  return tokens.length;
}

/** The index after the name at `start`, with its qualifiers and template arguments. */
export function afterName(tokens: TokenList, start: number): number {
  let index = afterAngles(tokens, start + 1);
  while (tokens.word(index) === '::') index = afterAngles(tokens, index + 2);
  return index;
}
