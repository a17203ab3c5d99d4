import fc from 'fast-check';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { WorkQueues } from '../../src/engine/execute/work-queues.js';
import { runInPool } from '../../src/engine/execute/pool.js';
import { scratchProject } from '../support/cli.js';
import { propertyOptions } from '../support/property.js';

/** Speaks the workers' protocol, and does what a job's path says. */
const SCRIPT = `
import { parentPort, threadId } from 'node:worker_threads';
let done = 0;
parentPort.on('message', (job) => {
  if (job === 'finish') return parentPort.close();
  if (job.path === 'throws' || (job.path === 'needs a fresh thread' && done > 0)) throw new Error('broken');
  if (job.path === 'exits') process.exit(1);
  if (job.path === 'eats memory') for (const kept = []; ; ) kept.push(new Array(10000).fill(0.5));
  done++;
  const facts = { path: job.path, problems: [], threadId };
  parentPort.postMessage({ outcome: { facts }, heapBytes: job.path === 'bloats' ? Infinity : 0 });
});`;

async function runJobs(paths: string[], threads: number) {
  const script = pathToFileURL(`${scratchProject({ 'worker.mjs': SCRIPT })}/worker.mjs`);
  const facts: any[] = [];
  const jobs = paths.map((path) => ({ path }) as any);
  await runInPool(jobs, {
    script,
    setup: {} as any,
    threads,
    maxHeapMb: 32,
    onOutcome: (done) => facts.push(done.facts),
  });
  return facts;
}

describe('runInPool', () => {
  it.each([1, 3])('loses only the files that kill a worker, with %i threads', async (threads) => {
    const paths = ['a', 'throws', 'b', 'needs a fresh thread', 'eats memory', 'c', 'exits'];
    const facts = await runJobs(paths, threads);
    expect(facts.map(({ path }) => path).sort()).toEqual(paths.toSorted());
    const problems = Object.fromEntries(
      facts.flatMap((own) => own.problems).map(({ path, message }) => [path, message]),
    );
    expect(problems).toEqual({
      throws: expect.stringContaining('died: broken'),
      exits: expect.stringContaining('died'),
      'eats memory': 'needs more than the memory limit of 32 MB',
    });
  });

  it('replaces a worker whose heap has grown', async () => {
    const facts = await runJobs(['bloats', 'a', 'b', 'c'], 1);
    expect(facts.map(({ path }) => path)).toEqual(['bloats', 'a', 'b', 'c']);
    expect(new Set(facts.map(({ threadId }) => threadId)).size).toBe(2);
  });
});

describe('Lanes', () => {
  it('keeps neighbours in one thread, and steals from the far end', () => {
    const queues = new WorkQueues([0, 1, 2, 3, 4, 5, 6, 7], 2);
    expect([0, 0, 0, 0, 0, 1].map((thread) => queues.take(thread))).toEqual([0, 1, 2, 3, 6, 4]);
  });

  it('opens each thread with a heavy item', () => {
    const queues = new WorkQueues([0, 1, 2, 3, 4, 5], 2, [2, 1, 5]);
    expect([0, 0, 1, 1, 1, 0, 0].map((thread) => queues.take(thread))).toEqual([2, 0, 1, 4, 5, 3, undefined]);
  });

  it('hands out each item once, whoever asks', () => {
    fc.assert(
      fc.property(fc.array(fc.nat(3), { maxLength: 40 }), (askers) => {
        const items = askers.map((_, index) => index);
        const queues = new WorkQueues(items, 4);
        expect(askers.map((thread) => queues.take(thread)!).sort((a, b) => a - b)).toEqual(items);
        expect(queues.take(0)).toBeUndefined();
      }),
      propertyOptions(200),
    );
  });
});
