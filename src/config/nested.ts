// Finds the configuration files in subfolders.

import { existsSync } from 'node:fs';
import { isFolder, realPath } from '../source/folders.js';
import { absolutePath, childPath, compareText, isWithin, parentOf, relativePath } from '../source/paths.js';
import { listProjectFiles, searchRoots } from '../source/project-files.js';
import { CONFIG_NAME } from './config-source.js';

const MAX_NAMES_LISTED = 5;

export interface Place {
  cwd: string;
  /** The main configuration file. */
  main: string | undefined;
}

/** Sorted, so outer ones come first. Those from the working folder upward are not nested: the main one hides them. */
export function configsAbove(files: readonly string[], { cwd, main }: Place): string[] {
  const folders = new Set<string>();
  for (const file of files) {
    for (let folder = parentOf(file); !folders.has(folder) && !isWithin(folder, cwd); folder = parentOf(folder)) {
      folders.add(folder);
    }
  }
  return [...folders]
    .sort(compareText)
    .map((folder) => childPath(folder, CONFIG_NAME))
    .filter((path) => existsSync(path) && (main === undefined || realPath(path) !== realPath(main)));
}

/** In the whole project, since a file that is not linted may still be read for the functions that it defines. */
export function findNestedConfigs(project: string, paths: readonly string[], place: Place): string[] {
  const named = paths.map((path) => absolutePath(place.cwd, path)).filter(existsSync);
  const starts = [project, ...named.map((path) => (isFolder(path) ? path : parentOf(path)))];
  return configsAbove(listProjectFiles(searchRoots(project, starts)), place);
}

export function passedOverNotice(paths: readonly string[], cwd: string): string {
  const names = paths.slice(0, MAX_NAMES_LISTED).map((path) => relativePath(cwd, path));
  const more = paths.length > names.length ? ` and ${paths.length - names.length} more` : '';
  const advice = 'to use the nearest one for each file, pass --nested-configs or set nested-configs = true';
  return `passed over ${names.join(', ')}${more}; ${advice}`;
}
