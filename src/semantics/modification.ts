// Which uses of a variable may change it, and what a variable holds that is given a value only once.

import { sameExpression } from './same-expression.js';
import { calleeTypeOf, declaredBy, parameterFor, storeTo } from './shapes.js';
import type { Variable } from './symbols.js';
import type { Call, Expression, Initializer, VariableUse } from './tree.js';
import { mayBeClass, pointeeOf } from './type-queries.js';
import type { FunctionType, Type } from './types.js';
import { outermostCast } from './walk.js';

/** It is assigned or stepped, or its address or a reference to it gets out. */
export function mayBeModified(use: Expression): boolean {
  const { parent } = use;
  switch (parent?.kind) {
    case 'assignment':
      return parent.target === use;
    case 'update':
    case 'address':
    case 'opaque':
      return true;
    case 'cast':
      return parent.isToReference;
    case 'binary':
      // `in >> n`
      return parent.operator === '>>' && parent.right === use && mayBeClass(parent.left.type);
    case 'value-initializer':
      return isMutableReference(parent.type) || isMutableReference(declaredBy(parent.parent)?.type);
    case 'constructor-initializer':
      return mayBindReference(parent.symbol?.type, parent.arguments.indexOf(use));
    case 'call':
      return parent.callee !== use && mayBindReference(calleeTypeOf(parent), parent.arguments.indexOf(use));
    default:
      return false;
  }
}

function isMutableReference(type: Type | undefined): boolean {
  return type?.kind === 'reference' && !type.referent.isConst;
}

/** An undeclared callee may take a reference, or be a macro. */
function mayBindReference(callee: FunctionType | undefined, index: number): boolean {
  return !callee || isMutableReference(callee.parameters?.[index]);
}

/** The `x` of `= x`, `{x}` and `(x)`. */
export function scalarValueOf(initializer: Initializer | undefined): Expression | undefined {
  if (initializer?.kind === 'value-initializer') return initializer.value;
  if (initializer?.kind !== 'list-initializer' || initializer.entries.length !== 1) return undefined;
  return scalarValueOf(initializer.entries[0]?.initializer);
}

/** Every value that a local is given, its initializer's first; nothing if it may change in any other way. */
export function valuesOf(variable: Variable, uses: readonly VariableUse[]): Expression[] | undefined {
  if (variable.storage !== 'automatic' || variable.type.kind === 'reference') return undefined;
  const initial = scalarValueOf(variable.initializer);
  if (variable.initializer && !initial) return undefined;
  const values = initial ? [initial] : [];
  for (const use of uses) {
    if (variable.type.isConst || !mayBeModified(use)) continue;
    if (use.parent?.kind !== 'assignment' || use.parent.operator) return undefined;
    values.push(use.parent.value);
  }
  return values;
}

/** The one value that a local is ever given. */
export function onlyValueOf(variable: Variable, uses: readonly VariableUse[]): Expression | undefined {
  const values = valuesOf(variable, uses);
  return values?.length === 1 ? values[0] : undefined;
}

/** It is the target of `++`, `--`, `+=` or `-=`. */
export function isStepped(place: Expression): boolean {
  const { parent } = place;
  if (parent?.kind !== 'assignment') return parent?.kind === 'update';
  return parent.target === place && (parent.operator === '+' || parent.operator === '-');
}

/** The variable that is assigned or initialized with this value, perhaps through casts. */
export function receivingVariable(value: Expression): Variable | undefined {
  const { parent } = outermostCast(value);
  if (parent?.kind === 'assignment') return parent.target.kind === 'variable' ? parent.target.variable : undefined;
  return parent?.kind === 'value-initializer' ? declaredBy(parent.parent) : undefined;
}

/** By its prototype, the callee cannot write through this argument. */
export function isOnlyReadBy(call: Call, pointer: Expression): boolean {
  const parameter = parameterFor(call, pointer);
  return parameter ? pointeeOf(parameter)?.isConst === true : call.symbol?.behaviour?.format?.style === 'printf';
}

/** Its new value is worked out from the old: `i++`, `n >>= 1` or `i = i + 2`. */
export function isWorkedOn(place: Expression): boolean {
  const { operator, value } = storeTo(place) ?? {};
  return (
    place.parent?.kind === 'update' || !!operator || (value?.kind === 'binary' && sameExpression(value.left, place))
  );
}
