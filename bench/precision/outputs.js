// Gets each package's JSON report: by linting it, or from a folder that an earlier run saved.

import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

const MAX_OUTPUT_BYTES = 1 << 28;

const savedFile = (folder, name) => path.join(folder, `${name}.json`);

function lint(name, { corpus, cli, jobs }) {
  console.error(`linting ${name}`);
  const args = [cli, '--format', 'json', '--no-cache', ...(jobs ? ['--jobs', jobs] : [])];
  const { stdout, stderr, error } = spawnSync(process.execPath, args, {
    cwd: path.join(corpus, name),
    encoding: 'utf8',
    maxBuffer: MAX_OUTPUT_BYTES,
  });
  if (error || stdout === '') throw new Error(`cinit-lint failed on ${name}: ${error?.message ?? stderr}`);
  return stdout;
}

function parseReport(name, text) {
  try {
    const { findings, summary } = JSON.parse(text);
    const inPackage = (entry) => ({ package: name, ...entry });
    return { findings: findings.map(inPackage), problems: summary.problems.map(inPackage) };
  } catch (cause) {
    throw new Error(`the output for ${name} is no JSON report of cinit-lint`, { cause });
  }
}

/** The findings and the problems of all the packages. A missing input is an error before any work is done. */
export function collectOutputs(names, options) {
  const { corpus, from, save } = options;
  const inputs = names.map((name) => (from ? savedFile(from, name) : path.join(corpus, name)));
  const missing = inputs.filter((input) => !fs.existsSync(input));
  if (missing.length > 0) throw new Error(`missing: ${missing.join(', ')}\nUse --packages to score only some.`);
  if (save) fs.mkdirSync(save, { recursive: true });

  const reports = names.map((name) => {
    const text = from ? fs.readFileSync(savedFile(from, name), 'utf8') : lint(name, options);
    if (save) fs.writeFileSync(savedFile(save, name), text);
    return parseReport(name, text);
  });
  return {
    findings: reports.flatMap((report) => report.findings),
    problems: reports.flatMap((report) => report.problems),
  };
}
