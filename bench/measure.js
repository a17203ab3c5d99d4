// Times commands by the wall clock.

import { spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

/** These slow down every start of Node, which would flatter the ratio to `node -e 0`. */
export const ENVIRONMENT = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, NODE_OPTIONS: undefined };

/** Resolves to the seconds taken and what the command wrote to descriptor 3. Any other exit code is an error. */
export function timed(command, args, cwd, exitCodes = [0]) {
  const start = performance.now();
  const child = spawn(command, args, { cwd, env: ENVIRONMENT, stdio: ['ignore', 'ignore', 'pipe', 'pipe'] });
  let lastErrors = '';
  let report = '';
  child.stdio[2].on('data', (text) => (lastErrors = `${lastErrors}${text}`.slice(-2000)));
  child.stdio[3].on('data', (text) => (report += text));
  return new Promise((resolve, reject) => {
    child.on('error', (error) => reject(new Error(`cannot run ${command}: ${error.message}`)));
    child.on('close', (code, signal) => {
      if (exitCodes.includes(code)) resolve({ seconds: (performance.now() - start) / 1000, report });
      else reject(new Error(`${command} ended with ${signal ?? code}:\n${lastErrors}`));
    });
  });
}

/** The run of median time. */
export async function median(runs, measure) {
  const results = [];
  for (let run = 0; run < runs; run++) results.push(await measure());
  return results.sort((left, right) => left.seconds - right.seconds)[Math.floor(runs / 2)];
}

/** Runs the two in turn, since a machine's speed drifts. Resolves to the pair whose ratio is the median. */
export async function inTurn(runs, ours, theirs) {
  const pairs = [];
  for (let run = 0; run < runs; run++) pairs.push([await ours(), await theirs()]);
  const ratio = ([left, right]) => left.seconds / right.seconds;
  return pairs.sort((left, right) => ratio(left) - ratio(right))[Math.floor(runs / 2)];
}

/** Runs the tasks on so many cores, each taking the next when it is free. */
export async function inParallel(tasks, cores) {
  const start = performance.now();
  const waiting = tasks.values();
  async function work() {
    for (const task of waiting) await task();
  }
  await Promise.all(Array.from({ length: cores }, work));
  return { seconds: (performance.now() - start) / 1000 };
}

export function sourcesIn(folder) {
  return fs
    .readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && /\.(c|h|cc|cpp|hpp)$/.test(entry.name))
    .map((entry) => path.join(entry.parentPath ?? entry.path, entry.name))
    .sort();
}

export function linesOf(file) {
  return fs.readFileSync(file, 'latin1').split('\n').length - 1;
}
