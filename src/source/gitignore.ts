// The `.gitignore` files that apply in a folder: the nearest one that speaks of a path decides.

import type { Ignore } from 'ignore';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { existsSync } from './disk.js';
import { nameFromBytes } from './file-names.js';
import { isRepository } from './folders.js';
import { spawnGit } from './git-process.js';
import { rulesOf } from './path-matcher.js';
import { absolutePath, childPath, isWithin, parentOf, relativePath } from './paths.js';
import { readText } from './reader.js';
import { memoized } from './memoized.js';
import { attempt } from './system-error.js';

interface IgnoreFile {
  folder: string;
  rules: Ignore;
}

export class GitIgnore {
  /** Nearest first. */
  private readonly filesByFolder = new Map<string, readonly IgnoreFile[]>();

  /** No file above `top`, or above a repository's root, counts. */
  constructor(private readonly top: string) {}

  /** The path, or a folder on the way down to it from `start`. */
  ignoresBelow(start: string, path: string, isFolder: boolean): boolean {
    if (path === start || !isWithin(start, path)) return false;
    return this.ignoresBelow(start, parentOf(path), true) || this.ignores(path, isFolder);
  }

  /** For a path in a folder that has been entered. */
  ignores(path: string, isFolder: boolean): boolean {
    for (const file of this.filesFor(parentOf(path))) {
      const relative = relativePath(file.folder, path);
      const { ignored, unignored } = this.rulesWithin(file, parentOf(path)).test(isFolder ? `${relative}/` : relative);
      if (ignored || unignored) return ignored;
    }
    return false;
  }

  /** A folder that one file ignores is entered if it was named, or if a nearer file lets it in again. */
  private rulesWithin({ folder, rules }: IgnoreFile, entered: string): Ignore {
    for (let inner = entered; inner !== folder; inner = parentOf(inner)) {
      const relative = `${relativePath(folder, inner)}/`;
      if (rules.ignores(relative)) rules.add(`!/${relative.replace(/[\\*?[\]]/g, '\\$&')}`);
    }
    return rules;
  }

  private filesFor(folder: string): readonly IgnoreFile[] {
    return memoized(this.filesByFolder, folder, () => {
      const paths = [childPath(folder, '.gitignore'), ...(isRepository(folder) ? excludeFilesOf(folder) : [])];
      const own = paths.flatMap((path) => readIgnoreFile(folder, path));
      return folder === this.top || isRepository(folder) ? own : [...own, ...this.filesFor(parentOf(folder))];
    });
  }
}

/** The repository's own list, which its worktrees share, and then the user's. */
function excludeFilesOf(root: string): string[] {
  const ask = (...args: string[]): string | undefined => {
    const { status, stdout } = spawnGit(root, args);
    return status === 0 ? nameFromBytes(stdout).replace(/\n$/, '') : undefined;
  };
  const home = process.env.XDG_CONFIG_HOME || join(attempt(homedir) ?? root, '.config');
  return [
    ask('rev-parse', '--git-path', 'info/exclude') ?? '.git/info/exclude',
    ask('config', '--path', 'core.excludesFile') ?? join(home, 'git/ignore'),
  ].map((path) => absolutePath(root, path));
}

function readIgnoreFile(folder: string, path: string): IgnoreFile[] {
  const text = existsSync(path) ? attempt(() => readText(path)) : undefined;
  return text ? [{ folder, rules: rulesOf(text) }] : [];
}
