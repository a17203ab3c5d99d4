// Turns a stretch of text that holds no directive, or the rest of one directive, into tokens.

import { isRawPrefix, rawStringEnd } from '../../source/comments.js';
import { SourceFile } from '../../source/source-file.js';
import {
  APOSTROPHE,
  BACKSLASH,
  DOT,
  QUOTE,
  SLASH,
  commentEnd,
  isBlank,
  isDigit,
  isIdentifierPart,
  numberEnd,
  quotedEnd,
  spliceEnd,
  withoutSplices,
} from './characters.js';
import { extendHash, type Lexicon, type Name } from './lexicon.js';
import { PpToken } from './pp-token.js';
import type { TokenKind } from '../token.js';

const DIGRAPHS: Readonly<Record<string, string>> = {
  '<:': '[',
  ':>': ']',
  '<%': '{',
  '%>': '}',
  '%:': '#',
  '%:%:': '##',
};

// prettier-ignore
const PUNCTUATORS = [
  '(', ')', '[', ']', '{', '}', ',', ';', '?', '~', '.', '...', '.*', ':', '::', '#', '##', '=', '==', '!', '!=',
  '+', '++', '+=', '-', '--', '-=', '->', '->*', '*', '*=', '/', '/=', '%', '%=', '^', '^=', '&', '&&', '&=',
  '|', '||', '|=', '<', '<<', '<=', '<<=', '<=>', '>', '>>', '>=', '>>=', ...Object.keys(DIGRAPHS),
];

/** By first character, longest first. */
const PUNCTUATORS_BY_CODE = Array.from({ length: 128 }, (_, code) =>
  PUNCTUATORS.filter((spelling) => spelling.charCodeAt(0) === code)
    .sort((a, b) => b.length - a.length)
    .map((spelling) => ({ spelling, text: DIGRAPHS[spelling] ?? spelling })),
);

const LITERAL_PREFIXES: ReadonlySet<string> = new Set(['L', 'u', 'U', 'u8']);
/** Generated tables repeat a few short numbers millions of times, so those share their text. */
const MAX_SHARED_NUMBER_LENGTH = 4;
const MAX_SPLICED_TOKEN_LENGTH = 256;

export class Lexer {
  private readonly text: string;
  private hasSpace = true;

  constructor(
    private readonly lexicon: Lexicon,
    private readonly file: SourceFile,
    private offset: number,
    private end: number,
  ) {
    this.text = file.text;
  }

  get position(): number {
    return this.offset;
  }

  moveTo(start: number, end: number): void {
    this.offset = start;
    this.end = end;
    this.hasSpace = true;
  }

  next(): PpToken | undefined {
    this.skipBlanks();
    if (this.offset >= this.end) return undefined;
    let token = this.token(this.offset);
    if (this.offset < this.end && this.text.charCodeAt(this.offset) === BACKSLASH) token = this.acrossSplices(token);
    this.hasSpace = false;
    return token;
  }

  rest(): PpToken[] {
    const tokens: PpToken[] = [];
    for (let token = this.next(); token; token = this.next()) tokens.push(token);
    return tokens;
  }

  private skipBlanks(): void {
    const { text, end } = this;
    let offset = this.offset;
    while (offset < end) {
      const code = text.charCodeAt(offset);
      let after = offset;
      if (isBlank(code)) after++;
      else if (code === SLASH) after = commentEnd(text, offset);
      else if (code === BACKSLASH) after = spliceEnd(text, offset);
      if (after === offset) break;
      if (code !== BACKSLASH) this.hasSpace = true;
      offset = after;
    }
    this.offset = offset;
  }

  private token(start: number): PpToken {
    const code = this.text.charCodeAt(start);
    if (isDigit(code) || (code === DOT && isDigit(this.text.charCodeAt(start + 1)))) return this.number(start);
    if (isIdentifierPart(code)) return this.identifier(start);
    const token = code === QUOTE || code === APOSTROPHE ? this.quoted(start, start) : this.punctuator(start, code);
    return token ?? this.take('other', this.text.charAt(start), start + 1, undefined);
  }

