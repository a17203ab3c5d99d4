// Tells string literals that join by accident, for want of a comma, from text that is split on purpose.

import { siteOf, type Token } from '../../preprocess/token.js';
import { writtenValue } from '../../semantics/shapes.js';
import type { Expression, ListInitializer, StringLiteral } from '../../semantics/tree.js';
import type { Span } from '../../source/source-file.js';
import { withWrapper } from './initializer-lists.js';

/** A piece this long was split to fit its line. */
const LONG_TEXT = 64;
/** So was one this long without a space: a hash, a key or a path. */
const LONG_WORD = 32;
/** An entry of more pieces than this is a text of several lines. */
const MAX_PIECES = 3;
/** Among split entries, so many seams must have a space for each one that is taken for an accident. */
const MIN_WRAPS_PER_ACCIDENT = 3;
/** Punctuation after which a text plainly goes on. */
const CONNECTORS = ' ,;:=/|(-_&';
/** A piece this short may be an operator, and so end in anything. */
const MAX_OPERATOR_LENGTH = 3;
/** An escape that would swallow the next character, or that ends a line or an item of a packed list. */
const CLOSING_ESCAPE = /\\(?:x[\da-fA-F]+|[0-7]{1,3}|[nrt])$/;
const OPENING_ESCAPE = /^\\(?:x|[0-7nrte])/;
const PUNCTUATION = /^[-./]/;

export interface Join {
  readonly left: Token;
  readonly right: Token;
}

/** In the entries of a list of strings. */
export function accidentalJoins(entries: readonly Expression[]): Join[] {
  if (!entries.some(isJoined)) return [];
  const strings = entries.filter((entry) => entry.kind === 'string');
  const split = strings.filter(isJoined);
  const plain = strings.filter((entry) => !isJoined(entry));
  const layout = new Layout(entries);
  const own = split.filter((entry) => !entry.isParenthesized && entry.value !== undefined);
  const suspectsIn = (entry: StringLiteral): Join[] =>
    joinsOf(entry).filter((join) => layout.setsApart(join) && !readsOn(join, plain));
  const isMostlySplit = split.length > entries.length - split.length;
  const whole = own.flatMap((entry) => {
    const suspects = isMostlySplit || entry.pieces.length > MAX_PIECES ? [] : suspectsIn(entry);
    return suspects.length === entry.pieces.length - 1 ? suspects : [];
  });
  // Where texts are wrapped at spaces, a seam without one stands out, however many pieces there are.
  const seams = own.flatMap(joinsOf);
  const glued = seams.filter((join) => gluesSentences(join, strings) && layout.setsApart(join));
  const wrapped = seams.filter(({ left, right }) => bodyOf(left).endsWith(' ') || bodyOf(right).startsWith(' '));
  const standsOut = wrapped.length >= glued.length * MIN_WRAPS_PER_ACCIDENT;
  return [...whole, ...(standsOut ? glued.filter(({ right }) => !whole.some((join) => join.right === right)) : [])];
}

/** In a list for an array. One that fills a written length exactly has the entries that its author counted. */
export function accidentalJoinsIn(list: ListInitializer): Join[] {
  const { type, entries } = list;
  if (type.kind !== 'array') return [];
  if (type.length === entries.length && (type.lengthExpression || withWrapper(list) !== list)) return [];
  if (!entries.some(({ initializer }) => isJoined(writtenValue(initializer)))) return [];
  const values = entries.flatMap(({ designator, initializer }) =>
    designator ? [] : (writtenValue(initializer) ?? []),
  );
  return accidentalJoins(values);
}

export function isJoined(value: Expression | undefined): value is StringLiteral {
  return value?.kind === 'string' && value.pieces.length > 1;
}

function joinsOf({ pieces }: StringLiteral): Join[] {
  return pieces.slice(1).map((right, index) => ({ left: pieces[index] ?? right, right }));
}

/** Made by `#name`, to be joined with the text beside it. */
function isStringized({ file, start }: Token): boolean {
  return file.text.charAt(start) === '#';
}

/** What stands between the quotes. */
function bodyOf({ text }: Token): string {
  return text.slice(text.indexOf('"') + 1, text.lastIndexOf('"'));
}

/** The two pieces read as one text, and are unlike the table's other entries in that. */
function readsOn({ left, right }: Join, plain: readonly StringLiteral[]): boolean {
  const [before, after] = [bodyOf(left), bodyOf(right)];

  if (before === '' || CLOSING_ESCAPE.test(before) || OPENING_ESCAPE.test(after)) return true;
  // `"??" "!"` is no trigraph.
  if (before.endsWith('??')) return true;
  const isUsual = (test: (body: string) => boolean): boolean =>
    plain.filter(({ first }) => test(bodyOf(first))).length * 2 > plain.length;
  const isLong = before.length >= (before.includes(' ') ? LONG_TEXT : LONG_WORD);
  const isEven = isUsual(({ length }) => length === before.length && length === after.length);
  if (isLong && !isEven && !isWholeSentence({ left, right }, plain)) return true;
  if (hasCommaInside(before, after, plain)) return false;
  // In a table of `--options` or `/paths`, what starts like them is an entry.
  const startsLikeEntry = PUNCTUATION.test(after) && isUsual((body) => body.startsWith(after.charAt(0)));
  const end = before.slice(-1);
  const isOpenEnded =
    end === ' ' || (CONNECTORS.includes(end) && !startsLikeEntry && before.length > MAX_OPERATOR_LENGTH);
  if (isOpenEnded && !isUsual((body) => body.endsWith(end))) return true;
  return after.startsWith(' ') && !isUsual((body) => body.startsWith(' '));
}

