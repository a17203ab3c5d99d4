// Initializers: which form each takes for its type. Lists for aggregates go on to list-resolver.ts.

import type { Extent } from '../../preprocess/token.js';
import type * as ast from '../../syntax/ast.js';
import { constructorsOf, isAggregate } from '../class-traits.js';
import type { FunctionSymbol } from '../symbols.js';
import type { ConstructorInitializer, Expression, Initializer, ValueInitializer } from '../tree.js';
import { isDerivedFrom, isScalar, isUnsizedArray, sameType, withoutReference } from '../type-queries.js';
import type { Type } from '../types.js';
import { resolveCall } from './calls.js';
import { noteList, noteValue } from './conflicts.js';
import { bindContainerArgument, bindWrappedArray } from './container-lists.js';
import { bindExpression, bindValueFor } from './expressions.js';
import { resolveList } from './list-resolver.js';
import { opaqueNode } from './nodes.js';
import type { Scope } from './scope.js';

export function bindInitializer(syntax: ast.Initializer, type: Type, scope: Scope): Initializer {
  if (syntax.kind === 'list') return bindList(syntax, type, scope);
  if (syntax.kind !== 'arguments') {
    const value = bindExpression(syntax, scope);
    noteValue(type, value, scope);
    return valueInitializer(mayBeBoundByConstructor(value, type) ? opaqueNode(value, [value]) : value, type);
  }
  const [only, second] = syntax.arguments;
  const takesValue = isScalar(type) || type.kind === 'reference' || type.kind === 'array';
  if (only && !second && takesValue) return valueInitializer(bindValueFor(only, type, scope), type, syntax);
  const construction = bindConstruction(syntax, syntax.arguments, type, scope);
  const [copied] = construction.arguments;
  const isCopy = copied && !second && type.kind === 'record' && isAggregate(type.record) && isWholeValue(copied, type);
  return isCopy ? valueInitializer(copied, type, syntax) : construction;
}

/** The value as the operand of something unknown, which may keep a reference to it. */
export function givenAway(value: ast.Expression): ast.Opaque {
  return { kind: 'opaque', operands: [value], first: value.first, last: value.last };
}

/** `Slot slot = seats;` calls a constructor, which need not read a variable that it takes as `int &`. */
function mayBeBoundByConstructor(value: Expression, type: Type): boolean {
  if (type.kind !== 'record' || !type.record.isCpp || !isScalar(value.type)) return false;
  if (value.kind !== 'variable' && value.kind !== 'member' && value.kind !== 'index') return false;
  return constructorsOf(type.record).some(({ type: { parameters } }) => {
    const taken = parameters?.[0]?.kind === 'reference' ? parameters[0].referent : undefined;
    return taken !== undefined && !taken.isConst && taken.kind !== 'record';
  });
}

export function valueInitializer(value: Expression, declared: Type, { first, last }: Extent = value): ValueInitializer {
  const source = value.kind === 'string' || value.kind === 'temporary' ? value.type : undefined;
  const type = source?.kind === 'array' ? withLength(declared, source.length) : declared;
  return { kind: 'value-initializer', first, last, parent: undefined, type, value };
}

/** Completes `T[]`. */
export function withLength(type: Type, length: number | undefined): Type {
  return type.kind === 'array' && isUnsizedArray(type) ? { ...type, length } : type;
}

/** The value sets a whole array or record, and not just its first scalar. */
export function isWholeValue(value: Expression, type: Type): boolean {
  const given = value.type;
  if (type.kind === 'record') {
    return given.kind === 'record' && (given.record === type.record || isDerivedFrom(given.record, type.record));
  }
  if (type.kind !== 'array' || given.kind !== 'array') return false;
  if (value.kind === 'temporary') return given.element.kind === type.element.kind;
  if (value.kind !== 'string') return false;
  const [element, character] = [type.element, given.element];
  if (element.kind === 'unknown') return true;
  return element.kind === 'integer' && character.kind === 'integer' && element.size === character.size;
}

function bindList(syntax: ast.InitializerList, type: Type, scope: Scope): Initializer {
  const { items } = syntax;
  const [only] = items;
  if (type.kind === 'reference') {
    const source = items.length === 1 && only?.kind !== 'designated' ? only : undefined;
    return valueInitializer(bindValueFor(source ?? syntax, type, scope), type, syntax);
  }
  const isClass = type.kind === 'record' ? !isAggregate(type.record) : type.kind === 'unknown';
  if (scope.unit.isCpp && isClass && items.every((item) => item.kind !== 'designated')) {
    if (type.kind !== 'record' || type.record.libraryName === undefined)
      return bindConstruction(syntax, items, type, scope);
    const wrapped = bindWrappedArray(syntax, type, scope);
    const given = wrapped ? [wrapped] : items.map((item) => bindContainerArgument(item, type, scope));
    return constructionNode(syntax, type, given, undefined);
  }
  noteList(syntax, type, scope);
  return resolveList(syntax, type, scope);
}

function bindConstruction(
  syntax: ast.InitializerList | ast.ArgumentList,
  written: readonly ast.Expression[],
  type: Type,
  scope: Scope,
): ConstructorInitializer {
  const declared = type.kind === 'record' ? constructorsOf(type.record) : [];
  // Braces go to a list constructor before any other, so inner braces are no arguments of those.
  const isForList = syntax.kind === 'list' && written.some(({ kind }) => kind === 'list') && declared.some(mayTakeList);
  const constructors = isForList ? [] : declared;
  const { symbol, given } = resolveCall(constructors, written, undefined, scope);
  // A constructor that the class does not declare itself may be the better match.
  const [only, second] = given;
  const isCopy = only !== undefined && !second && isWholeValue(only, type);
  const takesOwnType =
    symbol?.type.parameters?.[0]?.kind === 'reference' && sameType(symbol.type.parameters[0].referent, type);
  const isSure = type.kind === 'record' && !type.record.inheritsConstructors && (!isCopy || takesOwnType);
  return constructionNode(syntax, type, given, isSure ? symbol : undefined);
}

function mayTakeList({ type }: FunctionSymbol): boolean {
  const [first] = type.parameters ?? [];
  const taken = first && withoutReference(first);
  return taken?.kind === 'unknown' || (taken?.kind === 'record' && taken.record.name.includes('initializer_list'));
}

function constructionNode(
  { kind, first, last }: ast.InitializerList | ast.ArgumentList,
  type: Type,
  given: readonly Expression[],
  symbol: FunctionSymbol | undefined,
): ConstructorInitializer {
  return {
    kind: 'constructor-initializer',
    first,
    last,
    parent: undefined,
    type,
    isBraced: kind === 'list',
    arguments: given,
    symbol,
  };
}
