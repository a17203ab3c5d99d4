// The text that tree-sitter is given for one chunk, and the state of the walk that writes it.
//
// The grammars know no types and no macros, so they guess at `a * b;` and fail on `API int f();`. They get a text in
// which nothing is left to guess: each type is `int`, each value `1`, each declared name `x`, and decorations are gone.
//   static const size_t *API name = (T)-n;    →    int*x=(int)-1;

import type { Token } from '../../preprocess/token.js';
import type { Expression, NameClass, NameOracle, ParseFailure, ParserLimit, SkippedFunction } from '../ast.js';
import type { Folder, Foldable } from '../folder.js';
import { MAX_WORDS, Nesting, tooLong } from '../limits.js';
import { lowerItems } from '../lower/expressions.js';
import { Lowering } from '../lower/lowering.js';
import { Mismatch } from '../mismatch.js';
import { looksLikeMacro } from '../tokens/keywords.js';
import type { TokenList } from '../tokens/token-list.js';
import type { Node } from '../tree-sitter/tree-reader.js';
import type { Note, Piece } from './notes.js';

/** The words around a construct that make it a whole file. */
const FRAMES = {
  file: ['', ''],
  member: ['struct{', '}x;'],
  statement: ['int x(){', '}'],
  expression: ['int x={', '};'],
} as const;

/** How far before a fault its cause is looked for, in tokens. */
const MAX_SUSPECT_DISTANCE = 24;

export type Frame = keyof typeof FRAMES;

export class Rendering {
  pieces: Piece[] = [];
  readonly skippedFunctions: SkippedFunction[] = [];
  readonly limits: ParserLimit[] = [];
  readonly nesting = new Nesting();
  failure: ParseFailure | undefined;
  /** Why the grammar or the lowering did not take a text. The whole rendering is then void. */
  refusal: Mismatch | undefined;
  /** The depth of the deepest tree lowered within the current text, which counts towards the depth of that. */
  private innerDepth = 0;
  private readonly locals = new Map<string, NameClass>();
  private readonly shadowed: [string, NameClass | undefined][] = [];

  /** With `wordsToCheck`, each construct that can be left out is parsed by itself, to find those that must be. */
  constructor(
    readonly tokens: TokenList,
    private readonly names: NameOracle,
    private readonly folder: Folder,
    private wordsToCheck = 0,
  ) {}

  /** Writes a word for the token at `index`, and gives the next index. */
  emit(word: string, index: number, note?: Note): number {
    const token = this.tokens.token(index);
    this.pieces.push({ word, first: token, last: token, note });
    return index + 1;
  }

  /** Writes one word for the tokens from `start` to before `end`, and gives `end`. */
  emitRange(word: string, start: number, end: number, note?: Note): number {
    const { tokens } = this;
    this.pieces.push({ word, first: tokens.token(start), last: tokens.token(Math.max(start, end - 1)), note });
    return end;
  }

  /** Writes the token at `index`, which must be `word`. */
  expect(word: string, index: number): number {
    if (this.tokens.word(index) !== word) throw this.tokens.mismatch(index);
    return this.emit(word, index);
  }

  /** Gives `end`, which `index` must be. */
  expectEnd(index: number, end: number): number {
    if (index !== end) throw this.tokens.mismatch(Math.min(index, end));
    return end;
  }

  /** Runs `render`. If that fails, takes back what it wrote and runs `fallback`. Both give the next index. */
  attempt(frame: Frame | undefined, render: () => number, fallback: (mismatch: Mismatch) => number): number {
    const { pieces, refusal, innerDepth } = this;
    const start = pieces.length;
    const skipped = this.skippedFunctions.length;
    const scope = this.openScope();
    const { depth } = this.nesting;
    try {
      const end = render();
      if (frame && this.wordsToCheck > 0) this.check(frame, pieces.slice(start));
      return end;
    } catch (error) {
      if (!(error instanceof Mismatch)) throw error;
      this.pieces = pieces;
      pieces.length = start;
      this.skippedFunctions.length = skipped;
      this.nesting.depth = depth;
      this.innerDepth = innerDepth;
      this.refusal = refusal;
      this.closeScope(scope);
      return fallback(error);
    }
  }

