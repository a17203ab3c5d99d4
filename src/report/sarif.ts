// `--format sarif`: a SARIF 2.1.0 log, within the limits of GitHub code scanning.

import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import type * as Sarif from 'sarif';
import { RULES } from '../../rules/index.js';
import type { Fix, Note } from '../engine/finding.js';
import { groupBy } from '../engine/group-by.js';
import type { Rule } from '../queries/rule.js';
import type { ReportedFinding } from '../engine/settings.js';
import { withStrayBytesSpelled } from '../source/file-names.js';
import { isWithin, relativePath } from '../source/paths.js';
import type { Location } from '../source/source-file.js';
import { VERSION } from '../version.js';
import { printable, printableJson } from './escape.js';
import { publicSummary } from './json.js';
import { bySeverity, messageAndHelp, plural, textualFix, type RenderOptions, type Report } from './report.js';
import { ruleDescriptors, sarifLevelOf } from './sarif-rules.js';

const SCHEMA = 'https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json';
/** `upload-sarif` computes `primaryLocationLineHash` itself, and warns about any other value under that key. */
const FINGERPRINT_KEY = 'cinitLint/v1';
/** Code scanning rejects a larger log. */
const HOST_LIMITS = { results: 25_000, gzippedBytes: 10_000_000 };
/** Results differ in size, so a log that is too large is cut a little further than in proportion. */
const SHRINK_MARGIN = 0.9;

/** In a SARIF message `[text](target)` is a link and `{0}` a placeholder, and C code can look like both. */
function messageOf(...lines: string[]): Sarif.Message {
  const literal = (line: string): string =>
    printable(line)
      .replace(/\{\d+\}/g, '{$&}')
      .replace(/[[\]\\]/g, line.includes('](') ? '\\$&' : '$&');
  return { text: lines.map(literal).join('\n') };
}

function artifactOf(root: string, path: string): Sarif.ArtifactLocation {
  if (!isWithin(root, path)) return { uri: pathToFileURL(path).href };
  return {
    uri: withStrayBytesSpelled(relativePath(root, path).replace(/[^/\udc80-\udcff]+/gu, encodeURIComponent), '%'),
  };
}

function regionOf({ line, column, endLine, endColumn }: Location): Sarif.Region {
  return { startLine: line, startColumn: column, endLine, endColumn };
}

function locationOf(root: string, location: Location): Sarif.Location {
  return { physicalLocation: { artifactLocation: artifactOf(root, location.path), region: regionOf(location) } };
}

function noteOf(root: string, { location, message }: Note): Sarif.Location {
  return { ...locationOf(root, location), message: messageOf(message) };
}

function codeFlowOf(root: string, { notes, location, label, message }: ReportedFinding): Sarif.CodeFlow {
  const steps = [...notes, { location, message: label ?? message }];
  return { threadFlows: [{ locations: steps.map((step) => ({ location: noteOf(root, step) })) }] };
}

function fixOf(root: string, { description, edits, isUnsafe }: Fix): Sarif.Fix {
  const artifactChanges = [...groupBy(edits, (edit) => edit.location.path)].map(([path, own]) => ({
    artifactLocation: artifactOf(root, path),
    replacements: own.map(({ location, text }) => ({ deletedRegion: regionOf(location), insertedContent: { text } })),
  }));
  const properties = { applicability: isUnsafe ? 'unsafe' : 'safe' };
  return { description: messageOf(isUnsafe ? `${description} (unsafe)` : description), artifactChanges, properties };
}

function resultOf(root: string, finding: ReportedFinding): Sarif.Result {
  const { notes } = finding;
  const fix = textualFix(finding);
  return {
    ruleId: finding.rule,
    level: sarifLevelOf(finding.level),
    message: messageOf(...messageAndHelp(finding)),
    locations: [locationOf(root, finding.location)],
    partialFingerprints: { [FINGERPRINT_KEY]: finding.fingerprint },
    ...(notes.length > 0 && {
      relatedLocations: notes.map((note, index) => ({ id: index + 1, ...noteOf(root, note) })),
    }),
    ...(notes.length > 0 && finding.notesAreFlow && { codeFlows: [codeFlowOf(root, finding)] }),
    ...(fix && { fixes: [fixOf(root, fix)] }),
  };
}

function leftOutMessage(count: number): string {
  return `left ${plural(count, 'finding')} out of the SARIF log, the least severe, to stay within code scanning's limits`;
}

function invocationOf({ problems, root }: Report, leftOut: number): Sarif.Invocation {
  const notifications = problems.map(({ path, message }): Sarif.Notification => ({
    level: 'error',
    message: messageOf(message),
    locations: [{ physicalLocation: { artifactLocation: artifactOf(root, path) } }],
  }));
  if (leftOut > 0) notifications.push({ level: 'warning', message: messageOf(leftOutMessage(leftOut)) });
  return { executionSuccessful: problems.length === 0, toolExecutionNotifications: notifications };
}

/** A log of the `count` most severe findings, in the report's order. */
function logOf(report: Report, rules: readonly Rule[], count: number): Sarif.Log {
  const kept = new Set(report.findings.toSorted(bySeverity).slice(0, count));
  const run: Sarif.Run = {
    tool: { driver: { name: 'cinit-lint', version: VERSION, semanticVersion: VERSION, rules: ruleDescriptors(rules) } },
    columnKind: 'utf16CodeUnits',
    results: report.findings.filter((finding) => kept.has(finding)).map((finding) => resultOf(report.root, finding)),
    invocations: [invocationOf(report, report.findings.length - count)],
    properties: { summary: publicSummary(report, report.root) },
  };
  return { $schema: SCHEMA, version: '2.1.0', runs: [run] };
}

export function renderSarif(
  report: Report,
  { warn }: Pick<RenderOptions, 'warn'>,
  { rules = RULES, limits = HOST_LIMITS } = {},
): string {
  let count = Math.min(report.findings.length, limits.results);
  for (;;) {
    const log = printableJson(logOf(report, rules, count));
    const size = Buffer.byteLength(log) > limits.gzippedBytes ? gzipSync(log).length : 0;
    if (size <= limits.gzippedBytes || count === 0) {
      if (count < report.findings.length) warn(leftOutMessage(report.findings.length - count));
      return log;
    }
    count = Math.floor((count * SHRINK_MARGIN * limits.gzippedBytes) / size);
  }
}
