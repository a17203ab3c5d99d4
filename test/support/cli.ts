// Runs the built command line on scratch projects.

import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

export const ROOT = path.resolve(import.meta.dirname, '../..');
const SCRATCH = process.env.TEST_SCRATCH!;

/** A build of today's sources, made by the first test that asks. */
export function buildFolder() {
  const folder = path.join(SCRATCH, 'build');
  if (fs.existsSync(folder)) return folder;
  const draft = fs.mkdtempSync(`${folder}-`);
  execFileSync(process.execPath, [path.join(ROOT, 'scripts/build.js'), '--outdir', draft]);
  try {
    fs.renameSync(draft, folder);
  } catch (error) {
    if (!fs.existsSync(folder)) throw error; // Else another test file was first.
  }
  return folder;
}

export const cliPath = () => path.join(buildFolder(), 'cli.js');

export function writeFiles(folder: string, files: Record<string, string | Buffer>) {
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), content);
  }
}

/** A new folder, outside the checkout, that holds `files`. */
export function scratchProject(files: Record<string, string | Buffer> = {}) {
  const folder = fs.mkdtempSync(path.join(SCRATCH, 'project-'));
  writeFiles(folder, files);
  return folder;
}

/** The environment without what a CI host, a git hook or the user's colour settings put there. */
export function cleanEnvironment(extra: Record<string, string> = {}) {
  const kept = Object.entries(process.env).filter(([name]) => !/^(GITHUB_|GIT_|FORCE_COLOR$|NO_COLOR$)/.test(name));
  return { ...Object.fromEntries(kept), ...extra };
}

export function runCli(cwd: string, args: string[], env: Record<string, string> = {}) {
  const options = { cwd, env: cleanEnvironment(env), encoding: 'utf8', maxBuffer: Infinity } as const;
  const { status, stdout, stderr } = spawnSync(process.execPath, [cliPath(), ...args], options);
  return { status, stdout, stderr };
}

export const GIT_TEST_OPTIONS = ['user.name=test', 'user.email=test@example.invalid', 'commit.gpgsign=false'].flatMap(
  (setting) => ['-c', setting],
);

export function git(cwd: string, ...args: string[]) {
  const options = { cwd, env: cleanEnvironment(), encoding: 'utf8', stdio: 'pipe' } as const;
  return execFileSync('git', [...GIT_TEST_OPTIONS, ...args], options).trim();
}
