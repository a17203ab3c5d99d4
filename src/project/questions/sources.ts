// What an answer was drawn from. Each source names something of the project, with a digest of how it stood.

import type { ProjectView } from '../../engine/plan/project.js';
import type { SoughtName } from '../../flow/callees/project.js';
import { digestOfData } from '../../source/digest.js';
import type { Problem } from '../../engine/facts.js';
import type { FileReader } from '../../source/reader.js';
import type { Source } from './evaluator.js';
import { MAX_PROPOSED_FILES } from './mentions.js';

type IndexFields =
  [kind: 'definitions', name: string, digest: string] | [kind: 'mentions', sought: SoughtName, digest: string];

export type SourceFields =
  /** A file with its headers, by the key of its record in the cache. */
  | [kind: 'file', record: string]
  | IndexFields
  /** Several sources under one name, so that a long chain of calls does not list its whole tail at each link. */
  | [kind: 'group', record: string, index: number]
  /** A file that could not be read. It never stands, since the cause may be gone next time. */
  | [kind: 'problem', problem: Problem];

export function toSource(...fields: SourceFields): Source {
  return JSON.stringify(fields);
}

export function definitionsSource(name: string, files: readonly string[]): Source {
  return toSource('definitions', name, files.length === 0 ? '' : digestOfData(files));
}

export function isOfDefinitions(source: Source): boolean {
  return (JSON.parse(source) as SourceFields)[0] === 'definitions';
}

export function isOfProblem(source: Source): boolean {
  return source.startsWith('["problem"');
}

export function problemsAmong(sources: readonly Source[]): Problem[] {
  return sources.filter(isOfProblem).map((source) => (JSON.parse(source) as [string, Problem])[1]);
}

export function mentionsSource(sought: SoughtName, files: readonly string[], reader: FileReader): Source {
  if (files.length > MAX_PROPOSED_FILES) return toSource('mentions', sought, 'many');
  return toSource('mentions', sought, digestOfData(files.map((path) => [path, reader.digestOf(path)])));
}

/** Whether the index of names still gives what it gave. */
export function indexAgrees(source: Source, fields: IndexFields, { index, reader }: ProjectView): boolean {
  const [kind, subject] = fields;
  if (kind === 'definitions') return definitionsSource(subject, index().filesDefining(subject)) === source;
  return mentionsSource(subject, index().filesNaming(subject), reader) === source;
}
