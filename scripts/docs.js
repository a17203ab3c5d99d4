// Writes docs/rules/ from the rules' own files.

import { build } from 'esbuild';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const FOLDER = path.join(ROOT, 'docs/rules');
const PROGRAM = `
  import { RULES } from './rules/index.js';
  import { rulePages } from './src/report/rule-page.js';
  export default rulePages(RULES);`;

const { outputFiles } = await build({
  stdin: { contents: PROGRAM, resolveDir: ROOT },
  bundle: true,
  format: 'esm',
  platform: 'node',
  write: false,
});
const { default: pages } = await import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);

fs.rmSync(FOLDER, { recursive: true, force: true });
fs.mkdirSync(FOLDER, { recursive: true });
for (const [name, page] of Object.entries(pages)) fs.writeFileSync(path.join(FOLDER, name), page);
console.log(`Wrote ${Object.keys(pages).length} pages to docs/rules/.`);
