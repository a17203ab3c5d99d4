// What a change brings in: the project is linted as it was before, and the findings that it had then are left out.

import { kindOf } from '../source/file-kind.js';
import type { Snapshot } from '../source/reader.js';
import type { FileFacts } from '../engine/facts.js';
import { isMoreSevere, type Finding, type Level } from '../engine/finding.js';
import type { Pass } from '../engine/result.js';
import type { Run } from '../engine/run.js';
import type { Settings } from '../engine/settings.js';
import { Change, mayConfigure } from './change.js';
import type { Coverage } from './coverage.js';
import type { Identified } from './fingerprint.js';
import { Repository } from './git.js';
import { match, type Known } from './matching.js';
import { countMended } from './mended.js';
import { ownerNamesOf } from './owners.js';
import { quietingBy, type State } from './quieting.js';
import type { Selection } from './select.js';
import { commitRevision, indexSnapshot, renamesAmong, type Revision } from './snapshots.js';
import { generatedNameOf } from './templates.js';

/** Gives the unsuppressed findings of some files, in an earlier state. */
export type StateLinter = (
  state: State & { snapshot: Snapshot },
  among: readonly string[],
) => Promise<readonly Identified[]>;

interface Old extends Known {
  level: Level;
}

export class Comparison {
  private constructor(
    /** None before the first commit, and several during a merge. */
    private readonly bases: readonly Revision[],
    /** The state to report on, unless that is the working tree. */
    readonly current?: Snapshot,
    /** The files of settings that count in place of those on disk. */
    readonly settingsState?: Snapshot,
    /** Nothing that the compiler reads has changed. */
    readonly isIdle = false,
  ) {}

  /** Throws a `UsageError`. */
  static of({ cwd, newSince, writeBaseline, pruneBaseline }: Settings): Comparison {
    return newSince === undefined
      ? Comparison.ofIndex(cwd, !writeBaseline && !pruneBaseline)
      : Comparison.since(newSince, cwd);
  }

  /** `range` is a ref, or `FROM...TO`. */
  private static since(range: string, cwd: string): Comparison {
    const repository = Repository.around(cwd, '--new-since');
    const [from = '', to] = range.split('...');
    const base = repository.mergeBase(from, to);
    const revision = commitRevision(repository, base);
    if (to === undefined) return new Comparison([revision]);
    const { snapshot } = commitRevision(repository, to);
    const renames = new Map(renamesAmong(repository, repository.changesBetween(base, to)));
    return new Comparison([{ ...revision, renames }], snapshot, new Map([...snapshot].filter(([, bytes]) => bytes)));
  }

  private static ofIndex(cwd: string, mayIdle: boolean): Comparison {
    const repository = Repository.around(cwd, '--staged');
    const current = indexSnapshot(repository);
    if (mayIdle && !isCodeStaged(repository)) return new Comparison([], current, undefined, true);
    const bases = repository.parentsOfNextCommit().map((commit) => {
      const { snapshot, renames } = commitRevision(repository, commit);
      const staged = renamesAmong(repository, repository.stagedChanges(commit));
      return { snapshot, renames: new Map([...renames, ...staged]) };
    });
    return new Comparison(bases, current);
  }

  async onlyNew(pass: Pass, coverage: Coverage, run: Run, lint: StateLinter): Promise<Pass['selection']> {
    const { facts, selection, reader } = pass;
    const countsMended = run.settings.countsMended === true && this.bases.length === 1;
    let mended: number | undefined;
    const leeway = {
      hasLeft: (old: Old) => coverage.hasLeft(old),
      accepts: (old: Old, { finding }: Identified) => !isMoreSevere(finding.level, old.level),
    };
    const known = new Set<Finding>();
    const changes: { change: Change; before: State }[] = [];
    for (const { snapshot, renames } of this.bases) {
      const change = new Change(snapshot, reader);
      const before = { snapshot, settings: await this.settingsBefore(change, run.settings) };
      changes.push({ change, before });
      if (selection.findings.length === 0 && !countsMended) continue;
      const among = new Set([...filesToCompare(selection, facts), ...filesThatLostCode(selection, change)]);
      if (countsMended) for (const path of filesThatMayMend(facts, change, run.settings)) among.add(path);
      const olds = (await lint(before, [...among])).map((each) => oldOf(each, renames));
      for (const { finding } of match(selection.unsuppressed, olds, leeway).keys()) known.add(finding);
      if (countsMended) mended = countMended(olds, pass, coverage, run);
    }
    const [first] = changes;
    const findings = selection.findings
      .filter((finding) => !known.has(finding))
      .map((finding) => ({ ...finding, changedLine: first?.change.lineBehind(finding) }));
    const notNew = selection.findings.length - findings.length;
    const now = { settings: run.settings, snapshot: this.settingsState };
    const quieting = changes.length === 1 && first ? quietingBy(first.change, first.before, now, run) : [];
    const isOurs = ({ location }: Finding): boolean => !run.settings.leftToOthers?.has(location.path);
    return {
      ...selection,
      findings: findings.filter(isOurs),
      quieting,
      mended,
      counts: { ...selection.counts, notNew },
    };
  }

