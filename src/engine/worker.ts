// The entry of a worker thread.

import { on } from 'node:events';
import { getHeapStatistics } from 'node:v8';
import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import type { Reply, Request, WorkerSetup } from './execute/protocol.js';
import { openThreadAnalyzer } from './execute/thread-analyzer.js';

async function serve(port: MessagePort, setup: WorkerSetup): Promise<void> {
  const threadAnalyzer = await openThreadAnalyzer(setup, () => setup.projectFiles);
  for await (const [request] of on(port, 'message') as AsyncIterable<[Request]>) {
    if (request === 'finish') break;
    const outcome = await threadAnalyzer.analyze(request);
    port.postMessage({ outcome, heapBytes: getHeapStatistics().used_heap_size } satisfies Reply);
    // Texts that are only weakly held can be collected only between turns of the event loop.
    await new Promise(setImmediate);
  }
  threadAnalyzer.finish();
  port.close();
}

if (parentPort) void serve(parentPort, workerData as WorkerSetup);
