// One pass over a file and its headers in one configuration. A header's segment is replayed where it can be.

import type { GapSink } from '../source/gap.js';
import { startOf, type LimitSink } from '../source/limit.js';
import { memoized } from '../source/memoized.js';
import type { Language } from '../source/source-file.js';
import type { Target, TargetEvidence, TargetName } from '../source/target.js';
import { expectCodeOf } from './configs/branches.js';
import { Budget } from './budget.js';
import type { ChunkPool } from './reuse/chunk-pool.js';
import type { TokenPassages } from './chunks/code-reader.js';
import { Header, type ReachedError, type SegmentRecord } from './reuse/header-cache.js';
import { requestForRival, type IncludeRequest, type IncludeSearch } from './includes/includes.js';
import { LimitError, MAX_INCLUDE_DEPTH, MAX_INCLUSIONS, MAX_REENTRIES } from './limits.js';
import type { Expander } from './macros/expander.js';
import type { Journal } from './macros/macro-table.js';
import type { Directive } from './lex/outline.js';
import { macrosOfModel, modelsOfHeader } from './includes/modelled-headers.js';
import type { MacroKind } from './macros/macro.js';
import { evidenceOfHeader, SKETCH, type HeaderEvidence } from './includes/platform-headers.js';
import type { ScannedFile } from './lex/scanned-file.js';
import { SegmentReader } from './segment-reader.js';
import type { Pin, Pins } from './configs/solver.js';
import { Surroundings } from './chunks/surroundings.js';
import { isExpectedToBeMissing, macrosOfSystemHeader } from './includes/system-headers.js';
import { siteOf } from './token.js';
import type { Chunk, CompileOptions, IncludeLookup, Segment, UnresolvedInclude } from './unit.js';
import type { Workspace } from './reuse/workspace.js';

/** What all passes over one linted file share. */
export interface Subject {
  readonly workspace: Workspace;
  /** Never taken from the header cache, nor put into it. */
  readonly file: ScannedFile;
  readonly language: Language;
  /** For a header: a file that includes it. That is read up to the end of the header, or else before it. */
  readonly includer: string | undefined;
  readonly compile: CompileOptions;
  /** In place of the target that the evidence gives, for the branches that ask for other sizes. */
  readonly dataModel?: TargetName;
  readonly search: IncludeSearch;
  readonly chunks: ChunkPool;
  /** Absent where one pass is likely to be all. */
  readonly passages: TokenPassages | undefined;
  /** For each header, the results that used a macro of the linted file. They serve no other file, and go with this one. */
  readonly privateHeaders: Map<Header, Header>;
  /** Only some of its functions will be asked for, so a body is expanded when it is needed. */
  readonly defersBodies: boolean;
  readonly noteLimit: LimitSink;
  readonly noteGap: GapSink;
  /** Of all passes so far. */
  readonly lookups: ReadonlySet<IncludeLookup>;
  noteLookup(lookup: IncludeLookup): void;
}

/** All that a pass takes for granted. */
export interface Premises {
  readonly pins: readonly Pin[];
  /** Whose predefined macros it starts with. */
  readonly platform: Target;
  /** Whose sizes it has. */
  readonly target: Target;
  /** The platform's header that chose those. */
  readonly header?: TargetEvidence;
  /** The branches to read as empty: for each path, their offsets. */
  readonly refuted: ReadonlyMap<string, ReadonlySet<number>>;
  /** The guessed headers that give way to a rival, each with that one's rank. */
  readonly rivals?: ReadonlyMap<string, number>;
}

/** The linted file or a header. Nothing if it cannot be read. */
export function scannedFileAt({ file, workspace }: Subject, path: string): ScannedFile | undefined {
  return path === file.source.path ? file : workspace.headers.open(path)?.file;
}

