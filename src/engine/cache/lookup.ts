// Takes facts from the cache when every include would still find the same file, with the same content.

import { deserialize } from 'node:v8';
import type { IncludeResolver } from '../../preprocess/includes/include-resolver.js';
import type { Remembered, Source } from '../../project/questions/evaluator.js';
import { indexAgrees, isOfDefinitions, type SourceFields } from '../../project/questions/sources.js';
import { digest } from '../../source/digest.js';
import { memoized } from '../../source/memoized.js';
import { attempt } from '../../source/system-error.js';
import type { Task } from '../execute/protocol.js';
import type { FileFacts, FileJob } from '../facts.js';
import type { ProjectView } from '../plan/project.js';
import {
  answersKey,
  entryKey,
  everyBit,
  type CacheSetup,
  type Entry,
  type FileRecord,
  type LookupSet,
  type LookupTable,
} from './records.js';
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
  private readonly sources = new Map<Source, boolean>();
  private readonly groups = new Map<string, Source[][]>();
  private readonly resolved = new Map<string, string | undefined>();

  constructor(
    private readonly setup: CacheSetup,
    private readonly project: ProjectView,
    private readonly resolver: IncludeResolver,
  ) {
    this.store = new Store(setup.folder);
  }

  find(job: FileJob): { facts: FileFacts } | Task {
    const key = entryKey(this.setup.salt, job, this.project.reader);
    const stored = this.store.get(key) as Entry | undefined;
    const entry = stored && this.allHold(stored, job) ? stored : undefined;
    const fallen = new Set(entry?.sources.filter((source) => !this.stands(source)));
    if (entry && fallen.size === 0) return entry;

    const packed = this.store.get(answersKey(this.setup.salt, job));
    if (typeof packed !== 'string') return job;
    const answers = attempt(() => deserialize(Buffer.from(packed, 'base64')) as Map<string, Remembered>);
    const known = new Map<string, Remembered>();
    const doubted = new Map<string, Remembered>();
    for (const [question, answer] of answers ?? [])
      (answer.sources.every((source) => this.stands(source)) ? known : doubted).set(question, answer);
    // Which files define a name decides which questions are asked at all.
    if (!answers || entry?.answers !== digest(packed) || [...fallen].some(isOfDefinitions)) return { ...job, known };
    const sources = entry.sources.filter((source) => !fallen.has(source));
    return { ...job, known, earlier: { key, entry: { ...entry, sources }, doubted } };
  }

  /** Groups nest as deep as calls do, so they are walked with a stack of our own. */
  private stands(source: Source): boolean {
    const { sources } = this;
    const waiting = [source];
    for (let top = waiting.at(-1); top !== undefined; top = waiting.at(-1)) {
      const verdict = sources.get(top) ?? this.judge(top);
      if (typeof verdict === 'boolean') sources.set(waiting.pop() ?? top, verdict);
      else for (const member of verdict) waiting.push(member);
    }
    return sources.get(source) === true;
  }

  /** For a group, the members that are still to be judged. */
  private judge(source: Source): boolean | Source[] {
    const fields = JSON.parse(source) as SourceFields;
    if (fields[0] === 'problem') return false;
    if (fields[0] === 'file') return this.isUnchanged(this.store.get(fields[1]) as FileRecord | undefined);
    if (fields[0] !== 'group') return indexAgrees(source, fields, this.project);
    const [, key, number] = fields;
    const members = memoized(this.groups, key, () => (this.store.get(key) ?? []) as Source[][])[number];
    if (!members || members.some((member) => this.sources.get(member) === false)) return false;
    const open = members.filter((member) => !this.sources.has(member));
    return open.length === 0 || open;
  }

  private isUnchanged(record: FileRecord | undefined): boolean {
    const job = record && attempt(() => this.project.jobFor(record.path));
    if (!record || !job) return false;
    return entryKey(this.setup.salt, job, this.project.reader) === record.entryKey && this.allHold(record, job);
  }

  private allHold(entry: LookupSet, job: FileJob): boolean {
    const { table, verdicts } = this.open(entry.table);
    if (!table) return false;
    const { includeDirs } = job.compile;
    const known = memoized(
      verdicts,
      includeDirs.join('\0'),
      () => new Array<boolean | undefined>(table.lookups.length),
    );
    return everyBit(entry.lookups, (index) => (known[index] ??= this.holds(table, index, includeDirs)));
  }

  private holds({ files, lookups }: LookupTable, index: number, includeDirs: string[]): boolean {
    const lookup = lookups[index];
    if (!lookup) return false;
    const [name, isQuoted, from, found] = lookup;
    const [path, digest] = files[found] ?? [];
    if (this.resolve(name, isQuoted, files[from]?.[0] ?? '', includeDirs) !== path) return false;
    return path === undefined || this.project.reader.digestOf(path) === digest;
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
    return memoized(this.tables, key, () => {
      if (this.tables.size >= MAX_OPEN_TABLES) this.tables.clear();
      return { table: this.store.get(key) as LookupTable | undefined, verdicts: new Map() };
    });
  }
}
