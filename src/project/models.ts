// Models: C files that are read and never linted. Each is a unit of its own, and speaks for what a project leaves unseen.
//   void *sdk_alloc(int pool, size_t size) { return malloc(size); }

import type { FileJob } from '../engine/facts.js';
import type { UnitFlow } from '../flow/callees/unit-flow.js';
import { LIBRARY_PATH } from '../library/index.js';
import { textOfModel } from '../preprocess/includes/modelled-headers.js';
import { Preprocessor } from '../preprocess/preprocessor.js';
import type { Unit } from '../preprocess/unit.js';
import type { FunctionSymbol } from '../semantics/symbols.js';
import { Attached } from '../source/attached.js';
import { kindOf } from '../source/file-kind.js';
import { memoized } from '../source/memoized.js';
import { SourceFile } from '../source/source-file.js';
import type { Target } from '../source/target.js';
import type { Opener, OpenFile } from './questions/open-files.js';

const NO_OPTIONS = { includeDirs: [], defines: [], undefines: [], forcedIncludes: [] };

/** One for each thread. */
export class Models {
  private readonly byTarget = new Map<Target, Map<string, UnitFlow[]>>();
  private readonly byUnit = new Attached<Unit, readonly UnitFlow[]>();

  /** `paths` are the user's. */
  constructor(
    private readonly paths: readonly string[],
    private readonly jobFor: (path: string) => FileJob,
    private readonly opener: Opener,
  ) {}

  /** The user's come first. C code has no use for a model in C++. */
  of(unit: Unit): readonly UnitFlow[] {
    return memoized(this.byUnit, unit, () => {
      const { paths } = this;
      const loaded = memoized(this.byTarget, unit.target, () => new Map<string, UnitFlow[]>());
      const users = paths.includes(unit.file.path) || unit.file.path === LIBRARY_PATH ? [] : paths;
      return [
        ...users.flatMap((path) => memoized(loaded, path, () => this.open(path, unit.target).units.slice(0, 1))),
        ...[...unit.models].sort().flatMap((name) => memoized(loaded, name, () => this.shipped(name, unit.target))),
      ].filter(({ language }) => language === 'c' || unit.language === 'c++');
    });
  }

  /** The function of that name in the first model that has one. */
  find({ name, method, type }: FunctionSymbol, caller: Unit): { symbol: FunctionSymbol; unit: UnitFlow } | undefined {
    for (const unit of this.of(caller)) {
      if (!unit.model.declares(name)) continue;
      const entity = unit.model.findOwn(name, 'any');
      const defined = unit.model.definitionsOf(name).map(({ symbol }) => symbol);
      const symbol = [...defined, ...(entity?.kind === 'functions' ? entity.overloads : [])].find(
        (other) =>
          other?.method?.owner.name === method?.owner.name &&
          (!type.parameters || other?.type.parameters?.length === type.parameters.length),
      );
      if (symbol) return { symbol, unit };
    }
    return undefined;
  }

  open(path: string, target?: Target): OpenFile {
    const { language, compile } = this.jobFor(path);
    return this.opener.open({ path, language, compile: target ? { ...compile, target: target.name } : compile }, false);
  }

  private shipped(name: string, target: Target): UnitFlow[] {
    const file = new SourceFile(LIBRARY_PATH, textOfModel(name));
    const preprocessor = new Preprocessor({ reader: { read: () => file }, projectFiles: () => [], target });
    const language = kindOf(name)?.language ?? 'c';
    const request = { path: file.path, language, compile: { ...NO_OPTIONS, target: target.name }, defersBodies: true };
    return Array.from(preprocessor.units(request, []), (unit) => this.opener.flowOf(unit, name));
  }
}
