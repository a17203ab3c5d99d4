// Finds the file that an #include names: beside the includer, in the include folders, then anywhere in the project.

import { posix } from 'node:path';
import { isFile as isRegularFile } from '../../source/disk.js';
import { memoized } from '../../source/memoized.js';
import type { SourceReader } from '../../source/source-file.js';
import { ProjectIndex } from './project-index.js';
import { isSystemHeader } from './system-headers.js';

/** No `#include` line can hold it. */
const RANK_MARK = '\n';

/** A rival is looked up by a name of its own, so that the cache checks it as it does any lookup. */
export function nameOfRival(name: string, rank: number): string {
  return `${name}${RANK_MARK}${rank}`;
}

export function isForRival(name: string): boolean {
  return name.includes(RANK_MARK);
}

export class IncludeResolver {
  private index: ProjectIndex | undefined = undefined;
  private readonly isFileByPath = new Map<string, boolean>();

  /** `projectFiles` is called at most once, and only when a header is not where a compiler would look. */
  constructor(
    private readonly projectFiles: () => readonly string[],
    private readonly reader?: Pick<SourceReader, 'has'>,
  ) {}

  /** `from` is the including file. An `#include_next` is resolved as a name in angle brackets. */
  resolve(request: string, isQuoted: boolean, from: string, includeDirs: readonly string[]): string | undefined {
    const [spelling = '', rank] = request.split(RANK_MARK);
    const name = posix.normalize(spelling.replaceAll('\\', '/'));
    if (/^(?:[a-z]:)?\//i.test(name)) return !rank && this.isFile(name) ? name : undefined;
    const places = includeDirs.map((folder) => posix.join(folder.replaceAll('\\', '/'), name));
    // A wrapper that includes its own name means the next header of that name.
    if (isQuoted || isImplementedBy(name, from)) places.unshift(posix.join(posix.dirname(from), name));
    else places.splice(0, places.indexOf(from) + 1);
    const found = places.find((path) => this.isFile(path));
    if (found !== undefined || (!isQuoted && isSystemHeader(name))) return rank ? undefined : found;
    this.index ??= new ProjectIndex(this.projectFiles());
    const inOtherCase = this.index.findIgnoringCase(places);
    if (inOtherCase !== undefined) return rank ? undefined : inOtherCase;
    const guessed = this.index.findBySuffix(name, isQuoted, from);
    return rank && guessed !== undefined ? this.index.rivalsOf(guessed, name, from)[Number(rank) - 1] : guessed;
  }

  private isFile(path: string): boolean {
    return memoized(this.isFileByPath, path, () => this.reader?.has?.(path) ?? isRegularFile(path));
  }
}

/** `dirent.c` beside `dirent.h` supplies that header to a system that lacks it, and is built with its own folder. */
function isImplementedBy(header: string, from: string): boolean {
  const { name, ext } = posix.parse(from);
  return header === `${name}.h` && ext.startsWith('.c');
}
