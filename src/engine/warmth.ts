// What one process keeps from run to run: the texts that it has read, and their headers, preprocessed and parsed.
// The facts of files stay in the cache, which alone decides what is linted again.

import type { Preprocessor } from '../preprocess/preprocessor.js';
import { digestOfData } from '../source/digest.js';
import { FileReader, type ReaderOptions } from '../source/reader.js';
import { Stamps } from '../source/stamps.js';
import type { Target } from '../source/target.js';
import type { ChunkParser } from '../syntax/parser.js';

export class StampingReader extends FileReader {
  readonly stamps = new Stamps();

  override bytes(path: string): Buffer {
    this.stamps.watch(path);
    return super.bytes(path);
  }

  /** What only another thread has read needs its stamp too. */
  override remember(path: string, seen: string): void {
    if (!this.stamps.has(path)) this.digestOf(path);
    super.remember(path, seen);
  }
}

/** All that is good for as long as the settings and the list of files stay. */
export interface Kept {
  readonly reader: FileReader;
  readonly preprocessors: Map<Target, Preprocessor>;
  parser?: ChunkParser;
}

export class Warmth {
  private state: (Kept & { reader: StampingReader; key: string }) | undefined;

  /** At the start of a run. */
  take(options: ReaderOptions, files: readonly string[]): Kept {
    const key = digestOfData(options, files);
    if (this.state?.key !== key) this.state = { key, reader: new StampingReader(options), preprocessors: new Map() };
    const { reader, preprocessors } = this.state;
    const changed = reader.stamps.takeChanged();
    for (const path of changed) reader.forget(path);
    for (const preprocessor of preprocessors.values()) preprocessor.forget(changed);
    return this.state;
  }

  /** A header has come or gone, perhaps one that git ignores. */
  drop(): void {
    this.state = undefined;
  }
}
