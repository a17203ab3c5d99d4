import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { Store } from '../../src/engine/cache/store.js';
import type { Settings } from '../../src/engine/settings.js';
import { digest } from '../../src/source/digest.js';
import { scratchProject, writeFiles } from '../support/cli.js';
import { LINKED_FILES, lines, lint, mistake, placesOf, RULE } from './support.js';

const ARRAY = 'typedef int row[8];';
const POINTER = 'typedef int *row;';
const USER = lines('#include "outer.h"', 'int f(row a) { return sizeof a; }');

const filesIn = (folder: string) =>
  fs
    .readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .map((name) => `${folder}/${name}`)
    .filter((path) => fs.statSync(path).isFile());

function cachedProject(files: Record<string, string>) {
  const root = scratchProject(files);
  const cacheDir = scratchProject();
  async function again(settings: Partial<Settings> = {}) {
    const result = await lint(root, { cache: true, cacheDir, ...settings });
    return { places: placesOf(result), hits: result.cachedFiles };
  }
  return { root, cacheDir, again };
}

describe('the cache', () => {
  it('serves every file of a second run, and links them as before', async () => {
    const { again } = cachedProject(LINKED_FILES);
    expect(await again()).toEqual({ places: ['use.c:5'], hits: 0 });
    expect(await again()).toEqual({ places: ['use.c:5'], hits: 3 });
  });

  it.each<[string, Record<string, string>, Record<string, string>]>([
    ['the file changes', { 'inc/row.h': POINTER }, { 'src/a.c': lines('', mistake('f')) }],
    ['a header of a header changes', { 'inc/row.h': POINTER }, { 'inc/row.h': ARRAY }],
    ['a missing header appears', {}, { 'inc/row.h': ARRAY }],
    ['a nearer header appears', { 'inc/row.h': POINTER }, { 'src/row.h': ARRAY }],
  ])('misses only the dependent file when %s', async (_, before, after) => {
    const { root, again } = cachedProject({ 'src/a.c': USER, 'src/outer.h': '#include "row.h"', 'b.c': '', ...before });
    const paths = ['src/a.c', 'b.c'];
    expect(await again({ paths })).toEqual({ places: [], hits: 0 });
    writeFiles(root, after);
    expect(await again({ paths })).toEqual({ places: ['src/a.c:2'], hits: 1 });
  });

  it("misses when a header's includer changes", async () => {
    const includer = (type: string) => ({ 'a.c': lines(type, '#include "a.h"') });
    const { root, again } = cachedProject({ 'a.h': 'static int f(row a) { return sizeof a; }', ...includer(POINTER) });
    await again({ paths: ['a.h'] });
    writeFiles(root, includer(ARRAY));
    expect(await again({ paths: ['a.h'] })).toEqual({ places: ['a.h:1'], hits: 0 });
  });

  it.each<Partial<Settings>>([
    { target: 'ilp32' },
    { maxConfigs: 1 },
    { encoding: 'gbk' },
    { forcedRules: { [RULE]: 'off' } },
    { functions: { noReturn: ['die'], allocating: [], initializing: [] } },
    { compile: { includeDirs: [], defines: ['A'], undefines: [], forcedIncludes: [] } },
  ])('misses under %j', async (settings) => {
    const { again } = cachedProject({ 'a.c': mistake('a') });
    await again();
    expect((await again(settings)).hits).toBe(0);
  });

  it('only costs time when it is damaged or cannot be written', async () => {
    const { root, cacheDir, again } = cachedProject({ 'a.c': mistake('a') });
    await again();
    for (const path of filesIn(cacheDir)) fs.truncateSync(path, fs.statSync(path).size - 3);
    expect(await again()).toEqual({ places: ['a.c:1'], hits: 0 });
    expect((await again()).hits).toBe(1);
    expect(await again({ cacheDir: `${root}/a.c/cache` })).toEqual({ places: ['a.c:1'], hits: 0 });
  });

  it('is shared by runs at the same time', async () => {
    const { again } = cachedProject(LINKED_FILES);
    for (const { places } of await Promise.all([again(), again(), again()])) expect(places).toEqual(['use.c:5']);
    expect((await again()).hits).toBe(3);
  });
});

describe('Store', () => {
  it('drops the records used longest ago, and nothing else', () => {
    const folder = scratchProject({ 'ab/notes.txt': 'not a record' });
    const store = new Store(folder, 256 * 4096 * 3);
    const keys = ['1', '2', '3', '4', '0'].map((last) => `ab${digest(last).slice(3)}${last}`);
    for (const [index, key] of keys.slice(0, 4).entries()) {
      store.put(key, index);
      fs.utimesSync(`${folder}/ab/${key}.facts`, index, index);
    }
    store.get(keys[0]!);
    store.put(keys[4]!, 4);
    expect(keys.map((key) => store.get(key))).toEqual([0, undefined, undefined, 3, 4]);
    expect(fs.existsSync(`${folder}/ab/notes.txt`)).toBe(true);
  });
});
