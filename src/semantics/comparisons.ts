// The six comparison operators.

import type { ComparisonOperator } from './tree.js';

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
