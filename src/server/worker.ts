// The entry of the server's analysing thread.

import { parentPort, workerData } from 'node:worker_threads';
import { RULES } from '../../rules/index.js';
import { Checker } from './analysis/checker.js';
import type { Request, ThreadData } from './analysis/messages.js';

const { options, superseded } = workerData as ThreadData;
const checker = new Checker(options, RULES, () => Atomics.load(superseded, 0) === 1);
parentPort?.on('message', (request: Request) => {
  void checker.answer(request).then((reply) => parentPort?.postMessage(reply));
});
