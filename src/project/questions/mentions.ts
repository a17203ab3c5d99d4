// Finds where the project's code holds a name, in place or through the macros that stand for it.

import { Attached } from '../../source/attached.js';
import { blankOut } from '../../source/comments.js';
import { memoized } from '../../source/memoized.js';
import { compareText } from '../../source/paths.js';
import type { SourceFile, SourceReader } from '../../source/source-file.js';
import { attempt } from '../../source/system-error.js';

/** A survey reads at most this many files, however many are being linted. */
export const MAX_SURVEYED_FILES = 40;
/** Of the files that the index proposes, some hold the name only in a comment or a macro, or not at all. */
export const MAX_PROPOSED_FILES = 120;
const MAX_MACROS = 32;
const DIRECTIVE = /^[ \t]*#[ \t]*(?:define[ \t]+([\w$]+))?((?:.*\\(?:\r\n|\r|\n))*.*)/gm;

export interface Mentions {
  /** The name and its macros. */
  readonly names: ReadonlySet<string>;
  /** Sorted by path: the offsets at which one of them stands. */
  readonly offsets: ReadonlyMap<string, readonly number[]>;
}

/** A file's text without comments, literals and directives, and the macros that it defines. */
interface Outline {
  readonly code: string;
  readonly macros: readonly { readonly name: string; readonly text: string }[];
}

const outlines = new Attached<SourceFile, Outline>();

/** Nothing past the budget. */
export function mentionsOf(
  name: string,
  proposedFor: (name: string) => readonly string[],
  reader: SourceReader,
): Mentions | undefined {
  const names = new Set([name]);
  const offsets = new Map<string, number[]>();
  for (const current of names) {
    const proposed = proposedFor(current);
    if (proposed.length > MAX_PROPOSED_FILES || names.size > MAX_MACROS) return undefined;
    const word = new RegExp(`(?<![\\w$])${current.replace(/\W/g, '\\$&')}(?![\\w$])`, 'g');
    for (const path of proposed) {
      const file = attempt(() => reader.read(path));
      if (!file) continue;
      const { code, macros } = memoized(outlines, file, () => outline(file.text));
      for (const macro of macros)
        if (macro.text.includes(current) && macro.text.search(word) >= 0) names.add(macro.name);
      const found = Array.from(code.matchAll(word), ({ index }) => index);
      if (found.length > 0) offsets.set(path, [...(offsets.get(path) ?? []), ...found]);
    }
    if (offsets.size > MAX_SURVEYED_FILES) return undefined;
  }
  return { names, offsets: new Map([...offsets].sort(([a], [b]) => compareText(a, b))) };
}

function outline(text: string): Outline {
  const macros: { name: string; text: string }[] = [];
  const code = blankOut(text, ['comment', 'literal']).replace(DIRECTIVE, (line, name?: string, definition = '') => {
    if (name) macros.push({ name, text: withoutParameters(definition) });
    return ' '.repeat(line.length);
  });
  return { code, macros };
}

/** A parameter that happens to have the name stands for something else. */
function withoutParameters(definition: string): string {
  const parameters = new Set(/^\([^)]*\)/.exec(definition)?.[0].match(/[\w$]+/g));
  return parameters.size === 0
    ? definition
    : definition.replace(/[\w$]+/g, (word) => (parameters.has(word) ? '' : word));
}
