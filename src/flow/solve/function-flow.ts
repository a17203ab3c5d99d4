// The answers that rules draw from the flow of one function. It is analysed when the first is needed.

import { testOf } from '../../ir/graph.js';
import { graphOf } from '../../ir/lower/build-graph.js';
import type { Expression, FunctionDefinition, Node } from '../../semantics/tree.js';
import { ancestors } from '../../semantics/walk.js';
import { memoized } from '../../source/memoized.js';
import { mayHaveKnownValue } from '../callees/known-values.js';
import type { UnitFlow } from '../callees/unit-flow.js';
import { soleTarget, type Cell } from '../domain/cell.js';
import { isDefinite } from '../domain/place.js';
import { withinBudget } from '../transfer/budget.js';
import { FULL_DEPTH } from '../transfer/call-contexts.js';
import type { Doubted, Hazard } from '../transfer/hazard.js';
import { Machine, type Observations } from '../transfer/machine.js';
import { Making } from '../transfer/making.js';
import { confirmSuspicions, type Confirmed } from './confirm.js';
import { solve, type BlockFacts, type Dataflow } from './dataflow.js';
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
    return this.solve(FULL_DEPTH + 1, { keepsDoubts: true });
  }

  /** The function analysed for the objects that it makes. Nothing past the budget. */
  making(): Dataflow | undefined {
    return this.solve(0, { making: new Making() });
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
    const surelyKnown = ({ block, seen }: BlockFacts): Observations['values'] =>
      seen.values.filter(([value]) => !isValueDoubtedByJump(flow.graph, this.definition, block, value));
    this.values ??= new Map(flow.facts.flatMap((facts) => (facts ? surelyKnown(facts) : [])));
    return this.values.get(expression);
  }

  private flowAt(depth: number): Dataflow | undefined {
    return memoized(this.solved, depth, () => this.solve(depth));
  }

  private solve(depth: number, mode?: Partial<Pick<Machine, 'keepsDoubts' | 'making'>>): Dataflow | undefined {
    const { definition, unit } = this;
    return withinBudget(() => solve(Object.assign(new Machine(definition, unit, depth), mode), graphOf(definition)));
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
