// Analyses one file in each of its configurations, and gives its facts.

import { UnitFlow } from '../flow/callees/unit-flow.js';
import { ObjectGatherer } from '../objects/gather.js';
import { Preprocessor, type CoverageSink } from '../preprocess/preprocessor.js';
import type { IncludeLookup } from '../preprocess/unit.js';
import { reviewModel, type ModelReview } from '../project/model-review.js';
import { Models } from '../project/models.js';
import type { NameIndex } from '../project/names/name-index.js';
import { Questions } from '../project/questions/catalogue.js';
import type { Remembered, Source } from '../project/questions/evaluator.js';
import { Knowledge, type Consulted, type SourceRecorder } from '../project/questions/knowledge.js';
import { OpenFiles, type OpenFile } from '../project/questions/open-files.js';
import { problemsAmong } from '../project/questions/sources.js';
import type { Rule } from '../queries/rule.js';
import { memoized } from '../semantics/lazy.js';
import { Binder } from '../semantics/model.js';
import type { BoundUnit } from '../semantics/readings.js';
import type { SourceReader } from '../source/source-file.js';
import { targetOf } from '../source/target.js';
import { ChunkParser } from '../syntax/parser.js';
import { FactsBuilder } from './analysis/facts-builder.js';
import { FileCheck } from './analysis/file-check.js';
import { RuleSet } from './analysis/rule-set.js';
import { Stopwatch } from './analysis/stopwatch.js';
import type { AnalysisOptions, FileAnalysis, FileJob } from './facts.js';
import type { Kept } from './warmth.js';

export interface AnalyzedProject {
  reader: SourceReader;
  files: () => readonly string[];
  index: () => NameIndex;
  /** For any file of the project, linted or not. */
  jobFor: (path: string) => FileJob;
  recorder?: SourceRecorder | undefined;
  kept?: Kept | undefined;
  /** Nobody wants the facts of the present job any more. They are then left incomplete. */
  isAbandoned?: () => boolean;
}

/** One for each thread. */
export interface Analyzer {
  /** Never throws: whatever goes wrong is among the facts' problems. `known` are earlier answers that still hold. */
  analyze(job: FileJob, known?: ReadonlyMap<string, Remembered>): FileAnalysis;
  /** Asks again what `doubted` answered for a job. Nothing if any answer has changed. */
  confirm(
    job: FileJob,
    doubted: ReadonlyMap<string, Remembered>,
    known: ReadonlyMap<string, Remembered>,
  ): Consulted | undefined;
  learn(answers: ReadonlyMap<string, Remembered>): void;
  /** Throws a `UsageError` or a `SourceError` for a model of the user's that cannot be used. */
  reviewModels(cwd: string): ModelReview[];
  /** These files have changed. `stands` tells which of the recorder's sources are as they were. */
  forget(paths: readonly string[], stands: (source: Source) => boolean): void;
}

export async function createAnalyzer(
  options: AnalysisOptions,
  project: AnalyzedProject,
  catalogue: readonly Rule[],
): Promise<Analyzer> {
  const kept: Omit<Kept, 'reader'> = project.kept ?? { preprocessors: new Map() };
  const { preprocessors } = kept;
  const parser = (kept.parser ??= await ChunkParser.create());
  const models: Models = new Models({
    paths: options.models ?? [],
    jobFor: project.jobFor,
    open: (job) => open(job, false),
    flowOf: (unit, id) => flowOf({ unit, model: binder.modelOf(unit) }, id),
  });
  const binder: Binder = new Binder(parser, (unit) => models.of(unit).map(({ model }) => model));
  const rules = new RuleSet(catalogue.filter(({ id }) => options.rules.includes(id)));
  const judgesObjects = catalogue.some(({ id, judgeMaker }) => judgeMaker && options.rules.includes(id));
  const files = new OpenFiles(open, project.jobFor);
  const knowledge = new Knowledge({
    reader: project.reader,
    index: project.index,
    recorder: project.recorder,
    files,
    models,
    questions: new Questions(catalogue),
  });
  let stopwatch = new Stopwatch(false, 'preprocess');

  function flowOf({ unit, model }: BoundUnit, id = `${unit.file.path} ${unit.key}`): UnitFlow {
    return new UnitFlow(id, unit, model, unit.target, options.functions, knowledge);
  }

  /** All passes are made before any unit is used, since a unit's questions preprocess other files. */
  function open(job: FileJob, hasAllConfigurations: boolean, coverage?: CoverageSink): OpenFile {
    const target = targetOf(job.compile, options.target);
    const preprocessor = memoized(
      preprocessors,
      target,
      () => new Preprocessor({ reader: project.reader, projectFiles: project.files, target }),
    );
    const units: UnitFlow[] = [];
    const lookups: IncludeLookup[] = [];
    const request = { ...job, maxConfigs: options.maxConfigs, defersBodies: !hasAllConfigurations };
    let failure: unknown;
    stopwatch.time('preprocess', () => {
      try {
        for (const unit of preprocessor.units(request, lookups, coverage)) {
          units.push(flowOf({ unit, model: binder.modelOf(unit) }));
        }
      } catch (error) {
        failure = error;
      }
    });
    return { job, units, hasAllConfigurations, lookups, failure, unreadable: preprocessor.unreadableAmong(lookups) };
  }

  return {
    analyze(job: FileJob, known?: ReadonlyMap<string, Remembered>): FileAnalysis {
      stopwatch = new Stopwatch(options.timing, 'parse and bind');
      const facts = new FactsBuilder(job.path);
      if (judgesObjects) facts.objects = new ObjectGatherer(job.path);
      knowledge.beginJob(job.path, known, (...limit) => facts.addLimit(...limit));
      const file = open(job, true, facts);
      // Other files' questions are answered from the usual reading.
      if (!job.variant) files.linted = file;
      const { units, lookups, failure, unreadable } = file;
      try {
        const setup = {
          rules,
          facts,
          stopwatch,
          why: options.why,
          dumpsIr: options.dumpsIr,
          isAbandoned: project.isAbandoned,
        };
        new FileCheck(setup, binder, flowOf).run(units);
        if (failure) facts.fail(failure);
      } catch (error) {
        facts.fail(error);
      }
      files.linted = undefined;
      const consulted = knowledge.endJob();
      for (const error of unreadable) facts.fail(error);
      for (const problem of problemsAmong(consulted.sources)) facts.addProblem(problem);
      return {
        facts: { ...facts.finish(), ...(job.variant && { variant: job.variant }) },
        lookups,
        consulted,
        ...(options.timing && { timing: stopwatch.totals() }),
      };
    },
    confirm({ path }, doubted, known): Consulted | undefined {
      knowledge.beginJob(path, known);
      try {
        const isSame = [...doubted].every(([key, answer]) => knowledge.stillAnswers(key, answer));
        const consulted = knowledge.endJob();
        return isSame && problemsAmong(consulted.sources).length === 0 ? consulted : undefined;
      } catch {
        // The analysis that follows meets the same failure, and tells of it.
        return undefined;
      }
    },
    learn: (answers) => knowledge.learn(answers),
    reviewModels: (cwd) => (options.models ?? []).map((path) => reviewModel(models.open(path), project, cwd)),

    forget(paths: readonly string[], stands: (source: Source) => boolean): void {
      for (const preprocessor of preprocessors.values()) preprocessor.forget(paths);
      knowledge.forget(stands);
    },
  };
}
