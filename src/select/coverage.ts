// What a run has looked at, and so where the lack of a finding means that there is none.

import type { FileFacts } from '../engine/facts.js';
import { UNUSED_SUPPRESSION } from '../engine/settings.js';
import { textOf } from '../engine/text-of.js';
import { blankOut } from '../source/comments.js';
import { memoized, once } from '../source/memoized.js';
import { isWithin, parentOf } from '../source/paths.js';
import type { FileReader } from '../source/reader.js';
import { SourceFile } from '../source/source-file.js';
import { contextOf } from './fingerprint.js';
import type { Levels } from './levels.js';
import { sharesMostLines, type Known } from './matching.js';
import { ownerNamesOf } from './owners.js';
import { pathsNotCheckedOut } from './partial-checkout.js';

export interface Scope {
  root: string;
  /** The files and folders that were asked for, as absolute paths. */
  named: readonly string[];
  levels: Levels;
  reportsUnused: boolean;
}

export class Coverage {
  private readonly factsByPath: ReadonlyMap<string, FileFacts>;
  private readonly owners = new Map<string, ReadonlySet<string>>();
  private readonly unreadContexts = new Map<string, readonly string[]>();
  private readonly leftOut = once(() => pathsNotCheckedOut(this.scope.root));

  constructor(
    facts: readonly FileFacts[],
    private readonly reader: FileReader,
    private readonly scope: Scope,
  ) {
    this.factsByPath = new Map(facts.map((own) => [own.path.normalize(), own]));
  }

  /** The function that the entry stood in is no longer in its file. */
  hasLeft({ path, owner }: Known): boolean {
    if (this.isGone(path)) return true;
    if (owner === undefined || !this.reader.has(path) || !this.reader.isOurs(path)) return false;
    return !memoized(this.owners, path, () => ownerNamesOf(textOf(path, this.reader))).has(owner);
  }

  /** The run would have seen this entry's finding. */
  covers(entry: Known): boolean {
    const { path, rule } = entry;
    const { named, levels, reportsUnused } = this.scope;
    if (!(rule === UNUSED_SUPPRESSION ? reportsUnused : levels.isOn(rule, path))) return false;
    const facts = this.factsByPath.get(path.normalize());
    if (facts) return facts.problems.length === 0 && !this.isInGap(entry, facts);
    return this.isGone(path) && named.some((folder) => isWithin(folder, path));
  }

  private isGone(path: string): boolean {
    return !this.factsByPath.has(path.normalize()) && !this.reader.has(path) && !this.isLeftOut(path);
  }

  /** An entry has no line number, so it is looked for by its function and by the lines around it. */
  private isInGap({ owner, context }: Known, { path, gaps }: FileFacts): boolean {
    if (gaps.some(({ name }) => name !== undefined && name === owner?.split('::').at(-1))) return true;
    const contexts = memoized(this.unreadContexts, path, () => {
      const code = new SourceFile(path, gaps.length > 0 ? blankOut(textOf(path, this.reader), ['comment']) : '');
      return gaps.flatMap(({ extent: { line, endLine } }) =>
        Array.from({ length: endLine - line + 1 }, (_, index) => contextOf(code, line + index)),
      );
    });
    return contexts.some((unread) => sharesMostLines(context, unread));
  }

  private isLeftOut(path: string): boolean {
    return this.leftOut().has(path) || (parentOf(path) !== path && this.isLeftOut(parentOf(path)));
  }
}
