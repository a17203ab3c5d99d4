import fc from 'fast-check';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { nameFromBytes, systemPath } from '../../src/source/file-names.js';
import { lines, mistake } from '../engine/support.js';
import { cliPath, git, runCli, scratchProject } from '../support/cli.js';
import { propertyOptions } from '../support/property.js';

describe.skipIf(process.platform !== 'linux')('a name that is not UTF-8', () => {
  const inside = (cwd: string, name: string) => Buffer.concat([Buffer.from(`${cwd}/`), Buffer.from(name, 'latin1')]);
  const compact = ['--no-cache', '--format', 'compact'];

  function project(text = lines('#include "near.h"', 'int f(row a) { return sizeof a; }')) {
    const cwd = scratchProject();
    fs.mkdirSync(inside(cwd, 'd\xfcr'));
    fs.writeFileSync(inside(cwd, 'd\xfcr/near.h'), 'typedef int row[8];\n');
    fs.writeFileSync(inside(cwd, 'd\xfcr/caf\xe9.c'), text);
    return cwd;
  }

  test('keeps its bytes', () => {
    fc.assert(
      fc.property(fc.uint8Array(), (bytes) => Buffer.from(systemPath(nameFromBytes(Buffer.from(bytes)))).equals(bytes)),
      propertyOptions(300),
    );
  });

  test.each(['.', "'**/*.c'", '*/*.c'])('is linted when the shell is given %s', (argument) => {
    const args = ['-c', `"$@" ${argument}`, 'sh', process.execPath, cliPath(), ...compact];
    const { status, stdout } = spawnSync('sh', args, { cwd: project(), encoding: 'utf8' });
    expect([status, stdout.split(':')[0]]).toEqual([1, 'd\\xFCr/caf\\xE9.c']);
  });

  test('is percent-encoded in SARIF, and kept in a baseline', () => {
    const cwd = project();
    expect(runCli(cwd, ['--no-cache', '--format', 'sarif']).stdout).toContain('"uri": "d%FCr/caf%E9.c"');
    runCli(cwd, ['--no-cache', '--write-baseline', 'known.json']);
    expect(runCli(cwd, ['--no-cache', '--baseline', 'known.json']).stdout).toContain('1 in the baseline');
  });

  test('is followed through git', () => {
    const cwd = project(lines(mistake('old')));
    for (const args of ['init', 'add .', 'commit -m first']) git(cwd, ...args.split(' '));
    fs.appendFileSync(inside(cwd, 'd\xfcr/caf\xe9.c'), lines(mistake('fresh')));
    expect(runCli(cwd, [...compact, '--new-since', 'HEAD']).stdout.match(/\.c:\d+/g)).toEqual(['.c:2']);
  });

  test('is fixed in place', () => {
    const cwd = project('struct m { int n; char d[0]; };\n');
    runCli(cwd, ['--no-cache', '--fix', '--rule', 'zero-length-array=warning']);
    expect(fs.readFileSync(inside(cwd, 'd\xfcr/caf\xe9.c'), 'utf8')).toBe('struct m { int n; char d[]; };\n');
  });
});
