// Overload resolution, as far as it is plain: by the number of arguments, then by their types. A doubt gives no answer.

import type { FunctionSymbol } from '../symbols.js';
import type { Expression } from '../tree.js';
import { UNKNOWN } from '../type-builders.js';
import { decay, isArithmetic, isBoolean, mentionsUnknown, sameType, withoutReference } from '../type-queries.js';
import type { Type } from '../types.js';
import { BoundFunction } from './functions.js';

type Match = 'exact' | 'possible' | 'impossible';

/** An argument is absent where it is a braced list, which has no type until its parameter is known. */
export function chooseOverload(
  overloads: readonly FunctionSymbol[],
  given: readonly (Expression | undefined)[],
): FunctionSymbol[] {
  const viable = overloads.filter((symbol) => takesCount(symbol, given.length));
  if (viable.length <= 1) return viable;
  const matchesOf = ({ type }: FunctionSymbol): Match[] =>
    given.map((argument, index) => matchOf(argument, type.parameters?.[index]));
  const possible = viable.filter((symbol) => !matchesOf(symbol).includes('impossible'));
  const exact = possible.filter((symbol) => matchesOf(symbol).every((match) => match === 'exact'));
  return exact.length > 0 ? exact : possible;
}

function takesCount(symbol: FunctionSymbol, count: number): boolean {
  const { parameters, isVariadic } = symbol.type;
  if (!parameters) return true;
  const required = symbol instanceof BoundFunction ? symbol.requiredArguments : parameters.length;
  return count >= required && (isVariadic || count <= parameters.length);
}

function matchOf(argument: Expression | undefined, parameter: Type | undefined): Match {
  if (!argument || !parameter) return 'possible';
  const from = decay(argument.type);
  const to = decay(withoutReference(parameter));
  if (mentionsUnknown(from) || mentionsUnknown(to)) return 'possible';
  const dropsConst = from.kind === 'pointer' && to.kind === 'pointer' && from.pointee.isConst && !to.pointee.isConst;
  if (dropsConst || (parameter.kind === 'reference' && from.isConst && !to.isConst)) return 'impossible';
  if (sameType(from, to)) return 'exact';
  return mayConvert(argument, from, to) ? 'possible' : 'impossible';
}

function mayConvert(argument: Expression, from: Type, to: Type): boolean {
  if (from.kind === 'record' || to.kind === 'record') return true;
  if (isArithmetic(from)) return to.kind === 'pointer' ? argument.constant === 0n : to.kind !== 'enum';
  if (from.kind !== 'pointer' || argument.constant === 0n) return true;
  if (to.kind !== 'pointer') return isBoolean(to);
  return to.pointee.kind === 'void' || (from.pointee.kind === 'record' && to.pointee.kind === 'record');
}

/** Of a `const` and a plain method, the one for this object. */
export function matchingConstness(overloads: readonly FunctionSymbol[], isConst: boolean): readonly FunctionSymbol[] {
  const matching = overloads.filter(({ method }) => method?.isConst === isConst);
  return matching.length > 0 && matching.length * 2 === overloads.length ? matching : overloads;
}

export function commonResult(overloads: readonly FunctionSymbol[]): Type {
  const [first, ...others] = overloads.map(({ type }) => withoutReference(type.result));
  return first && others.every((other) => sameType(first, other)) ? first : UNKNOWN;
}
