// What a block holds once the wrapper that allocates it has done with it.

import type { Behaviour } from '../../../library/behaviour.js';
import { calledNameOf } from '../../../semantics/shapes.js';
import type { Variable } from '../../../semantics/symbols.js';
import type { Expression } from '../../../semantics/tree.js';
import { isIntegral } from '../../../semantics/type-queries.js';
import { ancestors, withoutCasts } from '../../../semantics/walk.js';
import type { Body } from './body.js';
import { exactSize } from './sizes.js';

export type Allocation = NonNullable<Behaviour['allocates']>;

export interface Block {
  /** The locals that point at it. */
  readonly holders: ReadonlySet<Variable>;
  /** The expressions that step over its header. */
  readonly skips: ReadonlySet<Expression>;
}

/** What the C libraries call the function that gives a block's size. */
const MEASURES_BLOCK: ReadonlySet<string | undefined> = new Set(['malloc_usable_size', 'malloc_size', '_msize']);

export function contentsLeft(
  body: Body,
  block: Block,
  given: Allocation['contents'],
  size: readonly number[],
): Allocation['contents'] {
  const all = new Set([...block.holders].flatMap((holder) => body.accessesThrough(holder)));
  const accesses = [...all].filter((access) => !isBookkeeping(access) && !concernsHeader(access, block));
  const [access, second] = accesses;
  if (!access) return given;
  const call = access.parent;
  if (second || call?.kind !== 'call') return 'copied';
  const { fills, buffers = [] } = call.symbol?.behaviour ?? {};
  const byte = fills?.value === undefined ? 0n : call.arguments[fills.value]?.constant;
  if (!fills || byte === undefined) return 'copied';
  if (isPoison(byte)) return given === 'unset' ? 'unset' : 'copied';
  const isWhole = size.length > 0 && String(exactSize(body, call, buffers[0]?.size ?? [])) === String(size);
  return byte === 0n && isWhole ? 'zeroed' : 'copied';
}

/** A pattern such as `0xA5` is there to show up a read of memory that nobody has set. All ones may be a value. */
function isPoison(byte: bigint): boolean {
  const value = BigInt.asUintN(8, byte);
  return value > 0x7fn && value < 0xffn;
}

/** The address is logged or measured. */
function isBookkeeping(access: Expression): boolean {
  const { parent } = access;
  if (parent?.kind !== 'call') return isIntegral(access.type) && parent?.kind === 'binary' && parent.operator === '%';
  const format = parent.symbol?.behaviour?.format;
  return format?.style === 'printf'
    ? parent.arguments.indexOf(access) > format.argument
    : MEASURES_BLOCK.has(calledNameOf(parent));
}

/** It steps over the header, or, before any such step, uses what stands at the block's start. */
function concernsHeader(access: Expression, { skips }: Block): boolean {
  if (skips.size === 0) return false;
  const use = withoutCasts(access);
  const around = [use, ...ancestors(use)];
  const skip = [...skips].find((each) => around.includes(each));
  if (skip)
    return [...ancestors(skip)].find(({ kind }) => kind !== 'cast' && kind !== 'conditional')?.kind === 'return';
  const { parent } = access;
  const isAtStart = parent?.kind === 'dereference' || (parent?.kind === 'index' && parent.index.constant === 0n);
  const isPayload = parent?.parent?.kind === 'member' && parent.parent.type.kind === 'array';
  return isAtStart && !isPayload && [...skips].every(({ first }) => first.start > use.first.start);
}
