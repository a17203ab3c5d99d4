// A trailing array of one or two elements that stands for as many as are allocated.

import {
  ancestors,
  boundsOf,
  bufferUseOf,
  conjunctsOf,
  counted,
  countedLoop,
  defineSurvey,
  elementsAt,
  factorsOf,
  fieldKey,
  isByte,
  isFlexibleFallback,
  isPlainChar,
  pointeeOf,
  receiverOf,
  requestedSizesOf,
  sameExpression,
  sameType,
  sizeOf,
  someNode,
  trailingArrayOf,
  withoutCasts,
  type CodeContext,
  type Expression,
  type Member,
  type Node,
  type Receiver,
  type Rule,
  type RuleContext,
} from '../../../src/rule-api.js';
import { extraRoomIn, isPlaceholder, RETURNED_ROOM, type Placeholder } from './extra-room.js';
import { addendsOf } from './size-addends.js';

const ID = 'fake-flexible-array';
const RAW_ALLOCATORS: ReadonlySet<string | undefined> = new Set(['operator new', 'operator new[]']);

/** The index counts up to a limit that the array's length does not cover. */
function countsPast(index: Expression, length: number): boolean {
  return [...ancestors(index)]
    .flatMap((outer) => (outer.kind === 'loop' ? conjunctsOf(outer.condition).flatMap(boundsOf) : []))
    .some(({ counter, limit }) => sameExpression(counter, index) && (limit.constant ?? Infinity) > length);
}

/** The use makes sense only if the array is longer than it is declared. */
function reachesPast(member: Member, { type }: Placeholder, context: CodeContext): boolean {
  const { parent } = member;
  if (parent?.kind === 'sizeof') return false;
  const buffer = bufferUseOf(member, context);
  if (buffer?.sizes.length)
    return buffer.sizes.some(({ constant }) => (constant ?? Infinity) > (sizeOf(type, context.target) ?? Infinity));
  if (parent?.kind !== 'index') return type.length === 1 && (isByte(type.element) || parent?.kind === 'binary');
  const { constant } = parent.index;
  if (constant !== undefined) return constant >= type.length + (parent.parent?.kind === 'address' ? 1 : 0);
  return type.length === 1 || countsPast(parent.index, type.length);
}

/** `p + 1`, `&p[1]` or `(char *)p + sizeof *p`: the extra room is reached without the array. */
function stepsOverStruct(receiver: Receiver, context: RuleContext): boolean {
  return (
    context.function !== undefined &&
    someNode(context.function.body, (node) => {
      if (node.kind === 'index') return node.index.constant !== 0n && receiver.isNamedBy(node.base);
      return node.kind === 'binary' && node.operator === '+' && receiver.isNamedBy(withoutCasts(node.left));
    })
  );
}

/** The keys of the trailing arrays that are used past their length. */
const USED_PAST_LENGTH = defineSurvey<string>(`${ID} uses`, {
  member(member, context) {
    const { field, name } = member;
    if (name === context.sought && isPlaceholder(field) && reachesPast(member, field, context))
      context.found(fieldKey(field));
  },
});

function checkAllocation(allocation: Expression, size: Expression, context: RuleContext): void {
  const found = extraRoomIn(size, () => receiverOf(allocation, context)?.type.pointee, context);
  if (!found?.room.hasExtra) return;
  const { field, room } = found;
  const receiver = receiverOf(allocation, context);
  const held = receiver && pointeeOf(receiver.type);
  if (held?.kind === 'record' && trailingArrayOf(held) !== field) return;
  const isOnlyCandidate = room.isForArray || (field.type.length === 1 && isPlainText(field) && room.isVariable);
  const isSure =
    room.isUpToArray ||
    (isOnlyCandidate && !(held?.kind === 'record' && receiver && stepsOverStruct(receiver, context)));
  if (isFlexibleFallback(field)) return;
  if (!isSure && !context.survey(USED_PAST_LENGTH, field).facts.includes(fieldKey(field))) return;
  const miscount = miscountIn(size, field, context);
  if (miscount) {
    return context.report({
      at: field.at,
      level: 'warning',
      message: `\`${field.name}\` stands for a flexible array, and its struct is allocated with too little room for it`,
      notes: [{ at: miscount.at, message: miscount.message }],
      help: `declare it \`${field.name}[]\`, and allocate the struct's size plus that of one element for each element`,
    });
  }
  context.report({
    at: field.at,
    message: `\`${field.name}\` is declared with ${counted(field.type.length, 'element')}, but its struct is allocated with room for more`,
    notes: [{ at: allocation, message: 'this allocates the extra room' }],
    help: `declare it \`${field.name}[]\`, and add the ${counted(field.type.length, 'element')} that \`sizeof\` then leaves out to each size`,
  });
}

