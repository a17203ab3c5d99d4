// Arguments of `memset` that cannot do what they say.

import {
  allFields,
  calleeName,
  constantOf,
  counted,
  definitionOf,
  describeExpression,
  describeType,
  innermostElement,
  isCharacterLiteral,
  mentions,
  mentionsSizeOf,
  pointeeOf,
  sameType,
  sizedArgumentsOf,
  sizeOf,
  sourceText,
  unsafeFix,
  withoutCasts,
  type Call,
  type Complaint,
  type Expression,
  type Rule,
  type RuleContext,
  type Type,
} from '../../../src/rule-api.js';
import { spellingOf } from './spelling.js';
import { countAsSize, measuredWrongly } from './wrong-sizes.js';

interface Fill {
  readonly call: Call;
  readonly destination: Expression;
  /** Absent for `bzero` and the like. */
  readonly value: Expression | undefined;
  readonly size: Expression;
}

const BYTE_MIN = -128n;
const BYTE_MAX = 255n;

function isSwapped(call: Call, value: Expression, size: Expression, context: RuleContext): boolean {
  if (value.constant === 0n || isCharacterLiteral(value)) return false;
  if (size.constant === -1n || isCharacterLiteral(size)) return true;
  if (size.kind !== 'literal' || size.constant === undefined || size.constant > BYTE_MAX) return false;
  // `memset(padding, sizeof padding, 16)` is how block ciphers pad.
  if (definitionOf(value, context).kind === 'sizeof') return size.constant !== value.constant && size.constant !== 1n;
  // A zero that comes from another macro is a size that is configured away.
  const { expansion } = call.last;
  const isWrittenHere = size.first.expansion === expansion;
  if (size.constant === 0n) return isWrittenHere || mentionsSizeOf(value, context);
  return size.constant === BYTE_MAX && mentionsSizeOf(value, context);
}

function swapped({ call, value, size }: Fill, context: RuleContext): Complaint {
  if (!value || !isSwapped(call, value, size, context)) return undefined;
  return {
    message: `size and value are swapped: this sets ${counted(size.constant ?? 0, 'byte')} to \`${describeExpression(value)}\``,
    fix: unsafeFix('Swap them', { at: value, text: sourceText(size) }, { at: size, text: sourceText(value) }),
    help: `swap \`${describeExpression(value)}\` and \`${describeExpression(size)}\``,
  };
}

/** `0xFFFFFFFF` and `0x3f3f3f3f` come out as they are written. */
function repeatsOneByte(value: bigint): boolean {
  const digits = value.toString(16);
  const padded = digits.length % 2 === 0 ? digits : `0${digits}`;
  return value > 0n && padded === padded.slice(0, 2).repeat(padded.length / 2);
}

function noByte({ call, value }: Fill, context: RuleContext): Complaint {
  if (!value) return undefined;
  const help = 'assign the value to each element in a loop';
  if (value.type.kind === 'float') {
    const isZero = value.kind === 'literal' && parseFloat(spellingOf(value, context)) === 0;
    return isZero
      ? undefined
      : {
          message: `\`${calleeName(call)}\` stores one byte, and \`${describeExpression(value)}\` is a \`${value.type.name}\``,
          help,
        };
  }
  const constant = constantOf(value, context);
  if (constant === undefined || (constant >= BYTE_MIN && constant <= BYTE_MAX) || repeatsOneByte(constant))
    return undefined;
  // `memset(p, word >> 8, 1)` and `~0x80` pick a byte on purpose.
  const { kind } = definitionOf(value, context);
  if (
    mentions(
      value,
      context,
      (part) => (part.kind === 'binary' && part.operator === '>>') || (part.kind === 'unary' && part.operator === '~'),
    ) ||
    kind === 'variable'
  )
    return undefined;
  return {
    message: `\`${calleeName(call)}\` stores one byte, so ${constant} becomes ${BigInt.asUintN(8, constant)}`,
    help,
  };
}

/** What the destination holds, behind any cast or `void *`. */
function elementOf(destination: Expression, context: RuleContext): Type | undefined {
  const pointer = withoutCasts(destination);
  const element = pointeeOf(pointer.type);
  const known = element?.kind === 'void' ? context.flow.pointeeOf(pointer)?.type : element;
  return known && innermostElement(known);
}

function hasWideParts(type: Type, context: RuleContext): boolean {
  if (type.kind !== 'record') return (sizeOf(type, context.target) ?? 0) > 1;
  const fields = type.record.keyword === 'union' ? [] : allFields(type.record);
  return fields.some((field) => !field.isBitField && hasWideParts(innermostElement(field.type), context));
}

