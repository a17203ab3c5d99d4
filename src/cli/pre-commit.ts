// `--pre-commit`: pre-commit runs a hook for a commit, for a range of commits and for a list of files, and tells which
// only by its environment and by the names that it passes.

import type { LintOptions } from '../api.js';
import { Repository, type FileChange } from '../select/git.js';
import type { Settings } from '../engine/settings.js';
import { kindOf } from '../source/file-kind.js';
import { childPath } from '../source/paths.js';

/** pre-commit splits a list of names that is longer than this, less its command, and runs the hook for each part. */
const MAX_LIST_LENGTH = process.platform === 'win32' ? 6000 : 100_000;

export type HookOptions = LintOptions & Pick<Settings, 'leftToOthers'>;

/** Nothing when there is nothing to lint. The names are relative to the repository's root. */
export function preCommitOptions(options: LintOptions): HookOptions | undefined {
  const { paths = [], ...rest } = options;
  const repository = Repository.around('.', '--pre-commit');
  const { PRE_COMMIT_FROM_REF: from, PRE_COMMIT_TO_REF: to = 'HEAD' } = process.env;
  // Zeros stand for no commit.
  if (from && !/^0+$/.test(from)) {
    const changes = repository.changesBetween(repository.mergeBase(from, to), to);
    return { ...rest, newSince: `${from}...${to}`, leftToOthers: inOtherParts(changes, paths, repository) };
  }
  const staged = repository.stagedChanges();
  // Git names the index to the hooks of a commit. For a merge, pre-commit may pass only the files that had a conflict.
  if (process.env.GIT_INDEX_FILE || areTheStaged(paths, staged, repository)) {
    const isMerge = repository.parentsOfNextCommit().length > 1;
    return { ...rest, staged: true, leftToOthers: isMerge ? undefined : inOtherParts(staged, paths, repository) };
  }
  const lintable = paths.filter(kindOf);
  return lintable.length > 0 ? { ...rest, paths: lintable } : undefined;
}

function namesOf(changes: readonly FileChange[]): string[] {
  return changes.filter(({ status }) => status !== 'D').map(({ path }) => path);
}

/** As under `pre-commit run`, which names all of them and stashes other edits. `--files` and `--all-files` do neither. */
function areTheStaged(paths: readonly string[], changes: readonly FileChange[], repository: Repository): boolean {
  const [named, staged] = [new Set(paths), new Set(namesOf(changes))];
  if (paths.length === 0) return true;
  if (paths.some((path) => !staged.has(path)) || [...staged].some((path) => kindOf(path) && !named.has(path)))
    return false;
  return !repository.editedFiles().some((path) => named.has(path));
}

function inOtherParts(
  changes: readonly FileChange[],
  paths: readonly string[],
  { root }: Repository,
): Set<string> | undefined {
  const [all, named] = [namesOf(changes), new Set(paths)];
  if (paths.length === 0 || all.join(' ').length < MAX_LIST_LENGTH) return undefined;
  return new Set(all.filter((path) => !named.has(path)).map((path) => childPath(root, path)));
}
