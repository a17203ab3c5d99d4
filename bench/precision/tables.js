// Precision as Markdown tables: by level, by rule and by batch.

const LEVELS = ['error', 'warning'];

const isCorrect = ({ verdict }) => verdict !== 'false';
const distinct = (values) => [...new Set(values)];
const row = (cells) => `| ${cells.join(' | ')} |`;

function share(items) {
  const correct = items.filter(isCorrect).length;
  return items.length === 0 ? '-' : `${correct} of ${items.length} (${Math.round((100 * correct) / items.length)}%)`;
}

/** Findings of one package and rule with the same verdict and cause count once. */
function causesOf(judged) {
  const keyOf = (item) => [item.package, item.rule, item.verdict, item.cause].join('\t');
  return [...new Map(judged.map((item) => [keyOf(item), item])).values()];
}

function scoreRow(labels, judged) {
  const bugs = judged.filter(({ verdict }) => verdict === 'bug');
  return row([...labels, share(judged), share(causesOf(judged)), bugs.length]);
}

function levelRows(title, judged) {
  return LEVELS.flatMap((level) => {
    const some = judged.filter((item) => item.level === level);
    return some.length > 0 ? [scoreRow([title, level], some)] : [];
  });
}

function table(title, lines) {
  const head = row([title, 'Level', 'Correct findings', 'Correct causes', 'Bugs']);
  return [head, row(['---', '---', '---:', '---:', '---:']), ...lines].join('\n');
}

function ruleTable(judged) {
  const rules = distinct(judged.map(({ rule }) => rule)).sort();
  const lines = rules.flatMap((rule) =>
    levelRows(
      rule,
      judged.filter((item) => item.rule === rule),
    ),
  );
  return table('Rule', [...lines, ...levelRows('all', judged), scoreRow(['all', 'both'], judged)]);
}

function batchSummary(judged, packages) {
  const batches = distinct(packages.map(({ batch }) => batch)).map((batch) => {
    const names = packages.filter((listed) => listed.batch === batch).map((listed) => listed.package);
    return { batch, names, items: judged.filter((item) => names.includes(item.package)) };
  });
  const falseErrors = batches.map(({ batch, names, items }) => {
    const wronged = distinct(items.filter((item) => item.level === 'error' && !isCorrect(item)).map((i) => i.package));
    return `Batch ${batch}: a false error in ${wronged.length} of ${names.length} packages.`;
  });
  const lines = batches.flatMap(({ batch, items }) => levelRows(batch, items));
  return `${table('Batch', lines)}\n\n${falseErrors.join('\n')}`;
}

export function precisionTables(judged, packages) {
  return `${ruleTable(judged)}\n\n${batchSummary(judged, packages)}`;
}
