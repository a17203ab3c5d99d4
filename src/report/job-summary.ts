// The Markdown table that GitHub shows on a job's page.

import type { Finding } from '../engine/finding.js';
import { relativePath } from '../source/paths.js';
import { markdownText } from './escape.js';
import { lineLinker } from './line-links.js';
import { messageAndHelp, plural, type Report } from './report.js';
import { caveats, headline, problemLines } from './summary.js';

/** GitHub drops a step's whole summary when it is larger. */
export const MAX_SUMMARY_BYTES = 1024 * 1024;
/** Room for the table's head and the closing line. */
const RESERVED_BYTES = 256;
const MAX_PROBLEMS_LISTED = 20;

function rowOf(root: string, finding: Finding, address: string | undefined): string {
  const { level, location, rule } = finding;
  const place = markdownText(`${relativePath(root, location.path)}:${location.line}`);
  const lines = messageAndHelp(finding);
  const cells = [level, address ? `[${place}](${address})` : place, rule, lines.map(markdownText).join('<br>')];
  return `| ${cells.join(' | ')} |\n`;
}

/** `ordered` is the report's findings, the most important first. */
export function jobSummary(report: Report, ordered: readonly Finding[], maxBytes: number): string {
  const facts = [headline(report), ...caveats(report), ...problemLines(report).slice(0, MAX_PROBLEMS_LISTED)];
  const opening = `## cinit-lint\n\n${facts.map((fact) => `- ${markdownText(fact)}\n`).join('')}\n`;
  if (ordered.length === 0) return opening;

  const linkTo = lineLinker(report);
  const rows: string[] = [];
  let room = maxBytes - RESERVED_BYTES - Buffer.byteLength(opening);
  for (const finding of ordered) {
    const row = rowOf(report.root, finding, linkTo(finding.location));
    room -= Buffer.byteLength(row);
    if (room < 0) break;
    rows.push(row);
  }
  const leftOut = ordered.length - rows.length;
  const closing =
    leftOut > 0 ? `Left out for lack of room: ${plural(leftOut, 'finding')}. The log has them all.\n` : '';
  return `${opening}| Level | Place | Rule | Message |\n| --- | --- | --- | --- |\n${rows.join('')}\n${closing}`;
}
