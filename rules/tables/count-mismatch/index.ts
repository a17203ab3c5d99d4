// A written count, or an enum, that disagrees with the list that it describes.

import {
  ancestors,
  countedLoop,
  definitionOf,
  describeExpression,
  elementsAt,
  enclosing,
  isComparison,
  isIntegral,
  isOrdering,
  isPositional,
  isText,
  leaves,
  mayChangeObject,
  rewrite,
  sameExpression,
  scalarValueOf,
  scalesOf,
  sizeText,
  someNode,
  tableOf,
  withoutCasts,
  type Expression,
  type Index,
  type Loop,
  type Node,
  type Rule,
  type RuleContext,
  type Table,
} from '../../../src/rule-api.js';
import {
  COUNTED_FIELDS,
  COUNTS_THROUGH,
  DERIVED_COUNTS,
  disagrees,
  entriesInUse,
  isProven,
  pairsAround,
  pairsIn,
  tableNamedBy,
  type Pair,
} from './counted-fields.js';
import { holds, report, usableLength } from './entries.js';
import { checkEnumIndex, checkEnumLength } from './enum-indexes.js';
import { enumOf, testsOf } from './enum-tables.js';
import { soleRangeTestOf } from './range-tests.js';

function checkPair(pair: Pair, context: RuleContext): void {
  const { table, count, countField, listField } = pair;

  if (!disagrees(pair, context) || !isProven(pair, context)) return;
  const named = table.variable ? table : { ...table, name: `\`.${listField.name}\`` };
  const entries = Number(count.constant) < table.list.entries.length ? entriesInUse(table) : table.list.entries.length;
  report(
    table,
    {
      at: count,
      // Numbers may well be counted in larger units, such as instructions.
      ...(Number(count.constant) < entries && isIntegral(table.element) && { level: 'info' }),
      message: `${holds(named, entries)}, \`.${countField.name}\` says ${count.constant}`,
      notes: [{ at: table.at, message: 'this is the list' }],
      // A smaller number may count in larger units, and raising it would then overrun the list.
      ...(Number(count.constant) < entries
        ? { help: 'if the number counts all the entries, it or the list is out of date' }
        : {
            help: 'add the missing entries, or lower the count',
            fix: rewrite(count, String(entriesInUse(table) || entries)),
          }),
    },
    context,
  );
}

/** The number as it is written: in place, or as the initializer of a variable that keeps it. */
function writtenCount(limit: Expression, context: RuleContext): Expression {
  const value = definitionOf(limit, context);
  if (value.kind !== 'variable' || value.variable.storage !== 'static' || value.variable.linkName !== undefined)
    return value;
  const { variable } = value;
  const isFixed = !context.mayHaveUnseenUses(variable) && !context.usesOf(variable).some(mayChangeObject);
  return (isFixed ? scalarValueOf(variable.initializer) : undefined) ?? value;
}

