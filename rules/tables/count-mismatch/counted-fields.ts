// Structs that hold a list and its count: which two fields belong together, and whether their values agree.

import {
  ancestors,
  boundsOf,
  countedLoop,
  definePart,
  defineSurvey,
  definitionOf,
  elementsAt,
  enclosing,
  expressionOf,
  fieldKey,
  fieldOf,
  isAllZero,
  isBoolean,
  isByte,
  isIntegral,
  isPositional,
  isText,
  isVariable,
  pointeeOf,
  sameExpression,
  siteOf,
  sizeOf,
  someNode,
  tableOf,
  withoutCasts,
  withoutDecay,
  writtenValue,
  type Assignment,
  type Binary,
  type Call,
  type CodeContext,
  type Expression,
  type Field,
  type Initializer,
  type ListInitializer,
  type Member,
  type SurveyContext,
  type Table,
} from '../../../src/rule-api.js';

/** An assignment of a count is matched with one of a list this many statements away. */
const MAX_STATEMENTS_APART = 3;

/** A list and a number, given to two fields of one object. */
export interface Pair {
  readonly listField: Field;
  readonly table: Table;
  readonly countField: Field;
  readonly count: Expression;
}

function pairKey(list: Field, count: Field): string {
  return `${fieldKey(list)} ${count.name}`;
}

/** The pairs of fields of which the code shows that one counts the other. */
export const COUNTED_FIELDS = defineSurvey<string>('count-mismatch pairs', {
  binary: findCountedFields,
  call: findPassedCount,
  'list-initializer': findDerivedCounts,
  assignment(store, context) {
    for (const pair of pairsAround(store)) findDerivedCount(pair, context);
  },
});

export const DERIVED_COUNTS = defineSurvey<string>(
  'count-mismatch derived counts',
  { 'list-initializer': findDerivedCounts },
  ({ tokens }) => tokens.some(({ text }) => text === 'sizeof'),
);

function findDerivedCounts(list: ListInitializer, context: SurveyContext<string>): void {
  if (list.type.kind === 'record') for (const pair of pairsIn(list)) findDerivedCount(pair, context);
}

export function isCountType({ type }: Field): boolean {
  return type.kind === 'integer' && !isBoolean(type);
}

/** `i < menu->count`, in a loop or a test around `menu->items[i]`, shows what the field counts. */
function findCountedFields(comparison: Binary, context: SurveyContext<string>): void {
  const { parent, right } = comparison;
  // `items[i % count]`
  if (comparison.operator === '%' && parent?.kind === 'index') return findPair(parent.base, right, context);
  for (const { counter, operator, limit } of boundsOf(comparison)) {
    if (!['<', '>=', '!='].includes(operator) || counter.kind !== 'variable' || !isIntegral(counter.type)) continue;
    const count = definitionOf(limit, context);
    if (count.kind !== 'member' || !count.field || !isCountType(count.field)) continue;
    const statement = [...ancestors(comparison)].find((outer) => !('constant' in outer));
    const scope = operator === '>=' ? statement?.parent : statement;
    for (const { base, index } of scope ? elementsAt(scope, counter) : []) {
      const list = definitionOf(base, context);
      if (list.kind === 'member' && list.field && sameExpression(index, counter) && isSibling(list, count)) {
        context.found(pairKey(list.field, count.field));
      }
    }
  }
}

function findPair(list: Expression, count: Expression, context: SurveyContext<string>): void {
  if (list.kind !== 'member' || count.kind !== 'member' || !list.field || !count.field) return;
  if (isCountType(count.field) && isSibling(list, count)) context.found(pairKey(list.field, count.field));
}

/** `draw(menu->items, menu->count)`, where the callee takes the one for the length of the other. */
function findPassedCount(call: Call, context: SurveyContext<string>): void {
  const given = call.arguments.map(withoutCasts);
  for (const [countAt, count] of given.entries()) {
    if (count.kind !== 'member' || count.type.kind !== 'integer') continue;
    for (const [listAt, list] of given.entries()) {
      const element = list.kind === 'member' && isSibling(list, count) ? pointeeOf(list.type) : undefined;
      if (
        element &&
        (context.unit.summaryOf(COUNTS_THROUGH, call, [listAt, countAt]) ||
          (isByte(element) && sizesBuffer(call, listAt, countAt)))
      )
        findPair(list, count, context);
    }
  }
}

