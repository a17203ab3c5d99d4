// A character or a pointer that is given a value of another kind.

import {
  arrayOf,
  calleeTypeOf,
  defineSurvey,
  describeExpression,
  describeSubject,
  describeType,
  enclosing,
  hasSureType,
  isArithmetic,
  isCharacterLiteral,
  isListForPointer,
  isMemberOfForeignRecord,
  isPlainChar,
  isScalar,
  isText,
  isWrittenInPlace,
  mentionsUnknown,
  mismatchOf,
  rewrite,
  singleQuoted,
  writtenValue,
  type Expression,
  type Initializer,
  type ListInitializer,
  type Mismatch,
  type Report,
  type Rule,
  type RuleContext,
  type Type,
  type ValueInitializer,
  type VariableDeclaration,
  type VariableUse,
} from '../../../src/rule-api.js';
import { checkFraction, checkPointer, liesInListForPointer } from './misplaced-values.js';
import { missingStar, repeatsEarlierMismatch } from './missing-star.js';

/** What a pointer leads to is read or written, or a library function is left to do that. */
function isFollowed(use: VariableUse): boolean {
  const { parent } = use;
  if (parent?.kind === 'call') return parent.symbol?.behaviour !== undefined;
  return parent?.kind === 'dereference' || (parent?.kind === 'index' && parent.base === use);
}

const IS_FOLLOWED = defineSurvey<boolean>('initializer-type uses', {
  variable(use, context) {
    if (use.variable.name === context.sought && use.variable.isGlobal) context.found(isFollowed(use));
  },
});

/**
 * The declaration of a pointer that may be given an object to point at. The number that it holds today leads nowhere,
 * so a program that only follows it cannot be working. One that compares, converts or hands it on may be.
 */
function repairable({ parent }: Initializer, context: RuleContext): VariableDeclaration | undefined {
  if (parent?.kind !== 'variable-declaration' || parent.variable.type.alias !== undefined) return undefined;
  const { variable } = parent;
  if (context.mayHaveUnseenUses(variable) || !context.usesOf(variable).every(isFollowed)) return undefined;
  if (!variable.isGlobal) return context.function?.skippedNames.has(variable.name) ? undefined : parent;
  const { facts, isComplete } = context.survey(IS_FOLLOWED, variable);
  return isComplete && !facts.includes(false) ? parent : undefined;
}

/** `'a'` as `"a"`. A null character is a null pointer as it stands, and would not be one in double quotes. */
function doubleQuoted(value: Expression, { pointee }: Type & { kind: 'pointer' }): string | undefined {
  const { text } = value.first;
  const isNarrow = isPlainChar(pointee) && !pointee.alias && text.startsWith("'");
  if (!isNarrow || !value.constant || value.first !== value.last) return undefined;
  return text === `'"'` ? '"\\""' : text.includes('"') ? undefined : `"${text.slice(1, -1)}"`;
}

function describeMismatch(mismatch: Mismatch, value: Expression, subject: string): Report {
  const text = describeExpression(value);
  if (mismatch === 'string-for-character') {
    const isSingle = value.kind === 'string' && value.value?.length === 1;
    return {
      at: value,
      message: `${subject} holds one character, but is given the string \`${text}\``,
      help: isSingle
        ? 'write the character in single quotes'
        : 'text needs an array of characters, or a pointer to one',
      fix: singleQuoted(value, text),
    };
  }
  if (mismatch === 'string-for-number') {
    const help = 'write the number without quotes, or declare a `const char *` for text';
    return { at: value, message: `${subject} is a number, but is given the string \`${text}\``, help };
  }
  if (mismatch === 'string-for-table') {
    const help = 'a string needs one `*` in the declaration, and so does each element of an array of strings';
    return { at: value, message: `${subject} points to a pointer, but is given the string \`${text}\``, help };
  }
  if (mismatch === 'character-for-array') {
    const fix = /^'[^"]*'$/.test(text) ? rewrite(value, `"${text.slice(1, -1)}"`) : undefined;
    return {
      at: value,
      message: `${subject} is an array, but is given the character constant \`${text}\``,
      help: 'write text in double quotes',
      fix,
    };
  }
  if (mismatch === 'number-for-pointer') {
    return {
      at: value,
      message: `${subject} is a pointer, but is given the number \`${text}\``,
      help: 'give it the address of an object, or cast the number if it is an address',
    };
  }
  return {
    at: value,
    // It is a null pointer to C, and often meant as one.
    ...(value.constant === 0n && { level: 'warning' }),
    message: `${subject} is a pointer, but is given the character \`${text}\``,
    help:
      value.constant === 0n
        ? 'write `NULL` for no string or `""` for an empty one; to end a string, assign to `*p`'
        : 'write a string in double quotes; to store the character, assign to `*p`',
  };
}

