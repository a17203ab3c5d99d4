// An allocation's size, and the pointer that receives its result.

import { onlyValueOf } from '../../semantics/modification.js';
import { sameExpression } from '../../semantics/same-expression.js';
import { isVariable } from '../../semantics/shapes.js';
import type { Call, Expression, Node } from '../../semantics/tree.js';
import { isVoidPointer } from '../../semantics/type-queries.js';
import type { PointerType, Type } from '../../semantics/types.js';
import { withoutCasts } from '../../semantics/walk.js';
import type { CodeContext } from '../context.js';

export interface Receiver {
  /** The first type other than `void *` that the result is converted to. */
  readonly type: PointerType;
  /** Whether an expression names the variable or member that the result is stored in. */
  readonly isNamedBy: (expression: Expression) => boolean;
}

/** Their product is the size in bytes. */
export function allocationSizesOf(call: Call, context: CodeContext): Expression[] | undefined {
  const size =
    call.type.kind === 'pointer' || call.type.kind === 'unknown'
      ? context.behaviourOf(call)?.allocates?.size
      : undefined;
  const sizes = size?.flatMap((index) => call.arguments[index] ?? []);
  return sizes?.length ? sizes : undefined;
}

/** As `allocationSizesOf`, but the block may be a little larger: its allocator may round up, or add a header. */
export function requestedSizesOf(call: Call, context: CodeContext): Expression[] | undefined {
  const requested = call.type.kind === 'pointer' ? context.behaviourOf(call)?.allocates?.requested : undefined;
  return requested?.flatMap((index) => call.arguments[index] ?? []) ?? allocationSizesOf(call, context);
}

export function receiverOf(allocation: Expression, context: CodeContext): Receiver | undefined {
  return directReceiverOf(allocation, context) ?? laterReceiverOf(allocation, context);
}

/** `void *raw = malloc(n); T *p = raw;`, where that is the only type that `raw` is ever taken for. */
function laterReceiverOf(allocation: Expression, context: CodeContext): Receiver | undefined {
  const declaration = allocation.parent?.kind === 'value-initializer' ? allocation.parent.parent : undefined;
  if (declaration?.kind !== 'variable-declaration') return undefined;
  const uses = context.usesOf(declaration.variable);
  if (onlyValueOf(declaration.variable, uses) !== allocation) return undefined;
  const receivers = uses.flatMap((use) => directReceiverOf(use, context) ?? []);
  return receivers.length === 1 ? receivers[0] : undefined;
}

function directReceiverOf(allocation: Expression, context: CodeContext): Receiver | undefined {
  const types: Type[] = allocation.kind === 'new' ? [allocation.type] : [];
  let value: Node = allocation;
  while (value.parent?.kind === 'cast' || (value.parent?.kind === 'conditional' && value.parent.condition !== value)) {
    value = value.parent;
    if (value.kind === 'cast') types.push(value.type);
  }
  const holder = value.parent;
  if (holder?.kind === 'assignment') types.push(holder.target.type);
  else if (holder?.kind === 'value-initializer') types.push(holder.type);
  else if (holder?.kind === 'return' && context.function) types.push(context.function.result);

  const type = types.find((candidate) => !isVoidPointer(candidate));
  return type?.kind === 'pointer'
    ? { type, isNamedBy: (expression) => isStoredIn(holder, withoutCasts(expression)) }
    : undefined;
}

function isStoredIn(holder: Node | undefined, place: Expression): boolean {
  if (holder?.kind === 'assignment') return sameExpression(holder.target, place);
  const owner = holder?.kind === 'value-initializer' ? holder.parent : undefined;
  if (owner?.kind === 'member-initializer') return place.kind === 'member' && place.field === owner.field;
  return owner?.kind === 'variable-declaration' && isVariable(place, owner.variable);
}
