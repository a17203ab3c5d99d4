// Lowers chains of binary operators in a loop, and keeps the tree of a very long one shallow.

import type * as ast from '../ast.js';
import { MAX_CHAIN_LENGTH } from '../limits.js';
import type { Piece } from '../render/notes.js';
import type { Node } from '../tree-sitter/tree-reader.js';
import { lowerExpression } from './expressions.js';
import type { Lowering } from './lowering.js';

const ASSOCIATIVE = new Set(['+', '*', '&', '|', '^', '&&', '||', ',']);

export function lowerChain(from: Lowering, node: Node): ast.Expression {
  const nodes = operandsOf(from, node);
  const isLong = nodes.length > MAX_CHAIN_LENGTH;
  const { depth } = from.nesting;
  if (!isLong) from.nesting.depth += nodes.length - 2;
  const operands = nodes.map((operand) => lowerExpression(from, operand));
  from.nesting.depth = depth;
  const operatorBefore = (index: number): Piece => from.piece((nodes[index]?.first ?? 0) - 1);
  if (!isLong) return operands.reduce((left, right, index) => join(operatorBefore(index), left, right));

  const operator = operatorBefore(1);
  const isUniform = nodes.every((_, index) => index === 0 || operatorBefore(index).word === operator.word);
  if (isUniform && ASSOCIATIVE.has(operator.word)) return balance(operator, operands);
  const at = { first: from.first(node), last: from.last(node) };
  from.limits.push({
    kind: 'operator-chain',
    at,
    detail: `more than ${MAX_CHAIN_LENGTH} operands, so the value is unknown`,
  });
  return { kind: 'opaque', operands, ...at };
}

/** In source order. tree-sitter nests commas to the right and all other operators to the left. */
function operandsOf(from: Lowering, chain: Node): Node[] {
  const isComma = chain.type === 'comma_expression';
  const operands: Node[] = [];
  let node = chain;
  for (; node.type === chain.type; node = from.child(node, isComma ? 1 : 0)) {
    operands.push(from.child(node, isComma ? 0 : 1));
  }
  operands.push(node);
  if (from.note(chain)?.kind === 'filler') operands.shift();
  return isComma ? operands : operands.reverse();
}

function join({ word, note }: Piece, left: ast.Expression, right: ast.Expression): ast.Expression {
  const { first } = left;
  const { last } = right;
  if (note) return { kind: 'opaque', operands: [left, right], first, last };
  return { kind: 'binary', operator: word as ast.BinaryOperator, left, right, first, last };
}

function balance(operator: Piece, operands: readonly ast.Expression[]): ast.Expression {
  if (operands.length <= 2) return operands.reduce((left, right) => join(operator, left, right));
  const middle = operands.length >> 1;
  return join(operator, balance(operator, operands.slice(0, middle)), balance(operator, operands.slice(middle)));
}
