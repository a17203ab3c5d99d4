// What the main thread and an analysing thread say to each other.

import type { ReaderOptions } from '../../source/reader.js';
import type { CacheSetup, DoubtedEntry } from '../cache/records.js';
import type { AnalysisOptions, FileAnalysis, FileFacts, FileJob } from '../facts.js';
import type { Answers } from '../../project/questions/evaluator.js';
import type { IndexData } from '../../project/names/name-index.js';
import type { Planning } from '../plan/jobs.js';

export interface ThreadSetup {
  options: AnalysisOptions;
  reading: ReaderOptions;
  cache: CacheSetup | undefined;
}

export interface WorkerSetup extends ThreadSetup {
  /** Its paths are the project's files. */
  index: IndexData;
  planning: Planning;
}

/** The lookups stay behind, in the cache. */
export interface Outcome extends Pick<FileAnalysis, 'facts' | 'timing'> {
  isFromCache?: boolean;
  learnt?: Answers;
  /** Of the files that its findings show, as the thread read them. */
  digests?: [path: string, digest: string][];
}

export interface Task extends FileJob {
  /** What the last analysis of this file was told of others, as far as it still holds. */
  known?: Answers | undefined;
  earlier?: DoubtedEntry | undefined;
}

/** Jobs are answered in order. On `finish` the worker writes what is left of its cache entries, and ends. */
export type Request = (Task & { shared: Uint8Array[] }) | 'finish';

export interface Reply {
  outcome: Outcome;
  heapBytes: number;
  /** The answers that the job worked out, for the other threads. The main thread passes them on unread. */
  learnt?: Uint8Array | undefined;
}

export function failedFacts({ path, variant }: FileJob, message: string): FileFacts {
  return {
    path,
    variant,
    findings: [],
    functionsAnalyzed: 0,
    gaps: [],
    unresolvedIncludes: [],
    limits: [],
    problems: [{ path, message }],
  };
}