/** `for (i = 0; i < 7; i++) puts(names[i]);` */
function checkCountedLoop(loop: Loop, context: RuleContext): void {
  const bound = countedLoop(loop);
  const count = bound && bound.operator !== '<=' ? writtenCount(bound.limit, context) : undefined;
  if (!bound || count?.constant === undefined || someNode(count, ({ kind }) => kind === 'sizeof')) return;
  for (const { node, base, index } of elementsAt(loop.body, bound.counter)) {
    const table = sameExpression(index, bound.counter) && base.kind !== 'cast' ? tableNamedBy(base) : undefined;
    if (
      !table ||
      table.list.entries.length >= count.constant ||
      !isPositional(table.list) ||
      node.parent?.kind === 'address'
    )
      continue;
    const usable = usableLength(table, context);
    if (usable >= count.constant || mayStopEarly(loop, bound.counter, table) || !context.flow.isReachable(node))
      continue;
    const isEnum = count.kind === 'enumerator';
    report(
      table,
      {
        at: isEnum ? table.at : count,
        message: `${holds(table, table.list.entries.length)}, ${bound.limit.kind === 'literal' && !bound.limit.first.expansion ? 'the loop' : `\`${describeExpression(bound.limit)}\``} says ${count.constant}`,
        notes: [
          ...(isEnum ? [] : [{ at: table.at, message: 'this is the list' }]),
          { at: node, message: 'this reads an entry that the list lacks' },
        ],
        help:
          usable < table.length
            ? 'add the missing entries, or lower the count'
            : 'add the missing entries, or derive the count from the size of the array',
        fix:
          count === bound.limit && count.kind === 'literal' && usable === table.length
            ? rewrite(count, `${sizeText(base)} / ${sizeText(base)}[0]`)
            : undefined,
      },
      context,
    );
  }
}

/** `if (code > 3) return NULL; return names[code];` with three names. */
function checkRangeTest(use: Index, context: RuleContext): void {
  const table = use.index.kind === 'variable' && use.base.kind === 'variable' ? tableNamedBy(use.base) : undefined;
  const test = table && use.parent?.kind !== 'address' ? soleRangeTestOf(use) : undefined;
  if (!table || !test || test.count <= table.length || test.count > table.length * 2) return;
  if (table.list.entries.length !== table.length || enclosing(use, 'sizeof')) return;
  const { limit, count, loop } = test;
  // A size in bytes belongs to `sizeof-as-count`, and the other checks have a plain count and an enum's.
  const isDerived = someNode(limit, ({ kind }) => kind === 'sizeof');
  const isBytes = scalesOf(limit, context).some((scale) => isByteSizeOf(scale, table));
  const isCountedLoop = loop && !isDerived && limit.constant === BigInt(count);
  const isEnumBound =
    withoutCasts(limit).kind === 'enumerator' && (enumOf(use.index) !== undefined || isText(table.element));
  if (isBytes || isCountedLoop || isEnumBound) return;
  if (loop ? mayStopEarly(loop, use.index, table) : testsOf(use.index).some(limitsTo(table.length))) return;
  if (!context.flow.isReachable(use)) return;
  report(
    table,
    {
      at: limit,
      message: `${holds(table, table.length)}, but this test lets the index reach ${count - 1}`,
      notes: [
        { at: table.at, message: 'this is the list' },
        { at: use, message: 'this reads an entry that the list lacks' },
      ],
      help: `add the missing entries, or keep the index below ${table.length}`,
    },
    context,
  );
}

function isByteSizeOf(scale: Expression, table: Table): boolean {
  const size = scale.kind === 'binary' && scale.operator === '/' ? withoutCasts(scale.left) : scale;
  const isOwn = size.kind === 'sizeof' && size.operand !== undefined && tableNamedBy(size.operand)?.list === table.list;
  return isOwn && (scale.constant ?? 0n) > table.length;
}

/** Another test, further from the use, may be the one that counts. */
function limitsTo(length: number): (test: Node) => boolean {
  return (test) => {
    if (test.kind !== 'binary') return true;
    const limit = test.right.constant ?? test.left.constant;
    const count = Number(limit) + (test.operator === '<=' || test.operator === '>' ? 1 : 0);
    return isOrdering(test.operator) && (limit === undefined || (limit > 1n && count <= length));
  };
}

/** The body tests the counter, or may leave at a terminator. */
function mayStopEarly(loop: Loop, counter: Expression, table: Table): boolean {
  const hasTerminator = entriesInUse(table) < table.length || table.element.kind !== 'pointer';
  return someNode(loop.body, (node) => {
    if (leaves(node, loop)) return hasTerminator;
    if (node.kind === 'switch') return sameExpression(node.subject, counter);
    // `if (mask & 1 << i)`: the mask knows which entries there are.
    if (node.kind === 'binary' && ['<<', '>>'].includes(node.operator) && sameExpression(node.right, counter))
      return [...ancestors(node)].some((outer) => outer.parent?.kind === 'if' && outer.parent.condition === outer);
    const isTest = node.kind === 'binary' && isComparison(node.operator) && node.right.constant !== 0n;
    return isTest && (sameExpression(node.left, counter) || sameExpression(node.right, counter));
  });
}

export const countMismatch: Rule = {
  id: 'count-mismatch',
  level: 'warning',
  cwe: [125, 131],
  cert: ['ARR30-C'],
  docs: {
    summary: 'A written count, or an enum, that disagrees with its list',
    problem:
      "A struct's count field disagrees with the list beside it, a loop counts to a written number past the end of a " +
      'list, a range test lets an index pass that the list lacks, or a table has fewer entries than the enum that indexes it.',
    examples: {
      language: 'c',
      wrong:
        'enum light { RED, AMBER, GREEN };\n\nstatic const char *const names[] = { "red", "amber" };\n\nconst char *name_of(enum light light)\n{\n    return names[light];\n}\n',
      right:
        'enum light { RED, AMBER, GREEN };\n\nstatic const char *const names[] = { "red", "amber", "green" };\n\nconst char *name_of(enum light light)\n{\n    return names[light];\n}\n',
    },
    reason:
      'A list and its count are edited apart. A count that is too large reads past the list; one that is too small drops entries.',
    exceptions: [
      {
        when: 'The count is derived with `sizeof`, or leaves out a terminator.',
        code: `
struct menu { const char **items; int count; };
const char *items[] = { "open", "save", NULL };
struct menu menu = { items, 2 };`,
      },
      {
        when: 'Nothing shows that the field is a count: no code bounds an index by it, or passes it as a length.',
        code: `
struct style { const int *widths; int margin; };
const int widths[] = { 4, 8 };
struct style style = { widths, 10 };`,
      },
      {
        when: 'The function tests the index first, or tests the entry for null.',
        code: `
enum colour { RED, GREEN, BLUE };
const char *names[] = { "red", "green" };
const char *name_of(enum colour c) { return c < BLUE ? names[c] : "other"; }`,
      },
      {
        when: 'The enumerators without an entry close the enum, with a word such as `COUNT`, `MAX`, `LAST` or `UNKNOWN`.',
        code: `
enum colour { RED, GREEN, COLOUR_COUNT };
const char *names[] = { "red", "green" };
const char *name_of(enum colour c) { return names[c]; }`,
      },
      {
        when: 'The table has designators, or the enum is one of flags.',
        code: `
enum colour { RED, GREEN, BLUE };
const char *names[] = { [RED] = "red", [BLUE] = "blue" };
const char *name_of(enum colour c) { return names[c]; }`,
      },
    ],
    fix: 'Unsafe: lowers a count that is too high.',
  },
  asks: [COUNTED_FIELDS, COUNTS_THROUGH, DERIVED_COUNTS],
  visitors: {
    'list-initializer'(list, context) {
      if (list.type.kind === 'record') for (const pair of pairsIn(list)) checkPair(pair, context);
    },
    assignment(store, context) {
      for (const pair of pairsAround(store)) checkPair(pair, context);
    },
    'variable-declaration'({ variable, initializer }, context) {
      const table = tableOf(initializer, variable);
      if (table) checkEnumLength(table, context);
    },

    index(use, context) {
      checkEnumIndex(use, context);
      checkRangeTest(use, context);
    },
    loop: checkCountedLoop,
  },
};
