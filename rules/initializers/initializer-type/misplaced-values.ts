// Values that land on another kind of object than was meant: a fraction in an integer, a pointer in a number or an array.

import {
  ancestors,
  calleeName,
  describeExpression,
  describeSubject,
  hasSureType,
  innermostElement,
  isArithmetic,
  isBoolean,
  isCharacter,
  isIntegral,
  isListForPointer,
  isScalar,
  isText,
  listAround,
  mentionsUnknown,
  numberOf,
  pointeeOf,
  recordOf,
  rewrite,
  sameType,
  sizeOf,
  sourceText,
  writtenListOf,
  type Initializer,
  type RuleContext,
  type ValueInitializer,
} from '../../../src/rule-api.js';

/** `{2.75}` for a union whose first member is an integer. */
export function checkFraction({ value, type, parent }: ValueInitializer, context: RuleContext): void {
  let list = parent?.kind === 'list-initializer' ? parent : undefined;
  while (list?.type.kind === 'array' && list.braces === 'elided' && list.entries[0]?.initializer.first === value.first)
    list = listAround(list);
  const union = list?.entries[0]?.designator ? undefined : recordOf(list?.type);
  const [first] = union?.keyword === 'union' && isIntegral(type) && value.type.kind === 'float' ? union.fields : [];
  const real = union?.fields.find((field) => innermostElement(field.type).kind === 'float');
  const number = numberOf(value);
  if (!first || !real || number === undefined || (Number.isInteger(number) && list === parent)) return;
  const isBraced = parent?.kind === 'list-initializer' && parent.braces === 'written';
  const named = `.${real.name} = ${sourceText(value)}`;
  context.report({
    at: value,
    level: 'warning',
    message: `\`${describeExpression(value)}\` goes to the union's first member, \`${first.name}\`, which holds integers`,
    help: `name the member that is meant, as \`.${real.name}\``,
    fix: list === parent && real.type.kind === 'float' ? rewrite(value, isBraced ? named : `{${named}}`) : undefined,
  });
}

/** `int copy[3] = original;` */
function checkWholeArray({ value, parent }: ValueInitializer, context: RuleContext): void {
  const isPlain =
    ['variable', 'member', 'literal', 'call'].includes(value.kind) &&
    value.type.kind !== 'unknown' &&
    !value.first.expansion;
  if (!isPlain || parent?.kind !== 'variable-declaration' || parent.variable.type.kind !== 'array') return;
  const { name, type } = parent.variable;
  context.report({
    at: value,
    message: `\`${name}\` is an array, which takes only a list or a string literal, but is given \`${describeExpression(value)}\``,
    help:
      isScalar(value.type) && !pointeeOf(value.type)
        ? 'put the values in braces'
        : `declare it with a length, and then copy the ${isText(type) ? 'text' : 'elements'} into it`,
  });
}

/** A pointer where a number stands, or where a struct or an array of them starts. */
export function checkPointer(initializer: ValueInitializer, context: RuleContext): void {
  const { value, type } = initializer;
  if (type.kind === 'array') return checkWholeArray(initializer, context);
  const pointee = value.constant === undefined && value.kind !== 'string' ? pointeeOf(value.type) : undefined;
  if (!pointee || mentionsUnknown(value.type) || !hasSureType(initializer) || liesInListForPointer(initializer)) return;
  // Where another #if branch calls it too, each is for its own version of the function.
  if (value.kind === 'call' && context.function?.skippedNames.has(calleeName(value))) return;
  const text = describeExpression(value);
  const started = [...ancestors(initializer)].findLast(
    (outer) =>
      outer.kind === 'list-initializer' &&
      outer.braces === 'elided' &&
      outer.first === initializer.first &&
      sameType(innermostElement(outer.type), pointee),
  );
  const isLink =
    type.kind === 'pointer' &&
    (type.pointee.kind === 'void' || sameType(type.pointee, pointee) || type.pointee.kind === 'record');
  if (
    started?.kind === 'list-initializer' &&
    (pointee.kind === 'record' || isCharacter(pointee)) &&
    isScalar(type) &&
    !isLink
  ) {
    const help = 'list the values themselves, copy them in afterwards, or declare the member as a pointer';
    return context.report({
      at: value,
      message: `${describeSubject(started)} holds its own values, but is given the pointer \`${text}\``,
      help,
    });
  }
  // An integer that is as wide keeps the address.
  if (
    !isArithmetic(type) ||
    isBoolean(type) ||
    (type.kind !== 'float' && (sizeOf(type, context.target) ?? Infinity) >= context.target.pointer)
  )
    return;
  const help = 'give it the value that the pointer leads to, or declare a pointer';
  context.report({
    at: value,
    message: `${describeSubject(initializer)} is a number, but is given the pointer \`${text}\``,
    help,
  });
}

export function liesInListForPointer(initializer: Initializer): boolean {
  const { parent } = initializer;
  return parent?.kind === 'list-initializer' && isListForPointer(writtenListOf(parent));
}
