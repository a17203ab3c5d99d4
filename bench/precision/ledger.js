// Reads the list of packages and the ledger of verdicts, and adds rows to the ledger.

import fs from 'node:fs';
import path from 'node:path';

const PACKAGE_COLUMNS = ['package', 'batch'];
const LEDGER_COLUMNS = ['package', 'path', 'line', 'rule', 'level', 'run', 'verdict', 'cause'];

export const RUNS = ['first', 'later'];
export const UNJUDGED = 'unjudged';
const VERDICTS = ['bug', 'true', 'false', UNJUDGED];

/** `faultOf` says what is wrong with a row, if anything is. */
function readTable(file, columns, faultOf) {
  const [head, ...lines] = fs.readFileSync(file, 'utf8').trimEnd().split(/\r?\n/);
  if (head !== columns.join('\t')) throw new Error(`${file}:1: the columns must be ${columns.join(', ')}`);
  return lines.map((line, index) => {
    const cells = line.split('\t');
    const row = Object.fromEntries(columns.map((column, at) => [column, cells[at]]));
    const isWhole = cells.length === columns.length && !cells.includes('');
    const fault = isWhole ? faultOf(row) : `a row needs ${columns.length} cells, with tabs between`;
    if (fault) throw new Error(`${file}:${index + 2}: ${fault}`);
    return row;
  });
}

function faultOfVerdict(row, packages) {
  if (!packages.some((listed) => listed.package === row.package)) return `${row.package} is not in packages.tsv`;
  if (!/^[1-9]\d*$/.test(row.line)) return `${row.line} is no line number`;
  if (!RUNS.includes(row.run)) return `the run must be one of ${RUNS.join(', ')}`;
  return VERDICTS.includes(row.verdict) ? undefined : `the verdict must be one of ${VERDICTS.join(', ')}`;
}

export function readLedger(folder) {
  const seen = new Set();
  const packages = readTable(path.join(folder, 'packages.tsv'), PACKAGE_COLUMNS, (row) =>
    seen.has(row.package) ? `${row.package} is listed twice` : void seen.add(row.package),
  );
  const rows = readTable(path.join(folder, 'ledger.tsv'), LEDGER_COLUMNS, (row) => faultOfVerdict(row, packages));
  return { packages, rows: rows.map((row) => ({ ...row, line: Number(row.line) })) };
}

/** Each finding's message stands in for its cause until somebody judges it. */
export function recordFindings(folder, findings, run) {
  const file = path.join(folder, 'ledger.tsv');
  const lines = findings.map((finding) => {
    const row = { ...finding, run, verdict: UNJUDGED, cause: finding.message.replace(/\s+/g, ' ') };
    return LEDGER_COLUMNS.map((column) => row[column]).join('\t');
  });
  fs.writeFileSync(file, [fs.readFileSync(file, 'utf8').trimEnd(), ...lines, ''].join('\n'));
}
