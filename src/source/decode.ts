// Bytes to text: what the file marks comes first, then valid UTF-8, then the user's word, then a guess.

import { isUtf8 } from 'node:buffer';
import { guessLegacyEncoding } from './legacy-encoding.js';
import { SourceError, SourceFile } from './source-file.js';

export interface Decoded {
  text: string;
  /** As `TextDecoder` names it. */
  encoding: string;
  /** The bytes that `text` stands for: no byte-order mark, no trailing Ctrl-Z. */
  start: number;
  end: number;
}

const BYTE_ORDER_MARKS = [
  { encoding: 'utf-8', mark: Buffer.of(0xef, 0xbb, 0xbf) },
  { encoding: 'utf-16le', mark: Buffer.of(0xff, 0xfe) },
  { encoding: 'utf-16be', mark: Buffer.of(0xfe, 0xff) },
];

/** A NUL this near the start marks a binary file, as it does for git. */
const SNIFFED_LENGTH = 8000;
/** Compressed data has about one control character in ten, and text in any code page next to none. */
const MAX_CONTROL_SHARE = 0.03;
/** UTF-16 without a mark: at least this share of its characters is ASCII, and few look so in the other byte order. */
const UTF16_ASCII_SHARE = 0.4;
const UTF16_ORDER_MARGIN = 8;
/** UTF-8 with stray bytes has at least this many whole non-ASCII characters for each broken one. */
const WHOLE_PER_BROKEN = 4;
const CTRL_Z = '\x1a';

/** The standard name for an encoding's label, or nothing if it is unknown. */
export function encodingNamed(label: string): string | undefined {
  try {
    return new TextDecoder(label.replace(/^cp932$/i, 'shift_jis').replace(/^cp936$/i, 'gbk')).encoding;
  } catch {
    return undefined;
  }
}

/** Throws a `SourceError` for binary data, and where a wrong guess at the encoding would change the code. */
export function decode(path: string, bytes: Buffer, declared?: string): Decoded {
  const marked = BYTE_ORDER_MARKS.find(({ mark }) => mark.equals(bytes.subarray(0, mark.length)));
  const encoding = marked?.encoding ?? unmarkedEncoding(path, bytes, declared);
  const start = marked?.mark.length ?? 0;
  const end = endOfText(bytes, encoding);
  const text = decodeAs(encoding, bytes.subarray(start, end));
  if (text.slice(0, SNIFFED_LENGTH).includes('\0')) throw binaryFile(path);
  return { text, encoding, start, end };
}

export function decodeAs(encoding: string, bytes: Buffer): string {
  if (encoding === 'utf-8') return bytes.toString();
  // Only as a stream does every Node version read Windows-1252 as such, and not as Latin-1.
  const decoder = new TextDecoder(encoding, { ignoreBOM: true });
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

/** For UTF-8 and UTF-16; for any other encoding, `text` must be ASCII. */
export function encodeAs(encoding: string, text: string): Buffer {
  if (encoding === 'utf-16le') return Buffer.from(text, 'utf16le');
  if (encoding === 'utf-16be') return Buffer.from(text, 'utf16le').swap16();
  return Buffer.from(text);
}

function unmarkedEncoding(path: string, bytes: Buffer, declared: string | undefined): string {
  const head = bytes.subarray(0, SNIFFED_LENGTH);
  if (head.includes(0)) {
    const encoding = declared?.startsWith('utf-16') ? declared : utf16ByteOrder(head);
    if (!encoding) throw binaryFile(path);
    return encoding;
  }
  if (isUtf8(bytes)) return 'utf-8';
  if (head.filter(isControl).length > head.length * MAX_CONTROL_SHARE) throw binaryFile(path);
  if (declared && !declared.startsWith('utf-16')) return declared;
  if (isMostlyUtf8(bytes)) return 'utf-8';
  const { name, doubtAt } = guessLegacyEncoding(bytes);
  if (doubtAt === undefined) return name;
  // The line in doubt reads well as UTF-8, so the broken bytes lie elsewhere, as in a table of damaged samples.
  if (isUtf8(lineAround(bytes, doubtAt))) return 'utf-8';
  const { line } = new SourceFile(path, bytes.toString('latin1')).position(doubtAt);
  throw new SourceError(
    path,
    `cannot tell the encoding: line ${line} has a backslash or the second byte of a character; ` +
      'pass --encoding shift_jis, gbk or windows-1252',
  );
}

function lineAround(bytes: Buffer, offset: number): Buffer {
  const end = bytes.indexOf('\n', offset);
  return bytes.subarray(bytes.lastIndexOf('\n', offset) + 1, end < 0 ? bytes.length : end);
}

function utf16ByteOrder(head: Buffer): string | undefined {
  let little = 0;
  let big = 0;
  for (let offset = 0; offset + 1 < head.length; offset += 2) {
    if (head[offset + 1] === 0 && isAsciiText(head[offset] ?? 0)) little++;
    if (head[offset] === 0 && isAsciiText(head[offset + 1] ?? 0)) big++;
  }
  const most = Math.max(little, big);
  if (most < (head.length / 2) * UTF16_ASCII_SHARE || most < Math.min(little, big) * UTF16_ORDER_MARGIN) {
    return undefined;
  }
  return little > big ? 'utf-16le' : 'utf-16be';
}

function isAsciiText(byte: number): boolean {
  return (byte >= 0x20 && byte < 0x7f) || (byte >= 0x09 && byte <= 0x0d);
}

function isControl(byte: number): boolean {
  return byte < 0x20 && !isAsciiText(byte) && byte !== CTRL_Z.charCodeAt(0);
}

function isMostlyUtf8(bytes: Buffer): boolean {
  let whole = 0;
  let broken = 0;
  for (const character of bytes.toString()) {
    if (character === '\ufffd') broken++;
    else if (character > '\x7f') whole++;
  }
  return whole >= broken * WHOLE_PER_BROKEN;
}

/** DOS editors end a file with Ctrl-Z, and later ones may have put a line end after it. */
function endOfText(bytes: Buffer, encoding: string): number {
  const ctrlZ = encodeAs(encoding, CTRL_Z);
  const filler = [ctrlZ, encodeAs(encoding, '\n'), encodeAs(encoding, '\r')];
  let end = bytes.length;
  for (let offset = end - ctrlZ.length; offset >= 0; offset -= ctrlZ.length) {
    const unit = bytes.subarray(offset, offset + ctrlZ.length);
    if (!filler.some((character) => character.equals(unit))) break;
    if (unit.equals(ctrlZ)) end = offset;
  }
  return end;
}

function binaryFile(path: string): SourceError {
  return new SourceError(path, 'is a binary file: it holds NUL or other control characters');
}
