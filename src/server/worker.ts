// The entry of the server's analysing thread.

import { parentPort, workerData } from 'node:worker_threads';
import { RULES } from '../../rules/index.js';
import { Checker } from './analysis/checker.js';
import type { Request, ServerOptions } from './analysis/messages.js';

const checker = new Checker(workerData as ServerOptions, RULES);
parentPort?.on('message', (request: Request) => {
  void checker.answer(request).then((reply) => parentPort?.postMessage(reply));
});
