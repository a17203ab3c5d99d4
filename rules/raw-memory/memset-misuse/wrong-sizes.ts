// Sizes in bytes that are worked out from the wrong thing.

import {
  allocationSizesOf,
  constantOf,
  containerAsked,
  containerStartedBy,
  counted,
  definitionOf,
  descendants,
  describeExpression,
  describeType,
  elementCount,
  factorsOf,
  foreignSizeOf,
  innermostElement,
  isArithmetic,
  isParameter,
  loopCountingTo,
  measuresNumber,
  mentionsSizeOf,
  operandText,
  pointeeOf,
  rewrite,
  sameExpression,
  sizeOf,
  valuesOf,
  withoutCasts,
  type Complaint,
  type Expression,
  type RuleContext,
} from '../../../src/rule-api.js';

/** The values that the function gives this pointer. */
function valuesGivenTo(pointer: Expression, context: RuleContext): Expression[] {
  if (pointer.kind === 'variable' && pointer.variable.storage === 'automatic')
    return valuesOf(pointer.variable, context.usesOf(pointer.variable)) ?? [];
  const assignments = context.function ? descendants(context.function.body, 'assignment') : [];
  return assignments
    .filter(({ target, operator }) => !operator && sameExpression(target, pointer))
    .map(({ value }) => value);
}

/** `count` is the `n` of `new T[n]`, `calloc(n, sizeof(T))` or `malloc(n * sizeof(T))`. */
function isAllocatedCount(pointer: Expression, count: Expression, context: RuleContext): boolean {
  return valuesGivenTo(pointer, context).some((value) => {
    const made = withoutCasts(value);
    if (made.kind === 'new') return made.count !== undefined && sameExpression(made.count, count);
    const sizes = made.kind === 'call' ? (allocationSizesOf(made, context) ?? []) : [];
    const factors = sizes.flatMap((size) => factorsOf(size, context));
    const counts = factors.filter(({ kind }) => kind !== 'sizeof');
    const wanted = factorsOf(count, context);
    const isScaled = factors.some(({ kind, constant }) => kind === 'sizeof' && constant !== 1n);
    return (
      isScaled &&
      counts.length === wanted.length &&
      wanted.every((factor) => counts.some((other) => sameExpression(factor, other)))
    );
  });
}

/** `v.size()` beside `v.data()` or `&v[0]`. */
function isContainerCount(pointer: Expression, count: Expression): boolean {
  const [filled, measured] = [containerStartedBy(pointer), containerAsked(count, 'size')];
  return filled !== undefined && measured !== undefined && sameExpression(filled, measured);
}

function isElementCount(pointer: Expression, size: Expression, context: RuleContext): boolean {
  const count = definitionOf(size, context);
  const array = pointer.kind === 'address' ? pointer.operand : pointer;
  const divided = count.kind === 'binary' && count.operator === '/' ? withoutCasts(count.left) : undefined;
  const isQuotient =
    divided?.kind === 'sizeof' && divided.operand !== undefined && sameExpression(divided.operand, array);
  if (array.type.kind === 'array' && (isQuotient || !mentionsSizeOf(size, context))) {
    const { length, lengthExpression } = array.type;
    const bytes = Number(constantOf(size, context));
    if (bytes > 1 && (bytes === length || bytes === elementCount(array.type))) return true;
    return length === undefined && lengthExpression !== undefined && sameExpression(lengthExpression, size);
  }
  if (isContainerCount(pointer, count)) return true;
  if (pointer.kind === 'address' || mentionsSizeOf(size, context)) return false;
  if (isAllocatedCount(pointer, size, context)) return true;
  // No number of pointers is `n + 1` bytes, unless `n` was made to be one short.
  const isOneMore =
    count.kind === 'binary' &&
    count.operator === '+' &&
    count.right.constant === 1n &&
    ['variable', 'member'].includes(count.left.kind);
  if (isOneMore && pointeeOf(pointer.type)?.kind === 'pointer') return true;
  return isArithmetic(pointeeOf(pointer.type) ?? pointer.type) && loopCountingTo(size, pointer, context) !== undefined;
}

export function countAsSize(destination: Expression, size: Expression, context: RuleContext): Complaint {
  const pointer = withoutCasts(destination);
  const element = innermostElement(pointeeOf(pointer.type) ?? pointer.type);
  const width = pointeeOf(pointer.type) ? (sizeOf(element, context.target) ?? 0) : 0;
  if (width <= 1 || !isElementCount(pointer, size, context)) return undefined;
  const count = describeExpression(size);
  // The length of a table of rows counts rows.
  const row = pointeeOf(pointer.type);
  const isOfRows =
    row?.kind === 'array' && pointer.kind !== 'address' && Number(size.constant) !== elementCount(pointer.type);
  const unit = `sizeof(${describeType(isOfRows ? row : element)})`;
  return {
    message: `\`${count}\` counts elements, but is taken as bytes: each \`${describeType(element)}\` has ${width}`,
    help: 'multiply by the size of an element',
    fix: rewrite(size, `${operandText(size)} * ${unit}`),
  };
}

/** `sizeof(BUFFER_SIZE)`, `sizeof length`, or the size of a smaller struct that has nothing to do with this one. */
export function measuredWrongly(destination: Expression, size: Expression, context: RuleContext): Complaint {
  const measure = withoutCasts(size);
  if (measure.kind !== 'sizeof') return undefined;
  const { operand, measured, constant } = measure;
  const element = pointeeOf(withoutCasts(destination).type);
  const isLength = isParameter(operand) && measured.alias === 'size_t';
  const holdsOne = element !== undefined && BigInt(sizeOf(element, context.target) ?? 0) === constant;
  if (operand && !holdsOne && (isLength || measuresNumber(measure, context))) {
    return {
      message: `\`${describeExpression(measure)}\` is the size of the type \`${describeType(measured)}\`, not the number itself`,
      help: 'remove this `sizeof`',
    };
  }
  const foreign = foreignSizeOf(destination, size, context);
  if (!foreign || foreign.excess > 0 || isAllocatedWith(destination, measure, context)) return undefined;
  return {
    message: `this is the size of \`${describeType(measured)}\`, and leaves out ${counted(-foreign.excess, 'byte')} of the \`${describeType(foreign.held)}\``,
    help: `use \`sizeof(${describeType(foreign.held)})\``,
    fix: rewrite(measure, `sizeof(${describeType(foreign.held)})`),
  };
}

/** The block was asked for with this very size, so the call covers all of it. */
function isAllocatedWith(destination: Expression, size: Expression, context: RuleContext): boolean {
  const pointer = withoutCasts(destination);
  const text = describeExpression(size);
  if (pointer.kind !== 'variable') return false;
  return context.usesOf(pointer.variable).some(({ parent }) => {
    const value = parent?.kind === 'assignment' ? withoutCasts(parent.value) : undefined;
    return value?.kind === 'call' && value.arguments.some((given) => describeExpression(withoutCasts(given)) === text);
  });
}
