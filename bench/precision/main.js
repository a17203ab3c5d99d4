// Lints real packages, holds the findings against the ledger of verdicts, and fails when a known bug is lost.

import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { compare } from './compare.js';
import { readLedger, recordFindings, RUNS, UNJUDGED } from './ledger.js';
import { collectOutputs } from './outputs.js';
import { precisionTables } from './tables.js';

/** It takes as long as all the others together, and only a sample of it is judged, so it runs only when named. */
const SAMPLED_BATCH = 'linux';
const USAGE = `usage: npm run bench:precision -- DIR [--cli FILE] [--jobs N] [--save DIR] [--record ${RUNS.join('|')}]
       npm run bench:precision -- --from DIR [--record ${RUNS.join('|')}]
       npm run bench:precision -- --first-run
DIR holds one unpacked package in each folder. All forms take --packages a,b, --batch NAME and --ledger DIR.`;

const besideThis = (name) => fileURLToPath(new URL(name, import.meta.url));
const isJudged = ({ verdict }) => verdict !== UNJUDGED;

function readOptions() {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      packages: { type: 'string' },
      batch: { type: 'string' },
      cli: { type: 'string', default: besideThis('../../dist/cli.js') },
      jobs: { type: 'string' },
      save: { type: 'string' },
      from: { type: 'string' },
      record: { type: 'string' },
      ledger: { type: 'string', default: besideThis('.') },
      'first-run': { type: 'boolean', default: false },
    },
  });
  const hasInput = positionals.length === 1 || (positionals.length === 0 && (values.from || values['first-run']));
  if (!hasInput || (values.record !== undefined && !RUNS.includes(values.record))) throw new Error(USAGE);
  // npm runs scripts in the package's folder.
  const resolve = (name) => name && path.resolve(process.env.INIT_CWD ?? '.', name);
  const paths = ['cli', 'save', 'from', 'ledger'].map((option) => [option, resolve(values[option])]);
  return { ...values, ...Object.fromEntries(paths), corpus: resolve(positionals[0]) };
}

function choosePackages(listed, { packages, batch }) {
  const names = packages?.split(',');
  const unlisted = names?.filter((name) => !listed.some((entry) => entry.package === name)) ?? [];
  if (unlisted.length > 0) throw new Error(`not in packages.tsv: ${unlisted.join(', ')}`);
  const isInBatch = (entry) => (batch === undefined ? names || entry.batch !== SAMPLED_BATCH : entry.batch === batch);
  const chosen = listed.filter((entry) => (names?.includes(entry.package) ?? true) && isInBatch(entry));
  if (chosen.length === 0) throw new Error('no listed package is chosen');
  return chosen;
}

function printList(title, items, describe) {
  if (items.length === 0) return;
  console.log(`${title} (${items.length}):\n`);
  for (const item of items) console.log(`- ${item.package}/${item.path}${describe(item)}`);
  console.log();
}

const describeFinding = ({ line, level, rule, message }) => `:${line} ${level} ${rule}: ${message}`;
const describeRow = ({ line, level, rule, verdict, cause }) => `:${line} ${level} ${rule}: ${verdict}, ${cause}`;

function scoreFirstRun(packages, rows) {
  const first = rows.filter(({ run }) => run === 'first');
  const unjudged = first.filter((row) => !isJudged(row));
  printList('Unjudged', unjudged, describeRow);
  console.log(precisionTables(first.filter(isJudged), packages));
}

function scoreBuild(packages, rows, options) {
  const names = packages.map((entry) => entry.package);
  const { findings, problems } = collectOutputs(names, options);
  const { known, added, gone } = compare(findings, rows);
  const unjudged = known.filter((finding) => !isJudged(finding));
  const lost = gone.filter(({ verdict }) => verdict === 'bug');
  const harmless = gone.filter((row) => !lost.includes(row));

  printList('Problems', problems, ({ message }) => `: ${message}`);
  printList('Gone', harmless, describeRow);
  printList('New', added, describeFinding);
  printList('Unjudged', unjudged, describeFinding);
  printList('Lost bugs', lost, describeRow);
  console.log(precisionTables(known.filter(isJudged), packages));
  const bugs = rows.filter(({ verdict }) => verdict === 'bug').length;
  console.log(
    `\n${findings.length} findings, of which ${added.length} new and ${unjudged.length} unjudged are left out of the ` +
      `tables. ${gone.length} gone. ${bugs - lost.length} of ${bugs} known bugs found.`,
  );
  if (options.record) recordFindings(options.ledger, added, options.record);
  if (lost.length > 0) process.exitCode = 1;
}

function main() {
  const options = readOptions();
  const ledger = readLedger(options.ledger);
  const packages = choosePackages(ledger.packages, options);
  const rows = ledger.rows.filter((row) => packages.some((entry) => entry.package === row.package));
  if (options['first-run']) scoreFirstRun(packages, rows);
  else scoreBuild(packages, rows, options);
}

try {
  main();
} catch (error) {
  console.error(error.message);
  process.exitCode = 2;
}
