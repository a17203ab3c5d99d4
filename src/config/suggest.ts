// Words a complaint about a name that is not known, with the nearest known one by edit distance.

import { closest, distance } from 'fastest-levenshtein';

/** A misspelling differs in at most this share of its letters, or in two. */
const MAX_EDIT_SHARE = 1 / 3;
/** A shorter fragment is part of too many names. */
const MIN_FRAGMENT_LENGTH = 4;
const MAX_NAMES_LISTED = 6;

function nearest(name: string, known: readonly string[]): string | undefined {
  if (known.length === 0) return undefined;
  const word = name.toLowerCase().replaceAll('_', '-');
  const best = closest(word, known);
  if (distance(word, best) <= Math.max(2, word.length * MAX_EDIT_SHARE)) return best;
  return word.length < MIN_FRAGMENT_LENGTH ? undefined : known.find((candidate) => candidate.includes(word));
}

/** `otherwise` says where a long list of names is to be found. */
export function unknownName(kind: string, name: string, known: readonly string[], otherwise?: string): string {
  const suggestion = nearest(name, known);
  const complaint = `unknown ${kind} \`${name}\``;
  if (suggestion) return `${complaint}; did you mean \`${suggestion}\`?`;
  if (otherwise && known.length > MAX_NAMES_LISTED) return `${complaint}; ${otherwise}`;
  return `${complaint}; expected one of ${known.join(', ')}`;
}
