import { expect, test } from 'vitest';
import { defaultSettings } from '../../src/engine/settings.js';
import { lint } from '../../src/index.js';
import { scratchProject } from '../support/cli.js';
import { lines, places } from './support.js';

test('files of one run that share a header each have their own target', async () => {
  const use = lines('#include "word.h"', 'void f(void) { word w; memset(w, 0, 8); }');
  const cwd = scratchProject({ 'word.h': 'typedef char word[__SIZEOF_LONG__];\n', 'a.c': use, 'b.c': use, 'c.c': use });
  const compileByFile = new Map([[`${cwd}/b.c`, { ...defaultSettings(cwd).compile, m32: true }]]);
  expect(await places(cwd, { compileByFile })).toEqual(['b.c:2']);
});

test.each([
  ['-fshort-enums', 'enum colour { RED }', 1],
  ['-fshort-wchar', 'wchar_t', 2],
  ['-fpack-struct', 'struct s { char c; int i; }', 5],
  ['-m32', 'struct s { int i; long long l; }', 12],
])('%s in a compilation database makes `%s` fit %i bytes', async (flag, type, size) => {
  const text = lines(`typedef ${type} T;`, `void f(T *t) { char b[${size}]; memcpy(b, t, sizeof(T)); use(b); }`);
  const database = JSON.stringify([{ directory: '.', file: 'with.c', arguments: ['cc', flag] }]);
  const cwd = scratchProject({ 'with.c': text, 'without.c': text, 'compile_commands.json': database });
  const { findings } = await lint({ cwd, cache: false });
  expect(findings.map(({ path }) => path)).toEqual(['without.c']);
});
