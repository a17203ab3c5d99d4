// Turns the files, folders and globs that the user named into the list of files to lint.

import { lstatSync } from 'node:fs';
import { isLintable, kindOf } from './file-kind.js';
import { entriesOf, gitRootOf, isFolder, leadsUpward, realPath } from './folders.js';
import { GitIgnore } from './gitignore.js';
import type { PathMatcher } from './path-matcher.js';
import { absolutePath, compareText, isWithin, parentOf } from './paths.js';
import { SourceError } from './source-file.js';
import { attempt, causeOf } from './system-error.js';

export interface WalkRequest {
  cwd: string;
  /** The git root, else the working folder. */
  root: string;
  paths: readonly string[];
  isExcluded: PathMatcher;
}

export interface WalkResult {
  /** Sorted. A file that several paths lead to is listed once. */
  files: string[];
  /** The folders in which the search began. */
  starts: string[];
  /** Something was left out because it is excluded. */
  hasExcluded: boolean;
  unreadableFolders: SourceError[];
}

/** Throws a `SourceError` for a path that names nothing. */
export async function findFiles(request: WalkRequest): Promise<WalkResult> {
  const walk = new Walk(request);
  for (const typed of request.paths) {
    const path = absolutePath(request.cwd, typed);
    // A name comes before a glob, so that `lib[1]/a.c` is found.
    if (!attempt(() => lstatSync(path))) await walk.addGlob(typed);
    else if (isFolder(path)) walk.addFolder(path);
    else walk.addNamedFile(path);
  }
  return walk.result();
}

class Walk {
  private readonly files = new Set<string>();
  private readonly starts = new Set<string>();
  private readonly unreadableFolders: SourceError[] = [];
  private readonly realFolders = new Set<string>();
  private hasExcluded = false;

  constructor(private readonly request: WalkRequest) {}

  /** Even if git ignores it, and even if it is only a fragment. */
  addNamedFile(path: string): void {
    if (!kindOf(path) || this.excludes(path, false)) return;
    this.starts.add(parentOf(path));
    this.files.add(path);
  }

  addFolder(start: string): void {
    if (this.excludes(start, true)) return;
    this.starts.add(start);
    const gitIgnore = this.gitIgnoreFor(start);
    // Links wait until the end, so that a folder is entered under its own name if it can be.
    const links = [start];
    for (const link of links) this.enter(link, gitIgnore, links);
  }

  async addGlob(pattern: string): Promise<void> {
    const { default: glob } = await import('fast-glob');
    const { cwd } = this.request;
    if (!glob.isDynamicPattern(pattern)) throw new SourceError(absolutePath(cwd, pattern), 'no such file or folder');
    const options = { cwd, onlyFiles: false, followSymbolicLinks: false, suppressErrors: true };
    let isMatched = false;
    for (const { base, positive } of glob.generateTasks(pattern, options)) {
      const start = absolutePath(cwd, base);
      const gitIgnore = this.gitIgnoreFor(start);
      for (const match of glob.sync(positive, options).sort(compareText)) {
        isMatched = true;
        this.addMatch(absolutePath(cwd, match), start, gitIgnore);
      }
    }
    if (!isMatched) throw new SourceError(absolutePath(cwd, pattern), 'no file matches this pattern');
  }

  result(): WalkResult {
    const { hasExcluded, unreadableFolders } = this;
    return { files: withoutAliases([...this.files]), starts: [...this.starts], hasExcluded, unreadableFolders };
  }

  private addMatch(path: string, start: string, gitIgnore: GitIgnore): void {
    const matchesFolder = isFolder(path);
    if (!matchesFolder && !isLintable(path)) return;
    if (gitIgnore.ignoresBelow(start, path, matchesFolder)) return;
    this.starts.add(start);
    if (matchesFolder) this.addFolder(path);
    else this.addNamedFile(path);
  }

  private enter(folder: string, gitIgnore: GitIgnore, links: string[]): void {
    const real = realPath(folder);
    if (this.realFolders.has(real)) return;
    this.realFolders.add(real);
    try {
      for (const { path, isFolder, isLink } of entriesOf(folder)) {
        if (!isFolder && !isLintable(path)) continue;
        if (gitIgnore.ignores(path, isFolder) || this.excludes(path, isFolder)) continue;
        if (!isFolder) this.files.add(path);
        else if (!isLink) this.enter(path, gitIgnore, links);
        else if (!leadsUpward(path)) links.push(path);
      }
    } catch (error) {
      this.unreadableFolders.push(new SourceError(folder, causeOf(error)));
    }
  }

  private excludes(path: string, isFolder: boolean): boolean {
    const isExcluded = this.request.isExcluded(path, isFolder);
    this.hasExcluded ||= isExcluded;
    return isExcluded;
  }

  private gitIgnoreFor(start: string): GitIgnore {
    const { root } = this.request;
    return new GitIgnore(isWithin(root, start) ? root : (gitRootOf(start) ?? start));
  }
}

/** Of the paths that lead to one file, its own is kept, else the first. */
function withoutAliases(paths: string[]): string[] {
  const byRealPath = new Map<string, string>();
  for (const path of paths.sort(compareText)) {
    const real = realPath(path);
    if (path === real || !byRealPath.has(real)) byRealPath.set(real, path);
  }
  return [...byRealPath.values()].sort(compareText);
}
