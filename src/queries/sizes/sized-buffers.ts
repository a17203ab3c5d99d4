// The arguments of a call that come with a size or a count.

import { declaredDemands, demandsOf } from '../../flow/callees/array-demands.js';
import { isSizeType } from '../../flow/callees/wrappers/signatures.js';
import type { Behaviour, BufferUse, SizedBuffer } from '../../library/behaviour.js';
import { argumentsAt } from '../../semantics/shapes.js';
import type { Call, Expression } from '../../semantics/tree.js';
import { calledType, pointeeOf } from '../../semantics/type-queries.js';
import type { Type } from '../../semantics/types.js';
import type { Location } from '../../source/source-file.js';
import type { CodeContext } from '../context.js';

export interface SizedArgument {
  readonly pointer: Expression;
  /** Their product is the size. */
  readonly factors: readonly Expression[];
  readonly use: SizedBuffer & Partial<BufferUse>;
  readonly behaviour: Behaviour;
}

/** An array that the callee indexes up to another argument. */
export interface CountedArgument {
  readonly pointer: Expression;
  readonly count: Expression;
  /** What the callee takes the pointer to point at. */
  readonly element: Type;
  /** Where it does so. Absent for a bound that the prototype declares. */
  readonly site: Location | undefined;
}

export function sizedArgumentsOf(call: Call, context: CodeContext): SizedArgument[] {
  const behaviour = context.behaviourOf(call);
  const found: SizedArgument[] = [];
  if (!behaviour) return found;
  for (const use of behaviour.sized ? [...behaviour.buffers, ...behaviour.sized] : behaviour.buffers) {
    const pointer = call.arguments[use.argument];
    const isKnown = found.some((other) => other.pointer === pointer && other.use.size[0] === use.size[0]);
    if (!pointer || use.size.length === 0 || isKnown) continue;
    found.push({ pointer, factors: argumentsAt(call, use.size), use, behaviour });
  }
  return found;
}

/** `isWanted` picks the pairs before the callee's body is read. */
export function countedArgumentsOf(
  call: Call,
  context: CodeContext,
  isWanted: (pointer: Expression, count: Expression) => boolean,
): CountedArgument[] {
  const { symbol } = call;
  const type = symbol?.type ?? calledType(call.callee.type);
  const found: CountedArgument[] = [];
  if (!type?.parameters?.some(isSizeType) || symbol?.behaviour) return found;

  for (const [at, parameter] of type.parameters.entries()) {
    const element = pointeeOf(parameter);
    const pointer = call.arguments[at];
    if (!element || !pointer) continue;
    for (const [countAt, count] of call.arguments.entries()) {
      if (!isSizeType(type.parameters[countAt]) || !isWanted(pointer, count)) continue;
      const demands = [...declaredDemands(type), ...demandsOf(call, context.unit)];
      const demand = demands.find(
        (it) => it.parameter === at && typeof it.count === 'object' && it.count.parameter === countAt,
      );
      if (demand) found.push({ pointer, count, element, site: demand.site });
    }
  }
  return found;
}
