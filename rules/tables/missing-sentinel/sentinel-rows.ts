// Whether any row of a table can end a walk.

import {
  armsOf,
  comparesAs,
  integerOf,
  isAllZero,
  isScalar,
  isText,
  valuesOf,
  withoutCasts,
  type CodeContext,
  type Expression,
  type Initializer,
  type Table,
  type Type,
} from '../../../src/rule-api.js';
import { FIRST_CHARACTER, type Test, type Walk } from './sentinel-loops.js';

/** `pointer` is any pointer but null. */
type Value = bigint | 'pointer' | undefined;

/** Every element is written, and none is all zero. */
export function isFull({ list, length }: Table): boolean {
  const { entries } = list;
  const last = entries.at(-1);
  if (!last || entries.length !== length || last.slot !== length - 1) return false;
  return !isAllZero(last.initializer);
}

/** No row passes the tests at which the walk stops, and elements that the list leaves zero do not either. */
export function outlasts(stops: Walk['stops'], { list, length }: Table, context: CodeContext): boolean {
  const slots = new Set(list.entries.map(({ slot }) => slot));
  const rows = [...list.entries.map(({ initializer }) => initializer), ...(slots.size < length ? [undefined] : [])];
  return rows
    .reverse()
    .every((row) => stops.every((tests) => tests.some((test) => fails(valueAt(row, test.path, context), test))));
}

function fails(found: Value, { operator, value }: Test): boolean {
  if (found === 'pointer') return operator === '==' && value === 0n;
  if (found === undefined) return false;
  // `-1` ends a table of unsigned numbers too, whichever way each side is converted.
  const isSignDoubtful =
    found !== value && (found < 0n || value < 0n) && BigInt.asUintN(8, found) === BigInt.asUintN(8, value);
  return !isSignDoubtful && !comparesAs(found, operator, value);
}

/** An absent initializer leaves zero. */
function valueAt(initializer: Initializer | undefined, path: readonly string[], context: CodeContext): Value {
  const [step, ...rest] = path;
  if (!initializer) return 0n;
  if (initializer.kind === 'value-initializer') {
    if (step === undefined) return narrowed(valueOf(initializer.value, context), initializer.type);
    const text = withoutCasts(initializer.value);
    return step === FIRST_CHARACTER && text.kind === 'string' && text.value !== undefined
      ? BigInt(text.value.charCodeAt(0) || 0)
      : undefined;
  }
  if (initializer.kind !== 'list-initializer') return undefined;
  const { type, entries } = initializer;
  if (
    type.kind === 'record' &&
    (type.record.keyword === 'union' || !type.record.fields.some(({ name }) => name === step))
  )
    return undefined;
  const matches = entries.filter(({ slot }) => (typeof slot === 'object' ? slot.name === step : slot === 0));
  // An unknown macro may stand for several values, but a string in a place for one is hardly astray.
  if (initializer.isUncertain && !matches.some(({ initializer: part }) => isStringFor(part))) return undefined;
  const isDefaulted =
    type.kind === 'record' && type.record.fields.some((field) => field.name === step && field.initializer);
  if (matches.length > 1 || (matches.length === 0 && isDefaulted)) return undefined;
  return valueAt(matches[0]?.initializer, isScalar(type) ? path : rest, context);
}

function isStringFor(part: Initializer): boolean {
  return part.kind === 'value-initializer' && part.value.kind === 'string' && isText(part.type);
}

function narrowed(value: Value, type: Type): Value {
  const integer = integerOf(type);
  if (typeof value !== 'bigint' || !integer) return value;
  return integer.isSigned ? BigInt.asIntN(integer.size * 8, value) : BigInt.asUintN(integer.size * 8, value);
}

/** A pointer that is not known to be null at times is an entry like the others, and no terminator. */
function valueOf(expression: Expression, context: CodeContext, isCopy = false): Value {
  const value = withoutCasts(expression);
  if (value.constant !== undefined) return value.constant;
  if (value.kind === 'conditional') {
    const arms = armsOf(value);
    return arms.every((arm) => valueOf(arm, context, isCopy) === 'pointer') ? 'pointer' : undefined;
  }
  if (value.kind === 'variable' && value.type.kind === 'pointer' && value.variable.storage !== 'parameter' && !isCopy) {
    const { variable } = value;
    const initial = variable.initializer?.kind === 'value-initializer' ? [variable.initializer.value] : [];
    const given = valuesOf(variable, context.usesOf(variable)) ?? initial;
    return given.some((each) => valueOf(each, context, true) === 'pointer') || given.length === 0
      ? 'pointer'
      : undefined;
  }
  return ['pointer', 'array', 'function'].includes(value.type.kind) ? 'pointer' : undefined;
}
