import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { cleanEnvironment, cliPath, scratchProject } from '../support/cli.js';

const cwd = scratchProject({
  'a.c': `void fill(int *); int count(void); int has_items(void);
int in_loop(int n) { int last; for (int i = 0; i < n; i++) last = count(); return last; }
int tied(int *v, int n) { int first; if (n > 0) first = v[0]; if (has_items()) return first; return 0; }
int unseen(void) { int value; fill(&value); return value; }
int plain(void) { int value; return value; }
int clean(int n) { return n; }
`,
  'b.c': `int count(void);
int mixed(void) {
#ifdef LEAN
  int n;
#else
  int n = 0;
#endif
#ifdef TRACE
  return n;
#else
  return count();
#endif
}
`,
});
const why = (place: string) =>
  spawnSync(process.execPath, [cliPath(), '--why', place], { cwd, env: cleanEnvironment(), encoding: 'utf8' });

test.each([
  ['a.c:2', /a\.c:2:\d+: unset-read of `last`: dropped by loop-sets-it/],
  ['a.c:3', /unset-read of `first`: dropped by tied-branches/],
  ['a.c:4:20', /`fill` has no summary[^]*`value` counts as written/],
  ['a.c:5', /unset-read of `value`: confirmed\n.*reported by uninitialized-variable/],
  ['a.c:6', /no flow analysis; nothing-suspect/],
  ['b.c:9', /uninitialized-variable: dropped by unasked-combination/],
  ['a.c:1', /^a\.c:1: nothing is suspected here\n$/],
])('--why %s', (place, expected) => {
  expect(why(place)).toMatchObject({ status: 0, stdout: expect.stringMatching(expected) });
});

test.each(['a.c', 'a.c:0', 'a.c:99', 'missing.c:1'])('--why %s is refused', (place) => {
  expect(why(place)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(/^cinit-lint: .*\n$/) });
});
