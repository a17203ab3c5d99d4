// A function or a table whose body is stepped over in the text, and expanded only if somebody asks for it.

import { APOSTROPHE, commentEnd, isLineEnd, literalEnd, QUOTE, SLASH } from '../lex/characters.js';
import type { Token } from '../token.js';
import type { Chunk } from '../unit.js';

const [OPENING_BRACE, CLOSING_BRACE] = [123, 125];

export interface Body {
  readonly tokens: readonly Token[];
  readonly skippedNames: readonly string[];
}

export interface Deferred {
  /** Where the body belongs among the other tokens. */
  readonly position: number;
  /** Nothing past a limit. The declaration then does not parse. */
  readonly expand: () => Body | undefined;
}

/** The offset of the closing brace before `limit`. A macro may hide a brace, so it must stand in the first column. */
export function closingBraceOf(text: string, start: number, limit: number): number | undefined {
  let depth = 1;
  for (let offset = start; offset < limit; offset++) {
    const code = text.charCodeAt(offset);
    if (code === OPENING_BRACE) depth++;
    else if (code === CLOSING_BRACE && --depth === 0)
      return isLineEnd(text.charCodeAt(offset - 1)) ? offset : undefined;
    else if (code === SLASH) offset = Math.max(offset, commentEnd(text, offset) - 1);
    else if (code === QUOTE || code === APOSTROPHE) offset = Math.max(offset, literalEnd(text, offset, code) - 1);
  }
  return undefined;
}

export class DeferredChunk implements Chunk {
  readonly outline = this.empty.tokens;
  readonly file = this.empty.file;
  readonly namespaces = this.empty.namespaces;
  readonly pack = this.empty.pack;
  readonly isFunction = this.empty.isFunction;
  private whole: Pick<Chunk, 'tokens' | 'skippedNames'> | undefined = undefined;

  /** `empty` is the declaration without its body. */
  constructor(
    private readonly empty: Chunk,
    private readonly deferred: Deferred,
  ) {}

  get tokens(): readonly Token[] {
    return (this.whole ??= this.complete()).tokens;
  }

  get skippedNames(): ReadonlySet<string> {
    return (this.whole ??= this.complete()).skippedNames;
  }

  private complete(): Pick<Chunk, 'tokens' | 'skippedNames'> {
    const { tokens, skippedNames } = this.empty;
    const { position, expand } = this.deferred;
    const body = expand();
    return {
      tokens: tokens.slice(0, position).concat(body?.tokens ?? [], body ? tokens.slice(position) : []),
      skippedNames: body?.skippedNames.length ? new Set([...skippedNames, ...body.skippedNames]) : skippedNames,
    };
  }
}
