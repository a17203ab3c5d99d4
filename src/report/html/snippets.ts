// Chooses the code that is shown with a finding, and puts its notes under their lines.

import type { Finding } from '../../engine/finding.js';
import { memoized } from '../../source/memoized.js';
import { printable, printablePath } from '../escape.js';
import { byFile, marksOf, type Mark } from '../marks.js';
import type { Report } from '../report.js';
import type { CodeLine, Snippet } from './data.js';
import { LinePainter } from './line-painter.js';
import { runsOf } from './runs.js';

const CONTEXT_LINES = 3;
/** Of the lines between two marks: fewer are shown outright, and more are left out, to keep the file small. */
const MIN_FOLDED_LINES = 4;
const MAX_FOLDED_LINES = 60;

/** An execution reads from the top, so a new snippet starts wherever it goes to another file, or back up. */
function inOrderOfSteps(marks: readonly Mark[]): Mark[][] {
  return runsOf(marks, ({ location: last }, { location }) => last.path === location.path && last.line <= location.line);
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

/** `painters` are kept from one finding to the next, by path. */
export function snippetsOf(finding: Finding, report: Report, painters: Map<string, LinePainter>): Snippet[] {
  const marks = marksOf(finding);
  return (finding.notesAreFlow ? inOrderOfSteps(marks) : byFile(marks)).map((group) => {
    const { path } = group[0]?.location ?? finding.location;
    const file = report.source(path);
    const painter = file && memoized(painters, path, () => new LinePainter(file));
    const lines = [...linesAround(group, painter?.lastLine ?? 0)].map(([number, isFolded]) => ({
      ...codeLine(number, group, painter),
      ...(isFolded && { isFolded }),
    }));
    return { path: printablePath(report.root, path), lines };
  });
}
