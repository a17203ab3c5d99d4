// Expands the code between two directives into the chunker, and does as little of that as its file allows.

import type { SourceFile } from '../../source/source-file.js';
import type { Budget } from '../budget.js';
import type { Lexer } from '../lex/lexer.js';
import { ExpansionLimitError } from '../limits.js';
import { Bindings, type MacroTable } from '../macros/macro-table.js';
import type { Passage, Passages } from '../reuse/passages.js';
import type { PpToken } from '../lex/pp-token.js';
import { expanderOfShelved } from '../reuse/shelved-body.js';
import type { SegmentReader } from '../segment-reader.js';
import type { Surroundings } from './surroundings.js';
import { isWrittenInPlace } from '../token.js';
import type { Chunk } from '../unit.js';

/** A passage ends at the first fit place after so much text. Two readings that differ within it then agree on the next. */
const MIN_PASSAGE_CHARACTERS = 1000;

/** The linted file's passages end anywhere, since its functions hold the branches that tell passes apart. */
export type TokenPassages = Passages<readonly PpToken[]>;
/** A header's hold whole declarations, so that its readings share them and their trees. */
export type ChunkPassages = Passages<{ readonly chunks: readonly Chunk[]; readonly surroundings: Surroundings }>;

export class CodeReader {
  /** Of the tokens in the chunks, those that were dropped again or that an earlier reading holds. */
  savedTokens = 0;

  constructor(
    private readonly host: SegmentReader,
    private readonly macros: MacroTable,
    private readonly budget: Budget,
  ) {}

  /** `onBody` is told of each brace that opens a function or a table. */
  readPlainly(onBody?: (brace: PpToken) => void): void {
    for (let token = this.next(); token !== undefined; token = this.next())
      if (onBody && this.opensBody(token)) onBody(token);
  }

  /** Stops early if a macro's arguments lead past the directive at `end`. */
  readOwn(lexer: Lexer, end: number, passages: TokenPassages): void {
    const { host } = this;
    while (lexer.position < end) {
      const start = lexer.position;
      const known = passages.find(start, (passage) => this.stillHolds(passage));
      if (known) {
        this.skip(known, lexer, end);
        for (const token of known.content) host.chunker.add(token);
        continue;
      }
      const { droppedNames } = host;
      const passage = this.record(lexer, () => this.tokensOfPassage(start));
      if (passage && host.droppedNames === droppedNames) passages.offer(start, passage);
    }
  }

  /** Likewise. What uses a macro of the `linted` file serves no other, and is not kept. */
  readHeader(lexer: Lexer, end: number, passages: ChunkPassages, linted: SourceFile): void {
    const { chunker } = this.host;
    while (lexer.position < end) {
      const start = lexer.position;
      const { surroundings, isBetweenChunks } = chunker;
      const fits = (passage: Passage<{ surroundings: Surroundings }>): boolean =>
        passage.content.surroundings.key === surroundings.key && this.stillHolds(passage);
      const known = isBetweenChunks ? passages.find(start, fits) : undefined;
      if (known) {
        this.skip(known, lexer, end);
        chunker.append(known.content.chunks);
        this.savedTokens += known.cost.tokens;
        continue;
      }
      const until = isBetweenChunks ? start + MIN_PASSAGE_CHARACTERS : 0;
      const passage = this.record(lexer, (names) => {
        const chunks = chunker.chunksFrom(() => this.readDeclarations(until, names));
        return chunks && { surroundings, chunks };
      });
      if (passage && !passage.names.macros.some((macro) => macro?.nameSpan.file === linted))
        passages.offer(start, passage);
    }
  }

  private next(): PpToken | undefined {
    let token: PpToken | undefined;
    try {
      token = this.host.expander.next();
    } catch (error) {
      return this.loseUse(error);
    }
    if (token === undefined) return undefined;
    this.budget.keep(token);
    this.host.chunker.add(token);
    return token;
  }

  private loseUse(error: unknown): PpToken {
    if (!(error instanceof ExpansionLimitError)) throw error;
    const { expander, chunker } = this.host;
    const lost = expander.lose(error);
    const dropped = chunker.replaceUse(lost, lost.replacedBy('punctuator', ';', lost.expansion));
    this.budget.spend({ work: 0, tokens: -dropped, expandedTokens: -dropped });
    this.host.sideEffects++;
    return lost;
  }

  private opensBody({ text }: PpToken): boolean {
    return text === '{' && this.host.chunker.isAtBody && this.host.expander.isAtFile;
  }

  private stillHolds({ names, counters: [before, after] }: Passage<unknown>): boolean {
    return (before === after || before === this.host.counter) && names.areInForce();
  }

  private skip({ names, counters: [before, after], cost, end }: Passage<unknown>, lexer: Lexer, limit: number): void {
    // The segment depends on them as if it had been read.
    for (const name of names.names) this.macros.lookup(name);
    this.host.counter += after - before;
    this.budget.spend(cost);
    lexer.moveTo(end, limit);
  }

  /** Nothing if the code gave no content, or did more than that. */
  private record<Content>(lexer: Lexer, read: (names: Bindings) => Content | undefined): Passage<Content> | undefined {
    const { host, budget } = this;
    const { counter, sideEffects } = host;
    const spentBefore = budget.total();
    const names = new Bindings();
    const content = this.macros.watching(names, () => read(names));
    if (!content || host.sideEffects !== sideEffects) return undefined;
    return { content, end: lexer.position, names, counters: [counter, host.counter], cost: budget.total(spentBefore) };
  }

  private tokensOfPassage(start: number): PpToken[] {
    const tokens: PpToken[] = [];
    for (let token = this.next(); token !== undefined; token = this.next()) {
      tokens.push(token);
      if ((token.text === ';' || token.text === '}') && this.isPast(start + MIN_PASSAGE_CHARACTERS, token)) break;
    }
    return tokens;
  }

  /** Up to the end of the first declaration that goes past `offset`. `names` are being watched. */
  private readDeclarations(offset: number, names: Bindings): void {
    const { host } = this;
    const { sideEffects } = host;
    for (let token = this.next(); token !== undefined; token = this.next()) {
      const last = this.opensBody(token) ? this.readAndShelve(token, names, sideEffects) : token;
      if (!last || (host.chunker.isBetweenChunks && this.isPast(offset, last))) return;
    }
  }

  /** Gives the closing brace. `sideEffects` is their count when the watch on `names` began. */
  private readAndShelve(open: PpToken, names: Bindings, sideEffects: number): PpToken | undefined {
    const { host } = this;
    const { expander, chunker, counter } = host;
    let close = this.next();
    for (let depth = 1; close !== undefined; close = this.next()) {
      if (close.text === '{') depth++;
      else if (close.text === '}' && --depth === 0) break;
    }
    const isPlain = host.sideEffects === sideEffects && expander.isAtFile;
    if (close && isPlain && isWrittenInPlace({ first: open, last: close })) {
      const body = { lexicon: expander.lexicon, file: open.file, start: open.end, end: close.start, names, counter };
      this.savedTokens += chunker.shelve(open, close, expanderOfShelved(body));
    }
    return close;
  }

  private isPast(offset: number, { expansion, end }: PpToken): boolean {
    return end >= offset && expansion === undefined && this.host.expander.isAtFile;
  }
}
