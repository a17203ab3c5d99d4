// The conditions that have a say in whether a node is reached: those around it, and those of earlier ways out.
//   if (!table || count < 0) return;
//   if (verbose) log(table);
//   walk(table);                        depends on `table` and `count < 0`, but not on `verbose`

import type { Expression, Node } from '../../semantics/tree.js';
import { conditionsAround } from '../../semantics/walk.js';
import { testOf } from '../graph.js';
import { positionsAround } from './positions.js';

type Test = (condition: Expression) => boolean;

/** The fate of a block from which the node is not reached. */
const MISSES = -1;

/** Whether one of them passes the test. Dead code passes any: it is mostly dead in this configuration only. */
export function isDecidedBy(node: Node, test: Test): boolean {
  return dependsOn(node, test, false);
}

/** As `isDecidedBy`, but an earlier assertion counts too. */
export function isGuarded(node: Node, test: Test): boolean {
  return dependsOn(node, test, true);
}

function dependsOn(node: Node, test: Test, countsAssertions: boolean): boolean {
  // The graph has no branch for a constant condition.
  if (conditionsAround(node).some(test)) return true;
  const positions = positionsAround(node);
  const goal = positions?.startOf(node)?.block;
  if (!positions || !goal) return false;
  const { graph, successors } = positions.code;
  // Each block's fate is the goal, or the next branch on the way whose edges differ in their fates.
  const fates = new Map([[goal, goal]]);
  for (const { order, exit } of graph.blocks.slice(0, goal).reverse()) {
    const ways = successors[order]?.filter((next) => countsAssertions || !next.failsAssertion) ?? [];
    // Going round a loop leads, in the end, to what follows it.
    const ahead = new Set(ways.map((next) => fates.get(next.order > order ? next.order : next.loopEnd + 1) ?? MISSES));
    const [only = MISSES] = ahead;
    const condition = ahead.size > 1 ? testOf(exit) : undefined;
    if (condition && test(condition)) return true;
    fates.set(order, ahead.size > 1 ? order : only);
  }
  return positions.predecessors[goal]?.length === 0;
}
