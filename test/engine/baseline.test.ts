import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { scratchProject, writeFiles } from '../support/cli.js';
import { lines, lint, mistake, places, RULE } from './support.js';

const sized = (name: string) => lines(`int ${name}(int a[8]) {`, '  return sizeof a;', '}');

async function withBaseline(files: Record<string, string>) {
  const root = scratchProject(files);
  const baseline = `${root}/baseline.json`;
  return { root, baseline, written: await lint(root, { writeBaseline: baseline }) };
}

describe('a baseline', () => {
  it('is versioned and sorted, and leaves nothing to report', async () => {
    const { root, baseline, written } = await withBaseline({ 'src/b.c': mistake('b'), 'a.c': mistake('a') });
    expect(written).toMatchObject({ findings: [], summary: { baselined: 2 } });
    expect(JSON.parse(fs.readFileSync(baseline, 'utf8'))).toMatchObject({
      version: 1,
      findings: [
        { path: 'a.c', rule: RULE },
        { path: 'src/b.c', rule: RULE },
      ],
    });
    expect(await lint(root, { baseline })).toMatchObject({ findings: [], summary: { baselined: 2 } });
    expect(await places(`${root}/src`, { baseline })).toEqual([]);
  });

  it('survives moved lines, spacing, comments and line ends, as the fingerprint does', async () => {
    const { root, baseline } = await withBaseline({ 'a.c': sized('a') });
    const before = (await lint(root)).findings[0]!.fingerprint;
    writeFiles(root, { 'a.c': 'int added;\r\n\r\nint a(int a[8])\r\n{\r\n\treturn  sizeof a ; // bytes\r\n}' });
    expect(await places(root, { baseline })).toEqual([]);
    expect((await lint(root)).findings[0]!.fingerprint).toBe(before);
  });

  it.each([
    ['below', sized('old') + sized('copy'), 'a.c:5'],
    ['above', sized('copy') + sized('old'), 'a.c:2'],
  ])('takes a copy %s the old mistake for new', async (_, source, place) => {
    const { root, baseline } = await withBaseline({ 'a.c': sized('old') });
    writeFiles(root, { 'a.c': source });
    expect(await places(root, { baseline })).toEqual([place]);
    expect(new Set((await lint(root)).findings.map(({ fingerprint }) => fingerprint)).size).toBe(2);
  });

  it('is read with a byte-order mark and CRLF, in another folder', async () => {
    const { baseline } = await withBaseline({ 'a.c': mistake('a') });
    const saved = `\ufeff${fs.readFileSync(baseline, 'utf8').replaceAll('\n', '\r\n')}`;
    const root = scratchProject({ 'a.c': mistake('a'), 'b.c': mistake('a'), 'known.json': saved });
    expect(await places(root, { baseline: `${root}/known.json` })).toEqual(['b.c:1']);
  });

  it.each([
    ['<<<<<<< HEAD', /not valid JSON/],
    ['null', /no version/],
    ['{"version": 2}', /version 2/],
    ['{"version": 1}', /no list of findings/],
    ['{"version": 1, "findings": [null]}', /entry 1/],
  ])('is refused when it holds %s', async (content, cause) => {
    const root = scratchProject({ 'a.c': '', 'known.json': content });
    await expect(lint(root, { baseline: `${root}/known.json` })).rejects.toThrow(cause);
  });
});
