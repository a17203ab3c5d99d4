// The array at the end of a struct, and how the code uses it.

import { asElementUse } from '../../semantics/counting.js';
import { argumentsAt } from '../../semantics/shapes.js';
import type { Expression, Member, Node } from '../../semantics/tree.js';
import type { Field, Type } from '../../semantics/types.js';
import { enclosing } from '../../semantics/walk.js';
import type { CodeContext } from '../context.js';

/** Only a struct that contains itself nests deeper than this. */
const MAX_NESTING = 16;

/** The array that a struct ends in, directly or through its last member. */
export function trailingArrayOf(type: Type): Field | undefined {
  let holder = type;
  for (let depth = 0; holder.kind === 'record' && depth < MAX_NESTING; depth++) {
    const { record } = holder;
    const last = record.keyword !== 'union' && record.isComplete ? record.fields.at(-1) : undefined;
    if (!last || last.type.kind === 'array') return last;
    holder = last.type;
  }
  return undefined;
}

/** Another member is laid out behind this one. */
export function isFollowed({ owner, index }: Field): boolean {
  return owner.keyword !== 'union' && index < owner.fields.length - 1;
}

/** The `a[i]`, `*a` or `*(a + i)` that this array or pointer is part of. */
export function elementOf(array: Expression): Expression | undefined {
  const { parent } = array;
  if (parent?.kind === 'dereference') return parent;
  const holder = parent?.kind === 'binary' ? parent.parent : parent;
  const use = holder && asElementUse(holder);
  return use?.base === array ? use.node : undefined;
}

/** That element, if it is read or written and not just located. */
export function elementAccessOf(array: Expression): Expression | undefined {
  const element = elementOf(array);
  return element && isAccessed(element) && !enclosing(element, 'sizeof') ? element : undefined;
}

function isAccessed(place: Expression): boolean {
  if (place.type.kind === 'array') return elementAccessOf(place) !== undefined;
  return place.parent?.kind === 'member' ? isAccessed(place.parent) : place.parent?.kind !== 'address';
}

/** The call that is known to read or write behind this array or pointer, with the sizes that bound it. */
export function bufferUseOf(
  array: Expression,
  context: CodeContext,
): { readonly call: Expression; readonly sizes: readonly Expression[] } | undefined {
  let argument: Node = array;
  if (argument.parent?.kind === 'index' && argument.parent.parent?.kind === 'address') argument = argument.parent;
  while (argument.parent && ['cast', 'address', 'binary'].includes(argument.parent.kind)) {
    argument = argument.parent;
    if (!('type' in argument) || argument.type.kind !== 'pointer') return undefined;
  }
  const call = argument.parent;
  if (call?.kind !== 'call') return undefined;
  const buffer = context.behaviourOf(call)?.buffers.find((use) => call.arguments[use.argument] === argument);
  const sizes = buffer && argumentsAt(call, buffer.size);
  return sizes && !sizes.some(({ constant }) => constant === 0n) ? { call, sizes } : undefined;
}

/** The object that holds a member has a fixed size, and nothing in it lies behind the member. */
export function closedObjectOf({ object, field }: Member): Expression | undefined {
  if (!field || field.owner.keyword === 'union' || isFollowed(field)) return undefined;
  return object.kind === 'member' ? closedObjectOf(object) : object;
}
