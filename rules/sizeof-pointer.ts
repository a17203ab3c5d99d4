// A pointer's size, used as the size of what it points to.

import {
  calleeName,
  counted,
  countedArgumentsOf,
  definitionOf,
  describeExpression,
  describeType,
  factorsOf,
  indicesFrom,
  indicesUnder,
  isByte,
  pointeeOf,
  sameBuffer,
  sameExpression,
  sameType,
  sizedArgumentsOf,
  sizeOf,
  sizesCarriedBy,
  withoutCasts,
  type Binary,
  type Call,
  type Expression,
  type Rule,
  type RuleContext,
  type SizedIndex,
  type SizeOf,
} from '../src/rule-api.js';

/** `sizeof a` of an array parameter has a rule of its own. */
function isPointerSize({ measured, operand }: SizeOf): boolean {
  const isArrayParameter = operand?.kind === 'variable' && operand.variable.declaredType.kind === 'array';
  return measured.kind === 'pointer' && !isArrayParameter && operand?.constant === undefined;
}

function report(size: SizeOf, role: string, context: RuleContext): void {
  if (!context.flow.isReachable(size)) return;
  const pointee = pointeeOf(size.measured);
  const whole = pointee?.kind === 'record' || pointee?.kind === 'array' ? pointee : undefined;
  const meant = whole && sizeOf(whole, context.target);
  context.report({
    at: size,
    message: `\`${describeExpression(size)}\` is the size of a pointer (${counted(context.target.pointer, 'byte')}), but ${role}`,
    label: `this measures a \`${describeType(size.measured)}\``,
    help:
      whole && meant
        ? `one \`${describeType(whole)}\` has ${counted(meant, 'byte')}: use \`sizeof(${describeType(whole)})\``
        : 'keep the length beside the pointer, and use that',
  });
}

/** `p` for `p + n`, `&p[n]` and `&p`; what a misplaced parenthesis or `&` was applied to. */
function baseOf(pointer: Expression): Expression {
  const value = withoutCasts(pointer);
  if (value.kind === 'binary' && pointeeOf(value.left.type)) return baseOf(value.left);
  if (value.kind !== 'address') return value;
  if (value.operand.kind === 'index') return baseOf(value.operand.base);
  return value.operand.type.kind === 'array' ? value.operand : value;
}

function measuresPointerTo(size: SizeOf, buffer: Expression, context: RuleContext): boolean {
  const { type } = withoutCasts(buffer);
  const element = pointeeOf(type);
  // In an array of pointers, any pointer has the size of an element.
  if (!element || element.kind === 'pointer' || (element.kind === 'unknown' && !size.operand)) return false;
  if (size.operand && sameBuffer(baseOf(size.operand), baseOf(buffer), context)) return true;
  // `sizeof(char *)` bytes may well be a pointer that is kept in a byte buffer.
  const measured = pointeeOf(size.measured);
  return measured !== undefined && element.kind !== 'void' && !isByte(element) && sameType(measured, element);
}

/** `memcpy(&p, source, sizeof p)` moves the pointer itself. */
function holdsPointer(buffer: Expression): boolean {
  return pointeeOf(withoutCasts(buffer).type)?.kind === 'pointer';
}

function pointerSizesIn(size: Expression, context: RuleContext): SizeOf[] {
  return factorsOf(size, context)
    .flatMap((factor) => sizesCarriedBy(factor, context))
    .filter(isPointerSize);
}

function checkCall(call: Call, context: RuleContext): void {
  if (call.arguments.length < 2) return;
  for (const { factors, behaviour } of sizedArgumentsOf(call, context)) {
    const sizes = factors.flatMap((factor) => pointerSizesIn(factor, context));
    if (sizes.length === 0) continue;
    const buffers = [...behaviour.buffers, ...(behaviour.sized ?? [])].flatMap(
      ({ argument }) => call.arguments[argument] ?? [],
    );
    if (buffers.some(holdsPointer)) continue;
    const size = sizes.find((candidate) => buffers.some((buffer) => measuresPointerTo(candidate, buffer, context)));
    if (size) return report(size, `\`${calleeName(call)}\` takes the size of what it points to`, context);
  }

  const ownSize = (pointer: Expression, count: Expression): SizeOf | undefined =>
    sizesCarriedBy(count, context).find((size) => isSizeOfPointer(size, pointer, context));
  for (const { pointer, count } of countedArgumentsOf(
    call,
    context,
    (...pair) => pair[0].type.kind === 'pointer' && ownSize(...pair) !== undefined,
  )) {
    const size = ownSize(pointer, count);
    if (size) report(size, `\`${calleeName(call)}\` takes the length of what it points to`, context);
  }
}

