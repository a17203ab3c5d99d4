// One cause, one finding. This comes after suppressions, the baseline and the diff, which each speak of single sites.

import type { Finding } from '../finding.js';
import { groupBy } from '../group-by.js';

/** One edit of a macro or a callee mends all its uses. */
const MIN_USES = 3;
/** A few findings about one declaration are as many mistakes. This many are one, in the declaration or in a habit. */
const MIN_SITES = 8;

/** The first site of a cause in a file stands for the others, which become its notes. The order is kept. */
export function foldCommonCauses<T extends Finding>(findings: readonly T[]): T[] {
  const groups = groupBy(findings, causeOf);
  return findings.flatMap((finding) => {
    const cause = causeOf(finding);
    const sites = cause === '' ? [] : (groups.get(cause) ?? []);
    if (sites.length < (finding.cause === undefined ? MIN_SITES : MIN_USES)) return [finding];
    return sites[0] === finding ? [withOtherSites(finding, sites.slice(1))] : [];
  });
}

/** Where none is named, the same words about the same declaration. A finding with a fix has an edit of its own. */
function causeOf({ rule, level, message, condition, location, notes: [note], cause, fix }: Finding): string {
  const origin = cause ?? (note && [message, note.location.path, note.location.line, note.location.column].join());
  return origin === undefined || fix ? '' : [location.path, rule, level, condition, origin].join('\0');
}

function withOtherSites<T extends Finding>(first: T, others: readonly T[]): T {
  return {
    ...first,
    message: `${first.message} (and in ${others.length} more places)`,
    notes: [...first.notes, ...others.map(({ location }) => ({ location, message: 'the same happens here' }))],
    notesAreFlow: false,
  };
}
