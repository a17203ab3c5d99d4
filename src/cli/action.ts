// The program that action.yml runs: one command line, then the counts as the step's outputs.

import fs from 'node:fs';
import { renderGithubFailure } from '../report/github.js';
import { levelCounts, type Report } from '../report/report.js';
import { actionArguments } from './action-inputs.js';
import { enterWorkingDirectory, trustCheckout } from './action-workspace.js';
import { exit, fail, runCommand, type Outcome } from './command.js';
import { complain, writeStdout } from './output.js';

function writeOutputs({ findings, summary }: Report, file: string): void {
  const outputs = {
    findings: findings.length,
    ...levelCounts(findings),
    files: summary.files,
    'functions-skipped': summary.functionsSkipped,
  };
  const lines = Object.entries(outputs).map(([name, count]) => `${name}=${count}\n`);
  fs.appendFileSync(file, lines.join(''));
}

async function runAction(): Promise<Outcome> {
  enterWorkingDirectory(process.env.INPUT_WORKING_DIRECTORY || '.');
  trustCheckout(process.env);
  const outcome = await runCommand(actionArguments(process.env, complain));
  if (outcome.report && process.env.GITHUB_OUTPUT) writeOutputs(outcome.report, process.env.GITHUB_OUTPUT);
  return outcome;
}

async function tellFailure(outcome: Outcome): Promise<Outcome> {
  if (outcome.failure !== undefined) await writeStdout(renderGithubFailure(outcome.failure));
  return outcome;
}

void runAction()
  .catch((error: unknown) => fail(error, []))
  .then(tellFailure)
  .then(exit);
