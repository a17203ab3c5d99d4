// The tests that stand on the way to a node.

import { mayBeModified } from '../../semantics/modification.js';
import { isVariable } from '../../semantics/shapes.js';
import type { Variable } from '../../semantics/symbols.js';
import type { Expression, Node } from '../../semantics/tree.js';
import { someNode } from '../../semantics/walk.js';
import { testOf } from '../graph.js';
import { positionsAround } from './positions.js';

/** A test whose outcome is the same on every way to the node. `&&`, `||`, `!` and branch hints are taken apart. */
export interface Guard {
  readonly condition: Expression;
  readonly outcome: boolean;
  readonly block: number;
}

/** The nearest first. They include an earlier `if (…) return;`, and an assertion. */
export function guardsOf(node: Node): Guard[] {
  const positions = positionsAround(node);
  const guards: Guard[] = [];
  for (let inner = positions?.of(node)?.block ?? -1; positions && inner > 0; inner = positions.dominatorOf(inner)) {
    const [block = -1, other] = positions.predecessors[inner]?.filter((source) => source < inner) ?? [];
    const { exit, successors } = positions.code.graph.blocks[block] ?? {};
    if (other === undefined && exit?.kind === 'branch')
      guards.push({ condition: exit.condition, outcome: successors?.[0]?.order === inner, block });
  }
  return guards;
}

/** What may happen to a variable between a guard and the node: the other tests of it, or that it changes. */
export function testsSince(guard: Guard, node: Node, variable: Variable): Expression[] | 'changed' {
  const positions = positionsAround(node);
  const position = positions?.of(node);
  if (!positions || !position) return 'changed';
  const tests: Expression[] = [];
  let isChanged = someNode(
    guard.condition,
    (part) => part.kind === 'variable' && part.variable === variable && mayBeModified(part),
  );
  positions.walkBack(
    position,
    ({ operation, variable: used }) => !(isChanged ||= used === variable && operation !== 'load'),
    (block) => {
      const { exit } = positions.code.graph.blocks[block] ?? {};
      const test = exit && block !== guard.block ? testOf(exit) : undefined;
      if (test && someNode(test, (part) => isVariable(part, variable))) tests.push(test);
      return block !== guard.block;
    },
  );
  return isChanged ? 'changed' : tests;
}
