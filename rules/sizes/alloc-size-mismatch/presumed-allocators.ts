// Functions that are taken for allocators by their prototype or by their other calls, where no body shows it.

import {
  calledNameOf,
  calleeTypeOf,
  defineSurvey,
  factorsOf,
  isByte,
  isVoidPointer,
  locationAt,
  receiverOf,
  sameType,
  type Call,
  type CodeContext,
  type Expression,
  type Location,
  type SizeOf,
} from '../../../src/rule-api.js';

/** So many calls must size a function's result rightly, and at most one in `MAX_DISSENT` of that number otherwise. */
const MIN_AGREEING_CALLS = 2;
const MAX_DISSENT = 4;

/** A call with a `sizeof` in one argument, whose result is stored in a typed pointer. */
interface SizedCall {
  readonly at: Location;
  readonly argument: number;
  readonly isOwnType: boolean;
}

function unitsOf(size: Expression, context: CodeContext): SizeOf[] {
  return size.type.kind === 'integer' ? factorsOf(size, context).filter((factor) => factor.kind === 'sizeof') : [];
}

export const SIZED_CALLS = defineSurvey<SizedCall>('alloc-size-mismatch calls', {
  call(call, context) {
    const receiver = calledNameOf(call) === context.sought ? receiverOf(call, context) : undefined;
    if (!receiver || isByte(receiver.type.pointee) || receiver.type.pointee.kind === 'unknown') return;
    for (const [argument, given] of call.arguments.entries()) {
      const [unit] = unitsOf(given, context);
      if (unit)
        context.found({ at: locationAt(call), argument, isOwnType: sameType(unit.measured, receiver.type.pointee) });
    }
  },
});

/** The one argument that looks like the size of the call's result. */
export function presumedSizeOf(call: Call, context: CodeContext): Expression | undefined {
  const isRaw = call.type.kind === 'unknown' || isVoidPointer(call.type);
  if (!isRaw || call.symbol?.behaviour) return undefined;
  const measured = call.arguments.filter((argument) => unitsOf(argument, context).length > 0);
  const sizes = measured.length > 0 ? measured : call.arguments.filter(isMultiple);
  return sizes.length === 1 ? sizes[0] : undefined;
}

function isMultiple(size: Expression): boolean {
  return size.kind === 'binary' && size.operator === '*' && size.constant === undefined;
}

/** Whether `size` is the size of the block that the call returns. */
export function isAllocatorAt(call: Call, size: Expression, context: CodeContext): boolean {
  // A body that allocates more than it is asked for takes the size of an appendage.
  if (context.behaviourOf(call)?.allocates) return false;
  const isRaw = call.type.kind === 'pointer' && !call.type.pointee.isConst;
  if (isRaw && calleeTypeOf(call)?.parameters?.length === 1 && unitsOf(size, context).length > 0) return true;
  const name = calledNameOf(call);
  const argument = call.arguments.indexOf(size);
  const calls = name === undefined ? [] : callsOf(name, context).filter((other) => other.argument === argument);
  const agreeing = calls.filter(({ isOwnType }) => isOwnType).length;
  const dissenting = calls.length - agreeing - (isMultiple(size) && unitsOf(size, context).length === 0 ? 0 : 1);
  return agreeing >= MIN_AGREEING_CALLS && dissenting * MAX_DISSENT <= agreeing;
}

/** Of a function that too many files name, this file's calls serve as a sample. */
function callsOf(name: string, { unit }: CodeContext): readonly SizedCall[] {
  const { facts, isOverBudget } = unit.project.survey(SIZED_CALLS, { name });
  return isOverBudget
    ? unit.staticUses.chunksNaming(name).flatMap((chunk) => SIZED_CALLS.collect(chunk, name, unit))
    : facts;
}
