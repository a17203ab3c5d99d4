// Bytes to text: what the file marks comes first, then valid UTF-8, then the user's word, then a guess.

import { isUtf8 } from 'node:buffer';
import { decodeAs } from './code-pages.js';
import { encodingFor, type DeclaredEncoding } from './declared-encoding.js';
import { guessEncoding } from './legacy-encoding.js';
import { SourceError } from './source-file.js';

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
const CTRL_Z = '\x1a';

const CODE_PAGE_LABEL = /^(?:cp|ms|windows)-?(\d+)$/i;
/** The numbers that `TextDecoder` does not know. */
const CODE_PAGES: ReadonlyMap<string, string> = new Map([
  ['874', 'windows-874'],
  ['932', 'shift_jis'],
  ['936', 'gbk'],
  ['949', 'euc-kr'],
  ['950', 'big5'],
]);

/** The standard name for an encoding's label, or nothing if it is unknown. */
export function encodingNamed(label: string): string | undefined {
  try {
    return new TextDecoder(CODE_PAGES.get(CODE_PAGE_LABEL.exec(label)?.[1] ?? '') ?? label).encoding;
  } catch {
    return undefined;
  }
}

/** Throws a `SourceError` for binary data. */
export function decode(path: string, bytes: Buffer, declared?: DeclaredEncoding): Decoded {
  const marked = BYTE_ORDER_MARKS.find(({ mark }) => mark.equals(bytes.subarray(0, mark.length)));
  const encoding = marked?.encoding ?? unmarkedEncoding(path, bytes, encodingFor(path, declared));
  const start = marked?.mark.length ?? 0;
  const end = endOfText(bytes, encoding);
  const text = decodeAs(encoding, bytes.subarray(start, end));
  if (text.slice(0, SNIFFED_LENGTH).includes('\0')) throw binaryFile(path);
  return { text, encoding, start, end };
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
  return guessEncoding(bytes);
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
