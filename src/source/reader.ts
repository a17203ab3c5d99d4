// The one place that reads input. It opens nothing that could block, and remembers a digest of what it read.

import { isInside, type Boundary } from './boundary.js';
import type { DeclaredEncoding } from './declared-encoding.js';
import { decode } from './decode.js';
import { digest } from './digest.js';
import { isFile, lstatSync, readFileSync, statSync } from './disk.js';
import { kindOf } from './file-kind.js';
import { realPath } from './folders.js';
import { memoized } from './memoized.js';
import { SourceError, SourceFile, type SourceReader } from './source-file.js';
import { attempt, causeOf } from './system-error.js';

const MEGABYTE = 1024 * 1024;
export const MAX_SOURCE_BYTES = 64 * MEGABYTE;
/** For settings, such as a compilation database. A JavaScript string holds little more. */
const MAX_TEXT_BYTES = 500 * MEGABYTE;

/** Throws a `SourceError`, whose message does not repeat the path. */
export function readBytes(path: string, limit = MAX_SOURCE_BYTES): Buffer {
  try {
    const status = statSync(path);
    if (!status.isFile())
      throw new SourceError(path, status.isDirectory() ? 'is a folder' : 'is not a regular file', 'absent');
    if (status.size > limit)
      throw new SourceError(path, `is larger than the file size limit of ${limit / MEGABYTE} MB`, 'closed');
    return readFileSync(path);
  } catch (error) {
    if (error instanceof SourceError) throw error;
    const isAbsent = ['ENOENT', 'ELOOP', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code ?? '');
    const isDangling = (error as NodeJS.ErrnoException).code === 'ENOENT' && attempt(() => lstatSync(path));
    const cause = isDangling ? 'is a symbolic link to a file that does not exist' : causeOf(error);
    throw new SourceError(path, cause, isAbsent ? 'absent' : 'closed');
  }
}

/** A file of settings: as that state has it, else from disk. Throws a `SourceError`. */
export function settingsBytes(path: string, state?: Snapshot): Buffer {
  const bytes = state?.get(path);
  return bytes ? Buffer.from(bytes) : readBytes(path, MAX_TEXT_BYTES);
}

export function readText(path: string, encoding?: string, state?: Snapshot): string {
  return decode(path, settingsBytes(path, state), encoding).text;
}

/** Another state of the working tree: each file that differs, by its real path, and `null` for one that it lacks. */
export type Snapshot = ReadonlyMap<string, Uint8Array | null>;

export interface ReaderOptions {
  encoding?: DeclaredEncoding;
  /** Without one, every file is ours. */
  boundary?: Boundary;
  /** Contents to take in place of those on disk, by path. */
  overlay?: ReadonlyMap<string, Uint8Array>;
  /** The state to read, below the overlay. */
  snapshot?: Snapshot;
}

/** The digest of a file that could not be read. */
export const UNREADABLE = 'unreadable';
/** The digest of a file that was edited between two reads. */
export const UNSTABLE = 'unstable';

/** By this, a file outside the project is told to be a header, though its name does not say so: `QString`. */
const DIRECTIVE = /^[ \t]*#[ \t]*(?:include[ \t]*["<]|(?:define|ifndef)[ \t]+\w|pragma[ \t]+once)/m;

export class FileReader implements SourceReader {
  /** A path gives the same object for as long as anyone holds it, and no text is kept beyond that. */
  private readonly files = new Map<string, WeakRef<SourceFile>>();
  private readonly held = new Map<string, SourceFile | undefined>();
  private readonly digests = new Map<string, string>();

  constructor(readonly options: ReaderOptions = {}) {}

  read(path: string): SourceFile {
    const known = this.files.get(path)?.deref();
    if (known) return known;
    const { text, encoding } = decode(path, this.bytes(path), this.options.encoding);
    const isOutside = !this.isOurs(path);
    if (isOutside && !kindOf(realPath(path)) && !DIRECTIVE.test(text))
      throw new SourceError(path, 'lies outside the project, and is no header', 'absent');
    const file = new SourceFile(path, text, encoding, isOutside);
    this.files.set(path, new WeakRef(file));
    return file;
  }

  /** Keeps the text for as long as the reader lives. */
  hold(path: string): void {
    memoized(this.held, path, () => attempt(() => this.read(path)));
  }

  isOurs(path: string): boolean {
    return !this.options.boundary || isInside(this.options.boundary, path);
  }

  /** For one look at a file. */
  text(path: string): string {
    return decode(path, this.bytes(path), this.options.encoding).text;
  }

  bytes(path: string): Buffer {
    const replaced = this.options.overlay?.get(path) ?? this.inSnapshot(path);
    try {
      if (replaced === null)
        throw new SourceError(path, 'is not in the commit that is being checked; add it to git', 'absent');
      const bytes = replaced ? Buffer.from(replaced) : readBytes(path);
      this.remember(path, digest(bytes));
      return bytes;
    } catch (error) {
      this.remember(path, UNREADABLE);
      throw error;
    }
  }

  /** Whether the state that it reads has a regular file there. */
  has(path: string): boolean {
    const content = this.inSnapshot(path);
    return content === undefined ? isFile(path) : content !== null;
  }

  /** Of the bytes that this reader saw, whatever is on disk by now. */
  digestOf(path: string): string {
    if (!this.digests.has(path)) attempt(() => this.bytes(path));
    return this.digests.get(path) ?? UNREADABLE;
  }

  /** The file has changed, and is to be read again. */
  forget(path: string): void {
    this.files.delete(path);
    this.digests.delete(path);
  }

  private inSnapshot(path: string): Uint8Array | null | undefined {
    const { snapshot } = this.options;
    return snapshot?.get(snapshot.has(path) ? path : realPath(path));
  }

  /** Changes when the file does, without reading it. Empty where that fails: it is not read from disk, or too young. */
  stampOf(path: string, minAgeMs: number): string {
    const isOnDisk = !this.options.overlay?.has(path) && this.inSnapshot(path) === undefined;
    const status = isOnDisk ? attempt(() => statSync(path)) : undefined;
    if (!status || Date.now() - Math.max(status.mtimeMs, status.ctimeMs) < minAgeMs) return '';
    return `${status.size} ${status.mtimeMs} ${status.ctimeMs} ${status.ino}`;
  }

  /** Also for what another thread saw. */
  remember(path: string, seen: string): void {
    const before = this.digests.get(path) ?? seen;
    this.digests.set(path, before === seen ? seen : UNSTABLE);
  }
}
