// Writes a file whole or not at all, through a temporary file beside it.

import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { SourceError } from './source-file.js';
import { attempt, causeOf } from './system-error.js';

type Content = string | Uint8Array;

const PERMISSION_BITS = 0o7777;

/**
 * A symbolic link stays a link, and the file keeps its mode and owner. A device or a pipe is written in place.
 * Throws a `SourceError`.
 */
export function writeAtomically(path: string, content: Content | Iterable<string>): void {
  const parts = typeof content === 'string' || content instanceof Uint8Array ? [content] : content;
  try {
    const status = fs.statSync(path, { throwIfNoEntry: false });
    if (status && !status.isFile()) writeParts(path, parts);
    else replace(status ? fs.realpathSync(path) : targetOfNew(path), parts, status);
  } catch (error) {
    throw new SourceError(path, `cannot be written: ${causeOf(error)}`);
  }
}

function targetOfNew(path: string): string {
  const link = fs.lstatSync(path, { throwIfNoEntry: false }) && fs.readlinkSync(path);
  return link ? resolve(dirname(path), link) : path;
}

function replace(path: string, parts: Iterable<Content>, status: fs.Stats | undefined): void {
  if (status) fs.accessSync(path, fs.constants.W_OK);
  const temporary = join(dirname(path), `.${randomUUID()}.tmp`);
  try {
    writeParts(temporary, parts);
    if (status) {
      attempt(() => fs.chownSync(temporary, status.uid, status.gid));
      fs.chmodSync(temporary, status.mode & PERMISSION_BITS);
    }
    fs.renameSync(temporary, path);
  } catch (error) {
    attempt(() => fs.unlinkSync(temporary));
    throw error;
  }
}

function writeParts(path: string, parts: Iterable<Content>): void {
  const descriptor = fs.openSync(path, 'w');
  try {
    for (const part of parts) fs.writeFileSync(descriptor, part);
  } finally {
    fs.closeSync(descriptor);
  }
}
