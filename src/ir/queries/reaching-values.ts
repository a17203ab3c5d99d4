// The values that a variable may have been given on the way to a use: its reaching definitions.

import { isStepped, mayBeModified, scalarValueOf } from '../../semantics/modification.js';
import { storeTo } from '../../semantics/shapes.js';
import type { Expression, Node, VariableUse } from '../../semantics/tree.js';
import { localUsesOf } from '../../semantics/uses.js';
import { positionsAround } from './positions.js';

/** With more assignments than this to choose from, the value counts as unknown. */
const MAX_VALUES = 8;

export interface Reaching {
  readonly values: readonly Expression[];
  /** It may still have the value with which the function was entered. */
  readonly isInitial: boolean;
}

/** The `x` of `v = x` and `T v = x`, given the `v`. */
export function valueGivenBy(change: Node): Expression | undefined {
  if (change.kind === 'variable-declaration') return scalarValueOf(change.initializer);
  const store = 'constant' in change ? storeTo(change) : undefined;
  return store?.operator ? undefined : store?.value;
}

/** Steps, as through an array, do not count as changes. Nothing if the variable may have changed in an unknown way. */
export function reachingValues(use: VariableUse): Reaching | undefined {
  const { variable } = use;
  const isChange = (other: Expression): boolean => mayBeModified(other) && !isStepped(other);
  if (!localUsesOf(variable, use).some(isChange)) {
    const only = variable.storage === 'automatic' ? scalarValueOf(variable.initializer) : undefined;
    return { values: only ? [only] : [], isInitial: variable.storage !== 'automatic' };
  }
  const positions = positionsAround(use);
  const position = positions?.of(use);
  if (!positions || !position) return undefined;
  const values = new Set<Expression | undefined>();
  const isInitial = positions.walkBack(position, ({ operation, node, variable: changed }) => {
    if (changed !== variable || operation === 'load' || (node.kind === 'variable' && isStepped(node))) return true;
    if (operation !== 'declare') values.add(valueGivenBy(node));
    return false;
  });
  const known = [...values].filter((value) => value !== undefined);
  return known.length < values.size || known.length > MAX_VALUES ? undefined : { values: known, isInitial };
}
