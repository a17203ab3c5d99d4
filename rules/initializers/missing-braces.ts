// A flat list that stops inside an inner array or struct.

import {
  describeSubject,
  describeType,
  everyValue,
  hasSureType,
  holdsMismatch,
  isAllZero,
  listAround,
  listedFields,
  omittedFields,
  writtenListOf,
  writtenValue,
  type Initializer,
  type ListInitializer,
  type Rule,
  type RuleContext,
} from '../../src/rule-api.js';

function isElided(initializer: Initializer | undefined): initializer is ListInitializer {
  return initializer?.kind === 'list-initializer' && initializer.braces === 'elided';
}

/** How many slots it has, if the list leaves some of them out. */
function unfilledCapacityOf(list: ListInitializer): number | undefined {
  const { type, entries } = list;
  if (type.kind === 'array') return entries.length < (type.length ?? 0) ? type.length : undefined;
  if (type.kind !== 'record' || omittedFields(list).length === 0) return undefined;
  return type.record.bases.length + listedFields(type.record).length;
}

/** `Array<int, 8> a = {1, 2}`: in C++, a struct around one array is written as that array. */
function isWrappedArray(list: ListInitializer, context: RuleContext): boolean {
  const outer = listAround(list);
  return (
    context.language === 'c++' &&
    list.type.kind === 'array' &&
    outer?.braces === 'written' &&
    outer.type.kind === 'record' &&
    outer.type.record.fields.length === 1
  );
}

function isPartlyFilled(list: ListInitializer, context: RuleContext): boolean {
  return unfilledCapacityOf(list) !== undefined && !isAllZero(list) && !isWrappedArray(list, context);
}

function endsInPartlyFilled({ entries }: ListInitializer, context: RuleContext): boolean {
  const last = entries.at(-1)?.initializer;
  return isElided(last) && (isPartlyFilled(last, context) || endsInPartlyFilled(last, context));
}

function checkList(list: ListInitializer, context: RuleContext): void {
  if (
    list.braces !== 'elided' ||
    list.isUncertain ||
    !isPartlyFilled(list, context) ||
    endsInPartlyFilled(list, context)
  )
    return;
  const written = writtenListOf(list);
  if (!hasSureType(written) || holdsMismatch(written) || !everyValue(written, ({ kind }) => kind !== 'comma')) return;
  const [first] = list.entries;
  const value = writtenValue(first?.initializer);
  const isArray = list.type.kind === 'array';
  // A wide string for an array of integers that are as wide under other compiler options.
  if (list.type.kind === 'array' && list.type.element.kind === 'integer' && value?.kind === 'string') return;
  const outer = listAround(list);
  // No later member can have been meant, so braces would change nothing.
  const isLast = outer?.braces === 'written' && outer.type.kind === 'record' && omittedFields(outer).length === 0;
  context.report({
    at: list,
    cause: `${describeSubject(list)} ${describeType(list.type)}`,
    ...(isLast && isArray && value?.kind !== 'dereference' && { level: 'info' }),
    message: `without braces of its own, ${describeSubject(list)} gets only ${list.entries.length} of its ${unfilledCapacityOf(list)} ${isArray ? 'elements' : 'members'}`,
    label: 'the rest is zero',
    help:
      isArray && value?.kind === 'dereference'
        ? 'this copies one element: list each one, or use `memcpy` afterwards'
        : 'put braces around each inner array or struct, and add the values that are missing',
  });
}

export const missingBraces: Rule = {
  id: 'missing-braces',
  level: 'warning',
  cwe: [665],
  cert: [],
  yieldsTo: ['comma-in-initializer', 'initializer-type', 'partial-array-fill'],
  docs: {
    summary: 'A list without inner braces that leaves an inner array or struct partly filled',
    problem: 'The values for an inner array or struct have no braces of their own, and run out before it is full.',
    examples: {
      language: 'c',
      wrong: 'const int gain[2][3] = { 100, 0, 70, 0, 100 };\n',
      right: 'const int gain[2][3] = { { 100, 0, 70 }, { 0, 100, 70 } };\n',
    },
    reason:
      'Without braces, values flow into the inner object one scalar at a time. One that was meant for all of it, or for the member after it, lands in its first slots, and the rest is zero.',
    exceptions: [
      {
        when: 'The inner object gets only zeros.',
        code: 'int m[2][3] = { 0 };',
      },
      {
        when: 'The flat list fills every inner array and struct that it enters.',
        code: 'int m[2][3] = { 1, 2, 3, 4, 5, 6 };',
      },
      {
        when: 'The array ends its struct, so no later value can slip into it. That is `info`.',
        code: `
struct row { int id; int cells[4]; };
struct row row = { 1, 2, 3 };`,
      },
    ],
    equivalents: { gcc: '-Wmissing-braces', clangTidy: 'clang-diagnostic-missing-braces' },
  },
  visitors: { 'list-initializer': checkList },
};
