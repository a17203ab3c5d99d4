import { describe, expect, test } from 'vitest';
import { allChunks, preprocess, project, textOf } from './support.js';

/** Longer than one passage. */
const FILLER = Array.from({ length: 150 }, (_, index) => `int filler${index}(void) { return ${index}; }`).join('\n');
const BRANCH = '#ifdef WIDE\n#define N 2\nint wide;\n#else\n#define N 1\n#endif';

test.each([
  ['a macro that the branch changes', 'int f(void) { return N; }'],
  ['one that it reaches through another', '#define M (N + 1)\nint f(void) { return M; }'],
  ['a counter that it advances', '#ifdef WIDE\nint n = __COUNTER__;\n#endif\nint m = __COUNTER__;'],
  ['a pragma', '_Pragma("pack(2)") struct s { int a; };'],
  ['arguments across a directive', '#define ID(x) x\nint n = ID(\n#ifdef WIDE\n2\n#else\n1\n#endif\n);'],
  ['a stub that drops an address', '#ifndef REAL\n#define get(x)\n#endif\nvoid f(void) { int v; get(&v); }'],
])('a later pass reads %s as a first pass would', (_, code) => {
  const source = [BRANCH, FILLER, code, FILLER].join('\n');
  const outline = (unit) => allChunks(unit).map((chunk) => [textOf(chunk), chunk.pack, [...chunk.skippedNames]]);
  const later = preprocess(source, { maxConfigs: 8 }).units.find(({ key }) => key.includes('WIDE'));
  expect(outline(later)).toEqual(outline(preprocess(source, { compile: { defines: ['WIDE'] } }).unit));
});

test('a later pass does not read again what no changed macro touches', () => {
  const body = `void f(void) {\n${'g();\n'.repeat(1000)}h(N);\n}`;
  const [first, second] = preprocess(`${BRANCH}\n${body}`, { maxConfigs: 2 }).units.map((unit) =>
    unit.ownChunks.at(-1),
  );
  expect(textOf(second)).toContain('h ( 2 )');
  expect(second.tokens[10]).toBe(first.tokens[10]);
});

describe('in a header', () => {
  const header = [
    'static int before(void) { return STEP + __COUNTER__; }',
    FILLER,
    'static int sized(void) { return SIZE * __COUNTER__ + 1; }',
    FILLER.replaceAll('filler', 'other'),
  ].join('\n');
  const files = {
    'lib.h': header,
    'one.h': '#define SIZE 1\n#define STEP 5\n',
    'two.h': '#define SIZE 2\n#define STEP 5\n',
    'one.c': '#include "one.h"\n#include "lib.h"\n#undef STEP\n#define STEP 6\n',
    'two.c': '#include "two.h"\n#include "lib.h"\n',
  };
  const named = (unit, name) =>
    allChunks(unit).find(({ outline, tokens }) => (outline ?? tokens).some(({ text }) => text === name));

  test('a body that is asked for late has the macros of its own place', () => {
    const read = project(files);
    const [one, two] = [read('one.c').unit, read('two.c').unit];
    expect(
      named(one, 'before')
        .outline.map(({ text }) => text)
        .join(' '),
    ).toBe('static int before ( void ) { }');
    expect(textOf(named(one, 'before'))).toContain('{ return 5 + 0 ; }');
    expect(textOf(named(one, 'sized'))).toContain('{ return 1 * 1 + 1 ; }');
    expect(textOf(named(two, 'sized'))).toContain('{ return 2 * 1 + 1 ; }');
  });

  test('two readings share the declarations that they agree on', () => {
    const read = project(files);
    const [one, two] = [read('one.c').unit, read('two.c').unit];
    expect(named(two, 'other100')).toBe(named(one, 'other100'));
    expect(allChunks(two).map(textOf)).toEqual(allChunks(project(files)('two.c').unit).map(textOf));
  });
});
