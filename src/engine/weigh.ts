// Gives a finding the level and the words that its doubts allow.

import type { Doubt } from '../verdict/doubts.js';
import { hedged, verdictOn } from '../verdict/verdict.js';
import type { Finding } from './finding.js';

/** Nothing if they keep it silent. */
export function weighed(draft: Finding, doubts: readonly Doubt[], condition: string | undefined): Finding | undefined {
  const { level, reason } = verdictOn(draft.level, doubts);
  if (level === 'silent') return undefined;
  return { ...draft, level, message: hedged(draft.message, reason), ...(condition !== undefined && { condition }) };
}
