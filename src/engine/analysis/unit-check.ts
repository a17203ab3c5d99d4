// Checks one configuration of a file: binds its declarations, and walks them once for all rules.

import type { FunctionFlow } from '../../flow/function-flow.js';
import type { Hazard } from '../../flow/interpret/hazard.js';
import type { FlowQueries } from '../../flow/queries.js';
import type { Assumed } from '../../flow/question.js';
import { UnitFlow } from '../../flow/unit-flow.js';
import type { Chunk, Unit } from '../../preprocess/unit.js';
import type { Behaviour } from '../../semantics/library/behaviour.js';
import type { Model } from '../../semantics/model.js';
import type { Variable } from '../../semantics/symbols.js';
import type { Call, Declaration, FunctionDefinition, Node, VariableUse } from '../../semantics/tree.js';
import { Uses } from '../../semantics/uses.js';
import { forEachChild } from '../../semantics/walk.js';
import type { Language, SourceFile } from '../../source/source-file.js';
import type { Target } from '../../source/target.js';
import type { DeclaredFunctions } from '../facts.js';
import type { Report, Rule, RuleContext } from '../../queries/rule.js';
import type { FactsBuilder } from './facts-builder.js';
import type { Listener, RuleSet } from './rule-set.js';
import type { Stopwatch } from './stopwatch.js';
import { toFinding } from './to-finding.js';

interface Setup {
  unit: Unit;
  target: Target;
  declared: DeclaredFunctions;
  rules: RuleSet;
  facts: FactsBuilder;
  stopwatch: Stopwatch;
}

const NO_FLOW: FlowQueries = {
  pointeeOf: () => undefined,
  constantOf: ({ constant }) => constant,
  isReachable: () => true,
};

export class UnitCheck implements RuleContext {
  readonly file: SourceFile;
  readonly language: Language;
  readonly target: Target;
  function: FunctionDefinition | undefined;
  flow = NO_FLOW;

  private readonly uses: Uses;
  private readonly unitFlow: UnitFlow;
  private rule: Rule | undefined;
  /** A dozen rules ask about each call in turn. */
  private lastCall: { call: Call; behaviours: readonly Assumed<Behaviour>[] } | undefined;
  private ownDeclarations: Declaration[] | undefined;

  constructor(
    private readonly setup: Setup,
    private readonly model: Model,
  ) {
    const { unit, target, declared } = setup;
    this.file = unit.file;
    this.language = unit.language;
    this.target = target;
    this.uses = new Uses(unit, model);
    this.unitFlow = new UnitFlow(unit.language, target, declared, this.uses);
  }

  run(): void {
    const { unit, facts, rules, stopwatch } = this.setup;
    for (const include of unit.unresolvedIncludes) facts.addUnresolved(include);
    const declarations = unit.chunksToCheck.flatMap((chunk) => this.bind(chunk));
    const visit = (node: Node): void => {
      if (node.kind === 'function-definition') return this.visitFunction(node, visit);
      this.notify(rules.listenersTo(node.kind), node);
      forEachChild(node, visit);
    };
    stopwatch.time('walk', () => {
      for (const declaration of declarations) visit(declaration);
      for (const statement of this.unitFlow.statements()) this.state(statement);
    });
  }

  report(report: Report): void {
    const { unit, facts } = this.setup;
    if (this.rule) facts.addFinding({ value: toFinding(this.rule, report, unit), provided: report.provided ?? [] });
  }

  state(statement: string): void {
    this.setup.facts.statements.add(statement);
  }

  behavioursOf(call: Call): readonly Assumed<Behaviour>[] {
    if (this.lastCall?.call !== call) this.lastCall = { call, behaviours: this.unitFlow.behavioursOf(call) };
    return this.lastCall.behaviours;
  }

  usesOf(variable: Variable): readonly VariableUse[] {
    return this.uses.of(variable);
  }

  mayHaveUnseenUses(variable: Variable): boolean {
    return this.uses.mayBeIncomplete(variable);
  }

  declarations(): readonly Declaration[] {
    return (this.ownDeclarations ??= this.setup.unit.ownChunks.flatMap((chunk) => this.model.bind(chunk).declarations));
  }

  private bind(chunk: Chunk): readonly Declaration[] {
    const { declarations, skippedFunctions } = this.model.bind(chunk);
    for (const { name, at, reason } of skippedFunctions) this.setup.facts.addSkipped(name, at, reason);
    return declarations;
  }

  private visitFunction(definition: FunctionDefinition, visit: (node: Node) => void): void {
    const { rules, stopwatch } = this.setup;
    const { function: outer, flow: outerFlow } = this;
    const { flow, hazards } = stopwatch.time('flow', () => this.analyze(definition));
    this.function = definition;
    this.flow = flow ?? NO_FLOW;
    this.notify(rules.listenersTo(definition.kind), definition);
    for (const hazard of hazards) this.notify(rules.listenersTo('hazard'), hazard);
    forEachChild(definition, visit);
    this.function = outer;
    this.flow = outerFlow;
  }

  private analyze(definition: FunctionDefinition): { flow: FunctionFlow | undefined; hazards: Hazard[] } {
    const { facts } = this.setup;
    const { symbol } = definition;
    try {
      const flow = this.unitFlow.flowOf(definition);
      const hazards = flow?.hazards() ?? [];
      const exported = this.unitFlow.exported(definition);
      if (exported) facts.addExport(exported);
      if (symbol && flow) facts.addAnalyzed(definition);
      if (!flow) facts.addSkipped(symbol?.name ?? 'lambda', definition, 'its flow is past the work budget');
      return { flow, hazards };
    } catch (error) {
      facts.fail(error, `the flow analysis of \`${symbol?.name ?? 'a lambda'}\``);
      facts.addSkipped(symbol?.name ?? 'lambda', definition, 'its flow analysis failed');
      return { flow: undefined, hazards: [] };
    }
  }

  private notify(listeners: readonly Listener[] | undefined, subject: Node | Hazard): void {
    if (!listeners) return;
    const { facts, stopwatch } = this.setup;
    for (const { rule, visit } of listeners) {
      this.rule = rule;
      try {
        if (stopwatch.isOn) this.visitTimed(rule, visit, subject);
        else visit(subject, this);
      } catch (error) {
        if (!facts.failedRules.has(rule.id)) facts.fail(error, `the rule ${rule.id}`);
        facts.failedRules.add(rule.id);
      }
    }
  }

  /** Apart from `notify`, where a closure would cost every visit an allocation. */
  private visitTimed({ id }: Rule, visit: Listener['visit'], subject: Node | Hazard): void {
    this.setup.stopwatch.time(`rule:${id}`, () => visit(subject, this));
  }
}
