import { expect, test } from 'vitest';
import { allChunks, preprocess, textOf } from './support.js';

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
  const describe = (unit) => allChunks(unit).map((chunk) => [textOf(chunk), chunk.pack, [...chunk.skippedNames]]);
  const later = preprocess(source, { maxConfigs: 8 }).units.find(({ key }) => key.includes('WIDE'));
  expect(describe(later)).toEqual(describe(preprocess(source, { compile: { defines: ['WIDE'] } }).unit));
});

test('a later pass does not read again what no changed macro touches', () => {
  const body = `void f(void) {\n${'g();\n'.repeat(1000)}h(N);\n}`;
  const [first, second] = preprocess(`${BRANCH}\n${body}`, { maxConfigs: 2 }).units.map((unit) =>
    unit.ownChunks.at(-1),
  );
  expect(textOf(second)).toContain('h ( 2 )');
  expect(second.tokens[10]).toBe(first.tokens[10]);
});
