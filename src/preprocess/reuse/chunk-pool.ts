// Gives a declaration that came out the same in two configurations one object, so that it is parsed only once.

import { memoized } from '../../source/memoized.js';
import { siteOf, type Expansion, type Token } from '../token.js';
import type { Chunk } from '../unit.js';

/** One macro use can give any number of declarations. */
const MAX_CHUNKS_AT_ONE_PLACE = 64;

export class ChunkPool {
  /** By where they start. */
  private readonly earlier = new Map<number, Chunk[]>();
  /** Those of the current pass: a unit never holds one object twice. */
  private readonly current = new Set<Chunk>();
  private fresh: Chunk[] = [];

  startPass(): void {
    for (const chunk of this.fresh) {
      const neighbours = memoized(this.earlier, startOf(chunk), () => []);
      if (neighbours.length < MAX_CHUNKS_AT_ONE_PLACE) neighbours.push(chunk);
    }
    this.fresh = [];
    this.current.clear();
  }

  /** An equal chunk of an earlier pass, or else this one. */
  share(chunk: Chunk): Chunk {
    const equal = this.earlier.get(startOf(chunk))?.find((other) => !this.current.has(other) && areEqual(chunk, other));
    if (equal) this.current.add(equal);
    else this.fresh.push(chunk);
    return equal ?? chunk;
  }
}

function startOf({ tokens: [first] }: Chunk): number {
  return first ? siteOf(first).start : 0;
}

function areEqual(a: Chunk, b: Chunk): boolean {
  return (
    a.tokens.length === b.tokens.length &&
    a.pack === b.pack &&
    a.namespaces.join() === b.namespaces.join() &&
    a.skippedNames.size === b.skippedNames.size &&
    [...a.skippedNames].every((name) => b.skippedNames.has(name)) &&
    a.tokens.every((token, index) => token === b.tokens[index] || isSameToken(token, b.tokens[index]))
  );
}

function isSameToken(a: Token, b: Token | undefined): boolean {
  return (
    a.text === b?.text && a.start === b.start && a.file.path === b.file.path && isSameOrigin(a.expansion, b.expansion)
  );
}

function isSameOrigin(a: Expansion | undefined, b: Expansion | undefined): boolean {
  for (; a && b; a = a.parent, b = b.parent) {
    if (a.use.start !== b.use.start || a.definition?.start !== b.definition?.start) return false;
  }
  return a === b;
}
