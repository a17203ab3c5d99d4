// Chooses the code that is shown with a finding, and puts its notes under their lines.

import type { Finding } from '../../engine/finding.js';
import { groupBy } from '../../engine/group-by.js';
import type { Location } from '../../source/source-file.js';
import { printable, printablePath } from '../escape.js';
import type { Report } from '../report.js';
import type { CodeLine, Remark, Snippet } from './data.js';
import { LinePainter } from './line-painter.js';

const CONTEXT_LINES = 3;
/** Of the lines between two marks: fewer are shown outright, and more are left out, to keep the file small. */
const MIN_FOLDED_LINES = 4;
const MAX_FOLDED_LINES = 60;

interface Mark extends Remark {
  location: Location;
}

function marksOf({ notes, notesAreFlow, location, label = '' }: Finding): Mark[] {
  const marks = [...notes, { location, message: label, isPrimary: true }];
  return notesAreFlow && notes.length > 0 ? marks.map((mark, index) => ({ ...mark, step: index + 1 })) : marks;
}

/** An execution reads from the top, so a new snippet starts wherever it goes to another file, or back up. */
function inOrderOfSteps(marks: readonly Mark[]): Mark[][] {
  const groups: Mark[][] = [];
  for (const mark of marks) {
    const group = groups.at(-1);
    const last = group?.at(-1)?.location;
    if (group && last?.path === mark.location.path && last.line <= mark.location.line) group.push(mark);
    else groups.push([mark]);
  }
  return groups;
}

/** The finding's own file first. */
function byFile(marks: readonly Mark[]): Mark[][] {
  const hasPrimary = (group: readonly Mark[]): number => Number(group.some((mark) => mark.isPrimary));
  const groups = [...groupBy(marks, (mark) => mark.location.path).values()];
  return groups.sort((left, right) => hasPrimary(right) - hasPrimary(left));
}

/** Each line to show, in order, and whether it is folded. */
function linesAround(marks: readonly Mark[], lastLine: number): Map<number, boolean> {
  const lines = new Map<number, boolean>();
  const add = (from: number, to: number, isFolded = false): void => {
    for (let number = Math.max(1, from); number <= Math.min(to, lastLine); number++) lines.set(number, isFolded);
  };
  let shownUpTo: number | undefined;
  for (const line of marks.map((mark) => mark.location.line).sort((left, right) => left - right)) {
    const first = line - CONTEXT_LINES;
    const between = first - (shownUpTo ?? first) - 1;
    if (between <= MAX_FOLDED_LINES) add(first - between, first - 1, between >= MIN_FOLDED_LINES);
    add(first, line - 1);
    lines.set(line, false);
    shownUpTo = line + CONTEXT_LINES;
    add(line + 1, shownUpTo);
  }
  return lines;
}

function codeLine(number: number, marks: readonly Mark[], painter: LinePainter | undefined): CodeLine {
  const remarks = marks
    .filter(({ location }) => location.line === number)
    .map(({ message, step, isPrimary }) => ({ message: printable(message), step, isPrimary }));
  return { number, pieces: painter?.paint(number, marks), ...(remarks.length > 0 && { remarks }) };
}

export class Snippets {
  private readonly painters = new Map<string, LinePainter | undefined>();

  constructor(private readonly report: Report) {}

  of(finding: Finding): Snippet[] {
    const marks = marksOf(finding);
    return (finding.notesAreFlow ? inOrderOfSteps(marks) : byFile(marks)).map((group) => {
      const { path } = group[0]?.location ?? finding.location;
      const painter = this.painterFor(path);
      const lines = [...linesAround(group, painter?.lastLine ?? 0)].map(([number, isFolded]) => ({
        ...codeLine(number, group, painter),
        ...(isFolded && { isFolded }),
      }));
      return { path: printablePath(this.report.root, path), lines };
    });
  }

  private painterFor(path: string): LinePainter | undefined {
    if (!this.painters.has(path)) {
      const file = this.report.source(path);
      this.painters.set(path, file && new LinePainter(file));
    }
    return this.painters.get(path);
  }
}
