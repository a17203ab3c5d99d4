// Paths as the product holds them: absolute, with forward slashes on every system.

import { relative, resolve, sep } from 'node:path';

function withForwardSlashes(path: string): string {
  return sep === '/' ? path : path.replaceAll(sep, '/');
}

export function absolutePath(base: string, path = '.'): string {
  return withForwardSlashes(resolve(base, path));
}

export function relativePath(base: string, path: string): string {
  const prefix = childPath(base, '');
  return path.startsWith(prefix) ? path.slice(prefix.length) : withForwardSlashes(relative(base, path));
}

export function childPath(folder: string, name: string): string {
  return folder.endsWith('/') ? folder + name : `${folder}/${name}`;
}

/** The top folder is its own parent. */
export function parentOf(path: string): string {
  const slash = path.lastIndexOf('/');
  return path.slice(0, slash === path.indexOf('/') ? slash + 1 : slash);
}

export function nameOf(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

export function isWithin(folder: string, path: string): boolean {
  return path === folder || path.startsWith(childPath(folder, ''));
}

/** By code unit, so that no locale changes an order. */
export function compareText(left: string, right: string): number {
  return left < right ? -1 : left > right ? 1 : 0;
}
