// What the server and its analysing thread say to each other.

import type { LintOptions } from '../../api.js';
import type { ReportedFinding } from '../../engine/settings.js';

/** From the server's command line. Paths are relative to each buffer's folder. */
export type ServerOptions = LintOptions & { reportUnusedSuppressions?: boolean };

export interface ThreadData {
  options: ServerOptions;
  /** Shared by both threads. Its one element is 1 once an edit has come after the present request. */
  superseded: Int32Array;
}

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
  /** Nothing if the check was superseded. */
  checked: Checked | undefined;
  /** The buffers whose last findings rest on something that has changed, in the order in which to lint them. */
  outdated: string[];
}
