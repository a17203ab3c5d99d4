// A chunk's tokens made ready for scanning: keywords in one spelling, brackets paired, attributes lifted out.

import type { Extent, Token, TokenKind } from '../../preprocess/token.js';
import type { Language } from '../../source/source-file.js';
import { MAX_NESTING } from '../limits.js';
import { Mismatch } from '../mismatch.js';
import { attributesOf, closerOf, type WrittenAttribute } from './attributes.js';
import { withoutDialects } from './dialects.js';
import { isOldCName, KEYWORDS, type Role } from './keywords.js';
import { withoutSyntaxMacros } from './syntax-macros.js';

const ROLES: Record<TokenKind, Role> = {
  identifier: 'name',
  number: 'literal',
  character: 'literal',
  string: 'string',
  punctuator: 'punctuator',
  other: 'punctuator',
  lost: 'punctuator',
};

/** An attribute; `argument` is the `(` of a copy of its argument, which lies past the end of the list. */
export interface LiftedAttribute extends Extent {
  readonly name: string;
  readonly argument: number | undefined;
}

export class TokenList {
  readonly length: number;
  readonly isCpp: boolean;
  /** The first bracket that has no partner. */
  unbalanced: Token | undefined;
  /** The first token that stands for a macro use past a limit. */
  lost: Token | undefined;
  /** The first bracket that lies too deep to recurse on. */
  tooDeep: Token | undefined;
  private readonly tokens: Token[];
  private readonly words: string[];
  private readonly roles: Role[];
  private readonly partners: number[];
  private count = 0;
  private readonly open: number[] = [];
  private attributes: Map<number, LiftedAttribute[]> | undefined;

  constructor(
    source: readonly Token[],
    private readonly language: Language,
  ) {
    this.isCpp = language === 'c++';
    // Lists that grow as they are filled leave three times their size in garbage.
    const room = source.length + 1;
    [this.tokens, this.words, this.roles, this.partners] = [Array(room), Array(room), Array(room), Array(room)];
    const lifted = this.append(withoutSyntaxMacros(withoutDialects(source, this.isCpp), KEYWORDS[language]));
    this.length = this.count;
    if (this.open.length > 0) this.unbalanced ??= this.tokens[this.open[0] ?? 0];
    const last = source.at(-1);
    if (!last) return;
    this.push(last, '', 'end');
    for (const [position, attribute] of lifted) this.anchor(position, attribute);
  }

  token(index: number): Token {
    const token = this.tokens[index] ?? this.tokens[index < 0 ? 0 : this.length];
    if (!token) throw new RangeError('a chunk has no tokens');
    return token;
  }

  /** `''` past the end. C++'s `>>` is two words `>` with one token, as it may close two lists of arguments. */
  word(index: number): string {
    return this.words[index] ?? '';
  }

  role(index: number): Role {
    return this.roles[index] ?? 'end';
  }

  /** The other bracket of a pair. Any other token is its own partner. */
  partner(index: number): number {
    return this.partners[index] ?? index;
  }

  /** The index after this token, or after the group that it opens. */
  after(index: number): number {
    return Math.max(index, this.partner(index)) + 1;
  }

  /** The index after the parentheses that open here, if any do. */
  afterParentheses(index: number): number {
    return this.word(index) === '(' ? this.after(index) : index;
  }

  /** The first `word` outside brackets from `start` on, else `end`. */
  find(word: string, start: number, end: number): number {
    let index = start;
    while (index < end && this.words[index] !== word) index = this.after(index);
    return Math.min(index, end);
  }

  indexOf(token: Token): number {
    return this.tokens.indexOf(token);
  }

  /** `end` is exclusive. */
  slice(start: number, end: number): Token[] {
    return this.tokens.slice(start, Math.min(end, this.count));
  }

  /** `end` is exclusive. */
  extent(start: number, end: number): Extent {
    return { first: this.token(start), last: this.token(end - 1) };
  }

  attributesBefore(index: number): readonly LiftedAttribute[] | undefined {
    return this.attributes?.get(index);
  }

  mismatch(index: number): Mismatch {
    return new Mismatch(this.token(index), this.role(index) === 'end' ? 'unexpected end' : undefined);
  }

  private append(source: readonly Token[]): [number, WrittenAttribute][] {
    const keywords = KEYWORDS[this.language];
    const lifted: [number, WrittenAttribute][] = [];
    for (let index = 0, token = source[0]; token; token = source[++index]) {
      const { kind, text } = token;
      let keyword = kind === 'identifier' ? keywords.get(text) : undefined;
      if (keyword && !this.isCpp && isOldCName(text, source[index - 1], source[index + 1])) keyword = undefined;
      const role = keyword?.role ?? (kind === 'punctuator' ? 'punctuator' : ROLES[kind]);
      const word = keyword?.word ?? text;
      const next = source[index + 1]?.text;
      if (role === 'decoration' || role === 'decoration-call' || (word === '[' && next === '[')) {
        const last = word === '[' ? closerOf(source, index) : closerOf(source, index + 1, role === 'decoration-call');
        for (const attribute of attributesOf(word, source.slice(index, last + 1))) {
          lifted.push([this.count, attribute]);
        }
        index = last;
      } else if (word === '>>' && this.isCpp) {
        this.push(token, '>', role);
        this.push(token, '>', role);
      } else if (word !== '_Atomic' || next === '(') {
        this.push(token, word, role);
      }
    }
    return lifted;
  }

  private push(token: Token, word: string, role: Role): void {
    const index = this.count++;
    this.tokens[index] = token;
    this.words[index] = word;
    this.roles[index] = role;
    this.partners[index] = index;
    if (role !== 'punctuator') return;
    if (word === '(' || word === '[' || word === '{') {
      if (this.open.push(index) > MAX_NESTING) this.tooDeep ??= token;
    } else if (token.kind === 'lost') this.lost ??= token;
    else if (word === ')') this.close(index, '(');
    else if (word === ']') this.close(index, '[');
    else if (word === '}') this.close(index, '{');
  }

  private close(index: number, opener: string): void {
    const partner = this.open.pop();
    if (partner === undefined || this.words[partner] !== opener) {
      this.unbalanced ??= this.tokens[index];
      return;
    }
    this.partners[index] = partner;
    this.partners[partner] = index;
  }

  private anchor(position: number, { name, first, last, argument }: WrittenAttribute): void {
    const attribute = { name, first, last, argument: argument && this.count };
    if (argument) this.append(argument);
    this.attributes ??= new Map();
    const others = this.attributes.get(position);
    if (others) others.push(attribute);
    else this.attributes.set(position, [attribute]);
  }
}
