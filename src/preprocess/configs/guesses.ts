// Finds the guess behind a definition: the #if branch that holds it, and that was taken on an assumption.

import type { Span } from '../../source/source-file.js';
import { branchesAround, testsOf } from './branches.js';
import { isForRival } from '../includes/include-resolver.js';
import { requestForRival } from '../includes/includes.js';
import type { Name } from '../lex/lexicon.js';
import type { Directive } from '../lex/outline.js';
import { scannedFileAt, type Subject } from '../pass.js';
import { DATA_MODEL_FLAGS } from '../macros/predefined.js';
import type { ScannedFile } from '../lex/scanned-file.js';
import type { Conflict } from '../unit.js';

export interface Guess {
  readonly file: ScannedFile;
  readonly branch: Directive;
  /** The macros that decide on the branch. */
  readonly names: readonly Name[];
}

/** For each cause, the branches around it that its conflict does not need as well, innermost first. */
export function suspectsFor(subject: Subject, conflicts: readonly Conflict[]): Guess[][] {
  const seen = new Set<Directive>();
  return conflicts.flatMap(({ at, causes }) => {
    const site = placeOf(subject, at);
    const needed = new Set(site.flatMap(({ file, branch }) => namesRequiredBy(file, branch)));
    return causes.flatMap((cause) => {
      const suspects = placeOf(subject, cause).filter(
        ({ branch, names }) =>
          !site.some((around) => around.branch === branch) && !names.every((name) => needed.has(name)),
      );
      const [innermost] = suspects;
      return innermost && seen.size < seen.add(innermost.branch).size ? [suspects] : [];
    });
  });
}

/** The headers of the file's passes that have this many rivals. */
export function guessedHeadersOf(subject: Subject, rank: number): string[] {
  const paths = [...subject.lookups].flatMap((lookup) => {
    if (lookup.found === undefined || isForRival(lookup.name)) return [];
    // Noted even where there is none, so that a cached result is dropped when one comes.
    const rival = subject.search.lookup(requestForRival(lookup, rank));
    subject.noteLookup(rival);
    return rival.found === undefined ? [] : [lookup.found];
  });
  return [...new Set(paths)];
}

/** Reads the macros as a pass has left them. One that the user or an unconditional `#define` settles is no guess. */
export function isAssumed({ compile }: Subject, { text, macro }: Name): boolean {
  if (!macro) return !compile.undefines.includes(text) && !DATA_MODEL_FLAGS.includes(text);
  return macro.isPin || macro.kind === 'platform' || macro.isConditional;
}

function placeOf(subject: Subject, { file: { path }, start }: Span): Guess[] {
  const file = scannedFileAt(subject, path);
  if (!file) return [];
  return branchesAround(file, start).map((branch) => ({ file, branch, names: namesIn(file, testsOf(branch)) }));
}

/** Of `A || B`, neither is required. */
function namesRequiredBy(file: ScannedFile, branch: Directive): Name[] {
  const isChoice = branch.kind !== 'else' && file.wordsOf(branch).includes('||');
  const tests = testsOf(branch);
  return namesIn(file, isChoice ? tests.slice(0, -1) : tests);
}

function namesIn(file: ScannedFile, tests: readonly Directive[]): Name[] {
  const tokens = tests.flatMap((test) => file.operandOf(test));
  return [...new Set(tokens.flatMap(({ name }) => (name && name.text !== 'defined' ? name : [])))];
}
