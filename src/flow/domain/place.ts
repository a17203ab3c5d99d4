// Places: an object, plus a path of fields and indices into it.

import type { Variable } from '../../semantics/symbols.js';
import type { Expression } from '../../semantics/tree.js';
import { UNKNOWN } from '../../semantics/type-builders.js';
import { findField, isByte, isDerivedFrom, isUnion, mayBeClass, sameType } from '../../semantics/type-queries.js';
import type { Type } from '../../semantics/types.js';
import type { Location } from '../../source/source-file.js';
import { ANY_INDEX, isIndex, samePath, type Step } from './access-path.js';

/** `caller` is the memory behind a parameter. `held` is a value on its way out of a branching expression. */
export type Storage = 'automatic' | 'static' | 'literal' | 'heap' | 'caller' | 'held';

export interface RemoteObject {
  readonly storage: 'literal' | 'static';
  readonly name: string;
  readonly at: Location;
}

/** One object of a function's memory. Heap and caller memory is an array, of which the pointer names element 0. */
export interface Region {
  readonly id: number;
  readonly storage: Storage;
  /** Heap and caller memory that came as `void *` takes the type that it is first used as. */
  type: Type;
  readonly variable: Variable | undefined;
  /** The literal, allocation or call that made it. */
  readonly origin: Expression | undefined;
  /** For caller memory and for a parameter itself: which parameter; else -1. */
  readonly parameter: number;
  /** For caller memory one pointer further on: the path to that pointer behind the parameter. */
  readonly via: readonly Step[] | undefined;
  /** For a literal or a static that a callee points us at. */
  readonly remote: RemoteObject | undefined;
  /** The variable that first pointed at memory that has no name. */
  holder: Variable | undefined;
  isAddressed: boolean;
  /** This function made it. */
  isOwn: boolean;
}

export interface Place {
  readonly region: Region;
  readonly path: readonly Step[];
  readonly type: Type;
  /** False for "somewhere inside": in a union, or through a pointer of another type. */
  readonly isExact: boolean;
}

/** Elements past this are not told apart. */
export const MAX_TRACKED_INDEX = 63;

const ROOT: readonly Step[] = [];

export function placeOf(region: Region, path: readonly Step[], type: Type, isExact: boolean): Place {
  return { region, path, type, isExact };
}

export function wholeOf(region: Region): Place {
  return placeOf(region, ROOT, region.type, true);
}

export function somewhereIn({ region, path, type }: Place): Place {
  return placeOf(region, path, type, false);
}

export function partOf(place: Place, step: Step, type: Type): Place {
  if (!place.isExact) return place;
  return isUnion(place.type) ? somewhereIn(place) : placeOf(place.region, extended(place.path, step), type, true);
}

function extended(path: readonly Step[], step: Step): Step[] {
  const first = path[0];
  if (first === undefined) return [step];
  return path.length === 1 ? [first, step] : [...path, step];
}

/** Follows a path that came without types, as from a summary. */
export function descend(place: Place, path: readonly Step[]): Place {
  let reached = place;
  for (const step of path) reached = partOf(reached, step, typeOfPart(reached.type, step));
  return reached;
}

/** The struct or array that it is a part of. */
export function holderOf({ region, path }: Place): Place {
  return descend(wholeOf(region), path.slice(0, -1));
}

/** The member or variable that holds it, without the indices after that. */
export function memberOf({ region, path }: Place): Place {
  return descend(wholeOf(region), path.slice(0, path.findLastIndex((step) => !isIndex(step)) + 1));
}

export function typeOfPart(type: Type, step: Step): Type {
  if (type.kind === 'array') return type.element;
  if (type.kind !== 'record' || typeof step !== 'string') return UNKNOWN;
  return (findField(type.record, step) ?? type.record.fields.find(({ name }) => name === step))?.type ?? UNKNOWN;
}

export function isElement(place: Place): boolean {
  return place.isExact && isIndex(place.path.at(-1));
}

/** It names one object, so a write replaces what was there. */
export function isDefinite(place: Place): boolean {
  return place.isExact && !place.path.includes(ANY_INDEX);
}

/** What an array decays to. */
export function firstElementOf(place: Place): Place {
  return place.type.kind === 'array' ? partOf(place, 0, place.type.element) : somewhereIn(place);
}

/** Pointer arithmetic, by an unknown distance if `distance` is absent. */
export function moved(place: Place, distance: number | undefined): Place {
  if (distance === 0) return place;
  if (!isElement(place)) return somewhereIn(wholeOf(place.region));
  const from = place.path.at(-1);
  if (from === ANY_INDEX) return place;
  const to = typeof from === 'number' && distance !== undefined ? from + distance : NaN;
  if (to < 0) return somewhereIn(wholeOf(place.region));
  const index = to <= MAX_TRACKED_INDEX ? to : ANY_INDEX;
  return placeOf(place.region, extended(place.path.slice(0, -1), index), place.type, true);
}

/**
 * All that code can reach from a pointer to the place: its array with every row of it, a struct's container by
 * `container_of`, or the message that a first byte stands for.
 */
export function reachOf(place: Place): Place {
  const { region, type } = place;
  if (isElement(place)) return somewhereIn(memberOf(place));
  const mayBeEmbedded = mayBeClass(type) || (isByte(type) && isFirstMember(place));
  return somewhereIn(mayBeEmbedded ? wholeOf(region) : place);
}

export function isFirstMember(place: Place): boolean {
  const { type } = holderOf(place);
  return type.kind === 'record' && type.record.fields[0]?.name === place.path.at(-1);
}

/** The place as a pointer to `type` sees it. */
export function viewedAs(place: Place, type: Type): Place {
  if (!place.isExact || place.type === type || isViewableAs(place.type, type)) return place;
  if (place.type.kind === 'array' && isViewableAs(place.type.element, type)) return firstElementOf(place);
  return somewhereIn(wholeOf(place.region));
}

function isViewableAs(actual: Type, viewed: Type): boolean {
  if (actual.kind === 'integer' && viewed.kind === 'integer') return actual.size === viewed.size;
  if (actual.kind === 'pointer' && viewed.kind === 'pointer') return true;
  if (sameType(actual, viewed)) return true;
  return actual.kind === 'record' && viewed.kind === 'record' && isDerivedFrom(actual.record, viewed.record);
}

/** The narrowest place that stands for both, which lie in one region. It is `a` itself if that already does. */
export function commonPlace(a: Place, b: Place): Place {
  if (a.isExact === b.isExact && samePath(a.path, b.path)) return a;
  const path: Step[] = [];
  for (const [index, step] of a.path.entries()) {
    const other = b.path[index];
    if (step !== other && !(isIndex(step) && isIndex(other))) break;
    path.push(step === other ? step : ANY_INDEX);
  }
  const isExact = a.isExact && b.isExact && path.length === a.path.length && path.length === b.path.length;
  if (isExact === a.isExact && samePath(path, a.path)) return a;
  return isExact ? placeOf(a.region, path, a.type, true) : somewhereIn(descend(wholeOf(a.region), path));
}

/** The text of the string literal that starts here. */
export function literalTextOf(place: Place | undefined): string | undefined {
  const origin = place?.path[0] === 0 && place.isExact ? place.region.origin : undefined;
  return origin?.kind === 'string' ? origin.value : undefined;
}
