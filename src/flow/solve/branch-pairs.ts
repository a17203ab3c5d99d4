// Ways in which a later branch can be told to be free of the earlier ones that let the trouble through.

import type { BasicBlock } from '../../ir/graph.js';
import { constantTestOf } from '../../semantics/comparisons.js';
import { variableOf } from '../../semantics/shapes.js';
import type { Variable } from '../../semantics/symbols.js';
import type { Node } from '../../semantics/tree.js';
import { nodesIn, someNode } from '../../semantics/walk.js';
import { plainTestOf, type Term } from '../domain/term.js';
import type { Decision } from './plausibility.js';

type Branch = Pick<Decision, 'block' | 'subject'>;

/**
 * `if (kind == 1) set; if (kind == 2) use;`, or the same with two flags of one word. The later test itself says that
 * the value occurs, and the solver knows all that the earlier ones say of it.
 */
export function pinOf(
  earlier: readonly Branch[],
  { block: { exit }, index, subject }: Decision,
): { isFlag: boolean; isInput: boolean } | undefined {
  if (!subject || exit.kind === 'any' || earlier.length === 0) return undefined;
  const test = plainTestOf({ subject, operator: exit.kind === 'branch' && index === 1 ? '==' : '!=', constant: 0n });
  const { mask } = test.subject;
  const isEqual = exit.kind === 'switch' ? index < exit.cases.length : test.operator === '==' && test.constant !== 0n;
  const isFlag = !isEqual && exit.kind === 'branch' && mask !== undefined && test.operator === '!=' && !test.constant;
  const word = wordOf(subject);
  if (!(isEqual || isFlag) || !earlier.every((branch) => branch.subject && wordOf(branch.subject).key === word.key))
    return undefined;
  // Two values that we cannot tell may be equal, and a call may give another result each time.
  if (word.key.includes('<=>') || word.roots.some(({ kind }) => kind === 'argument')) return undefined;
  return { isFlag, isInput: word.roots.length === 1 && word.roots[0]?.kind === 'input' };
}

/** What is compared or masked. */
function wordOf(term: Term): Term {
  const inner = term.test?.subject ?? term.mask?.subject;
  return inner ? wordOf(inner) : term;
}

/** `if (n > 9) set; if (n > 5) use;` leaves a gap that the ranges show in full. */
export function leavesGapInBounds(earlier: Branch, later: Branch): boolean {
  return boundedInput(later.subject) !== undefined && boundedInput(later.subject) === boundedInput(earlier.subject);
}

/** `if (on) set; on = poll(); if (on) use;` only looks like the same test. */
export function retestsNewResult(earlier: Branch, later: Branch): boolean {
  const variable = testedVariable(later.block);
  return (
    variable !== undefined && variable === testedVariable(earlier.block) && later.subject?.roots[0]?.kind === 'result'
  );
}

/** `if (p->kind > 2) set; if (is_large(p)) use;`. A test of nothing that we can name may share one too. */
export function sharesRoot(earlier: readonly Branch[], { subject }: Branch): boolean {
  const keys = new Set(earlier.flatMap((branch) => branch.subject?.roots.map(({ key }) => key) ?? []));
  return !subject?.roots.length || subject.roots.some(({ key }) => keys.has(key));
}

/** `if (a) set; if (b) use;`, where both are plain parameters. */
export function testsOtherInputs(earlier: readonly Branch[], later: Branch): boolean {
  const isOnInputs = ({ subject }: Branch): boolean => subject?.roots.every(({ kind }) => kind === 'input') ?? false;
  return earlier.some(({ subject }) => subject?.roots.length) && [...earlier, later].every(isOnInputs);
}

/** The plain parameter that a test holds against a bound. */
function boundedInput(term: Term | undefined): string | undefined {
  const test = term?.test?.subject.test ?? term?.test;
  const isBound = test !== undefined && test.operator !== '==' && test.operator !== '!=';
  const root = isBound ? test.subject.roots[0] : undefined;
  return root?.kind === 'input' && root.key === test?.subject.key ? root.key : undefined;
}

function testedVariable({ exit }: BasicBlock): Variable | undefined {
  return exit.kind === 'branch' ? variableOf(constantTestOf(exit.condition).subject) : undefined;
}

/** `if (unicast) set; if (lifetime == 0) return; use;`: all that they test has a name, and no call hides a tie. */
export function testsOtherMemory(earlier: readonly Branch[], { block: { exit } }: Branch): boolean {
  const isPlain =
    exit.kind === 'branch' && !someNode(exit.condition, ({ kind }) => kind === 'call' || kind === 'opaque');
  return isPlain && earlier.length > 0 && earlier.every(({ subject }) => subject?.roots.length);
}

/** `if (flags & IDLE) … if (task->flags & IDLE)`, `if (child[2]) … if (child[3])`: one is likely to follow from the other. */
export function testsNamesakes(earlier: readonly Branch[], later: Branch): boolean {
  const names = namesTestedIn(later.block);
  return earlier.some(({ block }) => namesTestedIn(block).some((name) => names.includes(name)));
}

/** The last name of each place that is tested: `size` of `list->size`. */
function namesTestedIn({ exit }: BasicBlock): string[] {
  if (exit.kind !== 'branch') return [];
  const isLast = ({ parent }: Node): boolean => parent?.kind !== 'member' && parent?.kind !== 'dereference';
  return nodesIn(exit.condition)
    .filter(isLast)
    .flatMap((node) => (node.kind === 'member' ? node.name : node.kind === 'variable' ? node.variable.name : []));
}

/** The caller skipped the write by a field that also decides whether its callee reads. */
export function testsField(latest: Decision | undefined, fields: readonly string[]): boolean {
  for (let decision = latest; decision && fields.length > 0; decision = decision.previous)
    if (decision.matters && namesTestedIn(decision.block).some((name) => fields.includes(name))) return true;
  return false;
}
