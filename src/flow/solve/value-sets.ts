// Whether a value can arrive that no arm of a `switch` or an `else if` chain handles. Its author mostly knows the set of
// values better than we do, so that path needs evidence.

import type { BasicBlock } from '../../ir/graph.js';
import { valuesOf } from '../../semantics/modification.js';
import { sameExpression } from '../../semantics/same-expression.js';
import { isParameter } from '../../semantics/shapes.js';
import type { Case, Expression, If } from '../../semantics/tree.js';
import { usesIn } from '../../semantics/uses.js';
import { descendants, someNode, withoutCasts } from '../../semantics/walk.js';
import type { Machine } from '../transfer/machine.js';
import { takesAnyInput } from './callers.js';

/** A chain of this many tests of one value reads as a list of its cases. */
const MIN_ARMS = 2;
/** The values that a smaller mask or modulus leaves are followed one by one. */
const MIN_WIDE_MASK = 16n;

/** The edge is the one taken when no arm matches, and nothing shows that it ever is. */
export function needsUnlistedValue({ exit }: BasicBlock, index: number, machine: Machine): boolean {
  if (exit.kind === 'switch') {
    if (index !== exit.cases.length || hasWorkingDefault(exit.cases)) return false;
    const listed = exit.cases.flatMap(({ value }) => value ?? []);
    return exit.cases.length >= MIN_ARMS && !mayBeUnlisted(exit.subject, listed, machine);
  }
  const test = exit.kind === 'branch' && index === 1 ? exit.condition : undefined;
  const chain = test && (chainEndingIn(test, 'left') ?? chainEndingIn(test, 'right'));
  return chain !== undefined && chain.values.length >= MIN_ARMS && !mayBeUnlisted(chain.subject, chain.values, machine);
}

function hasWorkingDefault(cases: readonly Case[]): boolean {
  const body = cases[0]?.parent;
  const statements = body?.kind === 'block' ? body.statements : [];
  const at = statements.findIndex((label) => label.kind === 'case' && !label.value);
  const next = at < 0 ? undefined : statements[at + 1];
  return next !== undefined && next.kind !== 'break' && !(next.kind === 'block' && next.statements.length === 0);
}

interface Chain {
  readonly subject: Expression;
  readonly values: Expression[];
}

/** The tests of `if (k == A) … else if (k == B) …`, given the last, which has no `else`. */
function chainEndingIn(condition: Expression, side: 'left' | 'right'): Chain | undefined {
  let whole = condition;
  while (whole.parent?.kind === 'logical' && whole.parent.operator === '||' && whole.parent.right === whole)
    whole = whole.parent;
  const last = whole.parent;
  if (last?.kind !== 'if' || last.whenFalse || condition.kind !== 'binary' || condition.operator !== '==')
    return undefined;
  const chain: Chain = { subject: condition[side], values: [] };
  let arms = 0;
  for (let arm: If | undefined = last; arm; arm = ifBefore(arm)) {
    const tests = descendants(arm.condition, 'binary').filter(
      (test) => test.operator === '==' && sameExpression(test[side], chain.subject),
    );
    chain.values.push(...tests.map(({ left, right }) => (side === 'left' ? right : left)));
    if (tests.length > 0) arms++;
  }
  return arms >= MIN_ARMS ? chain : undefined;
}

function ifBefore(arm: If): If | undefined {
  return arm.parent?.kind === 'if' && arm.parent.whenFalse === arm ? arm.parent : undefined;
}

/** The value comes from outside the program or the file, or its enum or its mask allows a further one. */
function mayBeUnlisted(subject: Expression, listed: readonly Expression[], { definition, unit }: Machine): boolean {
  const value = withoutCasts(subject);
  const enumeration =
    value.type.kind === 'enum'
      ? value.type.enumeration
      : listed.find((it) => it.kind === 'enumerator')?.enumerator.owner;
  if (enumeration) {
    const missing = enumeration.enumerators.filter(
      (enumerator) => !listed.some(({ constant }) => constant === enumerator.value),
    );
    if (missing.length === 1) return missing[0] !== enumeration.enumerators.at(-1) || takesAnyInput(definition, unit);
    return missing.length > 0 && isParameter(value) && takesAnyInput(definition, unit);
  }
  if (isParameter(value)) return takesAnyInput(definition, unit);
  const mask = value.kind === 'binary' && ['&', '%'].includes(value.operator) ? value.right.constant : undefined;
  if (mask !== undefined && mask < MIN_WIDE_MASK) return true;
  const given =
    value.kind === 'variable' ? (valuesOf(value.variable, usesIn(definition).of(value.variable)) ?? []) : [value];
  return given.some(comesFromOutside);
}

/** A library's result, or a field that a library has filled. */
function comesFromOutside(value: Expression): boolean {
  return someNode(value, (node) => {
    if (node.kind === 'member') return node.field?.owner.libraryName !== undefined;
    return node.kind === 'call' && (node.symbol?.behaviour !== undefined || node.callee.kind === 'opaque');
  });
}
