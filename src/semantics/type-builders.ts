// Construction of types.

import type { Extent } from '../preprocess/token.js';
import type { Expression } from './tree.js';
import type {
  ArrayType,
  EnumInfo,
  EnumType,
  FunctionType,
  IntegerType,
  PointerType,
  RecordInfo,
  RecordType,
  ReferenceType,
  Type,
  UnknownType,
  VoidType,
} from './types.js';

export const UNKNOWN: UnknownType = { kind: 'unknown', isConst: false, isVolatile: false, alias: undefined };
export const VOID: VoidType = { kind: 'void', isConst: false, isVolatile: false, alias: undefined };

export function unknownNamed(alias: string): UnknownType {
  return { kind: 'unknown', isConst: false, isVolatile: false, alias };
}

export function integerType(name: string, size: number, isSigned: boolean): IntegerType {
  return { kind: 'integer', isConst: false, isVolatile: false, alias: undefined, name, size, isSigned };
}

export function pointerTo(pointee: Type): PointerType {
  return { kind: 'pointer', isConst: false, isVolatile: false, alias: undefined, pointee };
}

export function referenceTo(referent: Type): ReferenceType {
  if (referent.kind === 'reference') return referent;
  return { kind: 'reference', isConst: false, isVolatile: false, alias: undefined, referent };
}

/** An array is as qualified as its elements. */
export function arrayOf(
  element: Type,
  length: number | undefined,
  written?: { lengthExpression: Expression | undefined; brackets: Extent | undefined; isStatic: boolean },
): ArrayType {
  return {
    kind: 'array',
    isConst: element.isConst,
    isVolatile: element.isVolatile,
    alias: undefined,
    element,
    length,
    lengthExpression: written?.lengthExpression,
    brackets: written?.brackets,
    isStatic: written?.isStatic ?? false,
  };
}

export function functionType(result: Type, parameters: readonly Type[] | undefined, isVariadic: boolean): FunctionType {
  return { kind: 'function', isConst: false, isVolatile: false, alias: undefined, result, parameters, isVariadic };
}

export function recordType(record: RecordInfo): RecordType {
  return { kind: 'record', isConst: false, isVolatile: false, alias: undefined, record };
}

export function enumType(enumeration: EnumInfo): EnumType {
  return { kind: 'enum', isConst: false, isVolatile: false, alias: undefined, enumeration };
}

/** Adds qualifiers. Those of an array go to its elements too. */
export function qualified(type: Type, isConst: boolean, isVolatile: boolean): Type {
  if ((!isConst || type.isConst) && (!isVolatile || type.isVolatile)) return type;
  if (type.kind === 'reference' || type.kind === 'function') return type;
  const result = { ...type, isConst: isConst || type.isConst, isVolatile: isVolatile || type.isVolatile };
  if (result.kind === 'array') result.element = qualified(result.element, isConst, isVolatile);
  return result;
}

export function unqualified(type: Type): Type {
  if (!type.isConst && !type.isVolatile) return type;
  const result = { ...type, isConst: false, isVolatile: false };
  if (result.kind === 'array') result.element = unqualified(result.element);
  return result;
}

export function aliased(type: Type, alias: string): Type {
  return { ...type, alias };
}
