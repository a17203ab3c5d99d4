// The passes after the default one: plan pins, run the pass, learn from what it reached.

import { conditionNamesOf } from './branches.js';
import { withImplied } from './dependence.js';
import type { ReachedError } from './header-cache.js';
import type { Name } from './lexicon.js';
import { withinLimits } from './limits.js';
import type { Directive } from './outline.js';
import type { Pass, Subject } from './pass.js';
import { Planner, type Plan } from './planner.js';
import { passUnder, pinsDefining, Reading } from './reading.js';
import type { Pin } from './solver.js';
import { targetFor } from './targets.js';
import { touchedChunks } from './touched-chunks.js';
import type { Chunk, Unit } from './unit.js';
import { noteUnreached } from './unreached.js';

/** A pass may come to nothing, as when it meets an `#error`. This many such passes are allowed for each unit. */
const SPARE_PASSES_PER_UNIT = 1;
/** A branch can be missed because of the pins for others, so it gets a second chance. */
const MAX_MISSES = 2;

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
    const units = search.run(plan, count + 1 < maxConfigs);
    count += units.length;
    yield* units;
  }
  search.finish(true);
}

class ConfigurationSearch {
  private readonly planner: Planner;
  private readonly visited: Set<Directive>;
  private readonly knownErrors: ReadonlySet<string>;
  private readonly misses = new Map<Directive, number>();
  private readonly triedPins = new Set<string>(['']);
  /** The branches that were planned for a pass that met an `#error`. */
  private readonly stopped = new Set<Directive>();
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

  /** Nothing if the configuration is invalid, or shows no new code. With `maySplit`, there may be two units. */
  run(plan: Plan, maySplit: boolean): Unit[] {
    const { subject, includer } = this;
    const first = withinLimits(() => passUnder(subject, includer, [...plan.pins.values()]));
    const errors = first ? this.newErrorsOf(first) : [];
    const pass = first && errors.length > 0 ? this.passAvoiding(errors, first) : first;
    if (!pass) {
      this.learnFromFailure(plan, errors);
      return [];
    }
    const fresh = [...pass.takenBranches].filter((branch) => !this.visited.has(branch));
    this.learnFromSuccess(plan, fresh);
    const portable = maySplit ? this.passOnUsualTarget(pass, fresh) : undefined;
    if (!portable) return this.unitsOf(pass, fresh);
    const isPortable = (branch: Directive): boolean => portable.takenBranches.has(branch);
    const tied = fresh.filter((branch) => !isPortable(branch));
    return [...this.unitsOf(portable, fresh.filter(isPortable)), ...this.unitsOf(pass, tied)];
  }

  /** A branch that only shares a plan with one for Windows is not to get the sizes and the library of Windows. */
  private passOnUsualTarget({ premises }: Pass, fresh: readonly Directive[]): Pass | undefined {
    const { subject, includer } = this;
    const usual = targetFor(subject, []);
    if (premises.platform === usual) return undefined;
    const keepsTarget = (pin: Pin): boolean => !pin.isImplied && targetFor(subject, [pin]) === usual;
    const kept = withImplied(premises.pins.filter(keepsTarget), premises.pins);
    const dropped = new Set(premises.pins.filter((pin) => !kept.includes(pin)).map(({ macro }) => macro.name.text));
    const isUntied = (branch: Directive): boolean =>
      !conditionNamesOf(subject.file, branch).some((name) => dropped.has(name));
    const pass =
      kept.length > 0 && fresh.some(isUntied) ? withinLimits(() => passUnder(subject, includer, kept)) : undefined;
    return pass && this.newErrorsOf(pass).length === 0 ? pass : undefined;
  }

  private unitsOf(pass: Pass, fresh: readonly Directive[]): Unit[] {
    const { subject, includer, planner } = this;
    const select = ({ ownChunks }: Pass): Chunk[] => [...touchedChunks(subject.file, ownChunks, fresh).keys()];
    const variablesIn = (branch: Directive): Name[] => planner.solver.knownVariablesIn(branch).map(({ name }) => name);
    const unit = new Reading({ subject, includer, select, variablesIn }, pass);
    return unit.chunksToCheck.length > 0 ? [unit] : [];
  }

  private newErrorsOf({ errors }: Pass): ReachedError[] {
    return errors.filter(({ id }) => !this.knownErrors.has(id));
  }

  /**
   * An `#error` may only ask for one more macro:
   *     #if defined(_WIN32) && !defined(_MSC_VER)
   */
  private passAvoiding([error]: readonly ReachedError[], failed: Pass): Pass | undefined {
    const { subject, includer } = this;
    const words = error?.conditionNames.filter((text) => text !== 'defined') ?? [];
    const names = words.map((text) => subject.workspace.lexicon.intern(text));
    for (const pins of pinsDefining(subject, failed, names)) {
      const pass = withinLimits(() => passUnder(subject, includer, pins));
      if (pass && this.newErrorsOf(pass).length === 0) return pass;
    }
    return undefined;
  }

  finish(isOutOfPasses: boolean): void {
    noteUnreached(this.subject, this.visited, (branch) => {
      if (isOutOfPasses && this.planner.wanted.has(branch)) return 'the passes that --max-configs allows ran out';
      return this.stopped.has(branch)
        ? 'the macros that select it lead to an #error'
        : 'the settings rule it out, or no macros were found that select it';
    });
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
    if (errors.length > 0) for (const target of targets) this.stopped.add(target);
    const culprits = errors
      .map(({ conditionNames }) => [...pins.values()].filter(({ macro }) => conditionNames.includes(macro.name.text)))
      .filter((blamed) => blamed.length > 0);
    for (const blamed of culprits) this.planner.solver.forbidden.push(blamed.map(({ macro }) => macro));
    if (culprits.length > 0) return;
    const [only, ...others] = targets;
    if (only && others.length === 0) this.planner.wanted.delete(only);
    this.maxTargets = others.length === 0 ? Infinity : Math.ceil(targets.length / 2);
  }
}
