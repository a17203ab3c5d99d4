import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { decode, encodingNamed } from '../../src/source/decode.js';
import { SourceError } from '../../src/source/source-file.js';
import { propertyOptions } from '../support/property.js';

const bytes = (text: string) => Buffer.from(text, 'latin1');
const utf16 = (text: string) => Buffer.from(text, 'utf16le');
const textOf = (content: Buffer, declared?: string) => decode('/a.c', content, declared).text;

const CODE = 'int a; // héllo 世界\r\n';

describe('decode', () => {
  it.each([
    ['UTF-8', Buffer.from(CODE)],
    ['UTF-8 with a mark', Buffer.from(`\ufeff${CODE}`)],
    ['UTF-16LE', utf16(CODE)],
    ['UTF-16BE', utf16(CODE).swap16()],
    ['UTF-16LE with a mark', utf16(`\ufeff${CODE}`)],
    ['UTF-16BE with a mark', utf16(`\ufeff${CODE}`).swap16()],
    ['a trailing Ctrl-Z', Buffer.from(`${CODE}\x1a`)],
    ['Ctrl-Z padding and a line end', Buffer.from(`${CODE}\x1a\x1a\r\n`)],
    ['Ctrl-Z in UTF-16', utf16(`\ufeff${CODE}\x1a`)],
  ])('reads %s', (_, content) => {
    expect(textOf(content)).toBe(CODE);
  });

  it.each([
    ['Windows-1252 punctuation', '// it\x92s \x93ok\x94, 5 \x80\n', '// it’s “ok”, 5 €\n'],
    ['Windows-1252 before an escape', 'puts("caf\xe9\\n");', 'puts("café\\n");'],
    ['Windows-1252 before an escaped quote', 'puts("\\"caf\xe9\\"");', 'puts("\\"café\\"");'],
    ['Windows-1252 with paired accents', '// Gr\xf6\xdfe, a\xe7\xe3o\n', '// Größe, ação\n'],
    ['Shift-JIS that ends in a backslash byte', '// \x82\xb1\x82\xcc\x95\x5c\nint a;', '// この表\nint a;'],
    ['Shift-JIS without kana', '// \x89\xc2\x94\x5c\nint a;', '// 可能\nint a;'],
    ['GBK', '// \xd6\xd0\xce\xc4\n', '// 中文\n'],
    ['GBK that ends in a backslash byte', '// \xd6\xd0\xce\xc4\xd5\x5c\nint a;', '// 中文誠\nint a;'],
    ['UTF-8 with a stray byte', `// ${'\xc3\xa9'.repeat(4)} \xff\n`, '// éééé \ufffd\n'],
  ])('tells %s', (_, content, text) => {
    expect(textOf(bytes(content))).toBe(text);
  });

  it('refuses to guess where the guess would change the code', () => {
    const content = bytes('int a;\nchar *s = "\x95\x5c";\n');
    expect(() => textOf(content)).toThrow(/line 2 .*--encoding/);
    expect(textOf(content, 'shift_jis')).toBe('int a;\nchar *s = "表";\n');
  });

  it('leaves UTF-8 files alone when an encoding is declared', () => {
    expect(textOf(Buffer.from(CODE), 'gbk')).toBe(CODE);
  });

  it.each([
    ['an executable', bytes('\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0')],
    ['compressed data without a NUL', bytes('\x1f\x8b\x08\x02\xd3\x41\x97\xee')],
    ['UTF-32', bytes('\xff\xfe\0\0i\0\0\0n\0\0\0')],
  ])('refuses %s', (_, content) => {
    expect(() => textOf(content)).toThrow(/binary/);
  });

  it('gives text or a SourceError for any bytes', () => {
    fc.assert(
      fc.property(fc.uint8Array({ maxLength: 60 }), (content) => {
        try {
          expect(textOf(Buffer.from(content)).length).toBeLessThanOrEqual(content.length);
        } catch (error) {
          expect(error).toBeInstanceOf(SourceError);
        }
      }),
      propertyOptions(500),
    );
  });

  it('knows encodings by their usual labels', () => {
    expect(['SJIS', 'cp932', 'cp936', 'latin1', 'klingon'].map(encodingNamed)).toEqual([
      'shift_jis',
      'shift_jis',
      'gbk',
      'windows-1252',
      undefined,
    ]);
  });
});
