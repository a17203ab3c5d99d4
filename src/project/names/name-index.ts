// From a name to the project's files that may define it, or hold it at all.

import type { SoughtName } from '../../flow/callees/project.js';
import { kindOf } from '../../source/file-kind.js';
import { memoized, once } from '../../source/memoized.js';
import { compareText } from '../../source/paths.js';
import { hashOfInclude, hashOfName, mayHold, qualifiedHash, UNREADABLE_KEY, type FileNames } from './scan.js';

/** Plain data in memory that threads share. */
export interface IndexData {
  readonly paths: readonly string[];
  /** For each file, where its keys and then its filter start in `words`; then the end. */
  readonly starts: Uint32Array;
  readonly words: Uint32Array;
}

/** A header is taken to reach every file if it is included through more headers than this. */
const MAX_INCLUDING_HEADERS = 48;

export function namesAt({ starts, words }: Omit<IndexData, 'paths'>, file: number): FileNames {
  const [start, middle, end] = starts.subarray(2 * file, 2 * file + 3);
  return { keys: words.subarray(start, middle), filter: words.subarray(middle, end) };
}

export class NameIndex {
  private readonly keys = once(() => new KeyTable(this.data));
  private readonly filters = once(() => this.data.paths.map((_, file) => namesAt(this.data, file).filter));
  private readonly numbers = once(() => new Map(this.data.paths.map((path, file) => [path, file])));
  private readonly includers = new Map<string, readonly number[] | null>();
  /** The files that were edited after the index was built. */
  private readonly edited = new Map<string, FileNames>();

  constructor(private readonly data: IndexData) {}

  /** `name` is `f` or `Owner::f`. A file is listed once for each of its definitions. One that cannot be read may hold any. */
  filesDefining(name: string): string[] {
    const files = this.filesWithKey(name.replace('~', '').split('::').map(hashOfName).reduce(qualifiedHash));
    return files.length > 0 ? files : this.filesWithKey(UNREADABLE_KEY);
  }

  /** A file that the index does not list stays out of it. */
  replace(path: string, names: FileNames): void {
    const file = this.numbers().get(path);
    if (file === undefined) return;
    this.edited.set(path, names);
    this.filters()[file] = names.filter;
    this.includers.clear();
  }

  /** All that do hold it, and a few more. */
  filesNaming({ name, declaredIn, isThorough }: SoughtName): string[] {
    const reached = declaredIn === undefined ? null : this.reachedBy(declaredIn);
    const { paths } = this.data;
    if (reached && isThorough) {
      const seers = new Set(reached);
      return this.filesNaming({ name }).filter((path) => this.reachedBy(path)?.some((file) => seers.has(file)) ?? true);
    }
    const filters = this.filters();
    const hash = hashOfName(name);
    const files: string[] = [];
    for (const file of reached ?? paths.keys()) {
      const filter = filters[file];
      if (filter && mayHold(filter, hash)) files.push(paths[file] ?? '');
    }
    return files;
  }

  /** The numbers of the file, and of those that may include it, directly or not. */
  private reachedBy(header: string): readonly number[] | null {
    return memoized(this.includers, header, () => {
      const reached = new Set([header]);
      let headers = 0;
      for (const path of reached) {
        if (path !== header && kindOf(path)?.role === 'source') continue;
        if (headers++ > MAX_INCLUDING_HEADERS) return null;
        for (const includer of this.filesWithKey(hashOfInclude(path))) reached.add(includer);
      }
      return [...reached].flatMap((path) => this.numbers().get(path) ?? []).sort((a, b) => a - b);
    });
  }

  private filesWithKey(hash: number): string[] {
    const files = this.keys().filesWith(hash >>> 0);
    if (this.edited.size === 0) return files;
    const anew = [...this.edited].flatMap(([path, { keys }]) =>
      [...keys.filter((own) => own === hash >>> 0)].map(() => path),
    );
    return [...files.filter((path) => !this.edited.has(path)), ...anew].sort(compareText);
  }
}

/** A chained hash table in typed arrays: a `Map` of a large project's functions would take ten times as long to fill. */
class KeyTable {
  private readonly heads: Uint32Array;
  /** Three words for each key: its hash, its file, and the next of its chain. Entry 0 ends a chain. */
  private readonly entries: Uint32Array;

  constructor(private readonly data: IndexData) {
    const { paths, starts, words } = data;
    const count = paths.reduce((sum, _, file) => sum + (starts[2 * file + 1] ?? 0) - (starts[2 * file] ?? 0), 1);
    const [heads, entries] = [(this.heads = new Uint32Array(count)), (this.entries = new Uint32Array(3 * count))];
    for (let file = paths.length - 1, entry = 3; file >= 0; file--) {
      for (let at = starts[2 * file] ?? 0, end = starts[2 * file + 1] ?? 0; at < end; at++, entry += 3) {
        const hash = words[at] ?? 0;
        entries[entry] = hash;
        entries[entry + 1] = file;
        entries[entry + 2] = heads[hash % count] ?? 0;
        heads[hash % count] = entry;
      }
    }
  }

  filesWith(hash: number): string[] {
    const { heads, entries } = this;
    const files: string[] = [];
    for (let entry = heads[hash % heads.length]; entry; entry = entries[entry + 2]) {
      if (entries[entry] === hash) files.push(this.data.paths[entries[entry + 1] ?? 0] ?? '');
    }
    return files;
  }
}
