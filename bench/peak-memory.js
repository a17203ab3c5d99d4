// Loaded before the linter: writes the peak resident memory of the process, in kilobytes, to descriptor 3.

import fs from 'node:fs';
import { isMainThread } from 'node:worker_threads';

if (isMainThread) process.on('exit', () => fs.writeSync(3, String(process.resourceUsage().maxRSS)));
