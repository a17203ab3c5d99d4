// Sizes in which a number of elements is not multiplied by the size of one.

import {
  boundsOf,
  constantOf,
  counted,
  definitionOf,
  descendants,
  describeExpression,
  describeType,
  elementsAt,
  endsInPlaceholder,
  factorsOf,
  loopCountingTo,
  measuredString,
  mentionsSizeOf,
  operandText,
  rewrite,
  sameExpression,
  sameType,
  sizeOf,
  termsOf,
  withoutCasts,
  type Assignment,
  type Binary,
  type Call,
  type Complaint,
  type Expression,
  type Receiver,
  type RuleContext,
  type Type,
} from '../../../src/rule-api.js';
import { withSize } from './wrong-types.js';

/** The size of a pointer where much old code was written. */
const NARROW_POINTER = 4n;

/** A size with no `sizeof` in it, for elements wider than a byte. */
export function checkPlainSize(
  call: Call,
  factors: readonly Expression[],
  size: Expression | undefined,
  receiver: Receiver,
  context: RuleContext,
): Complaint {
  const element = receiver.type.pointee;
  const width = sizeOf(element, context.target) ?? 0;
  if (width <= 1) return undefined;
  const help = `multiply by \`sizeof(${describeType(element)})\``;
  const bytes = factors.reduce((product, factor) => product * Number(constantOf(factor, context)), 1);
  // One byte is what is asked for in place of none.
  if (bytes > 1 && (element.kind === 'record' ? bytes < width && isWholeStruct(element) : bytes % width !== 0)) {
    return { message: `${counted(bytes, 'byte')} is no whole number of ${withSize(element, context)}`, help };
  }
  const narrow = checkNarrowPointers(factors, element, context);
  if (narrow || !size) return narrow;

  const message = `\`${describeExpression(size)}\` counts elements, but is taken as bytes: it holds ${withSize(element, context)}`;
  const fix = rewrite(size, `${operandText(size)} * sizeof(${describeType(element)})`);
  const loop = loopCountingTo(size, (base) => base.kind !== 'cast' && receiver.isNamedBy(base), context);
  if (loop?.condition)
    return { message, help, fix, notes: [{ at: loop.condition, message: 'this loop uses that many elements' }] };
  const old = call.arguments[context.behaviourOf(call)?.frees ?? -1];
  const isBlock = (base: Expression): boolean =>
    base.kind !== 'cast' &&
    (receiver.isNamedBy(base) ||
      (old !== undefined && sameExpression(base, old) && sameType(base.type, receiver.type)));
  const test = indexTestOf(size, width, isBlock, context);
  if (test) return { message, help, fix, notes: [{ at: test, message: 'this compares it with an index' }] };
  const terms = termsOf(size, context).filter(({ constant }) => constant === undefined);
  const isWideString =
    element.kind === 'integer' && terms.length > 0 && terms.every((term) => measuredString(term, context));
  return isWideString ? { message, help: `add 1 for the terminator, and ${help}` } : undefined;
}

function isWholeStruct(type: Type): boolean {
  return (
    type.kind === 'record' && type.record.keyword !== 'union' && type.record.isComplete && !endsInPlaceholder(type)
  );
}

/** The values that may count elements in `n`, `2 * n` and `n + 16`. A factor such as 8 may be a size, written out. */
function countsIn(size: Expression, width: number): Expression[] {
  const value = withoutCasts(size);
  if (value.kind === 'variable' || value.kind === 'member') return value.constant === undefined ? [value] : [];
  if (value.kind !== 'binary' || !['+', '*', '<<'].includes(value.operator)) return [];
  const [constant, rest] =
    value.left.constant === undefined ? [value.right.constant, value.left] : [value.left.constant, value.right];
  const factor = { '+': 1, '*': Number(constant) }[value.operator as string] ?? 2 ** Number(constant);
  return constant !== undefined && factor < width ? countsIn(rest, width) : [];
}

/** `used < room`, where `used` is an index into the block: so `room` counts elements. */
function indexTestOf(
  size: Expression,
  width: number,
  isBlock: (base: Expression) => boolean,
  context: RuleContext,
): Binary | undefined {
  const body = context.function?.body;
  const counts = [size, definitionOf(size, context)].flatMap((each) => countsIn(each, width));
  if (!body || counts.length === 0) return undefined;
  const isRescaled = ({ target, operator, value }: Assignment): boolean =>
    counts.some((count) => sameExpression(count, target)) &&
    (operator === '/' || operator === '>>' || mentionsSizeOf(value, context));
  if (descendants(body, 'assignment').some(isRescaled)) return undefined;
  return descendants(body, 'binary').find((comparison) =>
    boundsOf(comparison).some(
      ({ counter, operator, limit }) =>
        ['<', '>=', '=='].includes(operator) &&
        counts.some((count) => sameExpression(count, limit)) &&
        elementsAt(body, counter).some(({ base }) => isBlock(base)),
    ),
  );
}

/** `lines = malloc(count * 4)` for an array of pointers. */
function checkNarrowPointers(factors: readonly Expression[], element: Type, context: RuleContext): Complaint {
  const [width, ...others] = factors.filter(({ constant }) => constant !== undefined && constant !== 1n);
  const isNarrow = width?.kind === 'literal' && width.constant === NARROW_POINTER && others.length === 0;
  const isCounted = factors.some(({ constant }) => constant === undefined);
  if (element.kind !== 'pointer' || !isNarrow || !isCounted || context.target.pointer <= NARROW_POINTER)
    return undefined;
  return {
    level: 'warning',
    message: `this allocation gives each element ${NARROW_POINTER} bytes, but holds ${withSize(element, context)}`,
    help: `multiply by \`sizeof(${describeType(element)})\`: a pointer has ${NARROW_POINTER} bytes only on a 32-bit target`,
  };
}

/** `count + 1 * sizeof *p` and `sizeof *p * count + 1`, where `(count + 1) * sizeof *p` was meant. */
export function checkUnscaledTerm(size: Expression, receiver: Receiver, context: RuleContext): Complaint {
  const element = receiver.type.pointee;
  const terms = termsOf(size, context);
  const width = sizeOf(element, context.target) ?? 0;
  const plain = terms.find((term) => !mentionsSizeOf(term, context));
  const scaled = terms.find((term) => term !== plain);
  if (width <= 1 || terms.length !== 2 || !plain || !scaled || !context.function) return undefined;
  const factors = factorsOf(scaled, context);
  const [count, ...others] = factors.filter(
    (factor) => factor.kind !== 'sizeof' || !sameType(factor.measured, element),
  );
  if (!count || others.length > 0 || factors.length !== 2) return undefined;
  const usesElement = (index: Expression): boolean =>
    descendants(context.function?.body ?? size, 'index').some(
      (use) =>
        use.base.kind !== 'cast' &&
        receiver.isNamedBy(use.base) &&
        use.parent?.kind !== 'address' &&
        sameExpression(definitionOf(use.index, context), index),
    );
  const isShort =
    plain.constant === undefined
      ? count.kind === 'literal' && count.constant === 1n && !count.first.expansion
      : plain.constant > 0n && plain.constant < width && usesElement(count);
  if (!isShort) return undefined;
  return {
    message: `\`${describeExpression(plain)}\` counts elements, but is added as bytes: it holds ${withSize(element, context)}`,
    help: 'put parentheses around the sum, so that all of it is multiplied',
  };
}
