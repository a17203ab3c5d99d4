// An index that lies outside an array of fixed size: a constant, or the first or last of a loop's count.

import {
  allocationSizesOf,
  ancestors,
  capacityBehind,
  conditionsAround,
  counted,
  counterRangeOf,
  definitionOf,
  describeExpression,
  elementAccessOf,
  factorsOf,
  isChangedIn,
  isDecidedBy,
  isInside,
  isWarningOff,
  leaves,
  mayBeModified,
  pointeeOf,
  rewrite,
  sameExpression,
  sameType,
  siteOf,
  sizeOf,
  someNode,
  sourceText,
  type CounterRange,
  type Expression,
  type Extent,
  type Index,
  type Loop,
  type Node,
  type Report,
  type Rule,
  type RuleContext,
  type VariableUse,
} from '../../src/rule-api.js';

/** More room is often allocated behind a last member that is no longer than this. */
const MAX_OPEN_TAIL = 8;

interface Room {
  readonly length: number;
  /** The least index that is certainly outside. A union, or the rows that follow, may give more room than `length`. */
  readonly limit: number;
  readonly at: Extent | undefined;
}

function roomOf(base: Expression, context: RuleContext): Room | undefined {
  const array = base.type.kind === 'array' ? base.type : undefined;
  if (array ? !array.length : !allocationOf(base, context)) return undefined;
  const stride = sizeOf(pointeeOf(base.type) ?? base.type, context.target);
  const capacity = stride ? capacityBehind(base, context) : undefined;
  if (!capacity || !stride) {
    const isFixed = array?.length !== undefined && !stride && base.kind === 'variable' && base.variable.isDefined;
    return isFixed ? { length: array.length ?? 0, limit: array.length ?? 0, at: base.variable.at } : undefined;
  }
  const all = Math.floor(capacity.bytes / stride);
  const length = array?.length ?? all;
  // `m[0][i]` is how a table is walked as one row.
  const isRow = base.kind === 'index' && base.index.constant !== 0n;
  return { length, limit: isRow ? length : Math.max(length, all), at: capacity.at };
}

/** The allocation that is all that a local pointer is ever given. */
function allocationOf(pointer: Expression, context: RuleContext): Expression | undefined {
  const made =
    pointer.kind === 'variable' && pointer.variable.storage === 'automatic'
      ? definitionOf(pointer, context)
      : undefined;
  const isPlain =
    made?.kind === 'new' ? made.count !== undefined : made?.kind === 'call' && made.symbol?.behaviour?.allocates;
  return isPlain && pointeeOf(pointer.type)?.kind !== 'void' ? made : undefined;
}

/** `p->name[32]` of a last member `name[32]`: nobody allocates a tail in order to use just its first element. */
function tailRoomOf(base: Expression, index: bigint): Room | undefined {
  const length = base.type.kind === 'array' ? (base.type.length ?? 0) : 0;
  const isJustPast = base.kind === 'member' && length > MAX_OPEN_TAIL && index === BigInt(length);
  return isJustPast && base.field?.owner.keyword !== 'union'
    ? { length, limit: length, at: base.field?.at }
    : undefined;
}

function lengthExpressionOf({ type }: Expression): Expression | undefined {
  return type.kind === 'array' ? type.lengthExpression : undefined;
}

/** `if (count > 1) ports[1]`, in a build where `PORTS` is 1. Nothing of the kind excuses `ports[PORTS]`. */
function mayBeForOtherSizes(use: Index): boolean {
  const length = lengthExpressionOf(use.base);
  const isWrittenOut = (number: Expression | undefined): boolean =>
    number?.kind === 'literal' && !number.first.expansion;
  if (isWrittenOut(length) && isWrittenOut(use.index)) return false;
  if (length && !use.first.expansion && describeExpression(length) === describeExpression(use.index)) return false;
  return use.first.expansion !== undefined || isDecidedBy(use, () => true);
}

function report(use: Index, index: string, size: string, details: Partial<Report>, context: RuleContext): void {
  if (isWarningOff(use, ['array-bounds'])) return;
  const message = `index ${index} is outside \`${describeExpression(use.base)}\`, which has ${size}`;
  context.report({ at: use, message, ...details });
}

