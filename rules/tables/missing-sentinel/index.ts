// A table without a terminator that something walks until it meets one.

import {
  calleeName,
  counted,
  describeExpression,
  enclosing,
  fieldKey,
  findField,
  innermostElement,
  insertedAfter,
  isScalar,
  mayBeRewritten,
  recordOf,
  rewrite,
  selectedPart,
  tableOf,
  unsafeFix,
  withoutCasts,
  type Call,
  type Expression,
  type Field,
  type ListInitializer,
  type Node,
  type Report,
  type Rule,
  type RuleContext,
  type Table,
  type Variable,
} from '../../../src/rule-api.js';
import { HOLDER_USES } from './holder-uses.js';
import { originsOf } from './origins.js';
import {
  fieldsStoredBy,
  isOnlyRead,
  mayPointAtTable,
  STORES,
  WALKS,
  walksBy,
  type StoredField,
} from './sentinel-calls.js';
import { FIRST_CHARACTER, walkOf, type Test, type Walk } from './sentinel-loops.js';
import { isFull, outlasts } from './sentinel-rows.js';

type Notes = NonNullable<Report['notes']>;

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

/** Adds a last entry of zeros, to a table that the compiler counts. */
function terminating({ list, element }: Table, { operator, value, path }: Test): Report['fix'] {
  const last = list.entries.at(-1)?.initializer;
  const isCounted = list.type.kind === 'array' && !list.type.lengthExpression && list.braces === 'written';
  const isWholeRow = last?.kind !== 'list-initializer' || last.braces === 'written';
  if (!last || !isCounted || !isWholeRow || operator !== '==' || value !== 0n || path.includes(FIRST_CHARACTER))
    return undefined;
  const zero = element.kind === 'pointer' ? 'NULL' : isScalar(element) ? '0' : '{0}';
  return unsafeFix(`End the list with \`${zero}\``, insertedAfter(last, `, ${zero}`));
}

function isWrittenElsewhere({ list, variable }: Table, context: RuleContext): boolean {
  if (variable?.linkName === undefined || innermostElement(list.type).isConst) return false;
  const { facts, isComplete } = context.survey(HOLDER_USES, variable);
  return !isComplete || facts.some(({ holder, walk }) => holder === variable.linkName && !walk);
}

/** `site` is the loop or the call, if the walk starts in this function. `steps` lead from the table to the walk. */
function checkWalk(
  table: Table,
  walk: Walk,
  walker: string,
  steps: Notes,
  site: Node | undefined,
  context: RuleContext,
): void {
  const test = walk.stops[0]?.[0];
  if (!test || !outlasts(walk.stops, table, context)) return;
  if (mayBeRewritten(table, test.path[0], (argument) => isOnlyRead(argument, context.unit), context)) return;
  if (isWrittenElsewhere(table, context) || (site && !context.flow.isReachable(site))) return;
  reportWalk(table, walk, walker, steps, context);
}

function reportWalk(table: Table, walk: Walk, walker: string, steps: Notes, context: RuleContext): void {
  const { name, length, list } = table;
  const test = walk.stops[0]?.[0];
  if (!test) return;
  const end = describeEnd(test, table);
  const falseEnd = falseEndOf(table, test.path);
  const widen = list.type.kind === 'array' && list.type.lengthExpression ? ', and make room for it' : '';
  const notes = [...steps, { at: walk.site, message: 'this reads past the end' }];
  context.report({
    at: table.at,
    message: `${name} holds ${counted(length, table.element.kind === 'record' ? 'row' : 'element')} and no terminator, but ${walker} until ${end}`,
    notes: falseEnd ? [{ at: falseEnd, message: 'an empty string is not a null pointer' }, ...notes] : notes,
    fix: falseEnd ? rewrite(falseEnd, 'NULL') : terminating(table, test),
    help: falseEnd
      ? `write \`NULL\` in place of \`${describeExpression(falseEnd)}\``
      : `end the list with ${end}${widen}`,
  });
}

function tablesBehind(pointer: Expression): Table[] {
  return mayPointAtTable(pointer.type)
    ? originsOf(pointer).flatMap((origin) => (origin.kind === 'table' ? [origin.table] : []))
    : [];
}

/** Checks the table against the walks that the project makes over whatever the holder holds. */
function checkHolder(
  table: Table,
  holder: Field | Variable | StoredField,
  walker: string,
  steps: Notes,
  context: RuleContext,
): void {
  if (!isFull(table)) return;
  const key = 'owner' in holder ? fieldKey(holder) : 'key' in holder ? holder.key : holder.linkName;
  for (const use of context.survey(HOLDER_USES, holder).facts) {
    if (use.holder === key && use.walk?.stops.length === 1)
      checkWalk(table, use.walk, walker, steps, undefined, context);
  }
}

