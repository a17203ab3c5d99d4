// Gives a test run one scratch folder, which also holds the user's cache, and removes it afterwards.

import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

export default function setup() {
  const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'cinit-lint-test-')));
  process.env.TEST_SCRATCH = scratch;
  process.env.XDG_CACHE_HOME = path.join(scratch, 'cache');
  return () => fs.rmSync(scratch, { recursive: true, force: true });
}
