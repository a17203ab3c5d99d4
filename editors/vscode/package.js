// Builds cinit-lint.vsix: the extension, the server and the rule pages.

import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { createVSIX } from '@vscode/vsce';
import { licenceNotices } from '../../scripts/licence-notices.js';

const HERE = fileURLToPath(new URL('.', import.meta.url));
const ROOT = path.join(HERE, '../..');
const OUT = path.join(HERE, 'out');

fs.rmSync(OUT, { recursive: true, force: true });
// This also installs esbuild where it is missing.
execFileSync(process.execPath, [path.join(ROOT, 'scripts/build.js'), '--outdir', path.join(OUT, 'dist')], {
  stdio: 'inherit',
});
fs.cpSync(path.join(ROOT, 'docs/rules'), path.join(OUT, 'docs/rules'), { recursive: true });
fs.copyFileSync(path.join(ROOT, 'LICENSE'), path.join(HERE, 'LICENSE'));

const { build } = await import('esbuild');
const { metafile } = await build({
  absWorkingDir: HERE,
  entryPoints: ['extension.js'],
  outfile: 'out/extension.cjs',
  bundle: true,
  platform: 'node',
  target: 'node20',
  external: ['vscode'],
  legalComments: 'none',
  metafile: true,
});
fs.writeFileSync(path.join(OUT, 'THIRD-PARTY-NOTICES.txt'), licenceNotices(HERE, Object.keys(metafile.inputs)));

await createVSIX({
  cwd: HERE,
  packagePath: path.join(HERE, 'cinit-lint.vsix'),
  version: JSON.parse(fs.readFileSync(path.join(ROOT, 'package.json'), 'utf8')).version,
  updatePackageJson: false,
  dependencies: false,
  allowMissingRepository: true,
});
