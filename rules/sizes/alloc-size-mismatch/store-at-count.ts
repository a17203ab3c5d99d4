// A block of `n` elements, followed by a store to element `n`.

import {
  ancestors,
  conditionOf,
  expressionOf,
  isChangedIn,
  mayBeModified,
  sameExpression,
  sameType,
  someNode,
  withoutCasts,
  type Complaint,
  type Expression,
  type Node,
  type Receiver,
  type RuleContext,
  type Statement,
} from '../../../src/rule-api.js';

/** `text = malloc(length); …; text[length] = 0;` in one run of statements that changes neither variable. */
export function checkStoreAtCount(
  allocation: Expression,
  sizes: readonly Expression[],
  receiver: Receiver,
  context: RuleContext,
): Complaint {
  const element = receiver.type.pointee;
  const [count, other] = sizes
    .flatMap(writtenFactorsOf)
    .filter((factor) => factor.constant !== 1n && !(factor.kind === 'sizeof' && sameType(factor.measured, element)));
  if (count?.kind !== 'variable' || other || count.variable.storage === 'static') return undefined;
  for (const statement of statementsAfter(allocation)) {
    const store = expressionOf(statement);
    const target = store?.kind === 'assignment' ? store.target : undefined;
    if (
      target?.kind === 'index' &&
      target.base.kind !== 'cast' &&
      receiver.isNamedBy(target.base) &&
      sameExpression(target.index, count)
    ) {
      if (context.function?.skippedNames.has(count.variable.name)) return undefined;
      const name = count.variable.name;
      return {
        message: `this allocation has no room for element \`${name}\`, which is then written`,
        notes: [{ at: target, message: 'this writes past its end' }],
        help: `allocate \`${name} + 1\` elements`,
      };
    }
    const isPointerChange = (node: Node): boolean =>
      'constant' in node && mayBeModified(node) && receiver.isNamedBy(node);
    if (
      statement.kind === 'label' ||
      statement.kind === 'case' ||
      isChangedIn(statement, count) ||
      someNode(statement, isPointerChange)
    )
      break;
  }
  return undefined;
}

function writtenFactorsOf(size: Expression): Expression[] {
  const value = withoutCasts(size);
  return value.kind === 'binary' && value.operator === '*'
    ? [value.left, value.right].flatMap(writtenFactorsOf)
    : [value];
}

/** Nothing if the allocation stands in a branch of its statement. */
function statementsAfter(allocation: Expression): readonly Statement[] {
  let inner: Node = allocation;
  for (const outer of ancestors(allocation)) {
    if (outer.kind === 'block') return outer.statements.slice(outer.statements.findIndex((each) => each === inner) + 1);
    if (conditionOf(outer) && conditionOf(outer) !== inner) break;
    inner = outer;
  }
  return [];
}
