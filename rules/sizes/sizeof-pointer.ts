// A pointer's size, used as the size of what it points to.

import {
  addressedBy,
  calleeName,
  calleeTypeOf,
  counted,
  countedArgumentsOf,
  definitionOf,
  descendants,
  describeExpression,
  describeType,
  factorsOf,
  indicesFrom,
  indicesUnder,
  isByte,
  isOrdering,
  isText,
  isWarningOff,
  operandText,
  pointeeOf,
  pointerBehind,
  rewrite,
  sameBuffer,
  sameExpression,
  sameType,
  sizedArgumentsOf,
  sizeOf,
  sizesCarriedBy,
  sizeText,
  withoutCasts,
  type Behaviour,
  type Binary,
  type Call,
  type CodeContext,
  type Expression,
  type Rule,
  type RuleContext,
  type SizedArgument,
  type SizedIndex,
  type SizeOf,
  type Type,
} from '../../src/rule-api.js';

const LIKE_WARNINGS = ['sizeof-pointer-memaccess', 'sizeof-pointer-div'];

/** `sizeof a` of an array parameter has a rule of its own. */
function isPointerSize({ measured, operand }: SizeOf): boolean {
  const isArrayParameter = operand?.kind === 'variable' && operand.variable.declaredType.kind === 'array';
  return measured.kind === 'pointer' && !isArrayParameter && operand?.constant === undefined;
}

/** `use` is what the size is taken for: the bytes of one object, a length, or the size of the pointer's own storage. */
function report(
  size: SizeOf,
  role: string,
  context: RuleContext,
  isCertain = true,
  use: 'object' | 'length' | 'address' = 'length',
): void {
  const pointee = pointeeOf(size.measured);
  const whole = pointee?.kind === 'record' || pointee?.kind === 'array' ? pointee : undefined;
  const meant = whole && sizeOf(whole, context.target);
  const isRightByLuck =
    pointee !== undefined &&
    sizeOf(pointee, context.target) === context.target.pointer &&
    size.operand?.kind === 'address';
  context.report({
    at: size,
    ...((!isCertain || isRightByLuck) && { level: 'warning' }),
    ...(isWarningOff(size, LIKE_WARNINGS) && { level: 'info' }),
    message: `\`${describeExpression(size)}\` is the size of a pointer (${counted(context.target.pointer, 'byte')}), but ${role}`,
    label: `this measures a \`${describeType(size.measured)}\``,
    ...(use === 'address'
      ? { help: 'pass the pointer itself, without `&`, and the size of what it points to' }
      : use === 'object' && (meant ?? size.operand?.kind === 'address')
        ? {
            help: 'measure the object, not the pointer; for several objects, multiply by their count',
            fix: rewrite(size, objectSizeText(size)),
          }
        : { help: 'a pointer does not know its length: keep the length beside it, and use that' }),
  });
}

