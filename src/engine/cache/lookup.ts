// Takes facts from the cache when every include would still find the same file, with the same content.

import type { IncludeResolver } from '../../preprocess/include-resolver.js';
import type { FileReader } from '../../source/reader.js';
import type { FileFacts, FileJob } from '../facts.js';
import { entryKey, everyBit, type CacheSetup, type Entry, type LookupTable } from './records.js';
import { Store } from './store.js';

/** Files are asked for in the order in which they were written, so few tables are in use at a time. */
const MAX_OPEN_TABLES = 32;
const MAX_RESOLVED = 100_000;

interface OpenTable {
  table: LookupTable | undefined;
  /** For each list of include folders, whether each lookup still holds. */
  verdicts: Map<string, (boolean | undefined)[]>;
}

export class CacheLookup {
  private readonly store: Store;
  private readonly tables = new Map<string, OpenTable>();
  private readonly resolved = new Map<string, string | undefined>();

  constructor(
    private readonly setup: CacheSetup,
    private readonly reader: FileReader,
    private readonly resolver: IncludeResolver,
  ) {
    this.store = new Store(setup.folder);
  }

  factsFor(job: FileJob): FileFacts | undefined {
    const entry = this.store.get(entryKey(this.setup.salt, job, this.reader)) as Entry | undefined;
    if (!entry) return undefined;
    const { table, verdicts } = this.open(entry.table);
    if (!table) return undefined;
    const { includeDirs } = job.compile;
    const searchPath = includeDirs.join('\0');
    const known = verdicts.get(searchPath) ?? new Array<boolean | undefined>(table.lookups.length);
    verdicts.set(searchPath, known);
    const isFresh = everyBit(entry.lookups, (index) => (known[index] ??= this.holds(table, index, includeDirs)));
    return isFresh ? entry.facts : undefined;
  }

  private holds({ files, lookups }: LookupTable, index: number, includeDirs: string[]): boolean {
    const lookup = lookups[index];
    if (!lookup) return false;
    const [name, isQuoted, from, found] = lookup;
    const [path, digest] = files[found] ?? [];
    if (this.resolve(name, isQuoted, files[from]?.[0] ?? '', includeDirs) !== path) return false;
    return path === undefined || this.reader.digestOf(path) === digest;
  }

  private resolve(name: string, isQuoted: boolean, from: string, includeDirs: string[]): string | undefined {
    const key = [name, isQuoted, from, ...includeDirs].join('\0');
    if (!this.resolved.has(key)) {
      if (this.resolved.size >= MAX_RESOLVED) this.resolved.clear();
      this.resolved.set(key, this.resolver.resolve(name, isQuoted, from, includeDirs));
    }
    return this.resolved.get(key);
  }

  private open(key: string): OpenTable {
    let open = this.tables.get(key);
    if (!open) {
      if (this.tables.size >= MAX_OPEN_TABLES) this.tables.clear();
      open = { table: this.store.get(key) as LookupTable | undefined, verdicts: new Map() };
      this.tables.set(key, open);
    }
    return open;
  }
}
