// Sizes, alignments and padding. Anything unknown in a type makes every answer about it unknown.

import { librarySizeOf } from '../library/index.js';
import { Attached } from '../source/attached.js';
import { memoized } from '../source/memoized.js';
import type { Target } from '../source/target.js';
import { Nesting } from './lazy.js';
import { placeMembers, type Footprint, type Measures, type RecordLayout } from './record-layout.js';
import type { Field, RecordInfo, Type } from './types.js';

export type { FieldLayout, RecordLayout } from './record-layout.js';

/** Padding, in bytes from the start of the record; `end` is exclusive. */
export interface Hole {
  readonly start: number;
  readonly end: number;
}

/** Of a member with more holes than this, as a long array, only the first are listed. */
const MAX_HOLES_PER_MEMBER = 64;

class Layouts {
  readonly known = new Attached<RecordInfo, RecordLayout | undefined>();
  readonly nesting = new Nesting();
}

const layouts = new WeakMap<Target, Layouts>();

export function sizeOf(type: Type, target: Target): number | undefined {
  switch (type.kind) {
    case 'integer':
    case 'float':
      return type.size;
    case 'pointer':
      return target.pointer;
    case 'reference':
      return sizeOf(type.referent, target);
    case 'enum':
      return sizeOf(type.enumeration.underlying, target);
    case 'record':
      return layoutOf(type.record, target)?.size ?? librarySizeOf(type.record);
    case 'array': {
      const size = (sizeOf(type.element, target) ?? NaN) * (type.length ?? NaN);
      return Number.isSafeInteger(size) ? size : undefined;
    }
    default:
      return undefined;
  }
}

export function alignOf(type: Type, target: Target): number | undefined {
  if (type.alignment !== undefined) return Number.isNaN(type.alignment) ? undefined : type.alignment;
  if (type.kind === 'array') return alignOf(type.element, target);
  if (type.kind === 'reference') return alignOf(type.referent, target);
  if (type.kind === 'record') return layoutOf(type.record, target)?.alignment;
  const size = sizeOf(type, target);
  const partSize = size && type.kind === 'float' && type.name.endsWith('_Complex') ? size / 2 : size;
  return partSize === undefined ? undefined : Math.min(partSize, target.scalarAlignment);
}

export function layoutOf(record: RecordInfo, target: Target): RecordLayout | undefined {
  const { known, nesting } = memoized(layouts, target, () => new Layouts());
  if (known.has(record)) return known.get(record);
  if (!record.isComplete) return undefined;
  // A record that contains itself meets this entry.
  known.set(record, undefined);
  const measures: Measures = {
    footprintOf: (type) => footprintOf(type, target),
    layoutOf: (base) => layoutOf(base, target),
  };
  const layout = nesting.run(() => placeMembers(record, target, measures), undefined);
  known.set(record, layout);
  return layout;
}

/** The byte at which a field starts in `record`, which is its owner or is derived from that. */
export function offsetOf(record: RecordInfo, field: Field, target: Target): number | undefined {
  const placed = layoutOf(record, target)?.fields.find((candidate) => candidate.field === field);
  return placed && Math.floor(placed.bitOffset / 8);
}

function footprintOf(type: Type, target: Target): Footprint | undefined {
  if (type.kind === 'reference') {
    return { size: target.pointer, alignment: Math.min(target.pointer, target.maxAlignment) };
  }
  const isFlexible = type.kind === 'array' && type.length === undefined && !type.lengthExpression;
  const size = isFlexible ? 0 : sizeOf(type, target);
  const alignment = alignOf(type, target);
  return size === undefined || alignment === undefined ? undefined : { size, alignment };
}

/** The whole bytes that belong to no member, in order, with those inside members. In a union: those of no alternative. */
export function holesOf(record: RecordInfo, target: Target): readonly Hole[] | undefined {
  const layout = layoutOf(record, target);
  return layout && memoized(holes, layout, () => gapsBetween(usedRanges(layout, target), layout.size));
}

const holes = new Attached<RecordLayout, readonly Hole[]>();

function usedRanges(layout: RecordLayout, target: Target): Hole[] {
  const used = layout.vtablePointers.map((start) => ({ start, end: start + target.pointer }));
  for (const { field, bitOffset, bitSize } of layout.fields) {
    if (bitSize === 0 || (field.isBitField && field.isUnnamed)) continue;
    const start = Math.floor(bitOffset / 8);
    const size = Math.ceil((bitOffset + bitSize) / 8) - start;
    for (const part of gapsBetween(holesIn(field.type, target), size)) {
      used.push({ start: start + part.start, end: start + part.end });
    }
  }
  return used.sort((a, b) => a.start - b.start);
}

function holesIn(type: Type, target: Target): readonly Hole[] {
  if (type.kind === 'record') return holesOf(type.record, target)?.slice(0, MAX_HOLES_PER_MEMBER) ?? [];
  if (type.kind !== 'array') return [];
  const inner = holesIn(type.element, target);
  const stride = sizeOf(type.element, target) ?? 0;
  const count = Math.min(type.length ?? 0, Math.ceil(MAX_HOLES_PER_MEMBER / Math.max(inner.length, 1)));
  return Array.from({ length: count }, (_, index) => index * stride).flatMap((offset) =>
    inner.map(({ start, end }) => ({ start: offset + start, end: offset + end })),
  );
}

/** What `ranges`, sorted by start, leave free of `size` bytes. */
function gapsBetween(ranges: readonly Hole[], size: number): Hole[] {
  const gaps: Hole[] = [];
  let reached = 0;
  for (const { start, end } of ranges) {
    if (start > reached) gaps.push({ start: reached, end: start });
    reached = Math.max(reached, end);
  }
  if (reached < size) gaps.push({ start: reached, end: size });
  return gaps;
}
