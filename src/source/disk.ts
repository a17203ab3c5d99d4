// Node's file functions, for paths that may hold bytes that are not UTF-8.

import * as fs from 'node:fs';
import { nameFromBytes, systemPath } from './file-names.js';
import { childPath, nameOf, parentOf } from './paths.js';
import { attempt } from './system-error.js';

const LOST_BYTE = '\ufffd';

export function existsSync(path: string): boolean {
  return fs.existsSync(systemPath(path));
}

export function statSync(path: string): fs.Stats {
  return fs.statSync(systemPath(path));
}

export function lstatSync(path: string): fs.Stats {
  return fs.lstatSync(systemPath(path));
}

export function readFileSync(path: string): Buffer {
  return fs.readFileSync(systemPath(path));
}

export function isFile(path: string): boolean {
  return attempt(() => fs.statSync(systemPath(path), { throwIfNoEntry: false })?.isFile()) ?? false;
}

export function resolveLinks(path: string): string {
  return nameFromBytes(fs.realpathSync.native(systemPath(path), 'buffer'));
}

export function readFolder(folder: string): fs.Dirent[] {
  const entries = fs.readdirSync(systemPath(folder), { withFileTypes: true });
  if (!entries.some(({ name }) => name.includes(LOST_BYTE))) return entries;
  // Node's types do not know that this option gives buffers for names.
  const exact = fs.readdirSync(systemPath(folder), { withFileTypes: true, encoding: 'buffer' as BufferEncoding });
  return exact.map((entry) => Object.assign(entry, { name: nameFromBytes(Buffer.from(entry.name)) }));
}

/** The files that an argument may stand for: Node puts U+FFFD in place of an argument's stray bytes. */
export function pathsTypedAs(path: string): string[] {
  if (!path.includes(LOST_BYTE) || existsSync(path)) return [path];
  const found = pathsTypedAs(parentOf(path)).flatMap((folder) =>
    (attempt(() => readFolder(folder)) ?? [])
      .filter(({ name }) => systemPath(name).toString() === nameOf(path))
      .map(({ name }) => childPath(folder, name)),
  );
  return found.length > 0 ? found : [path];
}
