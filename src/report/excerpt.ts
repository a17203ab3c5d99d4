// Lays one source line out for a terminal: tabs expanded, wide characters measured, a very long line clipped.

import stringWidth from 'string-width';
import { printable } from './escape.js';
import { characterStart } from './marks.js';

const TAB_WIDTH = 4;
/** In UTF-16 code units. A longer line is shown as a window around the marked code. */
const MAX_LINE_LENGTH = 160;
const CONTEXT_BEFORE_MARK = 40;
const ELLIPSIS = '...';

export interface Excerpt {
  text: string;
  /** Screen cells before the marked code. */
  indent: number;
  /** Screen cells of the marked code; at least 1. */
  width: number;
}

function display(text: string): string {
  const [first = '', ...rest] = text.split('\t').map(printable);
  return rest.reduce((shown, part) => shown + ' '.repeat(TAB_WIDTH - (stringWidth(shown) % TAB_WIDTH)) + part, first);
}

/** `start` and `end` are offsets into `line`. */
export function excerptOf(line: string, start: number, end: number): Excerpt {
  const isLong = line.length > MAX_LINE_LENGTH;
  const from = isLong && start > CONTEXT_BEFORE_MARK ? characterStart(line, start - CONTEXT_BEFORE_MARK) : 0;
  const to = characterStart(line, Math.min(line.length, from + MAX_LINE_LENGTH));
  const upTo = (offset: number): string => display((from > 0 ? ELLIPSIS : '') + line.slice(from, Math.min(offset, to)));
  const indent = stringWidth(upTo(start));
  return {
    text: (upTo(to) + (to < line.length ? ELLIPSIS : '')).trimEnd(),
    indent,
    width: Math.max(1, stringWidth(upTo(end).trimEnd()) - indent),
  };
}
