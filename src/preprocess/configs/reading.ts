// One reading of a file, as a unit, and the readings next to it: with fewer pins, other guesses or other sizes.

import { memoized } from '../../source/memoized.js';
import type { Span } from '../../source/source-file.js';
import { branchesAround, conditionNamesOf, namesInSkippedBranches } from './branches.js';
import { withCompanions } from './companions.js';
import { describeCondition, neededPins, withImplied } from './dependence.js';
import { guessedHeadersOf, isAssumed, suspectsFor, type Guess } from './guesses.js';
import type { Name } from '../lex/lexicon.js';
import { withinLimits } from '../limits.js';
import type { Directive } from '../lex/outline.js';
import { Pass, type Premises, type Subject } from '../pass.js';
import { isForWindows } from '../includes/platform-headers.js';
import { Solver, type Pin } from './solver.js';
import { isSteady } from './steadiness.js';
import { narrowed, originOfTarget, targetFor, withHeader } from './targets.js';
import { overlaps, spanOfChunk } from './touched-chunks.js';
import type { Alternative, Chunk, Conflict, Dependence, Unit } from '../unit.js';

/** How many macros are tried as the one that the build defines. */
const MAX_DEFINES_TRIED = 3;
/** How many other headers are tried in place of a guessed one. */
const MAX_RIVALS_TRIED = 3;
const MAX_GUESSES_BLAMED = 6;

/** What the readings of one configuration share. */
export interface Origin {
  /** Picks the chunks to check. */
  readonly select: (pass: Pass) => readonly Chunk[];
  /** The macros that bear on a branch through other macros. */
  readonly variablesIn: (branch: Directive) => readonly Name[];
  readonly passesError: boolean;
}

const NOTHING_REFUTED: Premises['refuted'] = new Map();

/** A pass under these pins, on the target that they imply. */
export function passUnder(subject: Subject, pins: readonly Pin[], refuted = NOTHING_REFUTED): Pass {
  const platform = targetFor(subject, pins);
  const pass = new Pass(subject, { pins, refuted, platform, target: platform });
  if (!pass.platformHeader) return pass;
  const premises = withHeader(subject, pass.premises, pass.platformHeader.evidence, pass.platformHeader.isConditional);
  return premises.target === platform ? Object.assign(pass, { premises }) : new Pass(subject, premises);
}

/** The pins of a pass that has just ended, with each of these names in turn, if it is free to be defined. */
export function pinsDefining(pass: Pass, names: readonly Name[]): Pin[][] {
  const solver = new Solver(pass);
  const { pins } = pass;
  return [...new Set(names)]
    .flatMap((name) => solver.defining(name, pins) ?? [])
    .slice(0, MAX_DEFINES_TRIED)
    .map((extended) => [...extended.values()]);
}

export class Reading implements Unit {
  private readonly subject = this.pass.subject;
  private readonly premises = this.pass.premises;
  readonly file = this.subject.file.source;
  readonly language = this.subject.language;
  readonly includer = this.subject.includer;
  readonly noteLimit = this.subject.noteLimit;
  readonly target = this.premises.target;
  readonly segments = this.pass.segments;
  readonly ownChunks = this.pass.ownChunks;
  readonly unresolvedIncludes = this.pass.unresolvedIncludes;
  readonly missingHeaders = this.pass.missingHeaders;
  readonly models = this.pass.models;
  readonly chunksToCheck = this.origin.select(this.pass);
  readonly passesError = this.origin.passesError;
  private readonly chosen = this.premises.pins.filter(({ isImplied }) => !isImplied);
  private readonly errorCount = this.pass.errors.length;
  /** The readings next to this one, by what they change. */
  private readonly neighbours = new Map<string, Reading | undefined>();

  constructor(
    private readonly origin: Origin,
    private readonly pass: Pass,
  ) {}

  get key(): string {
    const { pins, refuted, target, rivals = [] } = this.premises;
    const branches = [...refuted].map(([path, offsets]) => `${path}:${[...offsets].join()}`);
    return [target.name, ...pins.map(({ description }) => description), ...branches, ...rivals].join(' ');
  }

  get targetOrigin(): string | undefined {
    return originOfTarget(this.subject, this.premises);
  }

  takes({ file: { path }, start }: Span): boolean {
    const { file } = this.subject;
    const [innermost] = path === file.source.path ? branchesAround(file, start) : [];
    return innermost === undefined || this.pass.takenBranches.has(innermost);
  }

