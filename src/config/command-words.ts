// Splits a compiler's command line into words, as the shell of the machine that wrote it would.

import { split } from 'shlex';
import { isAbsolute } from 'node:path';
import { realPath } from '../source/folders.js';
import { absolutePath, isWithin } from '../source/paths.js';
import { readText } from '../source/reader.js';
import { attempt } from '../source/system-error.js';
import { moved, type Move } from './moved-checkout.js';

export interface CommandContext {
  directory: string;
  /** A backslash separates folders, and escapes only a double quote. */
  isWindows: boolean;
  /** The command was written for another checkout. */
  move?: Move;
}

/** In POSIX quoting. Backslashes are literal except before a double quote, and single quotes always are. */
function fromWindowsQuoting(command: string): string {
  let isQuoted = false;
  return command.replace(/(\\*)"|\\+|'/g, (match, backslashes: string | undefined) => {
    if (match === "'") return isQuoted ? match : `\\'`;
    if (backslashes === undefined) return match + match;
    if (backslashes.length % 2 === 0) isQuoted = !isQuoted;
    return match;
  });
}

/** Throws for a quote that is never closed. */
export function splitCommand(command: string, { isWindows }: CommandContext): string[] {
  return split(isWindows ? fromWindowsQuoting(command) : command);
}

/** A response file that is gone is passed over: build tools delete theirs. `seen` ends a cycle. */
export function withResponseFiles(
  words: readonly string[],
  context: CommandContext,
  seen = new Set<string>(),
): string[] {
  return words.flatMap((word) => {
    if (!word.startsWith('@')) return word;
    const path = pathIn(context, word.slice(1));
    if (seen.has(path)) return [];
    seen.add(path);
    return withResponseFiles(attempt(() => splitCommand(readText(path), context)) ?? [], context, seen);
  });
}

export function pathIn({ directory, isWindows, move }: CommandContext, path: string): string {
  const written = absolutePath(directory, isWindows ? fromWindowsPath(path) : path);
  return move ? moved(isWithin(move.from, written) ? written : realPath(written), move) : written;
}

/** On other systems a drive becomes a top folder, so that the path stays absolute. */
function fromWindowsPath(path: string): string {
  const slashed = path.replaceAll('\\', '/');
  return isAbsolute(slashed) ? slashed : slashed.replace(/^[a-z]:\//i, (drive) => `/${drive.toUpperCase()}`);
}
