import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { renderGithub } from '../../src/report/github.js';
import { severestAndNewestFirst } from '../../src/report/newest-first.js';
import { cleanEnvironment, git, GIT_TEST_OPTIONS, scratchProject, writeFiles } from '../support/cli.js';
import { finding, FULL_REPORT, reportOf } from './sample.js';

const render = (report, summaryFile = '', warn = () => {}) => renderGithub(report, { warn }, summaryFile);
const lineOf = (path, line) => ({ path, line, column: 1, endLine: line, endColumn: 2 });
const many = (count, parts) => Array.from({ length: count }, () => finding(parts));

test('messages and properties are escaped', async () => {
  const output = await render(
    reportOf([finding({ message: '5%: a,b', help: 'h', location: lineOf('/repo/a,b:%.c', 1) })]),
  );
  expect(output.split('\n')[0]).toBe(
    '::error file=a%2Cb%3A%25.c,line=1,endLine=1,col=1,endColumn=2,title=string-literal-write::5%25: a,b%0Ahelp: h',
  );
});

test('a span over several lines has no columns', async () => {
  const output = await render(reportOf([finding({ location: { ...lineOf('/repo/a.c', 1), endLine: 3 } })]));
  expect(output).toMatch(/^::error file=a.c,line=1,endLine=3,title=/);
});

test('the text report stands between stop-commands and a token that is new each time', async () => {
  const tokenOf = (output) => /^::stop-commands::(.{32,})\n[^]*\n::\1::\n$/m.exec(output)[1];
  expect(tokenOf(await render(FULL_REPORT))).not.toBe(tokenOf(await render(FULL_REPORT)));
});

test('ten annotations per level are kept, errors first, and the log has all', async () => {
  const output = await render(reportOf([...many(15, { level: 'warning' }), ...many(12, { level: 'error' })]));
  const commands = output.match(/^::(error|warning|notice)/gm);
  expect(commands).toEqual([...Array(10).fill('::error'), ...Array(10).fill('::warning'), '::notice']);
  expect(output).toContain('::7 more findings left out');
  expect(output.match(/^(error|warning)\[/gm)).toHaveLength(27);
});

test('the job summary is appended, and stays within 1 MiB', async () => {
  const file = `${scratchProject({ 'summary.md': 'earlier\n' })}/summary.md`;
  await render(reportOf([...many(1500, { level: 'warning', message: 'x'.repeat(1000) }), finding()]), file);
  const summary = fs.readFileSync(file, 'utf8');
  expect(Buffer.byteLength(summary)).toBeLessThanOrEqual(1024 * 1024);
  expect(summary).toMatch(/^earlier\n## cinit-lint\n[^]* --- \|\n\| error /);
  const rows = summary.match(/^\| (error|warning) /gm).length;
  expect(summary).toContain(`Left out for lack of room: ${1501 - rows} findings.`);
});

test('a job summary that cannot be written costs only itself', async () => {
  const warn = vi.fn();
  expect(await render(FULL_REPORT, scratchProject(), warn)).toContain('::error ');
  expect(warn).toHaveBeenCalledWith('cannot write the job summary: is a folder');
});

describe('newest first', () => {
  function commit(root, year, files) {
    writeFiles(root, files);
    git(root, 'add', '.');
    const env = cleanEnvironment({ GIT_COMMITTER_DATE: `${year}-01-01T00:00:00Z` });
    execFileSync('git', [...GIT_TEST_OPTIONS, 'commit', '-qm', 'change'], { cwd: root, env });
  }

  test('goes by level, then by the last change to a line of the finding or its notes', () => {
    const root = scratchProject();
    git(root, 'init', '-q');
    commit(root, 2020, { 'a.c': '1\n2\n3\n4\n', '-b.h': '1\n' });
    commit(root, 2021, { 'a.c': '1\ntwo\n3\n4\n' });
    commit(root, 2022, { '-b.h': 'one\n' });
    writeFiles(root, { 'a.c': '1\ntwo\n3\nfour\n', 'z.c': '1\n' });
    const on = (message, file, line, parts = {}) =>
      finding({ message, location: lineOf(`${root}/${file}`, line), ...parts });
    const findings = [
      on('2020', 'a.c', 1),
      on('2021', 'a.c', 2),
      on('2022 by its note', 'a.c', 3, { notes: [{ location: lineOf(`${root}/-b.h`, 1), message: '' }] }),
      on('warning', 'a.c', 4, { level: 'warning' }),
      on('uncommitted', 'a.c', 4),
      on('untracked', 'z.c', 1),
    ];
    const order = severestAndNewestFirst(findings, root).map(({ message }) => message);
    expect(order).toEqual(['uncommitted', 'untracked', '2022 by its note', '2021', '2020', 'warning']);
  });

  test('finds the newest among more files than it blames', () => {
    const root = scratchProject();
    const names = Array.from({ length: 60 }, (_, index) => `${index + 10}.c`);
    git(root, 'init', '-q');
    commit(root, 2020, Object.fromEntries(names.map((name) => [name, 'old\n'])));
    commit(root, 2021, { '69.c': 'new\n' });
    const findings = names.map((name) => finding({ message: name, location: lineOf(`${root}/${name}`, 1) }));
    expect(severestAndNewestFirst(findings, root)[0].message).toBe('69.c');
  });
});