function objectSizeText({ operand, measured }: SizeOf): string {
  if (!operand) return `sizeof(${describeType(pointeeOf(measured) ?? measured)})`;
  return operand.kind === 'address'
    ? sizeText(operand.operand)
    : `sizeof *${operandText(operand).replace(/^\((\w+)\)$/, '$1')}`;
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

function pointerSizesIn(size: Expression, context: CodeContext): SizeOf[] {
  return factorsOf(size, context)
    .flatMap((factor) => sizesCarriedBy(factor, context))
    .filter(isPointerSize);
}

/** `memset(&stats, 0, sizeof stats)`, where `stats` is a parameter that points at the struct to clear. */
function checkClearedParameter(call: Call, context: RuleContext): void {
  const address = call.arguments[call.symbol?.behaviour?.fills?.destination ?? -1];
  const pointer = address && addressedBy(withoutCasts(address));
  const size = call.arguments.at(-1);
  if (pointer?.kind !== 'variable' || pointer.variable.storage !== 'parameter' || size?.kind !== 'sizeof') return;
  const { type } = pointer.variable;
  const isToStruct = type.kind === 'pointer' && !type.alias && type.pointee.kind === 'record' && !type.pointee.isConst;
  if (isToStruct && isPointerSize(size) && !pointer.first.isMacroArgument)
    report(
      size,
      `\`${calleeName(call)}\` is given \`&${pointer.variable.name}\`, and so clears only the parameter`,
      context,
      false,
      'address',
    );
}

function checkCall(call: Call, context: RuleContext): void {
  if (call.arguments.length < 2) return;
  checkClearedParameter(call, context);
  for (const { pointer, factors, use, behaviour } of sizedArgumentsOf(call, context)) {
    const sizes = factors.flatMap((factor) => pointerSizesIn(factor, context));
    if (sizes.length === 0) continue;
    const buffers = [...behaviour.buffers, ...(behaviour.sized ?? [])].flatMap(
      ({ argument }) => call.arguments[argument] ?? [],
    );
    if (buffers.some(holdsPointer)) continue;
    const size = sizes.find((candidate) => buffers.some((buffer) => measuresPointerTo(candidate, buffer, context)));
    if (size)
      return report(size, `\`${calleeName(call)}\` takes the size of what it points to`, context, true, 'object');
    const [only] = factors.length === 1 ? sizesCarriedBy(factors[0] ?? pointer, context).filter(isPointerSize) : [];
    if (only?.operand && holdsNoPointer(call, pointer, use, behaviour, context))
      return report(only, `\`${calleeName(call)}\` takes the size of \`${describeExpression(pointer)}\``, context);
  }

  const ownSize = (pointer: Expression, count: Expression): SizeOf | undefined =>
    sizesCarriedBy(count, context).find((size) => isSizeOfPointer(size, pointer, context));
  for (const { pointer, count } of countedArgumentsOf(
    call,
    context,
    (...pair) => pair[0].type.kind === 'pointer' && ownSize(...pair) !== undefined,
  )) {
    const size = ownSize(pointer, count);
    if (size) return report(size, `\`${calleeName(call)}\` takes the length of what it points to`, context);
  }
  if (!call.symbol?.behaviour) checkPrototype(call, context);
}

/** The call treats the buffer as text, or fills an array of another size: neither has a use for a pointer's size. */
function holdsNoPointer(
  call: Call,
  buffer: Expression,
  use: SizedArgument['use'],
  { fills, format, copies }: Behaviour,
  context: RuleContext,
): boolean {
  const { type } = withoutCasts(buffer);
  if (fills)
    return type.kind === 'array' && (sizeOf(type, context.target) ?? 0) > context.target.pointer && isText(type);
  const parameter = call.symbol?.type.parameters?.[use.argument];
  const isLibraryText = call.symbol?.behaviour !== undefined && parameter !== undefined && isText(parameter);
  return (
    isLibraryText || use.isString === true || format !== undefined || (copies !== undefined && copies.style !== 'bytes')
  );
}

/** `describe(text, sizeof text)`: a pointer beside an integer is a buffer beside its size. */
function checkPrototype(call: Call, context: RuleContext): void {
  const parameters = calleeTypeOf(call)?.parameters ?? [];
  for (const [at, parameter] of parameters.entries()) {
    const count = call.arguments[at];
    const sizes = count && parameter.kind === 'integer' ? sizesCarriedBy(count, context).filter(isPointerSize) : [];
    const size = sizes.find(({ operand }) =>
      [at - 1, at + 1].some((beside) => {
        const [pointer, declared] = [call.arguments[beside], parameters[beside]];
        return operand && pointer && declared && sameExpression(operand, pointer) && isBufferFor(operand, declared);
      }),
    );
    if (size && !call.arguments.some(holdsPointer))
      return report(
        size,
        `\`${calleeName(call)}\` is given it as the size of what it points to`,
        context,
        false,
        'object',
      );
  }
}

/** Behind `void *`, only the address may matter, unless it is that of a struct. */
function isBufferFor(pointer: Expression, parameter: Type): boolean {
  const [given, declared] = [pointeeOf(pointer.type), pointeeOf(parameter)];
  if (!given || !declared || ['pointer', 'unknown', 'function'].includes(given.kind)) return false;
  // A handle to a struct that is never defined is itself the data.
  if (given.kind === 'record') return given.record.fields.length > 0;
  return declared.kind !== 'void';
}

/** `if (length > sizeof text) return; memcpy(text, source, length);` */
function checkRoomTest(comparison: Binary, context: RuleContext): void {
  if (!isOrdering(comparison.operator) || !context.function) return;
  const { left, right } = comparison;
  for (const [length, limit] of [
    [left, right],
    [right, left],
  ] as const) {
    const size = length.constant === undefined ? sizesCarriedBy(limit, context).find(isPointerSize) : undefined;
    const buffer = size?.operand;
    if (!size || !buffer || !isText(buffer.type)) continue;
    const fillsBuffer = (call: Call): boolean =>
      call.arguments.some((given) => sameExpression(given, buffer)) &&
      sizedArgumentsOf(call, context).some(
        ({ pointer, factors, use }) =>
          use.access === 'write' &&
          sameExpression(pointer, buffer) &&
          factors.some((factor) => sameExpression(factor, length)),
      );
    if (descendants(context.function.body, 'call').some(fillsBuffer))
      report(size, `it serves as the room in \`${describeExpression(buffer)}\``, context);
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
  const pointer = pointerBehind(element);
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
      '`sizeof p` is the size of the pointer. The rule reports it where the size of the memory behind `p` is ' +
      'wanted: as a size argument, in `sizeof p / sizeof *p`, and as the bound of an index or a copy. Where only ' +
      'a prototype shows a buffer and its size, it is a warning.',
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
      {
        when: 'The call moves the pointer itself.',
        code: 'void keep(char *p, char **saved) { memcpy(saved, &p, sizeof p); }',
      },
      {
        when: 'The array holds pointers, which all have that size.',
        code: 'void clear(char **names) { memset(names, 0, sizeof names); }',
      },
      {
        when: 'A byte buffer may hold a pointer.',
        code: 'void put(char *bytes, const char *from) { memcpy(bytes, from, sizeof(void *)); }',
      },
      {
        when: 'The function is not declared, or takes a `void *` of which only the address may matter.',
        code: 'void track(char *p) { sdk_register(p, sizeof p); }',
      },
    ],
    fix: 'Unsafe: `sizeof p` becomes `sizeof *p`, where `p` points at a struct.',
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
      else {
        checkIndices(indicesUnder(binary, context, pointerSizesIn), context);
        checkRoomTest(binary, context);
      }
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
