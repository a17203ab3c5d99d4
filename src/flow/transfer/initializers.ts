// What an object holds after its initializer, or after having none.

import type { Extent } from '../../preprocess/token.js';
import { constructorsOf, hasTrivialDefaultConstruction } from '../../semantics/class-traits.js';
import { isNamedLikeScalar, shownKindOf } from '../../semantics/shown-types.js';
import type { Expression, Initializer, ListInitializer, Temporary, VariableDeclaration } from '../../semantics/tree.js';
import { allFields, isCharacter, isScalar, isUnion, withBases } from '../../semantics/type-queries.js';
import type { ArrayType, Field, RecordInfo, Type } from '../../semantics/types.js';
import type { Language } from '../../source/source-file.js';
import type { Step } from '../domain/access-path.js';
import { markedCell, UNKNOWN_CELL, ZERO_CELL } from '../domain/cell.js';
import { blend, type Content } from '../domain/content.js';
import { MAX_TRACKED_INDEX, type Region } from '../domain/place.js';
import { stamped } from './access.js';
import { escapeOperand, evaluateAs } from './expressions.js';
import type { Machine } from './machine.js';

/** How the values of an initializer are come by: by running them, or for a static object by looking at them. */
export interface ValueSource {
  valueOf(expression: Expression, type: Type): Content;
  /** For values that end up where we cannot follow them. */
  lose(content: Content): void;
  loseOperand(expression: Expression): void;
}

/** Members of members are looked at to this depth, which also ends a class that contains itself. */
const MAX_MEMBER_DEPTH = 6;

export function initialContent(machine: Machine, initializer: Initializer): Content {
  return contentFrom(initializer, {
    valueOf: (expression, type) => stamped(evaluateAs(machine, expression, type), expression),
    lose: (content) => machine.release(content),
    loseOperand: (expression) => escapeOperand(machine, expression),
  });
}

export function temporaryOf(machine: Machine, node: Temporary): Region {
  const region = machine.regions.madeBy(node, 'automatic', node.type);
  machine.create(region, initialContent(machine, node.initializer));
  return region;
}

export function contentFrom(initializer: Initializer, source: ValueSource): Content {
  const { type } = initializer;
  if (initializer.kind === 'list-initializer') return listContent(initializer, source);
  if (initializer.kind === 'value-initializer') {
    const { value } = initializer;
    if (type.kind !== 'array' || value.kind !== 'string') return source.valueOf(value, type);
    const isFull = value.value !== undefined && value.value.length >= (type.length ?? Infinity);
    return isFull && !value.value.includes('\0') ? markedCell('unterminated', value) : UNKNOWN_CELL;
  }
  const parameters = initializer.symbol?.type.parameters;
  initializer.arguments.forEach((argument, index) => {
    const parameter = parameters?.[index];
    const isCopied = parameter ? parameter.kind !== 'reference' : isLibraryClass(type) && isScalar(argument.type);
    if (isCopied) source.lose(source.valueOf(argument, argument.type));
    else source.loseOperand(argument);
  });
  return initializer.arguments.length === 0 && isScalar(type) ? ZERO_CELL : UNKNOWN_CELL;
}

function isLibraryClass(type: Type): boolean {
  return type.kind === 'record' && type.record.libraryName !== undefined;
}

function listContent(list: ListInitializer, source: ValueSource): Content {
  const { type, entries } = list;
  const isOpaque = list.isUncertain || isUnion(type) || (type.kind === 'record' && !isPlainAggregate(type.record));
  const parts = new Map<Step, Content>();
  let rest: Content | undefined;
  for (const { slot, rangeEnd, initializer } of entries) {
    const content = contentFrom(initializer, source);
    if (isOpaque || slot === undefined) source.lose(content);
    else if (typeof slot !== 'number') parts.set(slot.name, parts.has(slot.name) ? lost(content, source) : content);
    else if (slot <= MAX_TRACKED_INDEX && rangeEnd === undefined)
      parts.set(slot, parts.has(slot) ? lost(content, source) : content);
    else rest = blend(rest ?? content, content);
  }
  if (isOpaque) return UNKNOWN_CELL;
  if (type.kind === 'array') return arrayContent(list, type, parts, rest);
  if (type.kind !== 'record') return parts.get(0) ?? ZERO_CELL;
  // Where a list leaves something to be zeroed, compilers clear the whole struct; else they store field by field.
  const storesFields =
    parts.size === type.record.fields.length && [...parts.values()].some((part) => part !== ZERO_CELL);
  if (storesFields) return { parts, rest: markedCell('unset', list) };
  return [...parts.values()].every((part) => part === ZERO_CELL) ? ZERO_CELL : { parts, rest: ZERO_CELL };
}

