import fc from 'fast-check';
import iconv from 'iconv-lite';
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

  const code = (words: string) => `// ${words}\nconst char *s = "\\"${words}\\"";\n`;

  it.each([
    ['cp1251', code('Ошибка чтения')],
    ['cp866', code('Ошибка чтения')],
    ['koi8-r', code('Ошибка чтения')],
    ['cp949', code('설정 파일을 읽을 수 없습니다 똠')],
    ['euc-jp', code('設定を読み込みます')],
    ['cp1250', code('Nie można otworzyć pliku źródłowego')],
    ['cp1252', code('5°')],
    ['cp1252', code('« fichier » non trouvé')],
    ['cp950', '// 功\nint a;'],
    ['cp950', '// 初始化成功\nint a;'],
    ['cp932', 'char *s = "表";'],
    ['cp932', 'f("表", "能");'],
    ['cp1252', '// Jörg \\\n and more\n'],
  ])('tells %s in %j, and takes the name too', (label, text) => {
    const content = iconv.encode(text, label);
    expect([textOf(content), textOf(content, encodingNamed(label))]).toEqual([text, text]);
  });

  it('keeps the whole characters of damaged UTF-8', () => {
    const content = Buffer.concat([Buffer.from('f("\\"世界\\""); // '), bytes('\xe7\x95\n')]);
    expect(textOf(content)).toBe('f("\\"世界\\""); // \ufffd\n');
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
