// Splits the stream of preprocessed tokens into top-level declarations, by counting brackets.

import type { Language } from '../../source/source-file.js';
import { siteOf, type Token } from '../token.js';
import type { Chunk } from '../unit.js';
import {
  hasIdentifierList,
  isInFirstColumn,
  isMacroUse,
  roleOfBrace,
  scopeOpenedBy,
  standsAlone,
  startsDeclaration,
  type BraceRole,
} from './declaration-head.js';
import { DeferredChunk, type Body, type Deferred } from './deferred-body.js';
import { withFragmentsWrapped } from './fragments.js';
import { skippedUse } from './skipped-uses.js';
import { Surroundings } from './surroundings.js';

const NO_NAMES: ReadonlySet<string> = new Set();
/** A shorter body takes less room than what stands for it. */
const MIN_SHELVED_TOKENS = 4;
const MAX_OLD_STYLE_PARAMETERS = 64;
/** A longer head is a list of declarators or no code at all, and is not studied again at every brace. */
const MAX_HEAD_LENGTH = 2000;

export class Chunker {
  surroundings = Surroundings.TOP;
  private chunks: Chunk[] = [];
  private tokens: Token[] = [];
  /** See `declaration-head.ts`. */
  private head: Token[] = [];
  private braces = 0;
  /** Open parentheses and square brackets outside braces. */
  private brackets = 0;
  private role: BraceRole | undefined = undefined;
  private bodyStart = 0;
  private deferred: Deferred | undefined = undefined;
  private pack: number | undefined = undefined;
  private skippedNames: Set<string> | undefined = undefined;
  /** A function-try-block is complete unless a `catch` follows. */
  private mayContinueWithHandler = false;
  /** Brackets did not balance, so the layout of the lines decides where declarations end. */
  private isRecovering = false;
  /** Counts the searches among earlier chunks. */
  private looksBack = 0;

  constructor(private readonly language: Language) {}

  get isBetweenChunks(): boolean {
    return this.tokens.length === 0;
  }

  get isInDeclaration(): boolean {
    return this.tokens.length > 0 && !this.mayContinueWithHandler && !(this.brackets === 0 && isMacroUse(this.head));
  }

  /** The last token opened the first list of an initializer, or a function's body that its closing brace will end. */
  get isAtBody(): boolean {
    const { role, head } = this;
    if (this.braces !== 1 || this.brackets > 0 || this.tokens.length !== this.bodyStart || this.deferred) return false;
    return role === 'body'
      ? !head.some(({ text }) => text === 'try')
      : role === 'initializer' && head.at(-2)?.text === '=';
  }

  /** The open body is left out. */
  defer(expand: () => Body | undefined): void {
    this.deferred = { position: this.tokens.length, expand };
  }

  /** Drops the body between these two, if it is that of the function just completed. Tells how many tokens went. */
  shelve(open: Token, close: Token, expand: () => Body): number {
    const chunk = this.chunks.at(-1);
    if (!this.isBetweenChunks || !chunk?.isFunction || chunk.outline || chunk.tokens.at(-1) !== close) return 0;
    const position = chunk.tokens.indexOf(open) + 1;
    const length = chunk.tokens.length - 1 - position;
    if (position === 0 || length < MIN_SHELVED_TOKENS) return 0;
    const tokens = chunk.tokens.toSpliced(position, length);
    this.chunks[this.chunks.length - 1] = new DeferredChunk({ ...chunk, tokens }, { position, expand });
    return length;
  }

  /** The chunks that `read` adds. Nothing unless they are all that it changes, and owe nothing to what came before. */
  chunksFrom(read: () => void): Chunk[] | undefined {
    const { surroundings, isBetweenChunks, looksBack } = this;
    const { length } = this.chunks;
    read();
    const isWhole = isBetweenChunks && this.isBetweenChunks && this.looksBack === looksBack;
    return isWhole && this.surroundings === surroundings ? this.chunks.slice(length) : undefined;
  }

