// The files of one run: those to lint, and those among which their headers are found.

import { IncludeResolver } from '../../preprocess/include-resolver.js';
import { gitRootOf } from '../../source/folders.js';
import { pathMatcher } from '../../source/path-matcher.js';
import { absolutePath } from '../../source/paths.js';
import { listProjectFiles, searchRoots } from '../../source/project-files.js';
import { findFiles } from '../../source/walker.js';
import type { Problem } from '../facts.js';
import { UsageError, type Settings } from '../settings.js';

export interface Project {
  /** Sorted. */
  linted: readonly string[];
  /** Folders that could not be searched. */
  problems: Problem[];
  /** Listed on first use. */
  files: () => readonly string[];
  resolver: IncludeResolver;
}

export function rootOf(cwd: string): string {
  return gitRootOf(absolutePath(cwd)) ?? absolutePath(cwd);
}

export async function openProject({ cwd, paths, excludes }: Settings): Promise<Project> {
  const root = rootOf(cwd);
  const matchers = excludes.map(({ base, patterns }) => pathMatcher(absolutePath(base), patterns));
  const found = await findFiles({
    cwd,
    root,
    paths,
    isExcluded: (path, isFolder) => matchers.some((matches) => matches(path, isFolder)),
  });
  const problems = found.unreadableFolders.map(({ path, message }) => ({ path, message }));
  // A commit hook may pass only excluded files.
  if (found.files.length === 0 && !found.hasExcluded && problems.length === 0) {
    throw new UsageError(`no C or C++ files in ${paths.join(', ')}`);
  }
  let listed: readonly string[] | undefined;
  const files = (): readonly string[] => (listed ??= listProjectFiles(searchRoots(root, found.starts)));
  return { linted: found.files, problems, files, resolver: new IncludeResolver(files) };
}
