// Copies, fills and reads whose known size is more than their buffer holds.

import {
  calleeName,
  capacityBehind,
  constantOf,
  counted,
  describeExpression,
  describeType,
  fixedArrayBehind,
  foreignSizeOf,
  isIntegral,
  isText,
  isWarningOff,
  knownString,
  lengthAfter,
  lengthIn,
  outermostCast,
  pointeeOf,
  recordOf,
  rewrite,
  sameType,
  sizedArgumentsOf,
  sizeOf,
  sourceText,
  stringWriteOf,
  usesWholeSize,
  withoutCasts,
  type Behaviour,
  type Call,
  type Complaint,
  type Expression,
  type Rule,
  type RuleContext,
  type SizedArgument,
  type Type,
} from '../../../src/rule-api.js';
import { PASSED_SIZES } from './input-sizes.js';
import { isSpan, spanOf } from './member-spans.js';
import { overrun, overrunsOfScan } from './scans.js';

const LIKE_WARNINGS = ['stringop-overflow', 'stringop-overread', 'array-bounds', 'fortify-source'];

/** `INT_MAX`, as the limit of a function that stops by itself. */
const NO_LIMIT = 2 ** 31 - 1;

function elementSize(pointer: Expression, context: RuleContext): number | undefined {
  const element = pointeeOf(pointer.type);
  return element && sizeOf(element, context.target);
}

/** `send(&message.kind, sizeof message)`, where `kind` comes first. A struct within the struct has a size of its own. */
function isWholeFromFirstMember(pointer: Expression, [size, ...others]: readonly Expression[]): boolean {
  const address = withoutCasts(pointer);
  const member = address.kind === 'address' ? address.operand : undefined;
  if (member?.kind !== 'member' || member.field?.index !== 0 || member.field.owner.bases.length > 0) return false;
  if (others.length > 0 || size?.kind !== 'sizeof' || recordOf(size.measured) !== member.field.owner) return false;
  return size.operand !== undefined || member.type.kind !== 'record';
}

/** `memchr(text, 0, 64)` reads no further than the terminator. */
function stopsAtKnownMatch(
  call: Call,
  text: Expression,
  { returnsArgument }: Behaviour,
  context: RuleContext,
): boolean {
  const sought = returnsArgument?.isExact === false ? call.arguments[1] : undefined;
  if (sought?.constant === undefined || !isIntegral(sought.type) || call.symbol?.type.parameters?.length !== 3)
    return false;
  return sought.constant === 0n
    ? isText(text.type)
    : (knownString(text, context)?.includes(String.fromCharCode(Number(sought.constant))) ?? false);
}

/** `memset(&tally, 0, sizeof(struct tally))`, where `tally` is a pointer to one. */
function checkAddressOfPointer(
  call: Call,
  { pointer, factors: [size, other] }: SizedArgument,
  { target }: RuleContext,
): Complaint {
  const address = withoutCasts(pointer);
  const held = address.kind === 'address' && address.operand.type.kind === 'pointer' ? address.operand : undefined;
  const isOfPointee =
    size?.kind === 'sizeof' && held && !other && sameType(size.measured, pointeeOf(held.type) ?? held.type);
  if (!isOfPointee || (size.constant ?? 0n) <= target.pointer) return undefined;
  const name = describeExpression(held);
  return {
    message: `\`${calleeName(call)}\` is given the address of the pointer \`${name}\`, but the size of what it points to (${counted(size.constant ?? 0, 'byte')})`,
    help: `pass \`${name}\` itself, without \`&\``,
    fix: rewrite(address, sourceText(held)),
  };
}

