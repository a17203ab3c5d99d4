// Counts the work of one pass over a file and its headers. It counts tokens, so that no result depends on the clock.

import { LimitError, MAX_EXPANDED_TOKENS, MAX_UNIT_TOKENS, MAX_UNIT_WORK } from './limits.js';
import type { Token } from './token.js';

export interface Cost {
  /** Tokens read or made. */
  readonly work: number;
  /** Those that ended up in declarations, and those of them that came from macros. */
  readonly tokens: number;
  readonly expandedTokens: number;
}

export class Budget {
  private work = 0;
  private tokens = 0;
  private expandedTokens = 0;

  /** Refuses code that is sure to pass the limit before its tokens are kept, which would take gigabytes. */
  expect(characters: number, countUpTo: (most: number) => number): void {
    const room = MAX_UNIT_TOKENS - this.tokens;
    if (characters > room && countUpTo(room + 1) > room) throw new LimitError('the number of tokens', MAX_UNIT_TOKENS);
  }

  handle(tokens: number): void {
    this.work += tokens;
    if (this.work > MAX_UNIT_WORK) throw new LimitError('the number of tokens read or made', MAX_UNIT_WORK);
    if (this.tokens > MAX_UNIT_TOKENS) throw new LimitError('the number of tokens', MAX_UNIT_TOKENS);
    if (this.expandedTokens > MAX_EXPANDED_TOKENS)
      throw new LimitError('the number of tokens from macros', MAX_EXPANDED_TOKENS);
  }

  keep({ expansion }: Token): void {
    this.tokens++;
    if (expansion !== undefined) this.expandedTokens++;
    this.handle(1);
  }

  spend({ work, tokens, expandedTokens }: Cost): void {
    this.tokens += tokens;
    this.expandedTokens += expandedTokens;
    this.handle(work);
  }

  /** All that was spent, or what was spent after an `earlier` total. */
  total(earlier: Cost = { work: 0, tokens: 0, expandedTokens: 0 }): Cost {
    return {
      work: this.work - earlier.work,
      tokens: this.tokens - earlier.tokens,
      expandedTokens: this.expandedTokens - earlier.expandedTokens,
    };
  }
}
