// One run, from settings to findings. What most runs do not need is loaded only when it is asked for.

import { RULES } from '../../rules/index.js';
import { encodingNamed } from '../source/decode.js';
import { absolutePath } from '../source/paths.js';
import { listProjectFiles } from '../source/project-files.js';
import { FileReader } from '../source/reader.js';
import { gatherFacts, type RunContext } from './gather.js';
import { openProject, rootOf } from './project/project.js';
import { resultOf, type Pass } from './result.js';
import { Levels } from './select/levels.js';
import { select, type Filters } from './select/select.js';
import { withUnmentionedNames } from './select/unlinted.js';
import { UsageError, type RunResult, type Settings } from './settings.js';
import { Timing } from './timing.js';

/** A fix that overlaps another, or that another brings to light, is applied in a later pass. */
export const MAX_FIX_PASSES = 10;

interface Run extends RunContext {
  root: string;
  encoding: string | undefined;
  levels: Levels;
}

/** Lints the files, with these contents in place of those on disk. */
type Linter = (overlay?: ReadonlyMap<string, Uint8Array>) => Promise<Pass>;

/** Throws a `UsageError`, or a `SourceError` for a file that the settings name, when the run cannot be done. */
export async function run(settings: Settings): Promise<RunResult> {
  const current = prepare(settings);
  const { shard } = settings;
  const result = await current.timing.measure('total', () => (shard ? runShard(shard, current) : runWhole(current)));
  return settings.timing ? { ...result, timing: current.timing.totals } : result;
}

function prepare(settings: Settings): Run {
  const encoding = settings.encoding === undefined ? undefined : encodingNamed(settings.encoding);
  if (settings.encoding !== undefined && !encoding) {
    throw new UsageError(`unknown encoding "${settings.encoding}"; try shift_jis, gbk or windows-1252`);
  }
  if (settings.fix !== 'off' && (settings.shard || settings.merge)) {
    throw new UsageError('fixes cannot be combined with --shard or --merge');
  }
  const levels = new Levels(RULES, settings);
  const { target, maxConfigs, functions, timing } = settings;
  const options = { target, maxConfigs, rules: levels.enabledRules(), functions, timing };
  return { settings, options, timing: new Timing(), root: rootOf(settings.cwd), encoding, levels };
}

async function runShard(shard: NonNullable<Settings['shard']>, current: Run): Promise<RunResult> {
  const { shareOf, writeShard } = await import('./shards.js');
  const project = await openProject(current.settings);
  const reader = new FileReader({ encoding: current.encoding });
  const gathered = await gatherFacts(shareOf(project.linted, shard), project, reader, current);
  writeShard(shard, gathered.facts, project, reader, current);
  const selection = { findings: [], unsuppressed: [], counts: { suppressed: 0, baselined: 0, outsideDiff: 0 } };
  return resultOf({ ...gathered, problems: project.problems, reader, selection }, current.root);
}

async function runWhole(current: Run): Promise<RunResult> {
  const lint = await createLinter(current, await loadFilters(current));
  const first = await lint();
  if (current.settings.fix !== 'off') return runFixes(first, lint, current);
  return conclude(first, current);
}

/** Before any analysis, so that a wrong ref or baseline is told at once. */
async function loadFilters({ settings, root, levels }: Run): Promise<Filters> {
  const { cwd, diff, reportUnusedSuppressions: reportsUnused } = settings;
  const known = settings.writeBaseline === undefined ? settings.baseline : undefined;
  const baseline = known === undefined ? undefined : new (await import('./select/baseline.js')).Baseline(known, cwd);
  const changes = diff === undefined ? undefined : new (await import('./select/changes.js')).Changes(diff, cwd);
  return { root, levels, reportsUnused, baseline, changes };
}

async function createLinter(current: Run, filters: Filters): Promise<Linter> {
  const { settings, timing, encoding } = current;
  const project = settings.merge ? undefined : await timing.measure('find files', () => openProject(settings));
  return async (overlay) => {
    const reader = new FileReader({ encoding, overlay });
    const gathered = project
      ? { ...(await gatherFacts(project.linted, project, reader, current)), problems: project.problems }
      : { ...(await (await import('./shards.js')).readShards(settings.merge ?? [], reader, current)), cachedFiles: 0 };
    const files = project?.files ?? ((): string[] => listProjectFiles([current.root]));
    const selection = await timing.measure('link and select', () =>
      select(withUnmentionedNames(gathered.facts, files, reader), reader, filters),
    );
    return { ...gathered, reader, selection };
  };
}

async function runFixes(first: Pass, lint: Linter, current: Run): Promise<RunResult> {
  const { Fixer } = await import('./fix/fixer.js');
  const fixer = new Fixer(current.encoding);
  let last = first;
  for (let pass = 0; pass < MAX_FIX_PASSES && fixer.applyPass(last.selection.findings, last.reader); pass++) {
    last = await lint(fixer.overlay());
  }
  if (current.settings.fix === 'dry-run') {
    return { ...(await conclude(first, current)), patch: fixer.patch(absolutePath(current.settings.cwd)) };
  }
  const unwritten = fixer.write();
  if (unwritten.length > 0) last = await lint();
  const result = await conclude({ ...last, problems: [...last.problems, ...unwritten] }, current);
  return { ...result, summary: { ...result.summary, fixed: fixer.fixCount } };
}

async function conclude(pass: Pass, { settings, root }: Run): Promise<RunResult> {
  if (settings.writeBaseline === undefined) return resultOf(pass, root);
  const { writeBaseline } = await import('./select/baseline.js');
  const { unsuppressed, counts } = pass.selection;
  writeBaseline(settings.writeBaseline, settings.cwd, unsuppressed);
  const selection = {
    findings: [],
    unsuppressed,
    counts: { ...counts, baselined: unsuppressed.length, outsideDiff: 0 },
  };
  return resultOf({ ...pass, selection }, root);
}
