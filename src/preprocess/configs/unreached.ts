// Tells of the code that no pass has read: #if branches, and the later sides of merge conflicts.

import type { Gap } from '../../source/gap.js';
import { locationOf } from '../../source/source-file.js';
import { branchesFrom, forEachUntaken } from './branches.js';
import { CONFLICT_END, withOuter, type Directive } from '../lex/outline.js';
import type { Subject } from '../pass.js';
import type { Progress } from './progress.js';
import type { ScannedFile } from '../lex/scanned-file.js';

const LANGUAGE_WORDS: ReadonlySet<string> = new Set(['defined', '__cplusplus', 'c_plusplus']);

export function noteUnreached({ file, noteGap }: Subject, progress: Progress): void {
  const note = ({ start, end }: Directive, last: number, gap: Omit<Gap, 'location' | 'extent'>): void => {
    const place = (until: number): Gap['location'] => locationOf({ file: file.source, start, end: until });
    noteGap({ ...gap, location: place(end), extent: place(last) });
  };
  forEachUntaken(file, progress.visited, (branch, inside) => {
    const last = branch.next?.start ?? branch.end;
    const isForeign = isForOtherLanguage(file, branch);
    if (isForeign) note(branch, last, { kind: 'other-language', cause: 'it is for the other language' });
    else if (inside.some(({ followsCode }) => followsCode))
      note(branch, last, { kind: 'branch', ...reasonFor(branch, progress) });
    return !isForeign;
  });
  for (const [index, marker] of file.directives.entries()) {
    if (marker.kind !== 'conflict') continue;
    const last = file.directives.slice(index + 1).find(({ keyword }) => keyword === CONFLICT_END) ?? marker;
    note(marker, last.end, { kind: 'conflict', cause: 'only its first side was read', cure: 'resolve the conflict' });
  }
}

function reasonFor(branch: Directive, progress: Progress): Pick<Gap, 'cause' | 'cure'> {
  const { endedBy, pastLimit, stopped, maxConfigs } = progress;
  if (endedBy === 'max-configs')
    return { cause: `\`max-configs\` allows only ${maxConfigs}`, cure: 'raise `max-configs`, or leave it unset' };
  if (endedBy === 'work' || withOuter(branch).some((outer) => pastLimit.has(outer))) {
    const cure = 'settle the macros that your builds never vary with `defines` and `undefines`, or split the file';
    return { cause: 'the search for configurations reached its limit of work', cure };
  }
  if (stopped.has(branch)) return { cause: 'the macros that select it lead to an #error' };
  return { cause: 'the settings rule it out, or no macros were found that select it' };
}

/** Its group asks only whether this is C++, as around the `extern "C"` of most headers. */
function isForOtherLanguage(file: ScannedFile, branch: Directive): boolean {
  let first = branch;
  while (first.previous) first = first.previous;
  const tokens = branchesFrom(first).flatMap((test) => (test.kind === 'else' ? [] : file.operandOf(test)));
  return tokens.every(({ kind, text }) => kind !== 'number' && (kind !== 'identifier' || LANGUAGE_WORDS.has(text)));
}
