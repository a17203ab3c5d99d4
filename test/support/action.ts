// Runs the steps of action.yml as GitHub's runner would.

import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { parse } from 'yaml';
import { cleanEnvironment, ROOT, scratchProject } from './cli.js';

export const ACTION = parse(fs.readFileSync(`${ROOT}/action.yml`, 'utf8'), { strict: true, uniqueKeys: true });

interface Job {
  workspace: string;
  inputs?: Record<string, string>;
  event?: object;
  env?: Record<string, string>;
  /** A copy of this repository, which the action then builds. */
  actionPath?: string;
  /** A finished build, to stand in for the `build` step. */
  build?: string;
}

export function runAction({ workspace, inputs = {}, event = {}, env = {}, actionPath = ROOT, build }: Job) {
  const temp = scratchProject({ 'event.json': JSON.stringify(event), 'summary.md': '' });
  if (build) fs.symlinkSync(build, `${temp}/cinit-lint`);
  const context = { inputs: {}, steps: {} };
  for (const [name, input] of Object.entries<any>(ACTION.inputs)) context.inputs[name] = inputs[name] ?? input.default;
  const evaluate = (text) =>
    text.replace(
      /\$\{\{ (.+?) \}\}/g,
      (_, path) => path.split('.').reduce((value, key) => value?.[key], context) ?? '',
    );
  const evaluateAll = (table = {}) =>
    Object.fromEntries(Object.entries(table).map(([key, text]) => [key, evaluate(text)]));

  let last;
  for (const step of ACTION.runs.steps.filter(({ id }) => !build || id !== 'build')) {
    const outputFile = `${temp}/${step.id}.out`;
    fs.writeFileSync(outputFile, '');
    last = spawnSync('bash', ['--noprofile', '--norc', '-eo', 'pipefail', '-c', evaluate(step.run)], {
      cwd: workspace,
      encoding: 'utf8',
      env: cleanEnvironment({
        GITHUB_ACTIONS: 'true',
        GITHUB_ACTION_PATH: actionPath,
        GITHUB_WORKSPACE: workspace,
        GITHUB_EVENT_PATH: `${temp}/event.json`,
        GITHUB_OUTPUT: outputFile,
        GITHUB_STEP_SUMMARY: `${temp}/summary.md`,
        RUNNER_TEMP: temp,
        ...env,
        ...evaluateAll(step.env),
      }),
    });
    const lines = fs.readFileSync(outputFile, 'utf8').split('\n');
    context.steps[step.id] = { outputs: Object.fromEntries(lines.map((line) => line.split('='))) };
    if (last.status !== 0) break;
  }
  return {
    status: last.status,
    log: last.stdout + last.stderr,
    outputs: Object.fromEntries(
      Object.entries<any>(ACTION.outputs).map(([name, { value }]) => [name, evaluate(value)]),
    ),
    summary: fs.readFileSync(`${temp}/summary.md`, 'utf8'),
  };
}
