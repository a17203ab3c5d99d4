// Bundles the script and the style that `--format html` puts into its page.

import { licenceNotices } from './licence-notices.js';

/** Gives the text of each file by name, and the files that went into them. */
export async function bundlePage(root) {
  const { build } = await import('esbuild');
  const { outputFiles, metafile } = await build({
    absWorkingDir: root,
    entryPoints: [
      { in: 'src/report/page/main.tsx', out: 'page' },
      { in: 'src/report/page/style/main.css', out: 'page' },
    ],
    outdir: '.',
    bundle: true,
    minify: true,
    target: 'es2023',
    metafile: true,
    write: false,
    logLevel: 'warning',
  });
  const inputs = Object.keys(metafile.inputs);
  const textOf = (extension) => outputFiles.find((file) => file.path.endsWith(extension)).text;
  // Each report is a copy of the libraries, so it carries their licences.
  const script = `/*\n${licenceNotices(root, inputs).replaceAll('\r', '')}*/\n${textOf('.js')}`;
  return { files: { 'page.js': script, 'page.css': textOf('.css') }, inputs };
}
