// Finds the parts of a struct that were never written: fields, and the padding between them.

import { holesOf, layoutOf, sizeOf } from '../../semantics/layout.js';
import { allFields } from '../../semantics/type-queries.js';
import type { RecordInfo } from '../../semantics/types.js';
import { enclosing } from '../../semantics/walk.js';
import type { Target } from '../../source/target.js';
import { ANY_INDEX } from '../domain/access-path.js';
import { isUnset, type Cell } from '../domain/cell.js';
import { childOf, contentAt, isCell, restOf, someCell, uniformCell, type Content } from '../domain/content.js';
import { descend, firstElementOf, partOf, wholeOf, type Place } from '../domain/place.js';
import { suspectContent, type Actor } from './checks.js';
import { PADDING } from './hazard.js';
import type { Machine } from './machine.js';

export interface UnsetPart {
  place: Place;
  cell: Cell;
}

/** A struct is searched for this many unset parts. */
const MAX_PARTS = 16;

export function checkUnsetBytes(
  machine: Machine,
  kind: 'unset-bytes-emitted' | 'padding-compared',
  start: Place,
  size: number | undefined,
  actor: Actor,
): void {
  const { target } = machine.unit;
  // A loop that sends the rest of a struct starts with all of it. A single path shows whether this one does.
  const mayBeWhole = kind === 'unset-bytes-emitted' && !machine.path && enclosing(actor.site, 'loop') !== undefined;
  const object = start.isExact || start.path.length > 0 ? start : wholeOf(start.region);
  const whole = object.type.kind === 'array' ? firstElementOf(object) : object;
  const stride = whole.isExact && whole.type.kind === 'record' ? sizeOf(whole.type, target) : undefined;
  if (!stride) return;
  const isCovered = size !== undefined && (start.isExact ? size % stride === 0 : size === stride);
  if (!isCovered && !(size === undefined && mayBeWhole)) return;
  const parts = unsetParts(whole, machine.contentOf(whole), target);
  const padding = parts.filter(({ place }) => place.path.at(-1) === PADDING);
  const candidates =
    kind === 'padding-compared' ? padding : [...parts.filter((part) => !padding.includes(part)), ...padding];
  const part = candidates.find(({ cell }) => cell.isCertain) ?? candidates[0];
  if (part) suspectContent(machine, kind, part.place, part.cell, true, { ...actor, whole });
}

/** Padding is among them if `target` is given. An array of scalars counts as set once any of it is. */
export function unsetParts(place: Place, content: Content, target?: Target, found: UnsetPart[] = []): UnsetPart[] {
  const { type } = place;
  if (found.length >= MAX_PARTS || place.path.length > MAX_PARTS || !someCell(content, isUnset)) return found;
  if (type.kind === 'array' && !type.length) return found;
  if (type.kind === 'array' && type.element.kind === 'record') {
    return unsetParts(descend(place, [ANY_INDEX]), contentAt(content, [ANY_INDEX]), target, found);
  }
  if (type.kind !== 'record' || type.record.keyword === 'union') {
    const cell = uniformCell(content);
    if (cell && isUnset(cell) && type.kind !== 'unknown') found.push({ place, cell });
    return found;
  }
  for (const field of allFields(type.record)) {
    if (field.isBitField && field.isUnnamed) continue;
    unsetParts(partOf(place, field.name, field.type), childOf(content, field.name), target, found);
  }
  const rest = restOf(content);
  if (target && isCell(rest) && isUnset(rest) && hasOwnPadding(type.record, target)) {
    found.push({ place: descend(place, [PADDING]), cell: rest });
  }
  return found;
}

function hasOwnPadding(record: RecordInfo, target: Target): boolean {
  const fields = layoutOf(record, target)?.fields.filter(({ field }) => !field.isBitField) ?? [];
  return (holesOf(record, target) ?? []).some(
    ({ start, end }) =>
      !fields.some(({ bitOffset, bitSize }) => bitOffset <= start * 8 && end * 8 <= bitOffset + bitSize),
  );
}
