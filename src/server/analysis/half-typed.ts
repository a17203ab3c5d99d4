// Signs in the text that its author is in the middle of typing something.

import { blankOut } from '../../source/comments.js';

const PAIRS = ['()', '[]', '{}'];
/** A statement, an entry of a list or a label is ended, or the line is a directive, which needs no end. */
const ENDED_LINE = /^\s*#|[;{},:\\]$|^$/;

/** Without what editors change unasked: line ends, and the space at the end. */
export function codeOf(text: string): string {
  return blankOut(text.replace(/\r\n?/g, '\n'), ['comment']).trimEnd();
}

/** Brackets without a partner, and quotes that close no literal. */
export function looseEndsOf(code: string): number {
  const bare = blankOut(code, ['literal']);
  const count = (character = ''): number => bare.split(character).length - 1;
  return PAIRS.reduce((sum, [open, close]) => sum + Math.abs(count(open) - count(close)), count('"'));
}

/**
 * The edit is at the end of a line, which then runs on into the next:
 *     struct config|
 *     fill(&c);
 */
export function leavesLineOpen(before: string, after: string): boolean {
  const end = endOfChange(before, after);
  if (!/^[ \t]*(?:\n|$)/.test(after.slice(end))) return false;
  const typed = after.slice(0, end).trimEnd();
  return !ENDED_LINE.test(typed.slice(typed.lastIndexOf('\n') + 1));
}

function endOfChange(before: string, after: string): number {
  const shorter = Math.min(before.length, after.length);
  let head = 0;
  while (head < shorter && before[head] === after[head]) head++;
  let tail = 0;
  while (head + tail < shorter && before[before.length - 1 - tail] === after[after.length - 1 - tail]) tail++;
  return after.length - tail;
}
