// `--format junit`: each finding as a test that failed, for the test pages of CI services.

import type { Finding } from '../engine/finding.js';
import { groupBy } from '../engine/group-by.js';
import { printable, printablePath, printablePlace } from './escape.js';
import { detailLines, messageWithCondition, type RenderOptions, type Report } from './report.js';
import { xmlDocument, type XmlElement } from './xml.js';

const TOOL = 'cinit-lint';

interface TestCase {
  classname: string;
  name: string;
  outcome?: XmlElement;
}

/** Jenkins fails a build whose report has no test. */
const CLEAN: TestCase = { classname: TOOL, name: 'no findings' };

function caseOf(root: string, finding: Finding, fails: boolean): TestCase {
  const name = printablePlace(root, finding.location);
  const message = printable(messageWithCondition(finding));
  // GitLab shows the text alone, so that repeats the message.
  const content = [`${name}: ${finding.level}: ${message}`, ...detailLines(root, finding).map(printable)].join('\n');
  const outcome = { name: fails ? 'failure' : 'skipped', attributes: { type: finding.level, message }, content };
  return { classname: `${TOOL}.${finding.rule}`, name, outcome };
}

/** Readers keep one test of each name. */
function numbered(cases: readonly TestCase[]): TestCase[] {
  return [...groupBy(cases, ({ classname, name }) => `${classname} ${name}`).values()].flatMap((namesakes) =>
    namesakes.map((each, index) => (index === 0 ? each : { ...each, name: `${each.name} (${index + 1})` })),
  );
}

export function renderJunit(
  { findings, problems, root }: Report,
  { failsOnInfo = false }: Pick<RenderOptions, 'failsOnInfo'>,
): string {
  const found = numbered([
    ...findings.map((finding) => caseOf(root, finding, failsOnInfo || finding.level !== 'info')),
    ...problems.map(({ path, message }) => ({
      classname: TOOL,
      name: printablePath(root, path),
      outcome: { name: 'error', attributes: { message: printable(message) }, content: printable(message) },
    })),
  ]);
  const cases = found.length > 0 ? found : [CLEAN];
  const count = (kind: string): number => cases.filter(({ outcome }) => outcome?.name === kind).length;
  const totals = { name: TOOL, tests: cases.length, failures: count('failure'), errors: count('error') };
  const content = cases.map(({ outcome, ...attributes }) => ({
    name: 'testcase',
    attributes,
    content: outcome && [outcome],
  }));
  const suite = { name: 'testsuite', attributes: { ...totals, skipped: count('skipped') }, content };
  return xmlDocument({ name: 'testsuites', attributes: totals, content: [suite] });
}
