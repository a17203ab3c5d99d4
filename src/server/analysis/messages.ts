// What the server and its analysing thread say to each other.

import type { LintOptions } from '../../api.js';
import type { ReportedFinding } from '../../engine/settings.js';

/** From the server's command line. Paths are relative to each buffer's folder. */
export type ServerOptions = LintOptions & { reportUnusedSuppressions?: boolean };

export interface OpenBuffer {
  path: string;
  /** It is linted as by a command that is run here. */
  folder: string;
  text: string;
}

/** Each request holds all open buffers, so a new thread needs no history. */
export interface Request {
  buffers: OpenBuffer[];
  /** Look for changes on disk first. */
  rescans: boolean;
  /** The path of the buffer to lint. */
  check: string | undefined;
}

export interface Notice {
  /** Something was not checked. Otherwise it is one of the command line's warnings. */
  isFailure: boolean;
  message: string;
}

export interface Checked {
  findings: ReportedFinding[];
  notices: Notice[];
}

export interface Reply {
  checked: Checked | undefined;
  /** The buffers whose last findings rest on something that has changed. */
  outdated: string[];
}
