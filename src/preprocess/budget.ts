// Counts the work of one pass over a file and its headers. It counts tokens, so that no result depends on the clock.

import { LimitError, MAX_UNIT_TOKENS, MAX_UNIT_WORK } from './limits.js';

export class Budget {
  work = 0;
  tokenCount = 0;

  /** `kept` of the `handled` tokens end up in declarations. */
  spend(handled: number, kept: number): void {
    this.work += handled;
    this.tokenCount += kept;
    if (this.work > MAX_UNIT_WORK)
      throw new LimitError('the number of tokens handled in macro expansion', MAX_UNIT_WORK);
    if (this.tokenCount > MAX_UNIT_TOKENS)
      throw new LimitError('the number of tokens after preprocessing', MAX_UNIT_TOKENS);
  }
}
