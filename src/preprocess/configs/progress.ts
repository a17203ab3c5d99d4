// How far the passes over one file have come: the branches that they took, those still wanted, and the work spent.

import { conditionNamesOf, forEachNameIn, forEachUntaken } from './branches.js';
import { withinLimits } from '../limits.js';
import type { Directive } from '../lex/outline.js';
import type { Pass } from '../pass.js';

/** Of all further passes over one file, in tokens read or made. Past it, a file still gets the first few. */
const MAX_WORK = 100_000_000;
const MIN_PASSES = 16;
export const MAX_PASSES = 300;

/** A branch that only defines a macro for an older compiler changes nothing worth a pass. */
const COMPILER_VERSIONS: ReadonlySet<string> = new Set(['__STDC__', '__STDC_VERSION__', '__GNUC__', '__clang__']);

export class Progress {
  readonly visited = new Set(this.defaultPass.takenBranches);
  /** The branches still worth a visit, in source order. */
  readonly wanted = new Set<Directive>();
  /** Those that were planned for a pass that met an `#error`. */
  readonly stopped = new Set<Directive>();
  /** Those for which a pass or the solver ran into a limit. */
  readonly pastLimit = new Set<Directive>();
  /** What ended the search while there was still something to try. */
  endedBy: 'max-configs' | 'work' | undefined;
  configurations = 1;
  private passes = 0;
  private work = 0;
  private usedNames: Set<string> | undefined;

  constructor(
    readonly defaultPass: Pass,
    readonly maxConfigs = Infinity,
  ) {
    forEachUntaken(defaultPass.subject.file, this.visited, (branch, inside) => {
      if (inside.some((directive) => directive.followsCode || this.definesUsedMacro(directive)))
        this.wanted.add(branch);
      return true;
    });
  }

  get hasRoomForTwo(): boolean {
    return this.configurations + 1 < this.maxConfigs;
  }

  /** To be asked before a further pass. */
  stops(): boolean {
    if (this.configurations >= this.maxConfigs) this.endedBy = 'max-configs';
    else if (this.passes >= (this.work > MAX_WORK ? MIN_PASSES : MAX_PASSES)) this.endedBy = 'work';
    return this.endedBy !== undefined;
  }

  /** Nothing if the pass goes past a limit. */
  count(run: () => Pass): Pass | undefined {
    const pass = withinLimits(run);
    this.passes++;
    this.work += pass?.budget.total().work ?? MAX_WORK;
    return pass;
  }

  /** Gives the branches that the pass is the first to take. */
  visit({ takenBranches }: Pass): Directive[] {
    const fresh = [...takenBranches].filter((branch) => !this.visited.has(branch));
    for (const branch of fresh) {
      this.visited.add(branch);
      this.wanted.delete(branch);
    }
    return fresh;
  }

  private definesUsedMacro(directive: Directive): boolean {
    const { file } = this.defaultPass.subject;
    const macro = file.macroOf(directive);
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
}