export class Pass {
  readonly workspace = this.subject.workspace;
  readonly language = this.subject.language;
  readonly budget = new Budget();
  readonly segments: Segment[] = [];
  readonly ownChunks: Chunk[] = [];
  readonly unresolvedIncludes: UnresolvedInclude[] = [];
  readonly missingHeaders = new Set<string>();
  readonly models = new Set<string>();
  readonly errors: ReachedError[] = [];
  /** The branches of the linted file that were taken. */
  readonly takenBranches = new Set<Directive>();
  /** The changes to macros, and for each `#if` group of the linted file that was reached, how many came before it. */
  readonly journal: Journal;
  readonly journalPositions = new Map<Directive, number>();
  /** Those that are included under an `#if`. */
  readonly conditionalHeaders = new Set<string>();
  /** The most telling of the platform's headers that it included. */
  platformHeader: { evidence: HeaderEvidence; isConditional: boolean } | undefined;
  private isUnderCondition = false;
  /** The linted file was entered, if only as part of a declaration. */
  private hasReachedSubject = false;
  private isDone = false;
  private surroundings = Surroundings.TOP;
  private readonly openFiles: ScannedFile[] = [];
  private inclusions = 0;
  private counter = 0;

  /** Runs the pass. */
  constructor(
    readonly subject: Subject,
    readonly premises: Premises,
  ) {
    const { workspace, language, compile, file, includer } = subject;
    if (/\.ino$/i.test(includer ?? file.source.path)) this.platformHeader = { evidence: SKETCH, isConditional: false };
    subject.chunks.startPass();
    workspace.resetMacros(language, compile, premises);
    if (this.platformHeader) this.noteModels('Arduino.h', true);
    this.journal = workspace.macros.journal;
    for (const path of compile.forcedIncludes) if (path !== file.source.path) this.include(path);
    if (includer !== undefined) this.include(includer);
    if (this.hasReachedSubject) return;
    // An includer that took another header with the same guard would hide this one.
    if (includer !== undefined && file.guard) workspace.macros.set(file.guard.name, undefined);
    this.surroundings = Surroundings.TOP;
    this.walk(file, undefined);
  }

  get pins(): Pins {
    return new Map(this.premises.pins.map((pin) => [pin.macro.name, pin]));
  }

  /** The `#error` lines that it reached, and `other` did not. */
  errorsBeyond(other: Pass): ReachedError[] {
    const known = new Set(other.errors.map(({ id }) => id));
    return this.errors.filter(({ id }) => !known.has(id));
  }

  resolve(request: IncludeRequest): string | undefined {
    const lookup = this.lookUp(request);
    this.subject.noteLookup(lookup);
    return lookup.found;
  }

  private lookUp(request: IncludeRequest): IncludeLookup {
    const { search } = this.subject;
    const lookup = search.lookup(request);
    const rank = this.premises.rivals?.get(lookup.found ?? '');
    const rival = rank === undefined ? undefined : search.lookup(requestForRival(request, rank));
    return rival?.found === undefined ? lookup : rival;
  }

  /** The file to paste for the include at `directive`; nothing if it is missing or guarded. */
  openPasted(request: IncludeRequest, includer: ScannedFile, directive: Directive): ScannedFile | undefined {
    const path = this.resolve(request);
    const file = path === undefined ? undefined : scannedFileAt(this.subject, path);
    if (!file) this.noteUnresolved(request, includer, directive);
    if (!file || this.isGuarded(file)) return undefined;
    if (file === this.subject.file && !this.hasReachedSubject) this.hasReachedSubject = this.isDone = true;
    return file;
  }

  /** The code does not compile with what this branch defines, so it is read as empty. */
  isRefuted({ source }: ScannedFile, { start }: Directive): boolean {
    return this.premises.refuted.get(source.path)?.has(start) ?? false;
  }

  /** The `#if` group at `first` was reached, and this branch of it taken. */
  noteGroup(file: ScannedFile, first: Directive, taken: Directive | undefined): void {
    if (file !== this.subject.file) return;
    if (taken) this.takenBranches.add(taken);
    if (!this.journalPositions.has(first)) this.journalPositions.set(first, this.journal.mark());
  }

  /** A way to evaluate conditions of the linted file outside a pass, against the macros as they then stand. */
  conditionExpander(): Expander {
    return new SegmentReader(this, this.subject.file, 0, 0).expander;
  }

