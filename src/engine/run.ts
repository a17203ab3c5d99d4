// One run, from settings to findings. What most runs do not need is loaded only when it is asked for.

import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Rule } from '../queries/rule.js';
import { Baseline, updateBaseline } from '../select/baseline.js';
import type { Comparison } from '../select/comparison.js';
import { Coverage, type Scope } from '../select/coverage.js';
import { Levels } from '../select/levels.js';
import { NO_SELECTION, select, type Filters } from '../select/select.js';
import type { DeclaredEncoding } from '../source/declared-encoding.js';
import { encodingNamed } from '../source/decode.js';
import { once } from '../source/memoized.js';
import { absolutePath } from '../source/paths.js';
import { FileReader, type ReaderOptions, type Snapshot } from '../source/reader.js';
import { checkCombination, comparesStates } from './combinations.js';
import type { AnalysisOptions } from './facts.js';
import { gatherFacts } from './gather.js';
import { declaredEncodingOf } from './plan/layers.js';
import { openProject, rootOf, type Project } from './plan/project.js';
import { resultOf, type Pass } from './result.js';
import { UsageError, type RunResult, type Settings } from './settings.js';
import { Timing } from './timing.js';

/** A fix that overlaps another, or that another brings to light, is applied in a later pass. */
export const MAX_FIX_PASSES = 10;

/** What the steps of one run share. */
export interface Run {
  settings: Settings;
  catalogue: readonly Rule[];
  options: AnalysisOptions;
  timing: Timing;
  root: string;
  encoding: DeclaredEncoding | undefined;
  levels: Levels;
}

/** Lints the files, with these contents in place of those on disk. */
type Linter = (overlay?: ReadonlyMap<string, Uint8Array>) => Promise<Pass>;

/** Throws a `UsageError`, or a `SourceError` for a file that the settings name, when the run cannot be done. */
export async function run(settings: Settings, catalogue: readonly Rule[]): Promise<RunResult> {
  if (comparesStates(settings) && !settings.cache) return runWithScratchCache(settings, catalogue);
  const current = prepare(settings, catalogue);
  const { shard } = settings;
  const runAny = comparesStates(settings) ? runComparing : runPlain;
  const result = await current.timing.measure('total', () => (shard ? runShard(shard, current) : runAny(current)));
  return settings.timing ? { ...result, timing: current.timing.totals } : result;
}

/** Two states of a project share most of their files, and it is the cache that tells which. */
async function runWithScratchCache(settings: Settings, catalogue: readonly Rule[]): Promise<RunResult> {
  const cacheDir = mkdtempSync(join(tmpdir(), 'cinit-lint-'));
  try {
    return await run({ ...settings, cache: true, cacheDir }, catalogue);
  } finally {
    rmSync(cacheDir, { recursive: true, force: true });
  }
}

export function prepare(settings: Settings, catalogue: readonly Rule[]): Run {
  const encoding = declaredEncodingOf(settings);
  if (settings.encoding !== undefined && !encodingNamed(settings.encoding)) {
    throw new UsageError(`unknown encoding "${settings.encoding}"; try shift_jis, gbk or windows-1252`);
  }
  checkCombination(settings);
  const levels = new Levels(catalogue, settings);
  const { target, maxConfigs, functions, models, timing, why, dumpsIr } = settings;
  const options = { target, maxConfigs, rules: levels.enabledRules(), functions, models, timing, why, dumpsIr };
  return { settings, catalogue, options, timing: new Timing(), root: rootOf(settings.cwd), encoding, levels };
}

async function runShard(shard: NonNullable<Settings['shard']>, current: Run): Promise<RunResult> {
  const { shareOf, writeShard } = await import('./shards.js');
  const project = await openProject(current.settings);
  const reader = new FileReader({ encoding: current.encoding, boundary: project.boundary });
  const gathered = await gatherFacts(shareOf(project.linted, shard), project, reader, current);
  writeShard(shard, gathered.facts, project, reader, current);
  return resultOf({ ...project, ...gathered, reader, selection: NO_SELECTION }, current.root);
}

async function runPlain(current: Run): Promise<RunResult> {
  const { settings, timing } = current;
  const { merge, snapshot } = settings;
  const filters = loadFilters(current);
  const project = merge ? undefined : await timing.measure('find files', () => openProject(settings, snapshot));
  return runLinter((overlay) => lintOnce(project, { overlay, snapshot }, filters, current), current);
}

async function runComparing(onDisk: Run): Promise<RunResult> {
  const { settings, catalogue, timing } = onDisk;
  const { Comparison } = await import('../select/comparison.js');
  const comparison = await timing.measure('read git', () => Comparison.of(settings));
  const configured = comparison.settingsState && (await settings.configuredIn?.(comparison.settingsState));
  const current = configured ? { ...prepare({ ...settings, ...configured }, catalogue), timing } : onDisk;
  return runLinter(await createComparingLinter(comparison, current), current);
}

