// Finds a header among the project's files by the end of its path, and chooses between files of one name.

import { posix } from 'node:path';
import { isWithin, nameOf } from '../../source/paths.js';
import { memoized } from '../../source/memoized.js';

/** Between ports that are equally near, the one that matches the predefined macros is taken. */
const DEFAULT_PLATFORM_FOLDERS: ReadonlySet<string> = new Set(['linux', 'unix', 'posix', 'x86', 'x86_64', 'amd64']);
/** Two folders are versions of each other if they share this many file names, and this part of the smaller one's. */
const MIN_SHARED_NAMES = 3;
const MIN_SHARED_PART = 0.25;

interface Candidate {
  readonly path: string;
  /** The folder that `-I` would have to name. */
  readonly root: string;
}

type FilesByRoot = ReadonlyMap<string, ReadonlySet<string>>;

export class ProjectIndex {
  private readonly pathsByBaseName = new Map<string, string[]>();
  /** By the name of a folder such as `asm`: for each root that has one, the files in it. */
  private readonly rootsByFolder = new Map<string, FilesByRoot>();

  constructor(private readonly paths: readonly string[]) {
    for (const path of paths) memoized(this.pathsByBaseName, baseNameKey(path), () => []).push(path);
  }

  findIgnoringCase(places: readonly string[]): string | undefined {
    for (const place of places) {
      const matches = this.namesakes(place).filter((path) => path.toLowerCase() === place.toLowerCase());
      if (matches.length > 0) return matches.includes(place) ? place : matches.sort()[0];
    }
    return undefined;
  }

  findBySuffix(name: string, isQuoted: boolean, from: string): string | undefined {
    const suffix = suffixOf(name);
    const candidates = this.candidates(suffix, from);
    const origin = posix.dirname(from);
    const folder = suffix.slice(1, Math.max(1, suffix.indexOf('/', 1)));
    const usual = candidates.filter(({ root }) => isUsualRoot(root, origin));
    if (usual.length > 0 && (!isQuoted || folder !== '')) return nearest(withoutSecondaryRoots(usual), origin);
    if (folder === '') return nearest(candidates, origin);

    // What a port lacks, its build takes from the version for all ports.
    const generic = this.candidates(`/${folder}-generic${suffix.slice(folder.length + 1)}`, from);
    if (candidates.length === 0) return nearest(generic, origin);
    const roots = memoized(this.rootsByFolder, folder, () => this.rootsHolding(folder));
    const home = best([...roots.keys()], (root) => [...nearness(root, origin), roots.get(root)?.size ?? 0]) ?? origin;
    const nearestWhere = (isFit: (candidate: Candidate) => boolean): string | undefined =>
      nearest(candidates.filter(isFit), home);
    return (
      nearestWhere(({ root }) => isWithin(home, root)) ??
      nearest(generic, home) ??
      nearestWhere(({ root }) => !isInOtherPort(root, home, roots))
    );
  }

  /** The headers of that name that lie as near as the one that was taken. */
  rivalsOf(taken: string, name: string, from: string): string[] {
    const origin = posix.dirname(from);
    const candidates = this.candidates(suffixOf(name), from);
    const rankOf = ({ root }: Candidate): string => [...nearness(root, origin), isUsualRoot(root, origin)].join();
    const own = candidates.find(({ path }) => path === taken);
    return candidates
      .flatMap((other) => (own && other !== own && rankOf(other) === rankOf(own) ? other.path : []))
      .sort();
  }

  /** Letter case is ignored only where nothing matches exactly. */
  private candidates(suffix: string, from: string): Candidate[] {
    const others = this.namesakes(suffix).filter((path) => path !== from);
    let paths = others.filter((path) => path.endsWith(suffix));
    if (paths.length === 0) paths = others.filter((path) => path.toLowerCase().endsWith(suffix.toLowerCase()));
    return paths.map((path) => ({ path, root: path.slice(0, -suffix.length) }));
  }

  private namesakes(path: string): readonly string[] {
    return this.pathsByBaseName.get(baseNameKey(path)) ?? [];
  }

  private rootsHolding(folder: string): FilesByRoot {
    const roots = new Map<string, Set<string>>();
    const marker = `/${folder}/`;
    for (const path of this.paths) {
      const at = path.lastIndexOf(marker);
      if (at >= 0) memoized(roots, path.slice(0, at), () => new Set()).add(path.slice(at + marker.length));
    }
    return roots;
  }
}

function suffixOf(name: string): string {
  return `/${name.replace(/^(?:\.\.\/)+/, '')}`;
}

function baseNameKey(path: string): string {
  return nameOf(path).toLowerCase();
}

/** A build searches `include/` before `include/exported/`, also for a header that lies in the latter. */
function withoutSecondaryRoots(candidates: readonly Candidate[]): Candidate[] {
  const primary = candidates.filter(({ root }) => root.endsWith('/include'));
  return candidates.filter(({ root }) => !primary.some((outer) => root.startsWith(`${outer.root}/`)));
}

/** A folder above the includer, or the `include` folder of one. */
function isUsualRoot(root: string, origin: string): boolean {
  return isWithin(root.replace(/\/(?:include|inc)$/i, ''), origin);
}

/**
 * One build uses only one of two ports, so a header that the chosen port lacks is not borrowed from another:
 *     arch/x86/include/asm/
 *     arch/arm/include/asm/
 */
function isInOtherPort(root: string, home: string, filesByRoot: FilesByRoot): boolean {
  if (!root.includes('/') || isWithin(root, home)) return false;
  return areRivals(root, home, filesByRoot) || isInOtherPort(root.slice(0, root.lastIndexOf('/')), home, filesByRoot);
}

function areRivals(root: string, home: string, filesByRoot: FilesByRoot): boolean {
  const files = filesByRoot.get(root);
  const homeFiles = filesByRoot.get(home);
  if (!files || !homeFiles || isWithin(home, root)) return false;
  let shared = 0;
  for (const file of files) if (homeFiles.has(file)) shared++;
  return shared >= Math.max(MIN_SHARED_NAMES, MIN_SHARED_PART * Math.min(files.size, homeFiles.size));
}

/** How many folders `root` shares with `origin`, then whether the rest of it names the default platform. */
function nearness(root: string, origin: string): number[] {
  const folders = root.split('/');
  const originFolders = origin.split('/');
  let shared = 0;
  while (shared < folders.length && folders[shared] === originFolders[shared]) shared++;
  const rest = folders.slice(shared);
  return [shared, Number(rest.length === 0), Number(rest.some((folder) => DEFAULT_PLATFORM_FOLDERS.has(folder)))];
}

function nearest(candidates: readonly Candidate[], origin: string): string | undefined {
  const scores = new Map(
    candidates.map(({ path, root }) => [path, [...nearness(root, origin), -root.split('/').length]]),
  );
  return best([...scores.keys()], (path) => scores.get(path) ?? []);
}

/** The path with the highest scores, compared in order; of equals, the first in the alphabet. */
function best(paths: readonly string[], scoresOf: (path: string) => number[]): string | undefined {
  const ranked = paths.map((path) => ({ path, scores: scoresOf(path) }));
  ranked.sort((a, b) => {
    const difference = a.scores.map((score, index) => (b.scores[index] ?? 0) - score).find((step) => step !== 0);
    return difference ?? (a.path < b.path ? -1 : 1);
  });
  return ranked[0]?.path;
}