  /** The construct that began at `start` is complete. */
  fold(kind: Foldable, start: number): void {
    this.folder.fold(kind, this.pieces, start);
  }

  /**
   * Parses a list of expressions and types apart from the text around it, because the grammar has no place for it where
   * it stands, or would have to guess: the operand of `typeof`, or the arguments of a template. `render` writes it.
   */
  aside(at: number, render: () => void): Expression[] {
    const { pieces, innerDepth } = this;
    this.pieces = [];
    this.innerDepth = 0;
    this.nesting.enter(this.tokens.token(at));
    this.emit(FRAMES.expression[0], at);
    render();
    this.nesting.leave();
    this.emit(FRAMES.expression[1], at);
    const items = this.lower((from, [frame]) => lowerItems(from, frame?.children[1]?.children[1]?.children ?? []));
    this.pieces = pieces;
    this.innerDepth = Math.max(innerDepth, this.innerDepth);
    return items;
  }

  /** Parses the current text, and gives what `walk` makes of its nodes. Gives nothing after a refusal. */
  lower<Item>(walk: (from: Lowering, nodes: readonly Node[]) => Item[]): Item[] {
    const { pieces, tokens } = this;
    if (pieces.length > MAX_WORDS) throw tooLong(tokens.token(0));
    if (pieces.length === 0 || this.refusal) return [];
    try {
      const nodes = this.folder.grammar.parse(pieces);
      if (!nodes) throw new Mismatch(tokens.token(0), 'syntax error');
      const from = new Lowering(pieces, this.limits);
      from.nesting.depth = from.nesting.deepest = this.innerDepth;
      const items = walk(from, nodes);
      this.innerDepth = from.nesting.deepest;
      return items;
    } catch (error) {
      if (!(error instanceof Mismatch)) throw error;
      this.refusal = error;
      return [];
    }
  }

  skipFunction(name: string, at: Token, mismatch: Mismatch): void {
    this.skippedFunctions.push({ name, at: { first: at, last: at }, ...this.fail(mismatch) });
  }

  /** Something is lost to it. */
  fail({ at: token, reason }: Mismatch): ParseFailure {
    const failure = { token, reason, unknownMacro: this.unknownMacroBefore(token) };
    this.failure ??= failure;
    return failure;
  }

  private unknownMacroBefore(token: Token): string | undefined {
    const { tokens } = this;
    const end = tokens.indexOf(token);
    for (let index = end; index >= 0 && index > end - MAX_SUSPECT_DISTANCE; index--) {
      const word = tokens.word(index);
      if (word === ')' && index < end) index = Math.min(index, tokens.partner(index));
      else if (tokens.role(index) === 'name' && looksLikeMacro(word) && this.classify(index) === 'unknown') return word;
    }
    return undefined;
  }

  /** What the identifier at `index` names. */
  classify(index: number): NameClass {
    const name = this.tokens.word(index);
    return this.locals.get(name) ?? this.names.classify(name);
  }

  isLocalValue(index: number): boolean {
    return this.hasLocalValue(this.tokens.word(index));
  }

  hasLocalValue(name: string): boolean {
    return this.locals.get(name) === 'value';
  }

  declare(name: string, meaning: NameClass): void {
    this.shadowed.push([name, this.locals.get(name)]);
    this.locals.set(name, meaning);
  }

  openScope(): number {
    return this.shadowed.length;
  }

  closeScope(scope: number): void {
    if (scope >= this.shadowed.length) return;
    for (const [name, meaning] of this.shadowed.splice(scope).reverse()) {
      if (meaning) this.locals.set(name, meaning);
      else this.locals.delete(name);
    }
  }

  private check(frame: Frame, pieces: readonly Piece[]): void {
    if (!pieces[0]) return;
    const [opening, closing] = FRAMES[frame];
    const words = [{ word: opening }, ...pieces, { word: closing }];
    this.wordsToCheck -= words.length;
    if (this.wordsToCheck >= 0 && !this.folder.grammar.parse(words))
      throw new Mismatch(pieces[0].first, 'syntax error');
  }
}
