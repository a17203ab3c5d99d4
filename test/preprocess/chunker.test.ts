import { describe, expect, it } from 'vitest';
import type { Language } from '../../src/source/source-file.js';
import { allChunks, preprocess, textOf } from './support.js';

const chunksOf = (text: string, language: Language = 'c') => preprocess(text, { language }).unit.ownChunks;
const squeeze = (text: string) => text.replace(/\s/g, '');

function expectOneChunk(text: string, language: Language, isFunction: boolean) {
  const chunks = chunksOf(`int before;\n${text}\nint after;`, language);
  expect(chunks.map((chunk) => squeeze(textOf(chunk)))).toEqual(['intbefore;', squeeze(text), 'intafter;']);
  expect(chunks[1]?.isFunction).toBe(isFunction);
}

describe('one chunk', () => {
  it.each([
    'int f(void) { if (a) { b; } }',
    'struct s f(void) { }',
    'struct s *f(struct t *p) { }',
    'struct s (*f(void))(int) { }',
    'enum e f(enum e v) { }',
    'struct s { int a; } f(void) { }',
    'static void __attribute__((noreturn)) f(void) { }',
    'int f(a, b) int a; struct s *b; { return a; }',
    'main(argc, argv)\nint argc;\nchar **argv;\n{ }',
    'API(int)\nf(void)\n{ }',
    'TEST(a, b) { }',
    'void f(int a[sizeof(struct { int b; })]) { }',
  ])('is the C function %j', (text) => {
    expectOneChunk(text, 'c', true);
  });

  it.each([
    'struct s { int a; } x, y;',
    'typedef struct __attribute__((packed)) { int a; } t;',
    'struct ALIGNED(8) s { int a; };',
    'struct API ALIGNED(8) s { int a; };',
    'int (*table[])(void) = { f, g }, other[] = { 1 };',
    'struct s *p = &(struct s){ 1 };',
    'DECLARE(name) = { 1 };',
    'LIST(struct { int a; }, name);',
    'int namespace, class;',
  ])('is the C declaration %j', (text) => {
    expectOneChunk(text, 'c', false);
  });

  it.each([
    'A::A() : a{1}, b(2), c<int>{3} { }',
    'template <class... T> A::A(T... t) : T{t}... { }',
    'template <class T = int, int N = (1 > 2)> T f(T t = {}) { }',
    'A &A::operator=(const A &) { }',
    'bool operator<(A a, A b) { }',
    'bool A::operator()(int) const noexcept { }',
    'auto f() -> struct s { }',
    'std::vector<std::pair<int, int>> f() { }',
    'void f() try { } catch (int) { } catch (...) { }',
    'A::A() try : a{1} { } catch (...) { }',
    'extern "C" int f() { }',
    '[[nodiscard]] int f() { }',
    'template <class T> requires requires(T t) { t.a; } void f(T) { }',
  ])('is the C++ function %j', (text) => {
    expectOneChunk(text, 'c++', true);
  });

  it.each([
    'class API(x) A final : public B<decltype(f())> { void f() { } };',
    'template <class T> struct A<T *, void(int)> { };',
    'enum class E : int { a };',
    'auto l = [](int a) { return a; };',
    'std::function<void(int)> f{g};',
    'Point p{1, 2}, q{3, 4};',
    'bool less = a < b, table[] = { 1 };',
    'namespace fs = std::filesystem;',
    'using namespace std;',
  ])('is the C++ declaration %j', (text) => {
    expectOneChunk(text, 'c++', false);
  });
});

describe('scopes', () => {
  it('are consumed, and named on each chunk', () => {
    const text = `namespace a::b { int x; namespace { int y; } inline namespace v1 { int z; } }
      extern "C" { int c; } namespace n VISIBILITY(default) { int d; };`;
    expect(chunksOf(text, 'c++').map((chunk) => chunk.namespaces)).toEqual([
      ['a', 'b'],
      ['a', 'b', ''],
      ['a', 'b'],
      [],
      ['n'],
    ]);
  });

  it('reach into headers', () => {
    const files = { 'main.c': 'namespace a {\n#include "x.h"\n}\n#include "x.h"', 'x.h': 'int x;' };
    expect(allChunks(preprocess(files, { language: 'c++' }).unit).map((chunk) => chunk.namespaces)).toEqual([
      ['a'],
      [],
    ]);
  });
});

describe('an unknown macro without a semicolon', () => {
  it.each([
    ['__BEGIN_DECLS\nint a;\n__END_DECLS', ['int a ;']],
    ['THING(x)\nTHING(y)\nstatic int a;', ['THING ( x )', 'THING ( y )', 'static int a ;']],
    ['THING(x)\n\nname_t a;', ['THING ( x )', 'name_t a ;']],
    ['name_t\na;', ['name_t a ;']],
    ['static\nint a;', ['static int a ;']],
  ])('in %j', (text, expected) => {
    expect(chunksOf(text).map(textOf)).toEqual(expected);
  });
});

describe('half-typed code', () => {
  const rest = 'static int g(void)\n{\n  return 1;\n}\n';
  it.each([
    'void f(void)\n{\n  if (a) {\n}\n',
    'void f(void)\n{\n  a = 1;\n',
    'void f(int a,\n',
    'void f(void)\n{\n  }\n}\n',
    'struct s {\n  int a;\n',
    'struct s {\n  int a;\n}\n\n',
    'int table[] = {\n  1,\n}\n\n',
    '#define F(a) a\nvoid f(void)\n{\n  F(1;\n}\n',
  ])('%j does not cost the next function', (text) => {
    const last = chunksOf(text + rest).at(-1);
    expect(last && textOf(last)).toBe('static int g ( void ) { return 1 ; }');
    expect(last?.isFunction).toBe(true);
  });

  it('is not suspected in a function without indentation', () => {
    expect(chunksOf('void f(void)\n{\nif (a) {\n}\nint b;\n}\n')).toHaveLength(1);
  });
});

it('records #pragma pack', () => {
  const text = `#define N 2\n#pragma pack(push, outer, N)\nint a;\n_Pragma("pack(push, 4)") int b;\n#pragma pack(pop, outer)
    int c;\n#include <pshpack1.h>\nint d;\n#include <poppack.h>\n#pragma pack(8)\nint e;\n#pragma pack()\nint f;`;
  expect(chunksOf(text).map((chunk) => chunk.pack)).toEqual([2, 4, undefined, 1, 8, undefined]);
});

it('lists the names in skipped branches that could be taken', () => {
  const text = `#ifdef X\nint outside;\n#endif\nvoid f(void) {
    #ifdef X\n a = 1;\n#if 0\n dead;\n#else\n b;\n#endif\n#elif 1\n taken;\n#else\n never;\n#endif
    #ifndef X\n#else\n c;\n#endif\n}\nint g;`;
  expect(chunksOf(text).map((chunk) => [...chunk.skippedNames].filter((name) => !name.includes('@')))).toEqual([
    ['a', 'b', 'c'],
    [],
  ]);
});
