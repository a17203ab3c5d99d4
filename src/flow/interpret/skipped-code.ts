// What the `#if` branches that a configuration skips may do to a variable. The configuration may be one that nobody builds.

import { wholeUseOf } from '../../preprocess/token.js';
import type { FunctionDefinition } from '../../semantics/tree.js';
import { isIndex, type Step } from '../memory/access-path.js';

/** A skipped branch names the variable whole, or names a field on the way to the place. */
export function mayBeSetInSkippedCode(
  { skippedNames }: FunctionDefinition,
  name: string,
  path: readonly Step[],
): boolean {
  if (!skippedNames.has(name)) return false;
  const fields = path.filter((step) => typeof step === 'string').filter((step) => !isIndex(step));
  return fields.length === 0 || skippedNames.has(wholeUseOf(name)) || fields.some((field) => skippedNames.has(field));
}
