// Functions that return an allocator's result, as `xmalloc` does.

import type { Behaviour } from '../../../semantics/library/behaviour.js';
import { valuesOf } from '../../../semantics/modification.js';
import type { Variable } from '../../../semantics/symbols.js';
import type { Call, Expression } from '../../../semantics/tree.js';
import { withoutCasts } from '../../../semantics/walk.js';
import type { Body } from './body.js';
import { passedSize } from './sizes.js';

type Allocation = NonNullable<Behaviour['allocates']>;

/** The calls whose results a function returns, and the locals that hold them on the way. */
interface Results {
  readonly calls: Call[];
  readonly holders: Set<Variable>;
}

export function inheritAllocation(
  body: Body,
  behaviourOf: (call: Call) => Behaviour | undefined,
): Behaviour | undefined {
  const results = resultsOf(body);
  const known = (call: Call): Allocation | undefined => behaviourOf(call)?.allocates;
  if (!results || results.calls.some((call) => known(call) === undefined || known(call)?.isOnStack)) return undefined;
  // `if (!p && !size) p = malloc(1);` is a fallback, and does not speak for the function.
  const calls = results.calls.filter(
    (call) => results.calls.length === 1 || call.arguments.some(({ constant }) => constant === undefined),
  );
  if (calls.length === 0) return undefined;
  const size = agreed(calls.map((call) => exactSize(body, call, known(call)?.size ?? []))) ?? [];
  const given = agreed(calls.map((call) => known(call)?.contents)) ?? 'copied';
  return { buffers: [], allocates: { size, contents: contentsLeft(body, results, given, size) } };
}

function agreed<T>(values: readonly T[]): T | undefined {
  return values.every((value) => String(value) === String(values[0])) ? values[0] : undefined;
}

function exactSize(body: Body, call: Call, size: readonly number[]): number[] {
  const passed = passedSize(body, call, size);
  return passed && passed.scales.length === 0 && !passed.isAdvancing ? passed.factors : [];
}

/** Nothing if anything but null or a call's unchanged result may be returned. */
function resultsOf(body: Body): Results | undefined {
  const results: Results = { calls: [], holders: new Set() };
  const collect = (expression: Expression | undefined): boolean => {
    const value = expression && withoutCasts(expression);
    if (value?.constant === 0n) return true;
    if (value?.kind === 'call') return results.calls.push(value) > 0;
    if (value?.kind === 'conditional') return collect(value.whenTrue ?? value.condition) && collect(value.whenFalse);
    if (value?.kind !== 'variable') return false;
    if (results.holders.has(value.variable)) return true;
    results.holders.add(value.variable);
    return valuesOf(value.variable, body.usesOf(value.variable))?.every(collect) ?? false;
  };
  return body.returns.every(({ value }) => collect(value)) ? results : undefined;
}

/** What the memory holds once the wrapper has done with it. */
function contentsLeft(
  body: Body,
  results: Results,
  given: Allocation['contents'],
  size: readonly number[],
): Allocation['contents'] {
  const accesses = new Set([...results.holders].flatMap((holder) => body.accessesThrough(holder)));
  const [access] = accesses;
  if (!access) return given;
  const call = access.parent;
  if (accesses.size > 1 || call?.kind !== 'call' || size.length === 0) return 'copied';
  const { fills, buffers = [] } = call.symbol?.behaviour ?? {};
  const isZeroFill = fills && (fills.value === undefined || call.arguments[fills.value]?.constant === 0n);
  const isWhole = String(exactSize(body, call, buffers[0]?.size ?? [])) === String(size);
  return isZeroFill && isWhole ? 'zeroed' : 'copied';
}
