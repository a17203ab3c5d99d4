// For a look at a file that need not be there.

import type { FileReader } from '../source/reader.js';
import { attempt } from '../source/system-error.js';

/** Empty if it cannot be read. */
export function textOf(path: string, reader: FileReader): string {
  return attempt(() => reader.text(path)) ?? '';
}