  skippedNames(): ReadonlySet<string> {
    return namesInSkippedBranches(this.subject.file, this.pass.takenBranches);
  }

  conditionAt(span: Span): string | undefined {
    return this.dependenceAt(span).condition;
  }

  dependenceAt(span: Span, showsIn?: (unit: Unit) => boolean): Dependence {
    const { chosen } = this;
    const offset = span.file.path === this.file.path ? span.start : undefined;
    const tested = this.pinsDeciding(span);
    const certain = showsIn ? this.pinsReaching(span, tested) : tested;
    const others = showsIn ? chosen.filter((pin) => !certain.includes(pin)) : [];
    const needed = neededPins(certain, others, (pins) => {
      const reading = this.keeping(pins);
      return reading !== undefined && reading.errorCount <= this.errorCount && showsIn?.(reading) === true;
    });
    const pins = chosen.filter((pin) => certain.includes(pin) || needed.includes(pin));
    const needsMore = pins.length > Math.max(certain.length, 1);
    // A pin that only gets a header past its `#error` is no cause of the finding.
    const plain = needsMore ? this.keeping(certain) : undefined;
    const isDemanded = plain && (certain.length === 0 ? plain.errorCount > this.errorCount : showsIn?.(plain));
    return {
      condition: describeCondition(pins, this.subject, offset, this.pass.takenBranches),
      isCombination: needsMore && !isDemanded,
      reading: (showsIn && pins.length < chosen.length && this.keeping(pins)) || this,
      assumesValue: pins.some(({ hasValue }) => hasValue),
      overridden: pins.find(({ overridesDefine }) => overridesDefine)?.macro.name.text,
    };
  }

  withCompanionsAt(span: Span): Unit | undefined {
    const deciding = this.pinsDeciding(span);
    const pass = deciding.length > 0 ? this.passWith(this.premises) : undefined;
    const pins = pass && withCompanions(pass, deciding);
    return pins && this.validReadingOf(this.passUnder(pins));
  }

  guessBehind(isGoneIn: (unit: Unit) => boolean): string | undefined {
    for (let rank = 1; rank <= MAX_RIVALS_TRIED; rank++) {
      const guessed = guessedHeadersOf(this.subject, rank);
      const isGoneWithout = (paths: readonly string[]): boolean => {
        const reading = this.withRivalsOf(paths, rank);
        return reading !== undefined && isGoneIn(reading);
      };
      if (guessed.length === 0) break;
      if (isGoneWithout(guessed))
        return guessed.slice(0, MAX_GUESSES_BLAMED).find((path) => isGoneWithout([path])) ?? guessed[0];
    }
    return undefined;
  }

  private withRivalsOf(paths: readonly string[], rank: number): Reading | undefined {
    const premises = { ...this.premises, rivals: new Map(paths.map((path) => [path, rank])) };
    return memoized(this.neighbours, `rivals ${rank} ${paths.join()}`, () =>
      this.validReadingOf(this.passWith(premises)),
    );
  }

  isSteadyAt(span: Span, site: Span): boolean {
    return isSteady(this.pass, span, site);
  }

  *alternativesFor(conflicts: readonly Conflict[]): Iterable<Alternative> {
    const { subject } = this;
    const suspects = suspectsFor(subject, conflicts);
    // Only a pass shows the macros, and others have run since this one.
    const pass = suspects.length > 0 ? this.passWith(this.premises) : undefined;
    if (!pass) return;
    const isGuess = ({ names }: Guess): boolean => names.some((name) => isAssumed(subject, name));
    const guesses = suspects.flatMap((branches) => branches.find(isGuess) ?? []);
    if (guesses.length === 0) return;
    const ownBranches = guesses.filter(({ file }) => file === subject.file).map(({ branch }) => branch);
    const displaced = this.chunksToCheck.filter((chunk) => chunk.isFunction && liesInAny(chunk, ownBranches));

    const guessedNames = guesses.flatMap(({ names }) => names);
    for (const pins of pinsDefining(pass, guessedNames)) {
      const unit = this.validReadingOf(this.passUnder(pins));
      if (unit?.takesAllOf(this.pass.takenBranches, ownBranches)) yield unit.besides(displaced);
    }
    const unit = this.validReadingOf(this.passUnder(this.premises.pins, refuting(this.premises.refuted, guesses)));
    if (unit) yield unit.besides(displaced);
  }

