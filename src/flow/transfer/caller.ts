// What the machine needs to run for a caller: the call's context, and notes for the summary.

import { calleeName } from '../../semantics/source-text.js';
import { memoized } from '../../source/memoized.js';
import type { CallContext, Effect, Summary } from '../callees/summary.js';
import type { Step } from '../domain/access-path.js';
import { NONE } from '../domain/cell.js';
import type { Place, Region } from '../domain/place.js';
import type { Actor } from './checks.js';
import type { Machine } from './machine.js';

const MAX_CALLEES_NAMED = 6;

export class Caller {
  /** By parameter: the paths that may be read while they hold what the caller left there. */
  readonly possibleReads = new Map<number, Map<string, readonly Step[]>>();
  /** The globals that the caller has told of, by their keys. They count as its memory. */
  readonly globals = new Map<string, Region>();
  /** Nothing is written but the function's own memory and that of its arguments. */
  isContained = true;
  /** Some callee's result tells whether it wrote. */
  hasFallibleCall = false;
  /** While the outcomes are told apart: which outcome the block's call has, and of how many. */
  fork: { chosen: number; count: number } | undefined;

  /** `ownSummary` is what the function's calls of itself are taken to do, while that is being worked out. */
  constructor(
    readonly context: CallContext,
    readonly ownSummary: Summary | undefined,
  ) {}

  notePossibleRead({ region, path }: Place): void {
    const paths = memoized(this.possibleReads, region.parameter, () => new Map<string, readonly Step[]>());
    paths.set(path.join('.'), pathFromPointer(region, path));
  }

  /** Escapes and writes that reach beyond the arguments. */
  noteOutside(): void {
    this.isContained = false;
  }
}

/** Notes what is done to caller memory. */
export function noteEffect(
  { caller, seen }: Machine,
  kind: Effect['kind'],
  place: Place,
  { site, callee }: Actor,
  isCertain = true,
): void {
  const { region, path } = place;
  if (region.parameter < 0 || !caller) return;
  seen.effects.push({
    kind,
    parameter: region.parameter,
    path: kind === 'reads' ? pathFromPointer(region, path) : (region.via ?? NONE),
    site: callee?.site ?? site,
    guard: callee?.guard,
    through: callee?.site ? [calleeName(callee.call), ...(callee.through ?? NONE)].slice(0, MAX_CALLEES_NAMED) : NONE,
    uncertain: isCertain ? undefined : place,
  });
}

/** A struct passed by value is read like one behind a pointer. */
function pathFromPointer({ storage }: Region, path: readonly Step[]): readonly Step[] {
  return storage === 'caller' ? path : [0, ...path];
}
