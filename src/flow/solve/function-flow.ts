// The answers that rules draw from the flow of one function. It is analysed when the first is needed.

import { testOf } from '../../ir/graph.js';
import { graphOf } from '../../ir/lower/build-graph.js';
import type { Expression, FunctionDefinition, Node } from '../../semantics/tree.js';
import { ancestors } from '../../semantics/walk.js';
import { mayHaveKnownValue } from '../callees/known-values.js';
import type { UnitFlow } from '../callees/unit-flow.js';
import { soleTarget, type Cell } from '../domain/cell.js';
import { isDefinite } from '../domain/place.js';
import { withinBudget } from '../transfer/budget.js';
import { FULL_DEPTH } from '../transfer/call-contexts.js';
import type { Doubted, Hazard } from '../transfer/hazard.js';
import { Machine } from '../transfer/machine.js';
import { Making } from '../transfer/making.js';
import { confirmSuspicions, type Confirmed } from './confirm.js';
import { solve, type Dataflow } from './dataflow.js';
import type { FlowQueries, Pointee } from './flow-queries.js';
import { isValueDoubtedByJump } from './hidden-jumps.js';
import { holdsSuspect } from './suspects.js';

const NO_HAZARDS: Confirmed = { hazards: [], doubted: [], isCutShort: false };

export class FunctionFlow implements FlowQueries {
  /** Nothing inside if the function is past its work budget. */
  private readonly solved = new Map<number, Dataflow | undefined>();
  private values: Map<Expression, Cell> | undefined;
  private reachability: Map<Node, boolean> | undefined;

  constructor(
    private readonly definition: FunctionDefinition,
    private readonly unit: UnitFlow,
  ) {}

  holdsSuspect(): boolean {
    return holdsSuspect(this.definition, this.unit);
  }

  /** A first look asks callees little. What it finds is looked at again, with all of them asked. Nothing past the budget. */
  hazards(): Confirmed | undefined {
    if (!this.holdsSuspect()) return NO_HAZARDS;
    const first = this.flowAt(0);
    const hint = first && confirmSuspicions(first, 1);
    if (!hint?.hazards.length) return hint;
    const thorough = this.flowAt(FULL_DEPTH + 1);
    return thorough && confirmSuspicions(thorough);
  }

  /** The function analysed once more, with every doubt kept. Nothing past the budget. */
  withDoubts(): Dataflow | undefined {
    const machine = new Machine(this.definition, this.unit, FULL_DEPTH + 1);
    machine.keepsDoubts = true;
    return withinBudget(() => solve(machine, graphOf(this.definition)));
  }

  /** The function analysed for the objects that it makes. Nothing past the budget. */
  making(): Dataflow | undefined {
    const machine = new Machine(this.definition, this.unit, 0);
    machine.making = new Making();
    return withinBudget(() => solve(machine, graphOf(this.definition)));
  }

  /** All that is suspected and is not among `hazards`, with the reasons. */
  doubted(hazards: readonly Hazard[], flow = this.withDoubts()): Doubted[] {
    if (!flow) return [];
    const confirmed = confirmSuspicions(flow);
    const unasked = confirmed.hazards.map((hazard): Doubted => ({ ...hazard, doubts: [{ kind: 'first-look' }] }));
    const reported = new Set(hazards.map(({ site }) => site));
    const ofCells = flow.facts.flatMap((facts) => facts?.seen.doubted ?? []);
    return [...confirmed.doubted, ...unasked, ...ofCells].filter(({ site }) => !reported.has(site));
  }

  pointeeOf(expression: Expression): Pointee | undefined {
    const cell = this.valueOf(expression);
    const place = cell && soleTarget(cell);
    if (!place || !isDefinite(place) || place.region.remote) return undefined;
    const { storage, variable, origin, type: objectType } = place.region;
    if (storage === 'caller' || storage === 'held') return undefined;
    return { storage, variable, origin, objectType, path: place.path, type: place.type };
  }

  constantOf(expression: Expression): bigint | undefined {
    return expression.constant ?? this.valueOf(expression)?.constant;
  }

  isReachable(node: Node): boolean {
    if ([node, ...ancestors(node)].some(isChosenByUnknownSize)) return false;
    const flow = this.flowAt(FULL_DEPTH + 1);
    if (!flow) return true;
    const reachability = (this.reachability ??= findReachability(flow));
    for (let inner: Node | undefined = node; inner; inner = inner.parent) {
      if (isInDeadArm(inner)) return false;
      const isReached = reachability.get(inner);
      if (isReached !== undefined) return isReached || flow.graph.hiddenJumps.length > 0;
    }
    return true;
  }

  private valueOf(expression: Expression): Cell | undefined {
    if (!mayHaveKnownValue(expression, this.definition)) return undefined;
    const flow = this.flowAt(0);
    if (!flow) return undefined;
    this.values ??= new Map(
      flow.facts.flatMap(
        (facts) =>
          facts?.seen.values.filter(
            ([value]) => !isValueDoubtedByJump(flow.graph, this.definition, facts.block, value),
          ) ?? [],
      ),
    );
    return this.values.get(expression);
  }

  private flowAt(depth: number): Dataflow | undefined {
    const { definition, unit, solved } = this;
    if (!solved.has(depth))
      solved.set(
        depth,
        withinBudget(() => solve(new Machine(definition, unit, depth), graphOf(definition))),
      );
    return solved.get(depth);
  }
}

/** The graph has no blocks for an expression that folds to a constant. */
function isInDeadArm(node: Node): boolean {
  const { parent } = node;
  if (parent?.kind === 'conditional' && parent.condition.constant !== undefined) {
    return node === (parent.condition.constant === 0n ? parent.whenTrue : parent.whenFalse);
  }
  if (parent?.kind !== 'logical' || node !== parent.right || parent.left.constant === undefined) return false;
  return (parent.left.constant === 0n) === (parent.operator === '&&');
}

/** One arm of `if (sizeof(handle_t) == 8)` is dead, and without the type we cannot tell which. */
function isChosenByUnknownSize(node: Node): boolean {
  const { parent } = node;
  if (parent?.kind !== 'if' || node === parent.condition) return false;
  const { condition } = parent;
  if (condition.kind !== 'binary' || condition.constant !== undefined) return false;
  return [condition.left, condition.right].every(({ kind, constant }) => kind === 'sizeof' || constant !== undefined);
}

function findReachability(flow: Dataflow): Map<Node, boolean> {
  const reachability = new Map<Node, boolean>();
  for (const { order, actions, exit } of flow.graph.blocks) {
    const isReached = flow.facts[order] !== undefined;
    for (const { kind, node } of actions) {
      if (kind !== 'change-scope' && !reachability.get(node)) reachability.set(node, isReached);
    }
    const test = testOf(exit);
    if (test) reachability.set(test, isReached);
  }
  return reachability;
}