  narrowed(): Unit | undefined {
    const premises = narrowed(this.subject, this.premises);
    return premises && memoized(this.neighbours, 'narrowed', () => this.validReadingOf(this.passWith(premises)));
  }

  withOwnSizesAt(span: Span): Unit | undefined {
    const { subject, premises } = this;
    if (premises.pins.length === 0 || span.file.path !== this.file.path) return undefined;
    const platform = targetFor(subject, withImplied(this.pinsDeciding(span), premises.pins));
    if (platform === premises.platform) return undefined;
    const own = { ...premises, platform, target: platform };
    const { header } = premises;
    const sized = header && !isForWindows(header) ? withHeader(subject, own, header, true) : own;
    return memoized(this.neighbours, `platform ${platform.name}`, () => this.readingOf(this.passWith(sized)));
  }

  /** The pins that the branches around `span` test. */
  private pinsDeciding(span: Span): Pin[] {
    const { subject, chosen } = this;
    if (chosen.length === 0 || span.file.path !== this.file.path) return [];
    const [innermost] = branchesAround(subject.file, span.start);
    const names = new Set(conditionNamesOf(subject.file, innermost));
    for (let test = innermost; test; test = test.previous ?? test.parent) {
      for (const { text } of this.origin.variablesIn(test)) names.add(text);
    }
    const isTested = (pin: Pin): boolean => names.has(pin.macro.name.text);
    const tested = chosen.filter(isTested);
    // `#ifndef __linux__` may be taken only because another system is pinned.
    const unexplained = this.premises.pins.filter((pin) => isTested(pin) && !withImplied(tested, [pin]).includes(pin));
    const cause = chosen.find((pin) => withImplied([pin], unexplained).length > 0);
    return cause ? [...tested, cause] : tested;
  }

  /** Of `#if defined(A) || defined(B)`, one pin is enough. */
  private pinsReaching(span: Span, tested: Pin[]): Pin[] {
    let needed = tested;
    for (const pin of tested.length > 1 ? tested.slice(0, MAX_DEFINES_TRIED + 1) : []) {
      const rest = needed.filter((other) => other !== pin);
      if (rest.length > 0 && this.keeping(rest)?.takes(span)) needed = rest;
    }
    return needed;
  }

  /** With only these pins, whatever `#error` it then reaches. */
  private keeping(chosen: readonly Pin[]): Reading | undefined {
    const pins = withImplied(chosen, this.premises.pins);
    const key = pins.map(({ description }) => description).join();
    return memoized(this.neighbours, `pins ${key}`, () => this.readingOf(this.passUnder(pins)));
  }

  private passUnder(pins: readonly Pin[], refuted = this.premises.refuted): Pass | undefined {
    return withinLimits(() => passUnder(this.subject, pins, refuted));
  }

  private passWith(premises: Premises): Pass | undefined {
    return withinLimits(() => new Pass(this.subject, premises));
  }

  private readingOf(pass: Pass | undefined): Reading | undefined {
    return pass && new Reading(this.origin, pass);
  }

  /** Nothing if the pass reaches more `#error` lines than this one. */
  private validReadingOf(pass: Pass | undefined): Reading | undefined {
    return pass && pass.errors.length <= this.errorCount ? this.readingOf(pass) : undefined;
  }

  private takesAllOf(branches: ReadonlySet<Directive>, except: readonly Directive[]): boolean {
    const isExcepted = (branch: Directive): boolean =>
      except.some((outer) => outer === branch || overlaps(outer, { ...branch, file: this.file }));
    return [...branches].every((branch) => this.pass.takenBranches.has(branch) || isExcepted(branch));
  }

  private besides(displaced: readonly Chunk[]): Alternative {
    const starts = new Set(this.chunksToCheck.map((chunk) => spanOfChunk(chunk)?.start));
    return { unit: this, displaced: displaced.filter((chunk) => !starts.has(spanOfChunk(chunk)?.start)) };
  }
}

function liesInAny(chunk: Chunk, branches: readonly Directive[]): boolean {
  const span = spanOfChunk(chunk);
  return span !== undefined && branches.some((branch) => branch.start < span.start && overlaps(branch, span));
}

function refuting(refuted: Premises['refuted'], guesses: readonly Guess[]): Premises['refuted'] {
  const extended = new Map(refuted);
  for (const { file, branch } of guesses) {
    const { path } = file.source;
    extended.set(path, new Set(extended.get(path)).add(branch.start));
  }
  return extended;
}
