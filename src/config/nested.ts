// Finds the configuration files of a project: the outermost one, and those in subfolders.

import { existsSync } from 'node:fs';
import { checkedOutLinkOn } from '../source/boundary.js';
import { isFolder, realPath } from '../source/folders.js';
import { absolutePath, childPath, compareText, isWithin, parentOf } from '../source/paths.js';
import { searchRoots, type FileLister } from '../source/project-files.js';
import type { Snapshot } from '../source/reader.js';
import { CONFIG_NAME } from './config-source.js';

export interface ConfigScope {
  cwd: string;
  project: string;
  /** The main file stands for those in this folder and above it. */
  top: string;
  listFiles: FileLister;
  /** Files that count in place of those on disk. */
  state?: Snapshot | undefined;
}

function isThere(path: string, state: Snapshot | undefined): boolean {
  return state?.has(path) ? state.get(path) !== null : existsSync(path);
}

/** The nearest one, from this folder upward. */
export function findConfig(folder: string, state?: Snapshot): string | undefined {
  const path = childPath(folder, CONFIG_NAME);
  if (isThere(path, state)) return path;
  return parentOf(folder) === folder ? undefined : findConfig(parentOf(folder), state);
}

/** Outer ones first. In the whole project, since a file that is not linted may still be read for its functions. */
export function findNestedConfigs(
  paths: readonly string[],
  main: string | undefined,
  { cwd, project, top, listFiles, state }: ConfigScope,
): string[] {
  const named = paths
    .map((path) => absolutePath(cwd, path))
    .filter((path) => existsSync(path) && !checkedOutLinkOn(project, path));
  const starts = [project, ...named.map((path) => (isFolder(path) ? path : parentOf(path)))];
  const folders = new Set<string>();
  for (const file of listFiles(searchRoots(project, starts)).files) {
    for (let folder = parentOf(file); !folders.has(folder) && !isWithin(folder, top); folder = parentOf(folder)) {
      folders.add(folder);
    }
  }
  return [...folders]
    .sort(compareText)
    .map((folder) => childPath(folder, CONFIG_NAME))
    .filter((path) => isThere(path, state) && (main === undefined || realPath(path) !== realPath(main)));
}
