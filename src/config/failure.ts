// Puts an expected failure into one line that names its cause.

import { systemLimitBehind } from '../engine/execute/system-limits.js';
import { UsageError } from '../engine/settings.js';
import { shownPath } from '../report/escape.js';
import { absolutePath } from '../source/paths.js';
import { SourceError } from '../source/source-file.js';

/** Nothing for an error that no input should cause. */
export function describeFailure(error: unknown, cwd: string): string | undefined {
  if (error instanceof UsageError) return error.message;
  if (!(error instanceof SourceError)) return systemLimitBehind(error);
  return `${shownPath(cwd, absolutePath(cwd, error.path))}: ${error.message}`;
}
