// Turns a report into what the page shows. Paths are relative to the root, as the page is read elsewhere.

import type { Identified } from '../../select/fingerprint.js';
import { ownerNamesOf } from '../../select/owners.js';
import type { ReportedFinding } from '../../engine/settings.js';
import { nameOf } from '../../source/paths.js';
import { VERSION } from '../../version.js';
import { printable, printablePath } from '../escape.js';
import type { Report } from '../report.js';
import { caveats, headline } from '../summary.js';
import { changesOf } from './changes.js';
import type { PageData, PageFinding } from './data.js';
import { layoutsIn } from './layouts.js';
import type { LinePainter } from './line-painter.js';
import { pageRules } from './rules.js';
import { skippedGroups } from './skipped.js';
import { snippetsOf } from './snippets.js';

function pictureOf(drawing: readonly string[]): Pick<PageFinding, 'layouts' | 'drawing'> {
  const lines = drawing.map(printable);
  const layouts = layoutsIn(lines);
  return layouts ? { layouts } : { drawing: lines };
}

function pageFinding(finding: ReportedFinding, report: Report, painters: Map<string, LinePainter>): PageFinding {
  const { fingerprint, rule, level, message, location, drawing, condition, help, fix } = finding;
  const path = printablePath(report.root, location.path);
  const identified = report.identities.get(fingerprint) as Identified;
  const formerFingerprints = identified.formerFingerprints();
  return {
    fingerprint,
    identity: { known: { ...identified.known, path }, namesInOwner: identified.namesInOwner },
    ...(formerFingerprints.length > 0 && { formerFingerprints }),
    rule,
    level,
    message: printable(message),
    path,
    line: location.line,
    column: location.column,
    ...(identified.known.owner && { owner: printable(identified.known.owner) }),
    snippets: snippetsOf(finding, report, painters),
    ...(drawing && pictureOf(drawing)),
    ...(condition !== undefined && { condition: printable(condition) }),
    ...(help !== undefined && { help: printable(help) }),
    ...(fix && {
      fix: { description: printable(fix.description), isUnsafe: fix.isUnsafe, changes: changesOf(fix, report) },
    }),
  };
}

export function pageDataOf(report: Report): PageData {
  const painters = new Map<string, LinePainter>();
  return {
    project: printable(nameOf(report.root)),
    version: VERSION,
    headline: headline(report),
    caveats: caveats({ ...report, cwd: report.root }, { namesSkipped: true }),
    findings: report.findings.map((finding) => pageFinding(finding, report, painters)),
    owners: [...new Set(report.findings.map(({ location }) => location.path))].map((path) => [
      printablePath(report.root, path),
      [...ownerNamesOf(report.source(path)?.text ?? '')],
    ]),
    rules: pageRules(new Set(report.findings.map((finding) => finding.rule))),
    skipped: skippedGroups(report),
  };
}
