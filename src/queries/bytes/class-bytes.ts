// Whether an operation on bytes reaches a part of a C++ object that must not be treated as bytes, and why.

import {
  constructorsOf,
  hasDestructor,
  hasVtable,
  whyNotTriviallyCopyable,
  type NonTrivialReason,
} from '../../semantics/class-traits.js';
import { sizeOf } from '../../semantics/layout.js';
import { armsOf, placeAddressedBy } from '../../semantics/shapes.js';
import type { Call, Expression, Member, Node } from '../../semantics/tree.js';
import { recordType } from '../../semantics/type-builders.js';
import { describeRecord, describeType } from '../../semantics/type-names.js';
import { allFields, innermostElement, isArithmetic, pointeeOf, recordOf } from '../../semantics/type-queries.js';
import type { Field, RecordInfo, Type } from '../../semantics/types.js';
import { descendants, someNode, withoutCasts } from '../../semantics/walk.js';
import type { CodeContext } from '../context.js';
import { isWarningOff } from '../pragmas.js';
import type { Report } from '../rule.js';
import { constantOf, definitionOf, factorsOf, mentions } from '../sizes/size-values.js';
import { addressedBy, typedPointerOf, type ByteAction, type ByteOperation } from './byte-operations.js';

export interface ClassBytes {
  readonly type: Type;
  readonly reason: NonTrivialReason;
}

/** Special functions that the project wrote. */
const OWN_CAUSES = ['destructor', 'copy-constructor', 'copy-assignment'];

/** A union is storage, and its owner knows which member lives in it. */
export function nonTrivialClass(type: Type | undefined): ClassBytes | undefined {
  const element = type && innermostElement(type);
  if (element?.kind !== 'record' || element.record.keyword === 'union') return undefined;
  const reason = whyNotTriviallyCopyable(element);
  return reason && { type: { ...element, isConst: false }, reason };
}

export function classBytesOf(operation: ByteOperation, context: CodeContext): ClassBytes | undefined {
  if (context.language !== 'c++') return undefined;
  if (operation.isByReference) return nonTrivialClass(operation.argument.type);
  const pointer = typedPointerOf(operation.argument, context);
  const found = nonTrivialClass(typeBehind(pointer, context));
  if (!found) return spannedMember(pointer, operation.sizes, context);
  if (managesItsOwnBytes(found, operation.action, pointer, context)) return undefined;
  return isReached(found, operation, context) ? found : undefined;
}

function typeBehind(pointer: Expression, context: CodeContext): Type | undefined {
  const declared = addressedBy(pointer)?.type ?? pointeeOf(pointer.type);
  if (declared?.kind !== 'void') return declared;
  const pointee = context.flow.pointeeOf(pointer);
  // Flow does not tell a class from its base.
  return pointee?.variable && recordOf(pointee.type)?.bases.length === 0 ? pointee.type : undefined;
}

/** A class of plain members that is non-trivial only by its own special functions may implement them with bytes. */
function managesItsOwnBytes(
  { reason }: ClassBytes,
  action: ByteAction,
  pointer: Expression,
  context: CodeContext,
): boolean {
  const definition = context.function;
  const method = definition?.symbol?.method;
  const isOwnCause = OWN_CAUSES.includes(reason.cause);
  if (!definition || method?.owner !== reason.record || reason.via.length > 0 || !isOwnCause) return false;
  if (action === 'fill') return pointer.kind === 'this' && method.role !== 'ordinary';
  if (action !== 'copy-to' && action !== 'copy-from') return false;
  // With nothing after the copy to sort out ownership, two destructors free the same thing.
  const doesMore = descendants(definition, 'call').length > 1 || descendants(definition, 'assignment').length > 0;
  return doesMore || !hasDestructor(reason.record);
}

/** `memset(this, 0, offsetof(Peer, name))` stops short of `name`. */
function isReached(found: ClassBytes, { action, sizes }: ByteOperation, context: CodeContext): boolean {
  const factors = sizes.flatMap((size) => factorsOf(size, context));
  if (factors.some(({ constant }) => constant === 0n)) return false;
  const measured = factors
    .flatMap(takenArmsOf)
    .flatMap((factor) => (factor.kind === 'sizeof' ? [innermostElement(factor.measured)] : []));
  if (measured.some((type) => whyNotTriviallyCopyable(type))) return true;
  if (measured.some(({ kind }) => kind === 'pointer' || kind === 'unknown')) return false;
  const bytes = sizes.reduce((product, size) => product * Number(constantOf(size, context)), 1);
  const isPart = sizes.length > 0 && (!Number.isNaN(bytes) || factors.some((factor) => isMeasured(factor, context)));
  if (!isPart) return true;
  const harmless = harmlessPrefix(found.reason, context);
  return action !== 'copy-from' && (harmless === 0 || bytes > harmless);
}

