// Matches paths against globs in `.gitignore` syntax, with `{a,b}` added.

import ignore from 'ignore';
import { isAbsolute } from 'node:path';
import { absolutePath, isWithin, parentOf, relativePath } from './paths.js';
import { memoized } from './memoized.js';

export type PathMatcher = (path: string, isFolder?: boolean) => boolean;

/** Globs in `.gitignore` syntax, plus `{a,b}`: one without a slash matches at any depth, and a folder takes its files. */
export interface PathPatterns {
  /** The absolute folder that the patterns are relative to. */
  base: string;
  patterns: string[];
  /** Nothing outside `base` matches. */
  isConfined?: boolean;
}

const matchers = new WeakMap<PathPatterns, PathMatcher>();

export function matcherOf(files: PathPatterns): PathMatcher {
  return memoized(matchers, files, () => {
    const base = absolutePath(files.base);
    const matches = pathMatcher(base, files.patterns);
    return files.isConfined ? (path, isFolder) => isWithin(base, path) && matches(path, isFolder) : matches;
  });
}

/** A pattern without a slash matches at any depth, and one that matches a folder matches all that is in it. */
export function pathMatcher(base: string, patterns: readonly string[]): PathMatcher {
  if (patterns.length === 0) return () => false;
  const expanded = patterns.flatMap(expandBraces);
  const inside = rulesOf(expanded.map((pattern) => anchored(base, pattern)));
  // Outside the base, a pattern can only speak of names, or spell out the way there.
  const outside = rulesOf(expanded.map((pattern) => (leavesBase(pattern) ? fromTop(base, pattern) : pattern)));
  return (path, isFolder = false) => {
    const slash = isFolder ? '/' : '';
    if (isWithin(base, path)) return path !== base && inside.ignores(relativePath(base, path) + slash);
    return path !== parentOf(path) && outside.ignores(withoutTop(path) + slash);
  };
}

export function rulesOf(patterns: string | string[]): ignore.Ignore {
  return ignore({ ignorecase: false, allowRelativePaths: true }).add(patterns);
}

function leavesBase(pattern: string): boolean {
  return pattern.startsWith('../') || isAbsolute(pattern);
}

function anchored(base: string, pattern: string): string {
  if (!leavesBase(pattern)) return pattern.replace(/^(!?)\.\//, '$1/');
  const path = absolutePath(base, pattern);
  return isWithin(base, path) ? `/${relativePath(base, path) || '*'}` : pattern;
}

function fromTop(base: string, pattern: string): string {
  return `/${withoutTop(absolutePath(base, pattern))}`;
}

function withoutTop(path: string): string {
  return path.slice(path.indexOf('/') + 1);
}

function expandBraces(pattern: string): string[] {
  const group = /\{([^{}]*,[^{}]*)\}/.exec(pattern);
  if (!group) return [pattern];
  const before = pattern.slice(0, group.index);
  const after = pattern.slice(group.index + group[0].length);
  return (group[1] ?? '').split(',').flatMap((choice) => expandBraces(before + choice + after));
}
