// The baseline: a file of known findings, which are then left out.

import { gitRootOf } from '../../source/folders.js';
import { absolutePath, compareText, isWithin, parentOf, relativePath } from '../../source/paths.js';
import { readText } from '../../source/reader.js';
import { SourceError } from '../../source/source-file.js';
import { attempt } from '../../source/system-error.js';
import { writeAtomically } from '../../source/write.js';
import { groupBy } from '../group-by.js';
import { likeness, type Identified } from './fingerprint.js';

const BASELINE_VERSION = 1;
const FIELDS = ['path', 'rule', 'code', 'context'] as const;

type Entry = Record<(typeof FIELDS)[number], string>;

export class Baseline {
  private readonly base: string;
  private readonly entries: Map<string, Entry[]>;

  /** Throws a `SourceError` for a file that is not a baseline. */
  constructor(path: string, cwd: string) {
    this.base = baseOf(path, cwd);
    this.entries = groupBy(parseEntries(path), keyOf);
  }

  /** Each entry answers for one finding. */
  newAmong(findings: readonly Identified[]): Identified[] {
    const added = new Set<Identified>();
    for (const [key, copies] of groupBy(findings, (finding) => keyOf(entryOf(finding, this.base)))) {
      for (const copy of surplus(copies, this.entries.get(key) ?? [])) added.add(copy);
    }
    return findings.filter((finding) => added.has(finding));
  }
}

/** One entry a line, so that changes to it read well in a diff. */
export function writeBaseline(path: string, cwd: string, findings: readonly Identified[]): void {
  const base = baseOf(path, cwd);
  const lines = findings
    .map((finding) => entryOf(finding, base))
    .sort((left, right) => compareText(keyOf(left), keyOf(right)) || compareText(left.context, right.context))
    .map((entry) => `\n    ${JSON.stringify(entry)}`);
  writeAtomically(path, `{\n  "version": ${BASELINE_VERSION},\n  "findings": [${lines.join(',')}\n  ]\n}\n`);
}

/** Paths are relative to a folder that stays the same when the command is run from deeper in the project. */
function baseOf(path: string, cwd: string): string {
  const workingFolder = absolutePath(cwd);
  const folder = parentOf(absolutePath(path));
  return gitRootOf(workingFolder) ?? (isWithin(folder, workingFolder) ? folder : workingFolder);
}

function entryOf({ finding, code, context }: Identified, base: string): Entry {
  return { path: relativePath(base, finding.location.path), rule: finding.rule, code, context };
}

function keyOf({ path, rule, code }: Entry): string {
  return `${path.normalize()}\0${rule}\0${code}`;
}

/** Where there are more copies than entries, the new ones are those whose surroundings are least like the old. */
function surplus(copies: Identified[], entries: Entry[]): Identified[] {
  if (copies.length <= entries.length) return [];
  const contexts = entries.map(({ context }) => context);
  return copies
    .filter(({ context }) => !takeFrom(contexts, context))
    .map((copy) => ({ copy, score: contexts.reduce((best, old) => Math.max(best, likeness(old, copy.context)), 0) }))
    .sort((left, right) => right.score - left.score)
    .slice(contexts.length)
    .map(({ copy }) => copy);
}

function takeFrom(items: string[], item: string): boolean {
  const index = items.indexOf(item);
  if (index >= 0) items.splice(index, 1);
  return index >= 0;
}

function parseEntries(path: string): Entry[] {
  const text = readText(path);
  const parsed = attempt(() => JSON.parse(text) as { version?: unknown; findings?: unknown } | null);
  const refuse = (cause: string): SourceError =>
    new SourceError(path, `${cause}; write it again with --write-baseline`);
  if (parsed === undefined) throw refuse('is not a baseline: it is not valid JSON');
  if (typeof parsed?.version !== 'number') throw refuse('is not a baseline: it has no version number');
  if (parsed.version !== BASELINE_VERSION) {
    throw refuse(`is a baseline of version ${parsed.version}, and this program reads version ${BASELINE_VERSION}`);
  }
  if (!Array.isArray(parsed.findings)) throw refuse('is not a baseline: it has no list of findings');
  const broken = parsed.findings.findIndex((entry: Partial<Entry> | null) =>
    FIELDS.some((field) => typeof entry?.[field] !== 'string'),
  );
  if (broken >= 0) throw refuse(`entry ${broken + 1} of the baseline lacks one of ${FIELDS.join(', ')}`);
  return parsed.findings as Entry[];
}