  /** False if the file cannot be read. */
  private include(path: string): boolean {
    const isSubject = path === this.subject.file.source.path;
    const header = isSubject ? undefined : this.workspace.headers.open(path);
    const file = isSubject ? this.subject.file : header?.file;
    if (!file) return false;
    if (this.isDone || this.isGuarded(file)) return true;
    if (!this.openFiles.includes(file) || this.openFiles.filter((open) => open === file).length < MAX_REENTRIES) {
      this.walk(file, header);
    } else this.noteReentry(file, this.subject.file);
    return true;
  }

  /** `reading` has the file open too often. Not told for a header, which a later file may replay without reading it. */
  noteReentry({ source }: ScannedFile, reading: ScannedFile | undefined): void {
    if (reading !== this.subject.file) return;
    const detail = `it includes itself, and was entered only ${MAX_REENTRIES} times`;
    this.subject.noteLimit('include-cycle', startOf(source.path), detail);
  }

  private isGuarded({ guard, onceMarker }: ScannedFile): boolean {
    const { macros } = this.workspace;
    return (guard?.coversFile === true && macros.isDefined(guard.name)) || macros.isDefined(onceMarker);
  }

  /** `header` is absent for the linted file. */
  private walk(file: ScannedFile, header: Header | undefined): void {
    if (this.openFiles.length >= MAX_INCLUDE_DEPTH) throw new LimitError('include depth', MAX_INCLUDE_DEPTH);
    if (++this.inclusions > MAX_INCLUSIONS) throw new LimitError('the number of included files', MAX_INCLUSIONS);
    expectCodeOf(file, undefined, this.budget);
    const isFirstOwn = !header && !this.hasReachedSubject;
    this.hasReachedSubject ||= isFirstOwn;
    this.openFiles.push(file);
    for (let position = 0; !this.isDone;) {
      const record = header ? this.headerSegment(header, position) : this.ownSegment(position);
      this.accept(record, !header);
      const { last, include } = record;
      if (last.kind === 'end') break;
      if (include) this.follow(include, file, last);
      position = last.index + 1;
    }
    this.openFiles.pop();
    this.isDone ||= isFirstOwn;
  }

  private follow(request: IncludeRequest, includer: ScannedFile, directive: Directive): void {
    const { parent } = directive;
    const wasUnderCondition = this.isUnderCondition;
    const isInherited = wasUnderCondition && includer !== this.subject.file;
    this.isUnderCondition = isInherited || (parent !== undefined && parent !== includer.guard?.branch);
    const path = this.resolve(request);
    this.notePlatform(evidenceOfHeader(request.name, path !== undefined));
    this.noteModels(request.name, path === undefined);
    if (path === undefined) this.noteSystemHeader(request.name);
    else if (this.isUnderCondition) this.conditionalHeaders.add(path);
    if (path === undefined || !this.include(path)) this.noteUnresolved(request, includer, directive);
    this.isUnderCondition = wasUnderCondition;
  }

  private notePlatform(evidence: HeaderEvidence | undefined): void {
    const { platformHeader: known, isUnderCondition: isConditional } = this;
    const lead = evidence && known ? evidence.rank - known.evidence.rank : 1;
    if (evidence && (lead > 0 || (lead === 0 && known?.isConditional && !isConditional)))
      this.platformHeader = { evidence, isConditional };
  }

  private noteModels(header: string, isMissing: boolean): void {
    for (const model of modelsOfHeader(header)) {
      if (isMissing && !this.models.has(model)) this.supply(macrosOfModel(model), 'fixed');
      this.models.add(model);
    }
  }

  private noteSystemHeader(name: string): void {
    if (!isExpectedToBeMissing(name)) this.missingHeaders.add(name);
    this.supply(macrosOfSystemHeader(name), 'system');
  }

  private supply(definitions: readonly string[], kind: MacroKind): void {
    for (const text of definitions) {
      const macro = this.workspace.macro(text, kind);
      if (macro && !macro.name.macro) this.workspace.macros.set(macro.name, macro);
    }
  }

