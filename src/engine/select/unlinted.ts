// Answers whether a name occurs in the project files that a run leaves out. They are read only for a finding that hangs on it.

import { UNMENTIONED, type Question } from '../../flow/question.js';
import type { FileReader } from '../../source/reader.js';
import { attempt } from '../../source/system-error.js';
import { Answers } from '../answers.js';
import type { FileFacts } from '../facts.js';

/** The facts, with a statement for each name that is asked about and that no other file of the project holds. */
export function withUnmentionedNames(
  facts: readonly FileFacts[],
  projectFiles: () => readonly string[],
  reader: FileReader,
): readonly FileFacts[] {
  const [first, ...rest] = facts;
  let names = namesAskedAbout(facts);
  if (!first || names.length === 0) return facts;
  const linted = new Set(facts.filter(({ problems }) => problems.length === 0).map(({ path }) => path));
  for (const path of projectFiles()) {
    if (names.length === 0) return facts;
    const text = linted.has(path) ? undefined : attempt(() => reader.text(path));
    if (text !== undefined) names = names.filter((name) => !text.includes(name));
  }
  return [{ ...first, statements: [...first.statements, ...names.map((name) => UNMENTIONED + name)] }, ...rest];
}

function nameIn(question: Question): string | undefined {
  const isAsked = question.kind === 'stated' && question.statement.startsWith(UNMENTIONED);
  return isAsked ? question.statement.slice(UNMENTIONED.length) : undefined;
}

function namesAskedAbout(facts: readonly FileFacts[]): string[] {
  const waiting = facts.flatMap(({ findings }) => findings.filter(({ provided }) => provided.some(nameIn)));
  if (waiting.length === 0) return [];
  const answers = new Answers(facts);
  const names = waiting
    .filter(({ provided }) => answers.allHold(provided.filter((question) => !nameIn(question))))
    .flatMap(({ provided }) => provided.flatMap((question) => nameIn(question) ?? []));
  return [...new Set(names)];
}
