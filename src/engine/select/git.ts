// Asks git what has changed. Only plumbing commands are used, which the user's diff settings do not affect.

import { spawnSync } from 'node:child_process';
import { MAX_TEXT_BYTES } from '../../source/reader.js';
import { UsageError } from '../settings.js';

const SUBMODULE_MODE = '160000';

export interface Change {
  /** Git's letter: `A`dded, `D`eleted, `M`odified, `R`enamed and so on. */
  status: string;
  /** Relative to the repository's root; after a rename, the new one. */
  path: string;
  /** The blob, or a submodule's commit, before the change. */
  before: string;
  isSubmodule: boolean;
}

export class Repository {
  constructor(readonly root: string) {}

  /** Throws a `UsageError` that says what to fetch, if that is the trouble. */
  mergeBase(ref: string): string {
    if (ref.startsWith('-') || ref.startsWith('^') || ref === '') throw new UsageError(`--diff: "${ref}" is not a ref`);
    const isShallow = this.require('rev-parse', '--is-shallow-repository').toString().trim() === 'true';
    const commit = this.commitOf(ref);
    const base = commit && this.ask('merge-base', commit, 'HEAD')?.toString().trim();
    if (base) return base;
    const cause = commit ? `${ref} and HEAD have no common ancestor` : `git knows no commit named ${ref}`;
    if (!isShallow) throw new UsageError(`--diff: ${cause}${commit ? '' : '; check the name, or fetch it'}`);
    throw new UsageError(
      `--diff: ${cause} in this shallow clone; run \`git fetch --unshallow origin "+refs/heads/*:refs/remotes/origin/*"\`, ` +
        'or check out with `fetch-depth: 0`',
    );
  }

  commitOf(ref: string): string | undefined {
    return this.ask('rev-parse', '--verify', '--quiet', `${ref}^{commit}`)?.toString().trim();
  }

  /** Between a commit and the working tree. A file that was merely touched may be listed too. */
  changesSince(commit: string): Change[] {
    const fields = this.list('diff-index', '--raw', '-z', '--no-abbrev', '--find-renames', '-l0', commit, '--');
    const changes: Change[] = [];
    for (let index = 0; index < fields.length; index++) {
      const [, mode, before = '', , letters = ''] = (fields[index] ?? '').split(' ');
      const status = letters.charAt(0);
      index += status === 'R' || status === 'C' ? 2 : 1;
      changes.push({ status, path: fields[index] ?? '', before, isSubmodule: mode === SUBMODULE_MODE });
    }
    return changes;
  }

  /** A nested repository is listed as a folder, with a slash at its end. */
  untracked(): string[] {
    return this.list('ls-files', '-z', '--others', '--exclude-standard');
  }

  blob(id: string): Buffer | undefined {
    return this.ask('cat-file', 'blob', id);
  }

  private list(...args: string[]): string[] {
    return this.require(...args)
      .toString()
      .split('\0')
      .slice(0, -1);
  }

  private ask(...args: string[]): Buffer | undefined {
    const { status, stdout } = this.spawn(args);
    return status === 0 ? stdout : undefined;
  }

  private require(...args: string[]): Buffer {
    const { status, stdout, stderr } = this.spawn(args);
    if (status !== 0) throw new UsageError(`--diff: git failed: ${stderr.toString().trim().split('\n')[0]}`);
    return stdout;
  }

  private spawn(args: string[]): { status: number | null; stdout: Buffer; stderr: Buffer } {
    const result = spawnSync('git', args, { cwd: this.root, maxBuffer: MAX_TEXT_BYTES, env: this.environment() });
    if (result.error) throw new UsageError(`--diff needs git, which could not be run: ${result.error.message}`);
    return result;
  }

  /** In a hook these point at the outer repository, which is wrong for a submodule. */
  private environment(): NodeJS.ProcessEnv {
    return { ...process.env, GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined };
  }
}
