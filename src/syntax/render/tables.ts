// Takes the plain items of a table past tree-sitter, as generated tables have them by the million.

import type { Expression } from '../ast.js';
import type { TokenList } from '../tokens/token-list.js';
import { nameExpression } from './opaque.js';
import { isConstantName } from './primaries.js';
import type { Rendering } from './rendering.js';

/** A row that turns out not to be plain is read again, once for each level that was tried. */
const MAX_ROW_DEPTH = 3;

/** Writes one word for the run of plain items at `start`, if there is one, and gives the index after it. */
export function renderPlainItems(out: Rendering, start: number, close: number): number | undefined {
  const items: Expression[] = [];
  const next = readItems(out.tokens, start, close, items, 0);
  return items.length === 0 ? undefined : out.emitRange('1', start, next - 1, { kind: 'plain-items', items });
}

/** Gives the index that follows the separator after the last item read. */
function readItems(tokens: TokenList, start: number, close: number, items: Expression[], depth: number): number {
  let index = start;
  while (index < close) {
    const end = tokens.word(index) === '-' ? index + 2 : tokens.after(index);
    const item = end === close || tokens.word(end) === ',' ? plainItem(tokens, index, depth) : undefined;
    if (!item) break;
    items.push(item);
    index = end + 1;
  }
  return index;
}

/** `1`, `-1`, `'a'`, `"a"`, `NAME`, or a row of such in braces. */
function plainItem(tokens: TokenList, index: number, depth: number): Expression | undefined {
  const first = tokens.token(index);
  const role = tokens.role(index);
  if (role === 'literal') {
    return { kind: 'literal', form: first.kind === 'number' ? 'number' : 'character', first, last: first };
  }
  if (role === 'string') return { kind: 'string', pieces: [first], first, last: first };
  if (role === 'name') return isConstantName(first.text) ? undefined : nameExpression(first);
  if (first.text === '-' && tokens.role(index + 1) === 'literal') {
    const operand = plainItem(tokens, index + 1, depth);
    return operand && { kind: 'unary', operator: '-', operand, first, last: operand.last };
  }
  if (first.text !== '{' || depth === MAX_ROW_DEPTH) return undefined;
  const close = tokens.partner(index);
  const items: Expression[] = [];
  const isPlain = readItems(tokens, index + 1, close, items, depth + 1) >= close;
  return isPlain ? { kind: 'list', items, first, last: tokens.token(close) } : undefined;
}
