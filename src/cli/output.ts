// Writes to the standard streams and to report files. A write is whole when it returns, or it fails with its cause.

import fs from 'node:fs';
import { UsageError } from '../engine/settings.js';
import { printable } from '../report/escape.js';
import { isFolder } from '../source/folders.js';
import { parentOf } from '../source/paths.js';
import { SourceError } from '../source/source-file.js';
import { causeOf } from '../source/system-error.js';
import { writeAtomically } from '../source/write.js';

const STDOUT = 1;

function writeToStream(stream: NodeJS.WriteStream, text: string): Promise<void> {
  return new Promise((resolve, reject) => {
    // A failed write is also emitted as an event, which would otherwise end the process with a stack trace.
    stream.once('error', reject);
    stream.write(text, (error) => {
      if (error) return reject(error);
      stream.off('error', reject);
      resolve();
    });
  });
}

export async function writeStdout(text: string): Promise<void> {
  if (text === '') return;
  try {
    // Node's stream for a file does not notice a write that a filling disk cut short.
    if (fs.fstatSync(STDOUT).isFile()) fs.writeFileSync(STDOUT, text);
    else await writeToStream(process.stdout, text);
  } catch (error) {
    // A reader such as `head` has all that it wanted.
    if ((error as NodeJS.ErrnoException).code === 'EPIPE') return;
    throw new UsageError(`standard output: cannot be written: ${causeOf(error)}`);
  }
}

/** There is nowhere left to complain if this fails. */
export async function writeStderr(lines: readonly string[]): Promise<void> {
  if (lines.length === 0) return;
  await writeToStream(process.stderr, `${lines.join('\n')}\n`).catch(() => undefined);
}

export function complaint(message: string): string {
  return `cinit-lint: ${printable(message)}`;
}

/** For a warning in the middle of a run. */
export function complain(message: string): void {
  void writeStderr([complaint(message)]);
}

/** Throws a `SourceError`. */
export function makeFolderFor(path: string): void {
  const missing: string[] = [];
  for (let folder = parentOf(path); !fs.existsSync(folder); folder = parentOf(folder)) missing.unshift(folder);
  try {
    // One at a time, since Node's `recursive` calls any failure ENOENT.
    for (const folder of missing) if (!fs.existsSync(folder)) fs.mkdirSync(folder);
  } catch (error) {
    if (!isFolder(parentOf(path))) throw new SourceError(path, `cannot be written: ${causeOf(error)}`);
  }
}

export function writeReportFile(path: string, text: string): void {
  makeFolderFor(path);
  writeAtomically(path, text);
}

export function stdoutTakesColor(): boolean {
  return process.stdout.isTTY === true && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
}