function checkCall(call: Call, context: RuleContext): void {
  const steps = call.symbol?.behaviour ? [] : [{ at: call, message: 'it is passed here' }];
  for (const [at, argument] of call.arguments.entries()) {
    for (const table of tablesBehind(argument)) {
      for (const walk of walksBy(call, at, context.unit))
        checkWalk(table, walk, `\`${calleeName(call)}\` reads it`, steps, call, context);
      const mayNeedEnd = isFull(table) && argument.type.kind === 'array' && !isMeasured(table, context);
      for (const field of mayNeedEnd ? fieldsStoredBy(call, at, context.unit) : [])
        checkHolder(table, field, `tables in \`.${field.name}\` are read`, steps, context);
    }
  }
}

/** A table whose size is taken has a count to go by. */
function isMeasured({ variable }: Table, context: RuleContext): boolean {
  return variable !== undefined && context.usesOf(variable).some((use) => enclosing(use, 'sizeof'));
}

function checkStore(value: Expression, field: Field | undefined, context: RuleContext): void {
  if (field?.type.kind !== 'pointer' || !mayPointAtTable(value.type) || value.kind === 'member') return;
  // A `void *` holds something else for each of its users, and `&rows[i]` is one row.
  if (field.type.pointee.kind === 'void' || withoutCasts(value).kind === 'address') return;
  for (const table of tablesBehind(value)) {
    if (isMeasured(table, context)) continue;
    checkHolder(
      table,
      field,
      `tables in \`.${field.name}\` are read`,
      [{ at: value, message: 'it is stored here' }],
      context,
    );
  }
}

/** A table that lies inside a struct, which the project walks in whatever struct of that type it is given. */
function checkInnerTable(list: ListInitializer, field: Field, context: RuleContext): void {
  const inner = tableOf(list, undefined);
  const variable = enclosing(list, 'variable-declaration')?.variable;
  if (!inner || !variable || !isFull(inner) || !['pointer', 'record'].includes(inner.element.kind)) return;
  if (variable.linkName === undefined && !context.usesOf(variable).some(isHandedOn)) return;
  const uses = context.survey(HOLDER_USES, field).facts.filter(({ holder }) => holder === fieldKey(field));
  const walk = uses.find((use) => use.walk?.stops.length === 1 && outlasts(use.walk.stops, inner, context))?.walk;
  const tested = walk?.stops[0]?.[0]?.path[0];
  const isRewritten = uses.some((use) => !use.walk && (use.written ?? tested) === tested);
  if (!walk || (isRewritten && !innermostElement(variable.type).isConst)) return;
  const isOnly = variable.initializer === list.parent;
  const table = { ...inner, name: `\`${isOnly ? variable.name : ''}.${field.name}\``, at: isOnly ? variable.at : list };
  reportWalk(table, walk, `tables in \`.${field.name}\` are read`, [], context);
}

/** The object's address gets out, or that of a part of it, such as the link of a list. */
function isHandedOn(use: Expression): boolean {
  const part = selectedPart(use);
  return (
    part.parent?.kind === 'address' || (part === use && use.type.kind === 'array' && use.parent?.kind !== 'sizeof')
  );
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
      'may get there by name, through a pointer, as an argument or in a field of a struct, which may point at it or hold it.',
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
      {
        when: 'The walk also has a count or an end pointer.',
        code: `
const char *names[] = { "a", "b" };
void list(void) { for (int i = 0; i < 2 && names[i]; i++) puts(names[i]); }`,
      },
      {
        when: 'The table has spare elements, which are zero, or the program may write its entries.',
        code: `
const char *names[4] = { "a", "b" };
void list(void) { for (int i = 0; names[i]; i++) puts(names[i]); }`,
      },
      {
        when: 'The loop can also end at a mark in the entry.',
        code: `
const struct step { const char *name; int is_last; } steps[] = { { "a", 0 }, { "b", 1 } };
void list(void) { for (const struct step *s = steps; s->name; s++) { puts(s->name); if (s->is_last) break; } }`,
      },
    ],
    fix: 'Unsafe: ends the list with `NULL` or a row of zeros.',
  },
  asks: [HOLDER_USES, STORES, WALKS],
  visitors: {
    loop(loop, context) {
      const walk = walkOf(loop);
      if (walk)
        for (const table of tablesBehind(walk.table)) checkWalk(table, walk, 'a loop reads it', [], loop, context);
    },
    call: checkCall,
    'variable-declaration'({ variable, initializer }, context) {
      const table =
        variable.linkName !== undefined && mayPointAtTable(variable.type) ? tableOf(initializer, variable) : undefined;
      if (table) checkHolder(table, variable, 'another file reads it', [], context);
    },
    'list-initializer'({ type, entries }, context) {
      if (type.kind !== 'record') return;
      for (const { slot, initializer } of entries) {
        if (typeof slot !== 'object' || !('owner' in slot)) continue;
        if (initializer.kind === 'value-initializer') checkStore(initializer.value, slot, context);
        else if (initializer.kind === 'list-initializer') checkInnerTable(initializer, slot, context);
      }
    },
    assignment({ target, value, operator }, context) {
      if (target.kind === 'member' && !operator) checkStore(value, target.field, context);
    },
  },
};
