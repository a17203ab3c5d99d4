// The flow analysis of one function, and the answers that rules and callers draw from it.

import type { Expression, FunctionDefinition, Node } from '../semantics/tree.js';
import { ancestors } from '../semantics/walk.js';
import { confirmSuspicions } from './paths/confirm.js';
import { type Dataflow, solve } from './interpret/dataflow.js';
import { buildGraph } from './graph/build-graph.js';
import type { Hazard } from './interpret/hazard.js';
import { Machine, type Surroundings } from './interpret/machine.js';
import { type Cell, soleTarget } from './memory/cell.js';
import { isDefinite } from './memory/place.js';
import type { FlowQueries, Pointee } from './queries.js';
import { summarize } from './summaries/summarize.js';
import type { Summary } from './summaries/summary.js';

export class FunctionFlow implements FlowQueries {
  /** Absent when the function has jumps that we do not see. */
  readonly summary: Summary | undefined;
  private readonly flow: Dataflow;
  private values: Map<Expression, Cell> | undefined;
  private reachability: Map<Node, boolean> | undefined;

  /** Throws `BudgetExceeded` when the function takes too many steps. */
  constructor(definition: FunctionDefinition, surroundings: Surroundings) {
    this.flow = solve(new Machine(definition, surroundings), buildGraph(definition));
    this.summary = this.flow.graph.hasHiddenJumps ? undefined : summarize(this.flow);
  }

  hazards(): Hazard[] {
    return confirmSuspicions(this.flow);
  }

  pointeeOf(expression: Expression): Pointee | undefined {
    const cell = this.valueOf(expression);
    const place = cell && soleTarget(cell);
    if (!place || !isDefinite(place) || place.region.provided.length > 0) return undefined;
    const { storage, variable, origin, type: objectType } = place.region;
    if (storage === 'caller' || storage === 'held' || storage === 'foreign') return undefined;
    return { storage, variable, origin, objectType, path: place.path, type: place.type };
  }

  constantOf(expression: Expression): bigint | undefined {
    return expression.constant ?? this.valueOf(expression)?.constant;
  }

  isReachable(node: Node): boolean {
    if ([node, ...ancestors(node)].some(isChosenByUnknownSize)) return false;
    const reachability = (this.reachability ??= this.findReachability());
    for (let inner: Node | undefined = node; inner; inner = inner.parent) {
      if (isInDeadArm(inner)) return false;
      const isReached = reachability.get(inner);
      if (isReached !== undefined) return isReached || this.flow.graph.hasHiddenJumps;
    }
    return true;
  }

  private valueOf(expression: Expression): Cell | undefined {
    if (this.flow.graph.hasHiddenJumps) return undefined;
    this.values ??= new Map(this.flow.facts.flatMap((facts) => facts?.seen.values ?? []));
    return this.values.get(expression);
  }

  private findReachability(): Map<Node, boolean> {
    const reachability = new Map<Node, boolean>();
    for (const { order, actions, exit } of this.flow.graph.blocks) {
      const isReached = this.flow.facts[order] !== undefined;
      for (const { kind, node } of actions) {
        if (kind !== 'change-scope' && !reachability.get(node)) reachability.set(node, isReached);
      }
      if (exit.kind !== 'any') reachability.set(exit.kind === 'branch' ? exit.condition : exit.subject, isReached);
    }
    return reachability;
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