function isPoisonPattern(value: Expression, context: RuleContext): boolean {
  return mentions(value, context, (part) => {
    if (part.kind === 'enumerator')
      return part.enumerator.expression !== undefined && isPoisonPattern(part.enumerator.expression, context);
    return part.kind === 'literal' && /^(0[xXbB]|'\\x)/.test(spellingOf(part, context));
  });
}

/** A lone struct that is marked as "not zero", or a region of some bytes that is only touched, gets no element values. */
function isRawFill({ destination, value, size }: Fill, element: Type, context: RuleContext): boolean {
  if (size.constant === undefined && !mentionsSizeOf(size, context)) return true;
  return (
    element.kind === 'record' &&
    withoutCasts(destination).type.kind !== 'array' &&
    !(value && isCharacterLiteral(value))
  );
}

/** No small number is an address, so any fill of these is a marker. */
function holdsAddress({ kind, alias }: Type): boolean {
  return kind === 'pointer' || alias === 'uintptr_t' || alias === 'intptr_t';
}

function wideFill(fill: Fill, context: RuleContext): Complaint {
  const { destination, value, size } = fill;
  const constant = value && constantOf(value, context);
  const byte = constant === undefined ? 0n : BigInt.asUintN(8, constant);
  if (!value || byte === 0n || byte === BYTE_MAX || size.constant === 1n || isPoisonPattern(value, context))
    return undefined;
  // A counter that happens to be known on this path is a pattern too.
  if (definitionOf(value, context).constant === undefined) return undefined;
  const element = elementOf(destination, context);
  if (!element || !hasWideParts(element, context) || isRawFill(fill, element, context)) return undefined;
  if (holdsAddress(element)) return undefined;
  const width = element.kind === 'record' ? undefined : sizeOf(element, context.target);
  const result = width
    ? `0x${byte.toString(16).padStart(2, '0').repeat(width)}, not ${constant}`
    : 'a pattern in its wider members';
  return {
    // Nobody expects every member of a struct to become 1: it is filled to be seen to change.
    ...(!width && !isCharacterLiteral(value) && { level: 'info' }),
    message: `this sets every byte to ${byte}, which ${width ? 'makes' : 'gives'} each \`${describeType(element)}\` ${result}`,
    help: 'assign the value in a loop; write a poison pattern in hex',
  };
}

/** `memcpy` and `memcmp` count bytes too. Between two types, the number of bytes may match a length by chance. */
function checkPair(call: Call, context: RuleContext): void {
  const [first, second] = sizedArgumentsOf(call, context);
  const [size, other] = first?.use.unit === 'bytes' ? first.factors : [];
  if (!first || !second || !size || other || size.kind === 'sizeof') return;
  const [a, b] = [first, second].map(({ pointer }) => pointeeOf(withoutCasts(pointer).type));
  if (!a || !b || !sameType(innermostElement(a), innermostElement(b))) return;
  const mayBeBytes =
    size.constant !== undefined &&
    size.constant % BigInt(sizeOf(innermostElement(a), context.target) || 1) === 0n &&
    !mentionsSizeOf(size, context);
  const [problem, again] = [first, second].map(({ pointer }) => countAsSize(pointer, size, context));
  const found = mayBeBytes ? again && problem : (problem ?? again);
  if (found) context.report({ at: call, ...found });
}

export const memsetMisuse: Rule = {
  id: 'memset-misuse',
  level: 'warning',
  cwe: [131, 683],
  cert: ['ARR38-C'],
  yieldsTo: ['memset-non-pod', 'sizeof-array-param', 'sizeof-pointer'],
  docs: {
    summary: 'A `memset` whose value or size cannot do what it says',
    problem:
      '`memset` stores one byte, a number of bytes. The rule reports a size and value that are swapped, a value that is ' +
      'no byte, a fill other than 0 or -1 on elements wider than a byte, a number of elements given as the size, also to `memcpy` and `memcmp`, and a `sizeof` of a length or of a smaller, unrelated struct.',
    examples: {
      language: 'c',
      wrong:
        '#include <string.h>\n\nint weights[8];\n\nvoid reset(void)\n{\n    memset(weights, 1, sizeof weights);\n}\n',
      right: 'int weights[8];\n\nvoid reset(void)\n{\n    for (int i = 0; i < 8; i++)\n        weights[i] = 1;\n}\n',
    },
    reason: 'The memory is left partly unset, or holds values such as 16843009 where 1 was meant.',
    exceptions: [
      {
        when: 'The fill is written in hex or binary, and is taken for a poison pattern.',
        code: `
int costs[64];
void reset(void) { memset(costs, 0x3f, sizeof costs); }`,
      },
      {
        when: 'The elements are bytes, or structs or unions of bytes.',
        code: `
unsigned char marks[64];
void reset(void) { memset(marks, 1, sizeof marks); }`,
      },
      {
        when: 'A wide value repeats one byte.',
        code: `
unsigned masks[64];
void reset(void) { memset(masks, 0xFFFFFFFF, sizeof masks); }`,
      },
      {
        when: 'One struct is filled with a number. For an array of structs that is `info`.',
        code: `
struct state { int a, b; } state;
void scramble(void) { memset(&state, 7, sizeof state); }`,
      },
      {
        when: 'A size of 0 comes from a macro.',
        code: `
#define EXTRA 0
void pad(char *end) { memset(end, ' ', EXTRA); }`,
      },
    ],
    fix: 'Unsafe: swaps size and value, or mends the size.',
    equivalents: {
      gcc: '-Wmemset-transposed-args, -Wmemset-elt-size',
      clangTidy: 'bugprone-suspicious-memset-usage',
      cppcheck: 'memsetZeroBytes, memsetValueOutOfRange',
    },
  },
  visitors: {
    call(call, context) {
      const behaviour = context.behaviourOf(call);
      if (behaviour?.copies?.style === 'bytes' || behaviour?.compares) return checkPair(call, context);
      const { fills, buffers = [] } = behaviour ?? {};
      const use = fills && buffers.find(({ argument }) => argument === fills.destination);
      const destination = call.arguments[use?.argument ?? -1];
      const size = use?.unit === 'bytes' && use.size.length === 1 ? call.arguments[use.size[0] ?? -1] : undefined;
      if (!destination || !size) return;
      const fill = { call, destination, size, value: call.arguments[fills?.value ?? -1] };
      const report = (problem: Complaint, argument?: Expression): void => {
        if (problem) context.report({ at: call, argument, ...problem });
      };
      const mixUp = swapped(fill, context);
      if (mixUp) return report(mixUp);
      report(noByte(fill, context) ?? wideFill(fill, context), fill.value);
      report(countAsSize(destination, size, context) ?? measuredWrongly(destination, size, context));
    },
  },
};
