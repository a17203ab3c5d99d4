// Expressions that ask a standard container for its elements or its size.

import type { Expression } from '../../semantics/tree.js';
import { recordOf } from '../../semantics/type-queries.js';

function ifStandard(object: Expression): Expression | undefined {
  return recordOf(object.type)?.libraryName === undefined ? undefined : object;
}

/** The `v` of `v.method()`. */
export function containerAsked(value: Expression, ...methods: string[]): Expression | undefined {
  const callee = value.kind === 'call' ? value.callee : undefined;
  return callee?.kind === 'member' && methods.includes(callee.name) ? ifStandard(callee.object) : undefined;
}

/** The `v` of `v.data()` and `&v[0]`. */
export function containerStartedBy(pointer: Expression): Expression | undefined {
  const element = pointer.kind === 'address' ? pointer.operand : undefined;
  const isFirst = element?.kind === 'index' && element.index.constant === 0n;
  return isFirst ? ifStandard(element.base) : containerAsked(pointer, 'data');
}
