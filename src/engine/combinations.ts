// Which settings cannot go together.

import { UsageError, type Settings } from './settings.js';

/** The project is linted twice: as it is, and as it was. */
export function comparesStates({ newSince, staged }: Settings): boolean {
  return newSince !== undefined || staged === true;
}

export function checkCombination(settings: Settings): void {
  const conflict = conflictIn(settings);
  if (conflict) throw new UsageError(conflict);
}

function conflictIn(settings: Settings): string | undefined {
  const { fix, shard, merge, staged, newSince, diff, pruneBaseline, baseline } = settings;
  if (fix !== 'off' && (shard || merge)) return 'fixes cannot be combined with --shard or --merge';
  if (comparesStates(settings) && (shard || merge)) {
    return '--new-since and --staged cannot be combined with --shard or --merge; give the merge --baseline or --diff';
  }
  if (staged && (newSince ?? diff) !== undefined) return '--staged cannot be combined with --new-since or --diff';
  if (staged && fix !== 'off') return 'fixes edit the work tree, which --staged does not read; use --new-since HEAD';
  if (pruneBaseline && baseline === undefined) {
    return '--prune-baseline needs --baseline FILE, or `baseline` in .cinit-lint.toml';
  }
  return undefined;
}
