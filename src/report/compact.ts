// `--format compact`: one line per finding, as editors parse a compiler's.

import { printable, printablePlace } from './escape.js';
import { messageWithCondition, type Report } from './report.js';

export function renderCompact({ findings, cwd }: Report): string {
  return findings
    .map((finding) => {
      const text = `${finding.level}: ${messageWithCondition(finding)} [${finding.rule}]`;
      return `${printablePlace(cwd, finding.location)}: ${printable(text)}\n`;
    })
    .join('');
}
