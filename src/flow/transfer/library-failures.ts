// Library calls that leave their output unset when they fail, as in
//
//   if (stat(path, &info) != 0) perror(path);
//   return info.st_size;

import type { Behaviour } from '../../library/behaviour.js';
import { isUnset, soleTarget, type Cell } from '../domain/cell.js';
import { joinContents, someCell, type Content } from '../domain/content.js';
import { holderOf, isDefinite, type Place } from '../domain/place.js';
import { namedResult, type Invocation } from './calls.js';
import { pointerAt } from './library-arguments.js';
import type { Machine } from './machine.js';
import { isResultDropped } from './result-uses.js';

const FAILURE = -1n;
const SUCCESS = 0n;

export interface Failure {
  readonly place: Place;
  /** What it held before the call. */
  readonly content: Content;
}

/** A caller that drops the result takes the call to succeed, and is mostly right. */
export function failureOf(
  machine: Machine,
  invocation: Invocation,
  { writesOnSuccess }: Behaviour,
): Failure | undefined {
  if (writesOnSuccess === undefined || isResultDropped(invocation.node)) return undefined;
  const target = soleTarget(pointerAt(invocation, writesOnSuccess));
  if (!target || !isDefinite(target) || (machine.path && machine.path.suspect.region !== target.region))
    return undefined;
  const place = target.path.at(-1) === 0 ? holderOf(target) : target;
  const content = machine.contentOf(place);
  return someCell(content, isUnset) ? { place, content } : undefined;
}

/** With all paths merged the output may be unset. A single path lets the call fail, and must agree with that. */
export function noteFailure(machine: Machine, invocation: Invocation, { place, content }: Failure): Cell {
  machine.revise(place, (written) => (machine.path ? content : joinContents(written, content)));
  const result = namedResult(machine, invocation, { low: FAILURE, high: SUCCESS, excluded: [] });
  if (result.term) {
    const { node: call } = invocation;
    const previous = machine.state.failedCall;
    machine.state.failedCall = { call, result: result.term, failures: [FAILURE], successes: [SUCCESS], previous };
  }
  return result;
}
