// A header's inline function, kept as the macros that its body used. Few of a header's functions are ever asked for,
// and their tokens would be most of the header cache.

import type { SourceFile } from '../../source/source-file.js';
import { computedValue, numberToken } from '../macros/computed.js';
import type { Body } from '../chunks/deferred-body.js';
import { Expander, type ExpansionHost } from '../macros/expander.js';
import { Lexer } from '../lex/lexer.js';
import type { Lexicon } from '../lex/lexicon.js';
import type { Bindings } from '../macros/macro-table.js';
import type { PpToken } from '../lex/pp-token.js';
import type { Expansion } from '../token.js';

export interface Shelved {
  readonly lexicon: Lexicon;
  readonly file: SourceFile;
  /** Between the braces. No directive stands there. */
  readonly start: number;
  readonly end: number;
  /** Among them, every name that it uses. */
  readonly names: Bindings;
  /** The first value of `__COUNTER__`. */
  readonly counter: number;
}

/** Gives the same tokens again, whatever macros are in force by then. */
export function expanderOfShelved(shelved: Shelved): () => Body {
  return () => {
    const { names, macros } = shelved.names;
    const byName = new Map(names.map((name, index) => [name, macros[index]]));
    const expander = new Expander(
      shelved.lexicon,
      { lookup: (name) => byName.get(name), isDefined: (name) => byName.get(name) !== undefined },
      new Rereading(shelved),
    );
    const tokens: PpToken[] = [];
    for (let token = expander.next(); token !== undefined; token = expander.next()) tokens.push(token);
    return { tokens, skippedNames: [] };
  };
}

/** The first reading met no directive or pragma. It has noted the dropped names and paid for the work. */
class Rereading implements ExpansionHost {
  private readonly lexer: Lexer;
  private counter: number;

  constructor({ lexicon, file, start, end, counter }: Shelved) {
    this.lexer = new Lexer(lexicon, file, start, end);
    this.counter = counter;
  }

  nextToken(): PpToken | undefined {
    return this.lexer.next();
  }

  compute(use: PpToken, operand: readonly PpToken[], expansion: Expansion): PpToken | undefined {
    if (use.text === '__COUNTER__') return numberToken(use, this.counter++, expansion);
    return computedValue(use, operand, expansion);
  }

  crossDirective(): boolean {
    return false;
  }

  charge(): void {}
  noteDropped(): void {}
}