/** More elements are taken off than the struct has, or a number of elements is added as bytes. */
function miscountIn(
  size: Expression,
  field: Placeholder,
  context: RuleContext,
): { at: Expression; message: string } | undefined {
  const { element, length } = field.type;
  const body = context.function?.body;
  for (const addend of addendsOf(size, context)) {
    const factors = factorsOf(addend, context);
    const discount = factors.find((factor) => factor.kind === 'binary' && factor.operator === '-');
    const isOfElements = factors.some((factor) => factor.kind === 'sizeof' && sameType(factor.measured, element));
    if (isOfElements && discount?.kind === 'binary' && (discount.right.constant ?? 0n) > length)
      return { at: discount, message: `this takes off more than the ${counted(length, 'element')} that it has` };
    const countsElements = (node: Node): boolean => {
      const count = countedLoop(node);
      if (!count || !sameExpression(count.limit, addend)) return false;
      return elementsAt(count.loop.body, count.counter).some(
        ({ base }) => base.kind === 'member' && base.field === field,
      );
    };
    if (!isByte(element) && addend.kind === 'variable' && body && someNode(body, countsElements))
      return { at: addend, message: 'this counts elements, not bytes' };
  }
  return undefined;
}

/** One `char` holds no text, while one `uint8_t` may well be padding. */
function isPlainText({ type: { element } }: Placeholder): boolean {
  return isPlainChar(element);
}

export const fakeFlexibleArray: Rule = {
  id: ID,
  level: 'info',
  cwe: [758, 788],
  cert: ['DCL38-C'],
  docs: {
    summary: 'A trailing `a[1]` or `a[2]` in a struct that is allocated with extra room',
    problem:
      'The last member of a struct is declared with one or two elements, and more are allocated behind the struct to be used through it. ' +
      'It is a warning where the room is miscounted: more elements are taken off than are declared, or a count is added as bytes.',
    examples: {
      language: 'c',
      wrong:
        '#include <stdlib.h>\n\nstruct list {\n    int count;\n    int items[1];\n};\n\nstruct list *new_list(int count)\n{\n    return malloc(sizeof(struct list) + (count - 1) * sizeof(int));\n}\n',
      right:
        '#include <stdlib.h>\n\nstruct list {\n    int count;\n    int items[];\n};\n\nstruct list *new_list(int count)\n{\n    return malloc(sizeof(struct list) + count * sizeof(int));\n}\n',
    },
    reason:
      'An index past the declared length is undefined. Optimizers may cut loops short on that ground, bounds checks trap on it, and every size needs a correction that is easy to get wrong.',
    exceptions: [
      {
        when: 'The array is used at its size: nothing ties extra room to it.',
        code: `
struct point { int id; float xy[2]; };
struct point *make(void) { return calloc(1, sizeof(struct point)); }`,
      },
      {
        when: 'The length is the fallback for compilers without flexible members. C++ and C89 have none: turn the rule off there.',
        code: `
#if __STDC_VERSION__ >= 199901L
#define FLEXIBLE
#else
#define FLEXIBLE 1
#endif
struct text { int length; char data[FLEXIBLE]; };
struct text *make(int n) { return calloc(1, offsetof(struct text, data) + n); }`,
      },
    ],
    equivalents: { gcc: '-Wstrict-flex-arrays' },
  },
  asks: [RETURNED_ROOM, USED_PAST_LENGTH],
  visitors: {
    call(call, context) {
      const [bytes] = call.arguments;
      if (bytes && call.callee.kind === 'opaque' && RAW_ALLOCATORS.has(call.callee.name))
        return checkAllocation(call, bytes, context);
      const [size, ...others] = (requestedSizesOf(call, context) ?? []).filter(({ constant }) => constant !== 1n);
      if (size && others.length === 0) checkAllocation(call, size, context);
    },
    new(allocation, context) {
      if (allocation.count && isByte(allocation.allocated)) checkAllocation(allocation, allocation.count, context);
    },
  },
};