/** Of `MAX(sizeof(A), sizeof(B))`, the one that is taken, or both. */
function takenArmsOf(size: Expression): Expression[] {
  const value = withoutCasts(size);
  if (value.kind !== 'conditional') return [value];
  const { constant } = value.condition;
  return armsOf(value)
    .filter((_, arm) => constant === undefined || arm === Number(!constant))
    .flatMap(takenArmsOf);
}

const LIKE_WARNINGS = ['class-memaccess', 'nontrivial-memaccess', 'nontrivial-memcall', 'dynamic-class-memaccess'];

/** The compiler's like warning is turned off, which shows that the bytes are meant. */
export function areBytesMeant(call: Call): boolean {
  return isWarningOff(call, LIKE_WARNINGS);
}

/**
 * Lower where only special functions of the project stand against the bytes: the class holds nothing but numbers, or
 * works on itself in one of them, or its objects move to raw storage. Nothing where the bytes are plainly right.
 */
export function levelOfClassBytes(
  call: Call,
  found: ClassBytes,
  context: CodeContext,
): Pick<Report, 'level' | 'cause'> | undefined {
  const { reason, type } = found;
  if (areBytesMeant(call)) return undefined;
  if (!OWN_CAUSES.includes(reason.cause)) return {};
  const symbol = context.function?.symbol;
  const owner = symbol?.method?.owner;
  const isConstructor = symbol?.method?.role === 'constructor';
  const isOnItself =
    (isConstructor || symbol?.name === 'operator=') &&
    call.arguments.some((argument) => withoutCasts(argument).kind === 'this') &&
    !holdsLibraryClassOrVtable(owner);
  const { fills, copies } = context.behaviourOf(call) ?? {};
  const isZeroed = fills && (call.arguments[fills.value ?? -1]?.constant ?? 0n) === 0n;
  if (isOnItself && isConstructor && isZeroed && owner) {
    const startsAsZeros = membersStartAsZeros(owner);
    return startsAsZeros ? undefined : { level: startsAsZeros === false ? 'warning' : 'info' };
  }
  if (reason.cause !== 'destructor' && holdsOnlyNumbers(type))
    return { level: 'warning', cause: describeRecord(reason.record) };
  if (isOnItself) return { level: 'warning' };
  const destination = call.arguments[copies?.destination ?? -1];
  const source = destination && withoutCasts(definitionOf(destination, context));
  const isMoved = source?.kind === 'call' && pointeeOf(source.type)?.kind === 'void';
  return isMoved && !holdsLibraryClassOrVtable(recordOf(type)) ? { level: 'info' } : {};
}

/** The constructors of its parts store nothing but zeros. Undefined where one is not in sight. */
function membersStartAsZeros(record: RecordInfo): boolean | undefined {
  const parts = [...record.bases, ...record.fields].flatMap(({ type }) => recordOf(innermostElement(type)) ?? []);
  const answers = parts.flatMap((part) => {
    const constructor = constructorsOf(part.generic ?? part).find(({ requiredArguments }) => requiredArguments === 0);
    const { definition, method } = constructor ?? {};
    const initializers = part.fields.flatMap(({ initializer }) => initializer ?? []);
    const own = definition ? storesOnlyZeros(definition) : !constructor || method?.isDefaulted || undefined;
    return [own, initializers.every(storesOnlyZeros), membersStartAsZeros(part)];
  });
  return answers.includes(false) ? false : answers.includes(undefined) ? undefined : true;
}

function storesOnlyZeros(code: Node): boolean {
  return !someNode(code, (node) => {
    if (node.kind === 'call') return node.symbol?.behaviour?.fills === undefined;
    if (node.kind === 'literal') return node.constant !== 0n && !/^(?:0*\.?0*[fF]?|nullptr)$/.test(node.first.text);
    return node.kind === 'new' || node.kind === 'string' || node.kind === 'address' || node.kind === 'enumerator';
  });
}

function holdsOnlyNumbers(type: Type): boolean {
  const element = innermostElement(type);
  if (element.kind !== 'record') return isArithmetic(element);
  const { record } = element;
  const isPlain = record.isComplete && record.libraryName === undefined && !hasVtable(record);
  return isPlain && !hasDestructor(record) && allFields(record).every((field) => holdsOnlyNumbers(field.type));
}

