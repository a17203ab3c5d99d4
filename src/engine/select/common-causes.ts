// One cause, one finding. This comes after suppressions, the baseline and the diff, which each speak of single sites.

import type { Finding } from '../finding.js';
import { groupBy } from '../group-by.js';

/** One edit of a macro mends all its uses. */
const MIN_MACRO_SITES = 3;
/** A few findings about one declaration are as many mistakes. This many are one, in the declaration or in a habit. */
const MIN_SITES = 8;

/** The first site of a cause in a file stands for the others, which become its notes. The order is kept. */
export function foldCommonCauses<T extends Finding>(findings: readonly T[]): T[] {
  const groups = groupBy(findings, causeOf);
  return findings.flatMap((finding) => {
    const cause = causeOf(finding);
    const sites = cause === '' ? [] : (groups.get(cause) ?? []);
    if (sites.length < (finding.macroSite === undefined ? MIN_SITES : MIN_MACRO_SITES)) return [finding];
    return sites[0] === finding ? [withOtherSites(finding, sites.slice(1))] : [];
  });
}

/** The same words about the same declaration or macro. A finding with a fix has an edit of its own, and stays. */
function causeOf({ rule, level, message, condition, location, notes: [note], macroSite, fix }: Finding): string {
  if (fix || (!note && macroSite === undefined)) return '';
  const { path, line, column } = note?.location ?? {};
  return [location.path, rule, level, message, condition, macroSite, path, line, column].join('\0');
}

function withOtherSites<T extends Finding>(first: T, others: readonly T[]): T {
  return {
    ...first,
    message: `${first.message} (and in ${others.length} more places)`,
    notes: [...first.notes, ...others.map(({ location }) => ({ location, message: 'the same happens here' }))],
    notesAreFlow: false,
  };
}
