// Runs the analysis on a thread of its own, so that the server answers meanwhile, and outlives whatever happens there.

import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { Reply, Request, ServerOptions } from './analysis/messages.js';

/** The build puts it beside the bundle. */
const SCRIPT = new URL('./serverWorker.js', import.meta.url);
/** The stack is that of the command line's threads. Under this heap limit V8 collects early, and memory stays low. */
const LIMITS = { maxOldGenerationSizeMb: 2000, maxYoungGenerationSizeMb: 48, stackSizeMb: 64 };

export class AnalysisThread {
  private worker: Worker | undefined;

  constructor(private readonly options: ServerOptions) {}

  /** One at a time. Rejects if the thread dies, and the next request starts another. */
  async ask(request: Request): Promise<Reply> {
    const worker = (this.worker ??= this.start());
    worker.postMessage(request);
    const [reply] = await once(worker, 'message');
    return reply as Reply;
  }

  private start(): Worker {
    const worker = new Worker(SCRIPT, { workerData: this.options, execArgv: [], resourceLimits: LIMITS });
    return worker.on('error', () => (this.worker = undefined));
  }
}
