import { describe, expect, it } from 'vitest';
import { sourceText } from '../../src/semantics/source-text.js';
import type { Entry, Initializer } from '../../src/semantics/tree.js';
import { describeType } from '../../src/semantics/type-names.js';
import type { Language } from '../../src/source/source-file.js';
import { bindSource, nodesOf, variableNamed } from '../support/bind.js';

const BRACKETS = { written: '{}', elided: '<>', designated: '[]' };

/** `{…}` is written, `<…>` elided and `[…]` designated; `?` marks doubt and `!` excess. */
function sketch(initializer: Initializer | undefined): string {
  if (initializer?.kind === 'value-initializer') return sourceText(initializer.value);
  if (initializer?.kind !== 'list-initializer') return `construct(${initializer?.arguments.map(sourceText).join(' ')})`;
  const [open, close] = BRACKETS[initializer.braces];
  return `${open}${initializer.entries.map(sketchEntry).join(' ')}${close}${initializer.isUncertain ? '?' : ''}`;
}

function sketchEntry({ slot, rangeEnd, isExcess, initializer }: Entry): string {
  const name = typeof slot === 'object' ? slot.name : (slot ?? '?');
  return `${isExcess ? '!' : name}${rangeEnd === undefined ? '' : `-${rangeEnd}`}=${sketch(initializer)}`;
}

const PRELUDE = `
struct point { int x, y; };
struct line { struct point from, to; char label[4]; };
union value { int number; char *text; };
struct tagged { int : 3; int tag; union { int a; float b; }; };
struct packet { int size; char data[]; };
struct foreign { mystery_t m; int after; };
extern struct point origin;
`;

const variableIn = (source: string, language: Language = 'c') =>
  variableNamed(bindSource(PRELUDE + source, language), 'v');

describe('a list in C', () => {
  it.each([
    ['struct line v = {1, 2, {3}, "ab"};', '{from=<x=1 y=2> to={x=3} label="ab"}'],
    ['struct line v = {origin, 1};', '{from=origin to=<x=1>}'],
    ['struct line v = {.to.y = 1, "a"};', '{to=[y=1] label="a"}'],
    ['struct line v = {.label = {"a"}, .from = 1, 2};', '{label="a" from=<x=1 y=2>}'],
    ['struct point v = {1, 2, 3};', '{x=1 y=2 !=3}'],
    ['struct point v = {y: 1, .x = 2, .x = 3};', '{y=1 x=2 x=3}'],
    ['int v[2] = {[1] = 1, 2, [2] = 3, [-1] = 4};', '{1=1 !=2 !=3 !=4}'],
    ['struct point v[1] = {[3].x = 1};', '{!=[x=1]}'],
    ['int v[9] = {[2 ... 4] = 1, 2};', '{2-4=1 5=2}'],
    ['union value v = {1, 2};', '{number=1 !=2}'],
    ['union value v = {.text = "a"};', '{text="a"}'],
    ['struct tagged v = {1, 2};', '{tag=1 #2=<a=2>}'],
    ['struct tagged v = {.b = 2};', '{#2=[b=2]}'],
    ['struct packet v = {2, {1, 2}};', '{size=2 data={0=1 1=2}}'],
    ['int *v = {1, 2};', '{0=1 !=2}'],
    ['char v[] = {"x"};', '"x"'],
    ['char *v[] = {"x"};', '{0="x"}'],
    ['char v[2][3] = {"a", "b"};', '{0="a" 1="b"}'],
  ])('%s', (source, expected) => {
    expect(sketch(variableIn(source).initializer)).toBe(expected);
  });

  it.each([
    ['mystery_t v = {1, {2}, .a = 3};', '{?=1 ?={?=2}? ?=3}?'],
    ['struct foreign v = {1, 2, 3};', '{m=1 ?=2 ?=3}?'],
    ['struct foreign v = {{1}, 2};', '{m={?=1}? after=2}'],
    ['struct foreign v = {.m = 1, .after = 2};', '{m=1 after=2}'],
    ['struct point v[1] = {MAKE(1), MAKE(2), {3}};', '{0=MAKE(1) ?=MAKE(2) ?={x=3}}?'],
    ['int v[1] = {MAYBE_NOTHING, 2};', '{0=MAYBE_NOTHING ?=2}?'],
    ['int v[2] = {[UNKNOWN] = 1, 2, 3};', '{?=1 ?=2 ?=3}?'],
    ['struct point v = {.z = 1, 2, 3};', '{?=1 ?=2 ?=3}?'],
    ['int v[2][UNKNOWN] = {1, 2, 3};', '{0=1 ?=2 ?=3}?'],
    ['struct self { struct self s; }; struct self v = {{1}, 2};', expect.stringContaining('!=2')],
  ])('invents nothing in %s', (source, expected) => {
    expect(sketch(variableIn(source).initializer)).toEqual(expected);
  });

  it.each([
    ['int v[] = {1, [7] = 2, 3, [2] = 4};', 'int[9]'],
    ['struct point v[] = {1, 2, 3};', 'struct point[2]'],
    ['char v[] = ("abc");', 'char[4]'],
    ['void *v[] = {v, &v[1]};', 'void *[2]'],
    ['int v[] = {1, MORE};', 'int[]'],
    ['struct point v[] = {{MORE}, {1}};', 'struct point[2]'],
    ['void f(void) { int v[] = {sizeof v[0], 2}; }', 'int[2]'],
  ])('gives a length to %s', (source, type) => {
    expect(describeType(variableIn(source).type)).toBe(type);
  });

  it('takes a table of many rows', () => {
    const rows = 5000;
    expect(variableIn(`struct point v[] = {${'{1, 2}, 3, 4,'.repeat(rows / 2)}};`).type).toMatchObject({
      length: rows,
    });
  });
});

