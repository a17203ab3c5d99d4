// The closing lines of a report. A run never looks cleaner than it was.

import { printable, printablePath, printablePlace } from './escape.js';
import { countLevel, plural, type Report } from './report.js';

/** The texts whose count is not zero. */
function counted(parts: [count: number, text: string][]): string[] {
  return parts.filter(([count]) => count > 0).map(([, text]) => text);
}

function sentence(start: string, parts: readonly string[], end = ''): string[] {
  return parts.length > 0 ? [`${start}${parts.join(', ')}${end}.`] : [];
}

export function headline({ findings, summary }: Report): string {
  const errors = countLevel(findings, 'error');
  const warnings = countLevel(findings, 'warning');
  const found = counted([
    [errors, plural(errors, 'error')],
    [warnings, plural(warnings, 'warning')],
  ]);
  const checked = `${plural(summary.files, 'file')}, ${plural(summary.functionsAnalyzed, 'function')}`;
  return `${found.join(' and ') || 'No findings'} (checked ${checked}).`;
}

/** What the findings alone do not tell. */
export function caveats(report: Report): string[] {
  const { functionsSkipped, unresolvedIncludes, suppressed, baselined, outsideDiff, fixed } = report.summary;
  const { unreachedBranches, limitsReached } = report.summary;
  const troubledFiles = new Set(report.problems.map((problem) => problem.path)).size;
  const fixable = report.findings.filter((finding) => finding.fix).length;
  const skipped = counted([
    [functionsSkipped, `${plural(functionsSkipped, 'function')} that could not be analyzed`],
    [unresolvedIncludes, `${plural(unresolvedIncludes, 'include')} that could not be found`],
    [
      unreachedBranches,
      `${unreachedBranches} #if ${unreachedBranches === 1 ? 'branch' : 'branches'} that no pass reached`,
    ],
    [limitsReached, `${plural(limitsReached, 'place')} past a limit`],
  ]);
  const leftOut = counted([
    [suppressed, `${suppressed} suppressed by comments`],
    [baselined, `${baselined} in the baseline`],
    [outsideDiff, `${outsideDiff} on unchanged lines`],
  ]);
  return [
    ...counted([
      [fixed, `Fixed ${plural(fixed, 'finding')}.`],
      [fixable, `${plural(fixable, 'finding')} can be fixed with --fix.`],
      [troubledFiles, `Incomplete: ${plural(troubledFiles, 'file')} could not be fully checked.`],
    ]),
    ...sentence('Skipped: ', skipped, ' (--verbose names each)'),
    ...sentence('Not shown: ', leftOut),
    ...(report.compileCommands ? [`Used ${printablePath(report.cwd, report.compileCommands)}.`] : []),
  ];
}

export function problemLines({ problems, cwd }: Report): string[] {
  return problems.map(({ path, message }) => `${printablePath(cwd, path)}: ${printable(message)}`);
}

/** Names each thing that the summary counts as skipped. */
export function skippedLines({ skippedFunctions, unresolvedIncludes, limits, cwd }: Report): string[] {
  return [
    ...skippedFunctions.map(
      ({ name, location, reason }) => `${printablePlace(cwd, location)}: ${printable(`skipped ${name}: ${reason}`)}`,
    ),
    ...unresolvedIncludes.map(
      ({ name, location }) => `${printablePlace(cwd, location)}: include not found: ${printable(name)}`,
    ),
    ...limits.map(({ kind, location, detail }) => `${printablePlace(cwd, location)}: ${printable(detail)} [${kind}]`),
  ];
}