function holdsLibraryClassOrVtable(record: RecordInfo | undefined): boolean {
  if (!record) return false;
  if (record.libraryName !== undefined) return whyNotTriviallyCopyable(recordType(record)) !== undefined;
  return (
    hasVtable(record) ||
    allFields(record).some(({ type }) => holdsLibraryClassOrVtable(recordOf(innermostElement(type))))
  );
}

function isMeasured(size: Expression, context: CodeContext): boolean {
  return mentions(size, context, ({ kind }) => ['sizeof', 'offsetof', 'address', 'this', 'opaque'].includes(kind));
}

/** At most this many bytes come before the part to blame; `NaN` if that is not known. */
function harmlessPrefix({ via, record, cause }: NonTrivialReason, { target }: CodeContext): number {
  if (hasVtable(via[0]?.record ?? record)) return 0;
  const padded = (type: Type): number =>
    Math.ceil((sizeOf(type, target) ?? NaN) / target.maxAlignment) * target.maxAlignment;
  const before = via.flatMap(({ record: { bases, fields }, field, part }) => {
    const parts = [...bases, ...fields];
    const index = parts.findIndex((other) => (field ? other === field : recordOf(other.type) === part));
    return parts.slice(0, index);
  });
  return before.reduce((sum, { type }) => sum + padded(type), cause === 'library' || cause === 'vtable' ? 0 : NaN);
}

function memberAt(pointer: Expression): Member | undefined {
  const place = placeAddressedBy(withoutCasts(pointer));
  return place?.kind === 'member' ? place : undefined;
}

function fieldAt(boundary: Expression): Field | undefined {
  const value = withoutCasts(boundary);
  return value.kind === 'offsetof' ? value.fields[0] : memberAt(value)?.field;
}

/** `memset(&first, 0, (char *)&last - (char *)&first)` covers the members in between. */
function spannedMember(
  pointer: Expression,
  sizes: readonly Expression[],
  context: CodeContext,
): ClassBytes | undefined {
  const start = memberAt(pointer)?.field;
  const size = sizes.length === 1 && sizes[0] ? definitionOf(sizes[0], context) : undefined;
  if (!start || !size || start.owner.keyword === 'union') return undefined;
  const { fields } = start.owner;
  const isSpan = size.kind === 'binary' && size.operator === '-' && fieldAt(size.right) === start;
  if (!isSpan && start.index > 0) return undefined;
  const end = isSpan ? size.left : size;
  const isToEnd = end.kind === 'sizeof' && recordOf(end.measured) === start.owner;
  const endIndex = isToEnd ? fields.length : fields.findIndex((field) => isSpan && field === fieldAt(end));
  return fields
    .slice(start.index, Math.max(endIndex, 0))
    .map(({ type }) => nonTrivialClass(type))
    .find((found) => found !== undefined);
}

const CAUSES: Readonly<Record<NonTrivialReason['cause'], string>> = {
  vtable: 'has a vtable',
  'virtual-base': 'has a virtual base',
  reference: 'holds a reference',
  'copy-constructor': 'has its own copy or move constructor',
  'copy-assignment': 'has its own assignment operator',
  destructor: 'has a destructor',
  library: 'is not trivially copyable',
};

function nameOf(record: RecordInfo): string {
  return `\`${describeRecord(record)}\``;
}

/** "`Route`, whose member `prefix` is a `std::string`" */
export function describeClassBytes({ type, reason: { via, record, cause } }: ClassBytes): string {
  const subject = `\`${describeType(type)}\``;
  const path = via.flatMap(({ field }) => (field && !field.isUnnamed ? field.name : [])).join('.');
  const isInherited = cause === 'vtable' && path === '';
  if (via.length === 0 || isInherited) return `${subject}, which ${CAUSES[cause]}`;
  if (path === '') return `${subject}, whose base ${nameOf(record)} ${CAUSES[cause]}`;
  return `${subject}, whose member \`${path}\` ${cause === 'library' ? `is a ${nameOf(record)}` : CAUSES[cause]}`;
}

/** From the outer class down to the declaration to blame. */
export function notesOnClassBytes({ reason }: ClassBytes, operation?: ByteOperation): Report['notes'] {
  const steps = reason.via.flatMap(({ record, field, part, at }) => {
    const message = `${nameOf(record)} ${field ? 'holds' : 'derives from'} ${nameOf(part)}`;
    return at && record.at ? [{ at, message }] : [];
  });
  return [
    ...(operation?.inner ? [{ at: operation.inner, message: 'the template treats its argument as bytes here' }] : []),
    ...steps,
    ...(reason.at ? [{ at: reason.at, message: `${nameOf(reason.record)} ${CAUSES[reason.cause]}` }] : []),
  ];
}
