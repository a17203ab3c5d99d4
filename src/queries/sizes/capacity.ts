// How many bytes lie behind a pointer, where the object that it points into is known.

import type { Step } from '../../flow/domain/access-path.js';
import type { Pointee } from '../../flow/solve/flow-queries.js';
import type { Extent } from '../../preprocess/token.js';
import { offsetOf, sizeOf } from '../../semantics/layout.js';
import { describeExpression } from '../../semantics/source-text.js';
import type { Variable } from '../../semantics/symbols.js';
import type { Expression, Member } from '../../semantics/tree.js';
import { arrayOf } from '../../semantics/type-builders.js';
import { allFields, pointeeOf, recordOf } from '../../semantics/type-queries.js';
import type { Field, Type } from '../../semantics/types.js';
import { withoutCasts } from '../../semantics/walk.js';
import type { CodeContext } from '../context.js';
import { allocationSizesOf } from './allocations.js';
import { containerStartedBy } from './containers.js';
import { constantOf, factorsOf } from './size-values.js';

/** Byte counts are upper bounds: an index that is not known counts as 0. `Infinity` is no known bound. */
export interface Capacity {
  /** The variable, member or allocation, as a message names it. */
  readonly name: string;
  readonly at: Extent | undefined;
  readonly type: Type;
  /** How far into it the pointer is. */
  readonly offset: number;
  /** Up to its end; for a row of a table, the table's end. */
  readonly bytes: number;
  /** Up to the end of the innermost array, which is all that a string may use. */
  readonly rowBytes: number;
  /** Up to the end of the outermost struct or array around it. */
  readonly objectBytes: number;
  /** The member, if it is one. */
  readonly field: Field | undefined;
}

/** A variable, a member or an element. */
interface Subobject extends Capacity {
  /** The place's own type, while `type` is that of what is named. */
  readonly inner: Type;
  /** It is reached through a pointer and nothing is declared after it, so more room may have been allocated. */
  readonly isTrailing: boolean;
}

/** A trailing array up to this long is a placeholder for what is allocated behind it. */
const MAX_PLACEHOLDER_LENGTH = 2;

export function capacityBehind(pointer: Expression, context: CodeContext): Capacity | undefined {
  return ifBounded(placeBehind(pointer, context));
}

function ifBounded(capacity: Capacity | undefined): Capacity | undefined {
  return capacity && capacity.bytes > 0 && capacity.bytes < Infinity ? capacity : undefined;
}

/** An array whose declared length is meant, though it may trail a struct. */
export function fixedArrayBehind(pointer: Expression, context: CodeContext): Capacity | undefined {
  const capacity = placeBehind(pointer, context);
  if (capacity?.type.kind !== 'array' || capacity.bytes < Infinity) return ifBounded(capacity);
  const bytes = sizeOf(capacity.type, context.target);
  return bytes && (capacity.type.length ?? 0) > MAX_PLACEHOLDER_LENGTH
    ? { ...capacity, bytes, rowBytes: bytes }
    : undefined;
}

function placeBehind(pointer: Expression, context: CodeContext): Subobject | undefined {
  const value = withoutCasts(pointer);
  if (value.type.kind === 'array') return firstElement(placeOf(value, context), context);
  if (value.type.kind !== 'pointer') return undefined;
  const container = containerStartedBy(value);
  if (container) return firstElement(elementsOf(container, context), context);
  if (value.kind === 'address') return placeOf(value.operand, context);
  if (value.kind === 'binary') {
    const stride = pointeeOf(value.left.type);
    // `(char *)&reply->magic + offset` only names where the offsets of a message count from.
    const base = withoutCasts(value.left);
    const isOrigin = base !== value.left && base.kind === 'address' && base.operand.kind === 'member';
    if (isOrigin && constantOf(value.right, context) === undefined) return undefined;
    return value.operator === '+' && stride
      ? moved(placeBehind(value.left, context), value.right, stride, context)
      : undefined;
  }
  const pointee = context.flow.pointeeOf(value);
  return pointee && placeAt(pointee, context);
}

