// Answers what a unit asks about the rest of the project, from whichever files hold the answer. One for each thread.

import { isDeepStrictEqual } from 'node:util';
import type { FileJob } from '../../engine/facts.js';
import type { ProjectQueries, SoughtName, SummaryPart, Survey, SurveyResult } from '../../flow/callees/project.js';
import type { UnitFlow } from '../../flow/callees/unit-flow.js';
import { FLOW_SUMMARY, RECURSIVE_SUMMARY } from '../../flow/summaries/summarize.js';
import { locationAt, siteOf } from '../../preprocess/token.js';
import type { IncludeLookup } from '../../preprocess/unit.js';
import type { FunctionSymbol } from '../../semantics/symbols.js';
import type { FunctionDefinition } from '../../semantics/tree.js';
import { Attached } from '../../source/attached.js';
import type { LimitSink } from '../../source/limit.js';
import { memoized } from '../../source/memoized.js';
import type { FileReader } from '../../source/reader.js';
import { SourceError, type SourceReader } from '../../source/source-file.js';
import type { Models } from '../models.js';
import type { NameIndex } from '../names/name-index.js';
import {
  definitionsIn,
  indexNamesOf,
  MAX_DEFINING_FILES,
  nearestTo,
  signatureOf,
  type Callee,
  type Found,
} from './callees.js';
import type { Questions } from './catalogue.js';
import { Evaluator, type Answers, type Remembered, type Reply, type Source } from './evaluator.js';
import { mentionsOf } from './mentions.js';
import type { OpenFile, OpenFiles } from './open-files.js';
import { definitionsSource, mentionsSource, problemsAmong, toSource } from './sources.js';
import { SurveyRun } from './survey-run.js';

/** Answers that outlive their files are forgotten, between two jobs, when there are more than this. */
const MAX_REMEMBERED = 60_000;

/** How answers are tied to the files, where a cache will check them. */
export interface SourceRecorder {
  readonly reader: FileReader;
  fileSource(job: FileJob, lookups: readonly IncludeLookup[]): Source;
  readonly condense?: (sources: Source[]) => Source[];
}

export interface KnowledgeSetup {
  readonly reader: SourceReader;
  readonly index: () => NameIndex;
  readonly files: OpenFiles;
  readonly models: Models;
  readonly questions: Questions;
  readonly recorder?: SourceRecorder | undefined;
}

/** What one job drew on beyond its own file. */
export interface Consulted {
  sources: Source[];
  /** By question. Every source of a file or of mentions belongs to one of them. */
  answers: Map<string, Remembered>;
  /** All that was worked out anew, at any depth. Other threads need not work it out again. */
  learnt: Map<string, Remembered>;
}

/** A question to other files. Its JSON is the key of its answer. */
type CrossFileQuestion =
  | [kind: 'summary', part: string, callee: Callee, files: readonly string[], input: unknown, isCut: boolean]
  | [kind: 'survey', survey: string, sought: SoughtName];

interface Definers {
  readonly files: readonly string[];
  readonly source: Source | undefined;
}

/** The other files that may hold a callee's body. */
interface Route {
  readonly callee: Callee;
  readonly files: readonly string[];
  readonly sources: readonly Source[];
  /** Both as they stand in a question's key. */
  readonly subject: string;
}

const ownAnswers = new Attached<FunctionDefinition, Map<string, Remembered>>();

export class Knowledge implements ProjectQueries {
  readonly flowSummary = FLOW_SUMMARY;
  readonly recursionSummary = RECURSIVE_SUMMARY;
  private readonly evaluator = new Evaluator();
  private readonly remembered = new Map<string, Remembered>();
  private readonly definers = new Map<string, Definers>();
  private routes = new Attached<UnitFlow, Map<FunctionSymbol, Route>>();
  private asked = new Set<string>();
  private readonly fresh = new Set<string>();
  private lintedPath = '';
  private addLimit: LimitSink | undefined;

  constructor(private readonly setup: KnowledgeSetup) {}

  /** `known` are answers of an earlier run that still hold. */
  beginJob(path: string, known: Answers | undefined, addLimit?: LimitSink): void {
    this.lintedPath = path;
    this.addLimit = addLimit;
    if (this.remembered.size > MAX_REMEMBERED) for (const memory of [this.remembered, this.definers]) memory.clear();
    if (known) this.learn(known);
    this.evaluator.sources = new Set();
    this.asked = new Set();
    this.fresh.clear();
  }

  learn(answers: Answers): void {
    answers.forEach((answer, key) => this.remembered.set(key, answer));
  }

