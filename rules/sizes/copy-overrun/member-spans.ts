// Sizes that are written as the distance between members of a struct.

import {
  definitionOf,
  mentions,
  offsetOf,
  placeAddressedBy,
  pointeeOf,
  sameExpression,
  sizeOf,
  type CodeContext,
  type Expression,
  type Member,
} from '../../../src/rule-api.js';

function memberAt(pointer: Expression, context: CodeContext): Member | undefined {
  const place = placeAddressedBy(definitionOf(pointer, context));
  return place?.kind === 'member' ? place : undefined;
}

/** The size is worked out from `offsetof` or from addresses, so it is meant to cross members. */
export function isSpan(size: Expression, context: CodeContext): boolean {
  return mentions(size, context, (part) => part.kind === 'offsetof' || memberAt(part, context) !== undefined);
}

/** The value of `(char *)&s->last - (char *)&s->first`. */
export function spanOf(size: Expression, context: CodeContext): bigint | undefined {
  const value = definitionOf(size, context);
  if (value.kind !== 'binary' || value.operator !== '-') return undefined;
  const [end, start] = [memberAt(value.left, context), memberAt(value.right, context)];
  const holder = end?.object.type;
  if (!end?.field || !start?.field || holder?.kind !== 'record' || !sameExpression(end.object, start.object))
    return undefined;
  const stride = pointeeOf(value.left.type);
  const unit = stride && stride.kind !== 'void' ? sizeOf(stride, context.target) : 1;
  const [to, from] = [
    offsetOf(holder.record, end.field, context.target),
    offsetOf(holder.record, start.field, context.target),
  ];
  return to === undefined || from === undefined || !unit ? undefined : BigInt(Math.trunc((to - from) / unit));
}