function lost(content: Content, source: ValueSource): Content {
  source.lose(content);
  return UNKNOWN_CELL;
}

function isPlainAggregate(record: RecordInfo): boolean {
  return record.isComplete && record.bases.length === 0 && record.fields.every((field) => !field.initializer);
}

function arrayContent(
  list: ListInitializer,
  type: ArrayType,
  parts: Map<Step, Content>,
  rest: Content | undefined,
): Content {
  const { entries } = list;
  const isFull = entries.length >= (type.length ?? Infinity);
  const only = entries.length === 1 ? entries[0]?.initializer : undefined;
  if (isCharacter(type.element) && only?.type.kind === 'array') return parts.get(0) ?? UNKNOWN_CELL;
  if (isCharacter(type.element) && isFull && entries.every(({ initializer }) => isNonZero(initializer))) {
    return markedCell('unterminated', list);
  }
  if (entries.some(({ rangeEnd }) => rangeEnd !== undefined) || (rest && entries.length <= MAX_TRACKED_INDEX)) {
    return { parts: new Map(), rest: [...parts.values()].reduce(blend, blend(rest ?? ZERO_CELL, ZERO_CELL)) };
  }
  // Where no element is left over, `rest` must add nothing to what an unknown index may find.
  const others = isFull ? (rest ?? parts.get(0)) : rest && blend(rest, ZERO_CELL);
  return { parts, rest: others ?? ZERO_CELL };
}

function isNonZero(initializer: Initializer): boolean {
  return initializer.kind === 'value-initializer' && (initializer.value.constant ?? 0n) !== 0n;
}

/** A member that has no value unless a constructor gives it one. */
export function isPlainMember({ type, initializer, isUnnamed }: Field): boolean {
  return (
    !initializer &&
    !isUnnamed &&
    type.kind !== 'array' &&
    (hasTrivialDefaultConstruction(type) || isNamedLikeScalar(type))
  );
}

/** What the object of a constructor holds before its member initializers. */
export function unconstructedContent({ fields }: RecordInfo, origin: Extent): Content {
  const unset = markedCell('unset', origin);
  const object = { parts: new Map(fields.filter(isPlainMember).map(({ name }) => [name, unset])), rest: UNKNOWN_CELL };
  return { parts: new Map([[0, object]]), rest: UNKNOWN_CELL };
}

/** What a local holds before its initializer, or for want of one. */
export function declaredContent(declaration: VariableDeclaration, language: Language): Content {
  const { variable } = declaration;
  const { type, at } = variable;
  if (type.kind !== 'unknown') return defaultContent(type, at);
  const kind = type.alias === undefined ? undefined : shownKindOf(variable, declaration, language);
  if (!kind) return UNKNOWN_CELL;
  return markedCell('unset', at, language === 'c' ? undefined : { kind: 'type-by-use', name: type.alias });
}

/** What an object holds that is declared, or made by `new`, without an initializer. */
export function defaultContent(type: Type, origin: Extent, depth = 0): Content {
  if (hasTrivialDefaultConstruction(type)) return markedCell('unset', origin);
  if (depth > MAX_MEMBER_DEPTH) return UNKNOWN_CELL;
  if (type.kind === 'array') return { parts: new Map(), rest: defaultContent(type.element, origin, depth + 1) };
  if (type.kind !== 'record' || type.record.keyword === 'union' || !runsNoConstructor(type.record)) return UNKNOWN_CELL;
  const parts = new Map<Step, Content>();
  for (const field of allFields(type.record)) {
    if (!field.initializer) parts.set(field.name, defaultContent(field.type, origin, depth + 1));
  }
  return { parts, rest: UNKNOWN_CELL };
}

function runsNoConstructor(record: RecordInfo): boolean {
  return withBases(record).every(
    (part) =>
      // In C, a member that we could not read hides no constructor.
      (part.isComplete || (!part.isCpp && part.fields.length > 0)) &&
      part.libraryName === undefined &&
      part.bases.every((base) => base.type.kind === 'record') &&
      constructorsOf(part).every(({ method }) => method?.isDefaulted),
  );
}
