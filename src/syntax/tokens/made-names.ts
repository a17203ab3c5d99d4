// Recognises an unknown macro that makes up the name of an array, and so does not declare its argument.
//   static const char UNIQUE_NAME(mode)[] = "x";

import { looksLikeMacro } from './keywords.js';
import type { TokenList } from './token-list.js';

/** The name at `index` must follow the declaration's type. */
export function makesArrayName(tokens: TokenList, index: number): boolean {
  if (tokens.word(index + 1) !== '(' || tokens.role(index + 2) !== 'name') return false;
  const close = tokens.partner(index + 1);
  // A calling convention may stand before the `*` of `RESULT_T (CALL *handlers)[4]`.
  const isPointer = tokens.find('*', index + 2, close) < close;
  return tokens.word(close + 1) === '[' && !isPointer && looksLikeMacro(tokens.word(index));
}
