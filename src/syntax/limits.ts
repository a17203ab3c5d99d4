// Bounds that keep extreme input from exhausting the stack or the clock.

import type { Token } from '../preprocess/token.js';
import { siteOf } from '../preprocess/token.js';
import { SourceError } from '../source/source-file.js';

/** The depth of a syntax tree. Later stages recurse on it. */
export const MAX_NESTING = 600;

/** A longer chain of `else if` or of binary operators is flattened. */
export const MAX_CHAIN_LENGTH = 128;

export function nestedTooDeeply(at: Token): SourceError {
  const { file, start } = siteOf(at);
  const { line } = file.position(start);
  return new SourceError(file.path, `the code at line ${line} is nested more than ${MAX_NESTING} levels deep`);
}

/** Counts the depth of a recursive descent. */
export class Nesting {
  depth = 0;

  enter(at: Token): void {
    if (++this.depth > MAX_NESTING) throw nestedTooDeeply(at);
  }

  leave(): void {
    this.depth--;
  }
}
