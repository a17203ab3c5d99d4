// Analyses one file in each of its configurations, and gives its facts.

import { UnitFlow } from '../flow/callees/unit-flow.js';
import { ObjectGatherer } from '../objects/gather.js';
import { Preprocessor, type CoverageSink } from '../preprocess/preprocessor.js';
import type { IncludeLookup, Unit } from '../preprocess/unit.js';
import { reviewModel } from '../project/model-review.js';
import { Models } from '../project/models.js';
import { Questions } from '../project/questions/catalogue.js';
import type { Answers, Source } from '../project/questions/evaluator.js';
import { Knowledge, type SourceRecorder } from '../project/questions/knowledge.js';
import { OpenFiles, type Opener, type OpenFile } from '../project/questions/open-files.js';
import { problemsAmong } from '../project/questions/sources.js';
import type { Rule } from '../queries/rule.js';
import { Binder } from '../semantics/model.js';
import { memoized } from '../source/memoized.js';
import type { SourceReader } from '../source/source-file.js';
import { targetOf } from '../source/target.js';
import { ChunkParser } from '../syntax/parser.js';
import { FactsBuilder } from './analysis/facts-builder.js';
import { FileCheck } from './analysis/file-check.js';
import { RuleSet } from './analysis/rule-set.js';
import { Stopwatch } from './analysis/stopwatch.js';
import type { AnalysisOptions, FileAnalysis, FileJob } from './facts.js';
import type { ProjectView } from './plan/project.js';
import type { Settings } from './settings.js';
import type { Kept } from './warmth.js';

export interface AnalyzedProject extends Omit<ProjectView, 'reader'> {
  reader: SourceReader;
  recorder?: SourceRecorder | undefined;
  /** Nobody wants the facts of the present job any more. They are then left incomplete. */
  isAbandoned?: () => boolean;
}

export async function createAnalyzer(
  options: AnalysisOptions,
  project: AnalyzedProject,
  catalogue: readonly Rule[],
): Promise<Analyzer> {
  const kept: Omit<Kept, 'reader'> = project.kept ?? { preprocessors: new Map() };
  kept.parser ??= await ChunkParser.create();
  return new Analyzer(options, project, catalogue, kept.parser, kept.preprocessors);
}

/** One for each thread. */
export class Analyzer implements Opener {
  readonly knowledge: Knowledge;
  private readonly models: Models;
  private readonly binder: Binder;
  private readonly rules: RuleSet;
  private readonly judgesObjects: boolean;
  private readonly files: OpenFiles;
  private stopwatch = new Stopwatch(false, 'preprocess');

  constructor(
    private readonly options: AnalysisOptions,
    private readonly project: AnalyzedProject,
    catalogue: readonly Rule[],
    parser: ChunkParser,
    private readonly preprocessors: Kept['preprocessors'],
  ) {
    const enabled = catalogue.filter(({ id }) => options.rules.includes(id));
    this.rules = new RuleSet(enabled);
    this.judgesObjects = enabled.some(({ judgeMaker }) => judgeMaker);
    this.models = new Models(options.models ?? [], project.jobFor, this);
    this.binder = new Binder(parser, (unit) => this.models.of(unit).map(({ model }) => model));
    this.files = new OpenFiles(this, project.jobFor);
    const questions = new Questions(catalogue);
    this.knowledge = new Knowledge({ ...project, files: this.files, models: this.models, questions });
  }

  /** Never throws: whatever goes wrong is among the facts' problems. `known` are earlier answers that still hold. */
  analyze(job: FileJob, known?: Answers): FileAnalysis {
    const { options, rules, files, knowledge } = this;
    const stopwatch = (this.stopwatch = new Stopwatch(options.timing, 'parse and bind'));
    const facts = new FactsBuilder(job.path, this.judgesObjects ? new ObjectGatherer(job.path) : undefined);
    knowledge.beginJob(job.path, known, (...limit) => facts.addLimit(...limit));
    const file = this.open(job, true, facts);
    // Other files' questions are answered from the usual reading.
    if (!job.variant) files.linted = file;
    const { units, lookups, failure, unreadable } = file;
    try {
      const { why, dumpsIr } = options;
      const setup = { rules, facts, stopwatch, why, dumpsIr, isAbandoned: this.project.isAbandoned };
      new FileCheck(setup, this.binder, this).run(units);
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
  }

  /** Gives the files that each of the user's models read. Throws a `UsageError` or a `SourceError` for a bad one. */
  reviewModels({ cwd, onWarning }: Settings): string[][] {
    const reviews = (this.options.models ?? []).map((path) => reviewModel(this.models.open(path), this.project, cwd));
    for (const warning of reviews.flatMap(({ warnings }) => warnings)) onWarning?.(warning);
    return reviews.map(({ read }) => read);
  }

  /** These files have changed. `stands` tells which of the recorder's sources are as they were. */
  forget(paths: readonly string[], stands: (source: Source) => boolean): void {
    for (const preprocessor of this.preprocessors.values()) preprocessor.forget(paths);
    this.knowledge.forget(stands);
  }

  /** All passes are made before any unit is used, since a unit's questions preprocess other files. */
  open(job: FileJob, hasAllConfigurations: boolean, coverage?: CoverageSink): OpenFile {
    const { options, project } = this;
    const target = targetOf(job.compile, options.target);
    const preprocessor = memoized(
      this.preprocessors,
      target,
      () => new Preprocessor({ reader: project.reader, projectFiles: project.files, target }),
    );
    const units: UnitFlow[] = [];
    const lookups: IncludeLookup[] = [];
    const request = { ...job, maxConfigs: options.maxConfigs, defersBodies: !hasAllConfigurations };
    let failure: unknown;
    this.stopwatch.time('preprocess', () => {
      try {
        for (const unit of preprocessor.units(request, lookups, coverage)) units.push(this.flowOf(unit));
      } catch (error) {
        failure = error;
      }
    });
    return { job, units, hasAllConfigurations, lookups, failure, unreadable: preprocessor.unreadableAmong(lookups) };
  }

  flowOf(unit: Unit, name = unit.file.path, model = this.binder.modelOf(unit)): UnitFlow {
    return new UnitFlow(`${name} ${unit.key}`, unit, model, unit.target, this.options.functions, this.knowledge);
  }
}
