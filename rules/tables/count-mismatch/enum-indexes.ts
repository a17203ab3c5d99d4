// A table with fewer entries than the enum that indexes it or gives it its length.

import {
  descendants,
  enclosingFunction,
  isBuiltFromBits,
  isPositional,
  isText,
  withoutCasts,
  type Enumerator,
  type EnumeratorUse,
  type EnumInfo,
  type Expression,
  type Index,
  type Node,
  type Report,
  type RuleContext,
  type Table,
} from '../../../src/rule-api.js';
import { entriesInUse, tableNamedBy } from './counted-fields.js';
import { holds, report, usableLength } from './entries.js';
import {
  closesPartAt,
  effectOfEquality,
  enumBoundOf,
  enumOf,
  indexingEnumerators,
  testsEquality,
  testsOf,
  withOffset,
} from './enum-tables.js';

/** A table that lacks more entries than this, and more than a quarter, serves a part of its enum. */
const MAX_FORGOTTEN = 3;

function reportShortOfEnum(
  table: Table,
  needed: number,
  cause: Expression,
  reason: string,
  missing: Enumerator | undefined,
  context: RuleContext,
): void {
  // Such a table is written for the values that get to its function.
  const isPartial =
    enclosingFunction(table.list) !== undefined && !isText(table.element) && needed - table.list.entries.length > 1;
  report(
    table,
    {
      at: table.at,
      ...(cause.kind === 'index' && (isPartial || isNeverGiven(missing, cause.index, context)) && { level: 'info' }),
      message: `${holds(table, table.list.entries.length)}, but ${reason} ${needed}`,
      notes: [
        ...missingNote(missing),
        { at: cause, message: cause.kind === 'index' ? 'it is indexed here' : 'this sets its length' },
      ],
      help: 'add the missing entries; designators such as `[NAME] = …` keep a table in step with its enum',
    },
    context,
  );
}

/** The index is a parameter of a `static` function, and each call gives it a constant that has an entry. */
function isNeverGiven(missing: Enumerator | undefined, index: Expression, context: RuleContext): boolean {
  const symbol = context.function?.symbol;
  if (!missing || !symbol || symbol.linkName !== undefined) return false;
  const { value } = withOffset(index);
  if (value.kind !== 'variable' || value.variable.storage !== 'parameter') return false;
  const { parameterIndex } = value.variable;
  const given = context
    .declarations()
    .flatMap((declaration) => descendants(declaration, 'call'))
    .flatMap((call) => (call.symbol === symbol ? (call.arguments[parameterIndex] ?? []) : []));
  return given.length > 0 && given.every(({ constant }) => constant !== undefined && constant < (missing.value ?? 0n));
}

function missingNote(missing: Enumerator | undefined): NonNullable<Report['notes']> {
  return missing ? [{ at: missing.at, message: `\`${missing.name}\` has no entry` }] : [];
}

/** `names[state]`, or `names[i]` under `i < STATE_COUNT`. */
export function checkEnumIndex(use: Index, context: RuleContext): void {
  const table = use.index.constant === undefined ? tableNamedBy(use.base) : undefined;
  if (!table?.variable || use.parent?.kind === 'address' || !isPositional(table.list) || entriesInUse(table) === 0)
    return;
  const { value: index, offset } = withOffset(use.index);
  const enumeration = enumOf(index);
  if (!enumeration && (!isText(table.element) || withoutCasts(index).kind !== 'variable')) return;
  const closing = enumeratorAsLength(table)?.enumerator;
  const enumerators = enumeration ? indexingEnumerators(enumeration) : [];
  if (closing && enumerators.at(-1) === closing) enumerators.pop();
  const mostNeeded = Math.max(enumerators.length, (enumeration?.enumerators.length ?? 0) - 1);
  if (enumeration && mostNeeded - offset <= table.list.entries.length) return;
  const tests = testsOf(index).filter((test) => !isSignTest(test));
  const isSingle = (test: Node): boolean => enumeration !== undefined && testsEquality(test);
  const keptAway = tests.filter(testsEquality).map((test) => effectOfEquality(test, index, use));
  const bounds = tests.filter((test) => !isSingle(test)).map((test) => enumBoundOf(test, index));
  if (bounds.includes(undefined) || keptAway.includes('limits')) return;
  const [bound] = bounds.sort((a, b) => (a?.count ?? 0) - (b?.count ?? 0));
  let needed = (bound?.count ?? enumerators.length) - offset;
  while (keptAway.includes(BigInt(needed + offset - 1))) needed--;
  if (enumeration && enumerators.length - offset <= table.list.entries.length && !isCountOf(enumeration, bound)) return;
  const usable = usableLength(table, context);
  if (usable >= needed || usable * 2 < needed || !context.flow.isReachable(use)) return;
  if (!bound && needed - usable > Math.max(MAX_FORGOTTEN, needed / 4)) return;
  // `kind - FIRST_TOOL` picks from one stretch of the enum.
  if (offset > 1 || offset < 0) return;
  if (
    !bound &&
    enumeration &&
    (enumeration.enumerators.some(isBuiltFromBits) || closesPartAt(enumeration, usable + offset))
  )
    return;
  const owner = enumeration ?? bound?.enumerator.owner;
  const missing = owner?.enumerators.find(({ value }) => value === BigInt(usable + offset));
  const reason = bound ? `the test against \`${bound.enumerator.name}\` allows` : `the enum that indexes it has`;
  reportShortOfEnum(table, needed, use, reason, missing, context);
}

/** The test lets pass all but the last enumerator, so that no guess from the names of the others is needed. */
function isCountOf({ enumerators }: EnumInfo, bound: ReturnType<typeof enumBoundOf>): boolean {
  return bound?.enumerator === enumerators.at(-1) && bound?.count === enumerators.length - 1;
}

function isSignTest(test: Node): boolean {
  return test.kind === 'binary' && test.right.constant === 0n;
}

function enumeratorAsLength({ list: { type } }: Table): EnumeratorUse | undefined {
  const length = type.kind === 'array' && type.lengthExpression ? withoutCasts(type.lengthExpression) : undefined;
  return length?.kind === 'enumerator' ? length : undefined;
}

/** `names[STATE_COUNT] = { … }` with too few names. */
export function checkEnumLength(table: Table, context: RuleContext): void {
  const { entries } = table.list;
  const length = enumeratorAsLength(table);
  if (!length || entries.length * 2 < table.length || !isPositional(table.list)) return;
  const missing = length.enumerator.owner.enumerators.find(({ value }) => value === BigInt(entries.length));
  if (
    !missing ||
    !indexingEnumerators(missing.owner).includes(missing) ||
    usableLength(table, context) === table.length
  )
    return;
  reportShortOfEnum(table, table.length, length, `\`${length.enumerator.name}\` is`, missing, context);
}
