import { expect, test } from 'vitest';
import { defaultSettings } from '../../src/engine/settings.js';
import { scratchProject } from '../support/cli.js';
import { lines, places } from './support.js';

test('files of one run that share a header each have their own target', async () => {
  const use = lines('#include "word.h"', 'void f(void) { word w; memset(w, 0, 8); }');
  const cwd = scratchProject({ 'word.h': 'typedef char word[__SIZEOF_LONG__];\n', 'a.c': use, 'b.c': use, 'c.c': use });
  const compileByFile = new Map([[`${cwd}/b.c`, { ...defaultSettings(cwd).compile, m32: true }]]);
  expect(await places(cwd, { compileByFile })).toEqual(['b.c:2']);
});
