// An allocation that is sized for something other than what its pointer holds.

import {
  allFields,
  allocationSizesOf,
  constantOf,
  counted,
  describeExpression,
  describeType,
  endsInPlaceholder,
  factorsOf,
  innermostElement,
  isByte,
  loopCountingTo,
  measuredString,
  mentionsSizeOf,
  receiverOf,
  sameType,
  shortfallOf,
  sizeOf,
  termsOf,
  type Call,
  type Expression,
  type PointerType,
  type Receiver,
  type Report,
  type Rule,
  type RuleContext,
  type SizeOf,
  type Type,
} from '../src/rule-api.js';

type Problem = Omit<Report, 'at'> | undefined;

function withSize(type: Type, context: RuleContext): string {
  const size = sizeOf(type, context.target);
  return `\`${describeType(type)}\`${size === undefined ? '' : ` (${counted(size, 'byte')})`}`;
}

/** `inner` lies at the start of `outer`: as its base class, first member or first element, or in a union. */
function startsWith(outer: Type, inner: Type): boolean {
  if (outer.kind === 'unknown' || sameType(outer, inner)) return true;
  if (outer.kind === 'array') return startsWith(outer.element, inner);
  if (outer.kind !== 'record') return false;
  const { bases, fields, keyword } = outer.record;
  return [...bases, ...(keyword === 'union' ? fields : fields.slice(0, 1))].some(({ type }) => startsWith(type, inner));
}

/** All the members of `a` also open `b`. */
function sharesHeader(a: Type, b: Type): boolean {
  if (a.kind !== 'record' || b.kind !== 'record') return false;
  // The socket addresses stand in for one another.
  if (!a.record.isComplete || !b.record.isComplete)
    return a.record.libraryName !== undefined && b.record.libraryName !== undefined;
  const others = allFields(b.record);
  // A macro that gives both their members makes a new type of each unnamed union, so the name counts too.
  return allFields(a.record).every(
    ({ name, type }, index) => others[index] && (others[index].name === name || startsWith(others[index].type, type)),
  );
}

function isMadeOf(type: Type, part: Type): boolean {
  return type.kind === 'record' && type.record.fields.every((field) => sameType(innermostElement(field.type), part));
}

/** Room for a larger type, used through a pointer to its header or to the words that it is made of. */
function isViewOfLarger(measured: Type, element: Type): boolean {
  if (element.kind === 'record')
    return startsWith(measured, element) || sharesHeader(element, measured) || endsInPlaceholder(element);
  return measured.kind === 'record' && element.kind === 'integer';
}

/** `struct vec3 *v = malloc(3 * sizeof(float))`, a size in bytes, or one variant of a union. */
function isBuiltFromSmaller(measured: Type, element: Type, hasCount: boolean): boolean {
  if (element.kind !== 'record') return false;
  return (
    (hasCount && (isByte(measured) || isMadeOf(element, measured))) ||
    (element.record.keyword === 'union' && startsWith(element, measured))
  );
}

function isMismatch(unit: SizeOf, pointer: PointerType, hasCount: boolean, context: RuleContext): boolean {
  const element = innermostElement(pointer.pointee);
  const measured = innermostElement(unit.measured);
  const [wanted, given] = [sizeOf(element, context.target), sizeOf(measured, context.target)];
  if (sameType(unit.measured, pointer))
    return wanted === undefined ? element.kind === 'record' && element.record.fields.length > 1 : wanted !== given;
  // `T **rows = malloc(n * sizeof(T))`, whatever the size of a `T` is.
  if (element.kind === 'pointer' && given === undefined)
    return measured.kind === 'record' && sameType(element.pointee, measured);
  if (!wanted || !given || wanted === given || isByte(element)) return false;
  // An array may be as large as the struct that it is taken for.
  if (sizeOf(unit.measured, context.target) === sizeOf(pointer.pointee, context.target) && element.kind === 'record')
    return false;
  return given > wanted ? !isViewOfLarger(measured, element) : !isBuiltFromSmaller(measured, element, hasCount);
}

