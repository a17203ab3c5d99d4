import fc from 'fast-check';
import { expect, test } from 'vitest';
import { propertyOptions } from '../support/property.js';
import { printBody } from './support.js';

/** `text` has only the parentheses that the standard's grammar needs; `tree` is as the printer gives it. */
interface Sample {
  text: string;
  tree: string;
  level: number;
}

const BINARY = [
  ['||'],
  ['&&'],
  ['|'],
  ['^'],
  ['&'],
  ['==', '!='],
  ['<', '>', '<=', '>='],
  ['<<', '>>'],
  ['+', '-'],
  ['*', '/', '%'],
];
const [COMMA, ASSIGNMENT, CONDITIONAL, LOGICAL_OR] = [0, 1, 2, 3];
const CAST = LOGICAL_OR + BINARY.length;
const UNARY = CAST + 1;
const POSTFIX = UNARY + 1;

const at = (level: number, { text, level: own }: Sample) => (own >= level ? text : `(${text})`);

const { expression } = fc.letrec<{ expression: Sample; place: Sample }>((tie) => {
  const any = tie('expression');
  const name = fc.constant({ text: 'a', tree: 'a', level: POSTFIX });
  const binary = fc.constantFrom(
    ...BINARY.flatMap((row, rank) => row.map((word) => [word, LOGICAL_OR + rank] as const)),
  );
  const step = fc.constantFrom('++', '--');
  return {
    place: fc.oneof(
      { maxDepth: 3, depthIdentifier: 'depth' },
      name,
      any.map((x) => ({ text: `* ${at(CAST, x)}`, tree: `(*${x.tree})`, level: UNARY })),
      any.map((x) => ({ text: `${at(POSTFIX, x)} -> m`, tree: `${x.tree}->m`, level: POSTFIX })),
      fc
        .tuple(any, any)
        .map(([x, y]) => ({ text: `${at(POSTFIX, x)}[${y.text}]`, tree: `${x.tree}[${y.tree}]`, level: POSTFIX })),
    ),
    expression: fc.oneof(
      { maxDepth: 4, depthIdentifier: 'depth' },
      name,
      tie('place'),
      fc.tuple(any, binary, any).map(([x, [word, level], y]) => ({
        text: `${at(level, x)} ${word} ${at(level + 1, y)}`,
        tree: `(${x.tree} ${word} ${y.tree})`,
        level,
      })),
      fc
        .tuple(fc.constantFrom('-', '!', '~', '&'), any)
        .map(([word, x]) => ({ text: `${word} ${at(CAST, x)}`, tree: `(${word}${x.tree})`, level: UNARY })),
      fc
        .tuple(step, tie('place'))
        .map(([word, x]) => ({ text: `${word} ${at(UNARY, x)}`, tree: `(${word}${x.tree})`, level: UNARY })),
      fc
        .tuple(step, tie('place'))
        .map(([word, x]) => ({ text: `${at(POSTFIX, x)} ${word}`, tree: `(${x.tree}${word})`, level: POSTFIX })),
      any.map((x) => ({ text: `(T) ${at(CAST, x)}`, tree: `cast(T, ${x.tree})`, level: CAST })),
      any.map((x) => ({ text: `sizeof ${at(UNARY, x)}`, tree: `sizeof(${x.tree})`, level: UNARY })),
      fc.constant({ text: 'sizeof(T)', tree: 'sizeof(type(T))', level: UNARY }),
      fc.tuple(any, any).map(([x, y]) => ({
        text: `${at(POSTFIX, x)}(${at(ASSIGNMENT, y)})`,
        tree: `${x.tree}(${y.tree})`,
        level: POSTFIX,
      })),
      fc.tuple(any, any, any).map(([x, y, z]) => ({
        text: `${at(LOGICAL_OR, x)} ? ${y.text} : ${at(CONDITIONAL, z)}`,
        tree: `(${x.tree} ? ${y.tree} : ${z.tree})`,
        level: CONDITIONAL,
      })),
      fc.tuple(tie('place'), fc.constantFrom('=', '+='), any).map(([x, word, y]) => ({
        text: `${x.text} ${word} ${at(ASSIGNMENT, y)}`,
        tree: `(${x.tree} ${word} ${y.tree})`,
        level: ASSIGNMENT,
      })),
      fc
        .tuple(any, any)
        .map(([x, y]) => ({ text: `${x.text}, ${at(ASSIGNMENT, y)}`, tree: `(${x.tree} , ${y.tree})`, level: COMMA })),
    ),
  };
});

test.each(['c', 'c++'] as const)('operators group as the standard says, in %s', (language) => {
  fc.assert(
    fc.property(expression, ({ text, tree }) => {
      expect(printBody(`int a; ${text};`, language)).toBe(`a: int; ${tree};`);
    }),
    propertyOptions(300),
  );
});
