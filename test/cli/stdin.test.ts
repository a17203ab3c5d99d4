import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { cleanEnvironment, cliPath, runCli, scratchProject } from '../support/cli.js';
import { CLEAN, WITH_ERROR, WITH_WARNING } from '../support/samples.js';

const pipe = (cwd, input, ...args) =>
  spawnSync(process.execPath, [cliPath(), ...args], { cwd, input, env: cleanEnvironment(), encoding: 'utf8' });

const CALLER = '#include "point.h"\nint f(void) {\n  struct point p;\n  fill(&p);\n  return p.y;\n}\n';
const PROJECT = {
  '.cinit-lint.toml':
    'exclude = ["vendor"]\n[[overrides]]\npaths = ["src/**"]\nrules = { uninitialized-field = "warning" }\n',
  'src/point.h': 'struct point { int x, y; };\nvoid fill(struct point *p);\n',
  'src/point.c': '#include "point.h"\nvoid fill(struct point *p) { p->x = 0; }\n',
};

test.each([
  ['in place of a file', { 'src/a.c': CLEAN }],
  ['where there is no file', {}],
])('a buffer %s gets the report that it would get once saved', (_, files) => {
  const cwd = scratchProject({ ...PROJECT, ...files });
  const piped = pipe(cwd, CALLER, '--stdin-filename', 'src/a.c', '-');
  expect(piped.stdout).toContain('warning[uninitialized-field]');
  expect(pipe(cwd, CLEAN, '--stdin-filename', 'src/a.c', '-').status).toBe(0);
  fs.writeFileSync(`${cwd}/src/a.c`, CALLER);
  expect(piped).toMatchObject(runCli(cwd, ['src/a.c']));
});

test('an excluded name is not linted, and the folder need not exist', () => {
  const cwd = scratchProject(PROJECT);
  expect(pipe(cwd, WITH_ERROR, '--stdin-filename', 'vendor/a.c').status).toBe(0);
  expect(pipe(cwd, WITH_ERROR, '--stdin-filename', 'new/a.c').status).toBe(1);
});

test('--fix-dry-run prints the patch of the buffer', () => {
  const { stdout } = pipe(scratchProject({ 'a.c': CLEAN }), WITH_WARNING, '--fix-dry-run', '--stdin-filename=a.c', '-');
  expect(stdout).toContain('-  char data[0];\n+  char data[];');
});

test.each([
  [['-'], /needs --stdin-filename/],
  [['--stdin-filename', 'a.c', 'b.c'], /no other path/],
  [['--stdin-filename', 'a.txt', '-'], /names no C or C\+\+ file/],
  [['--stdin-filename', 'a.c', '--fix', '-'], /cannot be used with option '--fix'/],
  [['--lsp', 'a.c'], /takes no paths/],
])('%j is refused', (args, complaint) => {
  const { status, stderr } = pipe(scratchProject({ 'a.c': CLEAN }), '', ...args);
  expect([status, stderr]).toEqual([2, expect.stringMatching(complaint)]);
});
