import fc from 'fast-check';
import { expect, it } from 'vitest';
import { blankOut, commentsAndLiterals } from '../../src/source/comments.js';
import { propertyOptions } from '../support/property.js';

const commentsOf = (text: string) =>
  [...commentsAndLiterals(text)]
    .filter(({ kind }) => kind === 'comment')
    .map(({ start, end }) => text.slice(start, end));

it.each([
  ['a /* b */ c // d\ne', ['/* b */', '// d']],
  ['"// a" /* b */ "\\" /* c */"', ['/* b */']],
  [`'"' // a "`, ['// a "']],
  ['R"x(\n// a )" )x" // b', ['// b']],
  ["1'000 // a'b", ["// a'b"]],
  ["#error don't // a\n// b", ['// a', '// b']],
  ['// a \\\r\n b\r\nc', ['// a \\\r\n b']],
  ['"a\\\n// b" // c\rd', ['// c']],
  ['/*/ a', ['/*/ a']],
])('finds the comments of %j', (text, comments) => {
  expect(commentsOf(text)).toEqual(comments);
});

it('blanks any text without moving a line', () => {
  const piece = fc.constantFrom('/', '*', '"', "'", '\\', '\n', '\r', 'R', '(', ')', '1', ' ');
  const shape = (text: string) => text.replace(/[^\r\n]/g, '.');
  fc.assert(
    fc.property(fc.string({ unit: piece, maxLength: 40 }), (text) => {
      expect(shape(blankOut(text, ['comment', 'literal']))).toBe(shape(text));
    }),
    propertyOptions(500),
  );
});
