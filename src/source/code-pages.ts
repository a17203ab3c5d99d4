// The detector and the converter for legacy encodings. Their tables are large and seldom needed, so the build keeps
// them out of the bundle, in files that are read on first use.

import type Iconv from 'iconv-lite';
import type { chardet } from 'jschardet';
import { loadLibrary } from './lazy-library.js';

export interface StreamDecoder {
  /** The characters that these bytes complete. */
  write(bytes: Buffer): string;
  end(): string | undefined;
}

let converter: typeof Iconv | undefined;
let detector: typeof chardet | undefined;

function iconv(): typeof Iconv {
  return (converter ??= loadLibrary('iconv-lite') as typeof Iconv);
}

export function detect(): typeof chardet {
  return (detector ??= (loadLibrary('jschardet') as { chardet: typeof chardet }).chardet);
}

/** `encoding` is as `TextDecoder` names it. */
export function streamDecoder(encoding: string): StreamDecoder {
  // Node's own lacks the syllables that code page 949 adds.
  if (encoding === 'euc-kr') return iconv().getDecoder('cp949');
  // Only as a stream does every Node version read Windows-1252 as such, and not as Latin-1.
  const decoder = new TextDecoder(encoding, { ignoreBOM: true });
  return { write: (bytes) => decoder.decode(bytes, { stream: true }), end: () => decoder.decode() };
}

export function decodeAs(encoding: string, bytes: Buffer): string {
  if (encoding === 'utf-8') return bytes.toString();
  const decoder = streamDecoder(encoding);
  return decoder.write(bytes) + (decoder.end() ?? '');
}

/** What a baseline may hold of `text`, if it was written when the file was taken for one of these code pages. */
export function misreadingsOf(text: string, encoding: string): string[] {
  if (!iconv().encodingExists(encoding)) return [];
  const bytes = iconv().encode(text, encoding);
  return ['windows-1252', 'gbk', 'shift_jis'].map((other) => decodeAs(other, bytes));
}
