import { describe, expect, test } from 'vitest';
import type { Language } from '../../src/source/source-file.js';
import { DeclarationIndex } from '../../src/syntax/declaration-index.js';
import { preprocess, project, textOf } from '../preprocess/support.js';

/** Each identifier that some chunk is listed under, with its class. */
function declared(source: string, language: Language): string {
  const index = new DeclarationIndex().forUnit(preprocess(source, { language }).unit);
  const names = [...new Set(source.match(/operator\W+(?=\()|~?[A-Za-z_]\w*/g))];
  return names
    .filter((name) => index.chunksDeclaring(name).length > 0)
    .map((name) => `${name}:${index.classify(name)}`)
    .join(' ');
}

describe('the names that a chunk declares', () => {
  test.each([
    ['static used a = other, *b[size] = { x, y }, (*c)(used p);', 'a:value b:value c:value'],
    ['typedef used a, *b, (*c)(used p), d(used p);', 'a:type b:type c:type d:type'],
    [
      'struct a { struct b { used m; } n; enum { C = x, D } o; struct used *p; } e;',
      'a:unknown b:unknown C:value D:value e:value',
    ],
    ['struct a; struct used *b(struct used *p);', 'a:unknown b:value'],
    ['used a(used p) { struct local { int m; } l; }', 'a:value'],
    ['int a(p, q) used p; used *q; { }', 'a:value'],
    ['API used WINAPI a(used p);', 'a:value'],
    ['used (a)(used p); used (*b(used p))[2];', 'a:value b:value'],
    ['typeof(used) a __attribute__((aligned(n))); _Static_assert(used, "");', 'a:value'],
    ['LIST_HEAD(x, used) a; static DEFINE_LOCK(y);', 'a:value'],
  ])('in C: %s', (source, names) => {
    expect(declared(source, 'c')).toBe(names);
  });

  test.each([
    ['class A final : public Used { int m; struct B {}; enum { C }; };', 'A:type B:unknown C:unknown'],
    ['template <class T = Used> struct A {}; template <class T> T b(T p) noexcept(x);', 'A:template b:template'],
    ['using A = Used; using Other::b; enum class C : Used { D };', 'A:type b:unknown C:type D:unknown'],
    ['Used<Other, int> a(1), b{2}; Other::Used &Owner::c() const { }', 'a:value b:value c:unknown'],
    ['A::A(int p) : m(p) { } B::~B() { } bool operator==(Used, Used);', 'A:unknown ~B:unknown operator==:unknown'],
    ['struct a { }; int a(struct a *p);', 'a:unknown'],
  ])('in C++: %s', (source, names) => {
    expect(declared(source, 'c++')).toBe(names);
  });
});

test('a unit sees only its own headers, in source order, whatever was indexed before', () => {
  const open = project({
    'first.h': 'extern int a;',
    'second.h': 'extern int a, b;',
    'one.c': '#include "second.h"\n#include "first.h"\nint a = 1;',
    'two.c': 'static int c;\n#include "first.h"',
  });
  const index = new DeclarationIndex();
  const one = index.forUnit(open('one.c').unit);
  const two = index.forUnit(open('two.c').unit);
  expect(one.chunksDeclaring('a').map(textOf)).toEqual(['extern int a , b ;', 'extern int a ;', 'int a = 1 ;']);
  expect(two.chunksDeclaring('a').map(textOf)).toEqual(['extern int a ;']);
  expect([one.classify('c'), two.classify('b'), two.classify('c')]).toEqual(['unknown', 'unknown', 'value']);
});

test('namespaces and their directives are known', () => {
  const source = 'namespace a::b { int c; } namespace d = a::b; using namespace a;';
  const index = new DeclarationIndex().forUnit(preprocess(source, { language: 'c++' }).unit);
  expect(['a', 'b', 'c', 'd'].filter((name) => index.isNamespace(name))).toEqual(['a', 'b', 'd']);
  expect(index.namespaceDirectives().map(textOf)).toEqual(['namespace d = a :: b ;', 'using namespace a ;']);
});
