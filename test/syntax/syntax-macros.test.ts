import { describe, expect, test } from 'vitest';
import { parse, printBody, printFile } from './support.js';

describe('an unknown macro that stands for a piece of syntax', () => {
  test.each([
    ['switch (v) { IF_A(case 1:) IF_B(default: v = 1;) break; }', 'switch (v) { case 1: default: v = 1; break; }'],
    ['IF_A(if (v)) v = 1; else v = 2;', 'if (v) v = 1; else v = 2;'],
    ['IF_A(if (v) v = 1; else) v = 2;', 'if (v) v = 1; else v = 2;'],
    ['if (v) v = 1; IF_A(else if (w) v = 2;) else v = 3;', 'if (v) v = 1; else if (w) v = 2; else v = 3;'],
  ])('%s', (wrapped, plain) => {
    expect(printBody(wrapped, 'c')).toBe(printBody(plain, 'c'));
  });

  test.each([
    ['int f P((int a, char *b));', 'int f(int a, char *b);'],
    ['API int f OF((FILE *in)) { return 0; }', 'API int f(FILE *in) { return 0; }'],
    ['int (*f) P((void));', 'int (*f)(void);'],
    ['int n ATTRIBUTE((const));', 'int n ATTRIBUTE;'],
    ['int n ALIGNED((SIZE * 2));', 'int n ALIGNED;'],
  ])('%s', (wrapped, plain) => {
    expect(printFile(wrapped, 'c')).toBe(printFile(plain, 'c'));
  });

  test('names a label alike at the jump and at its target', () => {
    const printed = printBody('goto JOIN(end_, 1); v = 1; JOIN(end_, 1): ;', 'c');
    expect(printed.split('JOIN(end_,1)')).toHaveLength(3);
  });
});

test('the rows of a table are no skipped functions', () => {
  expect(parse('{ "a", f(1) },\n{ "b", f(2) },\n{ "c", f(3) },\n').skippedFunctions).toEqual([]);
});

test.each([
  ['int f() { return join(MAP(item, items) { return item.name; }, ","); }', 'c++'],
  ['int f() { return join(Mapper<T>(items) * [&](T item) { return item.name; }, ","); }', 'c++'],
  ['int f(format, va_alist) char *format; va_dcl\n{ return 0; }', 'c'],
] as const)('%s is read whole', (source, language) => {
  expect(parse(source, language)).toMatchObject({ skippedFunctions: [], isComplete: true });
});
