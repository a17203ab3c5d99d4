// The flow analysis of one unit: functions are analysed on demand, callees before their callers.

import type { Behaviour } from '../semantics/library/behaviour.js';
import type { FunctionSymbol, Variable } from '../semantics/symbols.js';
import type { Call, FunctionDefinition } from '../semantics/tree.js';
import type { Uses } from '../semantics/uses.js';
import type { Language } from '../source/source-file.js';
import type { Target } from '../source/target.js';
import { exportSummary } from './export.js';
import { FunctionFlow } from './function-flow.js';
import { BudgetExceeded, type StaticText, type Surroundings } from './interpret/machine.js';
import type { Regions } from './interpret/regions.js';
import { changeStatement, isWorthFollowing, staticContent } from './memory/static-content.js';
import type { Content } from './memory/content.js';
import type { Assumed, ExportedFunction } from './question.js';
import type { Summary } from './summaries/summary.js';
import { findRepointers, mayChangeText } from './memory/static-writes.js';
import { type Declared, Wrappers } from './summaries/wrappers/wrappers.js';

/** Callees of callees are analysed on the spot to this depth; deeper ones count as unseen. */
const MAX_CALL_DEPTH = 24;

export class UnitFlow implements Surroundings {
  /** No flow stands for a function that is being analysed, or that took too long. */
  private readonly flows = new Map<FunctionDefinition, FunctionFlow | undefined>();
  private readonly changed = new Map<Variable, boolean>();
  private readonly wrappers: Wrappers;
  private readonly declaredNames: ReadonlySet<string>;
  private repointers: Map<FunctionDefinition, StaticText[]> | undefined;
  private depth = 0;

  constructor(
    readonly language: Language,
    readonly target: Target,
    declared: Declared,
    private readonly uses: Uses,
  ) {
    this.wrappers = new Wrappers(declared);
    this.declaredNames = new Set([...declared.noReturn, ...declared.allocating, ...declared.initializing]);
  }

  /** Nothing if the function is past its work budget. */
  flowOf(definition: FunctionDefinition): FunctionFlow | undefined {
    if (this.flows.has(definition)) return this.flows.get(definition);
    this.flows.set(definition, undefined);
    this.depth++;
    try {
      this.flows.set(definition, new FunctionFlow(definition, this));
    } catch (error) {
      if (!(error instanceof BudgetExceeded)) throw error;
    } finally {
      this.depth--;
    }
    return this.flows.get(definition);
  }

  summaryOf(symbol: FunctionSymbol): Summary | undefined {
    const { definition } = symbol;
    if (!definition || (this.depth >= MAX_CALL_DEPTH && !this.flows.has(definition))) return undefined;
    return this.flowOf(definition)?.summary;
  }

  /** Nothing for a function that other files cannot call. */
  exported(definition: FunctionDefinition): ExportedFunction | undefined {
    const name = definition.symbol?.linkName;
    if (name === undefined) return undefined;
    const exported = exportSummary(name, definition, this.flowOf(definition)?.summary);
    return { ...exported, traits: [...exported.traits, ...this.wrappers.traitsOf(definition)] };
  }

  /** Tells other files which of the globals that they share this one may change. */
  statements(): string[] {
    return this.uses.statics().flatMap((variable) => {
      const { linkName, type } = variable;
      const isChanged = linkName !== undefined && isWorthFollowing(type) && mayChangeText(variable, this.uses);
      return isChanged ? [changeStatement(linkName)] : [];
    });
  }

  isDeclared(name: string): boolean {
    return this.declaredNames.has(name);
  }

  behavioursOf(call: Call): readonly Assumed<Behaviour>[] {
    return this.wrappers.behavioursOf(call);
  }

  staticContent(variable: Variable, regions: Regions): Content {
    return staticContent(variable, regions, () => this.isChanged(variable));
  }

  repointedOnlyBy(definition: FunctionDefinition): readonly StaticText[] {
    return (this.repointers ??= findRepointers(this.uses)).get(definition) ?? [];
  }

  private isChanged(variable: Variable): boolean {
    let isChanged = this.changed.get(variable);
    if (isChanged === undefined) {
      isChanged = this.uses.mayBeIncomplete(variable) || mayChangeText(variable, this.uses);
      this.changed.set(variable, isChanged);
    }
    return isChanged;
  }
}
