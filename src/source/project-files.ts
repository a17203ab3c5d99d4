// The files among which includes are looked up. Ignored and excluded ones count: they still give their types.

import { isInside, type Boundary } from './boundary.js';
import { kindOf } from './file-kind.js';
import { areOfBuildFolder, entriesOf, gitRootOf, isHidden, isPassedOver, leadsUpward, realPath } from './folders.js';
import { compareText, isWithin, nameOf, relativePath } from './paths.js';
import { memoized } from './memoized.js';
import { attempt } from './system-error.js';
import { HIDDEN_PATHSPECS, TrackedFiles } from './tracked-files.js';

/** Below each root, level by level. It ends the search when the working folder is a home or a whole disk. */
export const MAX_PROJECT_FOLDERS = 50_000;

/**
 * The folders to search so that each of `named`, the folders in which linting starts, finds its headers: the project's
 * root for those inside it, and for the others their own repository or themselves.
 */
export function searchRoots(root: string, named: readonly string[]): string[] {
  const roots = new Set<string>();
  for (const folder of new Set(named)) {
    const own = isWithin(root, folder) ? root : (gitRootOf(folder) ?? folder);
    roots.add(own);
    if (!reaches(own, folder)) roots.add(folder);
  }
  const all = [...roots].sort(compareText);
  return all.filter((folder) => !all.some((other) => other !== folder && reaches(other, folder)));
}

function reaches(root: string, folder: string): boolean {
  if (root === folder) return true;
  const isClosed = (name: string): boolean => isPassedOver(name) || isHidden(name);
  const isOnTheWay = isWithin(root, folder) && !relativePath(root, folder).split('/').some(isClosed);
  return isOnTheWay && isInside([realPath(root)], folder);
}

export interface Listing {
  /** Sorted. */
  files: string[];
  /** Those below which not all folders were searched. */
  cutRoots: string[];
  /** Those that CMake or Meson has marked as its own, shallowest first. */
  buildFolders: string[];
}

export type FileLister = (roots: readonly string[]) => Listing;

export function listProjectFiles(roots: readonly string[], maxFolders = MAX_PROJECT_FOLDERS): Listing {
  const listing: Listing = { files: [], cutRoots: [], buildFolders: [] };
  for (const root of roots) addBelow(root, roots.map(realPath), maxFolders, listing);
  // A hidden folder may be a root, and tracked within another.
  return { ...listing, files: [...new Set(listing.files)].sort(compareText) };
}

/** For one run, in which both the settings and the analysis need the list. */
export function sharedLister(): FileLister {
  const listings = new Map<string, Listing>();
  return (roots) => memoized(listings, roots.join('\0'), () => listProjectFiles(roots));
}

function addBelow(root: string, boundary: Boundary, maxFolders: number, listing: Listing): void {
  const { files, cutRoots, buildFolders } = listing;
  const tracked = new TrackedFiles(HIDDEN_PATHSPECS);
  const folders = [{ path: root, isBehindLink: false }];
  for (const { path: folder, isBehindLink } of folders) {
    const entries = attempt(() => entriesOf(folder)) ?? [];
    if (areOfBuildFolder(entries)) buildFolders.push(folder);
    for (const { path, isFolder, isLink } of entries) {
      if ((!isFolder && !kindOf(path)) || (isHidden(nameOf(path)) && !tracked.has(path))) continue;
      // A header outside may still give its types.
      if (isLink && (isFolder || kindOf(path)?.role !== 'header') && !isInside(boundary, path)) continue;
      if (!isFolder) files.push(path);
      else if (isLink && (isBehindLink || leadsUpward(path))) continue;
      else if (folders.length < maxFolders) folders.push({ path, isBehindLink: isBehindLink || isLink });
      else if (!cutRoots.includes(root)) cutRoots.push(root);
    }
  }
}
