import path from 'node:path';
import { expect, test } from 'vitest';
import { scratchProject } from '../support/cli.js';
import { lintFiles } from '../support/fixtures.js';

const reader = (...comments: string[]) =>
  [
    '#include <stdio.h>',
    'void read_words(FILE *in) {',
    '  char word[8];',
    ...comments.map((comment, index) => `  fscanf(in, "%s", word); /* ${index} */ ${comment}`),
    '}',
  ].join('\n');

const EIGHT = Array<string>(8).fill('');

test('many sites of one cause are one finding, which names the others', async () => {
  const { findings, marks } = await lintFiles({ 'a.c': reader(...EIGHT) });
  expect(marks).toEqual(['a.c:4 copy-overrun']);
  expect(findings[0].message).toMatch(/\(and in 7 more places\)$/);
  expect(findings[0].notes.map(({ location }) => location.line)).toEqual([3, 5, 6, 7, 8, 9, 10, 11]);
});

test('the uses of one faulty macro are one finding for each file', async () => {
  const user = '#include "wipe.h"\n' + ['a', 'b', 'c'].map((name) => `void ${name}(char *p) { WIPE; }\n`).join('');
  const header = '#include <string.h>\n#define WIPE memset(p, 0, sizeof p)\n';
  const { marks } = await lintFiles({ 'wipe.h': header, 'x.c': user, 'y.c': user });
  expect(marks).toEqual(['x.c:2 sizeof-pointer', 'y.c:2 sizeof-pointer']);
});

test('a suppression hides its own site only', async () => {
  const { marks, summary } = await lintFiles({ 'a.c': reader('// cinit-lint-disable-line', ...EIGHT) });
  expect([marks, summary.suppressed]).toEqual([['a.c:5 copy-overrun'], 1]);
});

test('a baseline lists each site, so a further one shows', async () => {
  const baseline = path.join(scratchProject({}), 'known.json');
  await lintFiles({ 'a.c': reader(...EIGHT) }, { writeBaseline: baseline });
  expect((await lintFiles({ 'a.c': reader(...EIGHT) }, { baseline })).marks).toEqual([]);
  expect((await lintFiles({ 'a.c': reader(...EIGHT, '') }, { baseline })).marks).toHaveLength(1);
});

test('the fix of a folded finding mends all of its sites', async () => {
  const { findings } = await lintFiles({ 'a.c': 'struct p { int x, y, z; } at = {\nx: 1,\ny: 2,\nz: 3 };\n' });
  expect(findings.map(({ fix }) => fix?.edits.map(({ text }) => text))).toEqual([['.x =', '.y =', '.z =']]);
});
