// Surveys that are written as rules are: with a visitor for each kind of node.

import { isDeepStrictEqual } from 'node:util';
import type { SummaryPart, Survey } from '../flow/callees/project.js';
import type { UnitFlow } from '../flow/callees/unit-flow.js';
import { isTable } from '../preprocess/configs/touched-chunks.js';
import type { Chunk } from '../preprocess/unit.js';
import type { Node, NodeOfKind } from '../semantics/tree.js';
import { CodeContext } from './context.js';

export type SurveyVisitors<Fact> = {
  readonly [Kind in Node['kind']]?: (node: NodeOfKind<Kind>, context: SurveyContext<Fact>) => void;
};

export class SurveyContext<Fact> extends CodeContext {
  private readonly facts: Fact[] = [];

  /** `sought` is the name that the survey is about. */
  constructor(
    unit: UnitFlow,
    readonly sought: string,
  ) {
    super(unit);
  }

  found(fact: Fact): void {
    this.facts.push(fact);
  }

  collect(chunk: Chunk, visitors: SurveyVisitors<Fact>): Fact[] {
    // Each visitor is only ever given the kind that it is listed under.
    const byKind = visitors as Partial<Record<Node['kind'], (node: Node, context: SurveyContext<Fact>) => void>>;
    for (const declaration of this.unit.model.bind(chunk).declarations)
      this.walk(declaration, (node) => byKind[node.kind]?.(node, this));
    return this.facts;
  }
}

/** Facts are plain data. `name` starts with the rule's id. */
export function defineSurvey<Fact>(
  name: string,
  visitors: SurveyVisitors<Fact>,
  mayTell: Survey<Fact>['mayTell'] = () => true,
): Survey<Fact> {
  return {
    name,
    mayTell,
    collect: (chunk, sought, unit) => new SurveyContext<Fact>(unit, sought).collect(chunk, visitors),
  };
}

/** For a survey of what code does. A generated table may be most of its project. */
export function skipsTables(chunk: Chunk): boolean {
  return !isTable(chunk);
}

/** A part of the summary that a look at the body gives. Several definitions must give the same answer. */
export function definePart<Input, Answer>(
  name: string,
  compute: SummaryPart<Input, Answer>['compute'],
): SummaryPart<Input, Answer> {
  return { name, compute, common: (first, second) => (isDeepStrictEqual(first, second) ? first : undefined) };
}
