// Bundles the product and its libraries into a folder that runs on its own.
// Usage: node scripts/build.js [--outdir DIR]. Only the full build, into dist/, has type declarations.

import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { licenceNotices } from './licence-notices.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const ENTRIES = {
  cli: 'src/cli/main.ts',
  action: 'src/cli/action.ts',
  index: 'src/index.ts',
  worker: 'src/engine/worker.ts',
};
/** The library entry, and the one file that its types come from. */
const DECLARED_MODULES = ['index', 'api'];
const WASM_FILES = [
  'node_modules/web-tree-sitter/web-tree-sitter.wasm',
  'node_modules/tree-sitter-c/tree-sitter-c.wasm',
  'node_modules/tree-sitter-cpp/tree-sitter-cpp.wasm',
];
/** Stands in src/version.ts. */
const HASH_PLACEHOLDER = 'unbuilt-sources';
const CHUNK_PREFIX = 'part-';
/** Bundled CommonJS libraries still `require` Node's own modules. */
const REQUIRE_SHIM =
  "import { createRequire as createRequireShim } from 'node:module'; const require = createRequireShim(import.meta.url);";

/** A global install from git runs `prepare` without the dev dependencies. */
function installToolsIfMissing() {
  if (fs.existsSync(path.join(ROOT, 'node_modules/esbuild'))) return;
  const args = ['ci', '--include=dev', '--ignore-scripts', '--global=false', '--no-audit', '--prefix', '.'];
  execFileSync('npm', args, { cwd: ROOT, stdio: ['ignore', 2, 2], shell: process.platform === 'win32' });
}

async function bundle(outdir) {
  const { build } = await import('esbuild');
  return build({
    absWorkingDir: ROOT,
    entryPoints: Object.fromEntries(Object.entries(ENTRIES).filter(([, file]) => fs.existsSync(path.join(ROOT, file)))),
    outdir,
    bundle: true,
    // What is imported lazily is not even read at start-up. Chunks stay beside the .wasm files and the worker.
    splitting: true,
    chunkNames: `${CHUNK_PREFIX}[name]-[hash]`,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    banner: { js: REQUIRE_SHIM },
    legalComments: 'none',
    metafile: true,
    write: false,
    logLevel: 'warning',
  });
}

function hashOf(outputFiles) {
  const hash = createHash('sha256');
  for (const file of outputFiles) hash.update(file.contents);
  for (const file of WASM_FILES) hash.update(fs.readFileSync(path.join(ROOT, file)));
  return hash.digest('hex').slice(0, 16);
}

function write(outdir, { outputFiles, metafile }) {
  fs.mkdirSync(outdir, { recursive: true });
  for (const name of fs.readdirSync(outdir)) {
    if (name.startsWith(CHUNK_PREFIX) && name.endsWith('.js')) fs.rmSync(path.join(outdir, name));
  }
  const hash = hashOf(outputFiles);
  for (const file of outputFiles) {
    const mode = file.text.startsWith('#!') ? 0o755 : 0o644;
    fs.writeFileSync(file.path, file.text.replace(HASH_PLACEHOLDER, hash), { mode });
  }
  for (const file of WASM_FILES) fs.copyFileSync(path.join(ROOT, file), path.join(outdir, path.basename(file)));
  const notices = licenceNotices(ROOT, [...Object.keys(metafile.inputs), ...WASM_FILES]);
  fs.writeFileSync(path.join(outdir, 'THIRD-PARTY-NOTICES.txt'), notices);
  if (!fs.existsSync(path.join(outdir, 'package.json'))) {
    fs.writeFileSync(path.join(outdir, 'package.json'), '{ "type": "module" }\n');
  }
}

async function writeDeclarations(outdir) {
  const { default: ts } = await import('typescript');
  for (const name of DECLARED_MODULES) {
    const source = fs.readFileSync(path.join(ROOT, `src/${name}.ts`), 'utf8');
    fs.writeFileSync(path.join(outdir, `${name}.d.ts`), ts.transpileDeclaration(source, {}).outputText);
  }
}

const { values } = parseArgs({ options: { outdir: { type: 'string' } } });
const outdir = path.resolve(values.outdir ?? path.join(ROOT, 'dist'));
installToolsIfMissing();
// esbuild has already printed its errors.
const result = await bundle(outdir).catch((error) => (error.errors ? process.exit(1) : Promise.reject(error)));
write(outdir, result);
if (values.outdir === undefined) await writeDeclarations(outdir);