  /** Between two jobs, after files have changed. Keeps the answers whose sources all stand. */
  forget(stands: (source: Source) => boolean): void {
    for (const [key, { sources }] of this.remembered) if (!sources.every(stands)) this.remembered.delete(key);
    this.definers.clear();
    this.routes = new Attached();
    // Their trees hold answers too.
    this.setup.files.closeAll();
  }

  endJob(): Consulted {
    this.addLimit = undefined;
    return {
      sources: [...this.evaluator.sources],
      answers: this.answersTo(this.asked),
      learnt: this.answersTo(this.fresh),
    };
  }

  private answersTo(keys: Iterable<string>): Map<string, Remembered> {
    const answers = new Map<string, Remembered>();
    for (const key of keys) {
      const answer = this.remembered.get(key);
      if (answer) answers.set(key, answer);
    }
    return answers;
  }

  /** Asks again what `doubted` answered for a job. Nothing if any answer has changed. */
  confirm(path: string, doubted: Answers, known: Answers): Consulted | undefined {
    this.beginJob(path, known);
    try {
      const isSame = [...doubted].every(([key, answer]) => this.stillAnswers(key, answer));
      const consulted = this.endJob();
      return isSame && problemsAmong(consulted.sources).length === 0 ? consulted : undefined;
    } catch {
      // The analysis that follows meets the same failure, and tells of it.
      return undefined;
    }
  }

  private stillAnswers(key: string, { answer, cycle }: Remembered): boolean {
    const question = JSON.parse(key) as CrossFileQuestion;
    this.asked.add(key);
    const { questions } = this.setup;
    if (question[0] === 'survey') this.survey(questions.survey(question[1]), question[2]);
    else this.askFiles(key, questions.part(question[1]), question[2], question[3], question[4], question[5]);
    const now = this.remembered.get(key);
    return now !== undefined && isDeepStrictEqual([now.answer, now.cycle?.toSorted()], [answer, cycle?.toSorted()]);
  }

  summaryOf<Input, Answer>(
    part: SummaryPart<Input, Answer>,
    symbol: FunctionSymbol,
    input: Input,
    caller: UnitFlow,
  ): Answer | undefined {
    this.setup.questions.part(part.name);
    const reply = this.askFunction(part, symbol, input, caller, false);
    return (reply?.mayCut ? this.askFunction(part, symbol, input, caller, true) : reply)?.answer;
  }

  private askFunction<Input, Answer>(
    part: SummaryPart<Input, Answer>,
    symbol: FunctionSymbol,
    input: Input,
    caller: UnitFlow,
    isCut: boolean,
  ): Reply<Answer> | undefined {
    const { definition, linkName } = symbol;
    if (definition) return this.askDefinition(part, { definition, unit: caller }, input, isCut);
    const { files, subject, callee } = this.routeTo(symbol, caller);
    if (files.length === 0) {
      const { symbol: modelled, unit } = this.setup.models.find(symbol, caller.source) ?? {};
      const body = linkName === undefined ? undefined : modelled?.definition;
      return body && unit && this.askDefinition(part, { definition: body, unit }, input, isCut);
    }
    const own = caller.source.file.path;
    if (new Set(files).size > MAX_DEFINING_FILES) return this.noteRivals(symbol);
    const key = `["summary","${part.name}",${subject},${JSON.stringify(input)},${isCut}]`;
    if (own === this.lintedPath) this.asked.add(key);
    return this.askFiles(key, part, callee, files, input, isCut);
  }

  hasBody(symbol: FunctionSymbol, caller: UnitFlow): boolean {
    return symbol.definition !== undefined || this.routeTo(symbol, caller).files.length > 0;
  }

  modelled(symbol: FunctionSymbol, caller: UnitFlow): FunctionSymbol | undefined {
    return this.setup.models.find(symbol, caller.source)?.symbol;
  }

  survey<Fact>(survey: Survey<Fact>, sought: SoughtName): SurveyResult<Fact> {
    const { name, declaredIn, isThorough } = sought;
    this.setup.questions.survey(survey.name);
    const key = JSON.stringify(['survey', survey.name, { name, declaredIn, isThorough }] satisfies CrossFileQuestion);
    this.asked.add(key);
    const result = this.askOtherFiles(key, () => {
      const proposedFor = (alias: string): readonly string[] =>
        this.filesNaming({ name: alias, declaredIn, isThorough });
      const mentions = mentionsOf(name, proposedFor, this.setup.reader);
      if (!mentions) return { facts: [], isComplete: false, isOverBudget: true };
      return new SurveyRun(survey, name, mentions, (path, needsAll) => this.open(path, needsAll)).run();
    });
    return result.answer ?? { facts: [], isComplete: false, isOverBudget: false };
  }

