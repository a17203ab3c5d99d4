// Answers questions from the facts of all files. A name with several definitions answers only what all agree on.

import { pathsOverlap, relativePath } from '../flow/memory/access-path.js';
import type { ExportedFunction, Question, Step, Touches } from '../flow/question.js';
import type { FileFacts } from './facts.js';
import { groupBy } from './group-by.js';

/** Calls are followed through this many files, which also ends recursion. */
const MAX_DEPTH = 8;

export class Answers {
  private readonly definitions: Map<string, ExportedFunction[]>;
  private readonly statements: Set<string>;
  private readonly known = new Map<string, boolean>();

  constructor(facts: readonly FileFacts[]) {
    this.definitions = groupBy(
      facts.flatMap(({ functions }) => functions),
      ({ name }) => name,
    );
    this.statements = new Set(facts.flatMap(({ statements }) => statements));
  }

  allHold(questions: readonly Question[], depth = 0): boolean {
    return questions.every((question) => this.holds(question, depth));
  }

  private holds(question: Question, depth: number): boolean {
    if (question.kind === 'stated') return this.statements.has(question.statement) === question.expected;
    const definitions = this.definitions.get(question.callee);
    if (!definitions || depth > MAX_DEPTH) return false;
    const subject = question.kind === 'trait' ? question.trait : `${question.argument} ${question.path.join('.')}`;
    const key = `${depth} ${question.callee} ${subject}`;
    let answer = this.known.get(key);
    if (answer === undefined) {
      answer = definitions.every(({ traits, touches }) =>
        question.kind === 'trait'
          ? traits.some(({ value, provided }) => value === question.trait && this.allHold(provided, depth + 1))
          : this.isUntouched(touches[question.argument], question.path, depth),
      );
      this.known.set(key, answer);
    }
    return answer;
  }

  private isUntouched(touches: Touches | null | undefined, path: readonly Step[], depth: number): boolean {
    if (!touches || touches.paths.some((written) => pathsOverlap(written, path))) return false;
    return touches.forwards.every(({ callee, argument, path: base }) =>
      this.holds({ kind: 'untouched', callee, argument, path: [...relativePath(base, path)] }, depth + 1),
    );
  }
}
