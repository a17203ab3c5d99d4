// An allocation that is sized for something other than what its pointer holds.

import {
  allocationSizesOf,
  descendants,
  describeExpression,
  describeType,
  factorsOf,
  isArithmetic,
  isCharacter,
  isVoidPointer,
  measuresNumber,
  mentionsSizeOf,
  receiverOf,
  requestedSizesOf,
  sameType,
  scalarValueOf,
  termsOf,
  withoutCasts,
  type Call,
  type Complaint,
  type Expression,
  type New,
  type Receiver,
  type Rule,
  type RuleContext,
  type Type,
} from '../../../src/rule-api.js';
import { isAllocatorAt, presumedSizeOf, SIZED_CALLS } from './presumed-allocators.js';
import { checkString } from './short-strings.js';
import { checkStoreAtCount } from './store-at-count.js';
import { checkPlainSize, checkUnscaledTerm } from './unscaled-sizes.js';
import { isMismatch, withSize, wrongType } from './wrong-types.js';

/** `malloc(sizeof p + length)`: a header of the pointer's size. */
function checkHeader(size: Expression, receiver: Receiver, context: RuleContext): Complaint {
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
  return isWrong && isMismatch(header, type, false, context) ? wrongType(header, receiver, false, context) : undefined;
}

/** `p = pool_get(pool, sizeof p)`: whatever makes the `void *`, the size of the pointer itself cannot be meant. */
function checkOwnSize(call: Call, context: RuleContext): Complaint {
  if (!isVoidPointer(call.type) || call.symbol?.behaviour) return undefined;
  const [size, ...others] = call.arguments.filter((argument) => argument.kind === 'sizeof');
  const receiver = size?.operand && others.length === 0 ? receiverOf(call, context) : undefined;
  if (!size?.operand || !receiver?.isNamedBy(size.operand) || receiver.type.pointee.kind !== 'record') return undefined;
  const isKey = call.arguments.some((argument) => argument.kind === 'address' && receiver.isNamedBy(argument.operand));
  return !isKey && isMismatch(size, receiver.type, false, context)
    ? wrongType(size, receiver, false, context)
    : undefined;
}

function checkType(call: Call, sizes: readonly Expression[], receiver: Receiver, context: RuleContext): Complaint {
  const factors = sizes.flatMap((size) => factorsOf(size, context));
  const measuring = factors.filter((factor) => mentionsSizeOf(factor, context) && !isQuotient(factor));
  const [unit] = measuring;
  if (!unit) {
    const written = sizes.filter(({ constant }) => constant !== 1n);
    return checkPlainSize(call, factors, written.length === 1 ? written[0] : undefined, receiver, context);
  }
  if (measuring.length > 1) return undefined;
  if (unit.kind !== 'sizeof')
    return (
      checkHeader(unit, receiver, context) ??
      (factors.length === 1 ? checkUnscaledTerm(unit, receiver, context) : undefined)
    );
  if (factors.some((factor) => countsUnitsOf(unit.measured, factor))) return undefined;
  if (measuresNumber(unit, context) && factors.every((factor) => factor === unit || factor.constant === 1n)) {
    const message = `\`${describeExpression(unit)}\` is the size of ${withSize(unit.measured, context)}, not the number itself`;
    return { message, help: 'remove this `sizeof`' };
  }
  const hasCount =
    unit.measured.kind === 'array' ||
    mayCountApart(call, sizes, context) ||
    factors.some((factor) => factor !== unit && factor.constant !== 1n);
  return isMismatch(unit, receiver.type, hasCount, context) ? wrongType(unit, receiver, hasCount, context) : undefined;
}

/** Of a presumed allocator, any other number may be a count, as that of `calloc` is. */
function mayCountApart(call: Call, sizes: readonly Expression[], context: RuleContext): boolean {
  const isCount = (given: Expression): boolean =>
    given.type.kind === 'integer' && given.constant === undefined && !sizes.includes(given);
  return call.arguments.some(isCount) && !context.behaviourOf(call)?.allocates;
}

/** `sizeof a / sizeof a[0]` is a count. */
function isQuotient(factor: Expression): boolean {
  return factor.kind === 'binary' && factor.operator === '/' && factor.right.kind === 'sizeof';
}

/** `(sizeof(T) + sizeof(double) - 1) / sizeof(double)` rounds a size up to whole units. */
function countsUnitsOf(unit: Type, factor: Expression): boolean {
  if (factor.kind !== 'binary' || factor.operator !== '/' || factor.right.kind !== 'sizeof') return false;
  return factor.left.kind !== 'sizeof' && sameType(factor.right.measured, unit);
}

