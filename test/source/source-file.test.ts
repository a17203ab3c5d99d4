import fc from 'fast-check';
import { expect, it } from 'vitest';
import { SourceFile } from '../../src/source/source-file.js';
import { propertyOptions } from '../support/property.js';

it('splits lines at LF, CRLF and CR, and maps offsets both ways', () => {
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom('a', '\r', '\n', '\f') }), (text) => {
      const file = new SourceFile('/a.c', text);
      expect(Array.from({ length: file.lineCount }, (_, index) => file.lineText(index + 1))).toEqual(
        text.split(/\r\n|\r|\n/),
      );
      for (let offset = 0; offset <= text.length; offset++) expect(file.offset(file.position(offset))).toBe(offset);
    }),
    propertyOptions(200),
  );
});
