// A table without a terminator that something walks until it meets one.

import {
  counted,
  describeExpression,
  enclosing,
  fieldKey,
  findField,
  innermostElement,
  mayBeRewritten,
  mayWriteEntries,
  originsOf,
  recordOf,
  tableOf,
  withoutCasts,
  type Call,
  type Expression,
  type Field,
  type Node,
  type Origin,
  type Question,
  type Report,
  type Rule,
  type RuleContext,
  type Table,
} from '../../src/rule-api.js';
import { dependsOnCount, fateOf, fatesIn, isWalkedByLibrary, mayPointAtTable } from './sentinel-calls.js';
import { FIRST_CHARACTER, type Test, type Walk, walkOf } from './sentinel-loops.js';
import { isFull, MAX_ASKED_FIELDS, outlasts, testablePaths } from './sentinel-rows.js';

type Notes = NonNullable<Report['notes']>;

// Files tell each other which holders of tables (parameters, globals and fields) they walk, and by which part of a row.

function walkStatement(holder: string, path: readonly string[]): string {
  return `missing-sentinel walks ${holder} by ${path.join('.')}`;
}

function writeStatement(linkName: string): string {
  return `missing-sentinel writes ${linkName}`;
}

function stateWalk(holder: string, { stops }: Walk, context: RuleContext): void {
  const [tests, other] = stops;
  if (!tests || other) return;
  for (const { path, operator, value } of tests)
    if (operator === '==' && value === 0n) context.state(walkStatement(holder, path));
}

/** The callee, and whatever it passes the table to, only reads it as far as we can see. */
function isOnlyRead(argument: Expression): boolean {
  const call = argument.parent;
  return (
    isWalkedByLibrary(argument) ||
    (call?.kind === 'call' && (fateOf(call, call.arguments.indexOf(argument))?.walks.length ?? 0) > 0)
  );
}

function describeEnd({ path, operator, value }: Test, { element }: Table): string {
  const [first] = path;
  const record = recordOf(element);
  const type = record && first !== undefined ? findField(record, first)?.type : element;
  const isEmptyText = path.at(-1) === FIRST_CHARACTER && value === 0n;
  const plain = isEmptyText ? '""' : type?.kind === 'pointer' && value === 0n ? 'NULL' : String(value);
  const wanted = operator === '==' ? `\`${plain}\`` : `\`${operator} ${value}\``;
  const fields = path.filter((step) => step !== FIRST_CHARACTER && !step.startsWith('#'));
  if (fields.length > 0) return `a row whose \`.${fields.join('.')}\` is ${wanted}`;
  return operator === '==' ? wanted : `an entry that is ${wanted}`;
}

/** `""` or `"\0"`, where a null pointer was meant. */
function falseEndOf({ list }: Table, [field]: Test['path']): Expression | undefined {
  const row = list.entries.at(-1)?.initializer;
  const part =
    row?.kind === 'list-initializer'
      ? row.entries.find(({ slot }) => typeof slot === 'object' && slot.name === field)?.initializer
      : row;
  const value = part?.kind === 'value-initializer' ? withoutCasts(part.value) : undefined;
  return value?.kind === 'string' && (value.value === '' || value.value?.startsWith('\0')) ? value : undefined;
}

function report(
  table: Table,
  test: Test,
  walker: string,
  notes: Notes,
  provided: Question[],
  context: RuleContext,
): void {
  const { name, length, variable, list } = table;
  const end = describeEnd(test, table);
  const falseEnd = falseEndOf(table, test.path);
  const linkName = innermostElement(list.type).isConst ? undefined : variable?.linkName;
  const widen = list.type.kind === 'array' && list.type.lengthExpression ? ', and make room for it' : '';
  context.report({
    at: table.at,
    message: `${name} holds ${counted(length, table.element.kind === 'record' ? 'row' : 'element')} and no terminator, but ${walker} until ${end}`,
    notes: falseEnd ? [{ at: falseEnd, message: 'an empty string is not a null pointer' }, ...notes] : notes,
    help: falseEnd
      ? `write \`NULL\` in place of \`${describeExpression(falseEnd)}\``
      : `end the list with ${end}${widen}`,
    provided:
      linkName === undefined
        ? provided
        : [...provided, { kind: 'stated', statement: writeStatement(linkName), expected: false }],
  });
}

/** `site` is the loop, or the call that leads to it. */
function checkWalk(origin: Origin, walk: Walk, site: Node, context: RuleContext): void {
  if (origin.kind === 'parameter' || !context.flow.isReachable(site)) return;
  if (origin.kind === 'global') return stateWalk(origin.linkName, walk, context);
  if (origin.kind === 'field')
    return dependsOnCount(site, origin) ? undefined : stateWalk(fieldKey(origin.field), walk, context);
  const { table } = origin;
  const test = walk.stops[0]?.[0];
  if (!test || !outlasts(walk.stops, table, context) || mayBeRewritten(table, test.path[0], isOnlyRead, context))
    return;
  const notes: Notes = site.kind === 'call' && site !== walk.site ? [{ at: site, message: 'it is passed here' }] : [];
  notes.push({ at: walk.site, message: 'this reads past the end' });
  report(
    table,
    test,
    site.kind === 'call' ? `\`${site.symbol?.name}\` reads it` : 'a loop reads it',
    notes,
    [],
    context,
  );
}

