// The checks made whenever memory is read, written or freed, by the function itself or by a callee.

import type { Node } from '../../semantics/tree.js';
import { enclosing } from '../../semantics/walk.js';
import { isLiteral, soleTarget, UNKNOWN_CELL, type Cell } from '../domain/cell.js';
import { forEachTarget, isCell, someCell, uniformCell } from '../domain/content.js';
import { describePlace } from '../domain/place-names.js';
import { wholeOf, type Place } from '../domain/place.js';
import { noteEffect } from './caller.js';
import type { HazardKind, Suspicion } from './hazard.js';
import { hasEnded, type Machine } from './machine.js';

/** Who does it. */
export interface Actor {
  readonly site: Node;
  readonly callee?: Suspicion['callee'];
  readonly doubt?: Suspicion['doubt'];
}

/** Checks a read of `place`; `isSure` is false when the pointer may lead elsewhere. */
export function checkRead(machine: Machine, place: Place, isSure: boolean, actor: Actor): void {
  // Allocators read their own records, just outside the memory that they hand out.
  if (!place.isExact && place.path.length === 0 && !place.region.variable) return;
  const cell = uniformCell(machine.contentOf(place));
  if (cell?.mark?.kind === 'unset') suspectContent(machine, 'unset-read', place, cell, isSure, actor);
  else if (machine.keepsDoubts) noteDoubtedRead(machine, place, actor.site);
  if (cell?.mark?.kind !== 'incoming' || !isSure || actor.doubt) return;
  if (mayBeFirstUse(cell, actor.site)) machine.caller?.notePossibleRead(place);
  if (cell.isCertain || machine.depth > 0) noteEffect(machine, 'reads', place, actor, cell.isCertain);
}

export function noteDoubtedRead(machine: Machine, place: Place, site: Node): void {
  someCell(machine.contentOf(place), ({ doubt }) => {
    if (doubt)
      machine.seen.doubted.push({ kind: 'unset-read', site, place, name: describePlace(place), doubts: [doubt] });
    return doubt !== undefined;
  });
}

/** What only some paths leave unwritten is read unset for sure only in the first round of a loop. */
export function mayBeFirstUse({ isCertain }: Cell, site: Node): boolean {
  return isCertain || enclosing(site, 'loop') !== undefined;
}

/** Checks a read that goes on until a terminator. */
export function checkScan(machine: Machine, pointer: Cell, actor: Actor): void {
  const isSure = soleTarget(pointer) !== undefined;
  for (const place of pointer.targets) {
    checkRead(machine, place, isSure, actor);
    const cell = uniformCell(machine.contentOf(place));
    if (cell?.mark?.kind === 'unterminated') suspectContent(machine, 'unterminated-use', place, cell, isSure, actor);
    if (cell?.mark?.kind === 'incoming' && cell.isCertain && isSure && place.path.length === 1) {
      noteEffect(machine, 'scans', place, actor);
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
  const { site, callee, whole, doubt } = actor;

  machine.suspectThat({ kind, site, place, isCertain: isCertain && isSure, mark, callee, whole, doubt });
}

/** Checks a write through a pointer. */
export function checkWrite(machine: Machine, pointer: Cell, actor: Actor): void {
  suspectTargets(machine, 'literal-write', pointer, isLiteral, actor);
  const target = soleTarget(pointer);
  if (target?.region.storage === 'caller') noteEffect(machine, 'modifies', target, actor);
}

export function checkFree(machine: Machine, pointer: Cell, actor: Actor): void {
  suspectTargets(machine, 'non-heap-free', pointer, isOffHeap, actor);
  const target = soleTarget(pointer);
  if (target?.region.storage === 'caller' && target.isExact && target.path.length === 1 && target.path[0] === 0) {
    noteEffect(machine, 'frees', target, actor);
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
    machine.suspectThat({ kind: 'ended-use', site, place, isCertain, mark: content.mark, storedAt });
  }
}

/** A callee is given a pointer in order to follow it, and those in the struct that it leads to. */
export function checkPassedAlive(machine: Machine, pointer: Cell, site: Node): void {
  checkAlive(machine, pointer, site);
  const place = machine.caller ? undefined : soleTarget(pointer);
  const content = place?.region.storage === 'automatic' ? machine.contentOf(place) : UNKNOWN_CELL;
  if (content.parts) forEachTarget(content, (_, cell) => checkAlive(machine, cell, site));
}

export function suspectTargets(
  machine: Machine,
  kind: HazardKind,
  pointer: Cell,
  isWrong: (place: Place) => boolean,
  { site, callee }: Actor,
): void {
  const place = pointer.targets.find(isWrong);
  if (!place) return;
  const isCertain = !pointer.isOpen && pointer.targets.every(isWrong);

  machine.suspectThat({ kind, site, place, isCertain, storedAt: pointer.storedAt, callee });
}

export function isOffHeap({ region }: Place): boolean {
  return region.storage === 'automatic' || region.storage === 'static' || region.storage === 'literal';
}
