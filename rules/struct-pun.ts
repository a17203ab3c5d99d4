// An object that is accessed as a struct which it is not, and members that are indexed as if they were an array.

import type { Report, Rule, RuleContext } from '../src/engine/rule.js';
import type { Pointee } from '../src/flow/queries.js';
import { layoutOf, offsetOf, sizeOf } from '../src/semantics/layout.js';
import { describeExpression } from '../src/semantics/source-text.js';
import type { Variable } from '../src/semantics/symbols.js';
import type { Expression, Member } from '../src/semantics/tree.js';
import { describeRecord, describeType } from '../src/semantics/type-names.js';
import {
  findField,
  innermostElement,
  isDerivedFrom,
  pointeeOf,
  recordOf,
  sameType,
} from '../src/semantics/type-queries.js';
import type { RecordInfo, Type } from '../src/semantics/types.js';
import { someNode, withoutCasts } from '../src/semantics/walk.js';
import { accessOf } from './support/accesses.js';
import { drawBytes } from './support/byte-drawing.js';
import { usesThrough, type PartUse } from './support/cast-uses.js';
import { clashWith, scalarsOf } from './support/overlay.js';
import { isGuarded } from './support/own-members.js';
import { endsInPlaceholder } from './support/room.js';
import { counted, definitionOf } from './support/size-values.js';

/** The outermost object of known type around what a pointer points at. */
interface Host {
  readonly name: string;
  readonly type: Type;
  readonly variable: Variable | undefined;
  /** Of the pointer. */
  readonly offset: number;
  /** What the pointer points at. */
  readonly inner: Type;
  /** It is reached through a pointer, so it may be the start of something larger. */
  readonly isOpen: boolean;
}

function wholeHost(name: string, type: Type, variable: Variable | undefined, isOpen: boolean): Host {
  return { name, type, variable, offset: 0, inner: type, isOpen };
}

/** The linker decides what lies behind an `extern` marker or in a named section. */
function variableHost(variable: Variable): Host | undefined {
  const { name, type, isDefined, isGlobal, attributes } = variable;
  const isMarker = (isGlobal && !isDefined && type.kind !== 'record') || attributes.includes('section');
  return isMarker
    ? undefined
    : wholeHost(name, type, variable, variable.storage === 'static' && endsInPlaceholder(type));
}

function stepInto(host: Host | undefined, step: string | number, { target }: RuleContext): Host | undefined {
  const inner = host?.inner;
  if (host && inner?.kind === 'array' && typeof step === 'number') {
    return { ...host, inner: inner.element, offset: host.offset + step * (sizeOf(inner.element, target) ?? NaN) };
  }
  const record = recordOf(inner);
  const field = record && record.keyword !== 'union' ? findField(record, String(step)) : undefined;
  return (
    host &&
    record &&
    field && { ...host, inner: field.type, offset: host.offset + (offsetOf(record, field, target) ?? NaN) }
  );
}

function hostOfPlace(place: Expression, context: RuleContext): Host | undefined {
  if (place.kind === 'variable' && place.variable.type.kind !== 'reference') return variableHost(place.variable);
  if (place.kind === 'index' && place.base.type.kind === 'array')
    return stepInto(hostOfPlace(place.base, context), Number(place.index.constant ?? 0), context);
  if (place.kind !== 'member') return undefined;
  const { object } = place;
  const isIndirect = object.kind !== 'member' && !hostOfPlace(object, context);
  const outer = isIndirect
    ? wholeHost(describeExpression(object), object.type, undefined, true)
    : hostOfPlace(object, context);
  return stepInto(outer, place.name, context);
}

/** `new T`, or an allocation of exactly `sizeof(T)`. */
function heapHost({ origin, objectType }: Pointee): Host | undefined {
  const element = pointeeOf(objectType) ?? objectType;
  const isSized = (size: Expression): boolean => size.kind === 'sizeof' && sameType(size.measured, element);
  const isOne =
    origin?.kind === 'new'
      ? !origin.count && origin.placement.length === 0
      : origin?.kind === 'call' &&
        origin.arguments.some(isSized) &&
        origin.arguments.every((it) => isSized(it) || it.constant === 1n);
  return isOne && element.kind === 'record' ? wholeHost('the allocation', element, undefined, false) : undefined;
}

