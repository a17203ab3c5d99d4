// Turns the files, folders and globs that the user named into the list of files to lint.

import type { FileSystemAdapter } from 'fast-glob';
import { boundaryOf, checkedOutLinkOn, isInside, type Boundary } from './boundary.js';
import { lstatSync, pathsTypedAs, readFolder, statSync } from './disk.js';
import { isOfUnreadDialect, kindOf } from './file-kind.js';
import {
  areOfBuildFolder,
  entriesOf,
  gitRootOf,
  isFolder,
  isHidden,
  isPassedOver,
  isRepository,
  leadsUpward,
  realPath,
  type Entry,
} from './folders.js';
import { GitIgnore } from './gitignore.js';
import { pathMatcher, type PathMatcher } from './path-matcher.js';
import { absolutePath, compareText, isWithin, nameOf, parentOf, relativePath } from './paths.js';
import { SourceError } from './source-file.js';
import { causeOf } from './system-error.js';
import { HIDDEN_PATHSPECS, TrackedFiles } from './tracked-files.js';

export interface WalkRequest {
  cwd: string;
  /** The git root, else the working folder. */
  root: string;
  paths: readonly string[];
  isExcluded: PathMatcher;
  /** Files that count as present though the disk lacks them: those that are staged and then deleted. */
  offDisk?: readonly string[];
}

export interface WalkResult {
  /** Sorted. A file that several paths lead to is listed once. */
  files: string[];
  /** Those of `files` that were named one by one. */
  named: ReadonlySet<string>;
  /** The folders in which the search began. */
  starts: string[];
  /** Something was left out because it is excluded. */
  hasExcluded: boolean;
  /** Folders that could not be searched, and named sources that are not C or C++. */
  refused: SourceError[];
  boundary: Boundary;
  /** Sorted. They lead out of the boundary. */
  unfollowedLinks: string[];
  /** Repositories in which something was left out as ignored, and git could not say whether it is tracked. */
  unaskedRepositories: SourceError[];
}

interface Folder {
  path: string;
  isIgnored: boolean;
}

/** Throws a `SourceError` for a path that names nothing. */
export async function findFiles(request: WalkRequest): Promise<WalkResult> {
  const walk = new Walk(request);
  const named = request.paths.flatMap((typed) =>
    pathsTypedAs(absolutePath(request.cwd, typed)).map((path) => ({ typed, path })),
  );
  for (const { typed, path } of named.filter(({ path }) => walk.admit(path))) {
    const isFoundOffDisk = walk.addOffDisk(path);
    // A name comes before a glob, so that `lib[1]/a.c` is found.
    if (!exists(path)) await walk.addGlob(typed, isFoundOffDisk);
    else if (isFolder(path)) walk.addFolder(path);
    else walk.addNamedFile(path);
  }
  return walk.result();
}

/** Throws where a folder on the way may not be entered. */
function exists(path: string): boolean {
  try {
    return lstatSync(path) !== undefined;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EACCES') throw new SourceError(path, causeOf(error));
    return false;
  }
}

class Walk {
  private boundary: Boundary;
  private readonly unfollowedLinks = new Set<string>();
  private readonly files = new Set<string>();
  private readonly starts = new Set<string>();
  private readonly refused: SourceError[] = [];
  private readonly realFolders = new Set<string>();
  private readonly tracked = new TrackedFiles();
  private readonly trackedHidden = new TrackedFiles(HIDDEN_PATHSPECS);
  private readonly named = new Set<string>();
  private hasExcluded = false;

  constructor(private readonly request: WalkRequest) {
    this.boundary = boundaryOf(request.root, []);
  }

  /** Widens the boundary by a named path. False if it is the checkout that leads there. */
  admit(path: string): boolean {
    if (isInside(this.boundary, path) && exists(path)) return true;
    const link = checkedOutLinkOn(this.request.root, path);
    if (link === undefined) {
      if (exists(path)) this.boundary = [...new Set([...this.boundary, ...boundaryOf(this.request.root, [path])])];
    } else if (!this.excludes(path, isFolder(path))) this.unfollowedLinks.add(link);
    return link === undefined;
  }

  /** Even if git ignores it. */
  addNamedFile(path: string): void {
    if (isOfUnreadDialect(path) && !this.excludes(path, false))
      this.refused.push(new SourceError(path, 'was not checked: it is neither C nor C++; leave it out, or exclude it'));
    this.named.add(path);
    this.addFile(path);
  }

  private addFile(path: string): void {
    if (!kindOf(path) || this.excludes(path, false)) return;
    this.starts.add(parentOf(path));
    this.files.add(path);
  }

  /** Of a folder that git ignores, only the tracked files count. */
  addFolder(start: string, isIgnored = false): void {
    if (this.excludes(start, true)) return;
    this.starts.add(start);
    const gitIgnore = this.gitIgnoreFor(start);
    // Links wait until the end, so that a folder is entered under its own name if it can be.
    const links = [{ path: start, isIgnored }];
    for (const link of links) this.enter(link, gitIgnore, links);
  }

