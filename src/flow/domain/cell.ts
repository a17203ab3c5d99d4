// What is known of one scalar: whether it was written, its value, and what it points at.

import type { Extent } from '../../preprocess/token.js';
import type { Call, Node } from '../../semantics/tree.js';
import type { Location } from '../../source/source-file.js';
import type { Doubt } from '../../verdict/doubts.js';
import { commonPlace, type Place } from './place.js';
import type { Term } from './term.js';

/** Marked memory went through a call and came out unchanged, or is that call's result. */
export interface Passage {
  readonly call: Call;
  readonly isResult: boolean;
}

export interface Mark {
  /** `incoming` is what the caller left there. `ended` is an object whose block is over. */
  readonly kind: 'unset' | 'incoming' | 'unterminated' | 'ended';
  readonly origin: Extent | Location;
  readonly passages: readonly Passage[];
  /** It is only taken to be unset. */
  readonly doubt: Pick<Doubt, 'kind' | 'name'> | undefined;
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
  /** It was unset, and counts as written for this reason. Only a machine that keeps doubts notes it. */
  readonly doubt: Doubt | undefined;
}

export const NONE: readonly never[] = [];

/** Of the many literals in a table, a few speak for all. */
const MAX_LITERAL_TARGETS = 3;
/** The notes of a finding tell of this many calls. */
const MAX_PASSAGES = 3;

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
  doubt: undefined,
};

type Draft = { -readonly [Key in keyof Cell]: Cell[Key] };

/** Every cell is made here, so that all share one shape, which spread copies do not in V8. */
function draftOf(cell: Cell): Draft {
  const { mark, isCertain, constant, targets, isOpen, mayBeNull, ownsTarget, term, storedAt, doubt } = cell;
  return { parts: undefined, mark, isCertain, constant, targets, isOpen, mayBeNull, ownsTarget, term, storedAt, doubt };
}

function newConstantCell(constant: bigint): Cell {
  const cell = draftOf(UNKNOWN_CELL);
  cell.constant = constant;
  cell.isOpen = constant !== 0n;
  cell.mayBeNull = constant === 0n;
  return cell;
}

export const ZERO_CELL = newConstantCell(0n);
const ONE_CELL = newConstantCell(1n);

export function constantCell(constant: bigint): Cell {
  if (constant === 0n) return ZERO_CELL;
  return constant === 1n ? ONE_CELL : newConstantCell(constant);
}

export function truthCell(isTrue: boolean): Cell {
  return isTrue ? ONE_CELL : ZERO_CELL;
}

export function termCell(term: Term | undefined): Cell {
  return withTerm(UNKNOWN_CELL, term);
}

/** `mayBeNull` is for a search that may fail, and `ownsTarget` for memory that may not exist. */
export function pointerCell(target: Place, mayBeNull = false, ownsTarget = false): Cell {
  const cell = draftOf(UNKNOWN_CELL);
  cell.targets = [target];
  cell.isOpen = false;
  cell.mayBeNull = mayBeNull;
  cell.ownsTarget = ownsTarget;
  return cell;
}

export function owningCell(target: Place): Cell {
  return pointerCell(target, true, true);
}

export function markedCell(kind: Mark['kind'], origin: Mark['origin'], doubt?: Mark['doubt']): Cell {
  const cell = draftOf(UNKNOWN_CELL);
  cell.mark = { kind, origin, passages: NONE, doubt };
  cell.isCertain = true;
  cell.isOpen = cell.mayBeNull = kind !== 'unset';
  return cell;
}

export function withMark(cell: Cell, mark: Mark | undefined, isCertain = cell.isCertain): Cell {
  if (cell.mark === mark) return cell;
  if (!mark && !hasValue(cell) && !cell.term && !cell.doubt) return UNKNOWN_CELL;
  const marked = draftOf(cell);
  marked.mark = mark;
  marked.isCertain = isCertain && mark !== undefined;
  return marked;
}

export function withDoubt(cell: Cell, doubt: Doubt | undefined): Cell {
  if (cell.doubt === doubt) return cell;
  const doubted = draftOf(cell);
  doubted.doubt = doubt;
  return doubted;
}

export function withTargets(cell: Cell, targets: readonly Place[], isOpen = cell.isOpen): Cell {
  const pointer = draftOf(cell);
  pointer.targets = targets;
  pointer.isOpen = isOpen;
  return pointer;
}

export function mapTargets(cell: Cell, change: (place: Place) => Place): Cell {
  return withTargets(cell, cell.targets.map(change));
}

export function withTerm(cell: Cell, term: Term | undefined): Cell {
  if (cell.term === term) return cell;
  const named = draftOf(cell);
  named.term = term;
  return named;
}

/** Whether it is null no longer tells whether its target exists. */
export function withNullness(cell: Cell, mayBeNull: boolean): Cell {
  const pointer = draftOf(cell);
  pointer.mayBeNull = mayBeNull;
  pointer.ownsTarget = false;
  return pointer;
}

export function withStore(cell: Cell, storedAt: Node): Cell {
  if (cell.targets.length === 0) return cell;
  const pointer = draftOf(cell);
  pointer.storedAt = storedAt;
  return pointer;
}

export function hasValue(cell: Cell): boolean {
  return cell.constant !== undefined || cell.targets.length > 0;
}

/** Keeps only the mark. */
export function withoutValue(cell: Cell): Cell {
  if (!hasValue(cell)) return cell;
  return withMark(UNKNOWN_CELL, cell.mark, cell.isCertain);
}

/** What it points at whenever it is not null. */
export function soleTarget(cell: Cell): Place | undefined {
  return cell.targets.length === 1 && !cell.isOpen ? cell.targets[0] : undefined;
}

/** It is `a` itself when `b` adds nothing, which is how the fixed point is noticed. */
export function joinCells(a: Cell, b: Cell): Cell {
  if (a === b || (a === UNKNOWN_CELL && !b.mark && !b.doubt && b.targets.length === 0)) return a;
  if (b.doubt && !a.doubt) return joinCells(withDoubt(a, b.doubt), b);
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
  const [term, doubt] = [undefined, a.doubt];
  return { parts: undefined, mark, isCertain, constant, targets, isOpen, mayBeNull, ownsTarget, term, storedAt, doubt };
}

function joinMarks(a: Mark | undefined, b: Mark | undefined): Mark | undefined {
  if (!a || !b || a === b || a.kind !== b.kind || b.passages.length === 0) return a ?? b;
  const added = b.passages.filter((passage) => !hasPassage(a, passage));
  return added.length === 0 ? a : withPassages(a, added);
}

function withPassages({ kind, origin, passages, doubt }: Mark, added: readonly Passage[]): Mark {
  return { kind, origin, passages: passages.concat(added).slice(0, MAX_PASSAGES), doubt };
}

export function withPassage(cell: Cell, passage: Passage): Cell {
  const { mark } = cell;
  return !mark || hasPassage(mark, passage) ? cell : withMark(cell, withPassages(mark, [passage]));
}

function hasPassage({ passages }: Mark, { call }: Passage): boolean {
  return passages.length >= MAX_PASSAGES || passages.some((known) => known.call === call);
}

export function isUnset(cell: Cell): boolean {
  return cell.mark?.kind === 'unset';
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
