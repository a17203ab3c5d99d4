// The shape of a resolved initializer list: its slots, its values, and its names in messages.

import { fieldOf } from '../../semantics/shapes.js';
import { describeExpression } from '../../semantics/source-text.js';
import type { Expression, Initializer, ListInitializer, ValueInitializer } from '../../semantics/tree.js';
import { describeType } from '../../semantics/type-names.js';
import { isUnsizedArray, recordOf } from '../../semantics/type-queries.js';
import type { Field, RecordInfo, Type } from '../../semantics/types.js';

/** The members that a list without designators fills, in order. */
export function listedFields({ fields, keyword }: RecordInfo): Field[] {
  const listed = fields.filter(({ isUnnamed, isBitField }) => !(isUnnamed && isBitField));
  return keyword === 'union' ? listed.slice(0, 1) : listed;
}

/** The members after the last entry that are left zero for want of a value or a default. */
export function omittedFields({ type, entries }: ListInitializer): Field[] {
  if (type.kind !== 'record' || !type.record.isComplete) return [];
  return listedFields(type.record)
    .slice(Math.max(0, entries.length - type.record.bases.length))
    .filter(
      (field) =>
        !field.initializer && !isUnsizedArray(field.type) && !(field.type.kind === 'array' && field.type.length === 0),
    );
}

/** Whether every value in it, at any depth, passes the test. */
export function everyValue(initializer: Initializer, test: (value: Expression) => boolean): boolean {
  if (initializer.kind === 'value-initializer') return test(initializer.value);
  if (initializer.kind === 'constructor-initializer') return initializer.arguments.every(test);
  return initializer.entries.every((entry) => everyValue(entry.initializer, test));
}

/** The value of an integer constant or of a floating literal, with its sign. */
export function numberOf(value: Expression): number | undefined {
  if (value.constant !== undefined) return Number(value.constant);
  if (value.kind === 'cast') return numberOf(value.operand);
  if (value.kind === 'unary' && value.operator === '-') {
    const operand = numberOf(value.operand);
    return operand && -operand;
  }
  const isDecimal = value.kind === 'literal' && value.form === 'float' && value.first === value.last;
  return isDecimal ? Number.parseFloat(value.first.text) : undefined;
}

export function isAllZero(initializer: Initializer): boolean {
  return everyValue(initializer, (value) => numberOf(value) === 0);
}

/** The nearest list with braces of its own: this one, or the one that it is cut from. */
export function writtenListOf(list: ListInitializer): ListInitializer {
  return list.braces !== 'written' && list.parent?.kind === 'list-initializer' ? writtenListOf(list.parent) : list;
}

/** An unknown macro in the list cannot have shifted the value to an object of another type. */
export function hasSureType(initializer: ValueInitializer | ListInitializer): boolean {
  const { parent } = initializer;
  if (parent?.kind !== 'list-initializer') return true;
  const isShiftable = parent.isUncertain && (parent.type.kind !== 'array' || parent.braces === 'elided');
  const isPlaced =
    !isShiftable || parent.entries.some((entry) => entry.initializer === initializer && entry.designator);
  return isPlaced && hasSureType(parent);
}

export function isStdArray(type: Type): boolean {
  return recordOf(type)?.length !== undefined;
}

/** For the list of a `std::array`'s elements, the initializer of that `std::array`; else itself. */
export function withWrapper(initializer: Initializer): Initializer {
  const outer = initializer.parent?.kind === 'temporary' ? initializer.parent.parent : undefined;
  const isWrapper = outer?.kind === 'constructor-initializer' && isStdArray(outer.type);
  return isWrapper && initializer.type.kind === 'array' ? outer : initializer;
}

/** The reverse of `withWrapper`. */
export function withoutWrapper(initializer: Initializer): Initializer {
  const [only] = initializer.kind === 'constructor-initializer' ? initializer.arguments : [];
  return only?.kind === 'temporary' && withWrapper(only.initializer) === initializer ? only.initializer : initializer;
}

/** What an initializer is for: a variable or member by name, else its type. */
export function describeSubject(given: Initializer): string {
  const initializer = withWrapper(given);
  const { parent } = initializer;
  if (parent?.kind === 'variable-declaration') return `\`${parent.variable.name}\``;
  if (parent?.kind === 'temporary' && parent.parent?.kind === 'assignment' && parent.form === 'bare-list')
    return `\`${describeExpression(parent.parent.target)}\``;
  const entry =
    parent?.kind === 'list-initializer'
      ? parent.entries.find((candidate) => candidate.initializer === initializer)
      : undefined;
  const field =
    parent?.kind === 'field-declaration' || parent?.kind === 'member-initializer'
      ? parent.field
      : entry && fieldOf(entry);
  return field && !field.isUnnamed ? `\`${field.name}\`` : `this \`${describeType(initializer.type)}\``;
}
