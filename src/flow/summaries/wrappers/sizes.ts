// A size that a wrapper passes on, as a product of the wrapper's own parameters.

import { onlyValueOf } from '../../../semantics/modification.js';
import type { Call, Expression } from '../../../semantics/tree.js';
import type { Type } from '../../../semantics/types.js';
import { withoutCasts } from '../../../semantics/walk.js';
import { testedForZero, type Body } from './body.js';

const MAX_DEPTH = 6;

export interface PassedSize {
  /** Parameter indices, ascending. */
  readonly factors: number[];
  /** The types whose `sizeof` the wrapper multiplies them by. */
  readonly scales: Type[];
  isAdvancing: boolean;
}

/** Nothing if the wrapper adds to the size, or takes any part of it from elsewhere. */
export function passedSize(body: Body, call: Call, size: readonly number[]): PassedSize | undefined {
  const passed: PassedSize = { factors: [], scales: [], isAdvancing: false };

  const collect = (expression: Expression | undefined, depth: number): boolean => {
    if (!expression || depth > MAX_DEPTH) return false;
    const value = withoutCasts(expression);
    const origin = body.originOf(value);
    if (origin) {
      passed.factors.push(origin.parameter.parameterIndex);
      passed.isAdvancing ||= origin.isAdvancing;
      return true;
    }
    if (value.kind === 'sizeof' && value.constant !== 1n) return passed.scales.push(value.measured) > 0;
    if (value.constant === 1n) return true;
    if (value.kind === 'binary')
      return value.operator === '*' && collect(value.left, depth + 1) && collect(value.right, depth + 1);
    if (value.kind === 'variable') return collect(onlyValueOf(value.variable, body.usesOf(value.variable)), depth + 1);
    return collect(withoutZeroCase(value), depth + 1);
  };

  if (!size.every((index) => collect(call.arguments[index], 0)) || passed.factors.length === 0) return undefined;
  passed.factors.sort((a, b) => a - b);
  return passed;
}

/** The `n` of `n ? n : 1`. */
function withoutZeroCase(value: Expression): Expression | undefined {
  if (value.kind !== 'conditional') return undefined;
  const tested = testedForZero(value.condition);
  const branches = [value.whenTrue ?? value.condition, value.whenFalse];
  if (!branches.some((branch) => branch.constant !== undefined)) return undefined;
  return branches.find((branch) => branch.kind === 'variable' && branch.variable === tested);
}
