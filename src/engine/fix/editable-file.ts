// Applies edits of the text to the bytes behind it, so that every byte outside an edit stays as it was.

import { decodeAs, streamDecoder } from '../../source/code-pages.js';
import type { DeclaredEncoding } from '../../source/declared-encoding.js';
import { decode, encodeAs, type Decoded } from '../../source/decode.js';
import { SourceFile } from '../../source/source-file.js';
import type { Edit } from '../finding.js';

/** In offsets of the text; `end` is exclusive. */
export interface Replacement {
  start: number;
  end: number;
  text: string;
}

export class EditableFile {
  private readonly decoded: Decoded;
  private readonly file: SourceFile;
  private readonly lineEnd: string;

  constructor(
    path: string,
    private readonly bytes: Buffer,
    declaredEncoding: DeclaredEncoding | undefined,
  ) {
    this.decoded = decode(path, bytes, declaredEncoding);
    this.file = new SourceFile(path, this.decoded.text);
    this.lineEnd = /\r\n|\r|\n/.exec(this.decoded.text)?.[0] ?? '\n';
  }

  replacementFor({ location, text }: Edit): Replacement {
    return {
      start: this.file.offset(location),
      end: this.file.offset({ line: location.endLine, column: location.endColumn }),
      text: text.replace(/(?<!\r)\n/g, this.lineEnd),
    };
  }

  /** The replacements do not overlap. Nothing if the file's encoding cannot hold the result. */
  replace(replacements: readonly Replacement[]): Buffer | undefined {
    const { text, encoding, start, end } = this.decoded;
    const sorted = replacements.toSorted((left, right) => left.start - right.start);
    const expected = splice(sorted, (from, to) => text.slice(from, to), String).join('');
    const isReversible =
      encoding.startsWith('utf-') && encodeAs(encoding, text).equals(this.bytes.subarray(start, end));
    const body = isReversible ? encodeAs(encoding, expected) : this.spliceBytes(sorted);
    if (decodeAs(encoding, body) !== expected) return undefined;
    return Buffer.concat([this.bytes.subarray(0, start), body, this.bytes.subarray(end)]);
  }

  private spliceBytes(sorted: readonly Replacement[]): Buffer {
    const { text } = this.decoded;
    const { offsets, encode } = this.byteMap();
    return Buffer.concat(
      splice(sorted, (from, to = text.length) => this.bytes.subarray(offsets[from], offsets[to]), encode),
    );
  }

  /**
   * Where each character starts in the bytes, found by decoding them one by one. That also shows how the file spells
   * each character, which is all the encoder that a fix needs: it only adds ASCII, or moves the file's own text.
   */
  private byteMap(): { offsets: Uint32Array; encode: (text: string) => Buffer } {
    const { text, encoding, start, end } = this.decoded;
    const decoder = streamDecoder(encoding);
    const offsets = new Uint32Array(text.length + 1).fill(end);
    const spellings = new Map<string, Buffer>();
    let length = 0;
    let first = start;
    for (let offset = start; offset < end; offset++) {
      const characters = decoder.write(this.bytes.subarray(offset, offset + 1));
      if (characters === '') continue;
      // After a broken sequence, its replacement character comes out together with the next character.
      offsets.fill(offset, length + 1, length + characters.length);
      offsets[length] = first;
      if (!spellings.has(characters)) spellings.set(characters, this.bytes.subarray(first, offset + 1));
      length += characters.length;
      first = offset + 1;
    }
    const spell = (character: string): Buffer => spellings.get(character) ?? encodeAs(encoding, character);
    return { offsets, encode: (added) => Buffer.concat(Array.from(added, spell)) };
  }
}

/** The stretches that stay, with the new texts between them. */
function splice<T>(
  sorted: readonly Replacement[],
  keep: (from: number, to?: number) => T,
  add: (text: string) => T,
): T[] {
  const parts = sorted.flatMap(({ start, text }, index) => [keep(sorted[index - 1]?.end ?? 0, start), add(text)]);
  return [...parts, keep(sorted.at(-1)?.end ?? 0)];
}
