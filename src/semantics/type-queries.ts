// Questions about types.

import { Attached } from '../source/attached.js';
import { pointerTo } from './type-builders.js';
import type { Field, FunctionType, IntegerType, RecordInfo, Type } from './types.js';

/** What a pointer points at, or an array's element. */
export function pointeeOf(type: Type): Type | undefined {
  if (type.kind === 'pointer') return type.pointee;
  return type.kind === 'array' ? type.element : undefined;
}

/** An array or function as the pointer that it converts to. */
export function decay(type: Type): Type {
  if (type.kind === 'array') return pointerTo(type.element);
  return type.kind === 'function' ? pointerTo(type) : type;
}

export function withoutReference(type: Type): Type {
  return type.kind === 'reference' ? type.referent : type;
}

/** `int` for `int[2][3]`; any other type as it is. */
export function innermostElement(type: Type): Type {
  let inner = type;
  while (inner.kind === 'array') inner = inner.element;
  return inner;
}

/** The type that a call through a value of this type has. */
export function calledType(type: Type): FunctionType | undefined {
  const called = type.kind === 'pointer' ? type.pointee : type;
  return called.kind === 'function' ? called : undefined;
}

export function recordOf(type: Type | undefined): RecordInfo | undefined {
  return type?.kind === 'record' ? type.record : undefined;
}

export function isIntegral(type: Type): boolean {
  return type.kind === 'integer' || type.kind === 'enum';
}

export function isArithmetic(type: Type): boolean {
  return isIntegral(type) || type.kind === 'float';
}

export function isScalar(type: Type): boolean {
  return isArithmetic(type) || type.kind === 'pointer';
}

export function isBoolean(type: Type): boolean {
  return type.kind === 'integer' && type.name === 'bool';
}

const WIDE_CHARACTERS: ReadonlySet<string> = new Set(['wchar_t', 'char16_t', 'char32_t']);

/** The three `char` types, `char8_t`, and the wide characters. */
export function isCharacter(type: Type): boolean {
  return type.kind === 'integer' && (isByte(type) || WIDE_CHARACTERS.has(type.name));
}

/** One byte of raw storage: a narrow character or `std::byte`, but not `bool`. */
export function isByte(type: Type): boolean {
  if (type.kind === 'enum') return type.enumeration.enumerators.length === 0 && isByte(type.enumeration.underlying);
  return type.kind === 'integer' && type.size === 1 && type.name !== 'bool';
}

/** Whether an unknown type stands anywhere in it, short of the members of a record. */
export function mentionsUnknown(type: Type): boolean {
  switch (type.kind) {
    case 'unknown':
      return true;
    case 'pointer':
      return mentionsUnknown(type.pointee);
    case 'reference':
      return mentionsUnknown(type.referent);
    case 'array':
      return mentionsUnknown(type.element);
    case 'function':
      return mentionsUnknown(type.result) || (type.parameters?.some(mentionsUnknown) ?? false);
    default:
      return false;
  }
}

/** Surely the same, ignoring qualifiers at every level. An unknown type equals nothing; `T[]` equals `T[N]`. */
export function sameType(a: Type, b: Type): boolean {
  switch (a.kind) {
    case 'unknown':
      return false;
    case 'void':
      return b.kind === 'void';
    case 'integer':
    case 'float':
      return b.kind === a.kind && a.name === b.name;
    case 'pointer':
      return b.kind === 'pointer' && sameType(a.pointee, b.pointee);
    case 'reference':
      return b.kind === 'reference' && sameType(a.referent, b.referent);
    case 'array':
      return (
        b.kind === 'array' &&
        (a.length === b.length || a.length === undefined || b.length === undefined) &&
        sameType(a.element, b.element)
      );
    case 'function':
      return b.kind === 'function' && sameSignature(a, b);
    case 'record':
      return b.kind === 'record' && sameRecord(a.record, b.record);
    case 'enum':
      return b.kind === 'enum' && a.enumeration === b.enumeration;
  }
}

function sameRecord(a: RecordInfo, b: RecordInfo): boolean {
  if (a === b) return true;
  if (a.libraryName === undefined || a.libraryName !== b.libraryName) return false;
  return sameTypes(a.templateArguments, b.templateArguments);
}

function sameSignature(a: FunctionType, b: FunctionType): boolean {
  if (!sameType(a.result, b.result)) return false;
  if (!a.parameters || !b.parameters) return true;
  return a.isVariadic === b.isVariadic && sameTypes(a.parameters.map(decay), b.parameters.map(decay));
}

