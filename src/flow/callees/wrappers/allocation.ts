// Functions that return an allocator's result, as `xmalloc` does, or the part of it that follows their own header.

import type { Behaviour } from '../../../library/behaviour.js';
import { isStepped, mayBeModified, scalarValueOf } from '../../../semantics/modification.js';
import { placeAddressedBy } from '../../../semantics/shapes.js';
import type { Variable } from '../../../semantics/symbols.js';
import type { Call, Expression } from '../../../semantics/tree.js';
import { withoutCasts } from '../../../semantics/walk.js';
import { contentsLeft, type Allocation, type Block } from './block-contents.js';
import type { Body } from './body.js';
import { exactSize, requestedSize } from './sizes.js';

/** The calls whose results a function returns, and the locals that hold them on the way. */
interface Results extends Block {
  readonly calls: Call[];
  readonly holders: Set<Variable>;
  readonly skips: Set<Expression>;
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
  const hasHeader = results.skips.size > 0;
  const size = hasHeader ? [] : (agreed(calls.map((call) => exactSize(body, call, known(call)?.size ?? []))) ?? []);
  const requestOf = (call: Call): number[] =>
    requestedSize(body, call, known(call)?.requested ?? known(call)?.size ?? [], hasHeader);
  const requested = size.length > 0 ? [] : (agreed(calls.map(requestOf)) ?? []);
  // Without a size that is passed on, a pointer into the block may lead anywhere.
  if (hasHeader && requested.length === 0) return undefined;
  const given = agreed(calls.map((call) => known(call)?.contents)) ?? 'copied';
  const contents = contentsLeft(body, results, given, size);
  return { buffers: [], allocates: { size, contents, ...(requested.length > 0 && { requested }) } };
}

/** What holds of both of two definitions of an allocator. */
export function commonAllocation(
  first: Allocation | undefined,
  second: Allocation | undefined,
): Allocation | undefined {
  const requested = first && second && agreed([first.requested ?? first.size, second.requested ?? second.size]);
  if (!first || !second || !requested) return undefined;
  const contents = agreed([first.contents, second.contents]) ?? 'copied';
  return (first.requested ?? second.requested) ? { size: [], contents, requested } : { size: requested, contents };
}

function agreed<T>(values: readonly T[]): T | undefined {
  return values.every((value) => String(value) === String(values[0])) ? values[0] : undefined;
}

/** The `block` of `block + HEADER`, `&block[1]`, `++block` and `block->payload`. */
function blockBefore(value: Expression): Expression | undefined {
  if (value.kind === 'binary')
    return value.operator === '+' && value.right.constant !== undefined ? value.left : undefined;
  if (value.kind === 'update') return value.isPrefix && value.operator === '++' ? value.operand : undefined;
  const place = placeAddressedBy(value);
  if (place?.kind === 'index') return place.index.constant === undefined ? undefined : place.base;
  const isPayload = place?.kind === 'member' && place.field !== undefined && place.field.index > 0;
  return isPayload && place.object.kind === 'dereference' ? place.object.operand : undefined;
}

/** Nothing if anything but null or a call's result, at most past a header, may be returned. */
function resultsOf(body: Body): Results | undefined {
  const results: Results = { calls: [], holders: new Set(), skips: new Set() };
  const collect = (expression: Expression | undefined): boolean => {
    const value = expression && withoutCasts(expression);
    if (!value) return false;
    if (value.constant === 0n) return true;
    if (value.kind === 'call') return results.calls.push(value) > 0;
    if (value.kind === 'conditional') return collect(value.whenTrue ?? value.condition) && collect(value.whenFalse);
    if (value.kind === 'variable') return results.holders.has(value.variable) || collectHolder(value.variable);
    const block = blockBefore(value);
    const isMoved = value.kind !== 'binary' || value.right.constant !== 0n;
    if (block && isMoved) results.skips.add(value);
    return collect(block);
  };
  const collectChange = (use: Expression): boolean => {
    const { parent } = use;
    if (parent?.kind === 'assignment' && !parent.operator) return collect(parent.value);
    const isSkip =
      parent?.kind === 'assignment'
        ? parent.operator === '+' && parent.value.constant !== undefined
        : parent?.kind === 'update' && parent.operator === '++';
    if (!isSkip || !isStepped(use)) return false;
    results.skips.add(use);
    return true;
  };
  const collectHolder = (variable: Variable): boolean => {
    const { storage, type, initializer } = variable;
    if (storage !== 'automatic' || type.kind === 'reference') return false;
    results.holders.add(variable);
    if (initializer && !collect(scalarValueOf(initializer))) return false;
    return type.isConst || body.usesOf(variable).filter(mayBeModified).every(collectChange);
  };
  return body.returns.every(({ value }) => collect(value)) ? results : undefined;
}
