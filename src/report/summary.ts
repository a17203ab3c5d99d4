// The closing lines of a report. A run never looks cleaner than it was.

import { printable, printablePath, printablePlace } from './escape.js';
import { levelCounts, plural, type Report } from './report.js';

const MAX_LINKS_NAMED = 10;

/** The texts whose count is not zero. */
function counted(parts: [count: number, text: string][]): string[] {
  return parts.filter(([count]) => count > 0).map(([, text]) => text);
}

function sentence(start: string, parts: readonly string[], end = ''): string[] {
  return parts.length > 0 ? [`${start}${parts.join(', ')}${end}.`] : [];
}

export function headline({ findings, summary, baselineUpdate, problems }: Report): string {
  const { errors, warnings, info } = levelCounts(findings);
  const found = counted([
    [errors, plural(errors, 'error')],
    [warnings, plural(warnings, 'warning')],
  ]);
  const checked = `${plural(summary.files, 'file')}, ${plural(summary.functionsAnalyzed, 'function')}`;
  const isUnread = summary.files === 0 || (summary.functionsAnalyzed === 0 && problems.length >= summary.files);
  if (findings.length === 0 && isUnread) return 'No file was checked.';
  const clean = problems.length > 0 ? 'No findings in what could be read' : 'No findings';
  const none = baselineUpdate && summary.baselined > 0 ? `${plural(summary.baselined, 'finding')} accepted` : clean;
  if (info === 0) return `${found.join(' and ') || none} (checked ${checked}).`;
  return `${found.join(' and ') || 'No errors or warnings'}, and ${info} info (checked ${checked}).`;
}

/** What the findings alone do not tell. `namesSkipped` is for a report that lists what was skipped. */
export function caveats(report: Report, { namesSkipped = false } = {}): string[] {
  const { functionsSkipped, suppressed, baselined, fixed } = report.summary;
  const { unreachedBranches, limitsReached, notNew, staleBaselineEntries: stale } = report.summary;
  const { mended = 0 } = report;
  const troubledFiles = new Set(report.problems.map((problem) => problem.path)).size;
  const fixable = report.findings.filter(({ fix }) => fix && !fix.isUnsafe).length;
  const curable = report.findings.filter(({ fix, level }) => fix?.isUnsafe && level !== 'info').length;
  const skipped = counted([
    [functionsSkipped, `${plural(functionsSkipped, 'function')} that could not be analyzed`],
    [unreachedBranches, `${plural(unreachedBranches, '#if branch', '#if branches')} that no pass reached`],
    [limitsReached, `${plural(limitsReached, 'place')} past a limit`],
  ]);
  const leftOut = counted([
    [suppressed, `${suppressed} suppressed by comments`],
    [baselined, `${baselined} in the baseline`],
    [notNew, `${notNew} from before this change`],
  ]);
  return [
    ...counted([
      [mended, `This change mends ${plural(mended, 'finding')}.`],
      [fixed, `Fixed ${plural(fixed, 'finding')}.`],
      [fixable, `${plural(fixable, 'finding')} can be fixed with --fix.`],
      [curable, `${plural(curable, fixable > 0 ? 'more finding' : 'finding')} can be fixed with --fix --unsafe-fixes.`],
      [troubledFiles, `Incomplete: ${plural(troubledFiles, 'file')} could not be fully checked.`],
    ]),
    ...sentence('Skipped: ', skipped, namesSkipped ? '' : ' (--verbose names each)'),
    ...adviceLines(report),
    ...linkLines(report),
    ...sentence('Not shown: ', leftOut),
    ...quietingLines(report.quieting),
    ...counted([
      [stale, `The baseline has ${entries(stale, 'stale ')} (--prune-baseline drops ${stale === 1 ? 'it' : 'them'}).`],
    ]),
    ...baselineUpdateLines(report),
    ...(report.compileCommands ? [`Used ${printablePath(report.cwd, report.compileCommands)}.`] : []),
  ];
}

function adviceLines({ advice: { headers, generated, vendored }, cwd }: Report): string[] {
  const costs = headers.map(({ name, cost }) => `${printable(name)} (${cost})`);
  const folder = vendored && printablePath(cwd, vendored.folder);
  return [
    ...sentence(
      'Missing headers, with the calls and variables that they leave unknown: ',
      costs,
      '. To check those, add -I DIR, --system-headers or --models FILE',
    ),
    ...sentence(
      'Missing headers that a build makes: ',
      generated.map(printable),
      '. For their settings, build once and add -I with the build folder',
    ),
    ...(vendored
      ? [
          `${folder} holds ${Math.round(vendored.share * 100)}% of the functions. If it is not yours, exclude it to save time.`,
        ]
      : []),
  ];
}

export function quietingLines(quieting: readonly string[]): string[] {
  return sentence('This change quiets its own check: it ', quieting.map(printable));
}

function linkLines({ unfollowedLinks, cwd }: Report): string[] {
  const names = unfollowedLinks.slice(0, MAX_LINKS_NAMED).map((path) => printablePath(cwd, path));
  const more = unfollowedLinks.length - names.length;
  if (more > 0) names.push(`and ${more} more`);
  return sentence('Links not followed: ', names, ' (they lead out of the project; name their targets to lint them)');
}

function entries(count: number, kind = ''): string {
  return plural(count, `${kind}entry`, `${kind}entries`);
}

export function baselineUpdateLines({ baselineUpdate, cwd }: Report): string[] {
  if (!baselineUpdate) return [];
  const { path, added, dropped, unchecked } = baselineUpdate;
  const details = counted([
    [added, `${added} added`],
    [dropped, `${dropped} stale dropped`],
    [unchecked, `${unchecked} kept for files or rules that were not checked`],
  ]);
  const wrote = `Wrote ${entries(baselineUpdate.entries)} to ${printablePath(cwd, path)}`;
  return [details.length > 0 ? `${wrote}: ${details.join(', ')}.` : `${wrote}.`];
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
