// Chooses the code that is shown with a finding, and puts its notes under their lines.

import type { Finding } from '../../engine/finding.js';
import { groupBy } from '../../engine/group-by.js';
import type { Location } from '../../source/source-file.js';
import { printable, printablePath } from '../escape.js';
import type { Report } from '../report.js';
import type { CodeLine, Remark, Snippet } from './data.js';
import { LinePainter } from './line-painter.js';

const CONTEXT_LINES = 3;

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

function lineNumbersAround(marks: readonly Mark[], painter: LinePainter | undefined): number[] {
  const numbers = new Set<number>();
  for (const { line } of marks.map((mark) => mark.location)) {
    const last = Math.min(line + CONTEXT_LINES, painter?.lastLine ?? 0);
    for (let near = Math.max(1, line - CONTEXT_LINES); near <= last; near++) numbers.add(near);
    numbers.add(line);
  }
  // A sign for one hidden line would take the room of that line.
  if (painter) for (const number of [...numbers]) if (numbers.has(number + 2)) numbers.add(number + 1);
  return [...numbers].sort((left, right) => left - right);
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
      const lines = lineNumbersAround(group, painter).map((number) => codeLine(number, group, painter));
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