/** `memcpy(&word, &bytes + 4, 4)`, where `bytes` is an array. */
function checkStepOverArray({ pointer }: SizedArgument): Complaint {
  const sum = withoutCasts(pointer);
  if (sum.kind !== 'binary' || sum.operator !== '+' || sum.right.constant === 0n) return undefined;
  const array = sum.left.kind === 'address' ? sum.left.operand : undefined;
  if (array?.kind !== 'variable' || array.type.kind !== 'array' || !array.variable.isDefined) return undefined;
  return {
    message: `\`${describeExpression(sum)}\` lies outside \`${array.variable.name}\`, since it steps by whole arrays`,
    help: 'leave out the `&`, to step by elements',
    fix: rewrite(sum.left, sourceText(array)),
  };
}

function checkSize(call: Call, { pointer, factors, use, behaviour }: SizedArgument, context: RuleContext): Complaint {
  // A string that is read may end before its bound.
  if (use.isString && use.access === 'read') return undefined;
  if (!use.access && knownString(pointer, context) !== undefined) return undefined;
  if (stopsAtKnownMatch(call, pointer, behaviour, context)) return undefined;
  const count = factors.reduce((product, factor) => product * Number(signedSize(factor, context)), 1);
  const name = `\`${calleeName(call)}\``;
  const isWhole = usesWholeSize(behaviour) || behaviour.copies?.style === 'padded';
  if (count < 0) {
    // A project's own function may give -1 a meaning, and `SIZE_MAX` as a mere limit says "no limit".
    const isWrong = call.symbol?.behaviour && (isWhole || behaviour.receives !== undefined);
    return isWrong
      ? {
          message: `the size given to ${name} is negative (${count})`,
          help: 'as a `size_t` it is huge; check the order of the subtraction',
        }
      : undefined;
  }

  if (!isWhole && count >= NO_LIMIT) return undefined;
  const unit = use.unit === 'elements' ? elementSize(pointer, context) : 1;
  const capacity = count > 0 && unit ? capacityBehind(pointer, context) : undefined;
  if (!capacity && isWhole && unit === 1) return checkForeignSize(call, pointer, factors, context);
  if (!capacity || !unit) return undefined;
  const isRaw =
    isWhole ||
    behaviour.receives !== undefined ||
    pointeeOf(call.symbol?.type.parameters?.[use.argument] ?? pointer.type)?.kind === 'void';
  const bytes = isRaw ? capacity.bytes : capacity.rowBytes;
  if (count * unit <= bytes || (unit === 1 && isWholeFromFirstMember(pointer, factors))) return undefined;

  const verb =
    use.access === 'read' ? 'reads' : `${isWhole ? '' : 'may '}${use.access ? 'write' : 'use'}${isWhole ? 's' : ''}`;
  const action = `${name} ${verb} ${counted(count, unit > 1 ? 'element' : 'byte')}`;
  const help = unit > 1 ? `${name} counts elements, not bytes` : 'take the size from the smaller buffer';
  const found = overrun(action, capacity, Math.floor(bytes / unit), help);
  if (!capacity.field || !isRaw || behaviour.copies?.style === 'padded' || count * unit > capacity.objectBytes)
    return found;
  if (factors.some((factor) => isSpan(factor, context))) return undefined;
  const spanHelp = 'handle each member by itself, or write the span as a difference of `offsetof`';
  const level =
    use.access === 'read' && behaviour.emits === undefined && capacity.field.type.kind === 'array' ? 'info' : 'warning';
  return { ...found, level, label: 'this runs on into the next member', help: spanHelp };
}

/** Where the object is not known, the pointer's type still tells how large it is meant to be. */
function checkForeignSize(
  call: Call,
  pointer: Expression,
  [size, other]: readonly Expression[],
  context: RuleContext,
): Complaint {
  const found =
    size && !other && withoutCasts(pointer).type.kind === 'pointer' ? foreignSizeOf(pointer, size, context) : undefined;
  if (!found || found.excess < 0 || isViewedAs(pointer, found.size.measured, context)) return undefined;
  const [measured, held] = [describeType(found.size.measured), describeType(found.held)];
  return {
    level: 'warning',
    message: `\`${calleeName(call)}\` is given the size of \`${measured}\`, which is ${counted(found.excess, 'byte')} more than the \`${held}\` behind \`${describeExpression(withoutCasts(pointer))}\``,
    help: `use \`sizeof(${held})\``,
  };
}

