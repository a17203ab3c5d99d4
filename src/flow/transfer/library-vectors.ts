// The buffers that `writev`, `recvmsg` and their kin reach through an array of `struct iovec`.

import type { VectorUse } from '../../library/behaviour.js';
import { innermostElement } from '../../semantics/type-queries.js';
import { soleTarget, UNKNOWN_CELL, type Cell } from '../domain/cell.js';
import { asCell, uniformCell } from '../domain/content.js';
import { isElement, reachOf, type Place } from '../domain/place.js';
import type { Invocation } from './calls.js';
import { checkRead, checkWrite } from './checks.js';
import { actorAt, pointerAt } from './library-arguments.js';
import { fieldIn, structsBehind } from './library-fields.js';
import type { Machine } from './machine.js';
import { checkUnsetBytes } from './unset-bytes.js';

export function checkVectors(machine: Machine, invocation: Invocation, use: VectorUse): void {
  const actor = actorAt(invocation, use.argument);
  for (const vector of vectorsOf(machine, invocation, use)) {
    if (typeof use.count !== 'number') {
      const length = fieldIn(vector, 'iov_len');
      if (length) checkRead(machine, length, true, actor);
    }
    const base = valueOf(machine, vector, 'iov_base');
    const size = valueOf(machine, vector, 'iov_len').constant;
    if (size === 0n) continue;
    if (use.access === 'write') checkWrite(machine, base, actor);
    const place = soleTarget(base);
    if (use.access === 'write' || !place || size === undefined) continue;
    if (innermostElement(place.type).kind === 'record')
      checkUnsetBytes(machine, 'unset-bytes-emitted', place, Number(size), { site: invocation.node });
    else if (!isElement(place) || uniformCell(machine.contentOf(reachOf(place)))?.isCertain)
      checkRead(machine, place, true, actor);
  }
}

function vectorsOf(machine: Machine, invocation: Invocation, { argument, count }: VectorUse): Place[] {
  const pointer = pointerAt(invocation, argument);
  if (typeof count === 'number') return structsBehind(pointer, pointerAt(invocation, count).constant);
  return structsBehind(pointer, 1n).flatMap((holder) =>
    structsBehind(valueOf(machine, holder, count.array), valueOf(machine, holder, count.count).constant),
  );
}

function valueOf(machine: Machine, struct: Place, name: string): Cell {
  const field = fieldIn(struct, name);
  return field?.isExact ? asCell(machine.contentOf(field)) : UNKNOWN_CELL;
}
