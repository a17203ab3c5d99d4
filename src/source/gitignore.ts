// The `.gitignore` files that apply in a folder: the nearest one that speaks of a path decides.

import ignore, { type Ignore } from 'ignore';
import { existsSync } from './disk.js';
import { isRepository } from './folders.js';
import { childPath, isWithin, parentOf, relativePath } from './paths.js';
import { readText } from './reader.js';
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
    let files = this.filesByFolder.get(folder);
    if (!files) {
      const own = ['.gitignore', '.git/info/exclude'].flatMap((name) => readIgnoreFile(folder, name));
      files = folder === this.top || isRepository(folder) ? own : [...own, ...this.filesFor(parentOf(folder))];
      this.filesByFolder.set(folder, files);
    }
    return files;
  }
}

function readIgnoreFile(folder: string, name: string): IgnoreFile[] {
  const path = childPath(folder, name);
  const text = existsSync(path) ? attempt(() => readText(path)) : undefined;
  return text ? [{ folder, rules: ignore({ ignorecase: false, allowRelativePaths: true }).add(text) }] : [];
}
