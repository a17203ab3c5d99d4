// The cases in fixtures/<rule-id>/: single files, or folders that are small projects.

import fs from 'node:fs';
import path from 'node:path';
import { RULES } from '../../rules/index.js';
import { run } from './run.js';
import { defaultSettings, type Settings } from '../../src/engine/settings.js';
import { ROOT, scratchProject } from './cli.js';

export type Files = Record<string, string>;

export function fixturesOf(rule: string) {
  const folder = path.join(ROOT, 'fixtures', rule);
  const names = fs.existsSync(folder) ? fs.readdirSync(folder) : [];
  return names.map((name) => ({ rule, name, files: filesOf(path.join(folder, name)) }));
}

export const allFixtures = () => RULES.flatMap(({ id }) => fixturesOf(id));

function filesOf(source: string): Files {
  if (!fs.statSync(source).isDirectory()) return { [path.basename(source)]: fs.readFileSync(source, 'utf8') };
  const names = fs.readdirSync(source, { recursive: true, encoding: 'utf8' });
  const files = names.filter((name) => fs.statSync(path.join(source, name)).isFile());
  return Object.fromEntries(files.map((name) => [name, fs.readFileSync(path.join(source, name), 'utf8')]));
}

/** Each `// expect: <rule-id>`, as `file:line rule-id`. */
export function markersIn(files: Files) {
  return Object.entries(files).flatMap(([name, text]) =>
    text.split('\n').flatMap((line, index) => {
      const rule = /\/\/ expect: ([a-z-]+)/.exec(line)?.[1];
      return rule ? [`${name}:${index + 1} ${rule}`] : [];
    }),
  );
}

/** Lints the files as a project of their own, in this thread. `marks` are the findings in the form of `markersIn`. */
export async function lintFiles(files: Files, settings: Partial<Settings> = {}) {
  const cwd = scratchProject(files);
  const result = await run({ ...defaultSettings(cwd), cache: false, jobs: 1, ...settings });
  fs.rmSync(cwd, { recursive: true });
  const marks = result.findings.map(
    ({ rule, location }) => `${path.relative(cwd, location.path)}:${location.line} ${rule}`,
  );
  return { ...result, cwd, marks };
}
