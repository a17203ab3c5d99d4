// Ties answers and findings to what they were drawn from, and tells which of them a change leaves standing.

import { ownFiles } from '../../engine/cache/records.js';
import type { FileJob } from '../../engine/facts.js';
import type { ProjectView } from '../../engine/plan/project.js';
import type { IncludeLookup } from '../../preprocess/unit.js';
import type { Source } from '../../project/questions/evaluator.js';
import type { SourceRecorder } from '../../project/questions/knowledge.js';
import { indexAgrees, toSource, type SourceFields } from '../../project/questions/sources.js';
import { digestOfData } from '../../source/digest.js';
import { memoized } from '../../source/memoized.js';
import type { FileReader } from '../../source/reader.js';

interface Reading {
  job: FileJob;
  paths: ReadonlySet<string>;
}

export class Dependencies implements SourceRecorder {
  private readonly readings = new Map<Source, Reading>();

  constructor(private readonly project: ProjectView) {}

  fileSource(job: FileJob, lookups: readonly IncludeLookup[]): Source {
    const paths = new Set([...ownFiles(job), ...lookups.flatMap(({ found }) => found ?? [])]);
    const source = toSource('file', digestOfData(job, [...paths]));
    this.readings.set(source, { job, paths });
    return source;
  }

  get reader(): FileReader {
    return this.project.reader;
  }

  /** Whether the file was read for any of the sources. */
  reads(sources: readonly Source[], path: string): boolean {
    return sources.some((source) => this.readings.get(source)?.paths.has(path));
  }

  /** Once the project shows the change. `isReplanned`: a header may have got another includer by it. */
  standingAfter(changed: readonly string[], isReplanned: boolean): (source: Source) => boolean {
    for (const [source, { job, paths }] of this.readings) {
      if (changed.some((path) => paths.has(path)) || (isReplanned && !this.isStillPlanned(job))) {
        this.readings.delete(source);
      }
    }
    const verdicts = new Map<Source, boolean>();
    return (source) => memoized(verdicts, source, () => this.stands(source));
  }

  private isStillPlanned(job: FileJob): boolean {
    return !job.variant && digestOfData(job) === digestOfData(this.project.jobFor(job.path));
  }

  private stands(source: Source): boolean {
    const fields = JSON.parse(source) as SourceFields;
    if (fields[0] === 'problem' || fields[0] === 'group') return false;
    return fields[0] === 'file' ? this.readings.has(source) : indexAgrees(source, fields, this.project);
  }
}
