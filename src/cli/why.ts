// Looks inside the analysis. `--why FILE:LINE` tells what became of one line, and `--dump-ir FILE` prints its blocks.

import { RULES } from '../../rules/index.js';
import type { LintOptions } from '../api.js';
import { resolveSettings } from '../config/resolve.js';
import { sharesLine } from '../engine/facts.js';
import type { Note } from '../engine/finding.js';
import { run } from '../engine/run.js';
import { UsageError, type Settings } from '../engine/settings.js';
import { printable } from '../report/escape.js';
import type { Report } from '../report/report.js';
import { absolutePath, relativePath } from '../source/paths.js';
import { SourceError, type Location } from '../source/source-file.js';
import type { Flags } from './flags.js';
import { complain } from './output.js';

function standsAt({ path, line, column }: Location): (finding: { location: Location }) => boolean {
  return ({ location }) => location.path === path && location.line === line && location.column === column;
}

async function runOn(path: string, asked: Partial<Settings>, options: LintOptions): Promise<Report> {
  const { settings } = await resolveSettings({ ...options, paths: [path] }, complain);
  const result = await run({ ...settings, excludes: [], cache: false, ...asked }, RULES);
  const [problem] = result.problems;
  if (problem) throw new SourceError(problem.path, problem.message);
  return { ...result, cwd: settings.cwd };
}

export async function irReport(path: string, options: LintOptions): Promise<string> {
  const { remarks } = await runOn(path, { dumpsIr: true }, options);
  return remarks.map(({ message }) => `${message.split('\n').map(printable).join('\n')}\n`).join('\n');
}

export async function whyReport(
  { path, ...asked }: NonNullable<Flags['why']>,
  verbose: boolean,
  options: LintOptions,
): Promise<string> {
  const { cwd, ...result } = await runOn(path, { why: asked }, options);
  const file = absolutePath(cwd, path);
  const { line } = asked;
  const lineCount = result.source(file)?.lineCount;
  if (lineCount === undefined || line > lineCount)
    throw new UsageError(`--why: ${path} is no file with a line ${line}`);
  const covers = ({ location }: { location: Location }): boolean =>
    location.path === file && sharesLine(location, asked);
  const { suppressed, baselined } = result.summary;
  const remarks: Note[] = [
    ...result.skippedFunctions
      .filter(covers)
      .map(({ location, name, reason }) => ({ location, message: `\`${name}\` was skipped: ${reason}` })),
    ...result.limits.filter(covers).map(({ location, kind, detail }) => ({ location, message: `${kind}: ${detail}` })),
    // One configuration may doubt what another shows.
    ...result.remarks.filter(({ isDump, location }) => !isDump && !result.findings.some(standsAt(location))),
    ...result.findings
      .filter((finding) => covers(finding) || finding.notes.some(covers))
      .map(({ location, level, rule, message }) => ({ location, message: `${level}[${rule}]: ${message}` })),
  ];
  const dump = verbose ? result.remarks.filter(({ isDump }) => isDump) : [];
  const lines = [...dump, ...remarks].map(
    ({ location, message }) => `${relativePath(cwd, location.path)}:${location.line}:${location.column}: ${message}`,
  );
  if (remarks.length === 0) lines.push(`${path}:${line}: nothing is suspected here`);
  if (suppressed + baselined > 0)
    lines.push(`In this file, comments hide ${suppressed} findings and the baseline ${baselined}.`);
  return lines.map((text) => `${printable(text)}\n`).join('');
}
