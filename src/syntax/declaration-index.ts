// Finds the chunks that declare a name, so that only those are parsed.
//
// A segment is scanned once in a thread, into a table from names to chunks. Asking each of a unit's thousand segments
// would be slow, so one more table tells which segments hold a name, and a unit only notes which segments it has.

import type { Chunk, Segment, Unit } from '../preprocess/unit.js';
import { Attached } from '../source/attached.js';
import type { Language } from '../source/source-file.js';
import type { NameClass, UnitIndex } from './ast.js';
import { declaredNames, type Meaning } from './scan/declared-names.js';

/** Past this many entries the shared table starts afresh, which drops those of segments that are gone. */
const MAX_SHARED_ENTRIES = 1_000_000;

interface Declared {
  readonly chunks: Chunk[];
  meaning: Meaning;
}

interface SegmentTable {
  readonly id: number;
  readonly declared: ReadonlyMap<string, Declared>;
  readonly directives: readonly Chunk[];
  readonly namespaces: ReadonlySet<string>;
  /** The shared table that lists it. */
  listedIn: SharedTable | undefined;
}

/** It holds numbers only, so it keeps no segment alive. */
interface SharedTable {
  readonly segmentsByName: Map<string, number[]>;
  size: number;
}

const UNDECLARED: Declared = { chunks: [], meaning: 'none' };

export class DeclarationIndex {
  private readonly tables = { c: new Attached<Segment, SegmentTable>(), 'c++': new Attached<Segment, SegmentTable>() };
  private shared: SharedTable = { segmentsByName: new Map(), size: 0 };
  private nextId = 0;

  forUnit({ segments, language, file }: Unit): UnitIndex {
    if (this.shared.size > MAX_SHARED_ENTRIES) this.shared = { segmentsByName: new Map(), size: 0 };
    const own: SharedTable = { segmentsByName: new Map(), size: 0 };
    const tables = segments.map((segment) => {
      const table = this.tableOf(segment, language);
      if (table.listedIn !== this.shared) list(table, segment.chunks[0]?.file === file ? own : this.shared);
      return table;
    });
    return new IndexOfUnit(tables, [this.shared, own]);
  }

  private tableOf(segment: Segment, language: Language): SegmentTable {
    let table = this.tables[language].get(segment);
    if (!table) this.tables[language].set(segment, (table = scanSegment(segment, language, this.nextId++)));
    return table;
  }
}

class IndexOfUnit implements UnitIndex {
  private readonly positions = new Map<number, number>();
  private readonly found = new Map<string, Declared>();
  private namespaces: ReadonlySet<string> | undefined;

  constructor(
    private readonly tables: readonly SegmentTable[],
    private readonly listings: readonly SharedTable[],
  ) {
    tables.forEach(({ id }, position) => {
      if (!this.positions.has(id)) this.positions.set(id, position);
    });
  }

  chunksDeclaring(name: string): readonly Chunk[] {
    return this.lookUp(name).chunks;
  }

  classify(name: string): NameClass {
    const { meaning } = this.lookUp(name);
    return meaning === 'none' || meaning === 'namespace' ? 'unknown' : meaning;
  }

  namespaceDirectives(): readonly Chunk[] {
    return this.tables.flatMap(({ directives }) => directives);
  }

  isNamespace(name: string): boolean {
    this.namespaces ??= new Set(this.tables.flatMap(({ namespaces }) => [...namespaces]));
    return this.namespaces.has(name);
  }

  private lookUp(name: string): Declared {
    let declared = this.found.get(name);
    if (!declared) this.found.set(name, (declared = this.search(name)));
    return declared;
  }

  private search(name: string): Declared {
    const positions: number[] = [];
    for (const { segmentsByName } of this.listings) {
      for (const id of segmentsByName.get(name) ?? []) {
        const position = this.positions.get(id);
        if (position !== undefined && !positions.includes(position)) positions.push(position);
      }
    }
    const parts = positions.sort((a, b) => a - b).map((at) => this.tables[at]?.declared.get(name) ?? UNDECLARED);
    if (parts.length <= 1) return parts[0] ?? UNDECLARED;
    return {
      chunks: parts.flatMap(({ chunks }) => chunks),
      meaning: parts.map(({ meaning }) => meaning).reduce(merge),
    };
  }
}

function list(table: SegmentTable, listing: SharedTable): void {
  for (const name of table.declared.keys()) {
    const ids = listing.segmentsByName.get(name);
    if (ids) ids.push(table.id);
    else listing.segmentsByName.set(name, [table.id]);
  }
  listing.size += table.declared.size;
  table.listedIn = listing;
}

function scanSegment({ chunks }: Segment, language: Language, id: number): SegmentTable {
  const declared = new Map<string, Declared>();
  const directives: Chunk[] = [];
  const namespaces = new Set<string>();
  for (const chunk of chunks) {
    const { names, isDirective } = declaredNames(chunk.outline ?? chunk.tokens, chunk.isFunction, language);
    if (isDirective) directives.push(chunk);
    for (const namespace of chunk.namespaces) namespaces.add(namespace);
    for (const [name, meaning] of names) {
      if (meaning === 'namespace') namespaces.add(name);
      const entry = declared.get(name);
      if (!entry) {
        declared.set(name, { chunks: [chunk], meaning });
        continue;
      }
      entry.chunks.push(chunk);
      entry.meaning = merge(entry.meaning, meaning);
    }
  }
  return { id, declared, directives, namespaces, listedIn: undefined };
}

/** A name that is a type in one place and a value in another, as C++'s `stat`, is unknown. */
function merge(a: Meaning, b: Meaning): Meaning {
  if (a === b || b === 'none') return a;
  if (a === 'none') return b;
  return a === 'template' || b === 'template' ? 'template' : 'unknown';
}