/** Before any analysis, so that a wrong baseline is told at once. */
export function loadFilters(current: Run, state?: Snapshot): Filters {
  const { cwd, writeBaseline, otherBaselines = [] } = current.settings;
  const known = writeBaseline === undefined ? current.settings.baseline : undefined;
  return {
    ...scopeOf(current),
    catalogue: current.catalogue,
    baseline: known === undefined ? undefined : Baseline.read(known, cwd, state),
    otherBaselines: otherBaselines.map(({ path, folder }) => ({
      folder,
      read: once(() => Baseline.read(path, folder, state)),
    })),
  };
}

function scopeOf({ settings, root, levels }: Run): Scope {
  const named = settings.paths.map((path) => absolutePath(settings.cwd, path));
  return { root, named, levels, reportsUnused: settings.reportUnusedSuppressions };
}

async function createComparingLinter(comparison: Comparison, current: Run): Promise<Linter> {
  const { settings, timing } = current;
  const filters = loadFilters(current, comparison.settingsState);
  const project = await timing.measure('find files', () => openProject(settings, comparison.current));
  if (comparison.isIdle) return () => lintOnce({ ...project, linted: [] }, {}, { ...filters, named: [] }, current);
  const unfiltered = { ...filters, baseline: undefined, otherBaselines: [] };
  return async (overlay) => {
    const state = { overlay, snapshot: comparison.current };
    const pass = await lintOnce(settings.merge ? undefined : project, state, filters, current);
    const coverage = new Coverage(pass.facts, pass.reader, filters);
    const selection = await comparison.onlyNew(pass, coverage, current, async ({ snapshot, settings: then }, among) => {
      // The code is read as it was configured then, and judged by today's rules.
      const earlier = prepare(then, current.catalogue);
      const run = { ...earlier, timing, options: { ...earlier.options, rules: current.options.rules } };
      return (await lintOnce(project.at(snapshot, among), { snapshot }, unfiltered, run)).selection.unsuppressed;
    });
    return { ...pass, selection };
  };
}

/** Without a project, the facts are those of the shards. */
async function lintOnce(
  project: Project | undefined,
  state: ReaderOptions,
  filters: Filters,
  current: Run,
): Promise<Pass> {
  const { settings, timing, encoding } = current;
  const found = project ?? (await (await import('./shards.js')).readShards(current));
  const reading = { encoding, boundary: found.boundary };
  const kept =
    project && !state.overlay && !state.snapshot ? settings.warmth?.take(reading, project.files()) : undefined;
  const reader = kept?.reader ?? new FileReader({ ...reading, ...state });
  const gathered =
    'facts' in found
      ? { facts: found.facts, cachedFiles: 0 }
      : await gatherFacts(found.linted, found, reader, current, kept);
  const selection = await timing.measure('link and select', () => select(gathered.facts, reader, filters));
  return { ...gathered, problems: found.problems, unfollowedLinks: found.unfollowedLinks, reader, selection };
}

/** Once, and again after each pass of fixes. */
async function runLinter(lint: Linter, current: Run): Promise<RunResult> {
  const first = await lint();
  if (current.settings.fix === 'off') return conclude(first, current);
  const { Fixer } = await import('./fix/fixer.js');
  const fixer = new Fixer(current.encoding, current.settings.unsafeFixes);
  let last = first;
  for (let pass = 0; pass < MAX_FIX_PASSES && fixer.applyPass(last.selection.findings, last.reader); pass++) {
    last = await lint(fixer.overlay());
  }
  if (current.settings.fix === 'dry-run') {
    return { ...conclude(first, current), patch: fixer.patch(absolutePath(current.settings.cwd)) };
  }
  const unwritten = fixer.write();
  if (unwritten.length > 0) last = await lint();
  const result = conclude({ ...last, problems: [...last.problems, ...unwritten] }, current);
  return { ...result, summary: { ...result.summary, fixed: fixer.fixCount } };
}

function conclude(pass: Pass, current: Run): RunResult {
  const { settings, root } = current;
  const path = settings.pruneBaseline ? settings.baseline : settings.writeBaseline;
  if (path === undefined) return resultOf(pass, root);
  const { unsuppressed, counts } = pass.selection;
  const coverage = new Coverage(pass.facts, pass.reader, scopeOf(current));
  const baselineUpdate = updateBaseline(path, unsuppressed, coverage, settings);
  const selection = settings.pruneBaseline
    ? { ...pass.selection, counts: { ...counts, staleBaselineEntries: 0 } }
    : {
        ...NO_SELECTION,
        counts: { ...NO_SELECTION.counts, suppressed: counts.suppressed, baselined: unsuppressed.length },
      };
  return { ...resultOf({ ...pass, selection }, root), baselineUpdate };
}
