// What a change brings in: the project is linted as it was before, and the findings that it had then are left out.

import { kindOf } from '../../source/file-kind.js';
import { nameOf } from '../../source/paths.js';
import type { FileReader, Snapshot } from '../../source/reader.js';
import { attempt } from '../../source/system-error.js';
import type { FileFacts } from '../facts.js';
import type { Finding, Level } from '../finding.js';
import type { Pass } from '../result.js';
import type { Settings } from '../settings.js';
import { knownAs } from './baseline.js';
import { sharesMostLines, type Identified } from './fingerprint.js';
import { Repository } from './git.js';
import { match, type Known } from './matching.js';
import type { Selection } from './select.js';
import { commitRevision, indexSnapshot, renamesAmong, type Revision } from './snapshots.js';

/** Gives the unsuppressed findings of some files, as a snapshot has them. */
export type SnapshotLinter = (snapshot: Snapshot, among: readonly string[]) => Promise<readonly Identified[]>;

interface Old extends Known {
  level: Level;
  owner: string | undefined;
}

export class Comparison {
  private constructor(
    /** None before the first commit, and two during a merge. */
    private readonly bases: readonly Revision[],
    /** The state to report on, unless that is the working tree. */
    readonly current?: Snapshot,
    /** Nothing that the compiler reads has changed. */
    readonly isIdle = false,
  ) {}

  /** Throws a `UsageError`. */
  static of({ cwd, newSince, writeBaseline, pruneBaseline }: Settings): Comparison {
    return newSince === undefined
      ? Comparison.ofIndex(cwd, !writeBaseline && !pruneBaseline)
      : Comparison.since(newSince, cwd);
  }

  private static since(ref: string, cwd: string): Comparison {
    const repository = Repository.around(cwd, '--new-since');
    return new Comparison([commitRevision(repository, repository.mergeBase(ref))]);
  }

  private static ofIndex(cwd: string, mayIdle: boolean): Comparison {
    const repository = Repository.around(cwd, '--staged');
    const current = indexSnapshot(repository);
    if (mayIdle && !isCodeStaged(repository)) return new Comparison([], current, true);
    const parents = ['HEAD', 'MERGE_HEAD'].flatMap((name) => repository.commitOf(name) ?? []);
    const bases = parents.map((commit) => {
      const { snapshot, renames } = commitRevision(repository, commit);
      return {
        snapshot,
        renames: new Map([...renames, ...renamesAmong(repository, repository.stagedChanges(commit))]),
      };
    });
    return new Comparison(bases, current);
  }

  async onlyNew({ facts, selection, reader }: Pass, lint: SnapshotLinter): Promise<Selection> {
    if (selection.findings.length === 0) return selection;
    const among = filesToCompare(selection, facts);
    const textOf = textsThrough(reader);
    const leeway = {
      isGone: ({ path }: Old) => !reader.has(path),
      accepts: (old: Old, now: Identified) => isSameMistake(old, now, textOf),
    };
    const known = new Set<Finding>();
    for (const { snapshot, renames } of this.bases) {
      const olds = (await lint(snapshot, among)).map((each) => oldOf(each, renames));
      for (const { finding } of match(selection.unsuppressed, olds, leeway).keys()) known.add(finding);
    }
    const findings = selection.findings.filter((finding) => !known.has(finding));
    const notNew = selection.findings.length - findings.length;
    return { ...selection, findings, counts: { ...selection.counts, notNew } };
  }
}

/** Those that have a finding. But one that another file brings out, as in a template, may have come from any. */
function filesToCompare({ findings }: Selection, facts: readonly FileFacts[]): string[] {
  const paths = new Set(findings.map(({ location }) => location.path));
  const keyOf = ({ rule, location }: Finding): string => `${location.path}\0${location.line}\0${rule}`;
  const own = new Set(
    facts.flatMap(({ path, findings }) => findings.filter(({ location }) => location.path === path).map(keyOf)),
  );
  return findings.every((finding) => own.has(keyOf(finding))) ? [...paths] : facts.map(({ path }) => path);
}

function isCodeStaged(repository: Repository): boolean {
  const changes = repository.stagedChanges();
  const paths = changes.flatMap(({ path, oldPath }) => [path, oldPath]);
  if (changes.some(({ isSubmodule }) => isSubmodule) || paths.some(kindOf)) return true;
  const includeEnds = [...new Set(paths.map(nameOf))].flatMap((name) => [`${name}"`, `${name}>`]);
  return repository.stagedFilesWith(includeEnds).some(kindOf);
}

function oldOf(identified: Identified, renames: Revision['renames']): Old {
  const known = knownAs(identified);
  const { finding, owner } = identified;
  return { ...known, path: renames.get(known.path) ?? known.path, level: finding.level, owner: owner() };
}

function textsThrough(reader: FileReader): (path: string) => string | undefined {
  const texts = new Map<string, string | undefined>();
  return (path) => {
    if (!texts.has(path))
      texts.set(
        path,
        attempt(() => reader.text(path)),
      );
    return texts.get(path);
  };
}

/** A warning that has become an error is new. So is a line that was mended in one function and written in another. */
function isSameMistake(old: Old, now: Identified, textOf: (path: string) => string | undefined): boolean {
  if (old.level === 'warning' && now.finding.level === 'error') return false;
  if (old.owner === undefined || old.owner === now.owner() || sharesMostLines(old.context, now.context)) return true;
  const isRenamed = !new RegExp(`\\b${old.owner}\\s*\\(`).test(textOf(now.finding.location.path) ?? '');
  return isRenamed;
}
