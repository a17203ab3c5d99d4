// Judges the makers of the linted files by the facts of all, and puts the findings with each maker's file.

import { evidenceOn } from '../objects/evidence.js';
import type { ObjectFacts } from '../objects/facts.js';
import { FieldIndex } from '../objects/field-index.js';
import type { Rule } from '../queries/rule.js';
import { once } from '../source/memoized.js';
import { explainSilence, isSilencing } from '../verdict/verdict.js';
import { sharesLine, type AnalysisOptions, type FileFacts, type Remark } from './facts.js';
import type { Finding } from './finding.js';
import { weighed } from './weigh.js';

export function withObjectsJudged(
  linted: readonly FileFacts[],
  witnesses: readonly ObjectFacts[],
  catalogue: readonly Rule[],
  { rules, why }: Pick<AnalysisOptions, 'rules' | 'why'>,
): FileFacts[] {
  const judges = catalogue.filter(({ id, judgeMaker }) => judgeMaker && rules.includes(id));
  const own = linted.flatMap(({ objects = [] }) => objects);
  const project = once(() => new FieldIndex([...own, ...witnesses]));

  return linted.map(({ objects = [], ...facts }) => {
    const findings: Finding[] = [];
    const remarks: Remark[] = [];
    for (const maker of objects.flatMap(({ makers }) => makers)) {
      const evidence = once(() => evidenceOn(maker, project()));
      for (const { id: rule, judgeMaker } of judges) {
        for (const { doubts = [], ...report } of judgeMaker?.(maker, evidence) ?? []) {
          const finding = weighed({ ...report, rule, level: 'warning' }, doubts, maker.condition);
          if (finding) findings.push(finding);
          else if (sharesLine(maker.at, why))
            remarks.push({ location: maker.at, message: explainSilence(report.message, doubts.filter(isSilencing)) });
        }
      }
    }
    return {
      ...facts,
      findings: [...facts.findings, ...findings],
      ...(remarks.length > 0 && { remarks: [...(facts.remarks ?? []), ...remarks] }),
    };
  });
}
