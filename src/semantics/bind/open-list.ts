// An initializer list while it is being filled: the slots of its type, and which of them comes next.

import type { Extent } from '../../preprocess/token.js';
import { Attached } from '../../source/attached.js';
import { memoized } from '../../source/memoized.js';
import type { Designator, Entry, Initializer, ListInitializer } from '../tree.js';
import { UNKNOWN } from '../type-builders.js';
import { isScalar, isUnsizedArray } from '../type-queries.js';
import type { Field, RecordInfo, Type } from '../types.js';
import type { Mutable } from './nodes.js';

interface RecordSlots {
  /** Bases, then fields. An unknown base has no slot to name. */
  readonly parts: readonly {
    readonly slot: Field | RecordInfo | undefined;
    readonly holder: { readonly type: Type };
  }[];
  readonly positions: ReadonlyMap<unknown, number>;
}

const recordSlots = new Attached<RecordInfo, RecordSlots>();

function slotsOf(record: RecordInfo): RecordSlots {
  return memoized(recordSlots, record, () => {
    const fields = record.fields.filter((field) => !(field.isUnnamed && field.isBitField));
    const parts = [
      ...record.bases.map((base) => ({
        slot: base.type.kind === 'record' ? base.type.record : undefined,
        holder: base,
      })),
      ...fields.map((field) => ({ slot: field, holder: field })),
    ];
    return { parts, positions: new Map(parts.map(({ slot }, position) => [slot, position])) };
  });
}

export class OpenList {
  readonly node: Mutable<ListInitializer>;
  position = 0;
  /** One more than the highest position filled. */
  length = 0;
  private readonly entries: Entry[] = [];
  private readonly slots: RecordSlots | undefined;
  private readonly capacity: number;

  constructor({ first, last }: Extent, type: Type, braces: ListInitializer['braces']) {
    const { entries } = this;
    this.node = { kind: 'list-initializer', first, last, parent: undefined, type, braces, entries, isUncertain: false };
    this.slots = type.kind === 'record' ? slotsOf(type.record) : undefined;
    this.capacity = type.kind === 'array' ? (type.length ?? Infinity) : (this.slots?.parts.length ?? 1);
  }

  /** We can tell where the values for it end, so it needs no braces. */
  static canElide(type: Type): boolean {
    if (type.kind === 'array') return isUnsizedArray(type) || (type.length ?? 0) > 0;
    return type.kind === 'record' && type.record.isComplete && slotsOf(type.record).parts.length > 0;
  }

  /** We know which slot each value without a designator goes to. */
  get hasKnownOrder(): boolean {
    const { type, braces } = this.node;
    if (type.kind === 'array') return braces === 'written' || OpenList.canElide(type);
    return type.kind === 'record' ? type.record.isComplete : type.kind !== 'unknown';
  }

  get isFull(): boolean {
    return this.position < 0 || this.position >= this.capacity;
  }

  /** Unknown past the last slot. */
  get slotType(): Type {
    const { type } = this.node;
    if (this.isFull) return UNKNOWN;
    if (this.slots) return this.slots.parts[this.position]?.holder.type ?? UNKNOWN;
    return type.kind === 'array' ? type.element : type;
  }

  /** For a value whose slot is unknown: only the elements of an array are all alike. */
  typeOfAnySlot(isBraced: boolean): Type {
    const { type } = this.node;
    return type.kind === 'array' && (isBraced || isScalar(type.element)) ? type.element : UNKNOWN;
  }

  /** Fails for the field of a base. */
  seekField(field: Field): boolean {
    const position = this.slots?.positions.get(field);
    if (position !== undefined) this.position = position;
    return position !== undefined;
  }

  add(
    initializer: Initializer,
    designator: Designator | undefined,
    rangeEnd: number | undefined,
    isSure: boolean,
  ): void {
    const { type } = this.node;
    const slot = this.slots ? this.slots.parts[this.position]?.slot : this.position;
    const isBeyond = this.isFull || (rangeEnd ?? 0) >= this.capacity;
    const isExcess = isBeyond && (isSure || designator !== undefined);
    this.entries.push({ slot: isBeyond && !isExcess ? undefined : slot, rangeEnd, isExcess, designator, initializer });
    const isUnion = type.kind === 'record' && type.record.keyword === 'union';
    this.position = isUnion ? this.capacity : (rangeEnd ?? this.position) + 1;
    this.length = Math.max(this.length, this.position);
  }

  addUnplaced(initializer: Initializer, designator: Designator | undefined): void {
    this.entries.push({ slot: undefined, rangeEnd: undefined, isExcess: false, designator, initializer });
  }
}
