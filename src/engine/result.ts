// Sums up the facts and the selected findings of a run.

import type { Gap } from '../source/gap.js';
import { UNREACHED_BRANCH, type Limit } from '../source/limit.js';
import { compareText } from '../source/paths.js';
import { FileReader } from '../source/reader.js';
import { attempt } from '../source/system-error.js';
import type { Location } from '../source/source-file.js';
import { adviceOn } from './advice.js';
import type { FileFacts, Problem } from './facts.js';
import { compareLocations } from '../select/order.js';
import { NO_SELECTION, type Selection } from '../select/select.js';
import type { RunResult } from './settings.js';
import { foldCommonCauses } from '../select/common-causes.js';

/** One look at the files: a run makes one, and another after each pass of fixes. */
export interface Pass {
  facts: FileFacts[];
  /** Those that no file's facts hold. */
  problems: Problem[];
  unfollowedLinks: string[];
  cachedFiles: number;
  reader: FileReader;
  selection: Selection & Pick<RunResult, 'mended'>;
}

export function resultOf(pass: Pass, root: string): RunResult {
  const { facts, problems, unfollowedLinks, cachedFiles, reader, selection } = pass;
  const gaps = facts.flatMap((own) => own.gaps);
  const skipped = gaps.flatMap(({ kind, name = '', location, cause }) =>
    kind === 'function' ? { name, location, reason: cause } : [],
  );
  const skippedFunctions = onceEach(skipped, ({ name }) => name);
  const includes = facts.flatMap((own) => own.unresolvedIncludes);
  const unresolvedIncludes = onceEach(includes, ({ name }) => name);
  const isOurs = ({ location }: { location: Location }): boolean => reader.isOurs(location.path);
  const allLimits = [...facts.flatMap((own) => own.limits), ...gaps.flatMap(asLimits)];
  const limits = onceEach(allLimits.filter(isOurs), ({ kind }) => kind);
  const unreachedBranches = limits.filter(({ kind }) => kind === UNREACHED_BRANCH).length;
  const allProblems = [...problems, ...facts.flatMap((own) => own.problems)];
  return {
    findings: foldCommonCauses(selection.findings),
    summary: {
      files: facts.length,
      functionsAnalyzed: facts.reduce((sum, own) => sum + own.functionsAnalyzed, 0),
      functionsSkipped: skippedFunctions.length,
      unresolvedIncludes: unresolvedIncludes.length,
      unreachedBranches,
      limitsReached: limits.length - unreachedBranches,
      ...selection.counts,
      fixed: 0,
    },
    advice: adviceOn(facts, root),
    quieting: selection.quieting ?? [],
    mended: selection.mended,
    identities: new Map(selection.unsuppressed.map((each) => [each.finding.fingerprint, each])),
    skippedFunctions,
    unresolvedIncludes,
    limits,
    remarks: facts.flatMap((own) => own.remarks ?? []).filter(isOurs),
    unfollowedLinks,
    problems: distinct(allProblems, ({ path, message }) => `${path}\0${message}`).sort((left, right) =>
      compareText(left.path, right.path),
    ),
    root,
    cachedFiles,
    source: (path) => (reader.isOurs(path) ? attempt(() => reader.read(path)) : undefined),
  };
}

/** Of a run that was given no file. */
export function emptyResult(root: string): RunResult {
  const nothing = { facts: [], problems: [], unfollowedLinks: [], cachedFiles: 0 };
  return resultOf({ ...nothing, reader: new FileReader({}), selection: NO_SELECTION }, root);
}

/** Reports list skipped functions apart, and the other gaps among the limits. */
function asLimits({ kind, location, cause }: Gap): Limit[] {
  if (kind === 'function' || kind === 'other-language') return [];
  if (kind === 'branch') return [{ kind: UNREACHED_BRANCH, location, detail: `no pass reached this branch: ${cause}` }];
  if (kind === 'conflict') return [{ kind: 'merge-conflict', location, detail: cause }];
  return [{ kind: 'unparsed-declaration', location, detail: `this declaration could not be parsed: ${cause}` }];
}

function onceEach<T extends { location: Location }>(items: T[], nameOf: (item: T) => string): T[] {
  return distinct(
    items,
    (item) => `${item.location.path}\0${item.location.line}\0${item.location.column}\0${nameOf(item)}`,
  ).sort((left, right) => compareLocations(left.location, right.location));
}

function distinct<T>(items: T[], keyOf: (item: T) => string): T[] {
  return [...new Map(items.map((item) => [keyOf(item), item])).values()];
}