/** A `std::array`, as the array that it wraps. */
function elementsOf(container: Expression, context: CodeContext): Subobject | undefined {
  const { length, templateArguments: [element] = [] } = recordOf(container.type) ?? {};
  if (!element || length === undefined) return undefined;
  const type = arrayOf(element, length);
  return whole(`\`${describeExpression(container)}\``, undefined, type, sizeOf(type, context.target));
}

function placeOf(lvalue: Expression, context: CodeContext): Subobject | undefined {
  switch (lvalue.kind) {
    case 'variable':
      return variablePlace(lvalue.variable, context);
    case 'string':
    case 'temporary':
      return whole(`\`${describeExpression(lvalue)}\``, undefined, lvalue.type, sizeOf(lvalue.type, context.target));
    case 'dereference':
      return placeBehind(lvalue.operand, context);
    case 'index':
      return moved(placeBehind(lvalue.base, context), lvalue.index, lvalue.type, context);
    case 'member':
      return memberOf(lvalue, context);
    default:
      return undefined;
  }
}

function whole(name: string, at: Extent | undefined, type: Type, size: number | undefined): Subobject {
  const bytes = size ?? Infinity;
  return { ...startOf(name, at, type, bytes), objectBytes: bytes, field: undefined, isTrailing: size === undefined };
}

function startOf(
  name: string,
  at: Extent | undefined,
  type: Type,
  bytes: number,
): Omit<Subobject, 'objectBytes' | 'field' | 'isTrailing'> {
  return { name, at, type, inner: type, offset: 0, bytes, rowBytes: bytes };
}

function variablePlace(variable: Variable, context: CodeContext): Subobject | undefined {
  const { type, name, at } = variable;
  if (type.kind === 'reference' && type.referent.kind !== 'array') return undefined;
  const own = type.kind === 'reference' ? type.referent : type;
  // `extern char _data_start;` marks a place that the linker fills, and a static struct may have an initialized tail.
  const isMarker =
    !variable.isDefined && variable.isGlobal && (own.kind !== 'array' || (own.length ?? 0) <= MAX_PLACEHOLDER_LENGTH);
  const isOpen =
    isMarker || variable.attributes.includes('section') || (variable.storage === 'static' && endsInPlaceholder(own));
  return whole(`\`${name}\``, at, own, isOpen ? undefined : sizeOf(own, context.target));
}

export function endsInPlaceholder(type: Type): boolean {
  if (type.kind !== 'record') return false;
  const { fields, keyword } = type.record;
  return (keyword === 'union' ? fields : fields.slice(-1)).some(({ type: last }) =>
    last.kind === 'array' ? (last.length ?? 0) <= MAX_PLACEHOLDER_LENGTH : endsInPlaceholder(last),
  );
}

function firstElement(array: Subobject | undefined, context: CodeContext): Subobject | undefined {
  if (array?.inner.kind !== 'array') return undefined;
  const rowBytes =
    array.bytes < Infinity ? Math.min(array.bytes, sizeOf(array.inner, context.target) ?? Infinity) : Infinity;
  return { ...array, rowBytes, inner: array.inner.element };
}

function moved(
  place: Subobject | undefined,
  index: Expression,
  stride: Type,
  context: CodeContext,
): Subobject | undefined {
  const count = place && constantOf(index, context);
  // From the middle of an object, an unknown index may as well lead back.
  if (count === undefined) return place?.offset === 0 && place.type.kind === 'array' ? place : undefined;
  return movedBy(place, Number(count), stride, context);
}

function movedBy(
  place: Subobject | undefined,
  count: number,
  stride: Type,
  context: CodeContext,
): Subobject | undefined {
  const distance = count && count * (stride.kind === 'void' ? 1 : (sizeOf(stride, context.target) ?? NaN));
  if (!place || !(distance >= 0)) return undefined;
  const [offset, bytes, objectBytes] = [place.offset + distance, place.bytes - distance, place.objectBytes - distance];
  return {
    ...place,
    offset,
    bytes,
    objectBytes,
    rowBytes: place.rowBytes > distance ? place.rowBytes - distance : bytes,
  };
}