  /** `named` is a file, a folder or a glob. Returns whether it takes in any. */
  addOffDisk(named: string): boolean {
    const { offDisk = [], root } = this.request;
    if (offDisk.length === 0) return false;
    const matches = pathMatcher(root, [named]);
    const found = offDisk.filter((path) => isWithin(named, path) || matches(path));
    for (const path of found) {
      const names = relativePath(isWithin(named, path) ? named : root, path).split('/');
      if (path === named) this.addNamedFile(path);
      else if (!names.some(isPassedOver)) this.addFile(path);
    }
    return found.length > 0;
  }

  async addGlob(pattern: string, isFoundOffDisk: boolean): Promise<void> {
    const { default: glob } = await import('fast-glob');
    const { cwd } = this.request;
    if (!glob.isDynamicPattern(pattern)) {
      if (isFoundOffDisk) return;
      throw new SourceError(absolutePath(cwd, pattern), 'no such file or folder');
    }
    // fast-glob asks only for the form of `readdirSync` that gives entries.
    const fs = {
      lstatSync,
      statSync,
      readdirSync: (path: string) => this.readForGlob(path),
    } as unknown as FileSystemAdapter;
    const options = { cwd, fs, onlyFiles: false, followSymbolicLinks: false, suppressErrors: true };
    let isMatched = isFoundOffDisk;
    for (const { base, positive } of glob.generateTasks(pattern, options)) {
      const start = absolutePath(cwd, base);
      if (!this.admit(start)) return;
      const gitIgnore = this.gitIgnoreFor(start);
      for (const match of glob.sync(positive, options).sort(compareText)) {
        isMatched = true;
        this.addMatch(absolutePath(cwd, match), start, gitIgnore);
      }
    }
    if (!isMatched && this.refused.length === 0)
      throw new SourceError(absolutePath(cwd, pattern), 'no file matches this pattern');
  }

  result(): WalkResult {
    return {
      files: withoutAliases([...this.files]),
      named: this.named,
      starts: [...this.starts],
      hasExcluded: this.hasExcluded,
      refused: this.refused,
      boundary: this.boundary,
      unfollowedLinks: [...this.unfollowedLinks].sort(compareText),
      unaskedRepositories: [...this.tracked.failures, ...this.trackedHidden.failures],
    };
  }

  private readForGlob(folder: string): ReturnType<typeof readFolder> {
    const path = absolutePath(folder);
    try {
      return readFolder(path);
    } catch (error) {
      const isWanted = isFolder(path) && !isHidden(nameOf(path)) && !this.excludes(path, true);
      if (isWanted) this.refused.push(new SourceError(path, causeOf(error)));
      return [];
    }
  }

  private addMatch(path: string, start: string, gitIgnore: GitIgnore): void {
    const matchesFolder = isFolder(path);
    if (!matchesFolder && !kindOf(path)) return;
    const isIgnored = gitIgnore.ignoresBelow(start, path, matchesFolder);
    if ((isIgnored && !this.tracked.has(path)) || !this.mayFollow(path, matchesFolder)) return;
    this.starts.add(start);
    if (matchesFolder) this.addFolder(path, isIgnored);
    else this.addFile(path);
  }

  /** The root and a named folder are linted even so. Without git, so is one that holds the build's own recipe. */
  private isBuildOutput(folder: string, entries: readonly Entry[]): boolean {
    if (!areOfBuildFolder(entries) || folder === this.request.root || this.starts.has(folder)) return false;
    return gitRootOf(folder) !== undefined || !entries.some(({ path }) => nameOf(path) === 'CMakeLists.txt');
  }

  private enter({ path: folder, isIgnored: isBelowIgnored }: Folder, gitIgnore: GitIgnore, links: Folder[]): void {
    const real = realPath(folder);
    if (this.realFolders.has(real)) return;
    this.realFolders.add(real);
    try {
      const entries = entriesOf(folder);
      const ignoresAll = (isBelowIgnored && !isRepository(folder)) || this.isBuildOutput(folder, entries);
      for (const { path, isFolder, isLink } of entries) {
        if (!isFolder && !kindOf(path)) continue;
        if (isHidden(nameOf(path)) && !this.trackedHidden.has(path)) continue;
        const isIgnored = ignoresAll || gitIgnore.ignores(path, isFolder);
        if ((isIgnored && !this.tracked.has(path)) || this.excludes(path, isFolder)) continue;
        if (isLink && ((isFolder && leadsUpward(path)) || !this.mayFollow(path, isFolder))) continue;
        if (!isFolder) this.files.add(path);
        else if (isLink) links.push({ path, isIgnored: false });
        else this.enter({ path, isIgnored }, gitIgnore, links);
      }
    } catch (error) {
      this.refused.push(new SourceError(folder, causeOf(error)));
    }
  }

  private mayFollow(path: string, isFolder: boolean): boolean {
    if (this.excludes(path, isFolder)) return false;
    if (!isInside(this.boundary, path)) this.unfollowedLinks.add(path);
    return !this.unfollowedLinks.has(path);
  }

  /** By the name that led here, or by its own. */
  private excludes(path: string, isFolder: boolean): boolean {
    const { isExcluded: matches, root } = this.request;
    const real = realPath(path);
    const isExcluded = matches(path, isFolder) || (real !== path && isWithin(root, real) && matches(real, isFolder));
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
