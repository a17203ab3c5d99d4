// Whether evaluating something may do more than give a value.

import type { Expression, Node } from '../../semantics/tree.js';
import { mayBeClass } from '../../semantics/type-queries.js';
import { someNode } from '../../semantics/walk.js';

const ACTING_KINDS: ReadonlySet<Node['kind']> = new Set([
  'assignment',
  'update',
  'call',
  'new',
  'delete',
  'throw',
  'opaque',
  'statement-expression',
  'constructor-initializer',
]);

/** An undeclared name may be a macro, a volatile read is an effect, and an operator of a class is a call. */
export function mayHaveSideEffects(root: Node): boolean {
  return someNode(root, (node) => {
    if (ACTING_KINDS.has(node.kind) || ('constant' in node && node.type.isVolatile)) return true;
    return operandsOf(node).some(({ type }) => mayBeClass(type));
  });
}

/** Those whose type may overload the operator. */
function operandsOf(node: Node): Expression[] {
  if (node.kind === 'binary') return [node.left, node.right];
  return node.kind === 'index'
    ? [node.base]
    : node.kind === 'unary' || node.kind === 'dereference'
      ? [node.operand]
      : [];
}
