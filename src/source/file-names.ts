// A file name on Unix is bytes, which need not be UTF-8. Each stray byte is held as a lone surrogate, U+DC80 to U+DCFF.

import { isUtf8 } from 'node:buffer';

const ESCAPE_BASE = 0xdc00;
const SEQUENCE_LENGTHS = [1, 2, 3, 4];

const STRAY_BYTE = /[\udc80-\udcff]/gu;

export function nameFromBytes(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  let name = '';
  for (let offset = 0; offset < bytes.length;) {
    const length = SEQUENCE_LENGTHS.find((count) => isUtf8(bytes.subarray(offset, offset + count)));
    name += length
      ? bytes.toString('utf8', offset, offset + length)
      : String.fromCharCode(ESCAPE_BASE + (bytes[offset] ?? 0));
    offset += length ?? 1;
  }
  return name;
}

/** In the form that Node's file functions take. Windows names are UTF-16, and pass as they are. */
export function systemPath(path: string): string | Buffer {
  if (path.search(STRAY_BYTE) < 0 || process.platform === 'win32') return path;
  const parts = Array.from(path, (each) => (each.search(STRAY_BYTE) < 0 ? Buffer.from(each) : Buffer.of(byteOf(each))));
  return Buffer.concat(parts);
}

/** Each stray byte as `prefix` and two hex digits. */
export function withStrayBytesSpelled(text: string, prefix: string): string {
  return text.replace(STRAY_BYTE, (stray) => prefix + byteOf(stray).toString(16).toUpperCase());
}

function byteOf(stray: string): number {
  return stray.charCodeAt(0) - ESCAPE_BASE;
}
