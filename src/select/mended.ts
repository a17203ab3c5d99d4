// Counts the findings that a change ends. To silence one, or to reword its statement, is not to mend it.

import { groupBy } from '../engine/group-by.js';
import { link } from '../engine/link.js';
import type { Pass } from '../engine/result.js';
import type { Run } from '../engine/run.js';
import { attempt } from '../source/system-error.js';
import type { Coverage } from './coverage.js';
import { identify, type Identified } from './fingerprint.js';
import { match, surplus, unpaired, type Known } from './matching.js';
import { compareFindings } from './order.js';
import { Suppressions } from './suppressions.js';

/** `olds` are the unsuppressed findings of the earlier state. */
export function countMended(olds: readonly Known[], pass: Pass, coverage: Coverage, run: Run): number {
  const { unsuppressed } = pass.selection;
  const pairs = match(unsuppressed, olds, coverage);
  const unseen = unpaired(olds, pairs).filter((old) => coverage.covers(old));
  if (unseen.length === 0) return 0;
  const gone = unpaired(unseen, match(suppressedIn(pass, run), unseen, coverage));
  const added = unsuppressed.filter((each) => !pairs.has(each)).map(({ known }) => known);
  return surplus(added, gone, ({ path, rule, owner }) => `${path}\0${rule}\0${owner}`).length;
}

function suppressedIn({ facts, reader }: Pass, { catalogue, levels, root }: Run): Identified[] {
  return [...groupBy(link(facts, catalogue), ({ location }) => location.path)].flatMap(([path, findings]) => {
    const file = attempt(() => reader.read(path));
    if (!file) return [];
    const suppressions = new Suppressions(file);
    const silenced = findings.filter((finding) => suppressions.suppresses(finding, levels));
    return identify(silenced.sort(compareFindings), file, reader, root);
  });
}