/** Reports the table if some file says that it walks the holder. `passed` is the argument that leads there. */
function askAbout(
  table: Table,
  holder: string,
  walker: string,
  notes: Notes,
  context: RuleContext,
  passed?: Call,
): void {
  if (!isFull(table)) return;
  const isRead = (argument: Expression): boolean => argument.parent === passed || isOnlyRead(argument);
  for (const path of testablePaths(table.element)) {
    const test: Test = { path, operator: '==', value: 0n };
    if (!outlasts([[test]], table, context) || mayBeRewritten(table, path[0], isRead, context)) continue;
    report(
      table,
      test,
      walker,
      notes,
      [{ kind: 'stated', statement: walkStatement(holder, path), expected: true }],
      context,
    );
  }
}

function checkCall(call: Call, context: RuleContext): void {
  for (const [at, argument] of call.arguments.entries()) {
    const origins = mayPointAtTable(argument.type)
      ? originsOf(argument).filter(({ kind }) => kind !== 'parameter')
      : [];
    const fate = origins.length > 0 ? fateOf(call, at) : undefined;
    if (!fate) continue;
    for (const origin of origins) {
      for (const walk of fate.walks) checkWalk(origin, walk, call, context);
      if (origin.kind !== 'table' || !context.flow.isReachable(call)) continue;
      for (const { callee, argument: index } of fate.forwards) {
        askAbout(
          origin.table,
          `${callee.linkName} ${index}`,
          `\`${callee.name}\` reads it`,
          [{ at: call, message: 'it is passed here' }],
          context,
          call,
        );
      }
    }
  }
}

function checkStore(value: Expression, field: Field | undefined, context: RuleContext): void {
  if (field?.type.kind !== 'pointer' || !mayPointAtTable(value.type) || value.kind === 'member') return;
  // A `void *` holds something else for each of its users, and `&rows[i]` is one row.
  if (field.type.pointee.kind === 'void' || withoutCasts(value).kind === 'address') return;
  for (const origin of originsOf(value)) {
    if (origin.kind !== 'table') continue;
    // A table whose size is taken has a count to go by.
    const { variable } = origin.table;
    if (variable && context.usesOf(variable).some((use) => enclosing(use, 'sizeof'))) continue;
    askAbout(
      origin.table,
      fieldKey(field),
      `tables in \`.${field.name}\` are read`,
      [{ at: value, message: 'it is stored here' }],
      context,
    );
  }
}

export const missingSentinel: Rule = {
  id: 'missing-sentinel',
  level: 'error',
  cwe: [125, 463],
  cert: ['ARR30-C'],
  docs: {
    summary: 'A table without a terminator that is walked until one',
    problem:
      'A loop, a function of the project or a library call such as `execv` or `getopt_long` reads a table until an entry, ' +
      'or a field of a row, is `NULL`, 0 or another constant, and no entry is. `""` and `"\\0"` are not `NULL`. The table ' +
      'may get there by name, through a pointer, as an argument or in a field of a struct.',
    examples: {
      language: 'c',
      wrong:
        '#include <stdio.h>\n\nstatic const char *const units[] = { "mm", "cm", "m" };\n\nvoid list_units(void)\n{\n    for (int i = 0; units[i]; i++)\n        puts(units[i]);\n}\n',
      right:
        '#include <stdio.h>\n\nstatic const char *const units[] = { "mm", "cm", "m", NULL };\n\nvoid list_units(void)\n{\n    for (int i = 0; units[i]; i++)\n        puts(units[i]);\n}\n',
    },
    reason:
      'The walk goes on into whatever follows the table. That is often zero padding, so the mistake stays hidden until the layout changes.',
    exceptions: [
      'A walk that also has a count or an end pointer, or that is only made for some value of an integer that comes with the table.',
      'A table with spare elements, which are zero, and one whose entries the program may write.',
      'A loop that can also end at a mark in the entry, such as a flag bit.',
      `Across files, and through a field, only a walk until zero or \`NULL\` in one of the first ${MAX_ASKED_FIELDS} fields is seen. A table that a second file passes on to a third is not followed.`,
      'A search that is sure to succeed before the end is reported all the same, since its test for the terminator can never hold.',
      "A table stored in a field, if the field is a `void *`, if one row's address is stored, or if the table's size is taken anywhere in its file.",
    ],
  },
  visitors: {
    loop(loop, context) {
      const walk = walkOf(loop);
      if (!walk || !mayPointAtTable(walk.table.type)) return;
      for (const origin of originsOf(walk.table)) checkWalk(origin, walk, loop, context);
    },
    call: checkCall,
    'function-definition'(definition, context) {
      const linkName = definition.symbol?.linkName;
      if (linkName === undefined) return;
      for (const [parameter, { walks }] of fatesIn(definition))
        for (const walk of walks) stateWalk(`${linkName} ${parameter}`, walk, context);
    },
    'variable-declaration'({ variable, initializer }, context) {
      const table =
        variable.linkName !== undefined && mayPointAtTable(variable.type) ? tableOf(initializer, variable) : undefined;
      if (table && variable.linkName !== undefined)
        askAbout(table, variable.linkName, 'another file reads it', [], context);
    },
    variable(use, context) {
      const { linkName, isDefined, type } = use.variable;
      if (isDefined || type.kind !== 'array' || linkName === undefined) return;
      if (mayWriteEntries(use, undefined, isOnlyRead)) context.state(writeStatement(linkName));
    },
    'list-initializer'({ type, entries }, context) {
      if (type.kind !== 'record') return;
      for (const { slot, initializer } of entries) {
        if (initializer.kind === 'value-initializer' && typeof slot === 'object' && 'owner' in slot)
          checkStore(initializer.value, slot, context);
      }
    },
    assignment({ target, value, operator }, context) {
      if (target.kind === 'member' && !operator) checkStore(value, target.field, context);
    },
  },
};
