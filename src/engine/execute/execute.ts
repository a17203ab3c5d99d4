// Chooses where jobs run: a small run in this thread, any other in workers while this thread only collects.

import { statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import type { Rule } from '../../queries/rule.js';
import { threadScript } from '../../source/assets.js';
import { compareText } from '../../source/paths.js';
import { attempt } from '../../source/system-error.js';
import type { FileFacts } from '../facts.js';
import type { ProjectView } from '../plan/project.js';
import type { Settings } from '../settings.js';
import type { PoolOptions } from './pool.js';
import { type Outcome, type Task, type ThreadSetup, type WorkerSetup } from './protocol.js';
import { threadsWithinLimits } from './system-limits.js';

/** Less source than this does not repay a thread's start and warm-up. */
export const BYTES_PER_THREAD = 256 * 1024;
/** What a file costs beyond its own text, mostly for its headers. */
const BYTES_PER_FILE = 4096;
/** A file this large, as an amalgamation is, may take as long as all the others together. */
const HEAVY_BYTES = 1024 ** 2;

const WORKER_SCRIPT = threadScript('worker');

export interface Execution {
  setup: ThreadSetup;
  catalogue: readonly Rule[];
  project: ProjectView;
  forWorkers: () => Omit<WorkerSetup, keyof ThreadSetup>;
  maxThreads: number | undefined;
  beforeAnalysis?: Settings['beforeAnalysis'];
  onOutcome(outcome: Outcome): void;
}

export async function execute(jobs: readonly Task[], execution: Execution): Promise<void> {
  if (jobs.length === 0) return;
  const ordered = jobs.toSorted((left, right) => compareText(left.includer ?? left.path, right.includer ?? right.path));
  const allowed = WORKER_SCRIPT ? threadsWithinLimits() : 0;
  const weighed = allowed > 0 ? ordered.map((job) => ({ job, bytes: weightOf(job) })) : [];
  const worthwhile = Math.floor(weighed.reduce((sum, { bytes }) => sum + bytes, 0) / BYTES_PER_THREAD);
  if (worthwhile > 1) {
    const threads = Math.min(worthwhile, allowed, jobs.length, execution.maxThreads ?? availableParallelism());
    const heavy = weighed.filter(({ bytes }) => bytes > HEAVY_BYTES).sort((left, right) => right.bytes - left.bytes);
    const spread = { threads, heavy: heavy.map(({ job }) => job) };
    await runHere(await runInWorkers(ordered, spread, execution), false, execution);
  } else {
    // This thread takes the room of one.
    const tooDeep = await runHere(ordered, allowed > 1, execution);
    if (tooDeep.length > 0) await runHere(await runInWorkers(tooDeep, { threads: 1 }, execution), false, execution);
  }
}

/** Most doubted entries are confirmed, and their files never read. */
function weightOf({ path, earlier }: Task): number {
  return BYTES_PER_FILE + (earlier ? 0 : (attempt(() => statSync(path).size) ?? 0));
}

/** Returns the jobs that need a worker's larger stack. */
async function runHere(jobs: Task[], hasWorkers: boolean, execution: Execution): Promise<Task[]> {
  if (jobs.length === 0) return [];
  execution.beforeAnalysis?.('here');
  const { ThreadAnalyzer } = await import('./thread-analyzer.js');
  const threadAnalyzer = await ThreadAnalyzer.open(execution.setup, execution.project, execution.catalogue);
  const tooDeep: Task[] = [];
  for (const job of jobs) {
    const outcome = threadAnalyzer.analyze(job);
    if (hasWorkers && ranOutOfStack(outcome.facts)) tooDeep.push(job);
    else execution.onOutcome(outcome);
  }
  threadAnalyzer.finish();
  return tooDeep;
}

/** Such facts depend on the thread that made them. */
function ranOutOfStack({ problems }: FileFacts): boolean {
  return problems.some(({ message }) => message.includes('call stack'));
}

/** Returns the jobs for which no thread could be started. */
async function runInWorkers(
  jobs: Task[],
  spread: Pick<PoolOptions, 'threads' | 'heavy'>,
  execution: Execution,
): Promise<Task[]> {
  if (!WORKER_SCRIPT) return jobs;
  const { runInPool } = await import('./pool.js');
  const { setup, forWorkers, onOutcome } = execution;
  execution.beforeAnalysis?.('workers');
  return runInPool(jobs, { script: WORKER_SCRIPT, setup: { ...setup, ...forWorkers() }, ...spread, onOutcome });
}
