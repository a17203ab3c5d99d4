// The members and methods that a method names of its own object.

import type { FunctionSymbol } from '../../semantics/symbols.js';
import type { Call, Expression } from '../../semantics/tree.js';
import { withBases } from '../../semantics/type-queries.js';
import type { RecordInfo } from '../../semantics/types.js';

export function isOwnObject(object: Expression): boolean {
  return object.kind === 'dereference' && object.operand.kind === 'this';
}

/** Every method that a call on an object of this class may run; none if the method is not known. */
export function methodsCalledBy({ symbol, callee }: Call, record: RecordInfo): FunctionSymbol[] {
  if (symbol && !symbol.method?.isVirtual) return [symbol];
  const name = callee.kind === 'member' ? callee.name : undefined;
  const named = (part: RecordInfo): FunctionSymbol[] => part.methods.filter((method) => method.name === name);
  return (
    withBases(record)
      .map(named)
      .findLast((methods) => methods.length > 0) ?? []
  );
}
