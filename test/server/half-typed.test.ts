import { expect, test } from 'vitest';
import { uriOf } from '../../bench/editor-client.js';
import { scratchProject, writeFiles } from '../support/cli.js';
import { WITH_WARNING } from '../support/samples.js';
import { codes, some, startEditor } from './support.js';

const PROGRAM = `${WITH_WARNING}struct config { int port; };
static void fill(struct config *c) { c->port = 80; }
const char *names[] = {
  "alpha", "beta", "gamma",
  NAMES
  "omega", "psi", "chi",
};
int f(int n) {
  struct config c;
  STATEMENT
  fill(&c);
  return c.port;
}
`;

test('no keystroke of good code brings a finding, and the old ones stay', async () => {
  const withTyped = (hole, typed) => PROGRAM.replace(hole, typed).replace(/NAMES|STATEMENT/, '');
  const cwd = scratchProject({ 'a.c': withTyped('NAMES', '') });
  const editor = await startEditor([cwd]);
  await editor.open(`${cwd}/a.c`);
  for (const [hole, line] of [
    ['NAMES', '"pi", "rho",'],
    ['STATEMENT', 'struct config *p = &c; if (n) { puts("}"); }'],
  ] as const) {
    for (let length = 0; length <= line.length; length++) {
      const typed = line.slice(0, length);
      expect(codes(await editor.edit(`${cwd}/a.c`, withTyped(hole, typed))), typed).toEqual(['zero-length-array']);
    }
  }
});

test('what is held back shows once the file is saved', async () => {
  const text = PROGRAM.replace('STATEMENT', '').replace(WITH_WARNING, '');
  const cwd = scratchProject({ 'a.c': text.replace('NAMES', '') });
  const editor = await startEditor([cwd]);
  await editor.open(`${cwd}/a.c`);
  expect(await editor.edit(`${cwd}/a.c`, text.replace('NAMES', '"pi"'))).toEqual([]);
  writeFiles(cwd, { 'a.c': text.replace('NAMES', '"pi"') });
  await editor.notify('textDocument/didSave', { textDocument: { uri: uriOf(`${cwd}/a.c`) } });
  expect(codes(await editor.diagnostics(`${cwd}/a.c`, some))).toEqual(['missing-comma']);
});

test('a half-typed header brings no finding to its includers until it is whole', async () => {
  const cwd = scratchProject({
    'size.h': 'enum { SIZE = 2 };\n',
    'a.c': '#include "size.h"\nint row[SIZE] = {1, 2};\n',
  });
  const editor = await startEditor([cwd]);
  await editor.open(`${cwd}/size.h`);
  const before = await editor.open(`${cwd}/a.c`);
  await editor.edit(`${cwd}/size.h`, 'enum { SIZE = 1 };\nint f(int');
  expect(await editor.diagnostics(`${cwd}/a.c`, (fresh) => fresh !== before)).toEqual([]);
  await editor.edit(`${cwd}/size.h`, 'enum { SIZE = 1 };\nint f(int);');
  expect(codes(await editor.diagnostics(`${cwd}/a.c`, some))).toEqual(['excess-initializers']);
});
