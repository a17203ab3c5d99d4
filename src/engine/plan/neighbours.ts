// Orders a project's files by their nearness to a folder.

import { memoized } from '../../source/memoized.js';
import { childPath, isWithin, parentOf } from '../../source/paths.js';

export class Neighbours {
  private readonly byFolder = new Map<string, readonly string[]>();

  /** `files` is sorted. */
  constructor(
    readonly files: readonly string[],
    private readonly limit: number,
  ) {}

  /** The files below the folder, shallowest first; then likewise for each folder above it. */
  nearest(folder: string): readonly string[] {
    return memoized(this.byFolder, folder, () => {
      const below = this.below(folder);
      const parent = parentOf(folder);
      const isEnough = below.length >= this.limit || parent === folder;
      const above = isEnough ? [] : this.nearest(parent).filter((path) => !isWithin(folder, path));
      return [...below, ...above].slice(0, this.limit);
    });
  }

  private below(folder: string): string[] {
    const prefix = childPath(folder, '');
    return this.files
      .slice(this.firstFrom(prefix), this.firstFrom(`${prefix}\uffff`))
      .map((path) => ({ path, depth: path.split('/').length }))
      .sort((left, right) => left.depth - right.depth)
      .map(({ path }) => path);
  }

  private firstFrom(path: string): number {
    let low = 0;
    let high = this.files.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((this.files[middle] ?? '') < path) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
