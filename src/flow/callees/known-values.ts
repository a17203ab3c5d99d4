// Spares the flow analysis of a function when a rule asks for a value that plainly comes from outside it.

import { scalarValueOf } from '../../semantics/modification.js';
import { storeTo } from '../../semantics/shapes.js';
import type { Variable } from '../../semantics/symbols.js';
import type { Expression, FunctionDefinition } from '../../semantics/tree.js';
import type { Field } from '../../semantics/types.js';
import { usesIn } from '../../semantics/uses.js';
import { descendants, someNode } from '../../semantics/walk.js';
import { Attached } from '../../source/attached.js';
import { memoized } from '../../source/memoized.js';
import { isWorthFollowing } from './static-writes.js';
import { isRawPointer } from './wrappers/signatures.js';

/** False where flow analysis could not tell a number, or the object that a pointer leads to. */
export function mayHaveKnownValue(
  value: Expression,
  definition: FunctionDefinition,
  seen = new Set<Variable>(),
): boolean {
  const isKnown = (part: Expression | undefined): boolean =>
    part !== undefined && mayHaveKnownValue(part, definition, seen);
  if (value.constant !== undefined) return value.type.kind !== 'pointer';
  if (value.type.kind === 'array') return true;
  switch (value.kind) {
    case 'variable': {
      const { variable } = value;
      if (variable.storage === 'static' && variable.initializer) return isWorthFollowing(variable.type);
      if (seen.has(variable)) return false;
      seen.add(variable);
      const stores = usesIn(definition).of(variable).map(storeTo);
      return isKnown(scalarValueOf(variable.initializer)) || stores.some((it) => !it?.operator && isKnown(it?.value));
    }
    case 'binary':
      return isKnown(value.left) && (value.type.kind === 'pointer' || isKnown(value.right));
    case 'cast':
    case 'unary':
    case 'update':
      return isKnown(value.operand);
    case 'call':
      return value.type.kind === 'pointer' && (value.symbol?.behaviour !== undefined || isRawPointer(value.type));
    case 'member':
      return assignedFieldsOf(definition).has(value.field) || !someNode(value, ({ kind }) => kind === 'dereference');
    default:
      return value.kind !== 'opaque' && value.kind !== 'dereference' && value.kind !== 'this';
  }
}

const assignedFields = new Attached<FunctionDefinition, ReadonlySet<Field | undefined>>();

function assignedFieldsOf(definition: FunctionDefinition): ReadonlySet<Field | undefined> {
  return memoized(assignedFields, definition, () => {
    const targets = descendants(definition, 'assignment').map(({ target }) => target);
    return new Set(targets.flatMap((target) => (target.kind === 'member' ? [target.field] : [])));
  });
}
