// The object of known type that a pointer points into, and the offset in it.

import type { RuleContext } from '../../src/engine/rule.js';
import type { Pointee } from '../../src/flow/queries.js';
import { offsetOf, sizeOf } from '../../src/semantics/layout.js';
import { describeExpression } from '../../src/semantics/source-text.js';
import type { Variable } from '../../src/semantics/symbols.js';
import type { Expression } from '../../src/semantics/tree.js';
import { findField, pointeeOf, recordOf, sameType } from '../../src/semantics/type-queries.js';
import type { Type } from '../../src/semantics/types.js';
import { withoutCasts } from '../../src/semantics/walk.js';
import { endsInPlaceholder } from './room.js';

/** The outermost object of known type around what a pointer points at. */
export interface Host {
  readonly name: string;
  readonly type: Type;
  readonly variable: Variable | undefined;
  /** Of the pointer. */
  readonly offset: number;
  /** What the pointer points at. */
  readonly inner: Type;
  /** It is reached through a pointer, so it may be the start of something larger. */
  readonly isOpen: boolean;
}

function wholeHost(name: string, type: Type, variable: Variable | undefined, isOpen: boolean): Host {
  return { name, type, variable, offset: 0, inner: type, isOpen };
}

/** The linker decides what lies behind an `extern` marker or in a named section. */
function variableHost(variable: Variable): Host | undefined {
  const { name, type, isDefined, isGlobal, attributes } = variable;
  const isMarker = (isGlobal && !isDefined && type.kind !== 'record') || attributes.includes('section');
  return isMarker
    ? undefined
    : wholeHost(name, type, variable, variable.storage === 'static' && endsInPlaceholder(type));
}

function stepInto(host: Host | undefined, step: string | number, { target }: RuleContext): Host | undefined {
  const inner = host?.inner;
  if (host && inner?.kind === 'array' && typeof step === 'number') {
    return { ...host, inner: inner.element, offset: host.offset + step * (sizeOf(inner.element, target) ?? NaN) };
  }
  const record = recordOf(inner);
  const field = record && record.keyword !== 'union' ? findField(record, String(step)) : undefined;
  return (
    host &&
    record &&
    field && { ...host, inner: field.type, offset: host.offset + (offsetOf(record, field, target) ?? NaN) }
  );
}

export function hostOfPlace(place: Expression, context: RuleContext): Host | undefined {
  if (place.kind === 'variable' && place.variable.type.kind !== 'reference') return variableHost(place.variable);
  if (place.kind === 'index' && place.base.type.kind === 'array')
    return stepInto(hostOfPlace(place.base, context), Number(place.index.constant ?? 0), context);
  if (place.kind !== 'member') return undefined;
  const { object } = place;
  const isIndirect = object.kind !== 'member' && !hostOfPlace(object, context);
  const outer = isIndirect
    ? wholeHost(describeExpression(object), object.type, undefined, true)
    : hostOfPlace(object, context);
  return stepInto(outer, place.name, context);
}

/** `new T`, or an allocation of exactly `sizeof(T)`. */
function heapHost({ origin, objectType }: Pointee): Host | undefined {
  const element = pointeeOf(objectType) ?? objectType;
  const isSized = (size: Expression): boolean => size.kind === 'sizeof' && sameType(size.measured, element);
  const isOne =
    origin?.kind === 'new'
      ? !origin.count && origin.placement.length === 0
      : origin?.kind === 'call' &&
        origin.arguments.some(isSized) &&
        origin.arguments.every((it) => isSized(it) || it.constant === 1n);
  return isOne && element.kind === 'record' ? wholeHost('the allocation', element, undefined, false) : undefined;
}

export function hostOf(pointer: Expression, context: RuleContext): Host | undefined {
  const value = withoutCasts(pointer);
  if (value.kind === 'address') return hostOfPlace(value.operand, context);
  if (value.type.kind === 'array') return hostOfPlace(value, context);
  // Arithmetic, as in `container_of`, is meant to leave the object.
  const pointee = value.kind === 'variable' ? context.flow.pointeeOf(value) : undefined;
  if (!pointee) return undefined;
  const isHeap = pointee.storage === 'heap';
  const whole = isHeap ? heapHost(pointee) : pointee.variable && variableHost(pointee.variable);
  const path = isHeap && pointee.objectType.kind === 'array' ? pointee.path.slice(1) : pointee.path;
  return path.reduce((host, step) => stepInto(host, step, context), whole);
}