function isSizeOfPointer(size: SizeOf, pointer: Expression, context: RuleContext): boolean {
  return (
    isPointerSize(size) &&
    size.operand !== undefined &&
    size.operand.kind !== 'address' &&
    sameBuffer(size.operand, pointer, context)
  );
}

/** `sizeof p / sizeof *p` */
function checkDivision(division: Binary, context: RuleContext): void {
  const divisor = definitionOf(division.right, context);
  const size = divisor.kind === 'sizeof' ? definitionOf(division.left, context) : undefined;
  if (divisor.kind !== 'sizeof' || size?.kind !== 'sizeof' || !size.operand || !isPointerSize(size)) return;
  const element = divisor.operand;
  const pointer =
    element?.kind === 'index' ? element.base : element?.kind === 'dereference' ? element.operand : undefined;
  const pointee = pointeeOf(size.measured);
  const isElement = pointer
    ? sameBuffer(pointer, size.operand, context)
    : !element && pointee !== undefined && sameType(pointee, divisor.measured);
  if (isElement) report(size, 'it is divided by the size of an element to count an array', context);
}

function checkIndices(indices: readonly SizedIndex[], context: RuleContext): void {
  const found = indices.find(({ size, use }) => isSizeOfPointer(size, use.base, context));
  if (found) report(found.size, `it serves as the length of \`${describeExpression(found.use.base)}\``, context);
}

/** `p + sizeof p` as the end of a buffer. Behind `void *` or `T **` it may skip a pointer that is stored there. */
function checkEnd(sum: Binary, context: RuleContext): void {
  const pointee = pointeeOf(withoutCasts(sum.left).type);
  if (sum.left.type.kind !== 'pointer' || !pointee || ['void', 'pointer', 'unknown'].includes(pointee.kind)) return;
  const size = sizesCarriedBy(sum.right, context).find(({ operand }) => operand && sameExpression(operand, sum.left));
  if (size && isPointerSize(size))
    report(size, `it serves as the length of \`${describeExpression(sum.left)}\``, context);
}

export const sizeofPointer: Rule = {
  id: 'sizeof-pointer',
  level: 'error',
  cwe: [467],
  cert: ['ARR01-C', 'MEM35-C'],
  yieldsTo: ['sizeof-array-param', 'alloc-size-mismatch'],
  docs: {
    summary: "A pointer's size used for what it points to",
    problem:
      '`sizeof p` is the size of the pointer. The rule reports it where the size of the memory behind `p` is wanted: ' +
      'as the size argument of a library function or a wrapper of one, in `sizeof p / sizeof *p`, and as the bound of an index into `p`.',
    examples: {
      language: 'c',
      wrong:
        '#include <string.h>\n\nstruct stats { long hits, misses, errors; };\n\nvoid reset(struct stats *stats)\n{\n    memset(stats, 0, sizeof stats);\n}\n',
      right:
        '#include <string.h>\n\nstruct stats { long hits, misses, errors; };\n\nvoid reset(struct stats *stats)\n{\n    memset(stats, 0, sizeof *stats);\n}\n',
    },
    reason:
      'Only the first 4 or 8 bytes are handled, or a smaller object is overrun. It often starts when an array becomes a pointer.',
    exceptions: [
      'A call that moves the pointer itself: `memcpy(&p, &q, sizeof p)`.',
      'Arrays of pointers, whose elements have the size of any pointer.',
      '`sizeof(char *)` or `sizeof(void *)` as the size of a byte buffer, which may hold a pointer.',
      'A function whose body is not seen.',
    ],
    equivalents: {
      gcc: '-Wsizeof-pointer-memaccess, -Wsizeof-pointer-div',
      clangTidy: 'bugprone-sizeof-expression',
      cppcheck: 'pointerSize',
    },
  },
  visitors: {
    call: checkCall,
    binary(binary, context) {
      if (binary.operator === '/') checkDivision(binary, context);
      else if (binary.operator === '+') checkEnd(binary, context);
      else checkIndices(indicesUnder(binary, context), context);
    },
    loop: (loop, context) => checkIndices(indicesFrom(loop, context), context),
    index(node, context) {
      if (node.base.type.kind !== 'pointer') return;
      checkIndices(
        sizesCarriedBy(node.index, context).map((size) => ({
          size,
          use: { node, base: node.base, index: node.index },
        })),
        context,
      );
    },
  },
};
