// What one round of a loop does to variables and members.

import { isStepped, mayBeModified } from '../../semantics/modification.js';
import { sameExpression } from '../../semantics/same-expression.js';
import { variableOf } from '../../semantics/shapes.js';
import type { Variable } from '../../semantics/symbols.js';
import type { Expression, Loop, Node, RangeLoop } from '../../semantics/tree.js';
import { forEachChild } from '../../semantics/walk.js';
import { Attached } from '../../source/attached.js';
import { memoized } from '../../source/memoized.js';
import { valueGivenBy } from './reaching-values.js';

export type AnyLoop = Loop | RangeLoop;

const rounds = new Attached<AnyLoop, Round>();

export function roundOf(loop: AnyLoop): Round {
  return memoized(rounds, loop, () => new Round(loop));
}

export class Round {
  /** Of the condition, the step and the body, parents first. A lambda may run at any time, so its body is left out. */
  readonly nodes: Node[] = [];
  private readonly changes = new Map<Variable | string, Expression[]>();
  private readonly values = new Map<Variable, (Expression | undefined)[]>();
  private readonly fresh = new Set<Variable>();

  constructor(readonly loop: AnyLoop) {
    for (const part of loop.kind === 'loop' ? [loop.condition, loop.step, loop.body] : [loop.body])
      if (part) this.add(part);
    if (loop.kind === 'range-loop') for (const variable of loop.variables) this.fresh.add(variable);
  }

  /** The uses that may change it. */
  changesOf(place: Expression): Expression[] {
    return this.changes.get(keyOf(place))?.filter((use) => sameExpression(use, place)) ?? [];
  }

  /** Nothing stands for a step, or any change but a plain assignment. */
  valuesOf(variable: Variable): readonly (Expression | undefined)[] {
    return this.values.get(variable) ?? [];
  }

  /** Each round has its own. */
  isFresh(variable: Variable): boolean {
    return this.fresh.has(variable);
  }

  /** It is stepped and never set back. */
  advances(place: Expression, isStep = isStepped): boolean {
    const changes = place.kind === 'variable' && this.isFresh(place.variable) ? [] : this.changesOf(place);
    return changes.length > 0 && changes.every(isStep);
  }

  private add(node: Node): void {
    const variable = variableOf(node);
    const isPlace = node.kind === 'variable' || node.kind === 'member' || node.kind === 'dereference';
    const isChanged = isPlace && mayBeModified(node);
    this.nodes.push(node);
    if (isChanged) memoized(this.changes, keyOf(node), () => []).push(node);
    if (!isPlace && variable?.storage === 'automatic') this.fresh.add(variable);
    if (variable && (isPlace ? isChanged : variable.initializer))
      memoized(this.values, variable, () => []).push(valueGivenBy(node));
    if (node.kind !== 'lambda') forEachChild(node, (child) => this.add(child));
  }
}

/** Places that are written alike have one key. */
function keyOf(place: Expression): Variable | string {
  return place.kind === 'variable' ? place.variable : place.kind === 'member' ? place.name : place.kind;
}
