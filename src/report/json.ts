// `--format json`, which is also what the library returns. Fields are copied by name, so that none leaks by accident.

import { RULES } from '../../rules/index.js';
import type { LintFinding, LintLocation, LintResult, LintSummary } from '../api.js';
import type { ReportedFinding } from '../engine/settings.js';
import { relativePath } from '../source/paths.js';
import type { Location } from '../source/source-file.js';
import { VERSION } from '../version.js';
import { printableJson } from './escape.js';
import { levelCounts, textualFix, type RenderOptions, type Report } from './report.js';

function publicLocation(base: string, { path, line, column, endLine, endColumn }: Location): LintLocation {
  return { path: relativePath(base, path), line, column, endLine, endColumn };
}

function publicFinding(base: string, finding: ReportedFinding): LintFinding {
  const { rule, level, message, location, label, notes, drawing, condition, help, fingerprint } = finding;
  const fix = textualFix(finding);
  const edits = fix?.edits.map((edit) => ({ ...publicLocation(base, edit.location), text: edit.text })) ?? [];
  const { cwe = [], cert = [] } = RULES.find(({ id }) => id === rule) ?? {};
  return {
    rule,
    cwe: [...cwe],
    cert: [...cert],
    level,
    message,
    ...publicLocation(base, location),
    ...(label !== undefined && { label }),
    notes: notes.map((note) => ({ message: note.message, ...publicLocation(base, note.location) })),
    ...(drawing && { drawing }),
    ...(condition !== undefined && { condition }),
    ...(help !== undefined && { help }),
    ...(fix && { [fix.isUnsafe ? 'unsafeFix' : 'fix']: { description: fix.description, edits } }),
    fingerprint,
  };
}

export function publicSummary(report: Report, base: string): LintSummary {
  const { findings, summary, problems, compileCommands, unfollowedLinks, quieting } = report;
  return {
    ...levelCounts(findings),
    files: summary.files,
    functionsAnalyzed: summary.functionsAnalyzed,
    functionsSkipped: summary.functionsSkipped,
    unresolvedIncludes: summary.unresolvedIncludes,
    unreachedBranches: summary.unreachedBranches,
    limitsReached: summary.limitsReached,
    suppressed: summary.suppressed,
    baselined: summary.baselined,
    staleBaselineEntries: summary.staleBaselineEntries,
    notNew: summary.notNew,
    fixed: summary.fixed,
    ...(compileCommands !== undefined && { compileCommands: relativePath(base, compileCommands) }),
    ...(quieting.length > 0 && { quieting }),
    ...(unfollowedLinks.length > 0 && { unfollowedLinks: unfollowedLinks.map((path) => relativePath(base, path)) }),
    problems: problems.map(({ path, message }) => ({ path: relativePath(base, path), message })),
  };
}

function publicSkipped({ skippedFunctions, unresolvedIncludes, limits, cwd }: Report): LintSummary['skipped'] {
  return {
    functions: skippedFunctions.map(({ name, reason, location }) => ({
      name,
      reason,
      ...publicLocation(cwd, location),
    })),
    includes: unresolvedIncludes.map(({ name, location }) => ({ name, ...publicLocation(cwd, location) })),
    limits: limits.map(({ kind, detail, location }) => ({ kind, detail, ...publicLocation(cwd, location) })),
  };
}

export function publicResult(report: Report, { verbose }: Pick<RenderOptions, 'verbose'>): LintResult {
  return {
    version: VERSION,
    findings: report.findings.map((finding) => publicFinding(report.cwd, finding)),
    summary: { ...publicSummary(report, report.cwd), ...(verbose && { skipped: publicSkipped(report) }) },
  };
}

export function renderJson(report: Report, options: Pick<RenderOptions, 'verbose'>): string {
  return printableJson(publicResult(report, options));
}