function sizesBuffer({ symbol }: Call, listAt: number, countAt: number): boolean {
  return (symbol?.behaviour?.buffers ?? []).some(
    ({ argument, access, size }) => argument === listAt && access === 'read' && size.includes(countAt),
  );
}

export const COUNTS_THROUGH = definePart('count-mismatch loop', (definition, [listAt, countAt]: [number, number]) => {
  const isGiven = (value: Expression, at: number): boolean => isVariable(value, definition.parameters[at]);
  return someNode(definition.body, (loop) => {
    if (loop.kind !== 'loop') return false;
    const bound = countedLoop(loop);
    if (bound?.start !== 0n || bound.operator === '<=' || !isGiven(bound.limit, countAt)) return false;
    return elementsAt(loop.body, bound.counter).some(
      ({ base, index }) => isGiven(base, listAt) && sameExpression(index, bound.counter),
    );
  });
});

function isSibling(a: Member, b: Member): boolean {
  return a.field?.owner === b.field?.owner && sameExpression(a.object, b.object);
}

/** The array variable or compound literal that a pointer expression names. */
export function tableNamedBy(pointer: Expression): Table | undefined {
  const array = withoutDecay(pointer);
  if (array.kind === 'temporary') return tableOf(array.initializer, undefined);
  return array.kind === 'variable' ? tableOf(array.variable.initializer, array.variable) : undefined;
}

function tableIn(initializer: Initializer): Table | undefined {
  return initializer.kind === 'value-initializer' ? tableNamedBy(initializer.value) : tableOf(initializer, undefined);
}

export function pairsIn({ entries, isUncertain }: ListInitializer): Pair[] {
  if (isUncertain) return [];
  return entries.flatMap((entry) => {
    const [table, listField] = [tableIn(entry.initializer), fieldOf(entry)];
    if (!table || !listField) return [];
    const pairs = entries.flatMap((other) => {
      const [countField, count] = [fieldOf(other), writtenValue(other.initializer)];
      return countField && count && isCountType(countField) ? [{ listField, table, countField, count }] : [];
    });
    // Where a field that is named after the list holds its length, the others count something else.
    const own = pairs.filter(
      ({ countField, count }) => countField.name.startsWith(listField.name) && count.constant === BigInt(table.length),
    );
    return own.length > 0 ? own : pairs;
  });
}

/** `menu.items = names; menu.count = 7;`, given the assignment of the list. */
export function pairsAround({ target, value, parent }: Assignment): Pair[] {
  const table = target.kind === 'member' ? tableNamedBy(value) : undefined;
  const block = parent?.kind === 'expression-statement' ? parent.parent : undefined;
  if (!table || target.kind !== 'member' || !target.field || block?.kind !== 'block') return [];
  const listField = target.field;
  const at = block.statements.findIndex((statement) => statement === parent);
  const near = block.statements.slice(Math.max(0, at - MAX_STATEMENTS_APART), at + MAX_STATEMENTS_APART + 1);
  if (near.some(({ kind }) => kind === 'case' || kind === 'label')) return [];
  const stores = near.flatMap((statement) => {
    const store = expressionOf(statement);
    if (store?.kind !== 'assignment' || store.operator || store.target.kind !== 'member') return [];
    const { field } = store.target;
    return field && isSibling(store.target, target) ? [{ field, value: store.value }] : [];
  });
  if (stores.filter(({ field }) => field === listField).length > 1) return [];
  return stores
    .filter(({ field }) => isCountType(field))
    .map(({ field, value: count }) => ({ listField, table, countField: field, count }));
}

