// Finds the structs and fields that the library table names, in its own structs and in those of real headers.

import { sizeOf } from '../../semantics/layout.js';
import { findFieldPath } from '../../semantics/type-queries.js';
import type { RecordInfo } from '../../semantics/types.js';
import type { Target } from '../../source/target.js';
import { soleTarget, type Cell } from '../domain/cell.js';
import { descend, firstElementOf, holderOf, moved, type Place } from '../domain/place.js';

/** Of an array of structs, so many are looked at. */
const MAX_ELEMENTS = 8;

/** A count that is not known may be zero. */
export function structsBehind(pointer: Cell, count = 0n): Place[] {
  const target = soleTarget(pointer);
  if (!target?.isExact) return [];
  const first = target.type.kind === 'array' ? firstElementOf(target) : target;
  const length = Math.min(Number(count), MAX_ELEMENTS, roomAt(first));
  return Array.from({ length }, (_, index) => moved(first, index)).filter(({ isExact }) => isExact);
}

/** What lies past the end of an array is another rule's matter. */
function roomAt(place: Place): number {
  const index = place.path.at(-1);
  if (typeof index !== 'number') return Infinity;
  const { type } = holderOf(place);
  return type.kind === 'array' && type.length ? type.length - index : Infinity;
}

/** A header may keep the field in a union, and name it by a macro, as with `sa_handler`. The place is then inexact. */
export function fieldIn(struct: Place, name: string): Place | undefined {
  if (!struct.isExact || struct.type.kind !== 'record') return undefined;
  const { record } = struct.type;
  const path = findFieldPath(record, name)?.map((field) => field.name);
  if (path) return descend(struct, path);
  const union = record.fields.find(
    ({ type }) => type.kind === 'record' && type.record.keyword === 'union' && findFieldPath(type.record, name),
  );
  return union && descend(struct, [union.name, name]);
}

/** No system has the field at a smaller offset. */
export function leastOffsetOf({ fields }: RecordInfo, name: string, target: Target): number {
  const index = fields.findIndex((field) => field.name === name);
  return fields.slice(0, Math.max(index, 0)).reduce((total, { type }) => total + (sizeOf(type, target) ?? 0), 0);
}
