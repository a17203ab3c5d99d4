// Whether a use of a variable may change the variable, or the elements behind it.

import { mayBeModified } from '../../semantics/modification.js';
import type { Call, Expression, Node } from '../../semantics/tree.js';
import { calledType, isScalar, pointeeOf } from '../../semantics/type-queries.js';
import type { Type } from '../../semantics/types.js';

/** The whole of `a[i].b.c`, given its `a`. It stops at a pointer. */
export function selectedPart(object: Expression): Expression {
  let part = object;
  while (part.parent && selectsFrom(part.parent, part)) part = part.parent;
  return part;
}

function selectsFrom(node: Node, object: Expression): node is Expression {
  if (node.kind === 'member') return node.field !== undefined;
  return (
    object.type.kind === 'array' && (node.kind === 'dereference' || (node.kind === 'index' && node.base === object))
  );
}

/** The object or a part of it is assigned, or is reached by a pointer or a method that could write it. */
export function mayChangeObject(use: Expression): boolean {
  const part = selectedPart(use);
  const { parent, type } = part;
  if (parent?.kind === 'sizeof') return false;
  if (isScalar(type)) return mayBeModified(part);
  if (type.kind === 'record') return parent?.kind === 'member' || isOperand(part) || mayBeModified(part);
  if (type.kind !== 'array' || parent?.kind !== 'call') return true;
  const parameter = parameterFor(parent, part);
  return parameter ? !pointeeOf(parameter)?.isConst : parent.symbol?.behaviour?.format?.style !== 'printf';
}

/** An operator of a class may do anything. */
function isOperand({ parent }: Expression): boolean {
  return (
    parent !== undefined && ['binary', 'index', 'unary', 'dereference', 'call', 'range-loop'].includes(parent.kind)
  );
}

export function parameterFor(call: Call, argument: Expression): Type | undefined {
  return (call.symbol?.type ?? calledType(call.callee.type))?.parameters?.[call.arguments.indexOf(argument)];
}
