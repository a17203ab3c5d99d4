// Recognises a `switch` on a number that the program has worked out, and whose range its author knows better than we.
//   const int bytes = (bits + 7) >> 3;
//   switch (bytes) { case 1: … case 2: … }

import type { Case, Expression } from '../../semantics/tree.js';
import { withoutCasts } from '../../semantics/walk.js';

/** The values that a smaller mask or modulus leaves are followed one by one. */
const MIN_UNFOLLOWED_BOUND = 256n;

/** It has no `default`, and no enum tells which values its cases miss. */
export function listsComputedValues(subject: Expression, cases: readonly Case[]): boolean {
  const body = cases[0]?.parent;
  if (body?.kind !== 'block' || body.statements.some((label) => label.kind === 'case' && !label.value)) return false;
  const isOverEnum = subject.type.kind === 'enum' || cases.some(({ value }) => value?.kind === 'enumerator');
  return !isOverEnum && isComputed(formulaOf(withoutCasts(subject)));
}

function formulaOf(value: Expression): Expression {
  const initializer = value.kind === 'variable' && value.type.isConst ? value.variable.initializer : undefined;
  return initializer?.kind === 'value-initializer' ? withoutCasts(initializer.value) : value;
}

function isComputed(value: Expression): boolean {
  if (value.kind === 'call') return value.symbol?.definition !== undefined;
  if (value.kind !== 'binary') return false;
  const isBounded = value.operator === '&' || value.operator === '%';
  return isBounded ? (value.right.constant ?? MIN_UNFOLLOWED_BOUND) >= MIN_UNFOLLOWED_BOUND : value.operator === '>>';
}
