// Names for unknown values, and what the branches of one path have shown about them.
// Two expressions of the same shape over the same values share a name, so a condition tested twice comes out alike.

import { comparesAs, NEGATED } from '../../semantics/comparisons.js';
import type { ComparisonOperator } from '../../semantics/tree.js';
import { isBoolean } from '../../semantics/type-queries.js';
import type { Type } from '../../semantics/types.js';
import { agreesWith, withMaskedTest, type Bits } from './bits.js';
import type { Trail } from './trail.js';

/** The values from `low` to `high`, but for `excluded`. An absent bound is none. */
export interface Range {
  readonly low: bigint | undefined;
  readonly high: bigint | undefined;
  readonly excluded: readonly bigint[];
  readonly bits?: Bits | undefined;
}

export interface Test {
  readonly subject: Term;
  readonly operator: ComparisonOperator;
  readonly constant: bigint;
}

/** Something that a term was worked out from. */
export interface Root {
  readonly key: string;
  /**
   * `input` is a scalar parameter as it came in, `result` what a call returned, `argument` what that was given, and
   * `constant` an undeclared name in capitals.
   */
  readonly kind: 'input' | 'result' | 'argument' | 'memory' | 'constant';
  /** The block in which a result was made. */
  readonly block: number;
}

export interface Term {
  readonly key: string;
  readonly roots: readonly Root[];
  readonly range: Range;
  /** For the 0 or 1 of a comparison: what it says. */
  readonly test: Test | undefined;
  /** For `subject & bits`. */
  readonly mask?: { readonly subject: Term; readonly bits: bigint };
}

export type Knowledge = Trail<Range>;

export const ANY_VALUE: Range = { low: undefined, high: undefined, excluded: [] };

/** Longer names are shortened by a hash, so that chains of assignments stay cheap. */
const MAX_KEY_LENGTH = 120;
const MAX_ROOTS = 12;
/** The gaps between an enum's values are listed if it spans no more than this. */
const MAX_ENUM_SPAN = 64n;

export function between(low: bigint | undefined, high: bigint | undefined): Range {
  return { low, high, excluded: [] };
}

export function rangeOfType(type: Type): Range {
  if (isBoolean(type)) return between(0n, 1n);
  if (type.kind === 'integer') return type.isSigned ? ANY_VALUE : between(0n, undefined);
  if (type.kind !== 'enum') return ANY_VALUE;
  const values = type.enumeration.enumerators.map(({ value }) => value);
  return values.every((value) => value !== undefined) ? rangeOfValues(values) : ANY_VALUE;
}

export function rangeOfValues(values: readonly bigint[]): Range {
  if (values.length === 0) return ANY_VALUE;
  const low = values.reduce((a, b) => (a < b ? a : b));
  const high = values.reduce((a, b) => (a > b ? a : b));
  const excluded: bigint[] = [];
  for (let value = low; high - low <= MAX_ENUM_SPAN && value < high; value++) {
    if (!values.includes(value)) excluded.push(value);
  }
  return { low, high, excluded };
}

export function rootTerm(key: string, kind: Root['kind'], range: Range, block = -1): Term {
  const short = shortened(key);
  return { key: short, roots: [{ key: short, kind, block }], range, test: undefined };
}

export function withRoots(term: Term, keys: readonly string[], kind: Root['kind']): Term {
  return { ...term, roots: [...term.roots, ...keys.map((key) => ({ key, kind, block: -1 }))].slice(0, MAX_ROOTS) };
}

export function derivedTerm(key: string, sources: readonly (Term | undefined)[], range: Range, test?: Test): Term {
  const roots: Root[] = [];
  for (const source of sources) {
    if (!source) continue;
    for (const root of source.roots) if (roots.length < MAX_ROOTS && !roots.includes(root)) roots.push(root);
  }
  return { key: shortened(key), roots, range, test };
}

export function testTerm(test: Test): Term {
  return derivedTerm(`(${test.subject.key}${test.operator}${test.constant})`, [test.subject], between(0n, 1n), test);
}

function shortened(key: string): string {
  if (key.length <= MAX_KEY_LENGTH) return key;
  let hash = 0;
  for (let index = 0; index < key.length; index++) hash = (Math.imul(hash, 31) + key.charCodeAt(index)) | 0;
  return `${key.slice(0, MAX_KEY_LENGTH / 2)}~${hash}`;
}

/** What is known once the test has come out true; nothing if it cannot. It is `known` itself if it had to. */
export function assume(known: Knowledge, test: Test): Knowledge | undefined {
  const { subject, operator, constant } = test;
  if (subject.test) {
    const [ifFalse, ifTrue] = [comparesAs(0n, operator, constant), comparesAs(1n, operator, constant)];
    if (ifFalse === ifTrue) return ifTrue ? known : undefined;
    return assume(known, ifTrue ? subject.test : { ...subject.test, operator: NEGATED[subject.test.operator] });
  }
  const before = known.get(subject.key) ?? subject.range;
  const after = narrowed(before, operator, constant);
  const learnt = after && subject.mask ? withBitsOf(known, test, subject.mask) : known;
  if (!after || !learnt) return undefined;
  return narrowed(before, NEGATED[operator], constant) ? learnt.with(subject.key, after) : learnt;
}

/** What a test of some bits says of their word. */
function withBitsOf(known: Knowledge, test: Test, { subject, bits }: NonNullable<Term['mask']>): Knowledge | undefined {
  const { operator, constant } = test;
  const range = known.get(subject.key) ?? subject.range;
  if (range.low !== undefined && range.low === range.high)
    return comparesAs(range.low & bits, operator, constant) ? known : undefined;
  if (operator !== '==' && operator !== '!=' && (operator !== '>' || constant !== 0n)) return known;
  const learnt = withMaskedTest(range.bits, bits, constant, operator === '==');
  if (!learnt) return undefined;
  const excluded = agreesWith(learnt, 0n) ? range.excluded : [...range.excluded, 0n];
  return known.with(subject.key, { ...range, excluded, bits: learnt });
}

/** `(n == 2) != 0` is `n == 2`. */
export function plainTestOf(test: Test): Test {
  const inner = test.subject.test;
  if (!inner) return test;
  return plainTestOf(
    comparesAs(1n, test.operator, test.constant) ? inner : { ...inner, operator: NEGATED[inner.operator] },
  );
}

function narrowed(range: Range, operator: ComparisonOperator, constant: bigint): Range | undefined {
  let { low, high } = range;
  const excluded = operator === '!=' ? [...range.excluded, constant] : range.excluded;
  const atLeast = operator === '>' ? constant + 1n : operator === '>=' || operator === '==' ? constant : undefined;
  const atMost = operator === '<' ? constant - 1n : operator === '<=' || operator === '==' ? constant : undefined;
  if (atLeast !== undefined && (low === undefined || atLeast > low)) low = atLeast;
  if (atMost !== undefined && (high === undefined || atMost < high)) high = atMost;
  while (low !== undefined && excluded.includes(low)) low++;
  while (high !== undefined && excluded.includes(high)) high--;
  const { bits } = range;
  const isEmpty = low !== undefined && high !== undefined && (low > high || (low === high && !agreesWith(bits, low)));
  return isEmpty ? undefined : { low, high, excluded, bits };
}
