// The six comparison operators.

import type { ComparisonOperator, Expression } from './tree.js';

/** The operator that says the same with the operands swapped. */
export const MIRRORED: Readonly<Record<ComparisonOperator, ComparisonOperator>> = {
  '==': '==',
  '!=': '!=',
  '<': '>',
  '>': '<',
  '<=': '>=',
  '>=': '<=',
};

export function isComparison(operator: string): operator is ComparisonOperator {
  return operator in MIRRORED;
}

/** The operator that says the opposite. */
export const NEGATED: Readonly<Record<ComparisonOperator, ComparisonOperator>> = {
  '==': '!=',
  '!=': '==',
  '<': '>=',
  '>=': '<',
  '>': '<=',
  '<=': '>',
};

export function comparesAs(left: bigint, operator: ComparisonOperator, right: bigint): boolean {
  switch (operator) {
    case '==':
      return left === right;
    case '<':
      return left < right;
    case '>':
      return left > right;
    default:
      return !comparesAs(left, NEGATED[operator], right);
  }
}

export function isOrdering(operator: string): boolean {
  return operator === '<' || operator === '<=' || operator === '>' || operator === '>=';
}

export function isEquality(operator: string): boolean {
  return operator === '==' || operator === '!=';
}

export interface ConstantTest {
  readonly subject: Expression;
  readonly operator: ComparisonOperator;
  readonly value: bigint;
}

/** Any condition, as a comparison with a constant: `0 < n` is `n > 0`, and a bare `x` is `x != 0`. */
export function constantTestOf(condition: Expression): ConstantTest {
  if (condition.kind === 'binary' && isComparison(condition.operator)) {
    const { left, right, operator } = condition;
    if (right.constant !== undefined) return { subject: left, operator, value: right.constant };
    if (left.constant !== undefined) return { subject: right, operator: MIRRORED[operator], value: left.constant };
  }
  return { subject: condition, operator: '!=', value: 0n };
}
