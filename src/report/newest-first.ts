// Orders findings for a host that shows only a few: the most severe first, then those whose lines changed last.

import { spawnSync } from 'node:child_process';
import type { Finding } from '../engine/finding.js';
import { groupBy } from '../engine/group-by.js';
import { isWithin, relativePath } from '../source/paths.js';
import type { Location } from '../source/source-file.js';
import { bySeverity } from './report.js';

/** `git blame` is slow, so only this many files are asked about: those that changed last. The rest count as old. */
const MAX_BLAMED_FILES = 50;
const MAX_COMMITS_SEARCHED = 1000;
const UNCOMMITTED = Number.MAX_SAFE_INTEGER;

/** Nothing when git fails: outside a repository all lines are equally old. */
function git(root: string, ...args: string[]): string {
  const env = { ...process.env, GIT_NO_LAZY_FETCH: '1', GIT_OPTIONAL_LOCKS: '0' };
  const { status, stdout } = spawnSync('git', args, { cwd: root, env, encoding: 'utf8', maxBuffer: Infinity });
  return status === 0 ? stdout : '';
}

function gitPaths(root: string, command: string, ...args: string[]): string[] {
  return git(root, command, '-z', ...args).split('\0');
}

/** When the line of each of `places` was committed, in seconds. */
function blame(root: string, file: string, places: readonly Location[]): Map<number, number> {
  const ranges = new Set(places.map(({ line }) => `-L${line},${line}`));
  const output = git(root, 'blame', '--line-porcelain', '--no-textconv', ...ranges, '--', file);
  const entries = output.matchAll(/^([0-9a-f]{40,}) \d+ (\d+).*\n(?:.*\n)*?committer-time (\d+)$/gm);
  return new Map(
    [...entries].map(([, commit = '', line, time]) => [Number(line), /^0+$/.test(commit) ? UNCOMMITTED : Number(time)]),
  );
}

function lastChanged(root: string, files: readonly string[]): string[] {
  if (files.length <= MAX_BLAMED_FILES) return [...files];
  const wanted = new Set(files);
  const history = [
    ...gitPaths(root, 'diff', '--name-only', '--no-renames', 'HEAD', '--'),
    ...gitPaths(root, 'log', `-n${MAX_COMMITS_SEARCHED}`, '--name-only', '--no-renames', '--format='),
  ];
  return [...new Set(history.filter((file) => wanted.has(file)))].slice(0, MAX_BLAMED_FILES);
}

function changeTimes(root: string, locations: readonly Location[]): (location: Location) => number {
  const inside = locations.filter(({ path }) => isWithin(root, path));
  const places = groupBy(inside, ({ path }) => relativePath(root, path));
  const untracked = new Set(gitPaths(root, 'ls-files', '--others', '--exclude-standard'));
  const blamed = lastChanged(root, [...places.keys()]);
  const times = new Map(blamed.map((file) => [file, blame(root, file, places.get(file) ?? [])]));
  return ({ path, line }) => {
    const file = relativePath(root, path);
    return untracked.has(file) ? UNCOMMITTED : (times.get(file)?.get(line) ?? 0);
  };
}

/** A finding is as new as the newest of its places: a member added to a struct renews the old `memset`. */
function placesOf({ location, notes }: Finding): Location[] {
  return [location, ...notes.map((note) => note.location)];
}

export function severestAndNewestFirst<T extends Finding>(findings: readonly T[], root: string): T[] {
  if (findings.length < 2) return [...findings];
  const timeOf = changeTimes(root, findings.flatMap(placesOf));
  return findings
    .map((finding) => ({ finding, time: Math.max(...placesOf(finding).map(timeOf)) }))
    .sort((left, right) => bySeverity(left.finding, right.finding) || right.time - left.time)
    .map(({ finding }) => finding);
}
