// An object that is accessed as a struct which it is not, and members that are indexed as if they were an array.

import {
  accessOf,
  asElementUse,
  bytesOfWhole,
  counted,
  definitionOf,
  describeExpression,
  describeType,
  innermostElement,
  isDerivedFrom,
  isGuarded,
  isVoidPointer,
  layoutOf,
  pointeeOf,
  recordOf,
  sameType,
  sizeOf,
  someNode,
  VOID,
  withoutCasts,
  type Expression,
  type Field,
  type Member,
  type Node,
  type RecordInfo,
  type RecordType,
  type Report,
  type Rule,
  type RuleContext,
  type Type,
} from '../../../src/rule-api.js';
import { PARAMETER_ACCESSES, usesThrough, type PartUse } from './cast-uses.js';
import { objectAround, objectAroundPlace, type EnclosingObject } from './enclosing-object.js';
import { clashWith, scalarsOf } from './overlay.js';

const SHARED_HEADER_FIELDS = 3;

function nameOf({ name, variable, isOpen }: EnclosingObject): string {
  return variable || isOpen ? `\`${name}\`` : name;
}

/** What is wrong with one access, as the end of a sentence. */
function faultOf(use: PartUse, outer: EnclosingObject, { target }: RuleContext): string | undefined {
  const size = sizeOf(outer.type, target);
  const start = outer.offset + use.offset;
  if (!size || Number.isNaN(start)) return undefined;
  const subject = use.name ? `\`${use.name}\`` : 'the struct';
  if (start + use.size > size) {
    const isOverrun = !outer.isOpen && !use.followsTest;
    return isOverrun
      ? `${subject} ends at byte ${start + use.size}, and ${nameOf(outer)} has ${counted(size, 'byte')}`
      : undefined;
  }
  // A plain number is often split into fields on purpose, and a member of any other kind may mark a payload.
  const isComparable =
    outer.inner.kind === 'record' ||
    (!outer.isOpen && outer.inner.kind === 'array') ||
    (outer.offset > 0 && !outer.isOpen);
  if (!isComparable || use.followsTest) return undefined;
  const object = { name: '', type: outer.type, offset: 0, size, isBitField: false };
  for (const scalar of scalarsOf({ ...use, offset: start }, target)) {
    const held = clashWith(scalar, object, target);
    if (!held) continue;
    const other = held === 'padding' ? 'padding' : `the \`${describeType(held.type)}\` \`${held.name}\``;
    return `its \`${describeType(scalar.type)}\` \`${scalar.name}\`, at offset ${scalar.offset}, lies on ${other}`;
  }
  return undefined;
}

function isRelated({ inner, type }: EnclosingObject, record: RecordInfo): boolean {
  return [inner, type]
    .map(innermostElement)
    .map(recordOf)
    .some((own) => own && (own === record || isDerivedFrom(own, record)));
}

/** `if (shape->kind == CIRCLE)` may rule the conversion out; a test for null does not. */
function followsTagTest(value: Expression, source: Expression, outer: EnclosingObject): boolean {
  const named = [outer.variable, source.kind === 'variable' ? source.variable : undefined];
  const readsObject = (node: Node): boolean =>
    node.kind === 'variable' &&
    named.includes(node.variable) &&
    ['member', 'dereference', 'index'].includes(node.parent?.kind ?? '');
  return isGuarded(value, (condition) => someNode(condition, readsObject));
}

/** `value` is `source` as a pointer or reference to `wanted`. */
function checkConversion(value: Expression, source: Expression, wanted: Type | undefined, context: RuleContext): void {
  if (wanted?.kind !== 'record' || !context.function || value.first.text === 'dynamic_cast') return;
  const { record } = wanted;
  const outer = value.type.kind === 'record' ? objectAroundPlace(source, context) : objectAround(source, context);
  if (!outer || isRelated(outer, record) || !layoutOf(record, context.target)) return;
  for (const use of usesThrough(value, wanted, context)) {
    const fault = faultOf(use, outer, context);
    if (!fault || followsTagTest(value, source, outer) || !context.flow.isReachable(value)) continue;
    return context.report(punReport(value, outer, wanted, use, fault, context));
  }
}

