// Compiler warnings that the code turns off, which shows that what they warn of is meant.

import { siteOf, type Extent } from '../preprocess/token.js';

const DIAGNOSTIC_PRAGMA = /^[ \t]*#[ \t]*pragma[ \t]+(?:GCC|clang)[ \t]+diagnostic[ \t]+(\w+)(?:[ \t]+"-W([^"]+)")?/gm;

/** Whether a pragma earlier in the same file, for any compiler, still has one of these warnings off. */
export function isWarningOff(at: Extent, warnings: readonly string[]): boolean {
  const { file, start } = siteOf(at.first);
  const saved: boolean[] = [];
  let isOff = false;
  for (const [, action, warning = ''] of file.text.slice(0, start).matchAll(DIAGNOSTIC_PRAGMA)) {
    if (action === 'push') saved.push(isOff);
    else if (action === 'pop') isOff = saved.pop() ?? false;
    else if (warnings.includes(warning)) isOff = action === 'ignored';
  }
  return isOff;
}
