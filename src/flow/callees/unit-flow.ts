// One unit with the project around it: all that the analysis of a function may ask about other code.

import type { Behaviour } from '../../library/behaviour.js';
import type { Unit } from '../../preprocess/unit.js';
import type { Model } from '../../semantics/model.js';
import { calleeName } from '../../semantics/source-text.js';
import type { FunctionSymbol, Variable } from '../../semantics/symbols.js';
import type { Call, FunctionDefinition } from '../../semantics/tree.js';
import { StaticUses } from '../../semantics/uses.js';
import { descendants } from '../../semantics/walk.js';
import { memoized } from '../../source/memoized.js';
import type { Language } from '../../source/source-file.js';
import { attempt } from '../../source/system-error.js';
import type { Target } from '../../source/target.js';
import { implicitSymbol } from './implicit-symbol.js';
import type { ProjectQueries, SummaryPart } from './project.js';
import { mayChangeText, TEXT_CHANGES } from './static-writes.js';

/** What the user says of functions whose bodies do not show it. */
export interface DeclaredFunctions {
  noReturn: string[];
  /** Like `malloc`: the result is uninitialized heap memory. */
  allocating: string[];
  /** They fill whatever their pointer arguments point at. */
  initializing: string[];
}

export class UnitFlow {
  readonly language: Language;
  readonly staticUses: StaticUses;
  private readonly calls = new Map<string, readonly Call[]>();
  private readonly inModels = new Map<FunctionSymbol, FunctionSymbol | undefined>();
  private readonly changedHere = new Map<Variable, boolean>();

  constructor(
    /** Names the file and its configuration. */
    readonly id: string,
    readonly source: Unit,
    readonly model: Model,
    readonly target: Target,
    readonly declared: DeclaredFunctions,
    readonly project: ProjectQueries,
  ) {
    this.language = source.language;
    this.staticUses = new StaticUses(source, model);
  }

  /** A function that calls itself learns nothing of that call. */
  summaryOf<Input, Answer>(
    part: SummaryPart<Input, Answer>,
    { symbol }: Call,
    input: Input,
    asker?: FunctionDefinition,
  ): Answer | undefined {
    if (!symbol || symbol.method?.isVirtual || symbol === asker?.symbol) return undefined;
    return this.project.summaryOf(part, symbol, input, this);
  }

  /** The project defines the callee. */
  hasBody({ symbol, callee }: Call): boolean {
    const called = symbol ?? (callee.kind === 'opaque' && callee.name ? implicitSymbol(callee.name) : undefined);
    return called !== undefined && this.project.hasBody(called, this);
  }

  /** The callee as a model declares it, unless the project defines it. */
  modelled(call: Call): FunctionSymbol | undefined {
    const { symbol: called } = call;
    const symbol = called && memoized(this.inModels, called, () => this.project.modelled(called, this));
    return symbol && (symbol.annotations || symbol.isNoReturn) && !this.hasBody(call) ? symbol : undefined;
  }

  annotationsOf(call: Call): Behaviour | undefined {
    return this.modelled(call)?.annotations ?? call.symbol?.annotations;
  }

  /** The calls of that name in the unit's own file. */
  callsOf(name: string): readonly Call[] {
    return memoized(this.calls, name, () =>
      this.staticUses
        .chunksNaming(name)
        .flatMap((chunk) => attempt(() => this.model.bind(chunk))?.declarations ?? [])
        .flatMap((declaration) => descendants(declaration, 'call'))
        .filter((call) => calleeName(call) === name),
    );
  }

  mayChangeText(variable: Variable, asksOtherFiles: boolean): boolean {
    return this.isChangedHere(variable) || (asksOtherFiles && this.isChangedElsewhere(variable));
  }

  private isChangedHere(variable: Variable): boolean {
    const { staticUses } = this;
    return memoized(
      this.changedHere,
      variable,
      () => staticUses.mayBeIncomplete(variable) || mayChangeText(staticUses.of(variable)),
    );
  }

  private isChangedElsewhere({ name, linkName }: Variable): boolean {
    if (linkName === undefined) return false;
    const { facts, isComplete } = this.project.survey(TEXT_CHANGES, { name });
    return facts.includes(linkName) || !isComplete;
  }
}
