// Finds values for macros under which a branch is taken: a breadth-first search over a few likely values.

import { memoized } from '../../source/memoized.js';
import { conditionHolds, conditionNamesOf } from './branches.js';
import { literalValue } from '../macros/condition.js';
import type { Name } from '../lex/lexicon.js';
import { Bindings } from '../macros/macro-table.js';
import { nameOfDefine, type Macro } from '../macros/macro.js';
import type { Directive } from '../lex/outline.js';
import type { Pass } from '../pass.js';
import { impliedBy, rivalsOf, usualValueOf } from './platforms.js';
import { DATA_MODEL_FLAGS, SIZE_MACRO } from '../macros/predefined.js';
import { variablesOf, type Variable } from './variables.js';
import type { PinValue } from '../reuse/workspace.js';

export interface Pin {
  readonly macro: Macro;
  /** As a condition: `defined(_WIN32)`. */
  readonly description: string;
  /** It only follows from another pin. */
  readonly isImplied: boolean;
  /** It assumes a number, of which the conditions may only ask that it be large or not zero. */
  readonly hasValue: boolean;
  /** The project defines the macro otherwise, under no condition. */
  readonly overridesDefine: boolean;
}

export type Pins = ReadonlyMap<Name, Pin>;

interface Requirement {
  readonly branch: Directive;
  readonly mustHold: boolean;
}

/** Pins, and the outcomes that further pins must keep. */
export interface Assumptions {
  readonly pins: Pins;
  readonly requirements: readonly Requirement[];
}

const MAX_TRIALS_PER_CONDITION = 200;
/** For one file, in tokens and pins handled. */
const MAX_SOLVER_WORK = 10_000_000;
const MAX_CONSTANTS = 4;
/** Later than any version that is tested for, also where the number is computed: `VERSION(5, 10)`. */
const LARGE_VALUE = 99_999_999n;

export class Solver {
  /** Sets of pins that led to an `#error`. */
  readonly forbidden: (readonly Macro[])[] = [];
  private readonly subject = this.pass.subject;
  /** Evaluates conditions against the macros as they stand. */
  readonly expander = this.pass.conditionExpander();
  private readonly variables = new Map<Directive, readonly Variable[]>();
  private readonly fixedNames: ReadonlySet<string>;
  private readonly sizeTests = new Set<Directive>();
  private work = 0;

  /** It adds to `pastLimit` the branches on which it runs out of work. */
  constructor(
    private readonly pass: Pass,
    private readonly pastLimit?: Set<Directive>,
  ) {
    const { compile, dataModel, file } = pass.subject;
    const { defines, undefines, defaults = [] } = compile;
    const isFixed = (name: string): boolean => !defaults.includes(name);
    const defined = defines.map(nameOfDefine).filter(isFixed);
    // Only some compilers for 32 bits say so.
    const flags = DATA_MODEL_FLAGS.filter((flag) => !(dataModel === 'ilp32' && flag.includes('ILP32')));
    const settled = [...defined, ...defined.flatMap(rivalsOf), ...undefines.filter(isFixed)];
    this.fixedNames = new Set([...settled, ...flags, file.guard?.name.text ?? '']);
  }

  /** Extends `assumptions` so that `branch` is the one taken in its group, given the macros as they stand now. */
  reach(branch: Directive, assumptions: Assumptions): Assumptions | undefined {
    const tests: Directive[] = [];
    for (let test: Directive | undefined = branch; test; test = test.previous) tests.push(test);
    // The first value that suits a test stays, so a later one may have to go first.
    const reached = this.meetInTurn(tests, branch, assumptions);
    return reached ?? (tests.length > 1 ? this.meetInTurn(tests.reverse(), branch, assumptions) : undefined);
  }

  private meetInTurn(tests: readonly Directive[], branch: Directive, given: Assumptions): Assumptions | undefined {
    let { pins } = given;
    const requirements = [...given.requirements];
    for (const test of tests) {
      const requirement = { branch: test, mustHold: test === branch };
      const extended = this.satisfy(requirement, { pins, requirements });
      if (this.work > MAX_SOLVER_WORK) this.pastLimit?.add(branch);
      if (!extended) return undefined;
      pins = extended;
      if (this.variablesIn(test).some(({ name }) => !pins.has(name))) requirements.push(requirement);
    }
    return { pins, requirements };
  }

  /** The macros that were seen to bear on the condition of this branch. */
  knownVariablesIn(branch: Directive): readonly Variable[] {
    return this.variables.get(branch) ?? [];
  }

  /** With this macro defined as well, if it is not, and if that agrees with the pins and the settings. */
  defining(name: Name, pins: Pins): Pins | undefined {
    return name.macro ? undefined : this.withPin(pins, { name, use: 'presence' }, usualValueOf(name.text));
  }

  /** A build could give it another value than it has now, under these pins. */
  isOpen(name: Name, pins: Pins): boolean {
    if (name.macro?.kind !== 'project') return this.defining(name, pins) !== undefined;
    const { parameterCount, tokens } = name.macro.bodyIn(this.subject.workspace.lexicon);
    return parameterCount === undefined && tokens.length > 0;
  }

  /** Some test that leads to the branch names a size of the target, or was seen to expand to one. */
  asksForSizes(branch: Directive): boolean {
    for (let test: Directive | undefined = branch; test; test = test.previous ?? test.parent) {
      if (this.sizeTests.has(test)) return true;
    }
    return conditionNamesOf(this.subject.file, branch).some((name) => SIZE_MACRO.test(name));
  }

