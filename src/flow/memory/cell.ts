// What is known of one scalar: whether it was written, its value, and what it points at.

import type { Extent } from '../../preprocess/token.js';
import type { Call, Node } from '../../semantics/tree.js';
import type { Question, Step } from '../question.js';
import { commonPlace, type Place } from './place.js';
import type { Term } from './term.js';

/** Marked memory went through a call, and is taken to have come out unchanged. */
export interface Passage {
  readonly call: Call;
  /** For a function of another file, about which the link step must be asked. */
  readonly callee: string | undefined;
  /** -1 if the memory is the call's result. */
  readonly argument: number;
  /** The place that was passed. */
  readonly base: readonly Step[];
}

export interface Mark {
  /** `incoming` is what the caller left there. `ended` is an object whose block is over. */
  readonly kind: 'unset' | 'incoming' | 'unterminated' | 'ended';
  readonly origin: Extent;
  readonly provided: readonly Question[];
  readonly passages: readonly Passage[];
}

export interface Cell {
  readonly parts: undefined;
  readonly mark: Mark | undefined;
  /** The mark is there on every path. */
  readonly isCertain: boolean;
  readonly constant: bigint | undefined;
  /** At most one for each region. */
  readonly targets: readonly Place[];
  /** It may point elsewhere than at `targets`. */
  readonly isOpen: boolean;
  readonly mayBeNull: boolean;
  /** If it is null, its target does not exist: so for the result of `malloc`, but not for that of `strchr`. */
  readonly ownsTarget: boolean;
  /** A name for an unknown value, used only while following a single path. */
  readonly term: Term | undefined;
  /** Where a pointer was put here. */
  readonly storedAt: Node | undefined;
}

export const NONE: readonly never[] = [];

/** Of the many literals in a table, a few speak for all. */
const MAX_LITERAL_TARGETS = 3;

export const UNKNOWN_CELL: Cell = {
  parts: undefined,
  mark: undefined,
  isCertain: false,
  constant: undefined,
  targets: NONE,
  isOpen: true,
  mayBeNull: true,
  ownsTarget: false,
  term: undefined,
  storedAt: undefined,
};

export const ZERO_CELL: Cell = { ...UNKNOWN_CELL, constant: 0n, isOpen: false };
const ONE_CELL: Cell = { ...UNKNOWN_CELL, constant: 1n, mayBeNull: false };

export function constantCell(constant: bigint): Cell {
  if (constant === 0n) return ZERO_CELL;
  return constant === 1n ? ONE_CELL : { ...ONE_CELL, constant };
}

export function truthCell(isTrue: boolean): Cell {
  return isTrue ? ONE_CELL : ZERO_CELL;
}

export function termCell(term: Term | undefined): Cell {
  return term ? { ...UNKNOWN_CELL, term } : UNKNOWN_CELL;
}

export function pointerCell(target: Place): Cell {
  return { ...UNKNOWN_CELL, targets: [target], isOpen: false, mayBeNull: false };
}

/** A pointer that is null if there is no such memory. */
export function owningCell(target: Place): Cell {
  return { ...UNKNOWN_CELL, targets: [target], isOpen: false, ownsTarget: true };
}

export function markedCell(
  kind: Mark['kind'],
  origin: Extent,
  provided: readonly Question[] = NONE,
  passages: readonly Passage[] = NONE,
): Cell {
  const holdsValue = kind !== 'unset';
  const mark = { kind, origin, provided, passages };
  return { ...UNKNOWN_CELL, mark, isCertain: true, isOpen: holdsValue, mayBeNull: holdsValue };
}

export function withMark(cell: Cell, mark: Mark | undefined): Cell {
  if (cell.mark === mark) return cell;
  if (mark) return { ...cell, mark };
  return hasValue(cell) || cell.term ? { ...cell, mark, isCertain: false } : UNKNOWN_CELL;
}

export function hasValue(cell: Cell): boolean {
  return cell.constant !== undefined || cell.targets.length > 0;
}

/** Keeps only the mark. */
export function withoutValue(cell: Cell): Cell {
  if (!hasValue(cell)) return cell;
  return cell.mark ? { ...UNKNOWN_CELL, mark: cell.mark, isCertain: cell.isCertain } : UNKNOWN_CELL;
}

/** What it points at whenever it is not null. */
export function soleTarget(cell: Cell): Place | undefined {
  return cell.targets.length === 1 && !cell.isOpen ? cell.targets[0] : undefined;
}

/** It is `a` itself when `b` adds nothing, which is how the fixed point is noticed. */
export function joinCells(a: Cell, b: Cell): Cell {
  if (a === b) return a;
  const mark = joinMarks(a.mark, b.mark);
  const isCertain = a.isCertain && b.isCertain && a.mark?.kind === b.mark?.kind;
  const constant = a.constant === b.constant ? a.constant : undefined;
  const targets = joinTargets(a.targets, b.targets);
  const isOpen = a.isOpen || b.isOpen;
  const mayBeNull = a.mayBeNull || b.mayBeNull;
  const isSame = mark === a.mark && isCertain === a.isCertain && constant === a.constant && targets === a.targets;
  const ownsTarget = a.ownsTarget && b.ownsTarget;
  if (isSame && isOpen === a.isOpen && mayBeNull === a.mayBeNull && ownsTarget === a.ownsTarget && !a.term) return a;
  const storedAt = a.targets.length > 0 ? a.storedAt : b.storedAt;
  return { ...UNKNOWN_CELL, mark, isCertain, constant, targets, isOpen, mayBeNull, ownsTarget, storedAt };
}

function joinMarks(a: Mark | undefined, b: Mark | undefined): Mark | undefined {
  if (!a || !b || a === b || a.kind !== b.kind) return a ?? b;
  const added = b.passages.filter((passage) => !hasPassage(a, passage));
  return added.length === 0 ? a : { ...a, passages: [...a.passages, ...added] };
}

export function hasPassage(mark: Mark, { call, callee, argument }: Passage): boolean {
  return mark.passages.some((known) => known.call === call && known.callee === callee && known.argument === argument);
}

function joinTargets(a: readonly Place[], b: readonly Place[]): readonly Place[] {
  if (a === b) return a;
  let joined = a;
  for (const target of b) {
    const index = joined.findIndex(({ region }) => region === target.region);
    const known = joined[index];
    if (known) {
      const common = commonPlace(known, target);
      if (common !== known) joined = joined.with(index, common);
    } else if (!isLiteral(target) || joined.filter(isLiteral).length < MAX_LITERAL_TARGETS) {
      joined = [...joined, target];
    }
  }
  return joined;
}

export function isLiteral(place: Place): boolean {
  return place.region.storage === 'literal';
}
