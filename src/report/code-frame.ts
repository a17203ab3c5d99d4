// Draws one finding: its heading, the code with marks under it, and the help.

import type { ChalkInstance } from 'chalk';
import type { Finding } from '../engine/finding.js';
import { printable, printablePlace } from './escape.js';
import { excerptOf } from './excerpt.js';
import { byFile, marksOf, type Mark } from './marks.js';
import type { Report } from './report.js';

const MIN_GUTTER_WIDTH = 2;
const COLORS = { error: 'red', warning: 'yellow', info: 'cyan' } as const;

/** Each file from top to bottom. The steps of an execution are numbered when that takes them out of order. */
function shownMarks(finding: Finding): Mark[][] {
  const files = byFile(marksOf(finding)).map((marks) => marks.sort((a, b) => a.location.line - b.location.line));
  if (files.flat().every(({ step }, index) => step === undefined || step === index + 1)) return files;
  return files.map((marks) => marks.map((mark) => ({ ...mark, message: `(${mark.step}) ${mark.message}` })));
}

export function drawFinding(finding: Finding, report: Report, chalk: ChalkInstance): string {
  const { level, rule, message, drawing, condition, help, fix } = finding;
  const files = shownMarks(finding);
  const margin = ' '.repeat(Math.max(MIN_GUTTER_WIDTH, ...files.flat().map((mark) => `${mark.location.line}`.length)));
  const accent = chalk.bold[COLORS[level]];
  const frame = chalk.bold.blue;
  const row = (text = '', number = ''): string => `${frame(`${number.padStart(margin.length)} |`)} ${text}`.trimEnd();
  const footer = (kind: string, text: string): string =>
    `${margin} ${frame('=')} ${chalk.bold(kind)}: ${printable(text)}`;

  function* markedCode(path: string, marks: readonly Mark[]): Generator<string> {
    const source = report.source(path);
    if (!source) {
      for (const mark of marks) if (mark.message) yield footer('note', `line ${mark.location.line}: ${mark.message}`);
      return;
    }
    yield row();
    let previous: { line: number; text: string } | undefined;
    for (const mark of marks) {
      const { line, column, endLine, endColumn } = mark.location;
      const code = source.lineText(line);
      const { text, indent, width } = excerptOf(code, column - 1, endLine > line ? code.length : endColumn - 1);
      if (previous && line > previous.line + 1) yield margin + frame('...');
      if (previous?.line !== line || previous.text !== text) yield row(text, `${line}`);
      const underline = `${(mark.isPrimary ? '^' : '-').repeat(width)} ${printable(mark.message)}`.trimEnd();
      yield row(' '.repeat(indent) + (mark.isPrimary ? accent : frame)(underline));
      previous = { line, text };
    }
  }

  const lines = [accent(`${level}[${printable(rule)}]`) + chalk.bold(`: ${printable(message)}`)];
  for (const [index, marks] of files.entries()) {
    const { location } = marks.find((mark) => mark.isPrimary) ?? marks[0] ?? finding;
    if (index > 0) lines.push(row());
    lines.push(`${margin}${frame(index === 0 ? '-->' : ':::')} ${printablePlace(report.cwd, location)}`);
    lines.push(...markedCode(location.path, marks));
  }
  if (drawing?.length) lines.push(row(), ...drawing.map((text) => row(printable(text))), row());
  if (condition !== undefined) lines.push(footer('note', `compiled when \`${condition}\``));
  if (help !== undefined) lines.push(footer('help', help));
  if (fix) {
    const description = fix.description.replace(/^[A-Z](?=[a-z])/, (letter) => letter.toLowerCase());
    lines.push(footer(fix.isUnsafe ? 'unsafe fix' : 'fix', description));
  }
  return `${lines.join('\n')}\n`;
}
