import { describe, expect, it } from 'vitest';
import { isWrittenInPlace, siteOf, type Token } from '../../src/preprocess/token.js';
import type { Span } from '../../src/source/source-file.js';
import { expand, preprocess } from './support.js';

describe('expansion', () => {
  it.each([
    ['#define A A + B\n#define B A\nA;', 'A + A ;'],
    ['#define f(a) a*g\n#define g(a) f(a)\nf(2)(9);', '2 * 9 * g ;'],
    ['#define F(a) a\nx F + F\n(1);', 'x F + 1 ;'],
    ['#define F (a)\nF;', '( a ) ;'],
    ['#define S(a) #a\nS( a  +"b\\n" ) S();', '"a +\\"b\\\\n\\"" "" ;'],
    ['#define S(a) #a\n#define X(a) S(<a a>)\n#define N 1\nX( N);', '"<1 1>" ;'],
    ['#define J(a, b) a ## b\nJ(x, 1) J(, y) J(,) J(<, <) J(+, -) J(L, "s");', 'x1 y << + - L"s" ;'],
    ['#define P(f, ...) p(f, ## __VA_ARGS__)\nP(a) P(a, b, c);', 'p ( a ) p ( a , b , c ) ;'],
    ['#define P(rest...) p(0, ##rest)\nP() P(1);', 'p ( 0 ) p ( 0 , 1 ) ;'],
    ['#define E\n#define O(...) [__VA_OPT__(x,) __VA_ARGS__]\nO() O(E) O(1);', '[ ] [ ] [ x , 1 ] ;'],
    ['#define F(a, b) a b\nF(1,\n#ifdef X\n2\n#else\n3\n#endif\n);', '1 3 ;'],
    ['#define F(a, b) a\n#define N 1\nF(N);', 'F ( 1 ) ;'],
    ['#define A 1\n#pragma push_macro("A")\n#undef A\nx A\n#pragma pop_macro("A")\nA;', 'x A 1 ;'],
    ['\n#define L __LINE__\nL __FILE__ __COUNTER__ __COUNTER__;', '3 "main.c" 0 1 ;'],
    ['int _Pragma("GCC diagnostic push") __pragma(warning(disable: 1)) a;', 'int a ;'],
    ['NULL offsetof assert bool EOF;', 'NULL offsetof assert bool EOF ;'],
    ['#define INT_MAX 5\nINT_MAX UINT64_C(1) PRIu64 SIZE_MAX;', '5 1UL "lu" 18446744073709551615UL ;'],
  ])('of %j', (text, expected) => {
    expect(expand(text)).toBe(expected);
  });

  it('follows the target', () => {
    const text = 'INT_MAX LONG_MAX __SIZEOF_POINTER__ _WIN32 __linux__;';
    expect(expand(text, { target: 'llp64' })).toBe('2147483647 2147483647L 8 1 __linux__ ;');
    expect(expand(text, { target: 'ip16' })).toBe('32767 2147483647L 2 _WIN32 __linux__ ;');
  });

  it('obeys -D and -U', () => {
    const compile = { defines: ['A', 'B=x==2', 'F(a)=a+a', 'E=', '_WIN32'], undefines: ['__GNUC__'] };
    expect(expand('A B F(3) E __GNUC__ __linux__;', { compile })).toBe('1 x == 2 3 + 3 __GNUC__ __linux__ ;');
  });
});

describe('conditions', () => {
  it.each([
    '-1 > 0u && -1 < 0 && 0xffffffffffffffff > 0',
    "'a' == 97 && '\\377' < 0 && '\\n' == 10",
    '1 || 1 / 0',
    '!UNKNOWN(1, (2)) && !unknown',
    'HAS_ONE && defined ONE && !defined(TWO)',
    '__has_include(<stdio.h>) && __has_include("main.c") && !__has_include(<windows.h>)',
    '__has_attribute(__packed__) && !__has_feature(address_sanitizer) && defined __has_builtin',
    '!true',
  ])('%s holds', (condition) => {
    expect(expand(`#define ONE\n#define HAS_ONE defined(ONE)\n#if ${condition}\nint yes;\n#endif`)).toBe('int yes ;');
  });

  it('know #elifdef and #elifndef', () => {
    expect(expand('#if 0\n#elifdef X\na;\n#elifndef X\nb;\n#else\nc;\n#endif')).toBe('b ;');
  });

  it('know the words of C++', () => {
    expect(expand('#if true and not false\nint yes;\n#endif', { language: 'c++' })).toBe('int yes ;');
  });
});

describe('the origin of a token', () => {
  const spelling = (span?: Span) => span?.file.text.slice(span.start, span.end);
  const tokenIn = (text: string, wanted: string) =>
    preprocess(text).unit.ownChunks[0]?.tokens.find((token) => token.text === wanted) as Token;

  it('leads through each macro to the outermost use', () => {
    const token = tokenIn('#define INNER 7\n#define OUTER(a) a + INNER\nint x = OUTER(y);', '7');
    expect(spelling(token)).toBe('7');
    expect(spelling(siteOf(token))).toBe('OUTER(y)');
    expect(token.expansion).toMatchObject({ macroName: 'INNER', parent: { macroName: 'OUTER' } });
    expect(spelling(token.expansion?.definition)).toBe('INNER');
  });

  it('is the file for an argument, which may not be edited', () => {
    const token = tokenIn('#define F(a) (a)\nint x = F( y);', 'y');
    expect(token).toMatchObject({ expansion: undefined, isMacroArgument: true });
    expect(isWrittenInPlace({ first: token, last: token })).toBe(false);
  });

  it('reaches to a parenthesis outside the body', () => {
    expect(spelling(siteOf(tokenIn('#define NEW(a) 7\n#define OLD NEW\nint x = OLD(1);', '7')))).toBe('OLD(1)');
  });

  it.each([
    ['#ifndef G\n#define G\n#define N 7\n#endif', false],
    ['#ifndef N\n#define N 7\n#endif', true],
    ['#if 1\n#define N 7\n#endif', true],
  ])('tells whether the definition in %j is conditional', (header, isConditional) => {
    const { unit } = preprocess({ 'main.c': '#include "n.h"\nint x = N;', 'n.h': header });
    expect(unit.ownChunks[0]?.tokens[3]?.expansion).toMatchObject({ isConditional });
  });
});