/** Capitals are one kind of character, small letters and digits another, and each sign is its own. */
function kindOf(character: string): string {
  return /[A-Z]/.test(character) ? 'A' : /[a-z\d]/.test(character) ? 'a' : character;
}

function isProse(body: string): boolean {
  return /[a-z]{2} +[a-z]{2}/i.test(body);
}

/** A capital follows a word or a full stop with no space between, and most entries start with a capital. */
function gluesSentences({ left, right }: Join, entries: readonly StringLiteral[]): boolean {
  const [before, after] = [bodyOf(left), bodyOf(right)];
  if (!/[a-z]{2}[.)]?$/.test(before) || !/^[A-Z]/.test(after) || !isProse(after) || CLOSING_ESCAPE.test(before))
    return false;
  if (left.expansion || right.expansion) return false;
  return entries.filter(({ first }) => /^[A-Z]/.test(bodyOf(first))).length * 2 > entries.length;
}

/** The first piece is prose that ends as most entries do and is about as long as some, and the second starts as most do. */
function isWholeSentence({ left, right }: Join, plain: readonly StringLiteral[]): boolean {
  const [before, after] = [bodyOf(left), bodyOf(right)];
  const bodies = plain.map(({ first }) => bodyOf(first));
  const isLike = (at: number, body: string): boolean =>
    bodies.filter((other) => kindOf(other.at(at) ?? '') === kindOf(body.at(at) ?? '')).length * 2 > bodies.length;
  const hasPeer = bodies.some(({ length }) => length * 4 >= before.length * 3);
  return (
    isProse(before) && isProse(after) && hasPeer && /[\w.!?)]$/.test(before) && isLike(-1, before) && isLike(0, after)
  );
}

/** `"left," "right"`, where no other entry has a comma and each piece is as short as an entry. */
function hasCommaInside(before: string, after: string, plain: readonly StringLiteral[]): boolean {
  const word = /^([^,]+), ?$/.exec(before)?.[1];
  const bodies = plain.map(({ first }) => bodyOf(first));
  if (word === undefined || bodies.length < 2 || [after, ...bodies].some((body) => body.includes(','))) return false;
  return (
    !after.startsWith(' ') && [word, after].every((piece) => bodies.some(({ length }) => length + 2 >= piece.length))
  );
}

/** Where the entries of a list stand on their lines. */
class Layout {
  private margins: ReadonlySet<number> | undefined;

  constructor(private readonly entries: readonly Expression[]) {}

  /** The second piece stands where an entry would. */
  setsApart({ left, right }: Join): boolean {
    const isOneSource = left.expansion === right.expansion;
    const [from, to] = isOneSource ? [left, right] : [siteOf(left), siteOf(right)];
    if (from.file !== to.file || from.start >= to.start || isStringized(left) || isStringized(right)) return false;
    if (lineOf(from) === lineOf(to)) return isOneSource && !left.isMacroArgument && !right.isMacroArgument;
    if (!isOneSource && !this.areLikeEntries(left, right)) return false;
    const margin = marginOf(to);
    this.margins ??= new Set(this.entries.map(({ first }) => marginOf(isOneSource ? first : siteOf(first))));
    return margin <= marginOf(from) || this.margins.has(margin) || margin === this.firstColumn();
  }

  /** Macros are pieces of text, as `PRIu64` is, unless the table's entries are words that macros give. */
  private areLikeEntries(left: Token, right: Token): boolean {
    const hasMacroEntries = this.entries.some(
      (entry) => entry.kind === 'string' && entry.first === entry.last && entry.first.expansion,
    );
    return hasMacroEntries && !bodyOf(left).includes(' ') && !bodyOf(right).includes(' ');
  }

  private firstColumn(): number | undefined {
    const [entry] = this.entries;
    return entry && widthOf(textBefore(siteOf(entry.first)));
  }
}

const TAB_WIDTH = 8;

function lineOf({ file, start }: Span): number {
  return file.position(start).line;
}

function textBefore({ file, start }: Span): string {
  return file.text.slice(start - file.position(start).column + 1, start);
}

/** The indentation of the line on which a span starts. */
function marginOf(span: Span): number {
  const text = textBefore(span);
  return widthOf(text.slice(0, text.length - text.trimStart().length));
}

function widthOf(text: string): number {
  let width = 0;
  for (const character of text) width += character === '\t' ? TAB_WIDTH - (width % TAB_WIDTH) : 1;
  return width;
}