/** The function casts the pointer to that type, so its own type is only a common header. */
function isViewedAs(pointer: Expression, type: Type, context: RuleContext): boolean {
  const named = withoutCasts(pointer);
  const record = recordOf(type);
  if (named.kind !== 'variable' || !record) return false;
  return context
    .usesOf(named.variable)
    .map(outermostCast)
    .some((use) => use.type.kind === 'pointer' && recordOf(use.type.pointee) === record);
}

/** `strlen("text") + 1` */
function textLength(size: Expression, context: RuleContext): bigint | undefined {
  const length = lengthIn(size, context);
  return length?.strings.length === 0 ? BigInt(length.characters) : undefined;
}

/** A size as the programmer worked it out, before it wrapped around to a huge unsigned one. */
function signedSize(size: Expression, context: RuleContext): bigint | undefined {
  const value = constantOf(size, context) ?? spanOf(size, context) ?? textLength(size, context);
  return value === undefined || context.target.pointer < 4 ? value : BigInt.asIntN(context.target.pointer * 8, value);
}

/** `strncat` appends as many characters as it is told, and then a terminator. */
function checkAppendLimit(call: Call, { copies, buffers }: Behaviour, context: RuleContext): Complaint {
  if (
    copies?.style !== 'append' ||
    buffers.some(({ argument, size }) => argument === copies.destination && size.length > 0)
  )
    return undefined;
  const [destination, source] = [call.arguments[copies.destination], call.arguments[copies.source]];
  const given = call.arguments[buffers.find(({ argument }) => argument === copies.source)?.size[0] ?? -1];
  const limit = given && constantOf(given, context);
  const capacity = destination && limit !== undefined ? capacityBehind(destination, context) : undefined;
  const unit = destination && elementSize(destination, context);
  if (!capacity || !unit || !source) return undefined;
  const longest = Math.min(
    Number(limit),
    knownString(source, context)?.length ?? (capacityBehind(source, context)?.rowBytes ?? Infinity) / unit - 1,
  );
  const available = Math.floor(capacity.rowBytes / unit);
  if (longest < available) return undefined;
  const action = `\`${calleeName(call)}\` may append ${counted(longest, 'character')} and a terminator`;
  const help = 'the limit is the room that is left: the size, less the length so far, less 1';
  return { ...overrun(action, capacity, available, help), ...(!call.symbol?.behaviour && { cause: calleeName(call) }) };
}

function checkString(call: Call, behaviour: Behaviour, context: RuleContext): Complaint {
  const write = stringWriteOf(call, behaviour, context);
  const capacity = write && capacityBehind(write.destination, context);
  if (!write || !capacity) return undefined;
  const unit = pointeeOf(
    call.symbol?.type.parameters?.[call.arguments.indexOf(write.destination)] ?? write.destination.type,
  );
  const width = unit && sizeOf(unit, context.target);
  const { characters, strings } = lengthAfter(call, write, context);
  if (!width || (characters + 1) * width <= capacity.rowBytes) return undefined;
  const least = strings.length > 0 || behaviour.format ? 'at least ' : '';
  const action = `\`${calleeName(call)}\` needs ${least}${counted((characters + 1) * width, 'byte')} with the terminator`;
  return overrun(action, capacity, capacity.rowBytes, 'make the buffer larger, or use `snprintf`');
}

function checkUnbounded(call: Call, { isUnbounded, buffers }: Behaviour, context: RuleContext): Complaint {
  const destination = isUnbounded ? call.arguments[buffers[0]?.argument ?? -1] : undefined;
  const capacity = destination && fixedArrayBehind(destination, context);
  return (
    capacity &&
    overrun(
      `\`${calleeName(call)}\` writes a line of any length`,
      capacity,
      capacity.rowBytes,
      'use `fgets`, which takes the size, and keeps the newline',
    )
  );
}