function memberOf(member: Member, context: CodeContext): Subobject | undefined {
  const { field, object } = member;
  if (!field || field.type.kind === 'reference') return undefined;
  const known = placeOf(object, context);
  const outer = known && known.bytes > 0 ? known : whole('', undefined, object.type, undefined);
  return fieldPlace({ ...outer, inner: object.type }, field, `\`${describeExpression(member)}\``, context);
}

function fieldPlace(outer: Subobject, field: Field, name: string, context: CodeContext): Subobject | undefined {
  const { inner: holder } = outer;
  if (holder.kind !== 'record') return undefined;
  const { target } = context;
  const isUnion = field.owner.keyword === 'union';
  // `memset(&u.first, 0, sizeof u)` is as good as clearing the union.
  const size = sizeOf(isUnion ? holder : field.type, target) ?? Infinity;
  const isLast = isUnion || allFields(holder.record).at(-1) === field;
  const mayHaveTail = outer.isTrailing || outer.objectBytes > (sizeOf(holder, target) ?? 0);
  const isTrailing =
    isLast &&
    (outer.field
      ? outer.isTrailing
      : mayHaveTail && (outer.isTrailing || outer.type.kind !== 'array' || outer.type.length === undefined));
  const objectBytes = outer.objectBytes - (offsetOf(holder.record, field, target) ?? 0);
  const bytes = isTrailing ? objectBytes : endsInPlaceholder(field.type) && isLast ? Math.max(size, objectBytes) : size;
  return { ...startOf(name, field.owner.at && field.at, field.type, bytes), objectBytes, field, isTrailing };
}

/** What flow analysis found a pointer to point at. */
function placeAt({ variable, origin, objectType, path }: Pointee, context: CodeContext): Subobject | undefined {
  let place = variable ? variablePlace(variable, context) : origin && madePlace(origin, objectType, context);
  for (const step of path) place = place && stepInto(place, step, context);
  return place;
}

function stepInto(place: Subobject, step: Step, context: CodeContext): Subobject | undefined {
  const { inner } = place;
  if (inner.kind === 'array') {
    const first = firstElement(place, context);
    return typeof step === 'number' ? movedBy(first, step, inner.element, context) : step === '*' ? first : undefined;
  }
  const field = inner.kind === 'record' ? allFields(inner.record).find(({ name }) => name === step) : undefined;
  return field && fieldPlace(place, field, `member \`${field.name}\``, context);
}

function madePlace(origin: Expression, type: Type, context: CodeContext): Subobject | undefined {
  if (origin.kind === 'string' || origin.kind === 'temporary') return placeOf(origin, context);
  const element = pointeeOf(type);
  const elementSize = element && sizeOf(element, context.target);
  if (origin.kind === 'new') {
    const count = origin.count ? constantOf(origin.count, context) : 1n;
    const bytes = Number(count) * (sizeOf(origin.allocated, context.target) ?? NaN);
    return origin.placement.length === 0 && bytes > 0 ? whole('the allocation', origin, type, bytes) : undefined;
  }
  if (origin.kind !== 'call') return undefined;
  const sizes = allocationSizesOf(origin, context) ?? [];
  const bytes = sizes.reduce((product, size) => product * Number(constantOf(size, context)), 1);
  if (sizes.length === 0 || !(bytes > 0)) return undefined;
  // An allocation that was sized for another type is a finding of its own.
  const units = sizes.flatMap((size) => factorsOf(size, context)).filter(({ kind }) => kind === 'sizeof');
  const isMissized =
    elementSize !== undefined &&
    (bytes % elementSize !== 0 || units.some(({ constant }) => Number(constant) !== elementSize));
  return isMissized ? undefined : whole('the allocation', origin, type, bytes);
}