/** `sizeof names / sizeof names[0]` beside `names` also shows what the field counts. */
function findDerivedCount({ listField, countField, table, count }: Pair, context: SurveyContext<string>): void {
  const measuresTable = someNode(
    count,
    (node) => node.kind === 'sizeof' && node.operand !== undefined && tableNamedBy(node.operand)?.list === table.list,
  );
  const divides = someNode(count, (node) => node.kind === 'binary' && node.operator === '/');
  // A mask or a rounded size may equal the length by chance.
  const isReworked = someNode(
    count,
    (node) =>
      node.kind === 'binary' &&
      ['-', '<<'].includes(node.operator) &&
      someNode(node, ({ kind }) => kind === 'sizeof') &&
      !enclosing(node, 'sizeof'),
  );
  if (measuresTable && divides && !isReworked && count.constant === BigInt(table.length))
    context.found(pairKey(listField, countField));
}

/** Without the zero entries that end the list. */
export function entriesInUse({ list }: Table): number {
  return list.entries.findLastIndex(({ initializer }) => !isAllZero(initializer)) + 1;
}

export function disagrees({ table, count, listField }: Pair, context: CodeContext): boolean {
  const { list, length, element, variable } = table;
  const value = Number(count.constant ?? 0n);
  const isDerived = someNode(definitionOf(count, context), ({ kind }) => kind === 'sizeof');
  if (value <= 0 || isDerived || !isPositional(list)) return false;
  if (value > length) return value !== sizeOf(list.type, context.target);
  if (value === length || isAllZero(list)) return false;
  // Spare numbers are zeros like any other, but a spare pointer is no entry.
  if (value > list.entries.length) return element.kind === 'pointer';
  // A named list may serve several holders, each of which takes as much as it needs.
  const isOwnList =
    !variable ||
    (variable.linkName === undefined && context.usesOf(variable).length === 1 && !context.mayHaveUnseenUses(variable));
  // `6 / 3` is a part of the list on purpose.
  const isShare = count.kind === 'binary' && count.operator === '/';
  const isSpareRoom = listField.type.kind === 'array' && !isText(element);
  return (
    value < entriesInUse(table) &&
    isOwnList &&
    !isSpareRoom &&
    !isShare &&
    withoutCasts(count).kind !== 'enumerator' &&
    !endsInMark(table)
  );
}

/** `-1` or `""` after the last entry. */
function endsInMark({ list }: Table): boolean {
  const value = writtenValue(list.entries.at(-1)?.initializer);
  return (value?.constant ?? 0n) < 0n || (value?.kind === 'string' && value.value === '');
}

/** In the other rows of the same table, the field is mostly no count of the list beside it. */
function isOtherwiseUnrelated({ listField, countField, count }: Pair): boolean {
  const row = count.parent?.parent;
  const rows = row?.parent?.kind === 'list-initializer' && row.parent.type.kind === 'array' ? row.parent.entries : [];
  const others = rows
    .flatMap(({ initializer }) =>
      initializer !== row && initializer.kind === 'list-initializer' ? pairsIn(initializer) : [],
    )
    .filter((pair) => pair.listField === listField && pair.countField === countField);
  const agreeing = others.filter((pair) => pair.count.constant === BigInt(entriesInUse(pair.table)));
  return agreeing.length * 2 < others.length;
}

/** The number is the list's count. A struct of strings and one number needs no more proof. */
export function isProven(pair: Pair, context: CodeContext): boolean {
  const { listField, countField, table, count } = pair;
  const { fields } = listField.owner;
  const isOnlyNumber = fields.every((field) => field === countField || !isIntegral(field.type));
  const isOneOver = count.constant === BigInt(table.list.entries.length + 1);
  const isPlain =
    isOnlyNumber && isOneOver && isText(table.element) && (fields.length === 2 || countField.type.alias === 'size_t');
  if (isPlain && !isOtherwiseUnrelated(pair)) return true;
  // Code that shows it names both fields, so a survey of either will do. A positional list names only the struct.
  const byList = context.survey(COUNTED_FIELDS, listField);
  const { facts } = byList.isOverBudget ? context.survey(COUNTED_FIELDS, countField) : byList;
  const key = pairKey(listField, countField);
  const struct = { name: listField.owner.name, declaredIn: siteOf(listField.at.first).file.path };
  const mayBeDerived = struct.name !== '' && listField.type.kind === 'pointer';
  return facts.includes(key) || (mayBeDerived && context.survey(DERIVED_COUNTS, struct).facts.includes(key));
}
