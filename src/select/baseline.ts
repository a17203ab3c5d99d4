// The baseline: a file of known findings, which are then left out.

import { isUtf8 } from 'node:buffer';
import { existsSync } from 'node:fs';
import { decode, NOT_UTF8, STRAY } from '../source/decode.js';
import { gitRootOf } from '../source/folders.js';
import { absolutePath, compareText, isWithin, parentOf, relativePath } from '../source/paths.js';
import { readText, settingsBytes, type Snapshot } from '../source/reader.js';
import { SourceError } from '../source/source-file.js';
import { attempt } from '../source/system-error.js';
import { writeAtomically } from '../source/write.js';
import type { BaselineUpdate, Settings } from '../engine/settings.js';
import type { Coverage } from './coverage.js';
import type { Identified } from './fingerprint.js';
import { match, unpaired, type Known } from './matching.js';

const BASELINE_VERSION = 1;
const FIELDS = ['path', 'rule', 'code', 'context'] as const;
const OPTIONAL_FIELDS = ['owner', 'shape', 'names', 'body'] as const;

interface Audit {
  /** The findings that an entry answers for. */
  known: ReadonlySet<Identified>;
  /** Entries whose finding the run would have seen, and did not. */
  stale: Known[];
  /** Entries about files and rules that the run did not check. */
  unchecked: Known[];
}

export class Baseline {
  private readonly base: string;
  readonly entries: readonly Known[];

  constructor(
    private readonly path: string,
    cwd: string,
    stored: readonly Known[] = [],
  ) {
    this.base = baseOf(path, cwd);
    this.entries = stored.map((entry) => ({ ...entry, path: absolutePath(this.base, entry.path) }));
  }

  /** Throws a `SourceError` for a file that is not a baseline. */
  static read(path: string, cwd: string, state?: Snapshot): Baseline {
    return new Baseline(path, cwd, parseEntries(path, settingsBytes(path, state)));
  }

  audit(findings: readonly Identified[], coverage: Coverage): Audit {
    const pairs = match(findings, this.entries, coverage);
    const rest = unpaired(this.entries, pairs);
    const isStale = (entry: Known): boolean => coverage.covers(entry);
    return {
      known: new Set(pairs.keys()),
      stale: rest.filter(isStale),
      unchecked: rest.filter((entry) => !isStale(entry)),
    };
  }

  /** Lists `accepted`, each at its present place, in place of the entries about all that the run checked. */
  rewrite(accepted: readonly Identified[], { known, stale, unchecked }: Audit): BaselineUpdate {
    const entries = [...accepted.map((each) => each.known), ...unchecked];
    // One entry a line, so that changes to it read well in a diff.
    const lines = entries
      .map((entry) => ({ ...entry, path: relativePath(this.base, entry.path) }))
      .sort((left, right) => compareText(keyOf(left), keyOf(right)))
      .map((entry) => `\n    ${JSON.stringify(entry)}`);
    writeAtomically(this.path, `{\n  "version": ${BASELINE_VERSION},\n  "findings": [${lines.join(',')}\n  ]\n}\n`);
    const added = accepted.length - known.size;
    return { path: this.path, entries: entries.length, added, dropped: stale.length, unchecked: unchecked.length };
  }
}

/** `--write-baseline` accepts all of the findings, and `--prune-baseline` only those that the file lists already. */
export function updateBaseline(
  path: string,
  findings: readonly Identified[],
  coverage: Coverage,
  settings: Settings,
): BaselineUpdate {
  const { pruneBaseline, cwd } = settings;
  const baseline = pruneBaseline ? Baseline.read(path, cwd) : baselineToRewrite(path, settings);
  const audit = baseline.audit(findings, coverage);
  return baseline.rewrite(pruneBaseline ? [...audit.known] : findings, audit);
}

/** What `--write-baseline` starts from. A damaged baseline is replaced, since that is the way to mend one. */
function baselineToRewrite(path: string, { cwd, onWarning }: Settings): Baseline {
  const baseline = attempt(() => Baseline.read(path, cwd));
  if (!baseline && existsSync(path) && attempt(() => readText(path).trim())) {
    onWarning?.(`${relativePath(cwd, path)} cannot be read as a baseline, so nothing of it is kept`);
  }
  return baseline ?? new Baseline(path, cwd);
}

/** Paths are relative to a folder that stays the same when the command is run from deeper in the project. */
function baseOf(path: string, cwd: string): string {
  const workingFolder = absolutePath(cwd);
  const folder = parentOf(absolutePath(path));
  return gitRootOf(workingFolder) ?? (isWithin(folder, workingFolder) ? folder : workingFolder);
}

function keyOf({ path, rule, code, context }: Known): string {
  return `${path.normalize()}\0${rule}\0${code}\0${context}`;
}

function parseEntries(path: string, bytes: Buffer): Known[] {
  const { text } = decode(path, bytes);
  const parsed = attempt(() => JSON.parse(text) as { version?: unknown; findings?: unknown } | null);
  const refuse = (cause: string): SourceError =>
    new SourceError(path, `${cause}; write it again with --write-baseline`);
  if (parsed === undefined) throw refuse('is not a baseline: it is not valid JSON');
  if (typeof parsed?.version !== 'number') throw refuse('is not a baseline: it has no version number');
  if (parsed.version !== BASELINE_VERSION) {
    throw refuse(`is a baseline of version ${parsed.version}, and this program reads version ${BASELINE_VERSION}`);
  }
  if (!Array.isArray(parsed.findings)) throw refuse('is not a baseline: it has no list of findings');
  const broken = parsed.findings.findIndex(
    (entry: Partial<Known> | null) =>
      FIELDS.some((field) => typeof entry?.[field] !== 'string') ||
      OPTIONAL_FIELDS.some((field) => typeof (entry?.[field] ?? '') !== 'string'),
  );
  if (broken >= 0) throw refuse(`entry ${broken + 1} of the baseline lacks one of ${FIELDS.join(', ')}`);
  const misread = (parsed.findings as Known[]).findIndex((entry) => entry.path.includes(STRAY));
  if (misread >= 0 && !isUtf8(bytes)) throw new SourceError(path, `entry ${misread + 1} ${NOT_UTF8}`);
  return parsed.findings as Known[];
}
