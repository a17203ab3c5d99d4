// The address at which GitHub shows a line of the commit that was linted.

import { spawnGit } from '../source/git-process.js';
import { relativePath } from '../source/paths.js';
import type { Location } from '../source/source-file.js';
import type { Report } from './report.js';

/** Also the brackets that would end a Markdown link. */
function encoded(path: string): string {
  return path
    .replace(/[^/]+/g, encodeURIComponent)
    .replace(/[()]/g, (bracket) => `%${bracket.charCodeAt(0).toString(16)}`);
}

/** A file that the commit lacks has no address, as one that is generated or lies in a submodule. */
export function lineLinker({ root, revision = 'HEAD' }: Report): (location: Location) => string | undefined {
  const { GITHUB_SERVER_URL: server, GITHUB_REPOSITORY: repository } = process.env;
  if (!server || !repository) return () => undefined;
  const git = (...args: string[]): string => {
    const { status, stdout } = spawnGit(root, args);
    return status === 0 ? stdout.toString() : '';
  };
  // Not GITHUB_SHA, since a workflow may check out another commit.
  const commit = git('rev-parse', '--verify', `${revision}^{commit}`).trim();
  const names = new Set(git('ls-tree', '-rz', '--name-only', commit).split('\0'));
  return ({ path, line }) => {
    const name = relativePath(root, path);
    return names.has(name) ? `${server}/${repository}/blob/${commit}/${encoded(name)}#L${line}` : undefined;
  };
}
