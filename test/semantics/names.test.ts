import { describe, expect, it } from 'vitest';
import { describeType, describeUnaliased } from '../../src/semantics/type-names.js';
import { forEachChild, forEachNode } from '../../src/semantics/walk.js';
import type { Language } from '../../src/source/source-file.js';
import { bindSource, functionNamed, nodesOf, probesIn, recordNamed, variableNamed } from '../support/bind.js';

const typesIn = (source: string, language: Language = 'c', headers = {}) =>
  probesIn(source, language, { headers }).map(({ type }) => describeUnaliased(type));
const constantsIn = (source: string, language: Language = 'c', headers = {}) =>
  probesIn(source, language, { headers }).map(({ constant }) => constant);
const calleesIn = (source: string, language: Language = 'c', headers = {}) =>
  nodesOf(bindSource(source, language, { headers }), 'call').map(({ symbol }) => symbol);

describe('scopes in C', () => {
  it('lets inner names hide outer ones until their block ends', () => {
    const source = 'long x; void f(void) { probe(x); for (char x = 0;;) probe(x); { short x; probe(x); } probe(x); }';
    expect(typesIn(source)).toEqual(['long', 'char', 'short', 'long']);
  });

  it('tells which variable an initialized local hides', () => {
    const declarations = bindSource('long x; void f(void) { int x = 1, y = 2; }');
    expect(variableNamed(declarations, 'x').hides).toMatchObject({ isGlobal: true });
    expect(variableNamed(declarations, 'y').hides).toBeUndefined();
  });

  it('keeps tags apart from ordinary names', () => {
    const source = 'struct a { char c[3]; }; long a; void f(void) { probe(sizeof(a), sizeof(struct a)); }';
    expect(constantsIn(source)).toEqual([8n, 3n]);
  });

  it('lifts what a struct defines into the scope around it', () => {
    const nested = 'struct outer { struct inner { short s; } i; enum { DEEP = 7 } e; };';
    const use = 'probe(sizeof(struct inner), DEEP);';
    expect(constantsIn(`${nested} void f(void) { ${use} }`)).toEqual([2n, 7n]);
    expect(constantsIn(`void f(void) { ${nested} ${use} }`)).toEqual([2n, 7n]);
  });

  it("binds an array parameter's length to the parameter before it", () => {
    const source = 'enum { n = 3 }; void f(int n, int a[n], int b[static 2]) {}';
    expect(functionNamed(bindSource(source), 'f').parameters).toMatchObject([
      { parameterIndex: 0 },
      { type: { kind: 'pointer' }, declaredType: { length: undefined } },
      { declaredType: { length: 2, isStatic: true } },
    ]);
  });

  it('reads old-style definitions', () => {
    expect(typesIn('f(a, b) char *b; { probe(a, b); }')).toEqual(['int', 'char *']);
  });

  it('gives all declarations of a variable one symbol', () => {
    const source = 'extern int a[]; void f(void) { extern int a[]; } int a[] = {1, 2}; extern typeof(a) a;';
    const variables = new Set(nodesOf(bindSource(source), 'variable-declaration').map(({ variable }) => variable));
    expect([...variables].map(({ type, isDefined }) => [describeType(type), isDefined])).toEqual([['int[2]', true]]);
  });

  it('finds a function that is declared through a typedef', () => {
    const source = 'typedef long step(int); static step next; void f(void) { probe(next(1)); }';
    expect(typesIn(source)).toEqual(['long']);
    expect(calleesIn(source)[1]).toMatchObject({ name: 'next' });
  });
});

describe('declarations that conflict', () => {
  const headers = {
    'a.h': 'typedef int id; struct s { int a; }; typedef short same; enum { E = 1 };',
    'b.h': 'typedef long id; struct s { long b; }; typedef short int same; enum { E = 2 };',
  };
  const includes = '#include "a.h"\n#include "b.h"\n';
  const use = 'void f(void) { probe(sizeof(id), sizeof(struct s), sizeof(same), E); }';

  it('are unknown', () => {
    expect(constantsIn(includes + use, 'c', headers)).toEqual([undefined, undefined, 2n, undefined]);
  });

  it("yield to the file's own", () => {
    const own = 'typedef char id; struct s { char c[3]; }; enum { E = 9 };';
    expect(constantsIn(includes + own + use, 'c', headers)).toEqual([1n, 3n, 2n, 9n]);
  });
});

