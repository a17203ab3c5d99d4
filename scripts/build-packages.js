// Installs the packages that a build needs, and none of the linters and test tools. The action starts from a bare
// copy of the repository, and a global install from git runs `prepare` without the dev dependencies.

import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

const IMPORT = /^(import type )?.*?\b(?:from |import ?\(?|require\()'((?:@[\w.-]+\/)?\w[\w.-]*)['/]/gm;
const NPM_CI = [
  'ci',
  '--include=dev',
  '--ignore-scripts',
  '--global=false',
  '--no-audit',
  '--no-fund',
  '--prefix',
  '.',
];

const readManifest = (root) => JSON.parse(fs.readFileSync(path.join(root, 'package.json'), 'utf8'));

export function filesIn(root, folders) {
  return folders
    .flatMap((folder) =>
      fs.readdirSync(path.join(root, folder), { recursive: true }).map((name) => path.join(root, folder, name)),
    )
    .filter((file) => fs.statSync(file).isFile())
    .sort();
}

export function packagesImportedBy(root, folders) {
  const { devDependencies } = readManifest(root);
  const imports = filesIn(root, folders).flatMap((file) => [...fs.readFileSync(file, 'utf8').matchAll(IMPORT)]);
  return imports.flatMap(([, isType, name]) => (!isType && name in devDependencies ? [name] : []));
}

/** `npm ci` takes the whole lock file with a shorter manifest, and installs what that names. */
export function installMissing(root, names) {
  const modules = path.join(root, 'node_modules');
  if (names.every((name) => fs.existsSync(path.join(modules, name)))) return;
  const { name, version, overrides, devDependencies: all } = readManifest(root);
  const devDependencies = Object.fromEntries(names.map((name) => [name, all[name]]));
  fs.mkdirSync(modules, { recursive: true });
  const draft = fs.mkdtempSync(path.join(modules, '.build-'));
  try {
    fs.writeFileSync(path.join(draft, 'package.json'), JSON.stringify({ name, version, overrides, devDependencies }));
    fs.copyFileSync(path.join(root, 'package-lock.json'), path.join(draft, 'package-lock.json'));
    execFileSync('npm', NPM_CI, { cwd: draft, stdio: ['ignore', 2, 2], shell: process.platform === 'win32' });
    moveMissing(path.join(draft, 'node_modules'), modules);
  } finally {
    fs.rmSync(draft, { recursive: true, force: true });
  }
}

function moveMissing(from, to) {
  for (const name of fs.readdirSync(from).filter((name) => !name.startsWith('.'))) {
    if (!fs.existsSync(path.join(to, name))) fs.renameSync(path.join(from, name), path.join(to, name));
    else if (name.startsWith('@')) moveMissing(path.join(from, name), path.join(to, name));
  }
}
