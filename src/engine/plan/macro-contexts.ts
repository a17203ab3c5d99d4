// Tells apart the includers of a header that give it other macros. It reads text alone, and only proposes.

import { nameOfDefine } from '../../preprocess/macros/macro.js';
import { blankOut } from '../../source/comments.js';
import { memoized } from '../../source/memoized.js';
import type { FileReader } from '../../source/reader.js';
import type { FileJob } from '../facts.js';
import { textOf } from '../text-of.js';
import type { Includers } from './includers.js';

/** It looks back for the start of the line, since a search for `#` is the quicker. */
export const DEFINE = /#(?<=^[ \t]*#)[ \t]*define[ \t]+(\w+)((?:.*\\\r?\n)*.*)/gm;
const CONDITION_OR_INCLUDE = /^[ \t]*#[ \t]*(?:if|elif|include).*/gm;

/** A file that includes the header, with the header's job in one of its builds. */
interface Context {
  includer: string;
  job: FileJob;
}

/** By a macro's name: `#NAME`, and each of its bodies in one file without their spaces. */
type Definitions = ReadonlyMap<string, string>;

export class MacroContexts {
  private readonly definitionsByFile = new Map<string, Definitions>();

  constructor(
    private readonly includers: Includers,
    private readonly reader: FileReader,
  ) {}

  /** Nothing if it has no body or table for a macro to change. Those of `#if` lines are left to its configurations. */
  wordsOf(header: string): ReadonlySet<string> | undefined {
    const code = blankOut(textOf(header, this.reader), ['comment', 'literal']);
    return /[{[]/.test(code) ? new Set(code.replace(CONDITION_OR_INCLUDE, '').match(/[A-Za-z_]\w*/g)) : undefined;
  }

  /** The first of each kind, by the macros among the header's `words`. */
  distinct(header: string, words: ReadonlySet<string>, contexts: readonly Context[]): readonly Context[] {
    if (contexts.length < 2) return contexts;
    const earlier = contexts.map(({ includer }) => this.includers.includedBefore(header, includer));
    const rivals = this.rivalsAmong(new Set(earlier.flat()), words);
    const byKey = new Map<string, Context>();
    for (const [index, context] of contexts.entries()) {
      const given = context.job.compile.defines.filter((define) => words.has(nameOfDefine(define)));
      const inherited = rivals.size === 0 ? [] : (earlier[index] ?? []).flatMap((path) => rivals.get(path) ?? []);
      const own = this.definitionsOf(words, context.includer).values();
      const key = [...new Set([...given, ...inherited, ...own])].sort().join('\n');
      if (!byKey.has(key)) byKey.set(key, context);
    }
    return [...byKey.values()];
  }

  /** By file. A macro that some includers lack comes by a longer way. Only rival definitions show a difference. */
  private rivalsAmong(paths: Iterable<string>, words: ReadonlySet<string>): Map<string, string[]> {
    const byName = new Map<string, { path: string; text: string }[]>();
    for (const path of paths)
      for (const [name, text] of this.definitionsOf(words, path)) memoized(byName, name, () => []).push({ path, text });
    const contested = [...byName.values()].filter((all) => all.some(({ text }) => text !== all[0]?.text));
    const rivals = new Map<string, string[]>();
    for (const { path, text } of contested.flat()) memoized(rivals, path, () => []).push(text);
    return rivals;
  }

  private definitionsOf(words: ReadonlySet<string>, path: string): Definitions {
    const all = memoized(this.definitionsByFile, path, () => definitionsIn(textOf(path, this.reader)));
    const used = new Map<string, string>();
    for (const name of (all.size < words.size ? all : words).keys()) {
      const text = words.has(name) && all.get(name);
      if (text) used.set(name, text);
    }
    return used;
  }
}

function definitionsIn(text: string): Definitions {
  const definitions = new Map<string, string>();
  for (const [, name = '', body = ''] of text.matchAll(DEFINE)) {
    // A slice would keep the whole file's text alive.
    const copy = Buffer.from(`${definitions.get(name) ?? `#${name}`} ${body.replace(/\s+/g, '')}`).toString();
    definitions.set(copy.slice(1, name.length + 1), copy);
  }
  return definitions;
}
