// Structured bindings, as a variable for the whole and a reference to each part.
//   auto [x, y] = point;    →    auto whole = point; auto &x = whole.a, &y = whole.b;

import type { Token } from '../../preprocess/token.js';
import type * as ast from '../../syntax/ast.js';
import { isAggregate } from '../class-traits.js';
import type { Variable } from '../symbols.js';
import type { Expression } from '../tree.js';
import { referenceTo, UNKNOWN } from '../type-builders.js';
import type { Type } from '../types.js';
import { bindExpression } from './expressions.js';
import { bindInitializer, valueInitializer } from './initializers.js';
import { throughFields } from './members.js';
import { indexNode, literalNode, opaqueNode, variableUse } from './nodes.js';
import type { BlockScope, Scope } from './scope.js';
import { deduceType } from './types.js';
import { localVariable } from './variables.js';

/** The whole, then its parts. Where the parts are not known they have no type, and through `auto &` may write the whole. */
export function declareBindings(declarator: ast.Declarator, scope: BlockScope): Variable[] {
  const { initializer, type, bindings = [] } = declarator;
  const isAlias = type.kind === 'reference';
  const whole = localVariable(`[${bindings.map(({ text }) => text).join(', ')}]`, declarator, UNKNOWN);
  if (initializer?.kind === 'arguments' || initializer?.kind === 'list') {
    whole.initializer = bindInitializer(initializer, UNKNOWN, scope);
  } else if (initializer) {
    const value = bindExpression(initializer, scope);
    const isKnown = partCountOf(value.type) === bindings.length && (isAlias || value.type.kind !== 'array');
    if (isKnown) whole.type = whole.declaredType = deduceType(type, value.type, scope);
    whole.initializer = valueInitializer(isAlias && !isKnown ? opaqueNode(value, [value]) : value, whole.type);
  }
  const parts = bindings.map((name, index) => {
    const value = partOf(whole, name, index, scope);
    const part = localVariable(name.text, { first: name, last: name }, value ? referenceTo(value.type) : boundBy(type));
    part.initializer = value && valueInitializer(value, part.type);
    return part;
  });
  for (const part of parts) scope.declare(part.name, part);
  return [whole, ...parts];
}

/** The type of a name whose part is not known. */
export function boundBy(type: ast.Type): Type {
  return type.kind === 'reference' ? referenceTo(UNKNOWN) : UNKNOWN;
}

/** Through a `get` or a reference member, a class hands out other objects than its fields. */
function partCountOf(type: Type): number | undefined {
  if (type.kind !== 'record') return type.kind === 'array' ? type.length : undefined;
  const { record } = type;
  const isPlain = record.isComplete && record.bases.length === 0 && isAggregate(record);
  const hasOtherParts =
    record.methods.some(({ name }) => name === 'get') || record.fields.some((field) => field.type.kind === 'reference');
  return isPlain && !hasOtherParts ? record.fields.length : undefined;
}

function partOf(whole: Variable, name: Token, index: number, { unit }: Scope): Expression | undefined {
  const at = { first: name, last: name };
  const object = variableUse(at, whole);
  const { type } = object;
  if (type.kind === 'array')
    return indexNode(at, object, literalNode(at, 'integer', unit.arithmetic.int, BigInt(index)), type.element);
  const field = type.kind === 'record' ? type.record.fields[index] : undefined;
  return field && throughFields(at, object, [field]);
}
