// What a call does to its arguments: by the library table, by the user's word, or by the body of a function that passes
// its parameters on to the library. What a wrapper inherits is partial: it says nothing of the arguments that it leaves out.

import type { Behaviour, BufferUse } from '../../../library/behaviour.js';
import { stdClassOf } from '../../../library/index.js';
import { calledNameOf } from '../../../semantics/shapes.js';
import type { Call, FunctionDefinition, Member } from '../../../semantics/tree.js';
import { UNKNOWN } from '../../../semantics/type-builders.js';
import { isIntegral, pointeeOf } from '../../../semantics/type-queries.js';
import type { FunctionType, Type } from '../../../semantics/types.js';
import { someNode } from '../../../semantics/walk.js';
import type { SummaryPart } from '../project.js';
import type { DeclaredFunctions, UnitFlow } from '../unit-flow.js';
import { commonAllocation, inheritAllocation } from './allocation.js';
import { inheritFromCall, isAlwaysReached } from './arguments.js';
import { Body } from './body.js';
import { isRawPointer, isWorthAsking, mayFree, mayOnlyFree, mayWrap } from './signatures.js';
import { inheritFromVectors } from './vectors.js';

type Allocation = NonNullable<Behaviour['allocates']>;

export const BEHAVIOUR: SummaryPart<null, Behaviour> = {
  name: 'behaviour',
  compute(definition, _, unit) {
    const body = new Body(definition);
    const innerOf = (call: Call): Behaviour | undefined => anyBehaviourOf(call, unit, definition);
    const parts = isRawPointer(definition.result) ? [inheritAllocation(body, innerOf)] : [];
    for (const call of body.calls) {
      parts.push(...inheritFromVectors(body, call));
      if (!call.arguments.some((argument) => argument.type.kind === 'pointer' && body.originOf(argument))) continue;
      const type = call.symbol?.behaviour ? undefined : call.symbol?.type;
      if (type && mayOnlyFree(type) && !isAlwaysReached(body, call)) continue;
      const inner = innerOf(call);
      if (inner) parts.push(inheritFromCall(body, call, inner));
    }
    const known = parts.filter((part) => part !== undefined);
    return known.length > 0 ? known.reduce(merge) : undefined;
  },
  common: commonBehaviour,
};

/** For rules. A wrapper is not asked about where its arguments could show no mistake. */
export function behaviourOf(call: Call, unit: UnitFlow): Behaviour | undefined {
  const isKnown =
    !call.symbol || call.symbol.behaviour || call.symbol.annotations || declaredBehaviourOf(call, unit.declared);
  return isKnown || isWorthAsking(call) ? anyBehaviourOf(call, unit) : undefined;
}

export function freedArgumentOf(call: Call, unit: UnitFlow): number | undefined {
  const { symbol } = call;
  const takesBlock = symbol?.type.parameters?.some(
    (type) => pointeeOf(type)?.kind === 'void' && !pointeeOf(type)?.isConst,
  );
  return symbol && (symbol.behaviour || takesBlock || mayFree(symbol.type))
    ? anyBehaviourOf(call, unit)?.frees
    : undefined;
}

export function anyBehaviourOf(call: Call, unit: UnitFlow, asker?: FunctionDefinition): Behaviour | undefined {
  const { symbol, callee } = call;
  const declared = declaredBehaviourOf(call, unit.declared);
  if (declared) return declared;
  if (!symbol && callee.kind === 'member') return behaviourOfStdMember(callee);
  if (!symbol || !fitsArguments(symbol.type, call)) return undefined;
  if (symbol.behaviour) return symbol.behaviour;
  const shown = mayWrap(symbol.type) ? unit.summaryOf(BEHAVIOUR, call, null, asker) : undefined;
  return shown ?? unit.annotationsOf(call);
}

export function declaredBehaviourOf(
  call: Call,
  { noReturn, allocating, initializing }: DeclaredFunctions,
): Behaviour | undefined {
  const name = calledNameOf(call);
  if (name === undefined || !(noReturn.includes(name) || allocating.includes(name) || initializing.includes(name)))
    return undefined;
  const buffers = call.arguments.flatMap(({ type, kind }, argument): BufferUse[] => {
    const pointee = pointeeOf(call.symbol?.type.parameters?.[argument] ?? type);
    const isFilled = initializing.includes(name) && pointee && !pointee.isConst && kind !== 'string';
    return isFilled ? [{ argument, access: 'write', size: [], unit: 'bytes', isString: false }] : [];
  });
  return {
    buffers,
    ...(noReturn.includes(name) && { noReturn: true }),
    ...(allocating.includes(name) && { allocates: { ...declaredSizeOf(call), contents: 'unset' } }),
  };
}

/** The user names an allocator, but not which of its arguments make the size. */
function declaredSizeOf({ symbol, arguments: given }: Call): Pick<Allocation, 'size' | 'requested'> {
  const typeAt = (index: number): Type => symbol?.type.parameters?.[index] ?? given[index]?.type ?? UNKNOWN;
  const numbers = [...given.keys()].filter((index) => isIntegral(typeAt(index)));
  const sizes = numbers.filter((index) => symbol && typeAt(index).alias === 'size_t');
  if (sizes.length > 0 || numbers.length === 1) return { size: sizes.length > 0 ? sizes : numbers };
  const measured = numbers.filter((index) => given[index] && someNode(given[index], ({ kind }) => kind === 'sizeof'));
  return { size: [], ...(measured.length === 1 && { requested: measured }) };
}

/** `in.read(buffer, size)` */
function behaviourOfStdMember({ object, name }: Member): Behaviour | undefined {
  return object.type.kind === 'record' ? stdClassOf(object.type.record)?.behaviours?.get(name) : undefined;
}

/** An overload that the table lacks, as `std::move(first, last, out)`, takes another number of arguments. */
function fitsArguments({ parameters, isVariadic }: FunctionType, call: Call): boolean {
  const count = parameters?.length ?? call.arguments.length;
  return isVariadic ? call.arguments.length >= count : call.arguments.length === count;
}

function merge(first: Behaviour, second: Behaviour): Behaviour {
  const sized = [...(first.sized ?? []), ...(second.sized ?? [])];
  return { ...second, ...first, buffers: [...first.buffers, ...second.buffers], ...(sized.length > 0 && { sized }) };
}

function commonBehaviour(first: Behaviour, second: Behaviour): Behaviour {
  const isSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);
  const shared = Object.entries(first).filter(([key, value]) => isSame(value, second[key as keyof Behaviour]));
  const buffers = first.buffers.filter((own) => second.buffers.some((other) => isSame(own, other)));
  const allocates = commonAllocation(first.allocates, second.allocates);
  return { ...(allocates && { allocates }), ...Object.fromEntries(shared), buffers };
}
