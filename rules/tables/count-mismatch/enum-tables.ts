// How many entries a table needs to be indexed by an enum.

import {
  enclosingFunction,
  isChangedIn,
  isClosing,
  isEquality,
  isInside,
  leaves,
  nodesIn,
  outermostCast,
  sameExpression,
  someNode,
  withoutCasts,
  type Binary,
  type Enumerator,
  type EnumInfo,
  type Expression,
  type Node,
} from '../../../src/rule-api.js';

/** A table may serve only the first part of an enum, which then has a closing enumerator in its middle. */
export function closesPartAt({ enumerators }: EnumInfo, count: number): boolean {
  const isMarker = (enumerator: Enumerator): boolean =>
    isClosing(enumerator) && enumerators.some((other) => other !== enumerator && other.value === enumerator.value);
  return enumerators.some((enumerator) => enumerator.value === BigInt(count) && isMarker(enumerator));
}

/** The enumerators 0, 1, 2 and so on up to the first gap, without those that close the enum. */
export function indexingEnumerators({ enumerators }: EnumInfo): Enumerator[] {
  if (enumerators.some(({ value }) => value === undefined)) return [];
  const byValue = new Map([...enumerators].reverse().map((enumerator) => [enumerator.value, enumerator]));
  const run: Enumerator[] = [];
  for (let next = byValue.get(0n); next; next = byValue.get(BigInt(run.length))) run.push(next);
  return run.slice(0, run.findLastIndex((enumerator) => !isClosing(enumerator)) + 1);
}

export function enumOf(index: Expression): EnumInfo | undefined {
  const { type, constant } = withoutCasts(index);
  return type.kind === 'enum' && constant === undefined ? type.enumeration : undefined;
}

/** The comparisons and switches anywhere in the function that look at the value of an index. */
export function testsOf(index: Expression): Node[] {
  const scope = enclosingFunction(index);
  return (scope ? nodesIn(scope) : []).flatMap((node) => {
    const isIndex = 'constant' in node && node.kind !== 'cast' && sameExpression(node, index);
    const outer = isIndex ? outermostCast(node).parent : undefined;
    return outer && isTest(outer) ? [outer] : [];
  });
}

/** A call that stands in a condition may check the range. */
function isTest(node: Node): boolean {
  if (node.kind === 'call')
    return ['if', 'unary', 'logical', 'conditional'].includes(node.parent?.kind ?? '') || !node.symbol;
  if (node.kind === 'binary')
    return !isOffset(node) || ['binary', 'assignment', 'value-initializer'].includes(node.parent?.kind ?? '');
  return node.kind === 'switch' || node.kind === 'opaque';
}

function isOffset({ operator, right }: Binary): boolean {
  return operator === '-' && right.constant !== undefined;
}

/** The `state` and the 1 of `state - 1`. */
export function withOffset(index: Expression): { value: Expression; offset: number } {
  const value = withoutCasts(index);
  return value.kind === 'binary' && isOffset(value) && enumOf(value.left)
    ? { value: value.left, offset: Number(value.right.constant) }
    : { value: index, offset: 0 };
}

export function testsEquality(test: Node): test is Binary {
  return test.kind === 'binary' && isEquality(test.operator);
}

/**
 * What `index == VALUE` or `index != VALUE` does for a use of the index: it keeps that one value away, it lets only some
 * values pass, or it has no bearing.
 */
export function effectOfEquality(test: Binary, index: Expression, use: Node): bigint | 'limits' | undefined {
  const value = test.left.constant ?? test.right.constant;
  let condition: Node = test;
  let isEqual = test.operator === '==';
  while (condition.parent && ['logical', 'unary', 'cast', 'call'].includes(condition.parent.kind)) {
    const outer: Node = condition.parent;
    if (outer.kind === 'logical' && outer.left === condition && isInside(use, outer.right))
      return isEqual === (outer.operator === '&&') ? 'limits' : value;
    if (outer.kind === 'unary') isEqual = !isEqual;
    condition = outer;
  }
  const branch = condition.parent;
  // An assertion, a loop's bound, or a flag that keeps the outcome.
  if (branch?.kind !== 'if' && branch?.kind !== 'conditional') return isEqual ? 'limits' : value;
  const [equal, unequal] = isEqual ? [branch.whenTrue, branch.whenFalse] : [branch.whenFalse, branch.whenTrue];
  if (equal && isInside(use, equal)) return 'limits';
  if (unequal && isInside(use, unequal)) return value;
  if (unequal && mayTurnAway(unequal, index)) return 'limits';
  return equal && mayTurnAway(equal, index) ? value : undefined;
}

/** The branch leaves, or gives the index another value. */
function mayTurnAway(branch: Node, index: Expression): boolean {
  return (
    isChangedIn(branch, withoutCasts(index)) ||
    someNode(branch, (node) => leaves(node, branch) || (node.kind === 'call' && !node.symbol))
  );
}

/** The `COUNT` of `i < COUNT` and `i >= COUNT`, or the `LAST` of `i <= LAST`, as the number of values that pass. */
export function enumBoundOf(test: Node, index: Expression): { enumerator: Enumerator; count: number } | undefined {
  if (test.kind !== 'binary' || !sameExpression(test.left, index)) return undefined;
  const limit = withoutCasts(test.right);
  const extra = ({ '<': 0, '>=': 0, '<=': 1, '>': 1 } as Record<string, number>)[test.operator];
  return limit.kind === 'enumerator' && extra !== undefined
    ? { enumerator: limit.enumerator, count: Number(limit.constant) + extra }
    : undefined;
}
