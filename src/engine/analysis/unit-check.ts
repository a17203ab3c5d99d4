// Checks one configuration of a file: binds its declarations, and walks them once for all rules.

import type { SoughtName, Survey, SurveyResult } from '../../flow/callees/project.js';
import type { UnitFlow } from '../../flow/callees/unit-flow.js';
import { describeSuspicion, dumpFlow } from '../../flow/solve/explain.js';
import type { FunctionFlow } from '../../flow/solve/function-flow.js';
import type { Hazard } from '../../flow/transfer/hazard.js';
import { printCode } from '../../ir/print.js';
import { locationAt, type Extent } from '../../preprocess/token.js';
import type { Chunk } from '../../preprocess/unit.js';
import { CodeContext } from '../../queries/context.js';
import type { Report, Rule, RuleContext } from '../../queries/rule.js';
import type { Variable } from '../../semantics/symbols.js';
import type { Declaration, FunctionDefinition, Node } from '../../semantics/tree.js';
import type { Field } from '../../semantics/types.js';
import { enclosingFunction } from '../../semantics/walk.js';
import type { Span } from '../../source/source-file.js';
import { explainSilence } from '../../verdict/verdict.js';
import { sharesLine, type Lines } from '../facts.js';
import type { Finding } from '../finding.js';
import type { FactsBuilder } from './facts-builder.js';
import { LESS_WORK, parseGapsOf } from './parse-gaps.js';
import type { Listener, RuleSet, Visited } from './rule-set.js';
import type { Stopwatch } from './stopwatch.js';
import { spanOfSite, toFinding } from './to-finding.js';
import { unseenNameAt } from './unseen-uses.js';

/** A finding, with what it takes to look for it in another reading. */
export interface Found {
  readonly rule: Rule;
  readonly report: Report;
  readonly finding: Finding;
  readonly span: Span;
  readonly chunk: Chunk;
}

export interface Setup {
  rules: RuleSet;
  facts: FactsBuilder;
  stopwatch: Stopwatch;
  /** Asked between declarations, where no answer is half worked out. */
  isAbandoned?: (() => boolean) | undefined;
  /** The lines of this file that `--why` asks about. */
  why?: Lines | undefined;
  dumpsIr?: boolean | undefined;
}

export class UnitCheck extends CodeContext implements RuleContext {
  private rule: Rule | undefined;
  private chunk: Chunk | undefined;
  private readonly found: Found[] = [];

  constructor(
    unit: UnitFlow,
    private readonly setup: Setup,
  ) {
    super(unit);
  }

  run(chunks: readonly Chunk[]): Found[] {
    const { rules, stopwatch } = this.setup;
    const bound = chunks.map((chunk) => ({ chunk, declarations: this.bind(chunk) }));
    const unseen: string[] = [];
    const visit = (node: Node, flow?: FunctionFlow): void => {
      const name = unseenNameAt(node);
      if (name !== undefined) unseen.push(name);
      this.notify(rules.listenersTo(node.kind), node);
      if (flow && node.kind === 'function-definition') this.checkFlow(node, flow);
    };
    stopwatch.time('walk', () => {
      for (const { chunk, declarations } of bound) {
        if (this.setup.isAbandoned?.()) return;
        this.chunk = chunk;
        for (const declaration of declarations) {
          this.walk(declaration, visit);
          this.setup.facts.objects?.addDeclaration(declaration, this.unit);
        }
      }
    });
    this.setup.facts.addUnseen(this.unit.source.missingHeaders, unseen);
    return this.found;
  }

  report(report: Report): void {
    const { rule, chunk } = this;
    if (!rule || !chunk || (!rule.stopsCompiler && this.isInDeadCode(report.at))) return;
    const finding = toFinding(rule, report, this.unit.source);
    this.found.push({ rule, report, chunk, span: spanOfSite(report.at), finding });
  }

  private isInDeadCode(at: Report['at']): boolean {
    const node = 'parent' in at ? (at as Node) : undefined;
    return node !== undefined && enclosingFunction(node) === this.function && !this.flow.isReachable(node);
  }

