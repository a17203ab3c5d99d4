// Whether two expressions are written alike, casts aside.

import type { Expression } from './tree.js';
import { sameType } from './type-queries.js';
import { withoutCasts } from './walk.js';

/** It compares the form only: a variable may have changed between the two. */
export function sameExpression(first: Expression, second: Expression): boolean {
  const a = withoutCasts(first);
  const b = withoutCasts(second);
  if (a === b || (a.constant !== undefined && a.constant === b.constant)) return true;
  switch (a.kind) {
    case 'variable':
      return b.kind === 'variable' && a.variable === b.variable;
    case 'function':
      return b.kind === 'function' && a.symbol === b.symbol;
    case 'this':
      return b.kind === 'this';
    case 'string':
      return b.kind === 'string' && a.value !== undefined && a.value === b.value;
    case 'member':
      return b.kind === 'member' && a.name === b.name && sameExpression(a.object, b.object);
    case 'index':
      return b.kind === 'index' && sameExpression(a.base, b.base) && sameExpression(a.index, b.index);
    case 'dereference':
    case 'address':
      return b.kind === a.kind && sameExpression(a.operand, b.operand);
    case 'binary':
      return b.kind === 'binary' && a.operator === b.operator && allSame([a.left, a.right], [b.left, b.right]);
    case 'call':
      return b.kind === 'call' && allSame([a.callee, ...a.arguments], [b.callee, ...b.arguments]);
    case 'sizeof':
      return b.kind === 'sizeof' && sameType(a.measured, b.measured);
    default:
      return false;
  }
}

function allSame(left: readonly Expression[], right: readonly Expression[]): boolean {
  return left.length === right.length && left.every((item, index) => sameExpression(item, right[index] ?? item));
}
