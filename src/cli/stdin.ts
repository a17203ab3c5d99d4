// Reads standard input as the content of the file that `--stdin-filename` names.

import { UsageError } from '../engine/settings.js';
import { kindOf } from '../source/file-kind.js';
import { isFolder, realPath } from '../source/folders.js';
import { absolutePath } from '../source/paths.js';
import { MAX_SOURCE_BYTES, type Snapshot } from '../source/reader.js';
import { causeOf } from '../source/system-error.js';

/** Throws a `UsageError`. */
export async function snapshotFromStdin(name: string, cwd: string): Promise<Snapshot> {
  const path = absolutePath(cwd, name);
  if (!kindOf(path) || isFolder(path)) throw new UsageError(`--stdin-filename: ${name} names no C or C++ file`);
  const bytes = await readUpTo(MAX_SOURCE_BYTES).catch((error: unknown) => {
    throw new UsageError(`standard input: cannot be read: ${causeOf(error)}`);
  });
  if (!bytes)
    throw new UsageError(`standard input: is larger than the file size limit of ${MAX_SOURCE_BYTES >> 20} MB`);
  return new Map([[realPath(path), bytes]]);
}

async function readUpTo(limit: number): Promise<Buffer | undefined> {
  const parts: Buffer[] = [];
  let length = 0;
  for await (const part of process.stdin as AsyncIterable<Buffer>) {
    length += part.length;
    if (length > limit) return undefined;
    parts.push(part);
  }
  return Buffer.concat(parts);
}
