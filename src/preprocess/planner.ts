// Chooses the pins of the next configuration: walks the file's #if groups in order, and greedily takes in each the
// branch that holds the most unvisited code and agrees with the choices so far.

import { conditionNamesOf, directivesIn, forEachNameIn, liveBranchesFrom } from './branches.js';
import type { Directive } from './outline.js';
import type { Pass, Subject } from './pass.js';
import { Solver, type Assumptions, type Pins } from './solver.js';

export interface Plan {
  readonly pins: Pins;
  /** The wanted branches that these pins should reach. */
  readonly targets: readonly Directive[];
}

/** A branch that only defines a macro for an older compiler changes nothing worth a pass. */
const COMPILER_VERSIONS: ReadonlySet<string> = new Set(['__STDC__', '__STDC_VERSION__', '__GNUC__', '__clang__']);

export class Planner {
  /** The branches still worth a visit. */
  readonly wanted = new Set<Directive>();
  private solverOrNone: Solver | undefined = undefined;
  private usedNames: Set<string> | undefined = undefined;
  /** How much of the default pass's journal is in the macro table. */
  private position = 0;
  private targets: Directive[] = [];
  private maxTargets = Infinity;

  constructor(
    private readonly subject: Subject,
    private readonly defaultPass: Pass,
  ) {
    this.findWanted(undefined);
  }

  get solver(): Solver {
    return (this.solverOrNone ??= new Solver(this.subject, this.defaultPass.conditionContext()));
  }

  plan(maxTargets: number): Plan {
    this.subject.workspace.macros.reset();
    this.position = 0;
    this.targets = [];
    this.maxTargets = maxTargets;
    try {
      const { pins } = this.planWithin(undefined, { pins: new Map(), requirements: [] }, this.countWanted());
      return { pins, targets: this.targets };
    } finally {
      this.solver.context.expander.abandon();
    }
  }

  private groupsIn(branch: Directive | undefined): Directive[] {
    return directivesIn(this.subject.file, branch).filter(({ kind }) => kind === 'if');
  }

  private findWanted(outer: Directive | undefined): void {
    const { file } = this.subject;
    for (const branch of this.groupsIn(outer).flatMap((first) => liveBranchesFrom(file, first))) {
      if (!this.defaultPass.takenBranches.has(branch)) {
        const directives = directivesIn(file, branch);
        if (directives.some(({ kind }) => kind === 'error')) continue;
        if (directives.some((directive) => directive.followsCode || this.definesUsedMacro(directive)))
          this.wanted.add(branch);
      }
      this.findWanted(branch);
    }
  }

  private definesUsedMacro(directive: Directive): boolean {
    const { file } = this.subject;
    const macro = directive.kind === 'define' ? file.macroOf(directive) : undefined;
    if (!macro) return false;
    if (!this.usedNames) {
      const names = (this.usedNames = new Set<string>());
      forEachNameIn(file, undefined, (name) => names.add(name));
    }
    return (
      this.usedNames.has(macro.name.text) &&
      !conditionNamesOf(file, directive.parent).some((name) => COMPILER_VERSIONS.has(name))
    );
  }

  /** For each branch, how many wanted ones it is or holds. */
  private countWanted(): Map<Directive, number> {
    const counts = new Map<Directive, number>();
    for (const wanted of this.wanted) {
      for (let branch: Directive | undefined = wanted; branch; branch = branch.parent) {
        counts.set(branch, (counts.get(branch) ?? 0) + 1);
      }
    }
    return counts;
  }

  private planWithin(
    outer: Directive | undefined,
    given: Assumptions,
    counts: ReadonlyMap<Directive, number>,
  ): Assumptions {
    let assumptions = given;
    for (const first of this.groupsIn(outer)) {
      const branches = liveBranchesFrom(this.subject.file, first).filter((branch) => counts.has(branch));
      branches.sort((a, b) => (counts.get(b) ?? 0) - (counts.get(a) ?? 0));
      if (branches.length > 0) this.advanceTo(first);
      for (const branch of branches) {
        const before = this.targets.length;
        if (before >= this.maxTargets) return assumptions;
        const reaching = this.solver.reach(branch, assumptions);
        if (!reaching) continue;
        if (this.wanted.has(branch)) this.targets.push(branch);
        const extended = this.planWithin(branch, reaching, counts);
        if (this.targets.length === before) continue;
        assumptions = extended;
        break;
      }
    }
    return assumptions;
  }

  /** Brings the macros to where they stood at this group in the default pass, if that reached it. */
  private advanceTo(first: Directive): void {
    const position = this.defaultPass.journalPositions.get(first) ?? 0;
    if (position <= this.position) return;
    for (const changes of this.defaultPass.journal.entries.slice(this.position, position))
      this.subject.workspace.macros.apply(changes);
    this.position = position;
  }
}
