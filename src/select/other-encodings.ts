// A stored digest is of a line's text, and so of the encoding that its file was read in at the time.

import { blankOut } from '../source/comments.js';
import { byteOffsetFinder, decode } from '../source/decode.js';
import { memoized, once } from '../source/memoized.js';
import type { FileReader } from '../source/reader.js';
import { SourceFile, type Location } from '../source/source-file.js';

const ENCODINGS = [
  ...['utf-8', 'shift_jis', 'euc-jp', 'gbk', 'big5', 'euc-kr', 'koi8-r', 'ibm866', 'windows-874'],
  ...[1250, 1251, 1252, 1253, 1254, 1255, 1256].map((page) => `windows-${page}`),
];

/** A place in a file's text without its comments. */
export interface Marked {
  code: SourceFile;
  location: Location;
}

/** Gives a place of the file as each of the common encodings reads it. */
export function otherReadingsOf(path: string, reader: FileReader): (location: Location) => Iterable<Marked> {
  const bytes = once(() => reader.bytes(path));
  const offsetOf = once(() => byteOffsetFinder(bytes(), decode(path, bytes(), reader.options.encoding)));
  const texts = new Map<string, SourceFile>();
  return function* (location) {
    for (const encoding of ENCODINGS) {
      const read = (part: Buffer): string => decode(path, part, encoding).text;
      const columnOf = (line: number, column: number): number =>
        read(bytes().subarray(offsetOf()({ line, column: 1 }), offsetOf()({ line, column }))).length + 1;
      yield {
        code: memoized(texts, encoding, () => new SourceFile(path, blankOut(read(bytes()), ['comment']))),
        location: {
          ...location,
          column: columnOf(location.line, location.column),
          endColumn: columnOf(location.endLine, location.endColumn),
        },
      };
    }
  };
}