  private explain(flow: FunctionFlow, hazards: readonly Hazard[]): void {
    const { facts } = this.setup;
    const solved = flow.withDoubts();
    for (const doubted of flow.doubted(hazards, solved)) {
      if (this.isOnAskedLine(doubted.site))
        facts.addRemark(locationAt(doubted.site), explainSilence(describeSuspicion(doubted), doubted.doubts));
    }
    for (const { at, text } of solved ? dumpFlow(solved) : []) facts.addRemark(locationAt(at), text, true);
  }

  private isOnAskedLine(at: Extent): boolean {
    const { why } = this.setup;
    const location = why === undefined ? undefined : locationAt(at);
    return location?.path === this.file.path && sharesLine(location, why);
  }

  override survey<Fact>(survey: Survey<Fact>, about: Field | Variable | SoughtName): SurveyResult<Fact> {
    const result = super.survey(survey, about);
    const at = 'at' in about ? about.at : this.function;
    if (result.isOverBudget && at)
      this.setup.facts.addLimit(
        'survey',
        locationAt(at),
        `too many files name \`${about.name}\` to check what they do with it`,
      );
    return result;
  }

  private bind(chunk: Chunk): readonly Declaration[] {
    const { facts } = this.setup;
    const bound = this.unit.model.bind(chunk);
    const [first] = chunk.tokens;
    if (bound.failure) facts.objects?.addUnread(chunk);
    if (bound.failure) for (const gap of parseGapsOf(chunk, bound)) facts.addTentativeGap(gap);
    else if (first) facts.addChecked({ first, last: first }, this.unit.source, false);
    return bound.declarations;
  }

  private skip(definition: FunctionDefinition, cause: string, cure?: string): void {
    const head = definition.nameAt ?? definition;
    const [location, extent] = [locationAt(head), locationAt(definition)];
    const name = definition.symbol?.name ?? 'lambda';
    const gap = { kind: 'function', name, location, extent, cause, ...(cure !== undefined && { cure }) } as const;
    this.setup.facts.addGap(gap);
  }

  private checkFlow(definition: FunctionDefinition, flow: FunctionFlow): void {
    const { facts, rules, stopwatch } = this.setup;
    const listeners = rules.listenersTo('hazard');
    const name = definition.symbol?.name;
    const head = definition.nameAt ?? definition;
    if (this.setup.dumpsIr) facts.addRemark(locationAt(definition), printCode(definition).join('\n'), true);
    try {
      const confirmed = listeners && stopwatch.time('flow', () => flow.hazards());
      if (listeners && !confirmed) return this.skip(definition, 'its flow is past the work budget', LESS_WORK);
      if (name !== undefined) facts.addChecked(head, this.unit.source, true);
      if (confirmed?.isCutShort)
        facts.addLimit('path-searches', locationAt(head), 'not all suspicions in this function were followed up');
      const hazards = confirmed?.hazards ?? [];
      for (const hazard of hazards) this.notify(listeners, hazard);
      if (facts.objects)
        stopwatch.time('objects', () => facts.objects?.addFunction(definition, flow, hazards, this.unit));
      const doubters = rules.listenersTo('doubted');
      const doubted = doubters && flow.holdsSuspect() && stopwatch.time('flow', () => flow.doubted(hazards));
      if (doubted) this.notify(doubters, doubted);
      if (this.isOnAskedLine(definition)) this.explain(flow, hazards);
    } catch (error) {
      facts.fail(error, `the flow analysis of \`${name ?? 'a lambda'}\``);
      this.skip(definition, 'its flow analysis failed');
    }
  }

  private notify(listeners: readonly Listener[] | undefined, subject: Visited): void {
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
  private visitTimed({ id }: Rule, visit: Listener['visit'], subject: Visited): void {
    this.setup.stopwatch.time(`rule:${id}`, () => visit(subject, this));
  }
}
