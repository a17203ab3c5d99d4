import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { buildFolder, runCli, scratchProject } from './support/cli.js';
import { WITH_ERROR, WITH_WARNING } from './support/samples.js';

const library = await import(pathToFileURL(`${buildFolder()}/index.js`).href);
const cwd = scratchProject({ 'src/error.c': WITH_ERROR, 'warning.c': WITH_WARNING });

test('only `lint` is exported', () => {
  expect(Object.keys(library.default)).toEqual(['lint']);
});

test('it gives what the command line prints as JSON', async () => {
  const result = await library.lint({ cwd });
  expect(result.findings).toHaveLength(2);
  expect(result).toStrictEqual(JSON.parse(runCli(cwd, ['--format', 'json', '--verbose']).stdout));
});

test('calls at the same time keep their own options', async () => {
  const results = await Promise.all([
    library.lint({ cwd, paths: ['src'], rules: { 'sizeof-array-param': 'warning' } }),
    library.lint({ cwd: `${cwd}/src` }),
  ]);
  expect(results.map(({ findings }) => findings)).toMatchObject([
    [{ path: 'src/error.c', line: 2, level: 'warning' }],
    [{ path: 'error.c', line: 2, level: 'error' }],
  ]);
});

test.each([
  [{ cwd, paths: ['gone.c'] }, 'gone.c: no such file'],
  [{ cwd: `${cwd}/gone` }, 'no such folder'],
  [{ path: ['src'] }, 'unknown key `path`; did you mean `paths`?'],
  [{ paths: 'src' }, 'paths: must be a list'],
  [{ rules: { 'zero-length': 'off' } }, 'did you mean `zero-length-array`?'],
  [['src'], 'lint() takes options'],
])('it rejects bad options (%#)', async (options, message) => {
  await expect(library.lint(options)).rejects.toThrow(message);
});
