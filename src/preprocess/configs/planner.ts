// Chooses the pins of the next configuration: walks the file's #if groups in order, and greedily takes in each the
// branch that holds the most unvisited code and agrees with the choices so far.

import { directivesIn, liveBranchesFrom } from './branches.js';
import { withOuter, type Directive } from '../lex/outline.js';
import type { Pass } from '../pass.js';
import type { Progress } from './progress.js';
import { Solver, type Assumptions, type Pins } from './solver.js';

export interface Plan {
  readonly pins: Pins;
  /** The wanted branches that these pins should reach. */
  readonly targets: readonly Directive[];
}

interface Draft {
  readonly wanted: ReadonlySet<Directive>;
  /** For each branch, how many wanted ones it is or holds. */
  readonly counts: ReadonlyMap<Directive, number>;
  readonly targets: Directive[];
  readonly maxTargets: number;
}

export class Planner {
  readonly solver: Solver;
  /** How much of the base's journal is in the macro table. */
  private position = 0;

  /** Its plans add to the pins of `base`, and judge each condition by the macros that this pass had there. */
  constructor(
    private readonly base: Pass,
    progress: Progress,
  ) {
    this.solver = new Solver(base, progress.pastLimit);
  }

  plan(wanted: ReadonlySet<Directive>, maxTargets: number): Plan {
    const counts = new Map<Directive, number>();
    for (const branch of [...wanted].flatMap(withOuter)) counts.set(branch, (counts.get(branch) ?? 0) + 1);
    const draft = { wanted, counts, targets: [], maxTargets };
    return { pins: this.afresh((given) => this.planWithin(undefined, given, draft)).pins, targets: draft.targets };
  }

  /** Where the first choice for an outer branch rules out the inner one: `#if V >= 2` around `#if V >= 3`. */
  planInsideOut(target: Directive): Plan | undefined {
    const branches = withOuter(target);
    const reached = this.afresh((given) => {
      for (let test: Directive | undefined = target; test; test = test.previous ?? test.parent) this.advanceTo(test);
      return branches.reduce<Assumptions | undefined>(
        (inner, branch) => inner && this.solver.reach(branch, inner),
        given,
      );
    });
    return reached && { pins: reached.pins, targets: [target] };
  }

  private afresh<Result>(plan: (given: Assumptions) => Result): Result {
    this.base.workspace.macros.reset();
    this.position = 0;
    try {
      return plan({ pins: this.base.pins, requirements: [] });
    } finally {
      this.solver.expander.abandon();
    }
  }

  private planWithin(outer: Directive | undefined, given: Assumptions, draft: Draft): Assumptions {
    const { file } = this.base.subject;
    const { wanted, counts, targets, maxTargets } = draft;
    let assumptions = given;
    for (const first of directivesIn(file, outer).filter(({ kind }) => kind === 'if')) {
      const branches = liveBranchesFrom(file, first).filter((branch) => counts.has(branch));
      branches.sort((a, b) => (counts.get(b) ?? 0) - (counts.get(a) ?? 0));
      if (branches.length > 0) this.advanceTo(first);
      for (const branch of branches) {
        const before = targets.length;
        if (before >= maxTargets) return assumptions;
        const reaching = this.solver.reach(branch, assumptions);
        if (!reaching) continue;
        if (wanted.has(branch)) targets.push(branch);
        const extended = this.planWithin(branch, reaching, draft);
        if (targets.length === before) continue;
        assumptions = extended;
        break;
      }
    }
    return assumptions;
  }

  /** Brings the macros to where they stood at this group in the base, if that reached it. */
  private advanceTo(first: Directive): void {
    const position = this.base.journalPositions.get(first) ?? 0;
    if (position <= this.position) return;
    for (const changes of this.base.journal.entries.slice(this.position, position))
      this.base.workspace.macros.apply(changes);
    this.position = position;
  }
}
