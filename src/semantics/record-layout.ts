// Placement of a record's members: by the System V and Itanium C++ ABIs, and by Microsoft's on Windows.

import type { Target } from '../source/target.js';
import { hasVtable, isAggregate } from './class-traits.js';
import { innermostElement } from './type-queries.js';
import type { Field, RecordInfo, Type } from './types.js';

export interface FieldLayout {
  readonly field: Field;
  readonly bitOffset: number;
  readonly bitSize: number;
}

export interface Footprint {
  readonly size: number;
  readonly alignment: number;
}

export interface RecordLayout extends Footprint {
  /** Those of the bases too. */
  readonly fields: readonly FieldLayout[];
  /** Byte offsets. */
  readonly vtablePointers: readonly number[];
  /** The size without tail padding. */
  readonly dataSize: number;
}

export interface Measures {
  footprintOf(type: Type): Footprint | undefined;
  layoutOf(record: RecordInfo): RecordLayout | undefined;
}

export function placeMembers(record: RecordInfo, target: Target, measures: Measures): RecordLayout | undefined {
  const placer = new Placer(record, target);
  if (!placeBases(placer, record, measures)) return undefined;
  for (const field of record.fields) {
    const footprint = measures.footprintOf(field.type);
    if (!footprint || (field.isBitField && field.bitWidth === undefined)) return undefined;
    placer.addField(field, footprint);
  }
  const layout = placer.finish();
  return Number.isSafeInteger(layout.size) ? layout : undefined;
}

function placeBases(placer: Placer, record: RecordInfo, measures: Measures): boolean {
  const bases: { base: RecordInfo; layout: RecordLayout }[] = [];
  for (const { type, isVirtual } of record.bases) {
    const layout = type.kind === 'record' && !isVirtual ? measures.layoutOf(type.record) : undefined;
    if (!layout || type.kind !== 'record') return false;
    // An empty base may not share its address with a member of its own type, and ABIs differ on several of them.
    if (layout.dataSize === 0 && (record.bases.length > 1 || startsWithRecord(record))) return false;
    bases.push({ base: type.record, layout });
  }
  const primary = bases.find(({ base }) => hasVtable(base));
  if (primary) placer.addBase(primary.base, primary.layout);
  else if (hasVtable(record)) placer.addVtablePointer();
  for (const other of bases) if (other !== primary) placer.addBase(other.base, other.layout);
  return true;
}

function startsWithRecord({ fields }: RecordInfo): boolean {
  const first = fields.find(({ bitWidth }) => bitWidth !== 0);
  return first !== undefined && innermostElement(first.type).kind === 'record';
}

/** Offsets are in bits, alignments in bytes. */
class Placer {
  private readonly fields: FieldLayout[] = [];
  private readonly vtablePointers: number[] = [];
  private readonly isMicrosoft: boolean;
  private readonly isUnion: boolean;
  private end = 0;
  private alignment = 1;
  /** Microsoft's open storage unit: its size in bytes, and the bits that are free at its end. */
  private unit: { size: number; free: number } | undefined;

  constructor(
    private readonly record: RecordInfo,
    private readonly target: Target,
  ) {
    this.isMicrosoft = target.isWindows;
    this.isUnion = record.keyword === 'union';
  }

  addVtablePointer(): void {
    this.vtablePointers.push(0);
    this.end = this.target.pointer * 8;
    this.alignment = this.record.isPacked ? 1 : this.limited(Math.min(this.target.pointer, this.target.maxAlignment));
  }

  addBase(base: RecordInfo, layout: RecordLayout): void {
    const alignment = this.limited(layout.alignment);
    const start = roundUp(this.end, alignment * 8);
    for (const placed of layout.fields) this.fields.push({ ...placed, bitOffset: start + placed.bitOffset });
    for (const offset of layout.vtablePointers) this.vtablePointers.push(start / 8 + offset);
    const lendsTail = layout.dataSize === 0 || (!this.isMicrosoft && !isPlainForLayout(base));
    this.end = start + (lendsTail ? layout.dataSize : layout.size) * 8;
    this.alignment = Math.max(this.alignment, alignment);
  }

