// Small shapes that analyses look for in the bound tree. Each gives nothing where the node has another shape.

import type { Variable } from './symbols.js';
import type {
  Assignment,
  Call,
  Conditional,
  Entry,
  Expression,
  Initializer,
  ListInitializer,
  Literal,
  Node,
  VariableUse,
} from './tree.js';
import { calledType } from './type-queries.js';
import type { Field, FunctionType, Type } from './types.js';

/** Of the function, or of the pointer that is called. */
export function calleeTypeOf({ symbol, callee }: Call): FunctionType | undefined {
  return symbol?.type ?? calledType(callee.type);
}

/** Of a function, declared or not. */
export function calledNameOf({ symbol, callee }: Call): string | undefined {
  return symbol?.name ?? (callee.kind === 'opaque' ? callee.name : undefined);
}

export function parameterFor(call: Call, argument: Expression): Type | undefined {
  return calleeTypeOf(call)?.parameters?.[call.arguments.indexOf(argument)];
}

export function argumentsAt(call: Call, indices: readonly number[] = []): Expression[] {
  return indices.flatMap((index) => call.arguments[index] ?? []);
}

/** The call that `callee` names the function or the method of. */
export function callOf(callee: Expression): Call | undefined {
  return callee.parent?.kind === 'call' && callee.parent.callee === callee ? callee.parent : undefined;
}

/** The `p` of `*p` and `p[i]`. */
export function pointerBehind(node: Node | undefined): Expression | undefined {
  return node?.kind === 'index' ? node.base : node?.kind === 'dereference' ? node.operand : undefined;
}

/** The `x` of `&x`, or an array itself. */
export function placeAddressedBy(value: Expression): Expression | undefined {
  return value.kind === 'address' ? value.operand : value.type.kind === 'array' ? value : undefined;
}

/** The whole of `a[i].b.c`, given its `a`. It stops at a pointer. */
export function selectedPart(object: Expression): Expression {
  const { parent } = object;
  const isSelected =
    parent?.kind === 'member' ? parent.field : object.type.kind === 'array' && pointerBehind(parent) === object;
  return isSelected ? selectedPart(parent as Expression) : object;
}

/** The `=` or `+=` that has this place on its left. */
export function storeTo(place: Expression): Assignment | undefined {
  return place.parent?.kind === 'assignment' && place.parent.target === place ? place.parent : undefined;
}

export function armsOf({ condition, whenTrue = condition, whenFalse }: Conditional): Expression[] {
  return [whenTrue, whenFalse];
}

export function isCharacterLiteral(node: Node): node is Literal & { form: 'character' } {
  return node.kind === 'literal' && node.form === 'character';
}

export function isVariable(node: Node | undefined, variable: Variable | undefined): boolean {
  return node?.kind === 'variable' && node.variable === variable;
}

export function isParameter(node: Node | undefined): node is VariableUse & { variable: { storage: 'parameter' } } {
  return node?.kind === 'variable' && node.variable.storage === 'parameter';
}

/** The expression that makes up a statement. */
export function expressionOf(statement: Node | undefined): Expression | undefined {
  return statement?.kind === 'expression-statement' ? statement.expression : undefined;
}

/** That a node names or declares. */
export function variableOf(node: Node | undefined): Variable | undefined {
  return node?.kind === 'variable' ? node.variable : declaredBy(node);
}

export function declaredBy(node: Node | undefined): Variable | undefined {
  return node?.kind === 'variable-declaration' ? node.variable : undefined;
}

/** The `x` of `= x`. */
export function writtenValue(initializer: Initializer | undefined): Expression | undefined {
  return initializer?.kind === 'value-initializer' ? initializer.value : undefined;
}

export function fieldOf({ slot }: Entry): Field | undefined {
  return typeof slot === 'object' && 'owner' in slot ? slot : undefined;
}

/** The list that an initializer is an entry of. */
export function listAround({ parent }: Node): ListInitializer | undefined {
  return parent?.kind === 'list-initializer' ? parent : undefined;
}
