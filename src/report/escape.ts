// Keeps source text, paths and refs inert, whatever reads the output: a terminal, a CI runner or a Markdown renderer.

import { withStrayBytesSpelled } from '../source/file-names.js';
import { relativePath } from '../source/paths.js';
import type { Location } from '../source/source-file.js';

/** Control characters, line and paragraph separators, and the marks that reorder text on screen. */
const CONTROL = /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu;
/** CI runners obey this anywhere in a line. */
const RUNNER_COMMAND = '##[';
/** Markdown, HTML, mentions and bare links. An underscore within a word, and the colon of `a.c:4`, are plain. */
const MARKUP = /[!#$&*<>@[\\\]`|~]|(?<![a-z\d])_|_(?![a-z\d])|:(?![\d ])|(?<=www)\./gi;

function hex(character: string): string {
  return character.charCodeAt(0).toString(16).padStart(4, '0');
}

/** As `<U+001B>`. */
export function spelled(character: string): string {
  return `<U+${hex(character).toUpperCase()}>`;
}

/** One line that shows as it reads. A control character becomes `<U+001B>`, and a name's stray byte `\xE9`. */
export function printable(text: string): string {
  return withStrayBytesSpelled(text, '\\x')
    .replace(CONTROL, (character) => (character === '\t' ? ' ' : spelled(character)))
    .replaceAll(RUNNER_COMMAND, '##\\[');
}

/** A line of code, with its tabs. */
export function printableCode(text: string): string {
  return text.split('\t').map(printable).join('\t');
}

/** Relative, unless it lies far away. It is not yet printable. */
export function shownPath(base: string, path: string): string {
  const relative = relativePath(base, path) || '.';
  return relative.startsWith('../..') ? path : relative;
}

/** A path that may start a line, where GitHub's runner obeys `::`. */
export function printablePath(base: string, file: string): string {
  const relative = printable(relativePath(base, file));
  return relative.trimStart().startsWith('::') ? `./${relative}` : relative;
}

export function printablePlace(base: string, { path, line, column }: Location): string {
  return `${printablePath(base, path)}:${line}:${column}`;
}

/** JSON that parses to exactly `value`, and is also safe to print. */
export function printableJson(value: unknown, indent = 2): string {
  const json = JSON.stringify(value, undefined, indent)
    .replace(CONTROL, (character) => (character === '\n' ? character : `\\u${hex(character)}`))
    .replaceAll(RUNNER_COMMAND, '##\\u005b');
  return `${json}\n`;
}

/** Text for a Markdown table cell. Character references show as their character and never as markup. */
export function markdownText(text: string): string {
  return printable(text).replace(MARKUP, (character) => `&#${character.charCodeAt(0)};`);
}
