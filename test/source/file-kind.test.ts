import { expect, it } from 'vitest';
import { kindOf, languageOfContent } from '../../src/source/file-kind.js';

it('knows extensions in either case, and leaves .C and .h to the content', () => {
  const languages = ['a.c', 'A.CPP', 'a.ino', 'a.HPP', 'a.C', 'A.H'].map((name) => kindOf(`/${name}`)?.language);
  expect(languages).toEqual(['c', 'c++', 'c++', 'c++', undefined, undefined]);
  expect(['/c', '/a.c/b', '/a.txt'].map(kindOf)).toEqual([undefined, undefined, undefined]);
});

it.each([
  'class Shape { int sides; };',
  'struct Circle : Shape { int radius; };',
  'namespace a { int b; }',
  'template <typename T> T twice(T a);',
  'struct Name { std::string text; };',
  'struct A { virtual void draw(); };',
  'int area(const Shape &shape);',
  '#include <vector>',
])('takes %s for C++', (text) => {
  expect(languageOfContent(text)).toBe('c++');
});

it.each([
  'struct class { int private; int template, namespace; };',
  '/* class A { */ char *s = "std::string";',
  '#ifdef __cplusplus\n#if A\n#endif\ntemplate <class T> T a();\n#endif\nint b;',
  'void f(void) { asm volatile("" ::: "memory"); asm(NOP ::"r"(1)); }',
  '[[gnu::unused]] static int a;',
  'struct bits { unsigned private : 1, public : 1; };',
])('takes %s for C', (text) => {
  expect(languageOfContent(text)).toBe('c');
});
