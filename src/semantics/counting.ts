// Counters, their bounds, and the elements that they index.

import { isComparison, MIRRORED } from './comparisons.js';
import { mayBeModified } from './modification.js';
import { sameExpression } from './same-expression.js';
import type { Binary, ComparisonOperator, Expression, Node } from './tree.js';
import { pointeeOf } from './type-queries.js';
import { forEachChild, someNode, withoutCasts } from './walk.js';

/** A comparison read from one side: `n > i` is also `i < n`. */
export interface Bound {
  readonly counter: Expression;
  readonly operator: ComparisonOperator;
  readonly limit: Expression;
  readonly comparison: Binary;
}

/** `base[index]` or `*(base + index)`. */
export interface ElementUse {
  readonly node: Expression;
  readonly base: Expression;
  readonly index: Expression;
}

export function conjunctsOf(condition: Expression | undefined): Expression[] {
  if (condition?.kind !== 'logical' || condition.operator !== '&&') return condition ? [condition] : [];
  return [...conjunctsOf(condition.left), ...conjunctsOf(condition.right)];
}

/** The `i` of `(int)i`, `i++` and `--i`. */
export function withoutStep(expression: Expression): Expression {
  const value = withoutCasts(expression);
  return value.kind === 'update' ? value.operand : value;
}

/** A comparison's readings whose counter is a variable or a member. */
export function boundsOf(comparison: Expression): Bound[] {
  if (comparison.kind !== 'binary' || !isComparison(comparison.operator)) return [];
  const { left, operator, right } = comparison;
  const bounds: Bound[] = [];
  const [first, second] = [withoutStep(left), withoutStep(right)];
  if (mayCount(first)) bounds.push({ counter: first, operator, limit: right, comparison });
  if (mayCount(second)) bounds.push({ counter: second, operator: MIRRORED[operator], limit: left, comparison });
  return bounds;
}

function mayCount({ kind, constant }: Expression): boolean {
  return (kind === 'variable' || kind === 'member') && constant === undefined;
}

/** Whether anything in `scope` may change this variable or member. */
export function isChangedIn(scope: Node, place: Expression): boolean {
  return someNode(
    scope,
    (node) =>
      (node.kind === 'variable' || node.kind === 'member') && mayBeModified(node) && sameExpression(node, place),
  );
}

export function asElementUse(node: Node): ElementUse | undefined {
  if (node.kind === 'index') return { node, base: node.base, index: node.index };
  if (node.kind !== 'dereference' || node.operand.kind !== 'binary' || node.operand.operator !== '+') return undefined;
  const { left, right } = node.operand;
  return pointeeOf(left.type) ? { node, base: left, index: right } : undefined;
}

/** The elements that `counter`, give or take a constant, picks in `scope`. */
export function elementsAt(scope: Node, counter: Expression): ElementUse[] {
  const found: ElementUse[] = [];
  const enter = (node: Node): void => {
    const use = asElementUse(node);
    if (use && sameExpression(withoutOffset(use.index), counter)) found.push(use);
    if (node.kind !== 'sizeof') forEachChild(node, enter);
  };
  enter(scope);
  return found;
}

function withoutOffset(index: Expression): Expression {
  const value = withoutStep(index);
  const isOffset =
    value.kind === 'binary' && (value.operator === '+' || value.operator === '-') && value.right.constant !== undefined;
  return isOffset ? withoutStep(value.left) : value;
}
