// The members and methods that a method names of its own object.

import { mayLeave } from '../../semantics/leaving.js';
import { expressionOf } from '../../semantics/shapes.js';
import type { FunctionSymbol } from '../../semantics/symbols.js';
import type { Call, Expression, Member, Node } from '../../semantics/tree.js';
import { withBases } from '../../semantics/type-queries.js';
import type { Field, RecordInfo } from '../../semantics/types.js';
import { ancestors, conditionOf } from '../../semantics/walk.js';

export function isOwnObject(object: Expression): boolean {
  return object.kind === 'dereference' && object.operand.kind === 'this';
}

export function isOwnMember(node: Node): node is Member & { field: Field } {
  return node.kind === 'member' && node.field !== undefined && isOwnObject(node.object);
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

/** `if (has_value_) use(value_);`, or the same test with an early exit or an assertion. */
export function isGuarded(use: Node, testsState: (condition: Expression) => boolean): boolean {
  let inner = use;
  for (const outer of ancestors(use)) {
    const condition = conditionOf(outer);
    if (condition && condition !== inner && testsState(condition)) return true;
    const earlier = outer.kind === 'block' ? outer.statements : [];
    for (const statement of earlier) {
      if (statement === inner) break;
      if (exitConditionsOf(statement).some(testsState)) return true;
    }
    inner = outer;
  }
  return false;
}

function exitConditionsOf(statement: Node): readonly Expression[] {
  const call = expressionOf(statement);
  if (call?.kind === 'call' && call.symbol?.behaviour?.asserts !== undefined) return call.arguments;
  const test = statement.kind === 'loop' && statement.body.kind === 'block' ? statement.body.statements[0] : statement;
  return test?.kind === 'if' && mayLeave(test) ? [test.condition] : [];
}
