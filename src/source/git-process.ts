// Runs git in one repository, whatever a surrounding hook has put into the environment.

import { spawnSync, type SpawnSyncReturns } from 'node:child_process';
import { gitRootOf, realPath } from './folders.js';
import { absolutePath } from './paths.js';
import { attempt } from './system-error.js';

export function spawnGit(root: string, args: readonly string[], input?: string): SpawnSyncReturns<Buffer> {
  return spawnSync('git', args, { cwd: root, input, maxBuffer: Infinity, env: environmentFor(root) });
}

/** Why git gave no answer, on one line. */
export function failureOf({ error, stderr }: SpawnSyncReturns<Buffer>): string {
  return error ? `git could not be run: ${error.message}` : `git failed: ${stderr.toString().trim().split('\n')[0]}`;
}

/**
 * A hook's variables point at the repository that it runs in, which is wrong for a submodule. In that repository the
 * index counts, since `git commit -a` and `git commit FILE` stage into one of their own.
 */
function environmentFor(root: string): NodeJS.ProcessEnv {
  const env = { ...process.env, GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_OPTIONAL_LOCKS: '0' };
  const isHooked = attempt(() => gitRootOf(realPath(absolutePath('.')))) === realPath(root);
  return isHooked ? env : { ...env, GIT_INDEX_FILE: undefined };
}
