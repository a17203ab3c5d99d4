// Joins the findings of all files, and keeps one for each mistake.

import type { Rule } from '../queries/rule.js';
import type { Location } from '../source/source-file.js';
import type { FileFacts } from './facts.js';
import { isMoreSevere, type Finding } from './finding.js';
import { groupBy } from './group-by.js';
import { compareLocations } from '../select/order.js';

export function link(facts: readonly FileFacts[], catalogue: readonly Rule[]): Finding[] {
  const findings = new Map<string, Finding>();
  for (const file of facts) {
    for (const finding of [...file.findings, ...findingsOnGaps(file, catalogue)]) {
      const { path, line, column } = finding.argument ?? finding.location;
      const key = `${finding.rule} ${path} ${line} ${column}`;
      const known = findings.get(key);
      if (!known || isBetter(finding, known)) findings.set(key, finding);
    }
  }
  const rules = new Map(catalogue.map((rule) => [rule.id, rule]));
  const givesWay = (finding: Finding, other: Finding): boolean => {
    const { yieldsTo, yieldsToNotes } = rules.get(finding.rule) ?? {};
    const place = finding.argument ?? finding.location;
    if (other.rule === finding.rule) return false;
    if (yieldsTo === 'all') {
      const wouldTurnGreen = other.level === 'info' && finding.level !== 'info';
      // What is said of a whole call is not said of the unset value in one of its arguments.
      if (wouldTurnGreen || rules.get(other.rule)?.yieldsTo === 'all' || surrounds(other.location, place)) return false;
    } else if (!yieldsTo?.includes(other.rule)) return false;
    return (yieldsToNotes ? [other, ...other.notes] : [other]).some(({ location }) => overlap(place, location));
  };
  return [...groupBy(findings.values(), ({ location }) => location.path).values()].flatMap((ofFile) =>
    ofFile.filter((finding) => !rules.get(finding.rule)?.yieldsTo || !ofFile.some((other) => givesWay(finding, other))),
  );
}

function findingsOnGaps({ gaps }: FileFacts, catalogue: readonly Rule[]): Finding[] {
  if (gaps.length === 0) return [];
  const ordered = gaps.toSorted((left, right) => compareLocations(left.location, right.location));
  return catalogue.flatMap(
    ({ id, judgeGaps }) =>
      judgeGaps?.(ordered).map((report): Finding => ({ rule: id, level: 'warning', ...report })) ?? [],
  );
}

function isBetter(finding: Finding, known: Finding): boolean {
  if ((finding.condition === undefined) !== (known.condition === undefined)) return finding.condition === undefined;
  return isMoreSevere(finding.level, known.level);
}

function surrounds(outer: Location, inner: Location): boolean {
  const startsBefore = (outer.line - inner.line || outer.column - inner.column) < 0;
  return startsBefore && (outer.endLine - inner.endLine || outer.endColumn - inner.endColumn) > 0;
}

function overlap(a: Location, b: Location): boolean {
  const startsBeforeEndOf = (x: Location, y: Location): boolean =>
    x.line < y.endLine || (x.line === y.endLine && x.column < y.endColumn);
  return startsBeforeEndOf(a, b) && startsBeforeEndOf(b, a);
}
