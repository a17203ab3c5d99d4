// The entry of a worker thread.

import { parentPort, workerData } from 'node:worker_threads';
import { RULES } from '../rules/index.js';
import type { WorkerSetup } from './engine/execute/protocol.js';
import { serve } from './engine/execute/serve.js';

if (parentPort) void serve(parentPort, workerData as WorkerSetup, RULES);
