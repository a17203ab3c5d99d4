// Runs jobs on worker threads. Pool libraries hand a task to whichever thread is free, and start their threads from
// files of their own; here neighbouring files must share a thread, and the product is one bundle.

import { Worker } from 'node:worker_threads';
import { failedFacts, type Outcome, type Reply, type Request, type Task, type WorkerSetup } from './protocol.js';
import { systemLimitBehind } from './system-limits.js';
import { WorkQueues } from './work-queues.js';

export const MAX_WORKER_HEAP_MB = 4096;
/** A worker whose heap has grown past this is replaced, which drops the headers it has gathered. */
const RETIRING_HEAP_BYTES = 1000 * 1024 ** 2;
/** Most tokens and nodes die with their file; a large nursery lets them die there. */
const NURSERY_MB = 96;
/** Far more than the nesting limits need. */
const STACK_MB = 64;
/** A worker has its next job at hand while the main thread takes in the last one's facts. */
const JOBS_IN_FLIGHT = 2;

export interface PoolOptions {
  script: URL;
  setup: WorkerSetup;
  threads: number;
  /** The jobs to start first, the heaviest before the others. */
  heavy?: readonly Task[];
  onOutcome(outcome: Outcome): void;
  maxHeapMb?: number;
}

/** Threads pass on what they have found out about callees, so that each is worked out about once. */
interface ThreadOptions extends PoolOptions {
  maxHeapMb: number;
  inbox: Uint8Array[];
  share(learnt: Uint8Array): void;
}

/** How a worker's life ended. */
interface WorkerLife {
  done: number;
  /** Sent and not answered. The first is the one that it died on. */
  unanswered: Task[];
  error: Error | undefined;
}

/** Returns the jobs that are left where the system refused threads. */
export async function runInPool(jobs: readonly Task[], options: PoolOptions): Promise<Task[]> {
  const queues = new WorkQueues(jobs, options.threads, options.heavy);
  const inboxes = Array.from({ length: options.threads }, (): Uint8Array[] => []);
  const left = await Promise.all(
    inboxes.map(async (inbox, thread) => {
      const share = (learnt: Uint8Array): void => inboxes.forEach((other) => other !== inbox && other.push(learnt));
      return runThread(() => queues.take(thread), { maxHeapMb: MAX_WORKER_HEAP_MB, ...options, inbox, share });
    }),
  );
  for (let job = queues.take(0); job; job = queues.take(0)) left.push([job]);
  return left.flat();
}

async function runThread(take: () => Task | undefined, options: ThreadOptions): Promise<Task[]> {
  const waiting: Task[] = [];
  const next = (): Task | undefined => waiting.shift() ?? take();
  for (let first = next(); first; first = next()) {
    waiting.unshift(first);
    const { done, unanswered, error } = await runWorker(next, options).catch((error: Error): WorkerLife => ({
      done: 0,
      unanswered: [],
      error,
    }));
    if (systemLimitBehind(error)) return [...unanswered, ...waiting];
    if (error && done + unanswered.length === 0) throw error;
    // A file is blamed only by a fresh worker, so that what came before it makes no difference.
    const culprit = done === 0 ? unanswered.shift() : undefined;
    if (culprit) options.onOutcome({ facts: failedFacts(culprit, causeOfDeath(error, options)) });
    waiting.unshift(...unanswered);
  }
  return [];
}

async function runWorker(next: () => Task | undefined, options: ThreadOptions): Promise<WorkerLife> {
  const worker = startWorker(options);
  const life: WorkerLife = { done: 0, unanswered: [], error: undefined };
  let isFinishing = false;

  function feed(isRetiring: boolean): void {
    while (!isFinishing && life.unanswered.length < JOBS_IN_FLIGHT) {
      const job = isRetiring ? undefined : next();
      if (job) life.unanswered.push(job);
      else isFinishing = true;
      worker.postMessage((job ? { ...job, shared: options.inbox.splice(0) } : 'finish') satisfies Request);
    }
  }

  worker.on('message', ({ outcome, heapBytes, learnt }: Reply) => {
    if (learnt) options.share(learnt);
    life.unanswered.shift();
    life.done++;
    feed(heapBytes > RETIRING_HEAP_BYTES);
    options.onOutcome(outcome);
  });
  worker.on('error', (error) => (life.error = error));
  feed(false);
  return new Promise((resolve) => worker.on('exit', () => resolve(life)));
}

function startWorker({ script, setup, maxHeapMb }: ThreadOptions): Worker {
  return new Worker(script, {
    workerData: setup,
    // The caller's own flags, such as `--input-type`, may not suit a script file.
    execArgv: process.execArgv.filter((flag) => /^--cpu-prof(?:$|.*=)/.test(flag)),
    resourceLimits: { maxOldGenerationSizeMb: maxHeapMb, maxYoungGenerationSizeMb: NURSERY_MB, stackSizeMb: STACK_MB },
  });
}

function causeOfDeath(error: NodeJS.ErrnoException | undefined, { maxHeapMb }: ThreadOptions): string {
  if (error?.code === 'ERR_WORKER_OUT_OF_MEMORY') return `needs more than the memory limit of ${maxHeapMb} MB`;
  return `the thread that analysed it died${error ? `: ${error.message}` : ''}; please report this`;
}
