// Scratch git repositories.

import { git, scratchProject, writeFiles } from './cli.js';

type Files = Record<string, string | Buffer>;

export function stage(root: string, files: Files = {}) {
  writeFiles(root, files);
  git(root, 'add', '-A');
}

export function commit(root: string, files: Files = {}) {
  stage(root, files);
  git(root, 'commit', '-qm', 'change', '--allow-empty', '--no-verify');
}

export function emptyRepository() {
  const root = scratchProject();
  git(root, 'init', '-qb', 'main');
  return root;
}

/** On a branch off `main`. */
export function repository(files: Files) {
  const root = emptyRepository();
  commit(root, files);
  git(root, 'checkout', '-qb', 'work');
  return root;
}

export const sizeHeader = (size: number) => `#define NAME_SIZE ${size}\n`;

/** Line 5 of `name.c` overflows once `size.h` holds `sizeHeader(4)`. */
export const SIZED_FILES = {
  'size.h': sizeHeader(16),
  'name.c':
    '#include <string.h>\n#include "size.h"\nchar name[NAME_SIZE];\nvoid reset(void) {\n  strcpy(name, "anonymous");\n}\n',
};
