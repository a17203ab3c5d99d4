import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { git, scratchProject, writeFiles } from '../support/cli.js';
import { commit, repository } from '../support/repository.js';
import { lines, lint, mistake, places } from './support.js';

const OLD = lines(mistake('one'), mistake('two'), mistake('three'));
const GROWN = OLD + lines(mistake('added'));

const changed = (root: string) => places(root, { diff: 'main' });

describe('--diff', () => {
  it('keeps committed, staged, unstaged and untracked changes', async () => {
    const root = repository({ 'a.c': OLD, 'b.c': OLD, 'sub/c.c': OLD, 'same.c': OLD });
    commit(root, { 'a.c': GROWN });
    writeFiles(root, { 'b.c': GROWN, 'sub/c.c': lines(mistake('first')) + OLD, 'sub/new.c': mistake('fresh') });
    git(root, 'add', 'b.c');
    expect(await changed(root)).toEqual(['a.c:4', 'b.c:4', 'sub/c.c:1', 'sub/new.c:1']);
    expect(await changed(`${root}/sub`)).toEqual(['sub/c.c:1', 'sub/new.c:1']);
    expect((await lint(root, { diff: 'main' })).summary.outsideDiff).toBe(12);
  });

  it('compares with the merge base, not with the tip', async () => {
    const root = repository({ 'a.c': OLD });
    git(root, 'checkout', '-q', 'main');
    commit(root, { 'a.c': '' });
    git(root, 'checkout', '-q', 'work');
    expect(await changed(root)).toEqual([]);
  });

  it('surfaces an old memset when a header gains a string', async () => {
    const header = (member: string) => lines('#include <string>', 'struct Row {', '  int id;', member, '};');
    const source = lines(
      '#include "row.h"',
      '#include <cstring>',
      'void clear(Row *row) { memset(row, 0, sizeof *row); }',
    );
    const root = repository({ 'row.h': header(''), 'row.cpp': source });
    writeFiles(root, { 'row.h': header('  std::string name;') });
    expect(await changed(root)).toEqual(['row.cpp:3']);
  });

  it.each([true, false])('follows a rename (staged: %s)', async (isStaged) => {
    const root = repository({ 'a.c': OLD });
    fs.rmSync(`${root}/a.c`);
    writeFiles(root, { 'moved/b.c': GROWN });
    if (isStaged) git(root, 'add', '-A');
    expect(await changed(root)).toEqual(['moved/b.c:4']);
  });

  it("is not misled by odd names, encodings, line ends or the user's settings", async () => {
    const name = '-é "q"\t[1] b.c';
    const wide = (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le');
    const root = repository({ [name]: OLD, 'wide.c': wide(OLD), 'ends.c': OLD, '.gitattributes': '* -diff' });
    const settings = { noprefix: 'true', external: 'false', renames: 'false', context: '9', relative: 'true' };
    for (const [key, value] of Object.entries(settings)) git(root, 'config', `diff.${key}`, value);
    writeFiles(root, { [name]: GROWN, 'wide.c': wide(GROWN), 'ends.c': OLD.replaceAll('\n', '\r\n') });
    expect(await changed(root)).toEqual([`${name}:4`, 'wide.c:4']);
  });

  it('looks into submodules', async () => {
    const root = repository({});
    git(root, '-c', 'protocol.file.allow=always', 'submodule', 'add', '-q', repository({ 'a.c': OLD }), 'lib');
    commit(root);
    writeFiles(root, { 'lib/a.c': GROWN });
    expect(await places(root, { diff: 'HEAD' })).toEqual(['lib/a.c:4']);
    expect(await changed(root)).toHaveLength(4);
  });

  it('says what to fetch in a shallow clone', async () => {
    const origin = repository({ 'a.c': OLD });
    commit(origin, { 'a.c': GROWN });
    const clone = scratchProject();
    git(clone, 'clone', '-q', '--depth=1', `file://${origin}`, '.');
    const error = await lint(clone, { diff: 'origin/main' }).catch((thrown) => thrown);
    const advice = /`git (fetch [^`]+)`/.exec(error.message)![1]!;
    git(clone, ...advice.replaceAll('"', '').split(' '));
    expect(await places(clone, { diff: 'origin/main' })).toEqual(['a.c:4']);
  });

  it('refuses an option, an unknown ref and a folder that is no repository', async () => {
    const root = repository({ 'a.c': OLD });
    await expect(lint(root, { diff: '--output=written' })).rejects.toThrow('is not a ref');
    await expect(lint(root, { diff: 'mian' })).rejects.toThrow('no commit named mian');
    await expect(lint(scratchProject({ 'a.c': '' }), { diff: 'main' })).rejects.toThrow('inside a git repository');
  });
});