function wrongType(unit: SizeOf, { type }: Receiver, context: RuleContext): Omit<Report, 'at'> {
  return {
    message: `this allocation is sized for ${withSize(unit.measured, context)}, but holds ${withSize(type.pointee, context)}`,
    notes: [{ at: unit, message: `this measures a \`${describeType(unit.measured)}\`` }],
    help: `use \`sizeof(${describeType(type.pointee)})\`, or \`sizeof *p\` of the pointer itself`,
  };
}

/** `malloc(sizeof p + length)`: a header of the pointer's size. */
function checkHeader(size: Expression, receiver: Receiver, context: RuleContext): Problem {
  const headers = termsOf(size, context).filter(
    (term) => mentionsSizeOf(term, context) && factorsOf(term, context).length === 1,
  );
  const [header] = headers;
  const { type } = receiver;
  const isWrong =
    headers.length === 1 &&
    header?.kind === 'sizeof' &&
    sameType(header.measured, type) &&
    type.pointee.kind === 'record';
  return isWrong && isMismatch(header, type, false, context) ? wrongType(header, receiver, context) : undefined;
}

/** `p = pool_get(pool, sizeof p)`: whatever makes the `void *`, the size of the pointer itself cannot be meant. */
function checkOwnSize(call: Call, context: RuleContext): Problem {
  if (call.type.kind !== 'pointer' || call.type.pointee.kind !== 'void' || call.symbol?.behaviour) return undefined;
  const [size, ...others] = call.arguments.filter((argument) => argument.kind === 'sizeof');
  const receiver = size?.operand && others.length === 0 ? receiverOf(call, context) : undefined;
  if (!size?.operand || !receiver?.isNamedBy(size.operand) || receiver.type.pointee.kind !== 'record') return undefined;
  const isKey = call.arguments.some((argument) => argument.kind === 'address' && receiver.isNamedBy(argument.operand));
  return !isKey && isMismatch(size, receiver.type, false, context) ? wrongType(size, receiver, context) : undefined;
}

/** A size with no `sizeof` in it, for elements wider than a byte. */
function checkPlainSize(
  factors: readonly Expression[],
  size: Expression | undefined,
  receiver: Receiver,
  context: RuleContext,
): Problem {
  const element = receiver.type.pointee;
  const width = sizeOf(element, context.target) ?? 0;
  if (width <= 1) return undefined;
  const help = `multiply by \`sizeof(${describeType(element)})\``;
  const bytes = factors.reduce((product, factor) => product * Number(constantOf(factor, context)), 1);
  // One byte is what is asked for in place of none.
  if (bytes > 1 && (element.kind === 'record' ? bytes < width && isWholeStruct(element) : bytes % width !== 0)) {
    return { message: `${counted(bytes, 'byte')} is no whole number of ${withSize(element, context)}`, help };
  }
  if (!size) return undefined;

  const message = `\`${describeExpression(size)}\` counts elements, but is taken as bytes: it holds ${withSize(element, context)}`;
  const loop = loopCountingTo(size, (base) => base.kind !== 'cast' && receiver.isNamedBy(base), context);
  if (loop?.condition)
    return { message, help, notes: [{ at: loop.condition, message: 'this loop uses that many elements' }] };
  const terms = termsOf(size, context).filter(({ constant }) => constant === undefined);
  const isWideString =
    element.kind === 'integer' && terms.length > 0 && terms.every((term) => measuredString(term, context));
  return isWideString ? { message, help } : undefined;
}

function isWholeStruct(type: Type): boolean {
  return (
    type.kind === 'record' && type.record.keyword !== 'union' && type.record.isComplete && !endsInPlaceholder(type)
  );
}

function checkType(sizes: readonly Expression[], receiver: Receiver, context: RuleContext): Problem {
  const factors = sizes.flatMap((size) => factorsOf(size, context));
  const measuring = factors.filter((factor) => mentionsSizeOf(factor, context) && !isQuotient(factor));
  const [unit] = measuring;
  if (!unit) {
    const written = sizes.filter(({ constant }) => constant !== 1n);
    return checkPlainSize(factors, written.length === 1 ? written[0] : undefined, receiver, context);
  }
  if (measuring.length > 1) return undefined;
  if (unit.kind !== 'sizeof') return checkHeader(unit, receiver, context);
  if (measuresNumber(unit, context) && factors.every((factor) => factor === unit || factor.constant === 1n)) {
    const message = `\`${describeExpression(unit)}\` is the size of ${withSize(unit.measured, context)}, not the number itself`;
    return { message, help: 'remove this `sizeof`' };
  }
  const hasCount =
    unit.measured.kind === 'array' || factors.some((factor) => factor !== unit && factor.constant !== 1n);
  return isMismatch(unit, receiver.type, hasCount, context) ? wrongType(unit, receiver, context) : undefined;
}

