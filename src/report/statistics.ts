// What `--statistics` prints: how many findings each rule has, the most first.

import { RULES } from '../../rules/index.js';
import type { Finding } from '../engine/finding.js';
import { groupBy } from '../engine/group-by.js';
import { compareText } from '../source/paths.js';
import { levelCounts, type Report } from './report.js';
import { UNUSED_SUPPRESSION_DOCS } from './rule-page.js';

const COLUMNS: readonly [title: string, count: (findings: readonly Finding[]) => number][] = [
  ['errors', (findings) => levelCounts(findings).errors],
  ['warnings', (findings) => levelCounts(findings).warnings],
  ['info', (findings) => levelCounts(findings).info],
  ['fixable', (findings) => findings.filter(({ fix }) => fix).length],
  ['files', (findings) => new Set(findings.map(({ location }) => location.path)).size],
];

function summaryOf(id: string): string {
  return (RULES.find((rule) => rule.id === id)?.docs ?? UNUSED_SUPPRESSION_DOCS).summary;
}

/** Nothing for a run without findings. */
export function statisticsLines({ findings }: Report): string[] {
  if (findings.length === 0) return [];
  const groups = [...groupBy(findings, (finding) => finding.rule)].sort(
    ([leftId, left], [rightId, right]) => right.length - left.length || compareText(leftId, rightId),
  );
  const idWidth = Math.max(...groups.map(([id]) => id.length));
  const rows = groups.map(([id, group]) => [
    ...COLUMNS.map(([title, count]) => `${count(group) || '-'}`.padStart(title.length)),
    id.padEnd(idWidth),
    summaryOf(id),
  ]);
  return [[...COLUMNS.map(([title]) => title), 'rule'], ...rows, []].map((cells) => cells.join('  '));
}
