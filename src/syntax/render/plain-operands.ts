// Reads the operands that need no grammar: `-1`, `"a"`, `&a->b.c`, and rows of such in braces.
// They are most of a program's tokens and all of a generated table's, and tree-sitter's time goes by the word.

import type { Expression } from '../ast.js';
import { literalOf, nameExpression, simpleName } from '../nodes.js';
import type { TokenList } from '../tokens/token-list.js';
import { isConstantName } from './primaries.js';
import type { Rendering } from './rendering.js';

/** A row that turns out not to be plain is read again, once for each level that was tried. */
const MAX_ROW_DEPTH = 3;

/** The rest of a longer chain of members goes through the grammar, where its depth is counted. */
const MAX_PATH_TOKENS = 16;

/** Writes one word for the run of plain items at `start`, if there is one, and gives the index after it. */
export function renderPlainItems(out: Rendering, start: number, close: number): number | undefined {
  const items: Expression[] = [];
  const next = readItems(out.tokens, start, close, items, 0);
  return items.length === 0 ? undefined : out.emitRange('1', start, next - 1, { kind: 'plain-items', items });
}

/** The index after the name at `start` and the plain member names that follow it. */
export function pathEnd(tokens: TokenList, start: number): number {
  let index = start + 1;
  for (; index < start + MAX_PATH_TOKENS; index += 2) {
    const word = tokens.word(index);
    if ((word !== '->' && word !== '.') || tokens.role(index + 1) !== 'name') break;
    if (tokens.isCpp && (tokens.word(index + 2) === '<' || tokens.word(index + 2) === '::')) break;
  }
  return index;
}

export function readPath(tokens: TokenList, start: number, end: number): Expression {
  const first = tokens.token(start);
  let path: Expression = nameExpression(simpleName(first));
  for (let index = start + 1; index < end; index += 2) {
    const last = tokens.token(index + 1);
    path = { kind: 'member', object: path, isArrow: tokens.word(index) === '->', name: simpleName(last), first, last };
  }
  return path;
}

/** Gives the index that follows the separator after the last item read. */
function readItems(tokens: TokenList, start: number, close: number, items: Expression[], depth: number): number {
  let index = start;
  while (index < close) {
    const word = tokens.word(index);
    const operator = word === '-' || word === '&' ? word : undefined;
    const core = operator ? index + 1 : index;
    const end = tokens.role(core) === 'name' ? pathEnd(tokens, core) : tokens.after(core);
    const isWhole = end === close || (end < close && tokens.word(end) === ',');
    const operand = isWhole ? readOperand(tokens, core, end, depth) : undefined;
    if (!operand) break;
    items.push(
      operator ? { kind: 'unary', operator, operand, first: tokens.token(index), last: operand.last } : operand,
    );
    index = end + 1;
  }
  return index;
}

function readOperand(tokens: TokenList, start: number, end: number, depth: number): Expression | undefined {
  const first = tokens.token(start);
  const role = tokens.role(start);
  if (role === 'name') return isConstantName(first.text) ? undefined : readPath(tokens, start, end);
  if (role === 'string') return { kind: 'string', pieces: [first], first, last: first };
  if (role === 'literal') return literalOf(first);
  if (first.text !== '{' || depth === MAX_ROW_DEPTH) return undefined;
  const items: Expression[] = [];
  const isPlain = readItems(tokens, start + 1, end - 1, items, depth + 1) >= end - 1;
  return isPlain ? { kind: 'list', items, first, last: tokens.token(end - 1) } : undefined;
}
