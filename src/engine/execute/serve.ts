// What a worker thread does: it answers jobs until it is told to finish.

import { on } from 'node:events';
import { deserialize, getHeapStatistics, serialize } from 'node:v8';
import type { MessagePort } from 'node:worker_threads';
import { IncludeResolver } from '../../preprocess/includes/include-resolver.js';
import type { Answers } from '../../project/questions/evaluator.js';
import type { Rule } from '../../queries/rule.js';
import { FileReader } from '../../source/reader.js';
import { NameIndex } from '../../project/names/name-index.js';
import { JobPlanner } from '../plan/jobs.js';
import { pathsShownBy } from '../steady-texts.js';
import type { Reply, Request, WorkerSetup } from './protocol.js';
import { ThreadAnalyzer } from './thread-analyzer.js';

export async function serve(port: MessagePort, setup: WorkerSetup, catalogue: readonly Rule[]): Promise<void> {
  const reader = new FileReader(setup.reading);
  const files = (): readonly string[] => setup.index.paths;
  const planner = new JobPlanner(setup.planning, { files, resolver: new IncludeResolver(files, reader) }, reader);
  const index = new NameIndex(setup.index);
  const project = { reader, files, index: () => index, jobFor: (path: string) => planner.jobFor(path) };
  const threadAnalyzer = await ThreadAnalyzer.open(setup, project, catalogue);
  for await (const [request] of on(port, 'message') as AsyncIterable<[Request]>) {
    if (request === 'finish') break;
    const { shared, ...task } = request;
    for (const packed of shared) threadAnalyzer.analyzer.knowledge.learn(deserialize(packed) as Answers);
    const { learnt, ...outcome } = threadAnalyzer.analyze(task);
    outcome.digests = Array.from(pathsShownBy(outcome.facts.findings), (path) => [path, reader.digestOf(path)]);
    port.postMessage({
      outcome,
      heapBytes: getHeapStatistics().used_heap_size,
      learnt: learnt?.size ? serialize(learnt) : undefined,
    } satisfies Reply);
    // Texts that are only weakly held can be collected only between turns of the event loop.
    await new Promise(setImmediate);
  }
  threadAnalyzer.finish();
  port.close();
}
