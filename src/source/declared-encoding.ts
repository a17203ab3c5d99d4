// The encoding that the user gave for a file.

import { matcherOf, type PathPatterns } from './path-matcher.js';

export interface EncodingRule {
  files: PathPatterns;
  /** Absent where the encoding is to be guessed. */
  encoding: string | undefined;
}

/** One for all files, or else rules of which the last to match holds. Names are as `encodingNamed` gives them. */
export type DeclaredEncoding = string | { usual: string | undefined; rules: readonly EncodingRule[] };

export function encodingFor(path: string, declared: DeclaredEncoding | undefined): string | undefined {
  if (typeof declared !== 'object') return declared;
  const rule = declared.rules.findLast(({ files }) => matcherOf(files)(path));
  return rule ? rule.encoding : declared.usual;
}
