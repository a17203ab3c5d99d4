// What one file tells of structs and classes: where it makes one and leaves fields unset, and what its functions do
// with each field. Plain data, which the cache keeps. Fields go by `fieldKey`, and functions by name.

import { memoized } from '../source/memoized.js';
import type { Location } from '../source/source-file.js';

export interface UnsetField {
  readonly key: string;
  /** From the object: `host.address`. */
  readonly name: string;
  readonly at: Location;
  /** For one that is set on some paths: the branch that passes its writes by, if one can be named. */
  readonly skipped?: { readonly at: Location; readonly message: string } | null;
  /** The maker, or one of its callees, reads it while it is unset. */
  readonly readAt?: Location;
  /** Some path through a callee may. */
  readonly mayBeRead?: boolean;
}

export interface Maker {
  /**
   * `grown` is the new part of an array. A local is `copied` into memory that lives on, or `lent` to the project's
   * code, or `given` to an unseen function that may fill it.
   */
  readonly kind: 'heap' | 'grown' | 'copied' | 'lent' | 'given' | 'constructor' | 'implicit';
  /** The function. */
  readonly name: string;
  readonly type: string;
  readonly record: string;
  readonly at: Location;
  readonly condition?: string | undefined;
  readonly setCount: number;
  readonly unset: readonly UnsetField[];
  /** Its callers get the object, and may go on with it. */
  readonly isReturned: boolean;
  /** Code that could not be followed was given the object. */
  readonly isLost: boolean;
  /** Where a constructor's list of initializers takes one more, and the mark that goes before it. */
  readonly listEnd?: { readonly at: Location; readonly mark: ':' | ',' } | undefined;
  /** A constructor with no parameter, initializer or statement. */
  readonly isEmpty?: boolean;
  /** Its users can set every member, and no destructor reads one. */
  readonly isPlain?: boolean;
  /** An allocator that is only taken not to zero. */
  readonly presumed?: string | undefined;
  /** That allocator hands out parts of a larger block, which may have come zeroed. */
  readonly isPool?: boolean;
}

export function isOfClass({ kind }: Maker): boolean {
  return kind === 'constructor' || kind === 'implicit';
}

/** The first five expect a value from the start. */
export const READS = ['release', 'test', 'count', 'compare', 'walk', 'read', 'copy'] as const;
export const WRITES = ['builds', 'resets', 'switches-on', 'sets'] as const;
/** `relays` is a call whose result the function returns. `refers` takes a function's address. */
export const CALLS = ['calls', 'relays', 'refers', 'makes-static', 'embeds'] as const;
/** `leaves` ends a branch that does not come back, and has the number of its first event for a line. */
export const ROLES = [...READS, ...WRITES, ...CALLS, 'reported', 'leaves'] as const;

export type Role = (typeof ROLES)[number];

export interface Event {
  readonly role: Role;
  /** A field's key or a function's name. */
  readonly name: string;
  readonly at: Location;
  /** It stands in a branch. */
  readonly isConditional: boolean;
  /** The names of the fields that are tested on the way to it. `()` is a call that may test any. */
  readonly guards: readonly string[];
}

/** One function in one configuration. Its events are in the order of evaluation. */
export interface Body {
  readonly name: string;
  readonly condition: string | undefined;
  readonly events: readonly Event[];
}

/** Most files' bodies are never looked at, so they stay packed. */
export interface ObjectFacts {
  readonly path: string;
  readonly makers: readonly Maker[];
  /** All that the bodies name, a line each. */
  readonly names: string;
  readonly bodies: string;
}

/** Stands for every field of a record. */
export function wholeKeyOf(record: string): string {
  return `${record}.*`;
}

export function recordPartOf(key: string): string {
  return key.slice(0, key.lastIndexOf('.'));
}

export function wordOf(key: string): string {
  return key.slice(key.lastIndexOf('.') + 1);
}

/** For a field of an object whose type is not known. */
export function untypedKeyOf(key: string): string {
  return `?.${wordOf(key)}`;
}

export class Packer {
  private readonly numbers = new Map<string, number>();
  private readonly bodies = new Set<string>();

  numberOf(name: string): number {
    let number = this.numbers.get(name);
    if (number === undefined) this.numbers.set(name, (number = this.numbers.size));
    return number;
  }

  /** `events` holds six numbers for each. A further configuration that reads the same adds nothing. */
  add(name: string, condition: string | undefined, events: readonly number[]): void {
    const [head, text] = [this.numberOf(name), events.join()];
    if (events.length > 0 && !this.bodies.has(`[${head},-1,${text}]`))
      this.bodies.add(`[${head},${condition === undefined ? -1 : this.numberOf(condition)},${text}]`);
  }

  finish(path: string, makers: readonly Maker[]): ObjectFacts | undefined {
    if (this.bodies.size === 0 && makers.length === 0) return undefined;
    return { path, makers, names: [...this.numbers.keys()].join('\n'), bodies: `[${[...this.bodies].join()}]` };
  }
}

const NUMBERS_PER_EVENT = 6;

/** One file's bodies. Each is unpacked when it is first asked for: all of a large project's would not fit in memory. */
export class PackedBodies {
  private readonly names: readonly string[];
  /** For each body: its name, its condition, and then its events. */
  private readonly rows: readonly Int32Array[];
  private readonly unpacked = new Map<Int32Array, Body>();
  private readonly guards = new Map<number, readonly string[]>();

  constructor(private readonly facts: ObjectFacts) {
    this.names = facts.names.split('\n');
    this.rows = (JSON.parse(facts.bodies) as number[][]).map((row) => Int32Array.from(row));
  }

  of(name: string): Body[] {
    const number = this.names.indexOf(name);
    return this.rows.filter((row) => row[0] === number).map((row) => this.unpack(row));
  }

  /** Those with an event of that name. */
  naming(name: string): Body[] {
    const number = this.names.indexOf(name);
    const holdsIt = (row: Int32Array): boolean => {
      for (let at = 3; at < row.length; at += NUMBERS_PER_EVENT) if (row[at] === number) return true;
      return false;
    };
    return this.rows.filter(holdsIt).map((row) => this.unpack(row));
  }

  private unpack(row: Int32Array): Body {
    const { names } = this;
    const { path } = this.facts;
    return memoized(this.unpacked, row, () => {
      const events: Event[] = [];
      for (let start = 2; start < row.length; start += NUMBERS_PER_EVENT) {
        const [role = 0, name = 0, line = 0, column = 0, length = 0, guards = 0] = row.subarray(start);
        events.push({
          role: ROLES[role >> 1] ?? 'read',
          isConditional: (role & 1) === 1,
          name: names[name] ?? '',
          at: { path, line, column, endLine: line, endColumn: column + length },
          guards: memoized(this.guards, guards, () => names[guards]?.split(' ').filter(Boolean) ?? []),
        });
      }
      return { name: names[row[0] ?? 0] ?? '', condition: names[row[1] ?? -1], events };
    });
  }
}
