// Finds the compilation database of a configuration file, and says when it does nothing.

import { existsSync } from 'node:fs';
import { isFolder } from '../source/folders.js';
import { memoized } from '../source/memoized.js';
import { absolutePath, childPath, isWithin, relativePath } from '../source/paths.js';
import { SourceError } from '../source/source-file.js';
import type { CompileCommands } from './compile-commands.js';
import { pathIn, type ConfigSource } from './config-source.js';
import type { ConfigScope } from './nested.js';
import type { Part } from './parts.js';

const DATABASE_NAME = 'compile_commands.json';

export type Warn = (message: string) => void;

export class Databases {
  private readonly byPath = new Map<string, CompileCommands>();

  /** `named` is the value of `-p`, or `false` for none. */
  constructor(
    private readonly place: ConfigScope,
    private readonly named: string | false | undefined,
  ) {}

  /**
   * The one that is named, else one in the usual places, else that of the `outer` part or of the project.
   * Throws a `SourceError` for a named one.
   */
  async of(source: ConfigSource, warn: Warn, outer?: Part): Promise<CompileCommands | undefined> {
    const { cwd, project } = this.place;
    const setting = source.config['compile-commands'];
    if (this.named === false) return undefined;
    if (this.named !== undefined) return this.read(absolutePath(cwd, this.named), 'named');
    if (setting === false) return undefined;
    if (setting !== undefined) return this.read(pathIn(source, setting), 'named');
    const found = this.pathBelow(source.folder) ?? (outer ? undefined : this.pathBelow(project));
    if (found === undefined) return outer?.database;
    try {
      return await this.read(found, 'found');
    } catch (error) {
      // Nobody asked for this file, and a build may be writing it just now.
      if (!(error instanceof SourceError)) throw error;
      warn(`going on without ${relativePath(cwd, error.path)}: ${error.message}`);
      return undefined;
    }
  }

  private async read(given: string, origin: 'named' | 'found'): Promise<CompileCommands> {
    const { CompileCommands } = await import('./compile-commands.js');
    const path = isFolder(given) ? childPath(given, DATABASE_NAME) : given;
    return memoized(this.byPath, `${origin} ${path}`, () => new CompileCommands(path, this.place.project, origin));
  }

  private pathBelow(folder: string): string | undefined {
    const { project, listFiles } = this.place;
    const marked = listFiles([project]).buildFolders.filter((build) => isWithin(folder, build));
    return [folder, childPath(folder, 'build'), ...marked]
      .map((each) => childPath(each, DATABASE_NAME))
      .find(existsSync);
  }
}

/** A new file has no entry yet, so it is no fault that the linted ones have none. */
export function remarkOn(database: CompileCommands, linted: readonly string[], cwd: string): string | undefined {
  const { move, path } = database;
  const name = relativePath(cwd, path);
  if (move && linted.some((file) => database.isMoved(file))) {
    return `${name} was made in ${move.from}; reading that as ${move.to}`;
  }
  if (database.fitsProject() || linted.some((file) => database.has(file))) return undefined;
  return `${name} has no entry for any file of this project, so it does nothing; generate it again here`;
}
