// Puts facts into the cache, in the thread that made them: its reader knows which bytes they came from.

import type { IncludeLookup } from '../../preprocess/unit.js';
import { digestOfData } from '../../source/digest.js';
import { UNSTABLE, type FileReader } from '../../source/reader.js';
import type { FileAnalysis, FileFacts, FileJob } from '../facts.js';
import { entryKey, NOT_FOUND, ownFiles, packBits, type CacheSetup, type LookupTable } from './records.js';
import { Store } from './store.js';

const FILES_PER_TABLE = 64;

export class CacheWriter {
  private readonly store: Store;
  private pending: { job: FileJob; lookups: number[]; facts: FileFacts }[] = [];
  private builder: TableBuilder;

  constructor(
    private readonly setup: CacheSetup,
    private readonly reader: FileReader,
  ) {
    this.store = new Store(setup.folder);
    this.builder = new TableBuilder(reader);
  }

  add(job: FileJob, { facts, lookups }: FileAnalysis): void {
    // The cause of a problem may be gone next time.
    if (facts.problems.length > 0) return;
    this.pending.push({ job, facts, lookups: lookups.map((lookup) => this.builder.indexOf(lookup)) });
    if (this.pending.length >= FILES_PER_TABLE) this.flush();
  }

  flush(): void {
    const { pending, builder, reader } = this;
    this.pending = [];
    this.builder = new TableBuilder(reader);
    const read = [...builder.table.files.map(([path]) => path), ...pending.flatMap(({ job }) => ownFiles(job))];
    if (pending.length === 0 || read.some((path) => reader.digestOf(path) === UNSTABLE)) return;
    const table = digestOfData(builder.table);
    this.store.put(table, builder.table);
    for (const { job, lookups, facts } of pending) {
      const entry = { table, lookups: packBits(lookups, builder.table.lookups.length), facts };
      this.store.put(entryKey(this.setup.salt, job, reader), entry);
    }
  }
}

class TableBuilder {
  readonly table: LookupTable = { files: [], lookups: [] };
  private readonly fileIndexes = new Map<string, number>();
  private readonly lookupIndexes = new Map<string, number>();
  /** A reused header brings the same objects again. */
  private readonly seen = new Map<IncludeLookup, number>();

  constructor(private readonly reader: FileReader) {}

  indexOf(lookup: IncludeLookup): number {
    let index = this.seen.get(lookup);
    if (index === undefined) this.seen.set(lookup, (index = this.add(lookup)));
    return index;
  }

  private add({ name, isQuoted, from, found }: IncludeLookup): number {
    const row: LookupTable['lookups'][number] = [name, isQuoted, this.fileIndex(from), this.fileIndex(found)];
    const key = row.join();
    const index = this.lookupIndexes.get(key) ?? this.table.lookups.push(row) - 1;
    this.lookupIndexes.set(key, index);
    return index;
  }

  private fileIndex(path: string | undefined): number {
    if (path === undefined) return NOT_FOUND;
    const index = this.fileIndexes.get(path) ?? this.table.files.push([path, this.reader.digestOf(path)]) - 1;
    this.fileIndexes.set(path, index);
    return index;
  }
}
