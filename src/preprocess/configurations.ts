// The passes after the default one: plan pins, run the pass, learn from what it reached.

import type { Span } from '../source/source-file.js';
import { conditionNamesOf, namesInSkippedBranches } from './branches.js';
import type { ReachedError } from './header-cache.js';
import { LimitError } from './limits.js';
import type { Directive } from './outline.js';
import { Pass, type Subject } from './pass.js';
import { Planner, type Plan } from './planner.js';
import type { Pin } from './solver.js';
import { overlaps, spanOfChunk, touchedChunks } from './touched-chunks.js';
import type { Chunk, Unit } from './unit.js';
import { noteUnreached } from './unreached.js';

/** A pass may come to nothing, as when it meets an `#error`. This many such passes are allowed for each unit. */
const SPARE_PASSES_PER_UNIT = 1;
/** A branch can be missed because of the pins for others, so it gets a second chance. */
const MAX_MISSES = 2;
const MAX_TERMS_SHOWN = 5;

export function unitOf(
  subject: Subject,
  pass: Pass,
  chunksToCheck: readonly Chunk[],
  conditionAt: Unit['conditionAt'],
): Unit {
  const { segments, ownChunks, unresolvedIncludes, language } = pass;
  const skippedNames = (): Set<string> => namesInSkippedBranches(subject.file, pass.takenBranches);
  const file = subject.file.source;
  return { file, language, segments, ownChunks, chunksToCheck, unresolvedIncludes, conditionAt, skippedNames };
}

export function* laterUnits(
  subject: Subject,
  defaultPass: Pass,
  { includer, maxConfigs }: { readonly includer?: string | undefined; readonly maxConfigs: number },
): Iterable<Unit> {
  const search = new ConfigurationSearch(subject, defaultPass, includer);
  let passesLeft = (maxConfigs - 1) * (1 + SPARE_PASSES_PER_UNIT) + 1;
  for (let count = 1; count < maxConfigs && passesLeft > 0; passesLeft--) {
    const plan = search.nextPlan();
    if (!plan) return search.finish(false);
    const unit = search.run(plan);
    if (!unit) continue;
    count++;
    yield unit;
  }
  search.finish(true);
}

class ConfigurationSearch {
  private readonly planner: Planner;
  private readonly visited: Set<Directive>;
  private readonly knownErrors: ReadonlySet<string>;
  private readonly misses = new Map<Directive, number>();
  private readonly triedPins = new Set<string>(['']);
  private maxTargets = Infinity;

  constructor(
    private readonly subject: Subject,
    defaultPass: Pass,
    private readonly includer: string | undefined,
  ) {
    this.planner = new Planner(subject, defaultPass);
    this.visited = new Set(defaultPass.takenBranches);
    this.knownErrors = new Set(defaultPass.errors.map(({ id }) => id));
  }

  nextPlan(): Plan | undefined {
    const { planner } = this;
    while (planner.wanted.size > 0) {
      const plan = withinLimits(() => planner.plan(this.maxTargets));
      if (!plan || plan.targets.length === 0) break;
      const key = [...plan.pins.values()].map(({ description }) => description).join();
      if (this.triedPins.size < this.triedPins.add(key).size) return plan;
      for (const target of plan.targets) planner.wanted.delete(target);
    }
    return undefined;
  }

  /** Nothing if the configuration is invalid, or shows no new code. */
  run(plan: Plan): Unit | undefined {
    const { subject } = this;
    const pins = [...plan.pins.values()];
    const pass = withinLimits(
      () =>
        new Pass(
          subject,
          this.includer,
          pins.map(({ macro }) => macro),
        ),
    );
    const errors = pass?.errors.filter(({ id }) => !this.knownErrors.has(id)) ?? [];
    if (!pass || errors.length > 0) {
      this.learnFromFailure(plan, errors);
      return undefined;
    }
    const fresh = [...pass.takenBranches].filter((branch) => !this.visited.has(branch));
    this.learnFromSuccess(plan, fresh);
    const touched = touchedChunks(subject.file, pass.ownChunks, fresh);
    if (touched.size === 0) return undefined;
    return unitOf(subject, pass, [...touched.keys()], (span) => this.conditionAt(span, pins, touched));
  }

  finish(isOutOfPasses: boolean): void {
    noteUnreached(this.subject, this.visited, (branch) =>
      isOutOfPasses && this.planner.wanted.has(branch)
        ? 'the passes that --max-configs allows ran out'
        : 'the settings rule it out, or no macros were found that select it',
    );
  }

  private learnFromSuccess({ targets }: Plan, fresh: readonly Directive[]): void {
    for (const branch of fresh) {
      this.visited.add(branch);
      this.planner.wanted.delete(branch);
    }
    for (const target of targets) {
      const misses = (this.misses.get(target) ?? 0) + 1;
      this.misses.set(target, misses);
      if (misses >= MAX_MISSES) this.planner.wanted.delete(target);
    }
  }

  /** Forbids the pins that an `#error` tests. Where it tests none of them, halves the next plan to find the cause. */
  private learnFromFailure({ pins, targets }: Plan, errors: readonly ReachedError[]): void {
    const culprits = errors
      .map(({ conditionNames }) => [...pins.values()].filter(({ macro }) => conditionNames.includes(macro.name.text)))
      .filter((blamed) => blamed.length > 0);
    for (const blamed of culprits) this.planner.solver.forbidden.push(blamed.map(({ macro }) => macro));
    if (culprits.length > 0) return;
    const [only, ...others] = targets;
    if (only && others.length === 0) this.planner.wanted.delete(only);
    this.maxTargets = others.length === 0 ? Infinity : Math.ceil(targets.length / 2);
  }

  private conditionAt(span: Span, pins: readonly Pin[], touched: ReadonlyMap<Chunk, Directive[]>): string {
    const isOwn = span.file === this.subject.file.source;
    const holder = isOwn ? [...touched.keys()].find((chunk) => contains(spanOfChunk(chunk), span)) : undefined;
    const causes = (holder && touched.get(holder)) ?? [];
    const enclosing = causes.filter((branch) => overlaps(branch, span));
    const names = new Set((enclosing.length > 0 ? enclosing : causes).flatMap((branch) => this.namesDeciding(branch)));
    const relevant = pins.filter(({ macro }) => names.has(macro.name.text));
    const choices = [relevant.filter(isChosen), relevant, pins.filter(isChosen)];
    const terms = (choices.find((choice) => choice.length > 0) ?? []).map(({ description }) => description);
    return (terms.length > MAX_TERMS_SHOWN ? [...terms.slice(0, MAX_TERMS_SHOWN), '...'] : terms).join(' && ');
  }

  private namesDeciding(innermost: Directive): string[] {
    const names = conditionNamesOf(this.subject.file, innermost);
    for (let branch: Directive | undefined = innermost; branch; branch = branch.previous ?? branch.parent) {
      names.push(...this.planner.solver.knownVariablesIn(branch).map(({ name }) => name.text));
    }
    return names;
  }
}

function isChosen({ isImplied }: Pin): boolean {
  return !isImplied;
}

function contains(outer: Span | undefined, { start }: Span): boolean {
  return outer !== undefined && outer.start <= start && start < outer.end;
}

/** Only the default configuration is known to be real, so only there is a passed limit the file's fault. */
function withinLimits<T>(attempt: () => T): T | undefined {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof LimitError) return undefined;
    throw error;
  }
}