function checkValue(value: Expression, type: Type, subject: () => string, context: RuleContext): void {
  const mismatch = mismatchOf(value, type);
  if (mismatch) context.report(describeMismatch(mismatch, value, subject()));
}

function checkInitializer(initializer: ValueInitializer, context: RuleContext): void {
  const { value, type } = initializer;
  const mismatch = mismatchOf(value, type);
  if (!mismatch) checkFraction(initializer, context);
  if (!mismatch) checkPointer(initializer, context);
  if (!mismatch || !hasSureType(initializer) || liesInListForPointer(initializer)) return;
  const quoted =
    mismatch === 'character-for-pointer' && type.kind === 'pointer' ? doubleQuoted(value, type) : undefined;
  if (!quoted && repeatsEarlierMismatch(initializer, mismatch)) return;
  const declaration = quoted === undefined ? undefined : repairable(initializer, context);
  const fix = declaration && {
    description: 'Use double quotes',
    edits: [{ at: value, text: quoted ?? '' }],
    restsOn: [declaration],
  };
  const cure =
    mismatch === 'string-for-character' && initializer.parent?.kind === 'list-initializer'
      ? missingStar(initializer)
      : {};
  context.report({ ...describeMismatch(mismatch, value, describeSubject(initializer)), ...(fix && { fix }), ...cure });
}

function fitsElement({ initializer, designator }: ListInitializer['entries'][number], element: Type): boolean {
  if (designator && designator.form !== 'index') return false;
  if (initializer.kind !== 'value-initializer') return element.kind === 'record' && element.record.name !== '';
  const { value } = initializer;
  if (!isScalar(element) || mismatchOf(value, element)) return false;
  return isArithmetic(element) ? isArithmetic(value.type) : !isArithmetic(value.type) || value.constant === 0n;
}

/** A block's compound literal is no constant and ends with the block, so it suits only a variable of that block. */
function mayTakeCompoundLiteral(owner: VariableDeclaration, context: RuleContext): boolean {
  return (
    context.language === 'c' && (owner.variable.storage === 'automatic' || !enclosing(owner, 'function-definition'))
  );
}

/** The first value is all that the pointer takes of the list, and a null pointer may be meant. */
function mayBeNull({ entries: [first] }: ListInitializer): boolean {
  const value = writtenValue(first?.initializer);
  if (first?.initializer.kind === 'list-initializer') return mayBeNull(first.initializer);
  return value?.kind !== 'string' && value?.kind !== 'address' && !value?.constant;
}