function punReport(
  value: Expression,
  outer: EnclosingObject,
  wanted: RecordType,
  use: PartUse,
  fault: string,
  context: RuleContext,
): Report {
  const name = describeType({ ...wanted, isConst: false });
  return {
    at: value,
    cause: `${describeType(outer.inner)} ${name}`,
    ...((outer.isOpen || outer.offset > 0) && areVariants(outer.inner, wanted) && { level: 'info' }),
    message: `${nameOf(outer)}, of type \`${describeType(outer.type)}\`, is accessed as \`${name}\`: ${fault}`,
    notes: [
      ...(outer.variable ? [{ at: outer.variable.at, message: `${nameOf(outer)} is declared here` }] : []),
      ...(use.isDirect ? [] : [{ at: use.at, message: 'it is accessed here' }]),
    ],
    drawing: [outer.type, wanted].flatMap((type) => bytesOfWhole(type, context, { withTypes: true })),
    help: `declare a \`${name}\` and copy the values into it`,
  };
}

/** The messages of a protocol open with the same numbers, and each has its own layout of the rest. */
function areVariants(header: Type, message: RecordType): boolean {
  const own = recordOf(header)?.fields.slice(0, SHARED_HEADER_FIELDS) ?? [];
  const isShared = ({ type }: Field, index: number): boolean =>
    type.kind === 'integer' && !type.isSigned && sameType(type, message.record.fields[index]?.type ?? VOID);
  return own.length === SHARED_HEADER_FIELDS && own.every(isShared);
}

/** The largest value of `(address & 7) >> 1` and the like. */
function largestOf(index: Expression): bigint | undefined {
  const value = withoutCasts(index);
  const right = value.kind === 'binary' ? value.right.constant : undefined;
  if (value.kind !== 'binary' || right === undefined || right <= 0n) return undefined;
  if (value.operator === '&') return right;
  if (value.operator === '%') return right - 1n;
  const left = largestOf(value.left);
  if (left === undefined) return undefined;
  return value.operator === '>>' ? left >> right : value.operator === '/' ? left / right : undefined;
}

/** Hardware registers, or like fields within which a mask keeps the index. */
function isBank(field: Field, index: Expression): boolean {
  const count = Number(largestOf(index) ?? NaN) + 1;
  const reached = field.owner.fields.slice(field.index, field.index + count);
  return field.type.isVolatile || (reached.length === count && reached.every(({ type }) => sameType(type, field.type)));
}

function isInUnion({ field, object }: Member): boolean {
  return field?.owner.keyword === 'union' || (object.kind === 'member' && isInUnion(object));
}

/** The `point.x` of `(&point.x)[i]`, `*(&point.x + 1)`, or the same through a local pointer. */
function memberIndexedBy(element: Expression, context: RuleContext): Member | undefined {
  const { base, index } = asElementUse(element) ?? {};
  if (base?.type.kind !== 'pointer' || !index || index.constant === 0n) return undefined;
  const start = definitionOf(base, context);
  const member = start.kind === 'address' && start.operand.kind === 'member' ? start.operand : undefined;
  const field = member?.field;
  if (!member || !field || field.type.kind === 'array' || !sameType(field.type, element.type) || isInUnion(member))
    return undefined;
  if (isBank(field, index)) return undefined;
  const step = index.constant ?? context.flow.constantOf(index);
  const neighbour = field.owner.fields[field.index + (step !== undefined && step < 0n ? -1 : 1)];
  if (!neighbour || step === 0n || (step === undefined && !sameType(neighbour.type, field.type))) return undefined;
  // A header's address plus one is where its payload starts.
  if (neighbour.type.kind === 'array' && !neighbour.type.length) return undefined;
  const isAccessed = element.parent?.kind === 'return' || !['escape', 'none'].includes(accessOf(element));
  return isAccessed && context.flow.isReachable(element) ? member : undefined;
}

/** The accesses through one pointer variable are one mistake. */
function repeatsEarlierAccess(element: Expression, member: Member, context: RuleContext): boolean {
  const base = asElementUse(element)?.base;
  if (base?.kind !== 'variable') return false;
  const first = context
    .usesOf(base.variable)
    .map(({ parent }) => (parent?.kind === 'binary' ? parent.parent : parent))
    .find((use) => (use?.kind === 'index' || use?.kind === 'dereference') && memberIndexedBy(use, context) === member);
  return first !== undefined && first !== element;
}

