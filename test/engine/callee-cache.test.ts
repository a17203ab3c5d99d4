import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { defaultSettings } from '../../src/engine/settings.js';
import { scratchProject } from '../support/cli.js';
import { run } from '../support/run.js';

const FILES = {
  'port.h': 'struct port { int speed, mode; };\nvoid port_init(struct port *);\nvoid set_mode(struct port *);\n',
  'main.c': '#include "port.h"\nint mode(void) { struct port p; port_init(&p); return p.mode; }\n',
  'lib/init.c': '#include "../port.h"\nvoid port_init(struct port *p) { p->speed = 1; set_mode(p); }\n',
  'lib/mode.c': '#include "../port.h"\n#include "field.h"\nvoid set_mode(struct port *p) { p->FIELD = 2; }\n',
  'lib/field.h': '#define FIELD mode\n',
  'lib/other.c': 'int other(void) { return 1; }\n',
};

function project(files = FILES) {
  const cwd = scratchProject(files);
  const excludes = [{ base: cwd, patterns: ['lib/'] }];
  const settings = { ...defaultSettings(cwd), cacheDir: scratchProject(), paths: ['main.c'], excludes };
  return {
    cwd,
    write: (name: string, text: string) => fs.writeFileSync(path.join(cwd, name), text),
    async lint() {
      const { findings, cachedFiles } = await run(settings);
      return { rules: findings.map(({ rule }) => rule), cachedFiles };
    },
  };
}

test.each([
  ['lib/init.c', FILES['lib/init.c'].replace('set_mode(p);', '')],
  ['lib/mode.c', FILES['lib/mode.c'].replace('FIELD', 'speed')],
  ['lib/field.h', '#define FIELD speed\n'],
])('an edit to %s, which is excluded, refreshes the caller', async (name, text) => {
  const { lint, write } = project();
  expect(await lint()).toEqual({ rules: [], cachedFiles: 0 });
  expect(await lint()).toEqual({ rules: [], cachedFiles: 1 });
  write(name, text);
  expect(await lint()).toEqual({ rules: ['uninitialized-field'], cachedFiles: 0 });
  write(name, FILES[name]);
  expect((await lint()).rules).toEqual([]);
});

test('an edit to a file that was not asked keeps the result, and a new definition in it does not', async () => {
  const { lint, write } = project({ ...FILES, 'lib/field.h': '#define FIELD speed\n' });
  await lint();
  write('lib/other.c', 'int other(void) { return 2; }\n');
  expect(await lint()).toEqual({ rules: ['uninitialized-field'], cachedFiles: 1 });
  write('lib/other.c', '#include "../port.h"\nvoid set_mode(struct port *p) { p->mode = 3; }\n');
  expect(await lint()).toEqual({ rules: [], cachedFiles: 0 });
});

test('answers that outlive an edit of the caller do not outlive one of the callee', async () => {
  const { lint, write } = project();
  await lint();
  write('main.c', `${FILES['main.c']}int more;\n`);
  write('lib/field.h', '#define FIELD speed\n');
  expect((await lint()).rules).toEqual(['uninitialized-field']);
});

test('a claim about the project is refreshed when another file starts to name the thing', async () => {
  const main = 'int rate;\nint set(int n) { int rate = n; return rate; }\nint get(void) { return rate; }\n';
  const { lint, write } = project({ ...FILES, 'main.c': main });
  expect((await lint()).rules).toEqual(['shadowed-initializer']);
  write('lib/other.c', 'extern int rate;\nvoid reset(void) { rate = 1; }\n');
  expect((await lint()).rules).toEqual([]);
});

test('a caller is not linted again while an edited callee gives the same answers, and is once it does not', async () => {
  const { lint, write } = project();
  await lint();
  write('lib/mode.c', FILES['lib/mode.c'].replace('= 2', '= 2 + 0'));
  expect(await lint()).toEqual({ rules: [], cachedFiles: 1 });
  write('lib/init.c', `${FILES['lib/init.c']}int unrelated;\n`);
  expect(await lint()).toEqual({ rules: [], cachedFiles: 1 });
  write('lib/field.h', '#define FIELD speed\n');
  expect(await lint()).toEqual({ rules: ['uninitialized-field'], cachedFiles: 0 });
});

test('a claim about the project outlives an edit that does not bear on it', async () => {
  const main = 'int rate;\nint set(int n) { int rate = n; return rate; }\nint get(void) { return rate; }\n';
  const other = 'extern int rate;\nint twice(void) { return 2 * rate; }\n';
  const { lint, write } = project({ ...FILES, 'main.c': main, 'lib/other.c': other });
  await lint();
  write('lib/other.c', `${other}int unrelated;\n`);
  expect(await lint()).toEqual({ rules: ['shadowed-initializer'], cachedFiles: 1 });
  write('lib/other.c', `${other}void reset(void) { rate = 1; }\n`);
  expect(await lint()).toEqual({ rules: [], cachedFiles: 0 });
});

test('answers that were stored for another version of the caller confirm nothing', async () => {
  const { lint, write } = project();
  await lint();
  write('main.c', '#include "port.h"\nint other(void);\nint f(void) { struct port p; set_mode(&p); return p.mode; }\n');
  await lint();
  write('main.c', FILES['main.c']);
  write('lib/init.c', FILES['lib/init.c'].replace('set_mode(p);', ''));
  expect(await lint()).toEqual({ rules: ['uninitialized-field'], cachedFiles: 0 });
});