  private routeTo(symbol: FunctionSymbol, caller: UnitFlow): Route {
    const known = memoized(this.routes, caller, () => new Map<FunctionSymbol, Route>());
    const route = memoized(known, symbol, () => this.findRoute(symbol, caller.source.file.path));
    for (const source of route.sources) this.evaluator.drawOn(source);
    return route;
  }

  private findRoute(symbol: FunctionSymbol, from: string): Route {
    const { name, linkName, definedIn, type } = symbol;
    const names = linkName === undefined ? [] : indexNamesOf(symbol, linkName);
    const definers = names.map((indexed) => this.definersOf(indexed));
    const all = definers.flatMap(({ files }) => files);
    const others = all.filter((path) => path !== from);
    const files = definedIn === undefined ? (all.length > 1 ? nearestTo(from, others) : others) : [definedIn];
    const callee = { name, linkName, signature: signatureOf(type) };
    const sources = definers.flatMap(({ source }) => source ?? []);
    return { callee, files, sources, subject: JSON.stringify([callee, files]).slice(1, -1) };
  }

  /** Told only of the linted file's own calls: which other questions are asked depends on what is remembered. */
  private noteRivals({ name, at }: FunctionSymbol): undefined {
    if (at && this.evaluator.isIdle)
      this.addLimit?.('definitions', locationAt(at), `too many files define \`${name}\` to tell what it does`);
    return undefined;
  }

  private askFiles<Input, Answer>(
    key: string,
    part: SummaryPart<Input, Answer>,
    callee: Callee,
    files: readonly string[],
    input: Input,
    isCut: boolean,
  ): Reply<Answer> {
    return this.askOtherFiles(key, () => {
      const answers = this.definitionsOf(callee, files).map((found) => {
        const reply = this.askDefinition(part, found, input, isCut);
        return (reply.mayCut && !isCut ? this.askDefinition(part, found, input, true) : reply).answer;
      });
      return answers.reduce(
        (a, b) => (a === undefined || b === undefined ? undefined : a === b ? a : part.common(a, b)),
        answers[0],
      );
    });
  }

  private askDefinition<Input, Answer>(
    part: SummaryPart<Input, Answer>,
    { definition, unit }: Found,
    input: Input,
    isCut: boolean,
  ): Reply<Answer> {
    const { file, start } = siteOf(definition.first);
    return this.evaluator.ask({
      key: `${unit.id} ${file.path} ${start} ${definition.symbol?.name} ${part.name} ${isCut} ${JSON.stringify(input)}`,
      isCut,
      memory: memoized(ownAnswers, definition, () => new Map<string, Remembered>()),
      compute: () => part.compute(definition, input, unit),
    });
  }

  private askOtherFiles<Answer>(key: string, compute: () => Answer | undefined): Reply<Answer> {
    if (!this.remembered.has(key)) this.fresh.add(key);
    return this.evaluator.ask({ key, memory: this.remembered, compute, condense: this.setup.recorder?.condense });
  }

  /** A file that defines it twice, or not in its default configuration, is read in all of them. */
  private definitionsOf(callee: Callee, files: readonly string[]): Found[] {
    return [...new Set(files)].flatMap((path) => {
      const file = this.open(path, false);
      const units = file.units.slice(0, 1);
      if (units.length === 0 && file.failure instanceof SourceError) {
        const { path: failed, message } = file.failure;
        this.evaluator.drawOn(toSource('problem', { path: failed, message, isOfCallee: true }));
      }
      const found = definitionsIn(units, callee);
      const isOnlyVersion = found.length > 0 && files.indexOf(path) === files.lastIndexOf(path);
      if (isOnlyVersion || !units[0]?.source.skippedNames().has(callee.name)) return found;
      return definitionsIn(this.open(path, true).units, callee);
    });
  }

  private open(path: string, needsAllConfigurations: boolean): OpenFile {
    const file = this.setup.files.get(path, needsAllConfigurations);
    const source = (file.source ??= this.setup.recorder?.fileSource(file.job, file.lookups));
    if (source) this.evaluator.drawOn(source);
    return file;
  }

  private definersOf(name: string): Definers {
    return memoized(this.definers, name, () => {
      const files = this.setup.index().filesDefining(name);
      return { files, source: this.setup.recorder && definitionsSource(name, files) };
    });
  }

  private filesNaming(sought: SoughtName): readonly string[] {
    const { index, recorder } = this.setup;
    const files = index().filesNaming(sought);
    if (recorder) this.evaluator.drawOn(mentionsSource(sought, files, recorder.reader));
    return files;
  }
}
