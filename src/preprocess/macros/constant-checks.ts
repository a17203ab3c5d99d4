// Macros that check their arguments while compiling can expand to thousands of tokens, none of which ever runs.

import { closingBracket, type PpToken } from '../lex/pp-token.js';

/**
 * Empties each block that only a compiler's knowledge of a constant leads into. The macro must be right without it:
 *     if (__builtin_constant_p(option)) { if (IS_LONG(option) && !IS_LONG_VALUE(value)) warn_long(); }
 */
export function withoutConstantChecks(body: PpToken[]): PpToken[] {
  for (let at = 2; at < body.length; at++) {
    if (body[at]?.text !== '__builtin_constant_p' || body[at - 1]?.text !== '(' || body[at - 2]?.text !== 'if')
      continue;
    const open = closingBracket(body, at + 1) + 2;
    if (body[open - 1]?.text !== ')' || body[open]?.text !== '{') continue;
    const close = closingBracket(body, open, '{', '}');
    if (close < body.length && body[close + 1]?.text !== 'else') body.splice(open + 1, close - open - 1);
  }
  return body;
}
