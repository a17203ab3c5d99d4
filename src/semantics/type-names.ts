// Types as messages name them, in the syntax of a declaration without a name.

import { Attached } from '../source/attached.js';
import { memoized } from '../source/memoized.js';
import type { Field, FunctionType, RecordInfo, Type } from './types.js';

/** `const char *`, `int[3]`, `void (*)(int)`. A typedef's name stands for its type. */
export function describeType(type: Type): string {
  return spell(type, '');
}

/** As `describeType`, but looking through an outermost typedef. */
export function describeUnaliased(type: Type): string {
  const isNameless = type.kind === 'unknown' || (type.kind === 'record' && type.record.name === '');
  return spell(isNameless ? type : { ...type, alias: undefined }, '');
}

/** `struct point`, `Widget` for a class, `std::vector<int>`. */
export function describeRecord(record: RecordInfo): string {
  if (record.name === '') return `unnamed ${record.keyword}`;
  const name = record.libraryName ?? record.name;
  const { templateArguments } = record;
  if (templateArguments.length > 0) return `${name}<${templateArguments.map(describeType).join(', ')}>`;
  return record.isCpp || name.includes('::') ? name : `${record.keyword} ${name}`;
}

function spell(type: Type, inner: string): string {
  if (type.alias !== undefined) return named(type, type.alias, inner);
  switch (type.kind) {
    case 'pointer':
      return indirect(type.pointee, `*${qualifiersOf(type)}${inner}`.trimEnd());
    case 'reference':
      return indirect(type.referent, `&${inner}`);
    case 'array':
      return spell(type.element, `${inner}[${type.length ?? ''}]`);
    case 'function':
      return spell(type.result, `${inner}(${parametersOf(type)})`);
    case 'record':
      return named(type, describeRecord(type.record), inner);
    case 'enum':
      return named(type, enumName(type.enumeration), inner);
    case 'unknown':
      return named(type, '…', inner);
    case 'void':
      return named(type, 'void', inner);
    default:
      return named(type, type.name, inner);
  }
}

function enumName({ name, isScoped }: { name: string; isScoped: boolean }): string {
  if (name === '') return 'unnamed enum';
  return isScoped ? name : `enum ${name}`;
}

function indirect(target: Type, inner: string): string {
  const bindsTighter = target.alias === undefined && (target.kind === 'array' || target.kind === 'function');
  return spell(target, bindsTighter ? `(${inner})` : inner);
}

function named(type: Type, name: string, inner: string): string {
  const gap = inner === '' || inner.startsWith('[') ? '' : ' ';
  return `${qualifiersOf(type)}${name}${gap}${inner}`;
}

function qualifiersOf(type: Type): string {
  return `${type.isConst ? 'const ' : ''}${type.isVolatile ? 'volatile ' : ''}`;
}

function parametersOf({ parameters, isVariadic }: FunctionType): string {
  if (!parameters) return '';
  const parts = [...parameters.map(describeType), ...(isVariadic ? ['...'] : [])];
  return parts.length > 0 ? parts.join(', ') : 'void';
}

/** Different for its namesakes. Only the first fields count, since `#if` adds later ones in some configurations. */
const keys = new Attached<RecordInfo, string>();

export function recordKey(record: RecordInfo): string {
  return record.isComplete ? memoized(keys, record, () => spellKey(record)) : spellKey(record);
}

function spellKey({ fullName, name, libraryName, fields }: RecordInfo): string {
  const written = name === '' ? '' : ((fullName ?? name).split('<')[0] ?? name);
  return `${libraryName ?? written}{${fields[0]?.name},${name === '' ? fields[1]?.name : ''}}`;
}

export function fieldKey({ owner, name }: Field): string {
  return `${recordKey(owner)}.${name}`;
}
