// Reads a `compile_commands.json`. A command is taken apart only when its file is linted: a hook needs one of thousands.

import type { CompileOptions } from '../preprocess/unit.js';
import { realPath } from '../source/folders.js';
import { childPath, nameOf, parentOf } from '../source/paths.js';
import { readText } from '../source/reader.js';
import { SourceError } from '../source/source-file.js';
import { causeOf } from '../source/system-error.js';
import { pathIn, splitCommand, withResponseFiles, type CommandContext } from './command-words.js';
import { compileOptionsOf, MSVC_DRIVER } from './compiler-flags.js';

interface Entry {
  context: CommandContext;
  command: string | string[];
}

const WINDOWS_PATH = /^(?:[a-z]:[\\/]|\\\\)/i;

function isWordList(value: unknown): value is string[] {
  return Array.isArray(value) && value.every((word) => typeof word === 'string');
}

function parseList(path: string): unknown[] {
  const text = readText(path);
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch (error) {
    throw new SourceError(path, `is not valid JSON: ${causeOf(error).replace(/\s+/g, ' ')}`);
  }
  if (!Array.isArray(data)) throw new SourceError(path, 'must hold a list of commands');
  return data;
}

export class CompileCommands {
  private readonly entries = new Map<string, Entry>();
  private readonly realPaths = new Map<string, string>();

  /** Throws a `SourceError`. */
  constructor(
    readonly path: string,
    private readonly project: string,
  ) {
    parseList(path).forEach((item, index) => this.add(item, index));
  }

  /** Headers have no entry. */
  get(file: string): CompileOptions | undefined {
    const entry = this.entries.get(this.keyOf(file));
    if (!entry) return undefined;
    return compileOptionsOf(withResponseFiles(this.wordsOf(entry, file), entry.context), entry.context, this.project);
  }

  private add(item: unknown, index: number): void {
    const { directory = '.', file, arguments: words, command: line } = (item ?? {}) as Record<string, unknown>;
    const command = isWordList(words) && words.length > 0 ? words : line;
    if (
      typeof directory !== 'string' ||
      typeof file !== 'string' ||
      (typeof command !== 'string' && !isWordList(command))
    ) {
      throw new SourceError(this.path, `entry ${index + 1} needs "directory", "file", and "arguments" or "command"`);
    }
    const isWindows = WINDOWS_PATH.test(directory) || [command].flat().some((word) => MSVC_DRIVER.test(word));
    // A database that is a link into the build folder was written for that folder.
    const base = parentOf(this.resolved(this.path));
    const context = { directory: this.resolved(pathIn({ directory: base, isWindows }, directory)), isWindows };
    const key = this.keyOf(pathIn(context, file));
    // Of several entries for a file, the first is its default configuration.
    if (!this.entries.has(key)) this.entries.set(key, { context, command });
  }

  private wordsOf({ command, context }: Entry, file: string): string[] {
    try {
      return typeof command === 'string' ? splitCommand(command, context) : command;
    } catch {
      throw new SourceError(this.path, `the command for ${nameOf(file)} has a quote that is never closed`);
    }
  }

  /** The build may have reached the project through a link, and macOS spells accents in two ways. */
  private keyOf(file: string): string {
    return childPath(this.resolved(parentOf(file)), nameOf(file)).normalize();
  }

  private resolved(path: string): string {
    const real = this.realPaths.get(path) ?? realPath(path);
    this.realPaths.set(path, real);
    return real;
  }
}
