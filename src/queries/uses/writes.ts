// Whether a use of a variable may change the variable, or the elements behind it.

import { isOnlyReadBy, mayBeModified } from '../../semantics/modification.js';
import { selectedPart } from '../../semantics/shapes.js';
import type { Expression } from '../../semantics/tree.js';
import { isScalar } from '../../semantics/type-queries.js';

/** The object or a part of it is assigned, or is reached by a pointer or a method that could write it. */
export function mayChangeObject(use: Expression): boolean {
  const part = selectedPart(use);
  const { parent, type } = part;
  if (parent?.kind === 'sizeof') return false;
  if (isScalar(type)) return mayBeModified(part);
  if (type.kind === 'record') return parent?.kind === 'member' || isOperand(part) || mayBeModified(part);
  return type.kind !== 'array' || parent?.kind !== 'call' || !isOnlyReadBy(parent, part);
}

/** An operator of a class may do anything. */
function isOperand({ parent }: Expression): boolean {
  return (
    parent !== undefined && ['binary', 'index', 'unary', 'dereference', 'call', 'range-loop'].includes(parent.kind)
  );
}
