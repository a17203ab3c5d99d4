import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { ACTION, runAction } from '../support/action.js';
import { buildFolder, git, ROOT, scratchProject, writeFiles } from '../support/cli.js';
import { WITH_ERROR, WITH_WARNING } from '../support/samples.js';
import { sarifErrors } from '../support/sarif-schema.js';

const upstream = scratchProject({ 'old code/error.c': WITH_ERROR });
git(upstream, 'init', '-qb', 'main');
git(upstream, 'add', '.');
git(upstream, 'commit', '-qm', 'Old');
const base = git(upstream, 'rev-parse', 'HEAD');
git(upstream, 'switch', '-qc', 'feature');
writeFiles(upstream, { 'src/warning.c': WITH_WARNING });
git(upstream, 'add', '.');
git(upstream, 'commit', '-qm', 'New');

function checkout(...flags) {
  const workspace = scratchProject();
  git(workspace, 'clone', '-q', ...flags, `file://${upstream}`, '.');
  return workspace;
}

const workspace = checkout();
const run = (job) => runAction({ workspace, build: buildFolder(), ...job });
const PULL_REQUEST = { inputs: { 'only-changed': 'true' }, env: { GITHUB_BASE_REF: 'main' } };

test('action.yml is a composite action whose inputs reach it only through env', () => {
  expect(ACTION).toMatchObject({ name: 'cinit-lint', description: expect.any(String), runs: { using: 'composite' } });
  expect(Object.keys(ACTION.inputs)).toEqual(['paths', 'args', 'only-changed', 'fail-on', 'sarif-file']);
  for (const input of Object.values(ACTION.inputs)) {
    expect(input).toEqual({ description: expect.any(String), default: expect.any(String) });
  }
  for (const step of ACTION.runs.steps) {
    expect(step.shell).toBe('bash');
    expect(step.run).not.toContain('${{');
  }
});

test('the workflows in the docs parse, and give the action only inputs that it has', () => {
  const blocks = fs.readFileSync(`${ROOT}/docs/integrations.md`, 'utf8').matchAll(/^```yaml\n([^]*?)^```$/gm);
  const jobs = [...blocks].flatMap(([, text]) => Object.values(parse(text).jobs ?? {}));
  const uses = jobs.flatMap((job) => job.steps).filter((step) => step.uses?.includes('cinit-lint'));
  expect(uses.length).toBeGreaterThan(0);
  for (const step of uses) expect(Object.keys(ACTION.inputs)).toEqual(expect.arrayContaining(Object.keys(step.with)));
});

test('it annotates, fills the summary and the outputs, writes SARIF, and fails', () => {
  const { status, log, outputs, summary } = run({ inputs: { 'sarif-file': 'out/cinit lint.sarif' } });
  expect(status).toBe(1);
  expect(log).toMatch(/^::error file=old code\/error\.c,line=2,.*\n::warning file=src\/warning\.c,line=3,/);
  expect(outputs).toEqual({ findings: '2', errors: '1', warnings: '1', files: '2', 'functions-skipped': '0' });
  expect(summary).toContain('| error | old code/error.c:2 | sizeof-array-param |');
  expect(sarifErrors(JSON.parse(fs.readFileSync(`${workspace}/out/cinit lint.sarif`, 'utf8')))).toEqual([]);
});

test('paths, args and fail-on are passed on', () => {
  const inputs = { paths: '"old code"\n', args: '--rule sizeof-array-param=warning', 'fail-on': 'error' };
  expect(run({ inputs })).toMatchObject({ status: 0, outputs: { files: '1', warnings: '1' } });
});

test('an input is never run by a shell', () => {
  const { status } = run({ inputs: { paths: '$(touch ran) ; touch ran', args: '--exclude "`touch ran`"' } });
  expect([status, fs.existsSync(`${workspace}/ran`)]).toEqual([2, false]);
});

test.each([{ 'only-changed': 'yes' }, { args: '"open' }])('a bad input %j is named', (inputs) => {
  expect(run({ inputs })).toMatchObject({ status: 2, log: expect.stringContaining(`\`${Object.keys(inputs)[0]}\``) });
});

describe('only-changed', () => {
  test.each([
    ['a pull request', PULL_REQUEST, '1'],
    ['a push', { event: { before: base } }, '1'],
    ['a merge group', { event: { merge_group: { base_sha: base } } }, '1'],
    ['a new branch', { event: { before: '0'.repeat(40), created: true } }, '2'],
  ])('on %s', (_, job, findings) => {
    expect(run({ inputs: PULL_REQUEST.inputs, ...job }).outputs.findings).toBe(findings);
  });

  test('in a shallow clone says what to fetch', () => {
    const result = run({ ...PULL_REQUEST, workspace: checkout('--depth=1') });
    expect(result).toMatchObject({ status: 2, log: expect.stringContaining('fetch') });
  });
});