  addField(field: Field, type: Footprint): void {
    const isPacked = field.isPacked || this.record.isPacked;
    const alignment = this.limited(Math.max(isPacked ? 1 : type.alignment, field.alignment ?? 1));
    if (field.bitWidth === undefined) {
      this.unit = undefined;
      this.place(field, roundUp(this.next, alignment * 8), type.size * 8);
      this.alignment = Math.max(this.alignment, alignment);
    } else if (this.isMicrosoft) this.addMicrosoftBits(field, field.bitWidth, type.size, alignment);
    else this.addBits(field, field.bitWidth, type, isPacked);
  }

  finish(): RecordLayout {
    const alignment = Math.max(this.alignment, this.record.alignment ?? 1);
    const dataSize = Math.ceil(this.end / 8);
    const isEmptyClass = this.record.isCpp === true && this.fields.every(({ field }) => field.bitWidth === 0);
    const size = roundUp(isEmptyClass ? Math.max(dataSize, 1) : dataSize, alignment);
    return { size, alignment, fields: this.fields, vtablePointers: this.vtablePointers, dataSize };
  }

  /** A bit-field starts at the next bit, unless it would then straddle a unit of its type. */
  private addBits(field: Field, width: number, type: Footprint, isPacked: boolean): void {
    // `-fpack-struct` also bounds a zero-width field, which `#pragma pack` does not.
    const unitBits = Math.min(type.alignment, (width === 0 ? this.target.pack : undefined) ?? Infinity) * 8;
    const { pack } = this.record;
    const requested = field.alignment !== undefined && width > 0 ? this.limited(field.alignment) : field.alignment;
    let start = requested === undefined ? this.next : roundUp(this.next, requested * 8);
    const straddles = (start % unitBits) + width > type.size * 8;
    if (width === 0 || (straddles && !isPacked && pack === undefined)) start = roundUp(start, unitBits);
    this.place(field, start, width);
    if (field.isUnnamed) return;
    const natural = isPacked && pack === undefined ? 1 : type.alignment;
    this.alignment = Math.max(this.alignment, this.limited(Math.max(natural, field.alignment ?? 1)));
  }

  /** Neighbours share a unit only if their types have the same size, and a unit is always taken whole. */
  private addMicrosoftBits(field: Field, width: number, size: number, alignment: number): void {
    const { unit } = this;
    if (width === 0 && !unit) return this.place(field, this.next, 0);
    if (width > 0 && unit?.size === size && unit.free >= width) {
      this.fields.push({ field, bitOffset: this.end - unit.free, bitSize: width });
      unit.free -= width;
      return;
    }
    const start = roundUp(this.next, alignment * 8);
    this.place(field, start, width);
    this.alignment = Math.max(this.alignment, alignment);
    this.unit = width === 0 || this.isUnion ? undefined : { size, free: size * 8 - width };
    if (width > 0) this.end = Math.max(this.end, start + size * 8);
  }

  private get next(): number {
    return this.isUnion ? 0 : this.end;
  }

  private place(field: Field, bitOffset: number, bitSize: number): void {
    this.fields.push({ field, bitOffset, bitSize });
    this.end = Math.max(this.end, bitOffset + bitSize);
  }

  private limited(alignment: number): number {
    return Math.min(alignment, this.record.pack ?? Infinity);
  }
}

/** A POD of C++03, whose tail padding no derived class may use. */
function isPlainForLayout(record: RecordInfo): boolean {
  return (
    isAggregate(record) &&
    record.bases.length === 0 &&
    !record.methods.some(({ name, method }) => method?.role === 'destructor' || name === 'operator=') &&
    record.fields.every((field) => !field.initializer && isPlainMember(field.type))
  );
}

function isPlainMember(type: Type): boolean {
  if (type.kind === 'array') return isPlainMember(type.element);
  return type.kind === 'record' ? isPlainForLayout(type.record) : type.kind !== 'reference';
}

function roundUp(value: number, multiple: number): number {
  return Math.ceil(value / multiple) * multiple;
}
