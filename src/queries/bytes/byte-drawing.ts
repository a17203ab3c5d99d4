// Draws a struct's bytes: one row for each member or hole, with its offset.

import { holesOf, layoutOf } from '../../semantics/layout.js';
import { describeRecord } from '../../semantics/type-names.js';
import type { RecordInfo } from '../../semantics/types.js';
import type { Target } from '../../source/target.js';

interface Row {
  start: number;
  end: number;
  name: string;
  isHole: boolean;
}

const MAX_ROWS = 14;
const MAX_BAR = 16;

/** Nothing if the layout is not known. */
export function drawBytes(record: RecordInfo, target: Target): string[] {
  const layout = layoutOf(record, target);
  if (!layout) return [];
  const holes = (holesOf(record, target) ?? []).map((hole) => ({ ...hole, name: 'padding', isHole: true }));
  const rows = [...membersOf(record, target, 0, ''), ...holes].sort((a, b) => a.start - b.start);
  const shown = rows.length <= MAX_ROWS ? rows : nearHoles(rows).slice(0, MAX_ROWS);
  const offsetWidth = String(layout.size).length;
  const barWidth = Math.max(0, ...shown.map((row) => barOf(row).length));
  const lines = shown.map((row) => {
    const size = row.end - row.start;
    return `  ${String(row.start).padStart(offsetWidth)}  ${barOf(row).padEnd(barWidth)}  ${row.name} (${size})`;
  });
  const left = rows.length - shown.length;
  return [`${describeRecord(record)}, ${layout.size} bytes:`, ...lines, ...(left > 0 ? [`  and ${left} more`] : [])];
}

/** A nested struct is opened up if it has holes. */
function membersOf(record: RecordInfo, target: Target, offset: number, prefix: string): Row[] {
  return (layoutOf(record, target)?.fields ?? []).flatMap(({ field, bitOffset, bitSize }) => {
    const start = offset + Math.floor(bitOffset / 8);
    const name = field.isUnnamed ? prefix : `${prefix}${prefix && '.'}${field.name}`;
    const inner = field.type.kind === 'record' ? field.type.record : undefined;
    if (inner && holesOf(inner, target)?.length) return membersOf(inner, target, start, name);
    if (field.isUnnamed && field.isBitField) return [];
    return [{ start, end: offset + Math.ceil((bitOffset + bitSize) / 8), name: name || 'unnamed', isHole: false }];
  });
}

function nearHoles(rows: readonly Row[]): readonly Row[] {
  const near = rows.filter((row, index) => row.isHole || rows[index + 1]?.isHole || rows[index - 1]?.isHole);
  return near.length > 0 ? near : rows;
}

function barOf({ start, end, isHole }: Row): string {
  const mark = isHole ? '.' : '#';
  return end - start > MAX_BAR ? `[${mark.repeat(MAX_BAR - 1)}>]` : `[${mark.repeat(end - start)}]`;
}
