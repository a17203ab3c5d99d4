// Gets the facts of files: from the cache where it has them, else by analysis.

import { buildIndex, type IndexStorage } from '../project/names/build-index.js';
import { NameIndex } from '../project/names/name-index.js';
import { digestOfData } from '../source/digest.js';
import { memoized, once } from '../source/memoized.js';
import type { FileReader } from '../source/reader.js';
import { BUILD_HASH, VERSION } from '../version.js';
import { CacheLookup } from './cache/lookup.js';
import type { CacheSetup } from './cache/records.js';
import { userCacheFolder } from './cache/store.js';
import { execute } from './execute/execute.js';
import type { Task } from './execute/protocol.js';
import type { AnalysisOptions, FileFacts } from './facts.js';
import { withObjectsJudged } from './judge-objects.js';
import { mergeFacts } from './merge-facts.js';
import { JobPlanner, plainPlanning } from './plan/jobs.js';
import type { Project, ProjectView } from './plan/project.js';
import { withSearchLimits } from './plan/search-limits.js';
import type { Run } from './run.js';
import type { Settings } from './settings.js';
import { withSteadyTexts } from './steady-texts.js';
import type { Kept } from './warmth.js';
import { witnessesOf } from './witnesses.js';

interface Gathered {
  /** In the order of the paths. */
  facts: FileFacts[];
  cachedFiles: number;
}

export async function gatherFacts(
  paths: readonly string[],
  project: Project,
  reader: FileReader,
  run: Run,
  kept?: Kept,
): Promise<Gathered> {
  const { settings, catalogue, options, timing } = run;
  const planner = new JobPlanner(settings, project, reader);
  const indexData = once(() => buildIndex(project.files(), reader, indexStorageOf(run, reader)));
  const view = {
    reader,
    files: project.files,
    index: once(() => new NameIndex(indexData())),
    jobFor: (path: string) => planner.jobFor(path),
  };
  const cache = cacheSetup(run, reader, await digestOfModels(view, run));
  const lookup = cache && new CacheLookup(cache, view, project.resolver);
  const lonely = new Set<string>();

  async function factsOf(files: readonly string[], onProgress?: Settings['onProgress']): Promise<Gathered> {
    /** By the number of the variant. */
    const byPath = new Map<string, FileFacts[]>();
    function accept(facts: FileFacts): void {
      // Whoever excludes a file that cannot be read has chosen to do without it.
      const problems = facts.problems.filter(({ path, isOfCallee }) => !(isOfCallee && project.isExcluded(path)));
      memoized(byPath, facts.path, () => [])[facts.variant?.number ?? 0] = { ...facts, problems };
      onProgress?.({ done: byPath.size, total: files.length });
    }

    const missed: Task[] = [];
    await timing.measure('plan and cache', () => {
      for (const path of files) {
        const first = planner.jobFor(path);
        if (planner.isIncluderSearchCut(first)) lonely.add(path);
        for (const job of [first, ...planner.variantsOf(first)]) {
          const found = lookup?.find(job) ?? job;
          if ('facts' in found) accept(found.facts);
          else missed.push(found);
        }
      }
    });
    let cachedFiles = files.length - missed.filter(({ variant }) => !variant).length;

    await execute(missed, {
      setup: { options, reading: reader.options, cache },
      catalogue,
      project: { ...view, kept },
      forWorkers: () => ({ index: indexData(), planning: plainPlanning(settings, project.files()) }),
      maxThreads: settings.jobs,
      beforeAnalysis: settings.beforeAnalysis,
      onOutcome(outcome) {
        timing.add(outcome.timing);
        if (outcome.isFromCache && !outcome.facts.variant) cachedFiles++;
        for (const [path, digest] of outcome.digests ?? []) reader.remember(path, digest);
        accept(outcome.facts);
      },
    });
    const readings = files.map((path) => byPath.get(path) ?? []);
    return { facts: readings.flatMap(([first, ...further]) => (first ? mergeFacts(first, further) : [])), cachedFiles };
  }

  const { facts, cachedFiles } = await factsOf(paths, settings.onProgress);
  const witnesses = await witnessesOf(facts, view, async (files) => (await factsOf(files)).facts);
  const judged = await timing.measure('judge objects', () => withObjectsJudged(facts, witnesses, catalogue, options));
  return {
    facts: judged.map((own) => withSearchLimits(withSteadyTexts(own, reader), lonely.has(own.path), project.cutRoots)),
    cachedFiles,
  };
}

/** Of the user's models and their headers, which are looked over on the way. */
async function digestOfModels(view: ProjectView, { settings, catalogue, options }: Run): Promise<string> {
  if (!options.models?.length) return '';
  const { createAnalyzer } = await import('./analyzer.js');
  const reads = (await createAnalyzer(options, view, catalogue)).reviewModels(settings);
  return digestOfData(reads.map((read) => read.map((path) => [path, view.reader.digestOf(path)])));
}

/** A digest of everything, but the files and their compiler options, that facts depend on. */
export function digestOfOptions({ target, maxConfigs, rules, functions }: AnalysisOptions, reader: FileReader): string {
  return digestOfData(VERSION, BUILD_HASH, target, maxConfigs, rules, functions, reader.options.encoding);
}

export function indexStorageOf({ settings, root }: Run, reader: FileReader): IndexStorage | undefined {
  const folder = cacheFolderOf(settings);
  if (folder === undefined) return undefined;
  return { folder, key: digestOfData(BUILD_HASH, root, reader.options.encoding) };
}

function cacheFolderOf({ cache, cacheDir }: Settings): string | undefined {
  return cache ? (cacheDir ?? userCacheFolder()) : undefined;
}

function cacheSetup({ settings, options }: Run, reader: FileReader, models: string): CacheSetup | undefined {
  const folder = cacheFolderOf(settings);
  if (folder === undefined) return undefined;
  return { folder, salt: digestOfData(digestOfOptions(options, reader), reader.options.boundary, models) };
}
