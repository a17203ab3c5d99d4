// What C++ lets code do with a class's bytes. Each answer leans to the side that causes no finding.

import type { Extent } from '../preprocess/token.js';
import { isSystemStruct, stdClassOf } from '../library/index.js';
import type { FunctionSymbol } from './symbols.js';
import { innermostElement, isScalar, recordOf, withBases, withoutReference } from './type-queries.js';
import type { Field, RecordInfo, Type } from './types.js';

export type NonTrivialCause =
  'vtable' | 'virtual-base' | 'reference' | 'copy-constructor' | 'copy-assignment' | 'destructor' | 'library';

/** One step from a record to a part of it. */
export interface PartStep {
  readonly record: RecordInfo;
  /** Absent when the part is a base class. */
  readonly field: Field | undefined;
  readonly part: RecordInfo;
  /** The field, or the base's definition. */
  readonly at: Extent | undefined;
}

export interface NonTrivialReason {
  /** From the type asked about down to `record`; empty when the cause lies in that type itself. */
  readonly via: readonly PartStep[];
  readonly record: RecordInfo;
  /** The copy causes cover moves too. */
  readonly cause: NonTrivialCause;
  /** The method or reference member to blame, by name and place. */
  readonly name: string | undefined;
  readonly at: Extent | undefined;
}

/** Why a type, or an array's element type, may not be copied or set as bytes. Nothing if it may, or if that is unknown. */
export function whyNotTriviallyCopyable(type: Type): NonTrivialReason | undefined {
  const record = recordOf(innermostElement(type));
  // A reference may be copied as bytes, though not filled, so any other cause comes first.
  const reason = record && reasonIn(record, { seen: new Set(), countsReferences: true });
  if (!record || reason?.cause !== 'reference') return reason;
  return reasonIn(record, { seen: new Set(), countsReferences: false }) ?? reason;
}

interface Search {
  readonly seen: Set<RecordInfo>;
  readonly countsReferences: boolean;
}

function reasonIn(record: RecordInfo, search: Search): NonTrivialReason | undefined {
  if (search.seen.has(record)) return undefined;
  search.seen.add(record);
  if (record.libraryName !== undefined) return libraryReason(record, search);
  const virtual = record.methods.find(({ method }) => method?.isVirtual);
  if (virtual) return { via: [], record, cause: 'vtable', name: virtual.name, at: virtual.at };
  if (record.bases.some((base) => base.isVirtual)) {
    return { via: [], record, cause: 'virtual-base', name: undefined, at: record.at };
  }
  return reasonInParts(record, search) ?? ownReason(record, search);
}

function libraryReason(record: RecordInfo, search: Search): NonTrivialReason | undefined {
  const triviality = stdClassOf(record)?.triviality;
  const isNonTrivial = (argument: Type): boolean => {
    const held = recordOf(innermostElement(argument));
    return held !== undefined && reasonIn(held, search) !== undefined;
  };
  const isToBlame =
    triviality === 'arguments' ? record.templateArguments.some(isNonTrivial) : triviality === 'non-trivial';
  return isToBlame ? { via: [], record, cause: 'library', name: undefined, at: undefined } : undefined;
}

function reasonInParts(record: RecordInfo, search: Search): NonTrivialReason | undefined {
  for (const step of partsOf(record)) {
    const reason = reasonIn(step.part, search);
    if (reason) return { ...reason, via: [step, ...reason.via] };
  }
  return undefined;
}

function* partsOf(record: RecordInfo): Generator<PartStep> {
  for (const { type } of record.bases) {
    if (type.kind === 'record') yield { record, field: undefined, part: type.record, at: type.record.at };
  }
  for (const field of record.fields) {
    const part = recordOf(innermostElement(field.type));
    if (part) yield { record, field, part, at: field.at };
  }
}

function ownReason(record: RecordInfo, { countsReferences }: Search): NonTrivialReason | undefined {
  const reference = countsReferences && record.fields.find((field) => field.type.kind === 'reference');
  if (reference) return { via: [], record, cause: 'reference', name: reference.name, at: reference.at };
  for (const symbol of record.methods) {
    const cause = isUserProvided(symbol) ? specialCause(symbol, record) : undefined;
    if (cause) return { via: [], record, cause, name: symbol.name, at: symbol.at };
  }
  return undefined;
}

function specialCause(symbol: FunctionSymbol, record: RecordInfo): NonTrivialCause | undefined {
  if (symbol.method?.role === 'destructor') return 'destructor';
  const [first, ...rest] = symbol.type.parameters ?? [];
  const needsMore = rest.length > 0 && (symbol.requiredArguments ?? Infinity) > 1;
  if (!first || needsMore || recordOf(withoutReference(first)) !== record) return undefined;
  if (symbol.method?.role === 'constructor') return 'copy-constructor';
  return symbol.name === 'operator=' ? 'copy-assignment' : undefined;
}

function isUserProvided({ method }: FunctionSymbol): boolean {
  return method !== undefined && !method.isDefaulted && !method.isDeleted;
}

export function constructorsOf(record: RecordInfo): FunctionSymbol[] {
  return record.methods.filter(({ method }) => method?.role === 'constructor');
}

/** It or a known base has a virtual function. */
export function hasVtable(record: RecordInfo): boolean {
  return withBases(record).some(
    (part) => stdClassOf(part)?.hasVtable ?? part.methods.some(({ method }) => method?.isVirtual),
  );
}

/** Braces set its bases and fields one by one. As up to C++17, a defaulted or deleted constructor does not count. */
export function isAggregate(record: RecordInfo): boolean {
  if (stdClassOf(record)) return false;
  if (record.hasNonPublicParts || record.inheritsConstructors || record.bases.some((base) => base.isVirtual))
    return false;
  return (
    !constructorsOf(record).some((symbol) => isUserProvided(symbol) || symbol.method?.isExplicit) && !hasVtable(record)
  );
}

/** Declaring an object of this type without an initializer surely sets no part of it. */
export function hasTrivialDefaultConstruction(type: Type): boolean {
  return setsNothing(type, new Set());
}

function setsNothing(type: Type, seen: Set<RecordInfo>): boolean {
  const element = innermostElement(type);
  if (element.kind !== 'record') return isScalar(element);
  const { record } = element;
  const [held] = record.templateArguments;
  if (held && stdClassOf(record)?.isLeftUnset) return setsNothing(held, seen);
  if (isSystemStruct(record)) return true;
  if (!record.isComplete) return false;
  if (!record.isCpp) return true;
  if (seen.has(record)) return true;
  seen.add(record);
  return (
    hasOnlyDefaultedConstruction(record) &&
    !record.methods.some(({ method }) => method?.isVirtual) &&
    record.bases.every((base) => !base.isVirtual && setsNothing(base.type, seen)) &&
    record.fields.every((field) => !field.initializer && setsNothing(field.type, seen))
  );
}

function hasOnlyDefaultedConstruction(record: RecordInfo): boolean {
  const constructors = constructorsOf(record);
  return (
    constructors.length === 0 ||
    constructors.some(({ type, method }) => method?.isDefaulted && type.parameters?.length === 0)
  );
}

export function hasDestructor({ methods }: RecordInfo): boolean {
  return methods.some(({ method }) => method?.role === 'destructor' && !method.isDefaulted);
}

export function hasWrittenConstructor(record: RecordInfo): boolean {
  return constructorsOf(record).some(({ method }) => !method?.isDefaulted && !method?.isDeleted);
}
