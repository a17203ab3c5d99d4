// Tells of the searches through the project that stopped at a cap.

import { startOf, type Limit } from '../../source/limit.js';
import { MAX_PROJECT_FOLDERS } from '../../source/project-files.js';
import type { FileFacts } from '../facts.js';

/** `isLonely`: it is a header for which the search for an includer was cut short. */
export function withSearchLimits(facts: FileFacts, isLonely: boolean, cutRoots: ReadonlySet<string>): FileFacts {
  const limits = [...cutRoots].map((root) =>
    limitAt(root, 'project-folders', `only ${MAX_PROJECT_FOLDERS} folders were searched for headers and callees`),
  );
  if (isLonely) {
    limits.push(limitAt(facts.path, 'includer-search', 'linted alone: no includer is among the nearest files'));
  }
  return limits.length === 0 ? facts : { ...facts, limits: [...facts.limits, ...limits] };
}

function limitAt(path: string, kind: string, detail: string): Limit {
  return { kind, detail, location: startOf(path) };
}