function report(call: Call, found: Complaint, context: RuleContext): boolean {
  if (found) context.report({ ...found, at: call, ...(isWarningOff(call, LIKE_WARNINGS) && { level: 'info' }) });
  return found !== undefined;
}

export const copyOverrun: Rule = {
  id: 'copy-overrun',
  level: 'error',
  cwe: [120, 805],
  cert: ['ARR38-C', 'STR31-C'],
  yieldsTo: [
    'sizeof-array-param',
    'sizeof-pointer',
    'sizeof-as-count',
    'memset-misuse',
    'memset-non-pod',
    'memcpy-non-pod',
    'flexible-array-misuse',
  ],
  dependsOnSizes: true,
  docs: {
    summary: 'A copy, fill or read that is larger than its buffer',
    problem:
      'A library function, or a wrapper of one, is given a constant size that is larger than its destination or ' +
      'source. The rule also reports known text that does not fit `strcpy`, `strcat` or `sprintf`, and `gets` or ' +
      '`scanf` with no limit that fits. A copy that runs from one member of a struct into the next is a warning.',
    examples: {
      language: 'c',
      wrong:
        '#include <stdio.h>\n\nint first_letter(FILE *in)\n{\n    char line[64];\n\n    return fgets(line, 128, in) ? line[0] : EOF;\n}\n',
      right:
        '#include <stdio.h>\n\nint first_letter(FILE *in)\n{\n    char line[64];\n\n    return fgets(line, sizeof line, in) ? line[0] : EOF;\n}\n',
    },
    reason:
      'Memory beside the buffer is overwritten or disclosed. A copy across members breaks when the struct changes, and aborts in fortified builds.',
    exceptions: [
      {
        when: 'The last member of a struct behind a pointer may have been allocated with more room.',
        code: `
struct packet { int length; char data[4]; };
void fill(struct packet *p, const char *from) { memcpy(p->data, from, 64); }`,
      },
      {
        when: 'A span of members is written with `offsetof`, or as a difference of addresses.',
        code: `
struct state { int id, a, b, c; };
void reset(struct state *s) { memset(&s->a, 0, sizeof *s - offsetof(struct state, a)); }`,
      },
      {
        when: 'The copy stands under a test of a size that is not known.',
        code: 'void put(const handle_t *handle) { char to[4]; if (sizeof(handle_t) == 8) memcpy(to, handle, 8); }',
      },
      {
        when: 'The function stops by itself, at a terminator or a match.',
        code: 'int is_yes(const char *answer) { return strncmp(answer, "yes", 16) == 0; }',
      },
      {
        when: '`sscanf` reads from an array that is no larger than the destination. From a text of unknown length, it is `info`.',
        code: `
char line[32], word[32];
fgets(line, sizeof line, stdin);
sscanf(line, "%s", word);`,
      },
    ],
    fix: 'Unsafe: gives `%s` a width, or drops the `&` before a pointer.',
    equivalents: {
      gcc: '-Wstringop-overflow, -Wstringop-overread',
      clangTidy: 'clang-diagnostic-fortify-source',
      cppcheck: 'bufferAccessOutOfBounds',
    },
  },
  asks: [PASSED_SIZES],
  visitors: {
    call(call, context) {
      for (const argument of sizedArgumentsOf(call, context)) {
        const misplaced = checkAddressOfPointer(call, argument, context) ?? checkStepOverArray(argument);
        if (report(call, misplaced ?? checkSize(call, argument, context), context)) return;
      }
      const behaviour = context.behaviourOf(call);
      if (!behaviour) return;
      const found =
        checkString(call, behaviour, context) ??
        checkAppendLimit(call, behaviour, context) ??
        checkUnbounded(call, behaviour, context);
      if (report(call, found, context)) return;
      for (const each of overrunsOfScan(call, behaviour, context)) report(call, each, context);
    },
  },
};
