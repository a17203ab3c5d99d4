// Analyses files one after another in the current thread, and caches their facts.

import type { Rule } from '../../queries/rule.js';
import { createAnalyzer, type Analyzer } from '../analyzer.js';
import { CacheWriter } from '../cache/writer.js';
import type { ProjectView } from '../plan/project.js';
import type { Outcome, Task, ThreadSetup } from './protocol.js';

export class ThreadAnalyzer {
  private constructor(
    readonly analyzer: Analyzer,
    private readonly writer: CacheWriter | undefined,
  ) {}

  static async open(setup: ThreadSetup, project: ProjectView, catalogue: readonly Rule[]): Promise<ThreadAnalyzer> {
    const recorder = setup.cache && new CacheWriter(setup.cache, project.reader);
    return new ThreadAnalyzer(await createAnalyzer(setup.options, { ...project, recorder }, catalogue), recorder);
  }

  analyze({ known = new Map(), earlier, ...job }: Task): Outcome {
    const { analyzer, writer } = this;
    const confirmed = earlier && analyzer.knowledge.confirm(job.path, earlier.doubted, known);
    if (confirmed) {
      writer?.renew(job, earlier, { ...confirmed, answers: new Map([...known, ...confirmed.answers]) });
      return { facts: earlier.entry.facts, isFromCache: true };
    }
    const analysis = analyzer.analyze(job, known);
    const { facts, timing, consulted } = analysis;
    // The cause of a problem may be gone next time.
    if (facts.problems.length > 0) return { facts, timing };
    writer?.add(job, analysis);
    return { facts, timing, learnt: consulted.learnt };
  }

  finish(): void {
    this.writer?.flush();
  }
}
