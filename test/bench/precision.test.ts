import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { cliPath, scratchProject } from '../support/cli.js';

const MAIN = path.resolve('bench/precision/main.js');
const HEAD = 'package path line rule level run verdict cause';

const tsv = (...lines: string[]) => lines.map((line) => `${line.replaceAll(' ', '\t')}\n`).join('');

function finding(line: number, notes: number[] = [], level = 'error') {
  const at = (line: number) => ({ path: 'a.c', line, message: 'text' });
  return { rule: 'r', level, ...at(line), notes: notes.map(at) };
}

function project(rows: string[], findings: object[], files = {}) {
  const report = (findings: object[]) => JSON.stringify({ findings, summary: { problems: [] } });
  return scratchProject({
    'packages.tsv': tsv('package batch', 'p one', 'q two'),
    'ledger.tsv': tsv(HEAD, ...rows),
    'saved/p.json': report(findings),
    'saved/q.json': report([]),
    ...files,
  });
}

function bench(cwd: string, ...args: string[]) {
  const env = { ...process.env, INIT_CWD: cwd };
  return spawnSync(process.execPath, [MAIN, '--ledger', '.', ...args], { env, encoding: 'utf8' });
}

test('lists what is new, gone and unjudged, and scores findings and causes at their present level', () => {
  const rows = [
    'p a.c 1 r error first bug typo',
    'p a.c 2 r error first false macro',
    'p a.c 3 r error first false macro',
    'p a.c 4 r error first true deliberate',
    'p a.c 5 r error first false stub',
    'p a.c 6 r error later unjudged text',
  ];
  const findings = [finding(1), finding(2), finding(3), finding(4, [], 'warning'), finding(6), finding(7)];
  const { stdout, status } = bench(project(rows, findings), '--from', 'saved');
  expect(stdout).toContain('Gone (1):\n\n- p/a.c:5 error r: false, stub');
  expect(stdout).toContain('New (1):\n\n- p/a.c:7 ');
  expect(stdout).toContain('Unjudged (1):\n\n- p/a.c:6 ');
  expect(stdout).toContain('| r | error | 1 of 3 (33%) | 1 of 2 (50%) | 1 |');
  expect(stdout).toContain('| r | warning | 1 of 1 (100%) | 1 of 1 (100%) | 0 |');
  expect(stdout).toContain('Batch one: a false error in 1 of 1 packages.\nBatch two: a false error in 0 of 1');
  expect(status).toBe(0);
});

test.each([
  ['is lost', [finding(1)], 1],
  ['is named by another rule only', [finding(1), { ...finding(9, [2]), rule: 'other' }], 1],
  ['is another site of a merged finding', [finding(1, [2])], 0],
])('a known bug that %s', (_, findings, status) => {
  const rows = ['p a.c 1 r error first bug typo', 'p a.c 2 r error first bug typo'];
  expect(bench(project(rows, findings), '--from', 'saved').status).toBe(status);
});

test('records new findings, and scores a first run apart from later ones', () => {
  const cwd = project(
    ['p a.c 1 r error first false macro', 'p a.c 2 r error later bug typo'],
    [finding(2), finding(3)],
  );
  bench(cwd, '--from', 'saved', '--record', 'later');
  expect(fs.readFileSync(path.join(cwd, 'ledger.tsv'), 'utf8')).toContain(tsv('p a.c 3 r error later unjudged text'));
  const { stdout } = bench(cwd, '--first-run', '--batch', 'one');
  expect(stdout).toContain('| one | error | 0 of 1 (0%) |');
  expect(stdout).not.toContain('two');
});

test('lints a package, and gives the same score from the saved report', () => {
  const source = { 'corpus/p/a.c': 'int f(void) { int x; return x; }\n' };
  const cwd = project(['p a.c 1 uninitialized-variable error first bug unset'], [], source);
  const linted = bench(cwd, 'corpus', '--packages', 'p', '--cli', cliPath(), '--jobs', '1', '--save', 'kept');
  expect(linted.stdout).toContain('1 of 1 known bugs found');
  expect(bench(cwd, '--from', 'kept', '--packages', 'p').stdout).toBe(linted.stdout);
});

test.each([
  [['p a.c 1 r error first maybe x'], ['--first-run'], 'ledger.tsv:2: the verdict must be'],
  [['z a.c 1 r error first bug x'], ['--first-run'], 'z is not in packages.tsv'],
  [[], ['--from', 'saved', '--packages', 'z'], 'not in packages.tsv: z'],
  [[], ['nowhere'], 'missing: '],
  [[], [], 'usage: '],
])('refuses bad input: %j %j', (rows, args, message) => {
  const { stderr, status } = bench(project(rows, []), ...args);
  expect(stderr).toContain(message);
  expect(status).toBe(2);
});

test('the committed ledger is well formed', () => {
  expect(bench(path.dirname(MAIN), '--first-run').status).toBe(0);
});
