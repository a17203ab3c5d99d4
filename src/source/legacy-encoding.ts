// Guesses the encoding of a file that is not valid UTF-8. The code has the first word: a character's second byte may be
// a backslash, so only some readings close every string. Among those, a detector of everyday text decides.

import { decodeAs, detect } from './code-pages.js';
import { blankOut, commentsAndLiterals } from './comments.js';

const WESTERN = 'windows-1252';

/** The names that `TextDecoder` and the detector have for each. Where nothing tells, the earlier is taken. */
const CANDIDATES: ReadonlyMap<string, string> = new Map([
  [WESTERN, 'cp1252'],
  ['shift_jis', 'cp932'],
  ['big5', 'big5hkscs'],
  ['gbk', 'gb18030'],
  ['euc-kr', 'cp949'],
  ['euc-jp', 'euc_jis_2004'],
  ['windows-1251', 'cp1251'],
  ['koi8-r', 'koi8-r'],
  ['ibm866', 'cp866'],
  ['windows-1250', 'cp1250'],
  ['windows-1253', 'cp1253'],
  ['windows-1254', 'cp1254'],
  ['windows-1255', 'cp1255'],
  ['windows-1256', 'cp1256'],
  ['windows-874', 'cp874'],
]);
/** In all others a backslash byte is a backslash. */
const HIDING_BACKSLASHES: ReadonlySet<string> = new Set(['shift_jis', 'big5', 'gbk']);

const LATIN = [WESTERN, 'windows-1250', 'windows-1254'];

/** Added to the detector's confidence. A few characters fit many code pages, and these are the commonest. */
const HEAD_STARTS: Readonly<Record<string, number>> = { [WESTERN]: 0.015, 'windows-1251': 0.01 };
const READABLE_HEAD_START = 0.001;
/** Seldom met in code, and easily mistaken for a few Cyrillic letters. Their confidence counts half. */
const RARE: ReadonlySet<string> = new Set(['windows-1253', 'windows-1255', 'windows-1256', 'windows-874']);
const LATIN_SHARE = 0.9;
const SAMPLE_BYTES = 8000;
/** From this many non-ASCII bytes on, the detector is trusted over a hint in the code. */
const AMPLE_EVIDENCE = 24;
/** See `wholenessAsUtf8`. */
const SURELY_UTF8 = 8;
const LIKELY_UTF8 = 2;

const NON_ASCII = /[^\0-\x7f]/g;
/** An accented letter beside a plain one, or everyday punctuation: `café`, `« 5° »`. */
const LATIN_USE = /(?<=[A-Za-z])[À-ÿ]|[À-ÿ](?=[A-Za-z])|(?<= )[àéè](?= )|[\xa0«»‘’“”„–—…°±µ©®™€£§²³×·¿¡]/g;
const NOT_TEXT = /[\ufffd\p{Co}\x80-\x9f]/gu;
/** Never ends between the two bytes of a character, unless it is very long. */
const NON_ASCII_WORDS = /[A-Za-z]{0,20}(?:[\x80-\xff][@-~]?[A-Za-z]{0,20}(?: (?=[\x80-\xff]))?){1,400}/g;
const BACKSLASH_AFTER_NON_ASCII = /[^\0-\x7f]\\/;
/** What is left outside comments and literals when a string ends in the wrong place. */
const LEFT_OVER = /["']|\\(?![\r\n])|[^\0-\x7f]+/g;

export function guessEncoding(bytes: Buffer): string {
  const wholeness = wholenessAsUtf8(bytes);
  if (wholeness >= SURELY_UTF8) return 'utf-8';
  const sample = sampleOf(bytes.toString('latin1'));
  const fitting = fittingTheCode(bytes, countOf(NON_ASCII, sample.toString('latin1')) < AMPLE_EVIDENCE);
  if (!fitting.includes(WESTERN)) return likeliest(fitting, sample);
  if (wholeness >= LIKELY_UTF8) return 'utf-8';
  return likeliest(looksLatin(sample) ? LATIN : fitting, sample);
}

function likeliest(names: readonly string[], sample: Buffer): string {
  const options = { includeEncodings: [...CANDIDATES.values()], ignoreThreshold: true, compatNames: false };
  const detected = detect().detectAll(sample, options);
  const scoreOf = (name: string): number => {
    const found = detected.find(({ encoding }) => encoding === CANDIDATES.get(name));
    const confidence = (found?.confidence ?? 0) / (RARE.has(name) ? 2 : 1);
    const isReadable = countOf(NOT_TEXT, decodeAs(name, sample)) === 0;
    return isReadable ? confidence + (HEAD_STARTS[name] ?? READABLE_HEAD_START) : confidence / 2;
  };
  return leastBy(names, (name) => -scoreOf(name))[0] ?? WESTERN;
}

/** The bytes of whole non-ASCII characters, for each broken one. Other encodings are valid here and there by chance. */
function wholenessAsUtf8(bytes: Buffer): number {
  const text = bytes.toString();
  return Buffer.byteLength(text.replace(/[\0-\x7f\ufffd]+/g, '')) / countOf(/\ufffd/g, text);
}

function looksLatin(sample: Buffer): boolean {
  const text = decodeAs(WESTERN, sample);
  return countOf(LATIN_USE, text) >= countOf(NON_ASCII, text) * LATIN_SHARE;
}

/** The words that are not ASCII, with their neighbours: the code around them would drown them out. */
function sampleOf(latin1: string): Buffer {
  let sample = '';
  for (const [words] of latin1.matchAll(NON_ASCII_WORDS)) {
    sample += ` ${words}`;
    if (sample.length >= SAMPLE_BYTES) break;
  }
  return Buffer.from(`${sample} `, 'latin1');
}

function fittingTheCode(bytes: Buffer, takesHints: boolean): string[] {
  const names = [...CANDIDATES.keys()];
  const latin1 = bytes.toString('latin1');
  if (!BACKSLASH_AFTER_NON_ASCII.test(latin1)) return names;
  const plain = faultsIn(latin1, takesHints);
  return leastBy(names, (name) => (HIDING_BACKSLASHES.has(name) ? faultsIn(decodeAs(name, bytes), takesHints) : plain));
}

function faultsIn(text: string, takesHints: boolean): number {
  const leftOver = countOf(LEFT_OVER, blankOut(text, ['comment', 'literal']));
  return leftOver + (takesHints ? continuedComments(text) : 0);
}

/** `// …\` swallows the next line. That is valid, and hardly ever meant. */
function continuedComments(text: string): number {
  const comments = [...commentsAndLiterals(text)].filter(({ start }) => text.startsWith('//', start));
  return comments.filter(({ start, end }) => /[^\0-\x7f]\\[\r\n]/.test(text.slice(start, end))).length;
}

function leastBy(names: readonly string[], costOf: (name: string) => number): string[] {
  const costs = names.map(costOf);
  return names.filter((_, index) => costs[index] === Math.min(...costs));
}

function countOf(pattern: RegExp, text: string): number {
  return text.match(pattern)?.length ?? 0;
}