function hostOf(pointer: Expression, context: RuleContext): Host | undefined {
  const value = withoutCasts(pointer);
  if (value.kind === 'address') return hostOfPlace(value.operand, context);
  if (value.type.kind === 'array') return hostOfPlace(value, context);
  // Arithmetic, as in `container_of`, is meant to leave the object.
  const pointee = value.kind === 'variable' ? context.flow.pointeeOf(value) : undefined;
  if (!pointee) return undefined;
  const isHeap = pointee.storage === 'heap';
  const whole = isHeap ? heapHost(pointee) : pointee.variable && variableHost(pointee.variable);
  const path = isHeap && pointee.objectType.kind === 'array' ? pointee.path.slice(1) : pointee.path;
  return path.reduce((host, step) => stepInto(host, step, context), whole);
}

function nameOf({ name, variable, isOpen }: Host): string {
  return variable || isOpen ? `\`${name}\`` : name;
}

/** What is wrong with one access, as the end of a sentence. */
function faultOf(use: PartUse, host: Host, { target }: RuleContext): string | undefined {
  const size = sizeOf(host.type, target);
  const start = host.offset + use.offset;
  if (!size || Number.isNaN(start)) return undefined;
  const subject = use.name ? `\`${use.name}\`` : 'the struct';
  if (start + use.size > size) {
    const isOverrun = !host.isOpen && !use.followsTest;
    return isOverrun
      ? `${subject} ends at byte ${start + use.size}, and ${nameOf(host)} has ${counted(size, 'byte')}`
      : undefined;
  }
  // A plain number is often split into fields on purpose, and a member of any other kind may mark a payload.
  const isComparable =
    host.inner.kind === 'record' || (!host.isOpen && host.inner.kind === 'array') || (host.offset > 0 && !host.isOpen);
  if (!isComparable || use.followsTest) return undefined;
  const object = { name: '', type: host.type, offset: 0, size, isBitField: false };
  for (const scalar of scalarsOf({ ...use, offset: start }, target)) {
    const held = clashWith(scalar, object, target);
    if (!held) continue;
    const other = held === 'padding' ? 'padding' : `the \`${describeType(held.type)}\` \`${held.name}\``;
    return `its \`${describeType(scalar.type)}\` \`${scalar.name}\`, at offset ${scalar.offset}, lies on ${other}`;
  }
  return undefined;
}

function isRelated({ inner, type }: Host, record: RecordInfo): boolean {
  return [inner, type]
    .map(innermostElement)
    .map(recordOf)
    .some((own) => own && (own === record || isDerivedFrom(own, record)));
}

/** `value` is `source` as a pointer or reference to `record`. */
function checkConversion(value: Expression, source: Expression, record: RecordInfo, context: RuleContext): void {
  if (!context.function || value.first.text === 'dynamic_cast') return;
  const host = value.type.kind === 'record' ? hostOfPlace(source, context) : hostOf(source, context);
  if (!host || isRelated(host, record) || !layoutOf(record, context.target)) return;
  const isSource = (node: { kind: string; variable?: Variable }): boolean =>
    node.variable !== undefined &&
    (node.variable === host.variable || (source.kind === 'variable' && node.variable === source.variable));
  if (isGuarded(value, (condition) => someNode(condition, (node) => isSource(node) && isTagTest(node)))) return;
  for (const use of usesThrough(value, record, context)) {
    const fault = faultOf(use, host, context);
    if (fault && context.flow.isReachable(value))
      return context.report(punReport(value, host, record, use, fault, context));
  }
}

/** `shape->kind == CIRCLE`, as opposed to a test for null or of a call's result. */
function isTagTest({ parent }: { parent: Expression['parent'] }): boolean {
  return parent?.kind === 'member' || parent?.kind === 'dereference';
}

