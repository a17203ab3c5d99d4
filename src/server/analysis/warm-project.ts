// One project under one set of settings, whose headers and summaries are kept from edit to edit.

import { createAnalyzer, type Analyzer } from '../../engine/analyzer.js';
import type { FileFacts, FileJob } from '../../engine/facts.js';
import { indexStorageOf } from '../../engine/gather.js';
import type { Source } from '../../project/questions/evaluator.js';
import { withObjectsJudged } from '../../engine/judge-objects.js';
import { witnessesOf } from '../../engine/witnesses.js';
import type { SoughtName } from '../../flow/callees/project.js';
import { mentionsSource } from '../../project/questions/sources.js';
import { mergeFacts } from '../../engine/merge-facts.js';
import { buildIndex, scanFile } from '../../project/names/build-index.js';
import { NameIndex } from '../../project/names/name-index.js';
import { JobPlanner } from '../../engine/plan/jobs.js';
import type { ProjectView } from '../../engine/plan/project.js';
import type { Run } from '../../engine/run.js';
import { IncludeResolver } from '../../preprocess/includes/include-resolver.js';
import { attempt } from '../../source/system-error.js';
import type { BufferReader } from './buffer-reader.js';
import { Dependencies } from './dependencies.js';

const INCLUDE_LINE = /^.*\b(?:include|import|define).*/gm;

/** Of one file, before its makers are judged. */
interface Reading {
  readonly facts: FileFacts;
  readonly sources: readonly Source[];
}

export class WarmProject {
  private readonly readings = new Map<string, Reading>();
  private readonly view: ProjectView;
  private readonly dependencies: Dependencies;
  private analyzer: Analyzer | undefined;
  private index: NameIndex | undefined;
  private planner: JobPlanner | undefined;
  /** Of each edited file. The planner has read only these lines, and is costly to replace. */
  private readonly includeLines = new Map<string, string>();
  /** For each file whose last facts still hold, what they were drawn from. */
  private readonly sources = new Map<string, readonly Source[]>();

  constructor(
    private readonly run: Run,
    private readonly reader: BufferReader,
    files: readonly string[],
    private readonly isAbandoned: () => boolean,
  ) {
    this.view = {
      reader,
      files: () => files,
      index: () => (this.index ??= new NameIndex(buildIndex(files, reader, indexStorageOf(run, reader)))),
      jobFor: (path) => this.currentPlanner().jobFor(path),
    };
    this.dependencies = new Dependencies(this.view);
    // The cache may hold their names, and they are then never read.
    for (const path of files) reader.stamps.watch(path);
  }

  /** Nothing if it was abandoned. */
  async analyze(path: string): Promise<FileFacts | undefined> {
    const { isAbandoned, view } = this;
    const analyzer = (this.analyzer ??= await this.newAnalyzer());
    this.sources.delete(path);
    const own = this.read(path, analyzer);
    const sources = [...own.sources];
    const filesNaming = (sought: SoughtName): string[] => {
      const files = view.index().filesNaming(sought);
      sources.push(mentionsSource(sought, files, view.reader));
      return files;
    };
    const witnesses = await witnessesOf([own.facts], { ...view, index: () => ({ filesNaming }) }, (paths) => {
      const readings = paths.flatMap((other) => (isAbandoned() ? [] : this.read(other, analyzer)));
      for (const reading of readings) sources.push(...reading.sources);
      return Promise.resolve(readings.map(({ facts }) => facts));
    });
    if (isAbandoned()) return undefined;
    this.sources.set(path, sources);
    return withObjectsJudged([own.facts], witnesses, this.run.catalogue, this.run.options)[0];
  }

  private read(path: string, analyzer: Analyzer): Reading {
    const known = this.readings.get(path);
    if (known) return known;
    const job = this.view.jobFor(path);
    const sources: Source[] = [];
    const factsOf = (each: FileJob): FileFacts => {
      const { facts, lookups, consulted } = analyzer.analyze(each);
      if (!this.isAbandoned()) sources.push(this.dependencies.fileSource(each, lookups), ...consulted.sources);
      return facts;
    };
    const reading = { facts: mergeFacts(factsOf(job), this.currentPlanner().variantsOf(job).map(factsOf)), sources };
    if (!this.isAbandoned()) this.readings.set(path, reading);
    return reading;
  }

  isUpToDate(path: string): boolean {
    return this.sources.has(path);
  }

  dependsOn(path: string, other: string): boolean {
    return this.dependencies.reads(this.sources.get(path) ?? [], other);
  }

  /** These files read differently. None has come or gone. */
  noteChanges(paths: readonly string[]): void {
    if (paths.length === 0) return;
    for (const path of paths) this.reader.forget(path);
    for (const path of paths) this.index?.replace(path, scanFile(path, this.reader));
    const isReplanned = paths.filter((path) => this.hasOtherIncludes(path)).length > 0;
    if (isReplanned) this.planner = undefined;
    const stands = this.dependencies.standingAfter(paths, isReplanned);
    for (const [path, sources] of this.sources) if (!sources.every(stands)) this.sources.delete(path);
    for (const [path, { sources }] of this.readings) if (!sources.every(stands)) this.readings.delete(path);
    this.analyzer?.forget(paths, stands);
  }

  private hasOtherIncludes(path: string): boolean {
    const lines = JSON.stringify(attempt(() => this.reader.text(path).match(INCLUDE_LINE)) ?? []);
    const before = this.includeLines.get(path);
    this.includeLines.set(path, lines);
    return lines !== before;
  }

  private async newAnalyzer(): Promise<Analyzer> {
    const { options, catalogue, settings } = this.run;
    const project = { ...this.view, recorder: this.dependencies, isAbandoned: this.isAbandoned };
    const analyzer = await createAnalyzer(options, project, catalogue);
    analyzer.reviewModels(settings);
    return analyzer;
  }

  private currentPlanner(): JobPlanner {
    const { files, reader } = this.view;
    this.planner ??= new JobPlanner(this.run.settings, { files, resolver: new IncludeResolver(files, reader) }, reader);
    return this.planner;
  }
}
