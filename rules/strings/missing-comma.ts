// Adjacent string literals that join by accident in a table.

import {
  accidentalJoins,
  accidentalJoinsIn,
  isJoined,
  isPositional,
  isText,
  outlineOf,
  tokenText,
  unsafeFix,
  writtenValue,
  type Expression,
  type Join,
  type ListInitializer,
  type Rule,
  type RuleContext,
} from '../../src/rule-api.js';

/** A short row stands out among this many full ones. */
const MIN_FULL_ROWS = 2;

/** A whole `#if` group lies between the two, which may hold the literal that follows the first in the text. */
function skipsGroup({ left, right }: Join): boolean {
  if (left.expansion || right.expansion || left.file !== right.file) return false;
  return outlineOf(left.file.text.slice(left.end, right.start)).some(({ kind }) => kind === 'endif');
}

function report(join: Join, context: RuleContext): void {
  const { left, right } = join;
  // One comma is missing, however many literals follow it in other configurations.
  const reading = { of: `${left.text}@${left.start}`, isFallback: skipsGroup(join) };
  context.report({
    reading,
    at: { first: right, last: right },
    message: `${tokenText(left)} and ${tokenText(right)} join into one entry`,
    label: 'this continues the string before it',
    notes: [{ at: { first: left, last: left }, message: 'no comma follows this' }],
    // The comma may have been typed inside the quotes.
    fix: unsafeFix('Add the comma', {
      at: { first: left, last: left },
      text: `${left.text.replace(/(?<=\w),"$/, '"')},`,
    }),
    help: `write a comma after ${tokenText(left)}, or put parentheses around both if they are one string`,
  });
}

/** `{ "name" "help", 1 }` among rows that all have one more entry, and a string in the next place. */
function joinsInRows({ entries }: ListInitializer): Join[] {
  const rows = entries.flatMap(({ initializer: row }) =>
    row.kind === 'list-initializer' && row.braces === 'written' && row.type.kind === 'record' && isPositional(row)
      ? [row]
      : [],
  );
  const valueAt = ({ entries }: ListInitializer, place: number): Expression | undefined =>
    writtenValue(entries[place]?.initializer);
  const suspects = rows.filter((row) => row.entries.some(({ initializer }) => isJoined(writtenValue(initializer))));
  if (suspects.length === 0) return [];
  const width = rows.reduce((widest, row) => Math.max(widest, row.entries.length), 0);
  const full = rows.filter((row) => row.entries.length === width);
  const short = rows.filter((row) => row.entries.length === width - 1 && valueAt(row, 0)?.constant !== 0n);
  if (full.length < MIN_FULL_ROWS || !short.every((row) => suspects.includes(row))) return [];
  return short.flatMap((row) => {
    const place = row.entries.findIndex(({ initializer }) => isJoined(writtenValue(initializer)));
    const next = full[0]?.entries[place + 1]?.initializer.type;
    return next && isText(next) ? accidentalJoins([row, ...full].flatMap((each) => valueAt(each, place) ?? [])) : [];
  });
}

export const missingComma: Rule = {
  id: 'missing-comma',
  level: 'warning',
  cwe: [665],
  cert: [],
  docs: {
    summary: 'Two strings of a table that join because the comma between them is missing',
    problem:
      'Adjacent string literals become one. In an array, a C++ container or a row of structs, a forgotten comma therefore ' +
      'compiles without a word, also when the two literals are on either side of an `#if` line, or the comma is typed inside the quotes.',
    examples: {
      language: 'c',
      wrong: 'const char *const colors[] = {\n    "red",\n    "green"\n    "blue",\n    "black",\n};\n',
      right: 'const char *const colors[] = {\n    "red",\n    "green",\n    "blue",\n    "black",\n};\n',
    },
    reason:
      'Two entries are lost, a wrong one takes their place, and every later entry moves to the index before its own.',
    exceptions: [
      {
        when: 'The continuation is indented further than the entries, or the pieces stand in parentheses.',
        code: `
const char *lines[] = {
    "first",
    "second"
        "half",
    "third",
};`,
      },
      {
        when: 'The pieces read as one text, with an escape, a space or punctuation at the seam.',
        code: 'const char *help[] = { "open", "save", "quit\\n" "for good", "undo" };',
      },
      {
        when: 'Most entries of the table are split, or the first piece is 64 characters long or more.',
        code: 'const char *keys[] = { "ab" "cd", "ef" "gh", "ij" "kl" };',
      },
      {
        when: 'A piece comes from a macro.',
        code: 'const char *formats[] = { "%d", "%" PRIu64, "%s" };',
      },
      {
        when: 'The list exactly fills the length that is written for its array.',
        code: 'const char *names[3] = { "one", "two" "fold", "three" };',
      },
    ],
    fix: 'Unsafe: adds the comma.',
    equivalents: { clangTidy: 'bugprone-suspicious-missing-comma' },
  },
  visitors: {
    'list-initializer'(list, context) {
      if (list.type.kind !== 'array') return;
      for (const join of [...accidentalJoinsIn(list), ...joinsInRows(list)]) report(join, context);
    },
    'constructor-initializer'({ isBraced, type, parent, arguments: values }, context) {
      const isRange = parent?.parent?.kind === 'range-loop';
      const isContainer =
        type.kind === 'record' && type.record.libraryName !== undefined && type.record.templateArguments.length > 0;
      if (
        !isBraced ||
        !(isContainer || isRange) ||
        !values.every((value) => value.kind === 'string' || value.constant === 0n || isText(value.type))
      )
        return;
      for (const join of accidentalJoins(values)) report(join, context);
    },
  },
};
