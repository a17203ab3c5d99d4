// What a run has looked at, and so where the lack of a finding means that there is none.

import { isWithin, parentOf } from '../../source/paths.js';
import type { FileReader } from '../../source/reader.js';
import type { FileFacts } from '../facts.js';
import { UNUSED_SUPPRESSION } from '../settings.js';
import type { Levels } from './levels.js';
import { pathsNotCheckedOut } from './partial-checkout.js';

export interface Scope {
  root: string;
  /** The files and folders that were asked for, as absolute paths. */
  named: readonly string[];
  levels: Levels;
  reportsUnused: boolean;
}

export class Coverage {
  private readonly isWholeByPath: ReadonlyMap<string, boolean>;
  private leftOut: ReadonlySet<string> | undefined;

  constructor(
    facts: readonly FileFacts[],
    private readonly reader: FileReader,
    private readonly scope: Scope,
  ) {
    this.isWholeByPath = new Map(facts.map(({ path, problems }) => [path.normalize(), problems.length === 0]));
  }

  isGone(path: string): boolean {
    return !this.isWholeByPath.has(path.normalize()) && !this.reader.has(path) && !this.isLeftOut(path);
  }

  covers(path: string, rule: string): boolean {
    const { named, levels, reportsUnused } = this.scope;
    if (!(rule === UNUSED_SUPPRESSION ? reportsUnused : levels.isOn(rule, path))) return false;
    return (
      this.isWholeByPath.get(path.normalize()) ?? (this.isGone(path) && named.some((folder) => isWithin(folder, path)))
    );
  }

  private isLeftOut(path: string): boolean {
    this.leftOut ??= pathsNotCheckedOut(this.scope.root);
    return this.leftOut.has(path) || (parentOf(path) !== path && this.isLeftOut(parentOf(path)));
  }
}