  /** A file of settings that the change leaves alone is the same in both states, even one that git does not track. */
  private async settingsBefore({ paths, base }: Change, settings: Settings): Promise<Settings> {
    if (![...paths].some(mayConfigure)) return settings;
    const state = new Map(this.settingsState);
    for (const path of paths) {
      const bytes = base.get(path);
      if (bytes === undefined) state.delete(path);
      else state.set(path, bytes);
    }
    return { ...settings, ...(await settings.configuredIn?.(state)) };
  }
}

/** Those that have a finding. But one that another file brings out, as in a template, may have come from any. */
function filesToCompare({ findings }: Selection, facts: readonly FileFacts[]): string[] {
  const paths = new Set(findings.map(({ location }) => location.path));
  const keyOf = ({ rule, location }: Finding): string => `${location.path}\0${location.line}\0${rule}`;
  const foreign = new Set(
    facts.flatMap(({ path, findings }) => findings.filter(({ location }) => location.path !== path).map(keyOf)),
  );
  for (const { path, findings } of facts) {
    for (const finding of findings) if (finding.location.path === path) foreign.delete(keyOf(finding));
  }
  return findings.some((finding) => foreign.has(keyOf(finding))) ? facts.map(({ path }) => path) : [...paths];
}

/** The cache serves those that the change does not reach. A merge has none, and would do the work of all its shards. */
function filesThatMayMend(facts: readonly FileFacts[], change: Change, { merge }: Settings): string[] {
  const deleted = [...change.paths].filter((path) => kindOf(path) && !change.after(path));
  return [...facts.map(({ path }) => path).filter((path) => !merge || change.paths.has(path)), ...deleted];
}

/** The function of a finding may have come from one of these, if it is new to its file. */
function filesThatLostCode({ unsuppressed }: Selection, change: Change): string[] {
  const ownersIn = (file?: { text: string }): Set<string> => (file ? ownerNamesOf(file.text) : new Set());
  const touched = unsuppressed.filter(({ finding }) => change.paths.has(finding.location.path));
  const paths = new Set(touched.map(({ known }) => known.path));
  const before = new Map([...paths].map((path) => [path, ownersIn(change.before(path))]));
  if (touched.every(({ known }) => before.get(known.path)?.has(known.owner))) return [];
  return [...change.paths].filter(kindOf).filter((path) => {
    const after = ownersIn(change.after(path));
    return [...ownersIn(change.before(path))].some((owner) => !after.has(owner));
  });
}

function isCodeStaged(repository: Repository): boolean {
  const changes = repository.stagedChanges();
  if (changes.some(({ isSubmodule, isLink }) => isSubmodule || isLink)) return true;
  const reached = new Set<string>();
  for (let paths = changes.flatMap(({ path, oldPath }) => [path, oldPath]); paths.length > 0;) {
    if (paths.some((path) => kindOf(generatedNameOf(path) ?? path) || mayConfigure(path))) return true;
    for (const path of paths) reached.add(path);
    paths = repository.stagedIncludersOf(paths).filter((path) => !reached.has(path));
  }
  return false;
}

function oldOf({ known, finding }: Identified, renames: Revision['renames']): Old {
  return { ...known, path: renames.get(known.path) ?? known.path, level: finding.level };
}