function sizeNote({ at }: Room): NonNullable<Report['notes']> {
  return at ? [{ at, message: 'it gets its size here' }] : [];
}

function checkConstant(use: Index, index: bigint, context: RuleContext): void {
  const { base } = use;
  if (index >= 0n && index < (base.type.kind === 'array' ? (base.type.length ?? Infinity) : 1)) return;
  const room = roomOf(base, context) ?? tailRoomOf(base, index);
  if (!room || (index < 0n ? base.kind !== 'variable' : index < room.limit) || mayBeForOtherSizes(use)) return;
  const help = `use an index from 0 to ${room.length - 1}, or make the array longer`;
  report(use, String(index), counted(room.length, 'element'), { notes: sizeNote(room), help }, context);
}

function rangeOf(loop: Node, context: RuleContext): CounterRange | undefined {
  return counterRangeOf(loop, (limit) => definitionOf(limit, context).constant);
}

/** No test or jump in the loop can spare the access a round. */
function runsEachRound(use: Index, loop: Loop, context: RuleContext): boolean {
  const isEntered = (condition: Expression): boolean =>
    condition.parent?.kind === 'loop' && rangeOf(condition.parent, context)?.last !== undefined;
  const inner = conditionsAround(use).filter((condition) => isInside(condition, loop.body));
  return (
    isInside(use, loop.body) &&
    inner.every(isEntered) &&
    !someNode(loop.body, (node) => node.kind === 'continue' || leaves(node, loop))
  );
}

/** So many elements were declared or allocated, and nothing in `limit` has changed since. */
function isLengthOf(base: Expression, limit: Expression, context: RuleContext): boolean {
  const made = allocationOf(base, context);
  const sizes =
    made?.kind === 'call' ? (allocationSizesOf(made, context) ?? []).flatMap((size) => factorsOf(size, context)) : [];
  const isUnit = (size: Expression): boolean =>
    size.kind === 'sizeof' && sameType(size.measured, pointeeOf(base.type) ?? base.type);
  const [count, other] = sizes.some(isUnit) ? sizes.filter((size) => !isUnit(size)) : [];
  const length = made?.kind === 'new' ? made.count : made ? (other ? undefined : count) : lengthExpressionOf(base);
  if (!length || !sameExpression(definitionOf(length, context), definitionOf(limit, context))) return false;
  const { start } = siteOf((made ?? length).first);
  const isChange = (use: VariableUse): boolean => mayBeModified(use) && siteOf(use.first).start > start;
  const isFixed = (part: Expression): boolean =>
    part.kind === 'binary'
      ? isFixed(part.left) && isFixed(part.right)
      : part.kind === 'variable'
        ? part.variable.storage !== 'static' && !context.usesOf(part.variable).some(isChange)
        : part.constant !== undefined;
  return isFixed(limit);
}

function checkLoop(use: Index, range: CounterRange, offset: bigint, context: RuleContext): void {
  const { loop, first, last, limit, operator, comparison } = range;
  const ends = [first, last].flatMap((value) => (value === undefined ? [] : value + offset));
  const highest = ends.reduce((a, b) => (a > b ? a : b));
  const isBounded = last !== undefined;
  const room = isBounded ? (roomOf(use.base, context) ?? tailRoomOf(use.base, highest)) : undefined;
  const index = ends.find((end) => room && (end >= room.limit || (end < 0n && use.base.kind === 'variable')));
  const isOneOver =
    operator === '<=' && offset === 0n && (room ? index === BigInt(room.length) : isLengthOf(use.base, limit, context));
  if ((index === undefined && !isOneOver) || !runsEachRound(use, loop, context)) return;
  const isWrittenOut =
    limit.kind === 'literal' && !limit.first.expansion && !lengthExpressionOf(use.base)?.first.expansion;
  if (!isOneOver && !isWrittenOut && mayBeForOtherSizes(use) && isDecidedBy(loop, () => true)) return;
  const written = describeExpression(limit);
  const isPlain = isOneOver && comparison.right === limit;
  const details = {
    notes: [...(room ? sizeNote(room) : []), { at: comparison, message: 'the loop lets it get there' }],
    help: isOneOver
      ? 'stop one short of the length: write `<` for `<=`'
      : `keep the index from 0 to ${(room?.length ?? 0) - 1}, or make the array longer`,
    fix: isPlain ? rewrite(comparison, `${sourceText(comparison.left)} < ${sourceText(limit)}`) : undefined,
  };
  report(
    use,
    room ? String(index) : `\`${written}\``,
    room ? counted(room.length, 'element') : 'that many elements',
    details,
    context,
  );
}

