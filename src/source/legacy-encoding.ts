// Tells Shift-JIS, GBK and Windows-1252 apart, by how much of a file's non-ASCII text is everyday text in each.

interface DoubleByteEncoding {
  name: string;
  isLead(byte: number): boolean;
  /** Kana, punctuation and the first level of ideographs. */
  isEveryday(lead: number, trail: number): boolean;
}

const DOUBLE_BYTE_ENCODINGS: readonly DoubleByteEncoding[] = [
  {
    name: 'shift_jis',
    isLead: (byte) => isBetween(byte, 0x81, 0x9f) || isBetween(byte, 0xe0, 0xfc),
    isEveryday: (lead) => isBetween(lead, 0x81, 0x83) || isBetween(lead, 0x88, 0x98),
  },
  {
    name: 'gbk',
    isLead: (byte) => isBetween(byte, 0x81, 0xfe),
    isEveryday: (lead, trail) => trail >= 0xa1 && (isBetween(lead, 0xa1, 0xa3) || isBetween(lead, 0xb0, 0xd7)),
  },
];

/** More than this share of the non-ASCII characters must fit an encoding for it to be taken. */
const CONVINCING_SHARE = 0.5;

const FIRST_NON_ASCII = 0x80;
const FIRST_TRAIL = 0x40;
const BACKSLASH = 0x5c;
/** Before these, a backslash decides where a string or a line ends. */
const STRUCTURAL_ESCAPES = new Set(Buffer.from('"\'\\\r\n'));

interface Reading {
  name: string;
  everydayShare: number;
  /** The first second byte that a single-byte encoding would take for a backslash that matters. */
  hiddenBackslash: number | undefined;
}

/** `doubtAt` is the offset of a byte whose meaning changes the code, when nothing tells which meaning is right. */
export function guessLegacyEncoding(bytes: Uint8Array): { name: string; doubtAt?: number } {
  const readings = DOUBLE_BYTE_ENCODINGS.map((encoding) => readAs(encoding, bytes));
  const best = readings.reduce((left, right) => (right.everydayShare > left.everydayShare ? right : left));
  if (best.everydayShare > CONVINCING_SHARE) return { name: best.name };
  const doubtAt = readings.find((reading) => reading.hiddenBackslash !== undefined)?.hiddenBackslash;
  if (doubtAt === undefined || looksWestern(bytes)) return { name: 'windows-1252' };
  return { name: 'windows-1252', doubtAt };
}

function readAs(encoding: DoubleByteEncoding, bytes: Uint8Array): Reading {
  let characters = 0;
  let everyday = 0;
  let endOfLastPair = -1;
  let hiddenBackslash: number | undefined;
  for (let offset = 0; offset < bytes.length; offset++) {
    const lead = bytes[offset] ?? 0;
    if (lead < FIRST_NON_ASCII) continue;
    characters++;
    const trail = bytes[offset + 1] ?? 0;
    if (!encoding.isLead(lead) || trail < FIRST_TRAIL) continue;
    const next = bytes[offset + 2] ?? 0;
    // A lone pair with an ASCII second byte may as well be the `’s` of Western text.
    const isInRun = trail >= FIRST_NON_ASCII || offset === endOfLastPair || encoding.isLead(next);
    if (isInRun && encoding.isEveryday(lead, trail)) everyday++;
    if (trail === BACKSLASH && STRUCTURAL_ESCAPES.has(next)) hiddenBackslash ??= offset + 1;
    endOfLastPair = ++offset + 1;
  }
  return { name: encoding.name, everydayShare: everyday / characters, hiddenBackslash };
}

/** Accented letters follow plain ones, as in `café`. */
function looksWestern(bytes: Uint8Array): boolean {
  let nonAscii = 0;
  let inWords = 0;
  for (let offset = 0; offset < bytes.length; offset++) {
    if ((bytes[offset] ?? 0) < FIRST_NON_ASCII) continue;
    nonAscii++;
    if (isAsciiLetter(bytes[offset - 1] ?? 0) && (bytes[offset - 2] ?? 0) < FIRST_NON_ASCII) inWords++;
  }
  return inWords / nonAscii > CONVINCING_SHARE;
}

function isAsciiLetter(byte: number): boolean {
  return isBetween(byte | 0x20, 0x61, 0x7a);
}

function isBetween(byte: number, low: number, high: number): boolean {
  return byte >= low && byte <= high;
}
