// What `--timing` prints: where the time went, the largest share first.

import type { Report } from './report.js';

const RULE_PREFIX = 'rule:';

function table(title: string, entries: readonly [string, number][]): string[] {
  if (entries.length === 0) return [];
  const rows = entries.toSorted(([, left], [, right]) => right - left);
  return [title, ...rows.map(([name, time]) => `${time.toFixed(1).padStart(10)} ms  ${name.replace(RULE_PREFIX, '')}`)];
}

export function timingLines({ timing = {}, cachedFiles, summary }: Report): string[] {
  const { total = 0, ...parts } = timing;
  const entries = Object.entries(parts);
  const isRule = ([name]: [string, number]): boolean => name.startsWith(RULE_PREFIX);
  return [
    ...table(
      'Time by stage, summed over threads:',
      entries.filter((entry) => !isRule(entry)),
    ),
    ...table('Time by rule:', entries.filter(isRule)),
    `Total: ${total.toFixed(0)} ms on the clock; ${cachedFiles} of ${summary.files} files came from the cache.`,
  ];
}