/** `sizeof(strlen(s) + 1)`, `sizeof(BUFFER_SIZE)` */
function measuresNumber({ operand }: SizeOf, context: RuleContext): boolean {
  if (operand?.type.kind !== 'integer') return false;
  return (
    operand.kind === 'binary' ||
    (operand.kind === 'literal' && operand.form === 'integer') ||
    measuredString(operand, context) !== undefined
  );
}

/** `sizeof a / sizeof a[0]` is a count. */
function isQuotient(factor: Expression): boolean {
  return factor.kind === 'binary' && factor.operator === '/' && factor.right.kind === 'sizeof';
}

function checkString(
  allocation: Expression,
  sizes: readonly Expression[],
  receiver: Receiver,
  context: RuleContext,
): Problem {
  const shortfall =
    receiver.type.pointee.kind === 'integer' ? shortfallOf(allocation, sizes, receiver, context) : undefined;
  if (!shortfall) return undefined;
  const { missing, write } = shortfall;
  return {
    message: `this allocation is ${counted(missing, 'character')} short of the string that is written to it`,
    notes: [{ at: write, message: 'this writes past its end' }],
    help: `add ${missing} to the size: a string's length leaves out its terminator`,
  };
}

export const allocSizeMismatch: Rule = {
  id: 'alloc-size-mismatch',
  level: 'error',
  cwe: [131, 467],
  cert: ['MEM35-C'],
  yieldsTo: ['sizeof-array-param'],
  dependsOnSizes: true,
  docs: {
    summary: "An allocation sized for another type than its pointer's",
    problem:
      'The size given to `malloc`, `calloc`, `realloc` or a wrapper of them measures the wrong type, such as the pointer ' +
      'in place of what it points to; or it is a count with no `sizeof`; or it is the length of a string that is then copied in with its terminator.',
    examples: {
      language: 'c',
      wrong: '#include <stdlib.h>\n\nchar **new_list(size_t count)\n{\n    return malloc(count * sizeof(char));\n}\n',
      right: '#include <stdlib.h>\n\nchar **new_list(size_t count)\n{\n    return malloc(count * sizeof(char *));\n}\n',
    },
    reason:
      'A block that is too small is overrun on first use. One that is too large wastes memory, and shows that the wrong type was measured.',
    exceptions: [
      'A header plus a payload: `sizeof *p + length`.',
      'A larger struct behind a pointer to its first member, its base class, a struct with the same leading members, or its words.',
      'Types of the same size on the target.',
      'A buffer of bytes, unless it is sized by its own pointer type.',
      'A struct that is sized in bytes, or by the one type that all its members have.',
    ],
    equivalents: {
      gcc: '-Walloc-size',
      clangTidy: 'clang-analyzer-unix.MallocSizeof',
      cppcheck: 'pointerSize, mismatchSize',
    },
  },
  visitors: {
    call(call, context) {
      const sizes = allocationSizesOf(call, context);
      const own = checkOwnSize(call, context);
      if (own && context.flow.isReachable(call)) return context.report({ ...own, at: call });
      const receiver = sizes && receiverOf(call, context);
      if (!sizes || !receiver) return;
      const problem = checkType(sizes, receiver, context) ?? checkString(call, sizes, receiver, context);
      if (problem && context.flow.isReachable(call)) context.report({ ...problem, at: call });
    },
    new(allocation, context) {
      const receiver = allocation.count && receiverOf(allocation, context);
      const problem = receiver && allocation.count && checkString(allocation, [allocation.count], receiver, context);
      if (problem && context.flow.isReachable(allocation)) context.report({ ...problem, at: allocation });
    },
  },
};
