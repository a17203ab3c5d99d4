// Reads a `compile_commands.json`. A command is taken apart only when its file is linted: a hook needs one of thousands.

import { existsSync } from 'node:fs';
import { nameOfDefine } from '../preprocess/macros/macro.js';
import type { CompileOptions } from '../preprocess/unit.js';
import { NOT_UTF8, STRAY } from '../source/decode.js';
import { kindOf } from '../source/file-kind.js';
import { realPath } from '../source/folders.js';
import { memoized } from '../source/memoized.js';
import { childPath, isWithin, nameOf, parentOf } from '../source/paths.js';
import { readText } from '../source/reader.js';
import { SourceError, SourceFile } from '../source/source-file.js';
import { attempt, causeOf } from '../source/system-error.js';
import { pathIn, splitCommand, withResponseFiles, type CommandContext } from './command-words.js';
import { compileOptionsOf } from './compiler-flags.js';
import { runsMsvc } from './compiler-name.js';
import { findMove, moved, type Move } from './moved-checkout.js';

interface Entry {
  context: CommandContext;
  command: string | string[];
}

const WINDOWS_PATH = /^(?:[a-z]:[\\/]|\\\\)/i;
/** As CMake, Meson and others name the file that includes several sources, to compile them at once. */
const UNITY_NAME = /unity|unified|jumbo/i;
const QUOTED_INCLUDE = /^[ \t]*#[ \t]*include[ \t]*"([^"\r\n]+)"/gm;

function isWordList(value: unknown): value is string[] {
  return Array.isArray(value) && value.every((word) => typeof word === 'string');
}

function parseList(path: string): unknown[] {
  const text = readText(path);
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch (error) {
    // V8's message may quote the file, and a link or a key may have led to any file at all.
    const offset = /at position (\d+)/.exec(causeOf(error))?.[1];
    const place = offset && ` at line ${new SourceFile(path, text).position(Number(offset)).line}`;
    throw new SourceError(path, `is not valid JSON${place ?? ''}`);
  }
  if (!Array.isArray(data)) throw new SourceError(path, 'must hold a list of commands');
  return data;
}

export class CompileCommands {
  /** The database was made in another checkout, and its paths are carried over to this one. */
  readonly move: Move | undefined;
  private readonly entries = new Map<string, Entry[]>();
  private readonly realPaths = new Map<string, string>();

  /** Throws a `SourceError`. The macros of one that is `found`, and not named, rule out no branch. */
  constructor(
    readonly path: string,
    private readonly project: string,
    private readonly origin: 'named' | 'found' = 'named',
  ) {
    parseList(path).forEach((item, index) => this.add(item, index));
    this.addUnityMembers();
    if (this.fitsProject()) return;
    this.move = findMove([...this.entries.keys()], parentOf(this.resolved(path)), this.resolved(project));
    if (this.move) this.addMoved(this.move);
  }

  /** Some entry is for a file that the project has. */
  fitsProject(): boolean {
    const project = this.resolved(this.project).normalize();
    for (const file of this.entries.keys()) if (isWithin(project, file) && existsSync(file)) return true;
    return false;
  }

  has(file: string): boolean {
    return this.entries.has(this.keyOf(file));
  }

  /** Headers have no entry. */
  get(file: string, readsSystem = false): CompileOptions | undefined {
    const [entry] = this.entriesOf(file);
    return entry && this.optionsOf(entry, file, readsSystem);
  }

  /** Those of its other entries that differ. */
  further(file: string, readsSystem = false): CompileOptions[] {
    const entries = this.entriesOf(file);
    const all = entries.length > 1 ? entries.map((entry) => this.optionsOf(entry, file, readsSystem)) : [];
    return [...new Map(all.map((options) => [JSON.stringify(options), options])).values()].slice(1);
  }

  isMoved(file: string): boolean {
    return this.entriesOf(file)[0]?.context.move !== undefined;
  }

  private entriesOf(file: string): Entry[] {
    return this.entries.get(this.keyOf(file)) ?? [];
  }

  private optionsOf(entry: Entry, file: string, readsSystem: boolean): CompileOptions {
    const words = withResponseFiles(this.wordsOf(entry, file), entry.context);
    const options = compileOptionsOf(words, entry.context, this.project, readsSystem);
    if (this.origin === 'named') return options;
    return { ...options, defaults: [...options.defines.map(nameOfDefine), ...options.undefines] };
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
    if (`${directory}${file}`.includes(STRAY)) throw new SourceError(this.path, `entry ${index + 1} ${NOT_UTF8}`);
    const isWindows = WINDOWS_PATH.test(directory) || runsMsvc(command);
    // A database that is a link into the build folder was written for that folder.
    const base = parentOf(this.resolved(this.path));
    const context = { directory: this.resolved(pathIn({ directory: base, isWindows }, directory)), isWindows };
    this.enter(pathIn(context, file), { context, command });
  }

  /** Of several entries for a file, the first is its default configuration. */
  private enter(file: string, entry: Entry): void {
    memoized(this.entries, this.keyOf(file), () => []).push(entry);
  }

  private listed(): [file: string, entry: Entry][] {
    return [...this.entries].flatMap(([file, entries]) => entries.map((entry): [string, Entry] => [file, entry]));
  }

  private addUnityMembers(): void {
    for (const [file, entry] of this.listed().filter(([file]) => UNITY_NAME.test(nameOf(file)))) {
      const context = { ...entry.context, directory: parentOf(file) };
      for (const [, name = ''] of (attempt(() => readText(file)) ?? '').matchAll(QUOTED_INCLUDE)) {
        if (kindOf(name)?.role === 'source') this.enter(pathIn(context, name), entry);
      }
    }
  }

  /** The entries as written stay, for a run that lints the other checkout from here. */
  private addMoved(move: Move): void {
    for (const [file, { context, command }] of this.listed()) {
      this.enter(moved(file, move), { context: { ...context, move }, command });
    }
    this.addUnityMembers();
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
    return memoized(this.realPaths, path, () => realPath(path));
  }
}