function sameTypes(left: readonly Type[], right: readonly Type[]): boolean {
  return (
    left.length === right.length &&
    left.every((type, index) => {
      const other = right[index];
      return other !== undefined && sameType(type, other);
    })
  );
}

/** The record's known bases at any depth, each once and after its own bases, and last the record itself. */
export function withBases(record: RecordInfo): RecordInfo[] {
  if (record.bases.length === 0) return [record];
  const seen = new Set<RecordInfo>();
  const ordered: RecordInfo[] = [];
  const enter = (current: RecordInfo): void => {
    if (seen.has(current)) return;
    seen.add(current);
    for (const { type } of current.bases) if (type.kind === 'record') enter(type.record);
    ordered.push(current);
  };
  enter(record);
  return ordered;
}

/** The fields of the bases, then the record's own. */
export function allFields(record: RecordInfo): readonly Field[] {
  return record.bases.length === 0 ? record.fields : withBases(record).flatMap((part) => part.fields);
}

/** Whether `base` is a base of `record` at any depth. A record is not derived from itself. */
export function isDerivedFrom(record: RecordInfo, base: RecordInfo): boolean {
  return record !== base && withBases(record).includes(base);
}

/** The anonymous members that lead to a field, and last the field, which may belong to a base. */
export function findFieldPath(record: RecordInfo, name: string): readonly Field[] | undefined {
  const own = ownFieldPaths(record).get(name);
  if (own || record.bases.length === 0) return own;
  for (const base of withBases(record).reverse()) {
    const inherited = ownFieldPaths(base).get(name);
    if (inherited) return inherited;
  }
  return undefined;
}

/** Looks in anonymous members and bases too. */
export function findField(record: RecordInfo, name: string): Field | undefined {
  return findFieldPath(record, name)?.at(-1);
}

type FieldPaths = Map<string, readonly Field[]>;
const fieldPaths = new Attached<readonly Field[], FieldPaths>();

function ownFieldPaths({ fields }: RecordInfo): FieldPaths {
  let paths = fieldPaths.get(fields);
  if (paths) return paths;
  fieldPaths.set(fields, (paths = new Map<string, readonly Field[]>()));
  for (const field of fields) {
    paths.set(field.name, [field]);
    if (!field.isUnnamed || field.type.kind !== 'record') continue;
    for (const [name, path] of ownFieldPaths(field.type.record)) {
      if (!paths.has(name) && !path.at(-1)?.isUnnamed) paths.set(name, [field, ...path]);
    }
  }
  return paths;
}

/** `T a[]`, with nothing between the brackets and no initializer to give it a length. */
export function isUnsizedArray(type: Type): boolean {
  return type.kind === 'array' && type.length === undefined && type.lengthExpression === undefined;
}

/** The record's last field, if it is declared `T a[]`. */
export function flexibleMember(record: RecordInfo): Field | undefined {
  const last = record.fields.at(-1);
  return last && record.isComplete && isUnsizedArray(last.type) ? last : undefined;
}

/** An integer type itself, or the one under an enum. */
export function integerOf(type: Type): IntegerType | undefined {
  const plain = type.kind === 'enum' ? type.enumeration.underlying : type;
  return plain.kind === 'integer' ? plain : undefined;
}

/** The values that an integer or enum type holds, or a bit-field of that type. */
export function integerRange(type: Type, bitWidth?: number): { min: bigint; max: bigint } | undefined {
  const integer = integerOf(type);
  if (!integer) return undefined;
  if (isBoolean(integer)) return { min: 0n, max: 1n };
  const count = 1n << BigInt(bitWidth ?? integer.size * 8);
  return integer.isSigned ? { min: -(count >> 1n), max: (count >> 1n) - 1n } : { min: 0n, max: count - 1n };
}

export function isPlainChar(type: Type | undefined): boolean {
  return type?.kind === 'integer' && type.name === 'char';
}

export function isVoidPointer(type: Type): boolean {
  return type.kind === 'pointer' && type.pointee.kind === 'void';
}

export function isUnion(type: Type): boolean {
  return type.kind === 'record' && type.record.keyword === 'union';
}

/** In C++, its operators may be overloaded. */
export function mayBeClass({ kind }: Type): boolean {
  return kind === 'record' || kind === 'unknown';
}

/** In all dimensions; `NaN` if one is not known. */
export function elementCount(type: Type): number {
  return type.kind === 'array' ? (type.length ?? NaN) * elementCount(type.element) : 1;
}
