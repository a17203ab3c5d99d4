// `--format text`: code frames and a closing summary, for people.

import { Chalk, type ChalkInstance } from 'chalk';
import type { RenderOptions, Report } from './report.js';
import { caveats, headline } from './summary.js';

async function frames(report: Report, chalk: ChalkInstance): Promise<string[]> {
  if (report.findings.length === 0) return [];
  // The tables of character widths are slow to load, and a clean run needs none.
  const { drawFinding } = await import('./code-frame.js');
  return report.findings.map((finding) => drawFinding(finding, report, chalk));
}

export async function renderText(report: Report, { color }: Pick<RenderOptions, 'color'>): Promise<string> {
  const chalk = new Chalk({ level: color ? 1 : 0 });
  return [...(await frames(report, chalk)), chalk.bold(headline(report)), ...caveats(report), ''].join('\n');
}
