// Several parts in one repository: overrides, nested configuration files, and the warnings about them.

import { describe, expect, test } from 'vitest';
import type { LintOptions } from '../../src/api.js';
import { resolveSettings } from '../../src/config/resolve.js';
import { showSettings } from '../../src/config/show-settings.js';
import { BYTES_PER_THREAD } from '../../src/engine/execute/execute.js';
import { lines, lint, mistake, placesOf, RULE } from '../engine/support.js';
import { runCli, scratchProject, writeFiles } from '../support/cli.js';
import { repository } from '../support/repository.js';

const CONFIG = '.cinit-lint.toml';
/** A finding where a pointer has fewer than 8 bytes. */
const NEEDS_64_BITS = lines('void f(void) { char b[sizeof(void *)]; memset(b, 0, 8); use(b); }');
/** A finding where `SIZE` is less than 8. */
const NEEDS_SIZE = lines('#include "size.h"', 'void f(void) { char b[SIZE]; memset(b, 0, 8); use(b); }');

async function check(cwd: string, options: LintOptions = {}) {
  const warnings: string[] = [];
  const { settings } = await resolveSettings({ cwd, cache: false, ...options }, (text) => warnings.push(text));
  const result = await lint(cwd, settings);
  return { places: placesOf(result), warnings, result };
}

const override = (paths: string, ...keys: string[]) => lines('[[overrides]]', `paths = ["${paths}"]`, ...keys);

describe('an override', () => {
  test('sets the target, unless a flag does', async () => {
    const files = { 'fw/a.c': NEEDS_64_BITS, 'host/a.c': NEEDS_64_BITS };
    const cwd = scratchProject({ ...files, [CONFIG]: override('fw/', 'target = "ilp32"') });
    expect(await check(cwd)).toMatchObject({ places: ['fw/a.c:1'], warnings: [] });
    expect((await check(cwd, { target: 'lp64' })).places).toEqual([]);
  });

  test('sets macros over those of the file and of earlier overrides, and under flags', async () => {
    const config =
      lines('defines = ["SIZE=4"]') +
      override('[bc].c', 'defines = ["SIZE=8"]') +
      override('c.c', 'undefines = ["SIZE"]');
    const size = lines('#ifndef SIZE', '#define SIZE 2', '#endif');
    const cwd = scratchProject({
      [CONFIG]: config,
      'size.h': size,
      'a.c': NEEDS_SIZE,
      'b.c': NEEDS_SIZE,
      'c.c': NEEDS_SIZE,
    });
    expect((await check(cwd)).places).toEqual(['a.c:2', 'c.c:2']);
    expect((await check(cwd, { defines: ['SIZE=9'] })).places).toEqual([]);
  });

  test('has its include folders searched first', async () => {
    const cwd = scratchProject({
      [CONFIG]: lines('include-dirs = ["big"]') + override('b.c', 'include-dirs = ["small"]'),
      'big/size.h': '#define SIZE 8\n',
      'small/size.h': '#define SIZE 4\n',
      'a.c': NEEDS_SIZE,
      'b.c': NEEDS_SIZE,
    });
    expect((await check(cwd)).places).toEqual(['b.c:2']);
  });

  test('reaches a header through its includer', async () => {
    const files = { 'a.c': '#include "x.h"\n', 'x.h': NEEDS_64_BITS, [CONFIG]: override('*.c', 'target = "ilp32"') };
    expect((await check(scratchProject(files))).places).toEqual(['x.h:1']);
  });

  test('sets the encoding', async () => {
    const text = Buffer.from(`${mistake('f')} // é\n`, 'latin1');
    const cwd = scratchProject({
      'a.c': text,
      'b.c': text,
      [CONFIG]: lines('encoding = "cp1252"') + override('b.c', 'encoding = "cp1251"'),
    });
    const { result } = await check(cwd);
    expect(['a.c', 'b.c'].map((name) => result.source(`${cwd}/${name}`)?.text.at(-2))).toEqual(['é', 'й']);
  });

  test.each([
    ['target = "ilp32"', NEEDS_64_BITS],
    [
      'encoding = "shift_jis"',
      Buffer.from(`// caf\xe9\\\n${mistake('f')}\n// ${'d\xe9j\xe0 vu '.repeat(20)}`, 'latin1'),
    ],
  ])('with %s is not answered from the cache, nor merged with shards made without it', async (key, text) => {
    const cwd = scratchProject({ 'a.c': text });
    const cached = { cache: true, cacheDir: scratchProject() };
    const shard = async (index: number) => {
      const { settings } = await resolveSettings({ cwd, cache: false }, () => {});
      await lint(cwd, { ...settings, shard: { index, count: 2, output: `${cwd}/${index}.facts` } });
    };
    expect((await check(cwd, cached)).places).toEqual([]);
    await shard(1);
    writeFiles(cwd, { [CONFIG]: override('a.c', key) });
    expect((await check(cwd, cached)).places).toHaveLength(1);
    await shard(2);
    await expect(lint(cwd, { merge: ['1.facts', '2.facts'] })).rejects.toThrow('other options');
  });
});

