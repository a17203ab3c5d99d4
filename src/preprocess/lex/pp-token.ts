// The one class of token objects, with what only the preprocessor needs to know about them.

import type { SourceFile } from '../../source/source-file.js';
import type { Name } from './lexicon.js';
import type { Expansion, Token, TokenKind } from '../token.js';

export class PpToken implements Token {
  isMacroArgument = false;

  constructor(
    readonly file: SourceFile,
    readonly start: number,
    readonly end: number,
    readonly kind: TokenKind,
    readonly text: string,
    /** Set for an identifier that may still be expanded. */
    readonly name: Name | undefined,
    readonly hasSpaceBefore: boolean,
    readonly expansion: Expansion | undefined,
  ) {}

  /** This token of a macro's body, as one use of the macro gives it. */
  within(expansion: Expansion, hasSpaceBefore: boolean): PpToken {
    return new PpToken(this.file, this.start, this.end, this.kind, this.text, this.name, hasSpaceBefore, expansion);
  }

  /** A token that is spelt nowhere, and borrows the place of this one. */
  replacedBy(kind: TokenKind, text: string, expansion: Expansion | undefined): PpToken {
    return new PpToken(this.file, this.start, this.end, kind, text, undefined, this.hasSpaceBefore, expansion);
  }

  spaced(hasSpaceBefore: boolean): PpToken {
    return hasSpaceBefore === this.hasSpaceBefore ? this : this.copy(this.name, hasSpaceBefore);
  }

  /** The name of a macro met within its own expansion is never expanded again. */
  painted(): PpToken {
    return this.copy(undefined, this.hasSpaceBefore);
  }

  private copy(name: Name | undefined, hasSpaceBefore: boolean): PpToken {
    const { file, start, end, kind, text, expansion } = this;
    const copy = new PpToken(file, start, end, kind, text, name, hasSpaceBefore, expansion);
    copy.isMacroArgument = this.isMacroArgument;
    return copy;
  }
}

/** The tokens as text, with one space wherever there was any. */
export function spell(tokens: readonly PpToken[]): string {
  return tokens.map((token, index) => (index > 0 && token.hasSpaceBefore ? ' ' : '') + token.text).join('');
}

/** The index of the bracket that matches the one at `open`, or the length of `tokens`. */
export function closingBracket(tokens: readonly Token[], open: number, opener = '(', closer = ')'): number {
  let depth = 0;
  for (let index = open; index < tokens.length; index++) {
    const text = tokens[index]?.text;
    if (text === opener) depth++;
    else if (text === closer && --depth === 0) return index;
  }
  return tokens.length;
}
