// A C function whose prototype stands in a header that the build generates. It is known by its definition.

import { memoized } from '../../semantics/lazy.js';
import type { FunctionSymbol } from '../../semantics/symbols.js';
import type { Call, Expression } from '../../semantics/tree.js';
import { functionType, UNKNOWN } from '../../semantics/type-builders.js';
import { pointeeOf } from '../../semantics/type-queries.js';
import type { Type } from '../../semantics/types.js';
import { Attached } from '../../source/attached.js';
import { shapeOf } from '../memory/portable.js';
import type { SummaryPart } from '../summaries/project.js';
import type { UnitFlow } from '../unit-flow.js';

/** The shapes of what its parameters point at; nothing for a variadic function. */
const PARAMETERS: SummaryPart<null, readonly (string | null)[]> = {
  name: 'parameters',
  compute: ({ symbol, parameters }) =>
    symbol?.type.isVariadic ? undefined : parameters.map(({ type }) => pointeeShapeOf(type)),
  common: (first, second) => (first.join() === second.join() ? first : undefined),
};

const resolved = new Attached<Call, Call & { symbol: FunctionSymbol }>();

/** The call, with a symbol if the project defines the undeclared name to take just such arguments. */
export function withImplicitSymbol(call: Call, unit: UnitFlow): Call {
  const name = call.callee.kind === 'opaque' && unit.language === 'c' ? call.callee.name : undefined;
  if (name === undefined || !call.arguments.some((argument) => pointeeOf(argument.type))) return call;
  const candidate = memoized(resolved, call, () => ({ ...call, symbol: implicitSymbol(name) }));
  const shapes = unit.project.summaryOf(PARAMETERS, candidate.symbol, null, unit);
  const fits = ({ type, constant }: Expression, index: number): boolean =>
    type.kind === 'unknown' ||
    constant === 0n ||
    ['void', 'unknown', pointeeShapeOf(type)].includes(shapes?.[index] ?? null);
  return shapes?.length === call.arguments.length && call.arguments.every(fits) ? candidate : call;
}

function pointeeShapeOf(type: Type): string | null {
  const pointee = pointeeOf(type);
  return pointee ? shapeOf(pointee) : null;
}

function implicitSymbol(name: string): FunctionSymbol {
  const type = functionType(UNKNOWN, undefined, false);
  return {
    kind: 'function',
    name,
    linkName: name,
    at: undefined,
    type,
    isNoReturn: false,
    behaviour: undefined,
    definition: undefined,
    method: undefined,
  };
}