  /** Between chunks. */
  append(chunks: readonly Chunk[]): void {
    for (const chunk of chunks) this.chunks.push(chunk);
  }

  add(token: Token): void {
    if (this.tokens.length > 0 && this.endsBefore(token)) this.emit();
    if (this.braces > 0) this.addWithinBraces(token);
    else if (this.brackets > 0) this.addWithinBrackets(token);
    else this.addAtTopLevel(token);
  }

  /** Puts `lost` in place of all that its macro use has given so far. Tells how many tokens went. */
  replaceUse(lost: Token, semicolon: Token): number {
    const isFromUse = (token: Token | undefined): boolean =>
      token !== undefined && siteOf(token).file === lost.file && siteOf(token).start >= lost.start;
    const { tokens, skippedNames } = this;
    const kept = tokens.slice(0, tokens.findLastIndex((token) => !isFromUse(token)) + 1);
    let dropped = tokens.length - kept.length;
    while (isFromUse(this.chunks.at(-1)?.tokens[0])) dropped += this.chunks.pop()?.tokens.length ?? 0;
    this.clear();
    for (const token of [...kept, lost]) this.add(token);
    this.skippedNames = skippedNames;
    if (this.braces === 0 && this.brackets === 0) this.add(semicolon);
    return dropped;
  }

  startsAfter(file: Token['file'], offset: number): boolean {
    const site = this.tokens[0] && siteOf(this.tokens[0]);
    return site?.file === file && site.start > offset;
  }

  noteSkipped(name: string, use: string | null = skippedUse(name, true, 0)): void {
    (this.skippedNames ??= new Set()).add(name);
    if (use !== null) this.skippedNames.add(use);
  }

  setPacking(operands: readonly Token[]): void {
    this.surroundings = this.surroundings.packing(operands);
    this.pack ??= this.surroundings.pack;
  }

  /** Ends the open declaration, and hands over the chunks made since the last call. */
  finish(): Chunk[] {
    if (this.braces > 0 || this.brackets > 0) this.recover();
    this.emit();
    const { chunks } = this;
    this.chunks = [];
    return withFragmentsWrapped(chunks);
  }

  private endsBefore(token: Token): boolean {
    if (this.braces > 0 || this.brackets > 0) return token.kind === 'identifier' && this.resumesTopLevel(token);
    if (!this.mayContinueWithHandler) return standsAlone(this.head, token) || this.lacksSemicolonBefore(token);
    this.mayContinueWithHandler = false;
    return token.text !== 'catch';
  }

  /**
   * In an indented function, a brace and then a declaration in the first column show that a brace is missing:
   *         if (ready) {
   *     }
   *     static int next(void)
   */
  private resumesTopLevel(token: Token): boolean {
    const previous = this.tokens[this.tokens.length - 1];
    if (this.isRecovering) return isInFirstColumn(token) && (startsDeclaration(token) || this.isAfterOuterBrace());
    if (previous?.text !== '}' || this.role !== 'body' || !this.isAfterOuterBrace()) return false;
    const firstOfBody = this.tokens[this.bodyStart];
    const isIndented =
      firstOfBody?.expansion === undefined && firstOfBody !== undefined && !isInFirstColumn(firstOfBody);
    return isIndented && isInFirstColumn(token) && startsDeclaration(token);
  }

  private lacksSemicolonBefore(token: Token): boolean {
    if (this.role === undefined || this.tokens.at(-1)?.text !== '}' || this.head[0]?.text === 'template') return false;
    return this.isAfterOuterBrace() && isInFirstColumn(token) && startsDeclaration(token);
  }

  private isAfterOuterBrace(): boolean {
    const closer = this.tokens.at(this.tokens.at(-1)?.text === ';' ? -2 : -1);
    return closer?.text === '}' && isInFirstColumn(closer);
  }

