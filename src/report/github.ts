// `--format github`: annotations as workflow commands, the text report for the log, and the job summary.

import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import { LEVELS, type Finding, type Level } from '../engine/finding.js';
import type { ReportedFinding } from '../engine/settings.js';
import { relativePath } from '../source/paths.js';
import { attempt, causeOf } from '../source/system-error.js';
import { markdownText, printable, printablePlace } from './escape.js';
import { jobSummary, MAX_SUMMARY_BYTES } from './job-summary.js';
import { severestAndNewestFirst } from './newest-first.js';
import { detailLines, messageWithCondition, plural, type RenderOptions, type Report } from './report.js';
import { quietingLines } from './summary.js';
import { renderText } from './text.js';

/** GitHub shows no more than this from one step. */
const MAX_ANNOTATIONS_PER_LEVEL = 10;
const MAX_PROBLEMS_ANNOTATED = 3;
/** For what is left out, and for what a change quiets. */
const OWN_NOTICES = 2;
const COMMANDS: Readonly<Record<Level, string>> = { error: 'error', warning: 'warning', info: 'notice' };
const MAX_MESSAGE_LENGTH = 4096;

function command(name: string, properties: Record<string, string | number>, lines: readonly string[]): string {
  const list = Object.entries(properties).map(
    ([key, value]) => `${key}=${printable(`${value}`.replace(/[%\r\n:,]/g, encodeURIComponent))}`,
  );
  const message = lines.map(printable).join('\n').slice(0, MAX_MESSAGE_LENGTH);
  return `::${name} ${list.join(',')}::${message.replace(/[%\n]/g, encodeURIComponent)}\n`;
}

function annotationOf(root: string, finding: Finding): string {
  const { path, line, column, endLine, endColumn } = finding.location;
  const columns = line === endLine && { col: column, endColumn };
  return command(
    COMMANDS[finding.level],
    { file: relativePath(root, path), line, endLine, ...columns, title: finding.rule },
    [messageWithCondition(finding), ...detailLines(root, finding)],
  );
}

/** A pull request's page shows little of the files that it leaves alone. */
function annotationOnChange(root: string, { changedLine, ...finding }: ReportedFinding): string[] {
  if (!changedLine) return [];
  const place = { file: relativePath(root, changedLine.path), line: changedLine.line, title: finding.rule };
  const lead = `This change brings about a finding at ${printablePlace(root, finding.location)}:`;
  return [command(COMMANDS[finding.level], place, [lead, messageWithCondition(finding)])];
}

function annotations({ root, problems, quieting }: Report, ordered: readonly ReportedFinding[]): string {
  const commands = problems
    .slice(0, MAX_PROBLEMS_ANNOTATED)
    .map(({ path, message }) => command('error', { file: relativePath(root, path), title: 'cinit-lint' }, [message]));
  const shown: Finding[] = [];
  for (const level of LEVELS) {
    let room = MAX_ANNOTATIONS_PER_LEVEL - { error: commands.length, warning: 0, info: OWN_NOTICES }[level];
    for (const finding of ordered.filter((each) => each.level === level)) {
      const own = [annotationOf(root, finding), ...annotationOnChange(root, finding)].slice(0, room);
      if (own.length > 0) shown.push(finding);
      commands.push(...own);
      room -= own.length;
    }
  }
  commands.push(...quietingLines(quieting).map((line) => command('notice', { title: 'cinit-lint' }, [line])));
  if (shown.length < ordered.length) {
    const leftOut = `${plural(ordered.length - shown.length, 'more finding')} left out of the annotations`;
    const why = `GitHub shows ${MAX_ANNOTATIONS_PER_LEVEL} per level. See the job summary or the log.`;
    commands.push(command('notice', { title: 'cinit-lint' }, [`${leftOut}: ${why}`]));
  }
  return commands.join('');
}

function appendJobSummary(report: Report, ordered: readonly Finding[], file: string): void {
  const used = fs.statSync(file, { throwIfNoEntry: false })?.size ?? 0;
  fs.appendFileSync(file, jobSummary(report, ordered, MAX_SUMMARY_BYTES - used));
}

/** For a run that could not be done. */
export function renderGithubFailure(message: string, summaryFile = process.env.GITHUB_STEP_SUMMARY): string {
  const summary = `## cinit-lint\n\nNothing was checked: ${markdownText(message)}\n`;
  if (summaryFile) attempt(() => fs.appendFileSync(summaryFile, summary));
  return command('error', { title: 'cinit-lint' }, [message]);
}

export async function renderGithub(
  report: Report,
  { warn }: Pick<RenderOptions, 'warn'>,
  summaryFile = process.env.GITHUB_STEP_SUMMARY,
): Promise<string> {
  const ordered = severestAndNewestFirst(report.findings, report.root);
  try {
    if (summaryFile) appendJobSummary(report, ordered, summaryFile);
  } catch (error) {
    warn(`cannot write the job summary: ${causeOf(error)}`);
  }
  const token = randomUUID();
  const log = await renderText(report, { verbose: true });
  return `${annotations(report, ordered)}::stop-commands::${token}\n${log}::${token}::\n`;
}
