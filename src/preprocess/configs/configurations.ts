// The passes after the default one: plan pins, run the pass, learn from what it reached. Each way of planning costs
// more than the one before, and gets only the branches that those have left.

import { conditionNamesOf } from './branches.js';
import { withImplied } from './dependence.js';
import type { ReachedError } from '../reuse/header-cache.js';
import type { Name } from '../lex/lexicon.js';
import { withinLimits } from '../limits.js';
import { withOuter, type Directive } from '../lex/outline.js';
import type { Pass } from '../pass.js';
import { Planner, type Plan } from './planner.js';
import { Progress } from './progress.js';
import { passUnder, pinsDefining, Reading } from './reading.js';
import { Solver, type Pin } from './solver.js';
import { otherDataModels, targetFor } from './targets.js';
import { touchedChunks } from './touched-chunks.js';
import type { Chunk, Unit } from '../unit.js';
import { noteUnreached } from './unreached.js';

/** A branch can be missed because of the pins for others, so it gets a second chance. */
const MAX_MISSES = 2;

export function* laterUnits(defaultPass: Pass, maxConfigs: number | undefined): Iterable<Unit> {
  const { subject } = defaultPass;
  const progress = new Progress(defaultPass, maxConfigs);
  const search = new ConfigurationSearch(progress, defaultPass);
  yield* search.units();
  for (const dataModel of otherDataModels(subject, defaultPass.premises.target)) {
    if (!search.leavesBranchToSizes() || progress.stops()) break;
    const pass = progress.count(() => passUnder({ ...subject, dataModel }, []));
    if (pass) yield* new ConfigurationSearch(progress, pass).units();
  }
  noteUnreached(subject, progress);
}

class ConfigurationSearch {
  private readonly subject = this.first.subject;
  private readonly planner = new Planner(this.first, this.progress);
  /** The passes that took a branch for the first time, with those branches. */
  private readonly successes: { pass: Pass; fresh: readonly Directive[] }[] = [];
  private triedPins = new Set<string>(['']);
  private toleratesErrors = false;

  constructor(
    private readonly progress: Progress,
    private readonly first: Pass,
  ) {}

  *units(): Iterable<Unit> {
    const { first, progress } = this;
    yield* this.unitsOf(first, progress.visit(first));
    yield* this.planEveryWay(this.planner);
    if (progress.stopped.size === 0) return;
    this.toleratesErrors = true;
    this.triedPins = new Set(['']);
    yield* this.planEveryWay(new Planner(first, progress));
  }

  private *planEveryWay(planner: Planner): Iterable<Unit> {
    const { progress } = this;
    yield* this.planGreedily(planner, progress.wanted);
    yield* this.planWithinSuccesses();
    for (const branch of progress.wanted) {
      const plan = withinLimits(() => planner.planInsideOut(branch));
      if (plan && this.isNew(plan) && !progress.stops()) yield* this.run(plan, planner).units;
      yield* this.planWithinSuccesses();
    }
  }

  leavesBranchToSizes(): boolean {
    return [...this.progress.wanted].some((branch) => this.planner.solver.asksForSizes(branch));
  }

  /** A branch may test what the one around it defines or includes, which only a pass through that one shows. */
  private *planWithinSuccesses(): Iterable<Unit> {
    const { progress, successes } = this;
    for (let next = successes.shift(); next; next = successes.shift()) {
      const { pass, fresh } = next;
      const inner = [...progress.wanted].filter(({ parent }) =>
        withOuter(parent).some((outer) => fresh.includes(outer)),
      );
      if (inner.length > 0) yield* this.planGreedily(new Planner(pass, progress), inner);
    }
  }

  private *planGreedily(planner: Planner, branches: Iterable<Directive>): Iterable<Unit> {
    const { progress } = this;
    const open = new Set(branches);
    const misses = new Map<Directive, number>();
    for (let maxTargets = Infinity; open.size > 0;) {
      const plan = withinLimits(() => planner.plan(open, maxTargets));
      if (!plan || plan.targets.length === 0) return;
      if (!this.isNew(plan)) {
        for (const target of plan.targets) open.delete(target);
        continue;
      }
      if (progress.stops()) return;
      const { units, isUnexplained } = this.run(plan, planner);
      yield* units;
      // Halving the next plan finds the pin to blame.
      const isHalved = isUnexplained === true && plan.targets.length > 1;
      if (isUnexplained) maxTargets = isHalved ? Math.ceil(plan.targets.length / 2) : Infinity;
      for (const target of isUnexplained === undefined ? plan.targets : [])
        misses.set(target, (misses.get(target) ?? 0) + 1);
      for (const branch of open) {
        const isLost = isUnexplained && !isHalved && plan.targets.includes(branch);
        if (isLost || !progress.wanted.has(branch) || misses.get(branch) === MAX_MISSES) open.delete(branch);
      }
    }
  }

