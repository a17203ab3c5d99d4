// The places that a finding marks in the code, for the terminal and the page alike.

import type { Finding, Note } from '../engine/finding.js';
import { groupBy } from '../engine/group-by.js';
import type { Remark } from './html/data.js';

export type Mark = Note & Remark;

export function marksOf({ notes, notesAreFlow, location, label = '' }: Finding): Mark[] {
  const marks = [...notes, { location, message: label, isPrimary: true }];
  return notesAreFlow && notes.length > 0 ? marks.map((mark, index) => ({ ...mark, step: index + 1 })) : marks;
}

/** The finding's own file first, then the others as the notes name them. */
export function byFile(marks: readonly Mark[]): Mark[][] {
  const hasPrimary = (group: readonly Mark[]): number => Number(group.some((mark) => mark.isPrimary));
  const groups = [...groupBy(marks, (mark) => mark.location.path).values()];
  return groups.sort((left, right) => hasPrimary(right) - hasPrimary(left));
}

/** Moves an offset out of the middle of a surrogate pair. */
export function characterStart(line: string, offset: number): number {
  return (line.codePointAt(offset - 1) ?? 0) > 0xffff ? offset - 1 : offset;
}