describe('an initializer in C++', () => {
  const classes = `
    struct Named : point { std::string name; };
    struct Built { Built(int); Built(int, int); int n; };
    struct Heir : Built { using Built::Built; };
    class Sealed { int hidden; };`;

  it.each([
    ['Named v{1, 2, "a"};', '{point=<x=1 y=2> name="a"}'],
    ['Named v = {{1}, {"a", 1}};', '{point={x=1} name=construct("a" 1)}'],
    ['point v{origin};', 'origin'],
    ['point v(origin);', 'origin'],
    ['point v{make()};', '{x=make()}?'],
    ['Built v{1, 2};', 'construct(1 2)'],
    ['Built v = 1;', '1'],
    ['Heir v{1, 2};', 'construct(1 2)'],
    ['Sealed v{};', 'construct()'],
    ['Mystery v{1};', 'construct(1)'],
    ['Mystery v{.a = 1};', '{?=1}?'],
    ['int v(5);', '5'],
    ['point &v{origin};', 'origin'],
    ['struct { std::array<int, 2> a; } v = {1, 2};', '{a=1 ?=2}?'],
  ])('%s', (source, expected) => {
    expect(sketch(variableIn(classes + source, 'c++').initializer)).toBe(expected);
  });

  it('picks the constructor, but not for a copy that the class does not declare', () => {
    const source = `${PRELUDE}${classes} Built a(1, 2); Built b(a);`;
    const [first, second] = nodesOf(bindSource(source, 'c++'), 'constructor-initializer');
    expect(first?.symbol?.type.parameters).toHaveLength(2);
    expect(second?.symbol).toBeUndefined();
  });

  it('gives a bare list the type of its place', () => {
    const source = `${PRELUDE} void take(const line &); point f(point p) { take({}); p = {1}; return {2}; }`;
    const types = nodesOf(bindSource(source, 'c++'), 'temporary').map(({ type }) => describeType(type));
    expect(types).toEqual(['line', 'point', 'point']);
  });
});
