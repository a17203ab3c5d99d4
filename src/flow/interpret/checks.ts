// The checks made whenever memory is read, written or freed, by the function itself or by a callee.

import type { Node } from '../../semantics/tree.js';
import type { HazardKind, Suspicion } from './hazard.js';
import { type Cell, isGuessedLiteral, isLiteral, type Mark, NONE, soleTarget } from '../memory/cell.js';
import { type Content, isCell, someCell } from '../memory/content.js';
import { type Place, wholeOf } from '../memory/place.js';
import { relativePath } from '../memory/access-path.js';
import type { Question } from '../question.js';
import { unsetResultTrait } from '../summaries/summary.js';
import { hasEnded, type Machine } from './machine.js';

/** Who does it. */
export interface Actor {
  readonly site: Node;
  readonly callee?: Suspicion['callee'];
  readonly provided?: readonly Question[];
}

/** Checks a read of `place`; `isSure` is false when the pointer may lead elsewhere. */
export function checkRead(machine: Machine, place: Place, isSure: boolean, actor: Actor): void {
  // Allocators read their own records, just outside the memory that they hand out.
  if (!place.isExact && place.path.length === 0 && !place.region.variable) return;
  const cell = uniformCell(machine.contentOf(place));
  if (cell?.mark?.kind === 'unset') suspectContent(machine, 'unset-read', place, cell, isSure, actor);
  if (cell?.mark?.kind === 'incoming' && cell.isCertain && isSure) {
    machine.noteEffect('reads', place, actor.site, questionsFor(cell.mark, place, actor));
  }
}

/** Checks a read that goes on until a terminator. */
export function checkScan(machine: Machine, pointer: Cell, actor: Actor): void {
  const isSure = soleTarget(pointer) !== undefined;
  for (const place of pointer.targets) {
    checkRead(machine, place, isSure, actor);
    const cell = uniformCell(machine.contentOf(place));
    if (cell?.mark?.kind === 'unterminated') suspectContent(machine, 'unterminated-use', place, cell, isSure, actor);
    if (cell?.mark?.kind === 'incoming' && cell.isCertain && isSure && place.path.length === 1) {
      machine.noteEffect('scans', place, actor.site, questionsFor(cell.mark, place, actor));
    }
  }
}

export function suspectContent(
  machine: Machine,
  kind: HazardKind,
  place: Place,
  { mark, isCertain }: Cell,
  isSure: boolean,
  actor: Actor & { whole?: Place },
): void {
  if (!mark) return;
  const { site, callee, whole } = actor;
  const provided = questionsFor(mark, place, actor);
  machine.suspectThat({ kind, site, place, isCertain: isCertain && isSure, provided, mark, callee, whole });
}

/** A cell that speaks for all of the content, if all of it bears one kind of mark. */
export function uniformCell(content: Content): Cell | undefined {
  if (isCell(content)) return content;
  let found = uniformCell(content.rest);
  const kind = found?.mark?.kind;
  const isMixed = someCell(content, (cell) => {
    if (!cell.isCertain) found = cell;
    return cell.mark?.kind !== kind;
  });
  return isMixed ? undefined : found;
}

/** What the link step must confirm for the mark still to be on `place`. */
export function questionsFor(mark: Mark, place: Place, actor: Actor): readonly Question[] {
  if (mark.passages.length + mark.provided.length === 0) return actor.provided ?? NONE;
  const questions = [...mark.provided, ...(actor.provided ?? NONE)];
  for (const { callee, argument, base } of mark.passages) {
    if (callee === undefined) continue;
    if (argument < 0) questions.push({ kind: 'trait', callee, trait: unsetResultTrait(place.path) });
    else questions.push({ kind: 'untouched', callee, argument, path: [...relativePath(base, place.path)] });
  }
  return questions;
}

/** Checks a write through a pointer. */
export function checkWrite(machine: Machine, pointer: Cell, actor: Actor): void {
  suspectTargets(machine, 'literal-write', pointer, isLiteral, actor);
  const target = soleTarget(pointer);
  if (target?.region.storage === 'caller') machine.noteEffect('modifies', target, actor.site, actor.provided ?? NONE);
}

export function checkFree(machine: Machine, pointer: Cell, actor: Actor): void {
  suspectTargets(machine, 'non-heap-free', pointer, isOffHeap, actor);
  const target = soleTarget(pointer);
  if (target?.region.storage === 'caller' && target.isExact && target.path.length === 1 && target.path[0] === 0) {
    machine.noteEffect('frees', target, actor.site, actor.provided ?? NONE);
  }
}

/** Checks that a pointer that is followed or passed on does not lead to an object whose block is over. */
export function checkAlive(machine: Machine, pointer: Cell, site: Node): void {
  for (const { region } of pointer.targets) {
    const content = region.storage === 'automatic' ? machine.state.get(region)?.content : undefined;
    if (!content || !isCell(content) || !hasEnded(content)) continue;
    const isCertain = content.isCertain && soleTarget(pointer) !== undefined;
    const { storedAt } = pointer;
    const place = wholeOf(region);
    machine.suspectThat({ kind: 'ended-use', site, place, isCertain, provided: NONE, mark: content.mark, storedAt });
  }
}

export function suspectTargets(
  machine: Machine,
  kind: HazardKind,
  pointer: Cell,
  isWrong: (place: Place) => boolean,
  { site, callee, provided = NONE }: Actor,
): void {
  const place =
    pointer.targets.find((target) => isWrong(target) && !isGuessedLiteral(target)) ?? pointer.targets.find(isWrong);
  if (!place) return;
  const isCertain = !pointer.isOpen && pointer.targets.every(isWrong);
  const questions = [...provided, ...(isCertain ? pointer.targets : [place]).flatMap(({ region }) => region.provided)];
  machine.suspectThat({ kind, site, place, isCertain, provided: questions, storedAt: pointer.storedAt, callee });
}

function isOffHeap({ region }: Place): boolean {
  return region.storage === 'automatic' || region.storage === 'static' || region.storage === 'literal';
}
