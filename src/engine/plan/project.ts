// The files of one run: those to lint, and those among which their headers are found.

import { IncludeResolver } from '../../preprocess/includes/include-resolver.js';
import type { NameIndex } from '../../project/names/name-index.js';
import type { Boundary } from '../../source/boundary.js';
import { existsSync } from '../../source/disk.js';
import { kindOf } from '../../source/file-kind.js';
import { gitRootOf, isPassedOver } from '../../source/folders.js';
import { once } from '../../source/memoized.js';
import { matcherOf, type PathMatcher } from '../../source/path-matcher.js';
import { absolutePath, compareText, relativePath } from '../../source/paths.js';
import { searchRoots } from '../../source/project-files.js';
import { FileReader, type Snapshot } from '../../source/reader.js';
import { findFiles } from '../../source/walker.js';
import type { FileJob, Problem } from '../facts.js';
import { UsageError, type Settings } from '../settings.js';
import type { Kept } from '../warmth.js';
import { JobPlanner } from './jobs.js';
import { declaredEncodingOf } from './layers.js';

export interface Project {
  /** Sorted. */
  linted: readonly string[];
  /** Folders that could not be searched, and named files that cannot be linted. */
  problems: Problem[];
  isExcluded: PathMatcher;
  boundary: Boundary;
  unfollowedLinks: string[];
  /** Listed on first use. */
  files: () => readonly string[];
  resolver: IncludeResolver;
  /** The folders below which `files` stopped short, once it has been called. */
  cutRoots: ReadonlySet<string>;
}

export interface RevisableProject extends Project {
  /** In an earlier state, to lint some of the files. */
  at(earlier: Snapshot, among: readonly string[]): Project;
}

export function rootOf(cwd: string): string {
  return gitRootOf(absolutePath(cwd)) ?? absolutePath(cwd);
}

/** As it is on disk, or as a snapshot has it. */
export async function openProject(settings: Settings, snapshot?: Snapshot): Promise<RevisableProject> {
  const { cwd, paths, excludes } = settings;
  const root = rootOf(cwd);
  const matchers = excludes.map(matcherOf);
  const isExcluded: PathMatcher = (path, isFolder) =>
    settings.models.includes(path) || matchers.some((matches) => matches(path, isFolder));
  const found = await findFiles({ cwd, root, paths, isExcluded, offDisk: snapshot && offDisk(snapshot) });
  const { boundary, unfollowedLinks } = found;
  const problems = found.refused.map(({ path, message }) => ({ path, message }));
  for (const { path, message } of found.unaskedRepositories) {
    settings.onWarning?.(`in ${path}, all that is hidden or ignored is left out, tracked or not: ${message}`);
  }
  const cutRoots = new Set<string>();
  const onDisk = once(() => {
    const listing = settings.listFiles(searchRoots(root, found.starts));
    for (const cut of listing.cutRoots) cutRoots.add(cut);
    return listing.files.filter((path) => !settings.models.includes(path));
  });

  function view(candidates: readonly string[], state: Snapshot | undefined): Project {
    const files = state ? once(() => filesIn(state, onDisk(), root)) : onDisk;
    const reader = new FileReader({ snapshot: state, encoding: declaredEncodingOf(settings) });
    const resolver = new IncludeResolver(files, reader);
    const planner = new JobPlanner(settings, { files, resolver }, reader);
    // A `.def` or an `.inc` that no C file includes is most likely of another language.
    const isCode = (path: string): boolean =>
      kindOf(path)?.role !== 'fragment' || found.named.has(path) || planner.jobFor(path).includer !== undefined;
    const linted = candidates.filter(isCode);
    return { linted, problems, isExcluded, boundary, unfollowedLinks, files, resolver, cutRoots };
  }
  const now = new FileReader({ snapshot });
  function at(earlier: Snapshot, among: readonly string[]): Project {
    const then = new FileReader({ snapshot: earlier });
    return view(among.filter((path) => then.has(path) && !isExcluded(path)).sort(compareText), earlier);
  }
  const project = view(snapshot ? found.files.filter((path) => now.has(path)) : found.files, snapshot);
  // A commit hook may pass only excluded files, and a commit may delete the last source.
  if (project.linted.length === 0 && !found.hasExcluded && problems.length === 0 && !snapshot) {
    const [link] = unfollowedLinks.map((path) => relativePath(cwd, path));
    const cause = link ? `: ${link} is a link that leads out of the project; to lint its target, name that` : '';
    throw new UsageError(`no C or C++ files in ${paths.join(', ')}${cause}`);
  }
  settings.onFilesFound?.(project.linted, onDisk);
  return { ...project, at };
}

function offDisk(snapshot: Snapshot): string[] {
  return [...snapshot.keys()].filter((path) => snapshot.get(path) && !existsSync(path));
}

/** Those whose content the snapshot holds, where a search of the project would find them. */
function sourcesIn(snapshot: Snapshot, root: string): string[] {
  const isListed = (path: string): boolean => !relativePath(root, path).split('/').some(isPassedOver);
  return [...snapshot.keys()].filter((path) => snapshot.get(path) && kindOf(path) && isListed(path));
}

function filesIn(snapshot: Snapshot, onDisk: readonly string[], root: string): string[] {
  const kept = onDisk.filter((path) => snapshot.get(path) !== null);
  return [...new Set([...kept, ...sourcesIn(snapshot, root)])].sort(compareText);
}

/** The whole project, as one thread reads it. */
export interface ProjectView {
  reader: FileReader;
  files: () => readonly string[];
  index: () => NameIndex;
  /** For any file of the project, linted or not. */
  jobFor: (path: string) => FileJob;
  kept?: Kept | undefined;
}
