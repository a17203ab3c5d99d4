import { describe, expect, test } from 'vitest';
import { SourceError } from '../../src/source/source-file.js';
import type * as ast from '../../src/syntax/ast.js';
import { MAX_CHAIN_LENGTH, MAX_NESTING } from '../../src/syntax/limits.js';
import { parse, printBody, statementsOf } from './support.js';

const LONG = 2000;
const times = (count: number, text: string, separator = '') => Array<string>(count).fill(text).join(separator);

/** Counts nodes only. */
function depthOf(value: object): number {
  const children = Object.entries(value).filter(
    ([key, child]) => child instanceof Object && !['first', 'last'].includes(key),
  );
  return children.reduce((depth, [, child]) => Math.max(depth, depthOf(child)), 0) + ('kind' in value ? 1 : 0);
}

describe.each(['c', 'c++'] as const)('in %s', (language) => {
  test.each([
    ['else if', times(LONG, 'if (a) b();', ' else ')],
    ['sum', `${times(LONG, 'a', ' + ')};`],
    ['mixed operators', `${times(LONG, 'a + a', ' - ')};`],
    ['commas', `${times(LONG, 'a++', ', ')};`],
    ['cases', `switch (a) { ${times(LONG, 'case 1: b();')} }`],
    ['labels', `${times(LONG, 'a: ')};`],
  ])('a long run of %s gives a shallow tree', (_, body) => {
    const statements = statementsOf(body, language);
    expect(depthOf(statements)).toBeLessThan(20);
    expect(printBody(body, language).length).toBeGreaterThan(LONG * 2);
  });

  test('a flattened `else if` leaves the chain after each branch', () => {
    const count = MAX_CHAIN_LENGTH + 1;
    expect(printBody(`${times(count, 'if (a) b(); else ')} c();`, language)).toBe(
      `{ ${times(count, 'if (a) { b(); goto else#; } ')}c(); else#: }`,
    );
  });

  test('depth adds up across constructs that are parsed one by one', () => {
    const nest = (levels: number) => `${times(levels, '- - - - - - - - (')}a${times(levels, ')')};`;
    expect(depthOf(statementsOf(nest(50), language))).toBeGreaterThan(400);
    expect(() => statementsOf(nest(100), language)).toThrow(SourceError);
  });

  test('constructs of one shape each keep their own names', () => {
    expect(printBody('if (a) f(b + 1); if (c) g(d + 2);', language)).toBe(
      `${printBody('if (a) f(b + 1);', language)} ${printBody('if (c) g(d + 2);', language)}`,
    );
    expect(printBody('if (c) g(d + 2);', language)).toMatch(/c.*g.*d.*2/);
  });

  test('a long table keeps each row', () => {
    const [table] = parse(`struct s t[] = { ${times(LONG, '{ 1, -2, "a" }, { a + 1 }, 3,')} };`, language).declarations;
    const list = (table as ast.SimpleDeclaration).declarators[0]!.initializer as ast.InitializerList;
    expect(list.items).toHaveLength(3 * LONG);
  });

  test('nesting just within the limit parses', () => {
    const depth = MAX_NESTING - 10;
    expect(depthOf(statementsOf(`${times(depth, 'f(')}${times(depth, ')')};`, language))).toBeGreaterThan(depth);
  });

  test.each([
    ['parentheses', `${times(LONG, '(')}a${times(LONG, ')')};`],
    ['blocks', times(LONG, '{') + times(LONG, '}')],
    ['ifs', `${times(LONG, 'if (a) ')};`],
    ['macro loops', `${times(LONG, 'each(a) ')};`],
    ['negations', `${times(LONG, '!')}a;`],
    ['conditionals', `${times(LONG, 'a ? b : ')}c;`],
    ['members', `a${times(LONG, '.b')};`],
    ['pointers', `int ${times(LONG, '*')}a;`],
  ])('too deep a nest of %s names the limit', (_, body) => {
    const read = () => statementsOf(body, language);
    expect(read).toThrow(SourceError);
    expect(read).toThrow(`limit of ${MAX_NESTING} levels`);
  });
});

test('too deep a nest of template arguments names the limit', () => {
  expect(() => parse(`${times(320, 'A<')}int${times(320, '>')} a;`, 'c++')).toThrow(SourceError);
});