  private identifier(start: number): PpToken {
    const { text, end } = this;
    let offset = start;
    let hash = 0;
    let code = 0;
    for (; offset < end; offset++) {
      code = text.charCodeAt(offset);
      if (!isIdentifierPart(code)) break;
      hash = extendHash(hash, code);
    }
    const name = this.lexicon.internSlice(text, start, offset, hash);
    const literal = code === QUOTE || code === APOSTROPHE ? this.prefixedLiteral(name.text, offset) : undefined;
    return literal ?? this.take('identifier', name.text, offset, name);
  }

  private prefixedLiteral(prefix: string, quote: number): PpToken | undefined {
    if (LITERAL_PREFIXES.has(prefix)) return this.quoted(this.offset, quote);
    if (!isRawPrefix(prefix) || this.text.charCodeAt(quote) !== QUOTE) return undefined;
    const end = rawStringEnd(this.text, quote);
    return end === undefined ? undefined : this.take('string', this.text.slice(this.offset, end), end, undefined);
  }

  private quoted(start: number, quote: number): PpToken | undefined {
    const end = quotedEnd(this.text, quote);
    if (end === quote) return undefined;
    const kind = this.text.charCodeAt(quote) === QUOTE ? 'string' : 'character';
    return this.take(kind, withoutSplices(this.text.slice(start, end)), end, undefined);
  }

  private number(start: number): PpToken {
    const end = numberEnd(this.text, start);
    const text = this.text.slice(start, end);
    const isShared = text.length > 1 && text.length <= MAX_SHARED_NUMBER_LENGTH;
    return this.take('number', isShared ? this.lexicon.intern(text).text : text, end, undefined);
  }

  private punctuator(start: number, code: number): PpToken | undefined {
    const second = this.text.charCodeAt(start + 1);
    for (const { spelling, text } of PUNCTUATORS_BY_CODE[code] ?? []) {
      if (spelling.length > 1) {
        if (spelling.charCodeAt(1) !== second || !this.text.startsWith(spelling, start)) continue;
        // `vector<::name>` holds no digraph.
        if (spelling === '<:' && /^:[^:>]/.test(this.text.slice(start + 2, start + 4))) continue;
      }
      return this.take('punctuator', text, start + spelling.length, undefined);
    }
    return undefined;
  }

  private take(kind: TokenKind, text: string, end: number, name: Name | undefined): PpToken {
    const token = new PpToken(this.file, this.offset, end, kind, text, name, this.hasSpace, undefined);
    this.offset = end;
    return token;
  }

  /** The token stopped at a backslash. If that splices more onto it, reads it again from a joined copy. */
  private acrossSplices(token: PpToken): PpToken {
    const { text } = this;
    const after = spliceEnd(text, token.end);
    if (after === token.end || isBlank(text.charCodeAt(after)) || token.kind === 'string') return token;
    let joined = '';
    const ends: number[] = [];
    for (let offset = token.start; offset < this.end && joined.length < MAX_SPLICED_TOKEN_LENGTH;) {
      const resumed = text.charCodeAt(offset) === BACKSLASH ? spliceEnd(text, offset) : offset;
      if (resumed === offset) {
        joined += text.charAt(offset);
        ends.push(offset + 1);
      }
      offset = Math.max(resumed, offset + 1);
    }
    const whole = lexerOf(this.lexicon, joined).token(0);
    const end = ends[whole.end - 1] ?? token.end;
    if (end <= token.end) return token;
    this.offset = token.start;
    return this.take(whole.kind, whole.text, end, whole.name);
  }
}

/** A lexer over text that is in no file. */
export function lexerOf(lexicon: Lexicon, text: string): Lexer {
  return new Lexer(lexicon, new SourceFile('<built-in>', text), 0, text.length);
}
