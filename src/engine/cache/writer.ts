// Puts facts into the cache, in the thread that made them: its reader knows which bytes they came from.

import { randomUUID } from 'node:crypto';
import { serialize } from 'node:v8';
import type { IncludeLookup } from '../../preprocess/unit.js';
import type { Source } from '../../project/questions/evaluator.js';
import type { Consulted, SourceRecorder } from '../../project/questions/knowledge.js';
import { isOfProblem, toSource } from '../../project/questions/sources.js';
import { digest, digestOfData } from '../../source/digest.js';
import { memoized } from '../../source/memoized.js';
import { UNSTABLE, type FileReader } from '../../source/reader.js';
import type { FileAnalysis, FileJob } from '../facts.js';
import {
  answersKey,
  entryKey,
  ownFiles,
  packBits,
  type CacheSetup,
  type DoubtedEntry,
  type Entry,
  type FileRecord,
  type LookupSet,
  type LookupTable,
} from './records.js';
import { Store } from './store.js';

const NOT_FOUND = -1;
const FILES_PER_TABLE = 64;
const MAX_LOOSE_SOURCES = 4;

/** A record that waits for its table. */
interface Pending {
  key: string;
  job: FileJob;
  lookups: number[];
  fields: Omit<Entry, keyof LookupSet> | Omit<FileRecord, keyof LookupSet>;
}

export class CacheWriter implements SourceRecorder {
  private readonly store: Store;
  private pending: Pending[] = [];
  private readonly recorded = new Set<string>();
  private builder: TableBuilder;
  /** Sources name this record before it is complete, so its key cannot be its digest. */
  private groups = newGroups();

  constructor(
    private readonly setup: CacheSetup,
    readonly reader: FileReader,
  ) {
    this.store = new Store(setup.folder);
    this.builder = new TableBuilder(reader);
  }

  add(job: FileJob, { facts, lookups, consulted: { sources, answers } }: FileAnalysis): void {
    const key = entryKey(this.setup.salt, job, this.reader);
    this.queue(key, job, lookups, { facts, sources, answers: this.putAnswers(job, answers) });
  }

  /** The doubted answers were given again, from other sources. */
  renew(job: FileJob, { key, entry }: DoubtedEntry, { sources, answers }: Consulted): void {
    const all = [...new Set([...entry.sources, ...sources])];
    this.store.put(key, { ...entry, sources: all, answers: this.putAnswers(job, answers) } satisfies Entry);
  }

  /** Returns their digest. */
  private putAnswers(job: FileJob, answers: Consulted['answers']): string | undefined {
    if (answers.size === 0) return undefined;
    const packed = serialize(answers).toString('base64');
    this.store.put(answersKey(this.setup.salt, job), packed);
    return digest(packed);
  }

  fileSource(job: FileJob, lookups: readonly IncludeLookup[]): Source {
    const own = entryKey(this.setup.salt, job, this.reader);
    const key = digest(
      own + lookups.map(({ found }) => (found === undefined ? '-' : this.reader.digestOf(found))).join(''),
    );
    if (!this.recorded.has(key)) this.queue(key, job, lookups, { path: job.path, entryKey: own });
    this.recorded.add(key);
    return toSource('file', key);
  }

  readonly condense = (sources: Source[]): Source[] => {
    if (sources.length <= MAX_LOOSE_SOURCES) return sources;
    const { key, lists } = this.groups;
    return [toSource('group', key, lists.push(sources) - 1), ...sources.filter(isOfProblem)];
  };

  private queue(key: string, job: FileJob, lookups: readonly IncludeLookup[], fields: Pending['fields']): void {
    this.pending.push({ key, job, fields, lookups: lookups.map((lookup) => this.builder.indexOf(lookup)) });
    if (this.pending.length >= FILES_PER_TABLE) this.flush();
  }

  flush(): void {
    const { pending, builder, reader, groups } = this;
    if (groups.lists.length > 0) this.store.put(groups.key, groups.lists);
    this.groups = newGroups();
    this.pending = [];
    this.builder = new TableBuilder(reader);
    const read = [...builder.table.files.map(([path]) => path), ...pending.flatMap(({ job }) => ownFiles(job))];
    if (pending.length === 0 || read.some((path) => reader.digestOf(path) === UNSTABLE)) return;
    const table = digestOfData(builder.table);
    this.store.put(table, builder.table);
    for (const { key, lookups, fields } of pending) {
      this.store.put(key, { table, lookups: packBits(lookups, builder.table.lookups.length), ...fields });
    }
  }
}

function newGroups(): { key: string; lists: Source[][] } {
  return { key: digest(randomUUID()), lists: [] };
}

class TableBuilder {
  readonly table: LookupTable = { files: [], lookups: [] };
  private readonly fileIndexes = new Map<string, number>();
  private readonly lookupIndexes = new Map<string, number>();
  /** A reused header brings the same objects again. */
  private readonly seen = new Map<IncludeLookup, number>();

  constructor(private readonly reader: FileReader) {}

  indexOf(lookup: IncludeLookup): number {
    return memoized(this.seen, lookup, () => this.add(lookup));
  }

  private add({ name, isQuoted, from, found }: IncludeLookup): number {
    const row: LookupTable['lookups'][number] = [name, isQuoted, this.fileIndex(from), this.fileIndex(found)];
    return memoized(this.lookupIndexes, row.join(), () => this.table.lookups.push(row) - 1);
  }

  private fileIndex(path: string | undefined): number {
    if (path === undefined) return NOT_FOUND;
    return memoized(this.fileIndexes, path, () => this.table.files.push([path, this.reader.digestOf(path)]) - 1);
  }
}
