// A size that a wrapper passes on, as a product of the wrapper's own parameters.

import { mayBeModified, onlyValueOf, scalarValueOf } from '../../../semantics/modification.js';
import { armsOf, isVariable } from '../../../semantics/shapes.js';
import type { Variable } from '../../../semantics/symbols.js';
import type { Binary, Call, Expression } from '../../../semantics/tree.js';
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
    if (!expression || depth > MAX_DEPTH || isTruncated(expression)) return false;
    const value = withoutCasts(expression);
    const origin = body.originOf(value);
    if (origin && !isTruncatedCopy(body, value)) {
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

/** `(uint8_t)flags` picks a part of a value, while `(int)size` only suits a prototype. */
function isTruncated(value: Expression): boolean {
  if (value.kind !== 'cast') return false;
  const [to, from] = [value.type, value.operand.type];
  const isNarrowed = to.kind === 'integer' && from.kind === 'integer' && to.size < Math.min(from.size, 4);
  return isNarrowed || isTruncated(value.operand);
}

function isTruncatedCopy(body: Body, value: Expression): boolean {
  const given = value.kind === 'variable' ? onlyValueOf(value.variable, body.usesOf(value.variable)) : undefined;
  return given !== undefined && isTruncated(given);
}

export function exactSize(body: Body, call: Call, size: readonly number[]): number[] {
  const passed = passedSize(body, call, size);
  return passed && passed.scales.length === 0 && !passed.isAdvancing ? passed.factors : [];
}

/** The parameters whose product the wrapper rounds up, or with `hasHeader` also adds a constant to. */
export function requestedSize(body: Body, call: Call, size: readonly number[], hasHeader: boolean): number[] {
  const factors = new Set<number>();
  const seen = new Set<Variable>();

  const collectVariable = (variable: Variable, mayAdd: boolean): boolean => {
    if (seen.has(variable)) return true;
    seen.add(variable);
    const initial = scalarValueOf(variable.initializer);
    if (variable.storage === 'parameter') factors.add(variable.parameterIndex);
    else if (variable.storage === 'static' || (initial && !collect(initial, mayAdd))) return false;
    return body
      .usesOf(variable)
      .filter(mayBeModified)
      .every(({ parent }) => {
        if (parent?.kind !== 'assignment') return false;
        if (!parent.operator) return collect(parent.value, mayAdd);
        return parent.value.constant !== undefined && (parent.operator === '&' || (parent.operator === '+' && mayAdd));
      });
  };

  const collect = (expression: Expression | undefined, mayAdd: boolean): boolean => {
    const value = expression && withoutCasts(expression);
    if (!value || value.constant !== undefined) return value !== undefined;
    if (value.kind === 'variable') return collectVariable(value.variable, mayAdd);
    if (value.kind === 'conditional')
      return collect(value.whenTrue ?? value.condition, mayAdd) && collect(value.whenFalse, mayAdd);
    if (value.kind !== 'binary') return false;
    const { operator, left, right } = value;
    const rounded = hasHeader && operator === '&' && right.constant !== undefined ? left : roundedIn(value);
    if (rounded) return collect(rounded, true);
    const constants = [left, right].filter(({ constant }) => constant !== undefined).length;
    const isKept = operator === '*' ? constants === 0 : mayAdd && constants === 1 && '+-'.includes(operator);
    return isKept && collect(left, mayAdd) && collect(right, mayAdd);
  };

  const given = size.map((index) => call.arguments[index]).filter((argument) => argument?.constant !== 1n);
  const isPassed = given.every((argument) => argument?.constant === undefined && collect(argument, hasHeader));
  return isPassed ? [...factors].sort((a, b) => a - b) : [];
}

/** The `n + 7` of `(n + 7) & ~7` and `(n + 7) / 8 * 8`. */
function roundedIn({ operator, left, right }: Binary): Expression | undefined {
  if (right.constant === undefined) return undefined;
  const isQuotient = left.kind === 'binary' && left.operator === '/' && left.right.constant === right.constant;
  if (operator === '*' && isQuotient) return withSlack(left.left, right.constant);
  return operator === '&' ? withSlack(left, BigInt.asUintN(16, ~right.constant) + 1n) : undefined;
}

/** The sum, if it adds less than one `unit`. What adds more makes room for something else. */
function withSlack(sum: Expression, unit: bigint): Expression | undefined {
  const added = (value: Expression): bigint => {
    if (value.kind !== 'binary' || value.constant !== undefined) return value.constant ?? 0n;
    return added(value.left) + (value.operator === '-' ? -1n : 1n) * added(value.right);
  };
  return added(sum) < unit ? sum : undefined;
}

/** The `n` of `n ? n : 1`. */
function withoutZeroCase(value: Expression): Expression | undefined {
  if (value.kind !== 'conditional') return undefined;
  const tested = testedForZero(value.condition);
  const branches = armsOf(value);
  if (!branches.some((branch) => branch.constant !== undefined)) return undefined;
  return branches.find((branch) => isVariable(branch, tested));
}
