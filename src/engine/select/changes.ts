// Which lines differ from a commit. Git names the files; their decoded lines are compared here, so that neither an
// encoding nor a change of line ends hides a change or invents one.

import { diffArrays } from 'diff';
import { encodingFor } from '../../source/declared-encoding.js';
import { decode } from '../../source/decode.js';
import { kindOf } from '../../source/file-kind.js';
import { isRepository, realPath } from '../../source/folders.js';
import { absolutePath, childPath, isWithin } from '../../source/paths.js';
import type { FileReader } from '../../source/reader.js';
import type { Location } from '../../source/source-file.js';
import { attempt } from '../../source/system-error.js';
import type { Finding } from '../finding.js';
import { Repository } from './git.js';

/** Past this many added and removed lines, a file counts as rewritten. */
const MAX_EDITED_LINES = 4000;
/** A new file is a deleted one under another name if they share this much, as git reckons by default. */
const RENAME_SIMILARITY = 0.5;
const MAX_RENAME_CANDIDATES = 100;

/** Lines `from` to `to` are new. Where lines were only removed, `to` is the line before and `from` the line after. */
interface Hunk {
  from: number;
  to: number;
}

const WHOLE_FILE: readonly Hunk[] = [{ from: 1, to: Infinity }];

interface Blob {
  repository: Repository;
  id: string;
}

export class Changes {
  /** By real path, with the old content where git knows it. */
  private readonly files = new Map<string, Blob | undefined>();
  private readonly newFolders: string[] = [];
  private readonly deleted: Blob[] = [];
  private readonly oldLines = new Map<string, string[]>();

  constructor(ref: string, cwd: string) {
    const repository = Repository.around(cwd, '--diff');
    this.collect(repository, repository.mergeBase(ref));
  }

  /** The findings whose location, or one of whose notes, touches a changed line. */
  touching<T extends Finding>(findings: readonly T[], reader: FileReader): T[] {
    const byPath = new Map<string, readonly Hunk[]>();
    const isChanged = ({ path, line, endLine }: Location): boolean => {
      const hunks = byPath.get(path) ?? this.hunksOf(path, reader);
      byPath.set(path, hunks);
      return hunks.some(({ from, to }) => from <= endLine && line <= to);
    };
    return findings.filter(
      ({ location, notes }) => isChanged(location) || notes.some((note) => isChanged(note.location)),
    );
  }

  private collect(repository: Repository, commit: string): void {
    for (const { status, path, before, isSubmodule } of repository.changesSince(commit)) {
      const absolute = childPath(repository.root, path);
      const blob = { repository, id: before };
      if (isSubmodule) this.collectSubmodule(absolute, before);
      else if (status !== 'D') this.files.set(absolute, status === 'A' ? undefined : blob);
      else if (kindOf(path)) this.deleted.push(blob);
    }
    for (const path of repository.untracked()) {
      if (path.endsWith('/')) this.newFolders.push(absolutePath(repository.root, path));
      else this.files.set(childPath(repository.root, path), undefined);
    }
  }

  private collectSubmodule(folder: string, before: string): void {
    const repository = new Repository(folder, '--diff');
    if (isRepository(folder) && repository.commitOf(before)) this.collect(repository, before);
    else this.newFolders.push(folder);
  }

  private hunksOf(path: string, reader: FileReader): readonly Hunk[] {
    const real = realPath(path);
    if (!this.files.has(real)) return this.newFolders.some((folder) => isWithin(folder, real)) ? WHOLE_FILE : [];
    const lines = splitLines(attempt(() => reader.text(path)) ?? '');
    const encoding = encodingFor(path, reader.options.encoding);
    const blob = this.files.get(real) ?? this.renamedFrom(lines, encoding);
    return blob ? hunksBetween(this.linesOf(blob, encoding), lines) : WHOLE_FILE;
  }

  /** Git sees a rename only once it is staged. */
  private renamedFrom(lines: string[], encoding: string | undefined): Blob | undefined {
    let best: Blob | undefined;
    let bestSimilarity = RENAME_SIMILARITY;
    for (const blob of this.deleted.slice(0, MAX_RENAME_CANDIDATES)) {
      const similarity = similarityOf(this.linesOf(blob, encoding), lines);
      if (similarity > bestSimilarity) [best, bestSimilarity] = [blob, similarity];
    }
    return best;
  }

  private linesOf({ repository, id }: Blob, encoding: string | undefined): string[] {
    let lines = this.oldLines.get(id);
    if (!lines) {
      const bytes = repository.blob(id) ?? Buffer.of();
      lines = splitLines(attempt(() => decode(id, bytes, encoding).text) ?? '');
      this.oldLines.set(id, lines);
    }
    return lines;
  }
}

function splitLines(text: string): string[] {
  return text.split(/\r\n|\r|\n/);
}

function similarityOf(before: string[], after: string[]): number {
  const old = new Set(before);
  const length = (lines: string[]): number => lines.reduce((sum, line) => sum + line.length, 0);
  return length(after.filter((line) => old.has(line))) / Math.max(length(before), length(after));
}

function hunksBetween(before: string[], after: string[]): readonly Hunk[] {
  const parts = diffArrays(before, after, { maxEditLength: MAX_EDITED_LINES });
  if (!parts) return WHOLE_FILE;
  const hunks: Hunk[] = [];
  let line = 1;
  for (const { added, removed, count } of parts) {
    if (added || removed) hunks.push({ from: line, to: line - 1 + (added ? count : 0) });
    if (!removed) line += count;
  }
  return hunks;
}
