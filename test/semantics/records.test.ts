import { describe, expect, it } from 'vitest';
import {
  hasTrivialDefaultConstruction,
  isAggregate,
  whyNotTriviallyCopyable,
} from '../../src/semantics/class-traits.js';
import { holesOf, layoutOf } from '../../src/semantics/layout.js';
import { recordType } from '../../src/semantics/type-builders.js';
import { allFields, findField, flexibleMember, integerRange, sameType } from '../../src/semantics/type-queries.js';
import type { Language } from '../../src/source/source-file.js';
import { TARGETS } from '../../src/source/target.js';
import { bindSource, probesIn, recordNamed } from '../support/bind.js';

const recordIn = (source: string, language: Language = 'c++') => recordNamed(bindSource(source, language), 'S');

describe('padding', () => {
  it.each([
    ['struct S { char a; int b; char c; };', '1-4 9-12'],
    ['struct S { char a; int b; } __attribute__((packed));', ''],
    ['struct in { short s; char c; }; struct S { struct in two[2]; };', '3-4 7-8'],
    ['struct S { int a : 3; int : 13; int b : 1; };', '1-2 3-4'],
    ['union S { char a[5]; int b; };', '5-8'],
    ['struct S { char a; int rest[]; };', '1-4'],
    ['typedef char wide __attribute__((aligned(4))); struct S { char a; wide b; };', '1-4 5-8'],
  ])('of %s is %s', (source, expected) => {
    const holes = holesOf(recordIn(source, 'c'), TARGETS.lp64);
    expect(holes?.map(({ start, end }) => `${start}-${end}`).join(' ')).toBe(expected);
  });
});

it.each([
  'struct S { char a; mystery_t b; };',
  'struct S { char a[UNKNOWN]; };',
  'struct S { int a : UNKNOWN; };',
  'struct S { char a; int b; } PACKED_STRUCT_END_MACRO(x);',
  'struct S { char a; int b __attribute__((aligned(UNKNOWN))); };',
  'typedef int v4 __attribute__((vector_size(16))); struct S { v4 v; };',
  'struct base { int a; }; struct S { struct base; int b; };',
  'struct S { struct undefined u; };',
])('the layout of %s is unknown', (source) => {
  expect(layoutOf(recordIn(source, 'c'), TARGETS.lp64)).toBeUndefined();
});

describe('a class that may not be copied as bytes', () => {
  it.each([
    ['struct S { virtual void f(); };', 'vtable'],
    ['struct B {}; struct S : virtual B {};', 'virtual-base'],
    ['struct S { int &r; };', 'reference'],
    ['struct S { S(const S &); };', 'copy-constructor'],
    ['struct S { S &operator=(S &&); };', 'copy-assignment'],
    ['struct S { ~S() {} };', 'destructor'],
    ['struct B { std::string name[2]; }; struct M : B {}; struct S { int n; M m; };', 'm B name library'],
    ['struct S { std::array<std::string, 2> a; };', 'a library'],
    ['template <class T> struct Box { T held; }; struct S { Box<std::string> box; };', 'box held library'],
    [
      'struct S { S(); S(int); S(const S &) = default; ~S() = default; std::string *p; static std::string s; };',
      undefined,
    ],
    ['struct S : Missing { Other o; std::array<int, 2> a; };', undefined],
  ])('%s: %s', (source, expected) => {
    const reason = whyNotTriviallyCopyable(recordType(recordIn(source)));
    const steps = reason?.via.map(({ field, part }) => (field ?? part).name) ?? [];
    expect(reason && [...steps, reason.cause].join(' ')).toBe(expected);
  });
});

it.each([
  ['struct S { int a; char *b[2]; void f(); };', true, true],
  ['struct S { S() = default; int a; };', true, true],
  ['struct S { int a = 0; };', true, false],
  ['struct S { std::string a; };', true, false],
  ['struct S { Missing a; };', true, false],
  ['struct S { std::array<int, 2> a; };', true, true],
  ['class S { int a; };', false, true],
  ['struct S { S(); int a; };', false, false],
  ['struct S { virtual void f(); };', false, false],
])('%s is an aggregate: %s, and is left unset: %s', (source, aggregate, unset) => {
  const record = recordIn(source);
  expect([isAggregate(record), hasTrivialDefaultConstruction(recordType(record))]).toEqual([aggregate, unset]);
});

it('finds fields in bases and anonymous members', () => {
  const record = recordIn('struct B { int a; }; struct S : B { union { int b; }; char rest[]; };');
  expect(allFields(record).map(({ name }) => name)).toEqual(['a', '#0', 'rest']);
  expect(['a', 'b', 'c'].map((name) => findField(record, name)?.owner.keyword)).toEqual(['struct', 'union', undefined]);
  expect(flexibleMember(record)?.name).toBe('rest');
});

it('compares types without their qualifiers, and knows their ranges', () => {
  const source =
    'typedef signed char s8; void f(const s8 *a, signed char *const b, char *c, other d) { probe(a, b, c, d, *a); }';
  const types = probesIn(source).map(({ type }) => type);
  expect(types.map((type) => types.findIndex((other) => sameType(type, other)))).toEqual([0, 0, 2, -1, 4]);
  expect(types.map((type) => integerRange(type)).at(-1)).toEqual({ min: -128n, max: 127n });
});
