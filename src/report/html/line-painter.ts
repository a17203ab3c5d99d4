// Cuts a file's lines into styled pieces: comments, literals and marked code. A very long line is clipped.

import { commentsAndLiterals } from '../../source/comments.js';
import type { SourceFile } from '../../source/source-file.js';
import { printableCode } from '../escape.js';
import { characterStart, type Mark } from '../marks.js';
import type { Piece } from './data.js';

/** In UTF-16 code units. Of a longer line, this much is shown around each mark. */
const MAX_LINE_LENGTH = 240;
const CONTEXT_BEFORE_MARK = 60;
const ELLIPSIS: Piece = ['…', 'comment'];
const KINDS = ['', 'comment', 'literal'];

/** Offsets into a line; `end` is exclusive. */
interface Range {
  start: number;
  end: number;
}

type MarkedRange = Range & { style: 'culprit' | 'noted' };

/** The finding's own mark comes first, so that it wins where marks overlap. */
function markedRanges(marks: readonly Mark[], line: number, text: string): MarkedRange[] {
  return marks
    .filter(({ location }) => location.line <= line && line <= location.endLine)
    .sort((left, right) => Number(right.isPrimary ?? false) - Number(left.isPrimary ?? false))
    .map(({ location, isPrimary }) => ({
      start: location.line === line ? location.column - 1 : text.length - text.trimStart().length,
      end: location.endLine === line ? location.endColumn - 1 : text.length,
      style: isPrimary ? 'culprit' : 'noted',
    }));
}

function shownRanges(text: string, marked: readonly Range[]): Range[] {
  if (text.length <= MAX_LINE_LENGTH) return [{ start: 0, end: text.length }];
  const whole = (offset: number): number => characterStart(text, offset);
  const starts = marked.length > 0 ? marked.map(({ start }) => Math.max(0, start - CONTEXT_BEFORE_MARK)) : [0];
  return starts
    .sort((left, right) => left - right)
    .map((start) => ({ start: whole(start), end: whole(Math.min(text.length, start + MAX_LINE_LENGTH)) }));
}

function piecesIn(text: string, { start, end }: Range, styleAt: (offset: number) => string): Piece[] {
  const pieces: Piece[] = [];
  for (let from = start, to = start; from < end; from = to) {
    const style = styleAt(from);
    while (to < end && styleAt(to) === style) to++;
    const shown = printableCode(text.slice(from, to));
    pieces.push(style ? [shown, style] : shown);
  }
  return pieces;
}

export class LinePainter {
  /** Not the empty one after the last line end. */
  readonly lastLine: number;
  /** For each offset of the file, an index into `KINDS`. */
  private readonly kinds: Uint8Array;

  constructor(private readonly file: SourceFile) {
    this.lastLine = file.lineCount - (file.lineText(file.lineCount) === '' ? 1 : 0);
    this.kinds = new Uint8Array(file.text.length);
    for (const { kind, start, end } of commentsAndLiterals(file.text)) this.kinds.fill(KINDS.indexOf(kind), start, end);
  }

  paint(line: number, marks: readonly Mark[]): Piece[] {
    const text = this.file.lineText(line);
    const lineStart = this.file.offset({ line, column: 1 });
    const marked = markedRanges(marks, line, text);
    const styleAt = (offset: number): string => {
      const kind = KINDS[this.kinds[lineStart + offset] ?? 0] ?? '';
      const mark = marked.find(({ start, end }) => start <= offset && offset < end);
      return mark ? `${kind} ${mark.style}`.trimStart() : kind;
    };
    const pieces: Piece[] = [];
    let done = 0;
    for (const { start, end } of shownRanges(text, marked)) {
      if (start > done) pieces.push(ELLIPSIS);
      pieces.push(...piecesIn(text, { start: Math.max(start, done), end }, styleAt));
      done = end;
    }
    return done < text.length ? [...pieces, ELLIPSIS] : pieces;
  }
}
