// The operand of an #include, and lookups that are made once per file, name and list of include folders.

import { posix } from 'node:path';
import { memoized } from '../../source/memoized.js';
import { nameOfRival, type IncludeResolver } from './include-resolver.js';
import { spell, type PpToken } from '../lex/pp-token.js';
import type { IncludeLookup } from '../unit.js';

export class IncludeRequest {
  /** The last answer, which spares a replayed header even the lookup in a map. */
  answeredBy: IncludeSearch | undefined = undefined;
  answer: IncludeLookup | undefined = undefined;

  constructor(
    readonly name: string,
    readonly isQuoted: boolean,
    readonly from: string,
  ) {}
}

/** For the header that the search would have taken with as much reason: the first such has `rank` 1. */
export function requestForRival({ name, isQuoted, from }: Omit<IncludeLookup, 'found'>, rank: number): IncludeRequest {
  return new IncludeRequest(nameOfRival(name, rank), isQuoted, from);
}

/** Reads `"name"` or `<name>`. `isNext` is for `#include_next`, which never looks beside the file. */
export function includeRequestOf(
  tokens: readonly PpToken[],
  from: string,
  isNext: boolean,
): IncludeRequest | undefined {
  const [first] = tokens;
  if (first?.text.startsWith('"') && first.kind === 'string') {
    return new IncludeRequest(first.text.slice(1, -1), !isNext, from);
  }
  const close = tokens.findIndex(({ text }) => text === '>');
  return first?.text === '<' && close > 1 ? new IncludeRequest(spell(tokens.slice(1, close)), false, from) : undefined;
}

/** The lookups for one list of include folders. */
export class IncludeSearch {
  private readonly lookups = new Map<string, IncludeLookup>();
  private readonly foundByFolder = new Map<string, string | undefined>();

  constructor(
    private readonly resolver: IncludeResolver,
    private readonly includeDirs: readonly string[],
  ) {}

  get size(): number {
    return this.lookups.size;
  }

  lookup(request: IncludeRequest): IncludeLookup {
    if (request.answeredBy === this && request.answer) return request.answer;
    const { name, isQuoted, from } = request;
    const key = `${from}${isQuoted ? '"' : '<'}${name}`;
    let lookup = this.lookups.get(key);
    if (!lookup) {
      // The copy lets go of the file's text, of which `name` is a slice.
      lookup = { name: structuredClone(name), isQuoted, from, found: this.find(request) };
      this.lookups.set(key, lookup);
    }
    request.answeredBy = this;
    return (request.answer = lookup);
  }

  /** The files of one folder share their answers, except where a file names itself. */
  private find({ name, isQuoted, from }: IncludeRequest): string | undefined {
    const mayNameItself = name.toLowerCase().includes(posix.basename(from).toLowerCase());
    const key = `${mayNameItself ? from : posix.dirname(from)}${isQuoted ? '"' : '<'}${name}`;
    return memoized(this.foundByFolder, key, () => this.resolver.resolve(name, isQuoted, from, this.includeDirs));
  }
}
