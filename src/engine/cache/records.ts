// What the cache holds. Neighbouring files look up much the same headers, so a group of files shares one table of
// lookups, and each file's entry marks its own in a bit set.

import { digestOfData } from '../../source/digest.js';
import type { FileReader } from '../../source/reader.js';
import type { FileFacts, FileJob } from '../facts.js';
import type { Answers, Source } from '../../project/questions/evaluator.js';

export interface CacheSetup {
  folder: string;
  /** A digest of the build and of the options that all files share. */
  salt: string;
}

/** Stored under its own digest, so it never changes. */
export interface LookupTable {
  files: [path: string, digest: string][];
  /** `from` and `found` are indexes into `files`, and negative for none. */
  lookups: [name: string, isQuoted: boolean, from: number, found: number][];
}

export interface LookupSet {
  table: string;
  /** Indexes into the table's lookups, as a bit set in base 64. */
  lookups: string;
}

export interface Entry extends LookupSet {
  facts: FileFacts;
  /** What else of the project the facts were drawn from. */
  sources: Source[];
  /** A digest of the stored answers that the facts rest on. */
  answers?: string | undefined;
}

/** An entry whose own files are unchanged. It holds if other files, which have changed, still give the same answers. */
export interface DoubtedEntry {
  key: string;
  /** With only the sources that stand. */
  entry: Entry;
  doubted: Answers;
}

/** A file that was read to answer another's question. Its key changes with it and with each of its headers. */
export interface FileRecord extends LookupSet {
  path: string;
  entryKey: string;
}

/** What a file was last told of others. It is kept apart from the facts, so that it outlives an edit of that file. */
export function answersKey(salt: string, job: FileJob): string {
  return digestOfData(salt, 'answers', job);
}

/** The files that a job reads without looking them up. */
export function ownFiles({ path, includer, compile }: FileJob): string[] {
  return [path, ...(includer ? [includer] : []), ...compile.forcedIncludes];
}

export function entryKey(salt: string, job: FileJob, reader: FileReader): string {
  const digests = ownFiles(job).map((path) => reader.digestOf(path));
  return digestOfData(salt, job, digests);
}

export function packBits(indexes: readonly number[], size: number): string {
  const bits = Buffer.alloc(Math.ceil(size / 8));
  for (const index of indexes) bits[index >> 3] = (bits[index >> 3] ?? 0) | (1 << (index & 7));
  return bits.toString('base64');
}

export function everyBit(packed: string, holds: (index: number) => boolean): boolean {
  const bits = Buffer.from(packed, 'base64');
  for (let index = 0; index < bits.length * 8; index++) {
    if ((bits[index >> 3] ?? 0) & (1 << (index & 7)) && !holds(index)) return false;
  }
  return true;
}