function checkCall(call: Call, context: RuleContext): Complaint {
  const known = requestedSizesOf(call, context);
  const presumed = known ? undefined : presumedSizeOf(call, context);
  const sizes = known ?? (presumed && [presumed]);
  const receiver = sizes && receiverOf(call, context);
  if (!sizes || !receiver) return undefined;
  const problem = checkType(call, sizes, receiver, context);
  if (presumed) return problem && isAllocatorAt(call, presumed, context) ? problem : undefined;
  if (problem || !allocationSizesOf(call, context)) return problem;
  return checkString(call, sizes, receiver, context) ?? checkStoreAtCount(call, sizes, receiver, context);
}

/** `new char(length)` makes one `char` with that value. */
function checkSingleNew(allocation: New, context: RuleContext): Complaint {
  const { allocated, initializer, placement } = allocation;
  const value = initializer?.kind === 'constructor-initializer' ? initializer.arguments[0] : scalarValueOf(initializer);
  if (!isArithmetic(allocated) || value?.type.kind !== 'integer' || placement.length > 0) return undefined;
  const receiver = value.constant === 0n ? undefined : receiverOf(allocation, context);
  const body = context.function?.body;
  if (!receiver || !body) return undefined;
  const use =
    descendants(body, 'index').find(({ base, index }) => receiver.isNamedBy(base) && index.constant !== 0n) ??
    descendants(body, 'call').find((call) => {
      const behaviour = call.arguments.some((given) => receiver.isNamedBy(given))
        ? context.behaviourOf(call)
        : undefined;
      return behaviour?.buffers.some(({ argument, access, size }) => {
        const [pointer, length] = [call.arguments[argument], call.arguments[size[0] ?? -1]];
        const isLong = length ? length.kind !== 'sizeof' && length.constant !== 1n : isCharacter(allocated);
        return pointer !== undefined && receiver.isNamedBy(pointer) && access !== 'read' && isLong;
      });
    });
  const isReplaced = descendants(body, 'assignment').some(
    (store) =>
      receiver.isNamedBy(store.target) && store.value.constant !== 0n && withoutCasts(store.value) !== allocation,
  );
  if (!use || isReplaced) return undefined;
  const [type, count] = [describeType(allocated), describeExpression(value)];
  return {
    message: `this allocates one \`${type}\` with the value \`${count}\`, but is used as an array`,
    notes: [{ at: use, message: 'this goes past the first element' }],
    help: 'put the count in square brackets, and release the array with `delete[]`',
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
      'The size given to `malloc`, `calloc`, `realloc` or a wrapper of them does not fit the pointer that gets ' +
      "the block. It measures the wrong type, lacks a `sizeof`, or leaves no room for a string's terminator. " +
      '`new T(n)` that is used as `new T[n]` is reported too. A block that is too large is `info`.',
    examples: {
      language: 'c',
      wrong: '#include <stdlib.h>\n\nchar **new_list(size_t count)\n{\n    return malloc(count * sizeof(char));\n}\n',
      right: '#include <stdlib.h>\n\nchar **new_list(size_t count)\n{\n    return malloc(count * sizeof(char *));\n}\n',
    },
    reason:
      'A block that is too small is overrun on first use. One that is too large wastes memory, and shows that the wrong type was measured.',
    exceptions: [
      {
        when: 'The block holds a header and a payload.',
        code: `
struct packet { int length; };
struct packet *make(size_t length) { struct packet *p = malloc(sizeof *p + length); return p; }`,
      },
      {
        when: 'A larger struct stands behind a pointer to its first member or its base class.',
        code: `
struct base { int kind; };
struct derived { struct base base; long more; };
struct base *make(void) { struct base *p = malloc(sizeof(struct derived)); return p; }`,
      },
      {
        when: 'The two types have the same size on the target.',
        code: 'unsigned *make(size_t n) { unsigned *p = malloc(n * sizeof(int)); return p; }',
      },
      {
        when: 'The block is a buffer of bytes.',
        code: 'char *make(size_t n) { char *p = malloc(n * sizeof(long)); return p; }',
      },
      {
        when: 'Nothing shows that the function allocates: not its body, a prototype like `void *f(size_t)`, or two other calls.',
        code: `
void *lookup(int table, int key);
long *find(void) { long *p = lookup(1, sizeof(char)); return p; }`,
      },
    ],
    fix: 'Unsafe: measures what the pointer leads to, multiplies a count by that, or adds 1 for a terminator.',
    equivalents: {
      gcc: '-Walloc-size',
      clangTidy: 'clang-analyzer-unix.MallocSizeof',
      cppcheck: 'pointerSize, mismatchSize',
    },
  },
  asks: [SIZED_CALLS],
  visitors: {
    call(call, context) {
      const problem = checkOwnSize(call, context) ?? checkCall(call, context);
      if (problem) context.report({ ...problem, at: call });
    },
    new(allocation, context) {
      const { count } = allocation;
      const receiver = count && receiverOf(allocation, context);
      const problem = count
        ? receiver &&
          (checkString(allocation, [count], receiver, context) ??
            checkStoreAtCount(allocation, [count], receiver, context))
        : checkSingleNew(allocation, context);
      if (problem) context.report({ ...problem, at: allocation });
    },
  },
};
