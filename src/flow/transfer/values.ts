// Arithmetic, comparison and conversion of abstract values.

import { comparesAs, isEquality, MIRRORED } from '../../semantics/comparisons.js';
import type { ArithmeticOperator, ComparisonOperator } from '../../semantics/tree.js';
import { arrayOf } from '../../semantics/type-builders.js';
import { integerOf, isBoolean, isDerivedFrom, isScalar, sameType } from '../../semantics/type-queries.js';
import type { Type } from '../../semantics/types.js';
import { samePath } from '../domain/access-path.js';
import {
  constantCell,
  isLiteral,
  mapTargets,
  soleTarget,
  termCell,
  truthCell,
  UNKNOWN_CELL,
  withTargets,
  withTerm,
  ZERO_CELL,
  type Cell,
} from '../domain/cell.js';
import { asCell, isCell, type Content } from '../domain/content.js';
import { isDefinite, moved, placeOf, type Place } from '../domain/place.js';
import { ANY_VALUE, between, derivedTerm, rangeOfType, testTerm, type Range } from '../domain/term.js';
import type { Machine } from './machine.js';

const MAX_SHIFT = 127n;
/** Every integer type holds the values below this. */
const SMALLEST_LIMIT = 128n;

/** A name for the value, within the name of something made from it. */
export function keyOf(cell: Cell): string {
  const target = soleTarget(cell);
  return (
    cell.term?.key ?? cell.constant?.toString() ?? (target ? `&${target.region.id}.${target.path.join('.')}` : '?')
  );
}

/** The keys of what the value was worked out from, and of the objects that it points at. */
export function rootsOf({ term, targets }: Cell): string[] {
  return [...(term?.roots.map(({ key }) => key) ?? []), ...targets.map(({ region }) => `&${region.id}`)];
}

export function arithmetic(machine: Machine, operator: ArithmeticOperator, left: Cell, right: Cell, type: Type): Cell {
  if (left.constant !== undefined && right.constant !== undefined && type.kind !== 'pointer') {
    const result = calculate(operator, left.constant, right.constant);
    return result === undefined ? machine.unknown() : wrapped(result, type);
  }
  if (operator === '&' && (left.constant === 0n || right.constant === 0n)) return ZERO_CELL;
  if (!machine.path) return UNKNOWN_CELL;
  if (operator === '&' && left.constant !== undefined) return arithmetic(machine, operator, right, left, type);
  const key = `(${keyOf(left)}${operator}${keyOf(right)})`;
  const range = rangeOfResult(operator, left.term?.range ?? ANY_VALUE, right.constant, type);
  const term = derivedTerm(key, [left.term, right.term], range);
  const bits = operator === '&' ? (right.constant ?? 0n) : 0n;
  return termCell(bits > 0n && left.term ? { ...term, mask: { subject: left.term, bits } } : term);
}

function rangeOfResult(operator: ArithmeticOperator, left: Range, right: bigint | undefined, type: Type): Range {
  if (right === undefined || right <= 0n) return type.kind === 'enum' ? ANY_VALUE : rangeOfType(type);
  if ((operator === '/' || operator === '>>') && left.low === 0n && left.high !== undefined) {
    return between(0n, calculate(operator, left.high, right));
  }
  if (operator === '%') return between(0n, right - 1n);
  if (operator === '|') return { ...ANY_VALUE, excluded: [0n] };
  if (operator !== '&') return rangeOfType(type);
  const values = right < 256n ? Array.from({ length: Number(right) }, (_, value) => BigInt(value)) : [];
  return { low: 0n, high: right, excluded: values.filter((value) => (value & right) !== value) };
}

function calculate(operator: ArithmeticOperator, left: bigint, right: bigint): bigint | undefined {
  switch (operator) {
    case '+':
      return left + right;
    case '-':
      return left - right;
    case '*':
      return left * right;
    case '/':
      return right === 0n ? undefined : left / right;
    case '%':
      return right === 0n ? undefined : left % right;
    case '<<':
      return right < 0n || right > MAX_SHIFT ? undefined : left << right;
    case '>>':
      return right < 0n || right > MAX_SHIFT ? undefined : left >> right;
    case '&':
      return left & right;
    case '|':
      return left | right;
    case '^':
      return left ^ right;
  }
}

function wrapped(value: bigint, type: Type): Cell {
  if (isBoolean(type)) return truthCell(value !== 0n);
  const integer = integerOf(type);
  // Flags and error codes of an unknown integer type are small enough for any.
  if (!integer) return type.kind === 'float' && value !== 0n ? UNKNOWN_CELL : constantCell(value);
  const bits = integer.size * 8;
  return constantCell(integer.isSigned ? BigInt.asIntN(bits, value) : BigInt.asUintN(bits, value));
}

export function offsetPointer(
  machine: Machine,
  pointer: Cell,
  view: (place: Place) => Place,
  by: Cell,
  sign: 1 | -1,
): Cell {
  const distance = by.constant === undefined ? undefined : sign * Number(by.constant);
  const term =
    machine.path && derivedTerm(`(${keyOf(pointer)}+${sign}*${keyOf(by)})`, [pointer.term, by.term], ANY_VALUE);
  if (pointer.targets.length === 0) return termCell(term);
  const shifted = mapTargets(pointer, (place) => moved(view(place), distance));
  return withTerm(shifted, term);
}