  private variablesIn(branch: Directive): readonly Variable[] {
    return memoized(this.variables, branch, () => {
      const { file, workspace, language } = this.subject;
      const lookedUp = new Bindings();
      workspace.macros.watching(lookedUp, () => conditionHolds(file, branch, this.expander, language));
      if (lookedUp.names.some(({ text }) => SIZE_MACRO.test(text))) this.sizeTests.add(branch);
      return variablesOf(file, branch, workspace, this.fixedNames, lookedUp.names);
    });
  }

  private satisfy(requirement: Requirement, { pins, requirements }: Assumptions): Pins | undefined {
    if (this.work > MAX_SOLVER_WORK) return undefined;
    if (this.isMet(requirement, pins)) return pins;
    const free = this.variablesIn(requirement.branch).filter(({ name }) => !pins.has(name));
    const constants = free.some(({ use }) => use !== 'presence') ? this.constantsIn(requirement.branch) : [];
    const suits = (trial: Pins): boolean => this.isMet(requirement, trial) && this.keeps(requirements, pins, trial);
    const queue = [{ trial: pins, firstFree: 0 }];
    for (const { trial: base, firstFree } of queue) {
      for (const [index, variable] of free.entries()) {
        if (index < firstFree) continue;
        for (const value of valuesFor(variable, constants)) {
          const trial = this.withPin(base, variable, value);
          if (!trial) continue;
          if (suits(trial)) return trial;
          if (queue.push({ trial, firstFree: index + 1 }) <= MAX_TRIALS_PER_CONDITION) continue;
          // The last guess, for a long `A && B && C`.
          const allTrue = free.reduce((sum, each) => this.withPin(sum, each, 1n) ?? sum, pins);
          return suits(allTrue) ? allTrue : undefined;
        }
      }
    }
    return undefined;
  }

  private keeps(requirements: readonly Requirement[], before: Pins, after: Pins): boolean {
    this.work += requirements.length;
    const isNewlyPinned = ({ name }: Variable): boolean => after.has(name) && !before.has(name);
    return (
      !this.forbidden.some((macros) => macros.every((macro) => after.get(macro.name)?.macro === macro)) &&
      requirements.every((kept) => !this.variablesIn(kept.branch).some(isNewlyPinned) || this.isMet(kept, after))
    );
  }

  private isMet({ branch, mustHold }: Requirement, pins: Pins): boolean {
    this.work += pins.size + branch.end - branch.start;
    const hidden = [...pins.keys()].map((name) => ({ name, macro: name.macro }));
    for (const [name, { macro }] of pins) name.macro = macro;
    try {
      return conditionHolds(this.subject.file, branch, this.expander, this.subject.language) === mustHold;
    } finally {
      for (const { name, macro } of hidden) name.macro = macro;
    }
  }

  private constantsIn(branch: Directive): bigint[] {
    const tokens = this.expander.expandCondition(this.subject.file.operandOf(branch));
    const values = tokens.map((token) => literalValue(token) ?? 0n);
    return [...new Set(values)].filter((value) => value > 0n).slice(0, MAX_CONSTANTS);
  }

  /** Nothing if the pin contradicts another, or a macro that the user fixed. */
  private withPin(pins: Pins, variable: Variable, value: PinValue): Pins | undefined {
    const extended = new Map(pins);
    return !pins.has(variable.name) && this.addPin(extended, variable, value, false) ? extended : undefined;
  }

  private addPin(pins: Map<Name, Pin>, variable: Variable, value: PinValue, isImplied: boolean): boolean {
    const { workspace } = this.subject;
    const { name } = variable;
    const earlier = pins.get(name);
    if (earlier) return (earlier.macro.kind === 'pinned') === (value !== undefined);
    const macro = workspace.pin(name, value);
    if (!macro || this.fixedNames.has(name.text)) return false;
    const hasValue = variable.use === 'value' && typeof value === 'bigint';
    const overridesDefine = name.macro?.kind === 'project' && !name.macro.isConditional;
    pins.set(name, { macro, description: describe(variable, value), isImplied, hasValue, overridesDefine });
    if (value === undefined) return true;
    const presenceOf = (text: string): Variable => ({ name: workspace.lexicon.intern(text), use: 'presence' });
    const implied = impliedBy(name.text);
    if (implied !== undefined && !presenceOf(implied).name.macro && !this.addPin(pins, presenceOf(implied), 1n, true))
      return false;
    return rivalsOf(name.text)
      .map(presenceOf)
      .every((rival) => (!rival.name.macro && !pins.has(rival.name)) || this.addPin(pins, rival, undefined, true));
  }
}

/** `undefined` stands for "not defined". */
function valuesFor({ name, use, versions = [] }: Variable, constants: readonly bigint[]): PinValue[] {
  if (use === 'presence') return [name.macro ? undefined : usualValueOf(name.text)];
  if (use === 'call') return name.macro ? [1n, 0n] : [1n, ...versions];
  const near = constants.flatMap((constant) => [constant, constant + 1n, constant - 1n]);
  const flags = name.macro?.kind === 'platform' ? [] : [usualValueOf(name.text), 0n];
  const values = [...new Set([...flags, ...near, ...(constants.length > 0 ? [LARGE_VALUE] : [])])];
  return name.macro ? [...values, undefined] : values;
}

function describe({ name: { text }, use }: Variable, value: PinValue): string {
  if (value === undefined) return `!defined(${text})`;
  if (typeof value !== 'bigint') return `${text}(${value.join(', ')})`;
  if (use === 'call') return `${value === 0n ? '!' : ''}${text}(...)`;
  return use === 'presence' ? `defined(${text})` : `${text} == ${value}`;
}