function punReport(
  value: Expression,
  host: Host,
  record: RecordInfo,
  use: PartUse,
  fault: string,
  { target }: RuleContext,
): Report {
  const own = recordOf(innermostElement(host.type));
  const type = `\`${describeType(host.type)}\``;
  return {
    at: value,
    message: `${nameOf(host)} is a ${type}, but is accessed as \`${describeRecord(record)}\`: ${fault}`,
    notes: [
      ...(host.variable ? [{ at: host.variable.at, message: `${nameOf(host)} is declared here` }] : []),
      ...(someNode(use.at, (node) => node === value) ? [] : [{ at: use.at, message: 'it is accessed here' }]),
    ],
    drawing: [...(own ? drawBytes(own, target) : []), ...drawBytes(record, target)],
    help: `declare a \`${describeRecord(record)}\` and copy the values into it`,
  };
}

function isInUnion({ field, object }: Member): boolean {
  return field?.owner.keyword === 'union' || (object.kind === 'member' && isInUnion(object));
}

/** `(&point.x)[i]`, `*(&point.x + 1)`, or the same through a local pointer. */
function checkIndex(element: Expression, base: Expression, index: Expression, context: RuleContext): void {
  if (base.type.kind !== 'pointer' || index.constant === 0n) return;
  const start = definitionOf(base, context);
  const member = start.kind === 'address' && start.operand.kind === 'member' ? start.operand : undefined;
  const field = member?.field;
  if (!member || !field || field.type.kind === 'array' || !sameType(field.type, element.type) || isInUnion(member))
    return;
  const step = index.constant ?? context.flow.constantOf(index);
  const neighbour = field.owner.fields[field.index + (step !== undefined && step < 0n ? -1 : 1)];
  if (!neighbour || step === 0n || (step === undefined && !sameType(neighbour.type, field.type))) return;
  // A header's address plus one is where its payload starts.
  if (neighbour.type.kind === 'array' && !neighbour.type.length) return;
  const isReturned = element.parent?.kind === 'return';
  if ((!isReturned && ['escape', 'none'].includes(accessOf(element))) || !context.flow.isReachable(element)) return;
  context.report({
    at: element,
    message: `this indexes from \`${describeExpression(member)}\` into its neighbours, but it is a single \`${describeType(field.type)}\``,
    notes: field.owner.at ? [{ at: field.at, message: `\`${field.name}\` is no array` }] : [],
    drawing: drawBytes(field.owner, context.target),
    help: 'name each member, or declare them as one array',
  });
}

/** C converts a `void *` without a cast. */
function checkImplicit(value: Expression, wanted: Type, context: RuleContext): void {
  const record = wanted.kind === 'pointer' ? recordOf(wanted.pointee) : undefined;
  if (record && value.type.kind === 'pointer' && value.type.pointee.kind === 'void')
    checkConversion(value, value, record, context);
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
      "reports indexing from one member's address into its neighbours.",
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
      'First-member inheritance both ways, common initial sequences, and `container_of`.',
      'Socket addresses, unions, bit-fields, and members that are accessed as bytes.',
      'Arrays of bytes or of unsigned words, and single numbers, that are large enough for what is accessed.',
      "An access that follows a test of the object's own members, which may be its tag.",
      'A pointer whose object is not known, such as a parameter, and one that only goes to another file.',
    ],
    equivalents: { gcc: '-Wstrict-aliasing, -Warray-bounds', cppcheck: 'objectIndex' },
  },
  visitors: {
    cast(cast, context) {
      const record = recordOf(cast.isToReference ? cast.type : pointeeOf(cast.type));
      if (record) checkConversion(cast, cast.operand, record, context);
    },
    'value-initializer': ({ value, type }, context) => checkImplicit(value, type, context),
    assignment: ({ value, target }, context) => checkImplicit(value, target.type, context),
    index: (element, context) => checkIndex(element, element.base, element.index, context),
    dereference(element, context) {
      const { operand } = element;
      if (operand.kind === 'binary' && operand.operator === '+')
        checkIndex(element, operand.left, operand.right, context);
    },
  },
};