describe('definitions without end', () => {
  it.each<[string, Language]>([
    ['typedef U T; typedef T U;', 'c'],
    ['typedef struct T { struct T inner; } T;', 'c'],
    ['typedef char T[sizeof(T)];', 'c'],
    ['enum { A = B, B = A }; typedef char T[A];', 'c'],
    ['const int a = b, b = a; typedef char T[a];', 'c'],
    ['struct U; struct T : U {}; struct U : T {};', 'c++'],
    ['template <int N> struct R { R<N + 1> next; }; typedef R<0> T;', 'c++'],
    ['template <class X> struct R : R<X *> {}; typedef R<int>::missing T;', 'c++'],
    ['namespace a { using namespace b; } namespace b { using namespace a; using a::T; } using b::T;', 'c++'],
  ])('end as unknown: %s', (source, language) => {
    expect(constantsIn(`${source} void f(void) { probe(sizeof(T)); }`, language)).toEqual([undefined]);
  });

  it('do not exhaust the stack when they merely are long', () => {
    const links = Array.from({ length: 2000 }, (_, n) => n);
    const header = [
      `typedef char t0; ${links.map((n) => `typedef t${n} t${n + 1};`).join('')}`,
      `enum { e0, ${links.map((n) => `e${n + 1} = e${n} + 2`).join()} };`,
      `struct s0 { char c; }; ${links.map((n) => `struct s${n + 1} { struct s${n} s; };`).join('')}`,
    ].join('\n');
    const source = '#include "a.h"\nvoid f(void) { probe(sizeof(t2000), e2000, sizeof(struct s2000)); }';
    expect(constantsIn(source, 'c', { 'a.h': header })).toEqual([undefined, 4000n, undefined]);
  });
});

describe('a function', () => {
  it('has one definition, also in a header', () => {
    const headers = { 'a.h': 'static inline int g(int v) { return v; }' };
    const declarations = bindSource(
      '#include "a.h"\nint h(); void f(void) { g(h()); } int h(void) { return 1; }',
      'c',
      { headers },
    );
    const [g, h] = nodesOf(declarations, 'call').map(({ symbol }) => symbol);
    expect(g?.definition?.parameters[0]?.name).toBe('v');
    expect(h?.definition).toBe(functionNamed(declarations, 'h'));
  });

  it('has no definition to rely on if that is weak', () => {
    expect(calleesIn('__attribute__((weak)) void g(void) {} void f(void) { g(); }')[0]?.definition).toBeUndefined();
  });

  it.each<[string, Language, boolean]>([
    ['', 'c', true],
    ['void *memset(void *, int, unsigned long);', 'c', true],
    ['char *memset();', 'c', true],
    ['static inline void *memset(void *p, int v, size_t n) { return p; }', 'c', true],
    ['static void *memset(void *p, int v, size_t n) { return p; }', 'c', false],
    ['void memset(struct pool *pool, int v, size_t n);', 'c', false],
    ['void memset(void *p, int v);', 'c', false],
    ['using namespace std;', 'c++', true],
    ['using std::memset;', 'c++', true],
    ['namespace my { void memset(void *, int, size_t); } using my::memset;', 'c++', false],
  ])('after `%s` in %s behaves as the library says: %s', (before, language, expected) => {
    const [symbol] = calleesIn(`${before}\nvoid f(void *p) { memset(p, 0, 1); }`, language);
    expect(symbol?.behaviour !== undefined).toBe(expected);
  });

  it.each<[string, Language, string | undefined]>([
    ['void f(int a) {}', 'c', 'f'],
    ['static void f(); void f(int a) {}', 'c', undefined],
    ['extern "C" void f(struct s *a) {}', 'c++', 'f'],
    ['void f(long); void f(const int a) {}', 'c++', 'f(int)'],
    ['typedef char byte; void f(const byte &a) {}', 'c++', 'f(char const&)'],
    ['namespace n { struct A { void f(A *) const; }; } void n::A::f(A *a) const {}', 'c++', 'n::A::f(n::A*) const'],
    ['namespace n { void f(int); } void n::f(int) {}', 'c++', 'n::f(int)'],
    ['namespace { void f() {} }', 'c++', undefined],
    ['template <class T> void f(T) {}', 'c++', undefined],
  ])('`%s` in %s links as %s', (source, language, linkName) => {
    expect(functionNamed(bindSource(source, language), 'f').symbol?.linkName).toBe(linkName);
  });
});

