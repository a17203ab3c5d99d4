// Questions about the #if branches of a file.

import type { Language } from '../../source/source-file.js';
import type { Budget } from '../budget.js';
import { isConditionTrue } from '../macros/condition.js';
import type { Expander } from '../macros/expander.js';
import { isBranch, withOuter, type Directive } from '../lex/outline.js';
import type { ScannedFile } from '../lex/scanned-file.js';

/** Whether the branch's own condition holds, whatever the branches before it say. */
export function conditionHolds(file: ScannedFile, branch: Directive, expander: Expander, language: Language): boolean {
  if (branch.kind === 'else') return true;
  const operand = file.operandOf(branch);
  if (!branch.keyword.endsWith('def')) return isConditionTrue(expander.expandCondition(operand), language);
  const name = operand[0]?.name;
  return name !== undefined && expander.macros.isDefined(name) !== branch.keyword.endsWith('ndef');
}

/** `first` and the later branches of its group. */
export function branchesFrom(first: Directive): Directive[] {
  const branches: Directive[] = [];
  for (let branch: Directive | undefined = first; branch && isBranch(branch); branch = branch.next)
    branches.push(branch);
  return branches;
}

/** The directives in a branch and in none of its inner branches, ending with the one that closes it. */
export function directivesIn(file: ScannedFile, branch: Directive | undefined): Directive[] {
  const found: Directive[] = [];
  const last = branch?.next?.index ?? file.directives.length - 1;
  let directive = file.directives[branch ? branch.index + 1 : 0];
  while (directive && directive.index <= last) {
    found.push(directive);
    if (directive.index === last) break;
    const close = directive.kind === 'if' ? branchesFrom(directive).at(-1)?.next : directive;
    directive = close && file.directives[close.index + 1];
  }
  return found;
}

/** Holds against `budget` the code that is read whenever the branch is, or without one the file. */
export function expectCodeOf(file: ScannedFile, branch: Directive | undefined, budget: Budget): void {
  budget.expect((branch?.next?.start ?? file.source.text.length) - (branch?.end ?? 0), (most) => {
    let count = 0;
    for (const directive of directivesIn(file, branch)) {
      const lexer = file.codeBefore(directive);
      while (count < most && lexer.next()) count++;
    }
    return count;
  });
}

/** The branches from `first` on that some configuration could take: not `#if 0`, nor any after an `#if 1`. */
export function liveBranchesFrom(file: ScannedFile, first: Directive): Directive[] {
  const live: Directive[] = [];
  for (const branch of branchesFrom(first)) {
    const truth = file.constantTruthOf(branch);
    if (truth !== false) live.push(branch);
    if (truth === true) break;
  }
  return live;
}

/** Visits the live branches outside `taken` that hold no `#error`, and goes into those for which `visit` is true. */
export function forEachUntaken(
  file: ScannedFile,
  taken: ReadonlySet<Directive>,
  visit: (branch: Directive, inside: readonly Directive[]) => boolean,
): void {
  const search = (directives: readonly Directive[]): void => {
    for (const branch of directives.flatMap((first) => (first.kind === 'if' ? liveBranchesFrom(file, first) : []))) {
      const inside = directivesIn(file, branch);
      if (taken.has(branch) || (!inside.some(({ kind }) => kind === 'error') && visit(branch, inside))) search(inside);
    }
  };
  search(directivesIn(file, undefined));
}

/** Visits the identifiers in the code of a branch and of its live inner branches. */
export function forEachNameIn(
  file: ScannedFile,
  branch: Directive | undefined,
  visit: (name: string, isWhole: boolean) => void,
): void {
  for (const directive of directivesIn(file, branch)) {
    const lexer = directive.followsCode ? file.codeBefore(directive) : undefined;
    for (let token = lexer?.next(), next = lexer?.next(); token; token = next, next = token && lexer?.next()) {
      if (token.kind === 'identifier') visit(token.text, next?.text !== '.' && next?.text !== '->');
    }
    if (directive.kind === 'define') {
      for (const token of file.operandOf(directive).slice(1)) if (token.kind === 'identifier') visit(token.text, true);
    } else if (directive.kind === 'if') {
      for (const inner of liveBranchesFrom(file, directive)) forEachNameIn(file, inner, visit);
    }
  }
}

export function namesInSkippedBranches(file: ScannedFile, taken: ReadonlySet<Directive>): Set<string> {
  const names = new Set<string>();
  for (const group of file.directives) {
    if (group.kind !== 'if' || (group.parent && !taken.has(group.parent))) continue;
    for (const branch of liveBranchesFrom(file, group)) {
      if (!taken.has(branch)) forEachNameIn(file, branch, (name) => names.add(name));
    }
  }
  return names;
}

/** The branches that hold the text at `offset`, innermost first, without the include guard. */
export function branchesAround(file: ScannedFile, offset: number): Directive[] {
  const next = file.directives.find(({ end }) => end > offset);
  return withOuter(next?.previous ?? next?.parent).filter((branch) => branch !== file.guard?.branch);
}

/** The branch and those before it in its group, in source order: the tests that decide on it. */
export function testsOf(branch: Directive): Directive[] {
  const tests: Directive[] = [];
  for (let test: Directive | undefined = branch; test; test = test.previous) tests.unshift(test);
  return tests.filter(({ kind }) => kind !== 'else');
}

const MAX_CONDITION_NAMES = 200;

/** The identifiers in the conditions that decide whether a branch is taken, the nearest first. */
export function conditionNamesOf(file: ScannedFile, branch: Directive | undefined): string[] {
  const names: string[] = [];
  for (let test = branch; test && names.length < MAX_CONDITION_NAMES; test = test.previous ?? test.parent) {
    for (const token of file.operandOf(test)) if (token.kind === 'identifier') names.push(token.text);
  }
  return names;
}
