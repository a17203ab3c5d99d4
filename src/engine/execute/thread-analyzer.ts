// Analyses files one after another in the current thread, and caches their facts.

import { FileReader } from '../../source/reader.js';
import { createAnalyzer } from '../analyzer.js';
import { CacheWriter } from '../cache/writer.js';
import type { FileJob } from '../facts.js';
import { ranOutOfStack, type Outcome, type ThreadSetup } from './protocol.js';

export interface ThreadAnalyzer {
  analyze(job: FileJob): Promise<Outcome>;
  finish(): void;
}

export async function openThreadAnalyzer(
  { options, reading, cache }: ThreadSetup,
  files: () => readonly string[],
): Promise<ThreadAnalyzer> {
  const reader = new FileReader(reading);
  const analyzer = await createAnalyzer(options, { reader, files });
  const writer = cache && new CacheWriter(cache, reader);
  return {
    async analyze(job: FileJob): Promise<Outcome> {
      const analysis = await analyzer.analyze(job);
      if (!ranOutOfStack(analysis.facts)) writer?.add(job, analysis);
      return { facts: analysis.facts, timing: analysis.timing };
    },
    finish: () => writer?.flush(),
  };
}
