// Holds a run's findings against the ledger's rows.

const keyOf = (owner, { path, line } = owner) => [owner.package, owner.rule, path, line].join('\t');

/**
 * `known`: findings with the verdict of their row. `added`: findings without a row.
 * `gone`: rows that no finding of their rule stands at, or names in a note as another of its sites.
 */
export function compare(findings, rows) {
  const rowsAt = new Map();
  for (const row of rows) rowsAt.set(keyOf(row), [...(rowsAt.get(keyOf(row)) ?? []), row]);

  const known = [];
  const added = [];
  for (const finding of findings) {
    const row = rowsAt.get(keyOf(finding))?.shift();
    if (row) known.push({ ...finding, verdict: row.verdict, cause: row.cause });
    else added.push(finding);
  }

  const noted = new Set(findings.flatMap((finding) => finding.notes.map((note) => keyOf(finding, note))));
  const gone = [...rowsAt.values()].flat().filter((row) => !noted.has(keyOf(row)));
  return { known, added, gone };
}