describe('names in C++', () => {
  it('are found through namespaces, aliases and nested classes', () => {
    const source = `
      namespace a { namespace b { struct S { struct In { enum { N = 3 }; }; static constexpr int M = In::N + 1; }; } const int K = 1; }
      namespace ab = a::b;
      const int K = 2;
      namespace a { void f() { using namespace b; probe(S::M, ab::S::In::N, K, ::K); } }`;
    expect(constantsIn(source, 'c++')).toEqual([4n, 3n, 1n, 2n]);
  });

  it("prefer the project's type to the library's", () => {
    const source =
      'using namespace std; namespace n { struct string { char c; }; void f(string a, std::string b) { probe(a, b); } }';
    expect(typesIn(source, 'c++')).toEqual(['string', 'std::string']);
  });

  it('reach later members and those of bases through an implicit this', () => {
    const source = `
      struct Base { short inherited; };
      struct A : Base { void f() const { probe(later, inherited); } void g(); union { long later; }; };
      void A::g() { probe(later, Base::inherited); }`;
    expect(typesIn(source, 'c++')).toEqual(['const long', 'const short', 'long', 'short']);
    expect(probesIn(source, 'c++')[1]).toMatchObject({ kind: 'member', object: { operand: { kind: 'this' } } });
  });

  it('join a method to its definition outside the class', () => {
    const source = `
      template <class T> struct A { A(int); A(T *); struct In; static int count; int n; };
      template <class U> A<U>::A(int v) : n(v) {}
      struct B { struct In; void f(int); void f(char); static int count; };
      struct B::In { int deep; };
      void B::f(char) { In in; probe(in.deep); }
      int B::count = 1;`;
    const declarations = bindSource(source, 'c++');
    const definitionsOf = (name: string) => recordNamed(declarations, name).methods.map(({ definition }) => definition);
    expect(definitionsOf('A')).toEqual([functionNamed(declarations, 'A'), undefined]);
    expect(definitionsOf('B')).toEqual([undefined, functionNamed(declarations, 'f')]);
    expect(functionNamed(declarations, 'A').memberInitializers[0]?.field?.name).toBe('n');
    expect(variableNamed(declarations, 'count').linkName).toBe('B::count');
    expect(typesIn(source, 'c++')).toEqual(['int']);
  });

  it('read a declaration with a member as its argument as a variable', () => {
    const source = 'struct Lock { Lock(int); }; struct A { int m; void f(); }; void A::f() { Lock lock(m); }';
    expect(variableNamed(bindSource(source, 'c++'), 'lock').initializer?.kind).toBe('constructor-initializer');
  });

  it('choose an explicit specialization, and no template that has partial ones', () => {
    const source = `
      template <class T> struct A { T t; }; template <> struct A<char> { char c[3]; };
      template <class T> struct B { T t; }; template <class T> struct B<T *> { char c; };
      void f() { probe(sizeof(A<long>), sizeof(A<char>), sizeof(A<Other>), sizeof(B<int *>)); }`;
    expect(constantsIn(source, 'c++')).toEqual([8n, 3n, undefined, undefined]);
  });

  it('tell the members of a template from those of its partial specialization', () => {
    const source = `
      template <class T> struct A { void f(); short v; }; template <class T> struct A<T *> { void f(); long v; };
      template <class T> void A<T>::f() { probe(v); }
      template <class T> void A<T *>::f() { probe(v); }`;
    expect(typesIn(source, 'c++')).toEqual(['short', '…']);
  });

  it('mark a method as virtual if it overrides one', () => {
    const source = 'struct A { virtual void f(); }; struct B : A { void f(); void g(); };';
    expect(recordNamed(bindSource(source, 'c++'), 'B').methods.map(({ method }) => method?.isVirtual)).toEqual([
      true,
      false,
    ]);
  });

  it('list what a lambda captures, and how', () => {
    const source =
      'int g; void f(int a, int b, int c, int d) { [&, b, e = d](int c) { int own = a + b + c + e + g; }; }';
    const [lambda] = nodesOf(bindSource(source, 'c++'), 'lambda');
    expect(lambda?.captures.map(({ variable, isByReference }) => (isByReference ? '&' : '') + variable.name)).toEqual([
      'b',
      '&d',
      '&a',
    ]);
  });

  it('deduce the variable of a range loop', () => {
    const source =
      'void f(const short (&a)[2], std::vector<long> v) { for (auto &x : a) for (auto y : v) probe(x, y); }';
    expect(typesIn(source, 'c++')).toEqual(['const short', 'long']);
  });
});

it('sets the parent of every node', () => {
  const source = `
    struct A { int n = 1 + 2; A() : n{3} { struct L { int f() { return sizeof(int); } }; } };
    int table[] = { [1] = 2 };
    int f(int *p) {
      if (int a = *p) switch (a) { case 1: goto end; }
      while (int *q = p) do { try { throw new int(q[0]); } catch (int e) { delete p; } } while (!p);
      auto [x, y] = A();
      end: return [=] { return p ? ({ x; }) : (p++, 0); }();
    }`;
  let count = 0;
  for (const root of bindSource(source, 'c++')) {
    expect(root.parent).toBeUndefined();
    forEachNode(root, (node) => {
      forEachChild(node, (child) => {
        expect(child.parent === node).toBe(true);
        count++;
      });
    });
  }
  expect(count).toBeGreaterThan(60);
});
