// Sends each part of a result where the flags want it: reports to standard output or files, all else to standard error.

import { printable } from '../report/escape.js';
import { FORMATS, render, type FormatName } from '../report/formats.js';
import { plural, type Report } from '../report/report.js';
import { statisticsLines } from '../report/statistics.js';
import { baselineUpdateLines, caveats, headline, problemLines, skippedLines } from '../report/summary.js';
import { timingLines } from '../report/timing.js';
import { memoized } from '../source/memoized.js';
import { absolutePath } from '../source/paths.js';
import type { Flags } from './flags.js';
import { complaint, stdoutTakesColor, writeReportFile, writeStderr, writeStdout } from './output.js';

/** A patch must reach `git apply` unchanged, so only a terminal gets it escaped. */
function patchFor({ patch = '' }: Report, isTerminal: boolean): string {
  return isTerminal ? patch.replace(/\r\n/g, '\n').replace(/[^\t\n]+/g, printable) : patch;
}

/** What whoever reads the terminal or the log would not learn from standard output. */
function summaryLines(report: Report, { shard, output, fixDryRun, format }: Flags): string[] {
  if (shard) return [`Wrote shard ${shard.index}/${shard.count}: ${plural(report.summary.files, 'file')}.`];
  if (output !== undefined || fixDryRun) return [headline(report), ...caveats(report)];
  if (!FORMATS[format].hasSummary) return caveats(report);
  return format === 'json' || format === 'sarif' ? baselineUpdateLines(report) : [];
}

/** Counts take the place of code frames on standard output. Any other report stays whole. */
function countsReplaceReport({ statistics, format, output, fixDryRun }: Flags): boolean {
  return statistics === true && format === 'text' && output === undefined && !fixDryRun;
}

async function mainText(report: Report, flags: Flags, whole: () => Promise<string>): Promise<string> {
  if (flags.fixDryRun) return patchFor(report, flags.output === undefined && process.stdout.isTTY);
  if (!countsReplaceReport(flags)) return whole();
  return [...statisticsLines(report), headline(report), ...caveats(report), ''].join('\n');
}

async function writeReports(report: Report, flags: Flags, warn: (message: string) => void): Promise<void> {
  const { format, output, sarif, report: files = [], verbose = false } = flags;
  const isStdout = output === undefined;
  const options = { color: false, verbose, failsOnInfo: flags.failOn === 'info', warn };
  // Once for each format, since `github` also adds to the job summary.
  const texts = new Map<FormatName, Promise<string>>();
  const plain = (name: FormatName): Promise<string> => memoized(texts, name, () => render(name, report, options));
  const isColored = format === 'text' && isStdout && stdoutTakesColor();
  const text = await mainText(report, flags, () =>
    isColored ? render(format, report, { ...options, color: true }) : plain(format),
  );
  if (isStdout) await writeStdout(text);
  else writeReportFile(absolutePath(report.cwd, output), text);
  if (sarif !== undefined) writeReportFile(absolutePath(report.cwd, sarif), await plain('sarif'));
  for (const file of files) writeReportFile(absolutePath(report.cwd, file.path), await plain(file.format));
}

export async function publish(report: Report, flags: Flags): Promise<void> {
  await writeStderr([...(flags.verbose ? skippedLines(report) : []), ...problemLines(report).map(complaint)]);
  const warnings = new Set<string>();
  if (!flags.shard) await writeReports(report, flags, (message) => warnings.add(complaint(message)));
  const counts = flags.statistics && !countsReplaceReport(flags) ? statisticsLines(report) : [];
  await writeStderr([
    ...warnings,
    ...counts,
    ...summaryLines(report, flags),
    ...(flags.timing ? timingLines(report) : []),
  ]);
}