  private recover(): void {
    const { tokens, skippedNames } = this;
    this.clear();
    this.isRecovering = true;
    for (const token of tokens) {
      this.skippedNames = skippedNames;
      this.add(token);
    }
    this.isRecovering = false;
  }

  private addWithinBraces(token: Token): void {
    this.tokens.push(token);
    if (token.text === '{') this.braces++;
    if (token.text !== '}' || --this.braces > 0 || this.brackets > 0) return;
    this.head.push(token);
    if (this.role !== 'body') return;
    this.mayContinueWithHandler = this.language === 'c++' && this.head.some(({ text }) => text === 'try');
    if (!this.mayContinueWithHandler) this.emit();
  }

  private addWithinBrackets(token: Token): void {
    const { text } = token;
    const isFirst = this.brackets === 1 && this.tokens.at(-1) === this.head.at(-1) && this.head.at(-1)?.text === '(';
    this.tokens.push(token);
    if (text === '{') this.braces++;
    else if (text === '(' || text === '[') this.brackets++;
    else if (text === ')' || text === ']') this.brackets--;
    if (this.brackets === 0 || (isFirst && (token.kind !== 'punctuator' || text === '*'))) this.head.push(token);
  }

  private addAtTopLevel(token: Token): void {
    const { text } = token;
    if (text === '}') {
      this.emit();
      this.surroundings = this.surroundings.closing();
      return;
    }
    if (text === '{' && !this.openBrace()) return;
    if (this.tokens.length === 0) this.pack = this.surroundings.pack;
    this.tokens.push(token);
    this.head.push(token);
    if (text === ';') this.emit();
    else if (text === '(' || text === '[') this.brackets++;
  }

  /** False if the brace opens a namespace or a linkage block, and so belongs to no chunk. */
  private openBrace(): boolean {
    if (this.head.length > MAX_HEAD_LENGTH) this.role ??= 'initializer';
    else if (this.role === undefined || this.role === 'part') {
      const namespaces = scopeOpenedBy(this.head, this.language);
      if (namespaces) {
        this.surroundings = this.surroundings.opening(namespaces);
        this.clear();
        return false;
      }
      if (this.tokens.length === 0) this.reopenOldStyleDefinition();
      this.role = roleOfBrace(this.head, this.language);
    }
    this.braces = 1;
    this.bodyStart = this.tokens.length + 1;
    return true;
  }

  /**
   * A body with no head belongs to the declarations before it:
   *     int add(a, b) int a; int b;
   *     {
   */
  private reopenOldStyleDefinition(): void {
    this.looksBack++;
    const earliest = Math.max(0, this.chunks.length - MAX_OLD_STYLE_PARAMETERS);
    for (let index = this.chunks.length - 1; index >= earliest; index--) {
      const chunk = this.chunks[index];
      if (!chunk || chunk.outline || chunk.tokens.at(-1)?.text === '}') return;
      if (!hasIdentifierList(chunk.tokens)) continue;
      this.tokens = this.chunks.splice(index).flatMap(({ tokens }) => tokens);
      return;
    }
  }

  /** A lone `;` or a lone name, such as `__BEGIN_DECLS`, makes no chunk. */
  private emit(): void {
    const { tokens, pack, skippedNames = NO_NAMES } = this;
    const [first] = tokens;
    if (first && tokens.length > 1) {
      const { namespaces } = this.surroundings;
      // The rows of a table that another file includes have braces, but no head.
      const isFunction = this.role === 'body' && first.text !== '{' && first.text !== ',';
      const { file } = siteOf(first);
      const chunk = { tokens, outline: undefined, file, namespaces, pack, isFunction, skippedNames };
      this.chunks.push(this.deferred ? new DeferredChunk(chunk, this.deferred) : chunk);
    }
    this.clear();
  }

  private clear(): void {
    this.tokens = [];
    this.head = [];
    this.braces = this.brackets = 0;
    this.role = this.skippedNames = this.deferred = undefined;
    this.mayContinueWithHandler = false;
  }
}
