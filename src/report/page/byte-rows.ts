// Lays a struct's members out in rows of bytes. Rows that lie wholly inside a long member are left out.

import type { Member } from '../html/data.js';

export const ROW_BYTES = 8;

export interface Block {
  member: Member;
  /** From 0, within the row. */
  column: number;
  width: number;
  /** The member began in an earlier row. */
  isContinued: boolean;
}

export interface ByteRow {
  offset: number;
  followsGap: boolean;
  blocks: Block[];
}

function rowStart(offset: number): number {
  return offset - (offset % ROW_BYTES);
}

/** A member of no size still needs a place. */
function endOf({ offset, size }: Member): number {
  return offset + Math.max(1, size);
}

function blocksIn(row: number, members: readonly Member[]): Block[] {
  return members.flatMap((member) => {
    const start = Math.max(row, member.offset);
    const width = Math.min(row + ROW_BYTES, endOf(member)) - start;
    return width > 0 ? [{ member, column: start - row, width, isContinued: member.offset < row }] : [];
  });
}

export function byteRows(members: readonly Member[]): ByteRow[] {
  const edges = members.flatMap((member) => [member.offset, endOf(member) - 1]);
  const offsets = [...new Set(edges.map(rowStart))].sort((left, right) => left - right);
  return offsets.map((offset, index) => ({
    offset,
    followsGap: offset > (offsets[index - 1] ?? -ROW_BYTES) + ROW_BYTES,
    blocks: blocksIn(offset, members),
  }));
}
