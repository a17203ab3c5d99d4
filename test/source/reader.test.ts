import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { FileReader, MAX_SOURCE_BYTES, readText, UNSTABLE } from '../../src/source/reader.js';
import { writeAtomically } from '../../src/source/write.js';
import { scratchProject } from '../support/cli.js';

describe('FileReader', () => {
  it.each([
    ['a FIFO', (path: string) => execFileSync('mkfifo', [path]), /not a regular file/],
    ['a device', (path: string) => fs.symlinkSync('/dev/zero', path), /not a regular file/],
    ['a dangling link', (path: string) => fs.symlinkSync('gone.c', path), /symbolic link to a file that does not/],
    ['a link to itself', (path: string) => fs.symlinkSync(path, path), /loop of symbolic links/],
    ['a folder', (path: string) => fs.mkdirSync(path), /is a folder/],
    ['a missing file', () => undefined, /no such file/],
  ])('names the cause for %s', (_, create, cause) => {
    const path = `${scratchProject()}/a.c`;
    create(path);
    expect(() => new FileReader().read(path)).toThrow(cause);
  });

  it('names the size limit', () => {
    const path = `${scratchProject({ 'a.c': '' })}/a.c`;
    fs.truncateSync(path, MAX_SOURCE_BYTES + 1);
    expect(() => new FileReader().read(path)).toThrow('file size limit of 64 MB');
  });

  it('keeps the digest of what it read, and notices a second, different read', () => {
    const path = `${scratchProject({ 'a.c': 'int a;' })}/a.c`;
    const reader = new FileReader();
    const first = reader.digestOf(path);
    fs.writeFileSync(path, 'int b;');
    expect(reader.digestOf(path)).toBe(first);
    reader.text(path);
    expect(reader.digestOf(path)).toBe(UNSTABLE);
  });

  it('reads settings with a byte-order mark', () => {
    expect(readText(`${scratchProject({ 'a.json': '\ufeff{}' })}/a.json`)).toBe('{}');
  });
});

describe('writeAtomically', () => {
  it('keeps the mode and a link', () => {
    const folder = scratchProject({ 'real.c': 'old' });
    fs.chmodSync(`${folder}/real.c`, 0o750);
    fs.symlinkSync('real.c', `${folder}/link.c`);
    writeAtomically(`${folder}/link.c`, 'new');
    expect(fs.readlinkSync(`${folder}/link.c`)).toBe('real.c');
    expect(fs.readFileSync(`${folder}/real.c`, 'utf8')).toBe('new');
    expect(fs.statSync(`${folder}/real.c`).mode & 0o777).toBe(0o750);
  });

  it('leaves the old content and no litter when writing fails halfway', () => {
    const folder = scratchProject({ 'a.c': 'old' });
    function* parts() {
      yield 'half';
      throw Object.assign(new Error(), { code: 'ENOSPC' });
    }
    expect(() => writeAtomically(`${folder}/a.c`, parts())).toThrow('cannot be written: the disk is full');
    expect(fs.readdirSync(folder)).toEqual(['a.c']);
    expect(fs.readFileSync(`${folder}/a.c`, 'utf8')).toBe('old');
  });
});
