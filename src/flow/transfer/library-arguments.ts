// The evaluated arguments of a library call, as its behaviour refers to them.

import type { BufferUse } from '../../library/behaviour.js';
import { sizeOf } from '../../semantics/layout.js';
import { VOID } from '../../semantics/type-builders.js';
import { pointeeOf } from '../../semantics/type-queries.js';
import { soleTarget, UNKNOWN_CELL, type Cell } from '../domain/cell.js';
import { asCell } from '../domain/content.js';
import { literalTextOf } from '../domain/place.js';
import type { Invocation } from './calls.js';
import { checkWrite, type Actor } from './checks.js';
import type { Machine } from './machine.js';

export function pointerAt({ values }: Invocation, index: number): Cell {
  return asCell(values[index] ?? UNKNOWN_CELL);
}

export function actorAt({ node }: Invocation, index: number): Actor {
  return { site: node.arguments[index] ?? node, callee: { call: node, site: undefined } };
}

export function bytesOf(
  machine: Machine,
  invocation: Invocation,
  { argument, size, unit }: BufferUse,
): number | undefined {
  if (size.length === 0) return undefined;
  const element = pointeeOf(invocation.node.arguments[argument]?.type ?? VOID);
  const stride = unit === 'bytes' ? 1 : element && sizeOf(element, machine.unit.target);
  const counts = size.map((index) => Number(pointerAt(invocation, index).constant));
  const bytes = counts.reduce((total, count) => total * count, stride ?? NaN);
  return Number.isNaN(bytes) ? undefined : bytes;
}

/** The text of the string literal that an argument surely is. */
export function literalAt(invocation: Invocation, index: number): string | undefined {
  return literalTextOf(soleTarget(pointerAt(invocation, index)));
}

/** Checks that the call may write through an argument, and gives that. */
export function pointerWrittenAt(machine: Machine, invocation: Invocation, index: number): Cell {
  const pointer = pointerAt(invocation, index);
  checkWrite(machine, pointer, actorAt(invocation, index));
  if (pointer.isOpen) machine.forgetShared();
  return pointer;
}