function checkIndex(element: Expression, context: RuleContext): void {
  const member = memberIndexedBy(element, context);
  const field = member?.field;
  if (!member || !field || repeatsEarlierAccess(element, member, context)) return;
  context.report({
    at: element,
    message: `this indexes from \`${describeExpression(member)}\` into its neighbours, but it is a single \`${describeType(field.type)}\``,
    notes: field.owner.at ? [{ at: field.at, message: `\`${field.name}\` is no array` }] : [],
    drawing: bytesOfWhole(member.object.type, context, { withTypes: true }),
    help: 'name each member, or declare them as one array',
  });
}

/** C converts a `void *` without a cast. */
function checkImplicit(value: Expression, wanted: Type, context: RuleContext): void {
  const isUntyped = isVoidPointer(value.type);
  if (isUntyped && wanted.kind === 'pointer') checkConversion(value, value, wanted.pointee, context);
}

export const structPun: Rule = {
  id: 'struct-pun',
  level: 'warning',
  cwe: [188, 704, 843],
  cert: ['EXP39-C', 'ARR37-C'],
  yieldsTo: ['alloc-size-mismatch'],
  docs: {
    summary: 'An object is accessed as a struct that is larger or laid out differently',
    problem:
      'A pointer to an object of known type is converted to a pointer to another struct, and a member is then read ' +
      'or written that lies past the end of the object, or on a member of another kind or size. The rule also ' +
      "reports indexing from one member's address into its neighbours, once for each pointer that holds it.",
    examples: {
      language: 'c',
      wrong:
        'struct cell { int x, y; };\nstruct point { float x, y; };\n\n' +
        'float left(struct cell cell)\n{\n    return ((struct point *)&cell)->x;\n}\n',
      right:
        'struct cell { int x, y; };\nstruct point { float x, y; };\n\n' +
        'float left(struct cell cell)\n{\n    struct point point = { cell.x, cell.y };\n    return point.x;\n}\n',
    },
    reason:
      'A cast converts no values: the access takes the bits of another member, or memory beyond the object. The ' +
      'compiler may also assume that the two pointers never meet.',
    exceptions: [
      {
        when: 'One struct opens with the other, or both open with the same members. `container_of` is right too.',
        code: `
struct base { int kind; };
struct derived { struct base base; long more; } object;
int kind(void) { return ((struct base *)&object)->kind; }`,
      },
      {
        when: 'The object is an array of bytes or of unsigned words that is large enough.',
        code: `
struct header { int kind, length; };
unsigned char buffer[64];
int length(void) { return ((struct header *)buffer)->length; }`,
      },
      {
        when: 'The struct is a socket address or a union, or the member is accessed as bytes.',
        code: `
struct sockaddr_storage address;
int port(void) { return ((struct sockaddr_in *)&address)->sin_port; }`,
      },
      {
        when: 'The index goes across `volatile` registers, or a mask keeps it within like fields.',
        code: `
struct timer { volatile unsigned ccr1, ccr2, ccr3; };
void set(struct timer *timer, int channel) { (&timer->ccr1)[channel] = 0; }`,
      },
      {
        when: "The pointer's object is not known, as for a parameter.",
        code: `
struct small { int kind; };
struct large { int kind; long more; };
long more(struct small *p) { return ((struct large *)p)->more; }`,
      },
    ],
    equivalents: { gcc: '-Wstrict-aliasing, -Warray-bounds', cppcheck: 'objectIndex' },
  },
  asks: [PARAMETER_ACCESSES],
  visitors: {
    cast(cast, context) {
      checkConversion(cast, cast.operand, cast.isToReference ? cast.type : pointeeOf(cast.type), context);
    },
    'value-initializer': ({ value, type }, context) => checkImplicit(value, type, context),
    assignment: ({ value, target }, context) => checkImplicit(value, target.type, context),
    index: checkIndex,
    dereference: checkIndex,
  },
};