describe('a nested configuration file', () => {
  const files = {
    [CONFIG]: lines(`rules.${RULE} = "off"`),
    'a.c': NEEDS_64_BITS + mistake('g'),
    [`fw/${CONFIG}`]: lines('target = "ilp32"', 'exclude = ["gen.c"]'),
    'fw/a.c': NEEDS_64_BITS + mistake('g'),
    'fw/gen.c': NEEDS_64_BITS,
    [`fw/sim/${CONFIG}`]: override('quiet.c', `rules.${RULE} = "off"`),
    'fw/sim/a.c': NEEDS_64_BITS + mistake('g'),
    'fw/sim/quiet.c': mistake('g'),
    'tool/gen.c': 'char s[1] = "abc";',
  };
  const nested = ['fw/a.c:1', 'fw/a.c:2', 'fw/sim/a.c:2', 'tool/gen.c:1'];

  test('takes the place of the outer ones for its files alone, unless the key says no', async () => {
    const cwd = scratchProject(files);
    expect(await check(cwd)).toMatchObject({ places: nested, warnings: [] });
    expect((await check(cwd, { paths: ['fw/a.c'] })).places).toEqual(nested.slice(0, 2));
    writeFiles(cwd, { [CONFIG]: `nested-configs = true\n${files[CONFIG]}` });
    expect((await check(cwd)).places).toEqual(nested);
    writeFiles(cwd, { [CONFIG]: `nested-configs = false\n${files[CONFIG]}` });
    expect(await check(cwd)).toMatchObject({ places: ['tool/gen.c:1'], warnings: [] });
  });

  test('gives a file the same findings from any folder', async () => {
    const root = repository({ ...files, [CONFIG]: `exclude = ["old.c"]\n${files[CONFIG]}`, 'fw/old.c': mistake('g') });
    for (const folder of ['.', 'fw', 'fw/sim', 'tool'])
      expect((await check(`${root}/${folder}`, { paths: [root] })).places).toEqual(nested);
  });

  test('is linted from within, though an outer one excludes its folder', async () => {
    const root = repository({ [CONFIG]: 'exclude = ["fw/"]', [`fw/${CONFIG}`]: '', 'fw/a.c': mistake('g') });
    expect([(await check(root)).places, (await check(`${root}/fw`)).places]).toEqual([[], ['fw/a.c:1']]);
  });

  test('brings its own baseline', async () => {
    const root = repository({ [`fw/${CONFIG}`]: 'baseline = "old.json"', 'fw/a.c': mistake('g'), 'b.c': mistake('h') });
    await lint(`${root}/fw`, { writeBaseline: `${root}/fw/old.json` });
    expect(await check(root)).toMatchObject({ places: ['b.c:1'], warnings: [] });
  });

  test('brings its own database and number of passes', async () => {
    const cwd = scratchProject({
      [`fw/${CONFIG}`]: 'max-configs = 1',
      'fw/build/compile_commands.json': JSON.stringify([{ directory: '..', file: 'a.c', command: 'cc -m32' }]),
      'fw/a.c': NEEDS_64_BITS + lines('#ifdef X', mistake('g'), '#endif'),
    });
    // The second is the branch that was left unread, and not the mistake in it.
    expect((await check(cwd)).places).toEqual(['fw/a.c:1', 'fw/a.c:2']);
  });

  test('that is broken stops only a run that needs it', async () => {
    const cwd = scratchProject({ 'a.c': '', 'fw/a.c': '', [`fw/${CONFIG}`]: 'target = 3' });
    await expect(check(cwd)).rejects.toThrow(`fw/${CONFIG}:1:1: target`);
    expect((await check(cwd, { paths: ['a.c'] })).warnings).toEqual([]);
  });

  test('holds in worker threads, also for a callee that is not linted', () => {
    const filler = `/*${' '.repeat(BYTES_PER_THREAD)}*/`;
    const use = lines('#include "s.h"', 'int f(void) { struct s s; fill(&s); return s.a; }', filler);
    const cwd = scratchProject({
      [`lib/${CONFIG}`]: 'defines = ["FIELD=b"]',
      's.h': lines('struct s { int a, b; };', 'void fill(struct s *s);', '#ifndef FIELD', '#define FIELD a', '#endif'),
      'lib/fill.c': lines('#include "s.h"', 'void fill(struct s *s) { s->FIELD = 1; }'),
      'app/a.c': use,
      'app/b.c': use.replace('int f(', 'int g('),
    });
    expect(runCli(cwd, ['app', '-j2', '--no-cache']).status).toBe(1);
  });
});

