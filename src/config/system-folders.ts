// The folders in which a compiler looks for system headers, for `--system-headers`.

import { spawnSync } from 'node:child_process';
import { memoized } from '../source/memoized.js';
import { absolutePath } from '../source/paths.js';

/** A database may come with a checkout, so it chooses only among the compilers on the `PATH`. */
const COMPILER = /^(?:[\w.]+-)*(?:gcc|g\+\+|clang|clang\+\+|cc|c\+\+)(?:-[\d.]+)?(?:\.exe)?$/;

const SEARCH_LIST = /#include <\.\.\.> search starts here:\r?\n([^]*)End of search list/;

const known = new Map<string, string[]>();

/** The name of the compiler that a command runs, behind any launcher. */
export function compilerNameIn(words: readonly string[]): string | undefined {
  return words.map((word) => word.replace(/^.*[\\/]/, '')).find((name) => COMPILER.test(name));
}

/** Those of C. The classes of C++'s library are better known by the built-in table. None if it cannot be run. */
export function systemFoldersOf(compiler: string): string[] {
  return memoized(known, compiler, () => {
    const options = { input: '', encoding: 'utf8', env: { ...process.env, LC_ALL: 'C' }, cwd: '/' } as const;
    const { stderr } = spawnSync(compiler, ['-E', '-v', '-x', 'c', '-'], options);
    const lines = SEARCH_LIST.exec(stderr ?? '')?.[1]?.split('\n') ?? [];
    return lines.flatMap((line) => (line.trim() === '' || line.includes('(') ? [] : absolutePath(line.trim())));
  });
}
