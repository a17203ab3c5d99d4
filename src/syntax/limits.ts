// Bounds that keep extreme input from exhausting the stack or the clock.

import { siteOf, type Token } from '../preprocess/token.js';
import { SourceError } from '../source/source-file.js';

/** The depth of a syntax tree. Later stages recurse on it. */
export const MAX_NESTING = 600;

/** The words of one rendering. tree-sitter needs about 200 bytes for each, and WebAssembly gives it 2 GB. */
export const MAX_WORDS = 4_000_000;

/** A longer chain of `else if` or of binary operators is flattened. */
export const MAX_CHAIN_LENGTH = 128;

export function nestedTooDeeply(at: Token): SourceError {
  return limitPassed(at, `is nested deeper than the limit of ${MAX_NESTING} levels`);
}

export function tooLong(at: Token): SourceError {
  return limitPassed(at, `is longer than the limit of ${MAX_WORDS} tokens for one declaration`);
}

function limitPassed(at: Token, problem: string): SourceError {
  const { file, start } = siteOf(at);
  return new SourceError(file.path, `the code at line ${file.position(start).line} ${problem}`);
}

/** Counts the depth of a recursive descent. */
export class Nesting {
  depth = 0;
  deepest = 0;

  enter(at: Token): void {
    this.reach(1, at);
    this.depth++;
  }

  /** What stands here goes so many levels deeper. */
  reach(levels: number, at: Token): void {
    this.deepest = Math.max(this.deepest, this.depth + levels);
    if (this.depth + levels > MAX_NESTING) throw nestedTooDeeply(at);
  }

  leave(): void {
    this.depth--;
  }
}