function checkList(list: ListInitializer, context: RuleContext): void {
  const { type, entries, first } = list;
  if (type.kind !== 'pointer' || !isListForPointer(list) || !hasSureType(list) || liesInListForPointer(list)) return;
  // A list that is passed may be for another overload.
  if (list.parent?.kind === 'temporary' && list.parent.parent?.kind !== 'assignment') return;
  const array = `(${describeType(arrayOf(type.pointee, undefined))})`;
  const isArray = !mentionsUnknown(type) && entries.every((entry) => fitsElement(entry, type.pointee));
  const isSpellable =
    type.pointee.kind !== 'enum' || type.pointee.alias !== undefined || type.pointee.enumeration.name !== '';
  const isEditable = isArray && isSpellable && isWrittenInPlace(list) && !mayBeNull(list);
  const owner = isEditable ? repairable(list, context) : undefined;
  const literal = isArray
    ? `${array}{…}`
    : type.pointee.kind === 'record'
      ? `&(${describeType(type.pointee)}){…}`
      : undefined;
  context.report({
    at: list,
    message: `${describeSubject(list)} is a pointer, but is given a list of ${entries.length === 1 ? 'designated' : entries.length} values`,
    help: `declare an array in its place, or point it at one${literal && context.language === 'c' ? `: \`${literal}\`` : ''}`,
    fix:
      owner && mayTakeCompoundLiteral(owner, context)
        ? {
            description: 'Make the list a compound literal',
            edits: [{ at: { first, last: first }, text: `${array}${first.text}` }],
            restsOn: [owner],
          }
        : undefined,
  });
}

/** Of what is passed or returned, only text and characters are checked: `strcat(line, '\n')`. */
function isTextOrCharacter(value: Expression, type: Type | undefined): type is Type {
  if (type?.kind === 'integer') return true;
  return type?.kind === 'pointer' && isText(type) && isCharacterConstant(value);
}

function isCharacterConstant(value: Expression): boolean {
  return isCharacterLiteral(value) && value.constant !== 0n;
}

export const initializerType: Rule = {
  id: 'initializer-type',
  level: 'error',
  cwe: [704, 587],
  cert: ['INT36-C'],
  yieldsTo: ['comma-in-initializer', 'array-assignment'],
  stopsCompiler: true,
  docs: {
    summary: 'A list, a character or a number for a pointer, or a string for a character',
    problem:
      'A value has the wrong kind for what it initializes. A pointer gets a list, a character or a number other ' +
      "than 0; a number or a character gets a string; an array gets `'off'`; or a fraction goes to a union's " +
      'first member, which is an integer. Assignments are checked too, and for strings and characters what is ' +
      'returned or, in C, passed.',
    examples: {
      language: 'c',
      wrong: 'const int *weights = { 1, 2, 1 };\n',
      right: 'const int *weights = (const int[]){ 1, 2, 1 };\n',
    },
    reason:
      "Many C compilers only warn. The pointer then holds the first number as an address, and the character holds one byte of the string's address.",
    exceptions: [
      {
        when: 'Braces stand around one fitting value.',
        code: `
int *none = { NULL };
int one = { 1 };`,
      },
      {
        when: 'A cast says that the value is meant.',
        code: 'volatile int *port = (volatile int *)0x4000;',
      },
      {
        when: 'The integer is as wide as the pointer that it gets.',
        code: `
char buffer[8];
void f(void) { uintptr_t at = buffer; use(at); }`,
      },
      {
        when: "An unknown macro stands in the list, so the value's place is unsure.",
        code: `
struct option { const char *name; int value; };
struct option option = { OPTION_HEAD 5 };`,
      },
    ],
    fix: "In an initializer, puts a character for a `char *` in double quotes, unless it is `'\\0'`. In C, turns a list for a pointer into a compound literal, where that lives as long as the variable. Both are only for a variable that is not null, and that the project only reads or writes through. Unsafe: changes the quotes, adds a missing `*`, or names the member of a union.",
    equivalents: { gcc: '-Wint-conversion', clangTidy: 'clang-diagnostic-int-conversion' },
  },
  asks: [IS_FOLLOWED],
  visitors: {
    'value-initializer': checkInitializer,
    'list-initializer': checkList,
    assignment({ target, value, operator }, context) {
      if (operator || !mismatchOf(value, target.type) || isMemberOfForeignRecord(target, context)) return;
      checkValue(value, target.type, () => `\`${describeExpression(target)}\``, context);
    },
    return({ value }, context) {
      const result = context.function?.result;
      if (value && isTextOrCharacter(value, result)) checkValue(value, result, () => 'the result', context);
    },
    call(call, context) {
      if (context.language !== 'c') return;
      call.arguments.forEach((argument, index) => {
        const parameter =
          argument.kind === 'string' || isCharacterConstant(argument)
            ? calleeTypeOf(call)?.parameters?.[index]
            : undefined;
        if (isTextOrCharacter(argument, parameter))
          checkValue(argument, parameter, () => `parameter ${index + 1}`, context);
      });
    },
  },
};