  private isNew({ pins }: Plan): boolean {
    const key = [...pins.values()].map(({ description }) => description).join();
    return this.triedPins.size < this.triedPins.add(key).size;
  }

  /** `isUnexplained` is set for a pass that failed, and tells whether the pins to blame are still unknown. */
  private run(plan: Plan, planner: Planner): { units: Unit[]; isUnexplained?: boolean } {
    const { progress } = this;
    const planned = this.passUnder([...plan.pins.values()]);
    const errors = planned?.errorsBeyond(this.first) ?? [];
    const pass = planned && errors.length > 0 ? this.passDespite(errors, planned) : planned;
    if (!pass) return { units: [], isUnexplained: !this.learnFromFailure(plan, errors, planner.solver) };
    const fresh = progress.visit(pass);
    if (fresh.length > 0) this.successes.push({ pass, fresh });
    const portable = progress.hasRoomForTwo ? this.passOnUsualTarget(pass, fresh) : undefined;
    if (!portable) return { units: this.unitsOf(pass, fresh, planner) };
    const isPortable = (branch: Directive): boolean => portable.takenBranches.has(branch);
    const tied = fresh.filter((branch) => !isPortable(branch));
    return {
      units: [...this.unitsOf(portable, fresh.filter(isPortable), planner), ...this.unitsOf(pass, tied, planner)],
    };
  }

  private passUnder(pins: readonly Pin[]): Pass | undefined {
    return this.progress.count(() => passUnder(this.subject, pins));
  }

  /** A branch that only shares a plan with one for Windows is not to get the sizes and the library of Windows. */
  private passOnUsualTarget({ premises }: Pass, fresh: readonly Directive[]): Pass | undefined {
    const { subject } = this;
    const usual = targetFor(subject, []);
    if (premises.platform === usual) return undefined;
    const keepsTarget = (pin: Pin): boolean => !pin.isImplied && targetFor(subject, [pin]) === usual;
    const kept = withImplied(premises.pins.filter(keepsTarget), premises.pins);
    const dropped = new Set(premises.pins.filter((pin) => !kept.includes(pin)).map(({ macro }) => macro.name.text));
    const isUntied = (branch: Directive): boolean =>
      !conditionNamesOf(subject.file, branch).some((name) => dropped.has(name));
    const pass = kept.length > 0 && fresh.some(isUntied) ? this.passUnder(kept) : undefined;
    return pass?.errorsBeyond(this.first).length === 0 ? pass : undefined;
  }

  private unitsOf(pass: Pass, fresh: readonly Directive[], planner = this.planner): Unit[] {
    if (fresh.length === 0) return [];
    const { subject, progress } = this;
    const { solver } = planner;
    const select = ({ ownChunks }: Pass): Chunk[] => touchedChunks(subject.file, ownChunks, fresh);
    const variablesIn = (branch: Directive): Name[] => solver.knownVariablesIn(branch).map(({ name }) => name);
    const passesError = pass.errorsBeyond(progress.defaultPass).length > 0;
    const unit = new Reading({ select, variablesIn, passesError }, pass);
    if (unit.chunksToCheck.length === 0) return [];
    progress.configurations++;
    return [unit];
  }

  /**
   * An `#error` may only ask for one more macro, as below. As a last resort, one that a build could avoid is passed over.
   *     #if defined(_WIN32) && !defined(_MSC_VER)
   */
  private passDespite(errors: readonly ReachedError[], failed: Pass): Pass | undefined {
    const namesOf = ({ conditionNames }: ReachedError): Name[] =>
      conditionNames.filter((text) => text !== 'defined').map((text) => failed.workspace.lexicon.intern(text));
    if (this.toleratesErrors) {
      const solver = new Solver(failed);
      const isAvoidable = (error: ReachedError): boolean =>
        namesOf(error).some((name) => solver.isOpen(name, failed.pins));
      return errors.every(isAvoidable) ? failed : undefined;
    }
    for (const pins of pinsDefining(failed, errors.slice(0, 1).flatMap(namesOf))) {
      const pass = this.passUnder(pins);
      if (pass?.errorsBeyond(this.first).length === 0) return pass;
    }
    return undefined;
  }

  /** Forbids the pins that an `#error` tests, or else those of a single target. False if it tests none. */
  private learnFromFailure({ pins, targets }: Plan, errors: readonly ReachedError[], solver: Solver): boolean {
    for (const target of targets) (errors.length > 0 ? this.progress.stopped : this.progress.pastLimit).add(target);
    const all = [...pins.values()].map(({ macro }) => macro);
    const culprits = errors
      .map(({ conditionNames }) => all.filter(({ name }) => conditionNames.includes(name.text)))
      .filter((blamed) => blamed.length > 0);
    solver.forbidden.push(...(culprits.length === 0 && targets.length === 1 ? [all] : culprits));
    return culprits.length > 0;
  }
}