describe('a setting that does nothing gets a warning', () => {
  const database = (file: string) => JSON.stringify([{ directory: '/old/tree', file, command: 'cc -m32' }]);

  test.each<[string, LintOptions, Record<string, string>]>([
    ['-I: `inc` does not exist', { includeDirs: ['inc'] }, {}],
    ['-I: `src/a.c` is not a folder', { includeDirs: ['src/a.c'] }, {}],
    ['--exclude: `src\\gen` has a backslash', { exclude: ['src\\gen'] }, {}],
    [`${CONFIG}: include-dirs: \`inc\` does not exist`, {}, { [CONFIG]: 'include-dirs = ["inc", "src"]' }],
    ['write `vendor/*`', {}, { [CONFIG]: "exclude = ['vendor\\*', 'lib\\[1\\]']" }],
    ['`#old` is read as a comment', {}, { [CONFIG]: 'exclude = ["#old"]' }],
    ['`A` is also in defines', {}, { [CONFIG]: 'defines = ["A=1"]\nundefines = ["A"]' }],
    ['`die()` is not the name of a function', {}, { [CONFIG]: 'functions.no-return = ["die()", "app::die"]' }],
    ['override 1: it sets nothing', {}, { [CONFIG]: override('src') }],
    ['override 1: its paths match no C or C++ file', {}, { [CONFIG]: override('scr/', 'target = "ip16"') }],
    ['fail-on is for a whole run', {}, { [`src/${CONFIG}`]: 'fail-on = "never"' }],
    ['has no entry for any file of this project', {}, { 'compile_commands.json': database('other.c') }],
    ['was made in /old/tree', {}, { 'compile_commands.json': database('src/a.c') }],
  ])('%s', async (warning, options, files) => {
    const { warnings } = await check(scratchProject({ 'src/a.c': '', ...files }), options);
    expect(warnings).toEqual([expect.stringContaining(warning)]);
  });

  test('but not because only other files are linted', async () => {
    const cwd = scratchProject({
      'new.c': '',
      'src/a.c': '',
      [CONFIG]: override('src/*.c', 'target = "ip16"'),
      'compile_commands.json': JSON.stringify([{ directory: '.', file: 'src/a.c', command: 'cc' }]),
    });
    expect((await check(cwd, { paths: ['new.c'] })).warnings).toEqual([]);
  });
});

describe('--show-settings', () => {
  const files = {
    [CONFIG]:
      lines('defines = ["A", "B"]', 'exclude = ["x.h"]') +
      override('fw/', 'target = "ip16"', 'defines = ["B=2"]', `rules.${RULE} = "off"`),
    'compile_commands.json': JSON.stringify([{ directory: '.', file: 'fw/a.c', command: 'cc -Ifw -fshort-enums' }]),
    'fw/a.c': '#include "x.h"\n',
    'fw/x.h': '',
    [`lib/${CONFIG}`]: 'encoding = "gbk"',
    'lib/b.c': '',
  };
  const rowsOf = (text: string) => text.split('\n').map((row) => row.replace(/ +#/, ' #'));

  test('names the origin of each value', () => {
    const { status, stdout } = runCli(scratchProject(files), ['--show-settings', 'fw/x.h', '-UC']);
    expect(status).toBe(0);
    expect(rowsOf(stdout)).toEqual(
      expect.arrayContaining([
        `excluded = true # ${CONFIG}`,
        'language = c # includer',
        `target = ip16 # ${CONFIG}, override 1`,
        'size flag = -fshort-enums # compile_commands.json',
        'include-dirs = fw # compile_commands.json',
        `defines = A # ${CONFIG}`,
        `defines = B=2 # ${CONFIG}, override 1`,
        'undefines = C # command line',
        'max-configs = none # default',
        `rules.${RULE} = off # ${CONFIG}, override 1`,
      ]),
    );
  });

  test('follows a nested file, and refuses what cannot be linted', async () => {
    const options = { cwd: scratchProject(files) };
    const show = (file: string) => showSettings(file, options, () => {});
    const text = await show('lib/b.c');
    expect(rowsOf(text)).toContain(`encoding = gbk # lib/${CONFIG}`);
    expect(text).not.toContain('defines');
    await expect(show('gone.c')).rejects.toThrow('no such file');
    await expect(show('lib')).rejects.toThrow('is not a C or C++ file');
  });
});
