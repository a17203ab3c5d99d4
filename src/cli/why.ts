// `--why FILE:LINE`: what the analysis made of one line, and what became of its findings.

import type { LintOptions } from '../api.js';
import { resolveSettings } from '../config/resolve.js';
import type { Note } from '../engine/finding.js';
import { run } from '../engine/run.js';
import { UsageError } from '../engine/settings.js';
import type { Rule } from '../queries/rule.js';
import { printable } from '../report/escape.js';
import { absolutePath, relativePath } from '../source/paths.js';
import { SourceError, type Location } from '../source/source-file.js';
import type { Flags } from './flags.js';
import { complain } from './output.js';

export async function whyReport(
  { path, line }: NonNullable<Flags['why']>,
  options: LintOptions,
  catalogue: readonly Rule[],
): Promise<string> {
  const { settings } = await resolveSettings({ ...options, paths: [path] }, complain);
  const file = absolutePath(settings.cwd, path);
  const result = await run({ ...settings, excludes: [], cache: false, why: line }, catalogue);
  const [problem] = result.problems;
  if (problem) throw new SourceError(problem.path, problem.message);
  const lineCount = result.source(file)?.lineCount;
  if (lineCount === undefined || line > lineCount)
    throw new UsageError(`--why: ${path} is no file with a line ${line}`);
  const covers = ({ location }: { location: Location }): boolean =>
    location.path === file && location.line <= line && line <= location.endLine;
  const { suppressed, baselined } = result.summary;
  const remarks: Note[] = [
    ...result.skippedFunctions
      .filter(covers)
      .map(({ location, name, reason }) => ({ location, message: `\`${name}\` was skipped: ${reason}` })),
    ...result.limits.filter(covers).map(({ location, kind, detail }) => ({ location, message: `${kind}: ${detail}` })),
    ...result.remarks,
    ...result.findings
      .filter(covers)
      .map(({ location, rule, message }) => ({ location, message: `reported by ${rule}: ${message}` })),
  ];
  const lines = remarks.map(
    ({ location, message }) =>
      `${relativePath(settings.cwd, location.path)}:${location.line}:${location.column}: ${message}`,
  );
  if (!remarks.some(covers)) lines.push(`${path}:${line}: nothing is suspected here`);
  if (suppressed + baselined > 0)
    lines.push(`In this file, comments hide ${suppressed} findings and the baseline ${baselined}.`);
  return lines.map((text) => `${printable(text)}\n`).join('');
}