  private ownSegment(position: number): SegmentRecord {
    const reader = new SegmentReader(this, this.subject.file, position, this.counter);
    const { defersBodies, passages } = this.subject;
    const record = reader.read(this.surroundings, {
      defersBodies: defersBodies && this.premises.pins.length === 0,
      own: passages,
    });
    this.counter = reader.counter;
    return record;
  }

  /** `__COUNTER__` starts afresh in each segment of a header, or no segment that uses it could be reused. */
  private headerSegment(header: Header, position: number): SegmentRecord {
    if (this.premises.refuted.has(header.file.source.path)) return this.readSegment(header, position);
    const { privateHeaders } = this.subject;
    const canReplay = (stored: SegmentRecord): boolean => this.canReplay(stored);
    let record = header.find(position, canReplay) ?? privateHeaders.get(header)?.find(position, canReplay);
    if (record) {
      this.workspace.macros.apply(record.effects.writes);
      this.budget.spend(record.cost);
      for (const { request } of record.innerIncludes) this.resolve(request);
    } else {
      record = this.readSegment(header, position);
      this.storeFor(header, record)?.store(position, record);
    }
    return record;
  }

  private readSegment(header: Header, position: number): SegmentRecord {
    const passages = header.passagesIn(this.language);
    const reader = new SegmentReader(this, header.file, position, 0);
    return reader.read(this.surroundings, { header: { passages, linted: this.subject.file.source } });
  }

  private storeFor(header: Header, { innerIncludes, effects }: SegmentRecord): Header | undefined {
    const { file, privateHeaders } = this.subject;
    if (innerIncludes.some(({ found }) => this.isReadAfresh(found))) return undefined;
    if (!effects.values.macros.some((macro) => macro?.nameSpan.file === file.source)) return header;
    return memoized(privateHeaders, header, () => new Header(header.file));
  }

  private canReplay({ language, before, effects, innerIncludes }: SegmentRecord): boolean {
    return (
      language === this.language &&
      (before === this.surroundings || before.key === this.surroundings.key) &&
      this.workspace.macros.agreesWith(effects) &&
      innerIncludes.every(({ request, found }) => !this.isReadAfresh(found) && this.lookUp(request).found === found)
    );
  }

  private isReadAfresh(path: string | undefined): boolean {
    return path === this.subject.file.source.path || (path !== undefined && this.premises.refuted.has(path));
  }

  private accept({ segment, after, errors, innerIncludes }: SegmentRecord, isOwn: boolean): void {
    this.surroundings = after;
    for (const error of errors) this.errors.push(error);
    if (segment.chunks.length === 0) return;
    if (!isOwn) {
      this.segments.push(segment);
      if (innerIncludes.some(({ found }) => found === this.subject.file.source.path)) this.adoptIncluding(segment);
      return;
    }
    const { defersBodies, chunks: pool } = this.subject;
    const chunks = defersBodies ? segment.chunks : segment.chunks.map((chunk) => pool.share(chunk));
    this.segments.push({ chunks });
    for (const chunk of chunks) if (chunk.file === this.subject.file.source) this.ownChunks.push(chunk);
  }

  /** A file of rows or statements is checked as part of the declaration that includes it. */
  private adoptIncluding({ chunks }: Segment): void {
    const { source } = this.subject.file;
    for (const chunk of chunks) {
      if (!chunk.outline && chunk.tokens.some((token) => siteOf(token).file === source)) this.ownChunks.push(chunk);
    }
  }

  private noteUnresolved({ name }: IncludeRequest, includer: ScannedFile, directive: Directive): void {
    if (includer !== this.subject.file || isExpectedToBeMissing(name)) return;
    const operand = includer.operandOf(directive);
    const start = operand[0]?.start ?? directive.start;
    if (this.unresolvedIncludes.at(-1)?.span.start === start) return;
    this.unresolvedIncludes.push({
      name,
      span: { file: includer.source, start, end: operand.at(-1)?.end ?? directive.end },
    });
  }
}