export function compare(machine: Machine, operator: ComparisonOperator, left: Cell, right: Cell): Cell {
  if (left.constant !== undefined && right.constant !== undefined) {
    return truthCell(comparesAs(left.constant, operator, right.constant));
  }
  const areEqual = isEquality(operator) ? pointersAreEqual(left, right) : undefined;
  if (areEqual !== undefined) return truthCell(areEqual === (operator === '=='));
  if (!machine.path) return UNKNOWN_CELL;
  if (left.constant !== undefined) return compare(machine, MIRRORED[operator], right, left);
  if (right.constant !== undefined) {
    const subject = left.term ?? derivedTerm(keyOf(left), [], ANY_VALUE);
    return termCell(testTerm({ subject, operator, constant: right.constant }));
  }
  // Two names for constants stand for two values.
  if (isEquality(operator) && isNamedConstant(left) && isNamedConstant(right))
    return truthCell((keyOf(left) === keyOf(right)) === (operator === '=='));
  if (keyOf(left) > keyOf(right)) return compare(machine, MIRRORED[operator], right, left);
  // The sign of the difference lets `a < b`, `a == b` and `b < a` speak of one thing.
  const sign = derivedTerm(`(${keyOf(left)}<=>${keyOf(right)})`, [left.term, right.term], between(-1n, 1n));
  return termCell(testTerm({ subject: sign, operator, constant: 0n }));
}

function isNamedConstant({ term }: Cell): boolean {
  return term?.roots[0]?.kind === 'constant' && term.roots[0].key === term.key;
}

function pointersAreEqual(left: Cell, right: Cell): boolean | undefined {
  if (left.constant === 0n) return isNonNull(right) ? false : undefined;
  if (right.constant === 0n) return isNonNull(left) ? false : undefined;
  const a = soleTarget(left);
  const b = soleTarget(right);
  if (!a || !b || (left.mayBeNull && right.mayBeNull)) return undefined;
  if (a.region !== b.region) return mayAlias(a, b) || mayAlias(b, a) ? undefined : false;
  const isSame = isDefinite(a) && isDefinite(b) && samePath(a.path, b.path);
  return isSame && !left.mayBeNull && !right.mayBeNull ? true : undefined;
}

function mayAlias(a: Place, b: Place): boolean {
  if (isLiteral(a)) return isLiteral(b);
  return (a.region.storage === 'caller' || a.region.remote !== undefined) && b.region.storage !== 'automatic';
}

function isNonNull(cell: Cell): boolean {
  return !cell.mayBeNull && cell.targets.length > 0;
}

export function truthOf(machine: Machine, cell: Cell): Cell {
  return compare(machine, '!=', cell, ZERO_CELL);
}

/** The conversion of an assignment, an argument, a `return` or a cast. */
export function convert(machine: Machine, content: Content, from: Type, to: Type): Content {
  if (to.kind === 'record' || to.kind === 'array') {
    if (from.kind === 'record' && to.kind === 'record' && isCopyOf(from, to)) return content;
  } else if (isCell(content)) {
    if (to.kind === 'pointer') return adopted(content, to.pointee);
    if (isBoolean(to)) return truthOf(machine, content);
    if (content === UNKNOWN_CELL || content === ZERO_CELL) return content;
    if (content.constant !== undefined) return wrapped(content.constant, to);
    if (content.targets.length === 0 && !content.mark) return narrowed(content, from, to);
  }
  machine.release(content);
  return isScalar(to) && isCell(content) && content.term ? termCell(content.term) : machine.unknown();
}

function isCopyOf(from: Type & { kind: 'record' }, to: Type & { kind: 'record' }): boolean {
  return sameType(from, to) || isDerivedFrom(from.record, to.record);
}

function narrowed(cell: Cell, from: Type, to: Type): Cell {
  const { term } = cell;
  if (!term || term.test) return cell;
  const [before, after] = [integerOf(from), integerOf(to)];
  if (!after || (before ? before.size <= after.size : from.kind !== 'float')) return cell;
  if (term.range.low === 0n && (term.range.high ?? SMALLEST_LIMIT) < SMALLEST_LIMIT) return cell;
  return termCell(derivedTerm(`(${after.name})${term.key}`, [term], rangeOfType(after)));
}

/** Memory that came as `void *` takes the first type that it is given. */
export function adopted(pointer: Cell, pointee: Type): Cell {
  if (pointee.kind === 'void' || !pointer.targets.some(isUntyped)) return pointer;
  const targets = pointer.targets.map((place) => {
    if (!isUntyped(place)) return place;
    const { region } = place;
    if (region.type.kind === 'array' && region.type.element.kind === 'void') region.type = arrayOf(pointee, undefined);
    return region.type.kind === 'array' ? placeOf(region, place.path, region.type.element, true) : place;
  });
  return withTargets(pointer, targets);
}

function isUntyped(place: Place): boolean {
  return place.isExact && place.type.kind === 'void';
}

export function convertCell(machine: Machine, cell: Cell, from: Type, to: Type): Cell {
  return asCell(convert(machine, cell, from, to));
}