function checkIndex(use: Index, context: RuleContext): void {
  const { base, index } = use;
  if ((base.type.kind !== 'array' && base.kind !== 'variable') || !pointeeOf(base.type) || !elementAccessOf(base))
    return;
  if (index.constant !== undefined) return checkConstant(use, index.constant, context);
  if (isLengthOf(base, index, context)) {
    const help = 'the last element is one before that: make the array longer, or lower the index';
    return report(use, `\`${describeExpression(index)}\``, 'that many elements', { help }, context);
  }
  const isShifted = index.kind === 'binary' && '+-'.includes(index.operator) && index.right.constant !== undefined;
  const counter = isShifted ? index.left : index;
  const offset = isShifted ? (index.right.constant ?? 0n) * (index.operator === '+' ? 1n : -1n) : 0n;
  if (counter.kind !== 'variable' || (base.type.kind !== 'array' && !allocationOf(base, context))) return;
  const loop = [...ancestors(use)].find(
    (outer) => outer.kind === 'loop' && outer.step && isChangedIn(outer.step, counter),
  );
  const range = loop && rangeOf(loop, context);
  if (range && sameExpression(range.counter, counter)) checkLoop(use, range, offset, context);
}

export const indexOverrun: Rule = {
  id: 'index-overrun',
  level: 'error',
  cwe: [193, 787, 125],
  cert: ['ARR30-C'],
  docs: {
    summary: 'An index outside an array of fixed size',
    problem:
      'The elements of `a[4]` are `a[0]` to `a[3]`. The rule checks constant indices, the length itself, and the ends of a ' +
      'loop that counts by one, in arrays, their rows, members, and blocks that a local pointer was allocated.',
    examples: {
      language: 'c',
      wrong: 'int cells[6];\n\nvoid clear(void)\n{\n    for (int i = 0; i <= 6; i++)\n        cells[i] = 0;\n}\n',
      right: 'int cells[6];\n\nvoid clear(void)\n{\n    for (int i = 0; i < 6; i++)\n        cells[i] = 0;\n}\n',
    },
    reason:
      'The access lands on whatever lies beside the array, and the compiler may drop the test that ends the loop.',
    exceptions: [
      {
        when: 'The code takes an address or a size, and reads nothing.',
        code: `
int a[4];
int *end = &a[4];`,
      },
      {
        when: 'A last member behind a pointer may have more room. One of over 8 elements is reported at its exact length.',
        code: `
struct packet { int length; char data[4]; };
char sixth(const struct packet *p) { return p->data[5]; }`,
      },
      {
        when: 'The loop has another bound, a test or a way out.',
        code: `
int a[4];
void clear(int n) { for (int i = 0; i < 8 && i < n; i++) a[i] = 0; }`,
      },
      {
        when: 'A macro gives the length, and the access stands under a test.',
        code: `
#define PORTS 1
int ports[PORTS];
void reset(int count) { if (count > 1) ports[1] = 0; }`,
      },
      {
        when: 'A table is walked as one row.',
        code: `
int m[2][3];
void clear(void) { for (int i = 0; i < 6; i++) m[0][i] = 0; }`,
      },
    ],
    fix: 'Unsafe: `<=` becomes `<`.',
    equivalents: { gcc: '-Warray-bounds', cppcheck: 'arrayIndexOutOfBounds' },
  },
  yieldsTo: [
    'count-mismatch',
    'sizeof-as-count',
    'sizeof-pointer',
    'array-assignment',
    'flexible-array-misuse',
    'zero-length-array',
    'alloc-size-mismatch',
  ],
  yieldsToNotes: true,
  dependsOnSizes: true,
  visitors: { index: checkIndex },
};
