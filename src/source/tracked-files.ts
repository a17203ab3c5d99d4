// What git tracks. A `.gitignore` has no say over that, so git is asked, but only once a pattern has matched.

import { nameFromBytes } from './file-names.js';
import { gitRootOf } from './folders.js';
import { failureOf, spawnGit } from './git-process.js';
import { childPath, parentOf } from './paths.js';
import { memoized } from './memoized.js';
import { SourceError } from './source-file.js';

export const HIDDEN_PATHSPECS = ['.*', '*/.*'];

export class TrackedFiles {
  /** One for each repository about which git gave no answer. */
  readonly failures: SourceError[] = [];
  private readonly rootByFolder = new Map<string, string | undefined>();
  private readonly pathsByRoot = new Map<string, ReadonlySet<string>>();

  /** With `pathspecs`, it knows only the files that these match, which is quicker. */
  constructor(private readonly pathspecs: readonly string[] = []) {}

  /** A tracked file or submodule, or a folder that holds one. */
  has(path: string): boolean {
    const folder = parentOf(path);
    const root = memoized(this.rootByFolder, folder, () => gitRootOf(folder));
    return root !== undefined && memoized(this.pathsByRoot, root, () => this.list(root)).has(path.normalize());
  }

  private list(root: string): Set<string> {
    const paths = new Set([root.normalize()]);
    const result = spawnGit(root, ['ls-files', '-z', '--cached', '--', ...this.pathspecs]);
    if (result.status !== 0) this.failures.push(new SourceError(root, failureOf(result)));
    const names = result.status === 0 ? nameFromBytes(result.stdout).split('\0').slice(0, -1) : [];
    for (const name of names) {
      for (let path = childPath(root, name).normalize(); !paths.has(path); path = parentOf(path)) paths.add(path);
    }
    return paths;
  }
}
