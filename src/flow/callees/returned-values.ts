// The calls, allocations and locals whose values a function may return, told from its structure alone.

import { scalarValueOf } from '../../semantics/modification.js';
import { armsOf, storeTo } from '../../semantics/shapes.js';
import type { Variable } from '../../semantics/symbols.js';
import type { Expression, FunctionDefinition } from '../../semantics/tree.js';
import { usesIn } from '../../semantics/uses.js';
import { Attached } from '../../source/attached.js';
import { memoized } from '../../source/memoized.js';

const known = new Attached<FunctionDefinition, ReadonlySet<Expression | Variable>>();

export function returnedBy(definition: FunctionDefinition): ReadonlySet<Expression | Variable> {
  return memoized(known, definition, () => {
    const uses = usesIn(definition);
    const found = new Set<Expression | Variable>();
    const add = (value: Expression | undefined): void => {
      if (value?.kind !== 'variable') {
        if (value) found.add(value);
        return value && sourcesOf(value).forEach(add);
      }
      if (found.has(value.variable) || value.variable.storage === 'static') return;
      found.add(value.variable);
      add(scalarValueOf(value.variable.initializer));
      for (const use of uses.of(value.variable)) add(storeTo(use)?.value);
    };
    for (const event of uses.events) if (event.kind === 'return') add(event.value);
    return found;
  });
}

function sourcesOf(value: Expression): (Expression | undefined)[] {
  switch (value.kind) {
    case 'cast':
      return [value.operand];
    case 'conditional':
      return armsOf(value);
    case 'assignment':
      return [value.value];
    case 'comma':
      return [value.right];
    case 'binary':
      return value.type.kind === 'pointer' ? [value.left] : [];
    case 'call':
      return [value.arguments[value.symbol?.behaviour?.returnsArgument?.argument ?? -1]];
    default:
      return [];
  }
}
