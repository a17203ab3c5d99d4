// The arguments of a call that come with a size or a count.

import type { Question } from '../../flow/question.js';
import { countedTrait, declaredDemands, demandsOf } from '../../flow/summaries/array-demands.js';
import { isSizeType } from '../../flow/wrappers/guesses.js';
import type { Behaviour, BufferUse, SizedBuffer } from '../../semantics/library/behaviour.js';
import type { Call, Expression, Node } from '../../semantics/tree.js';
import { calledType, pointeeOf } from '../../semantics/type-queries.js';
import type { Type } from '../../semantics/types.js';
import type { RuleContext } from '../rule.js';

export interface SizedArgument {
  readonly pointer: Expression;
  /** Their product is the size. */
  readonly factors: readonly Expression[];
  readonly use: SizedBuffer & Partial<BufferUse>;
  readonly behaviour: Behaviour;
  readonly provided: Question[];
}

/** An array that the callee indexes up to another argument. */
export interface CountedArgument {
  readonly pointer: Expression;
  readonly count: Expression;
  /** What the callee takes the pointer to point at. */
  readonly element: Type;
  /** Where it does so, if that is in this unit. */
  readonly site: Node | undefined;
  readonly provided: Question[];
}

/** Of several guesses about one buffer only the first is given, which is the one that assumes least. */
export function sizedArgumentsOf(call: Call, context: RuleContext): SizedArgument[] {
  const found: SizedArgument[] = [];
  for (const { value: behaviour, provided } of context.behavioursOf(call)) {
    for (const use of behaviour.sized ? [...behaviour.buffers, ...behaviour.sized] : behaviour.buffers) {
      const pointer = call.arguments[use.argument];
      const isKnown = found.some((other) => other.pointer === pointer && other.use.size[0] === use.size[0]);
      if (!pointer || use.size.length === 0 || isKnown) continue;
      found.push({
        pointer,
        factors: use.size.flatMap((index) => call.arguments[index] ?? []),
        use,
        behaviour,
        provided,
      });
    }
  }
  return found;
}

/** `isWanted` picks the pairs before the callee's body is read. */
export function countedArgumentsOf(
  call: Call,
  context: RuleContext,
  isWanted: (pointer: Expression, count: Expression) => boolean,
): CountedArgument[] {
  const { symbol } = call;
  const type = symbol?.type ?? calledType(call.callee.type);
  const found: CountedArgument[] = [];
  if (!type?.parameters || symbol?.behaviour) return found;

  for (const [at, parameter] of type.parameters.entries()) {
    const element = pointeeOf(parameter);
    const pointer = call.arguments[at];
    if (!element || !pointer) continue;
    for (const [countAt, count] of call.arguments.entries()) {
      if (!isSizeType(type.parameters[countAt]) || !isWanted(pointer, count)) continue;
      const demands = [
        ...declaredDemands(type),
        ...(symbol ? demandsOf(symbol, (inner) => context.behavioursOf(inner)) : []),
      ];
      const demand = demands.find(
        (it) => it.parameter === at && typeof it.count === 'object' && it.count.parameter === countAt,
      );
      if (demand) found.push({ pointer, count, element, site: demand.site, provided: [] });
      else if (symbol?.linkName !== undefined && !symbol.definition && Math.abs(countAt - at) === 1) {
        const provided: Question[] = [{ kind: 'trait', callee: symbol.linkName, trait: countedTrait(at, countAt) }];
        found.push({ pointer, count, element, site: undefined, provided });
      }
    }
  }
  return found;
}
