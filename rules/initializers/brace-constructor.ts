// Braces that pick a container's list constructor where a count and a value were meant.

import {
  constructorsOf,
  describeExpression,
  describeType,
  isArithmetic,
  isBoolean,
  isCharacter,
  recordOf,
  sameType,
  unsafeFix,
  withoutReference,
  type Complaint,
  type Expression,
  type FunctionSymbol,
  type RecordInfo,
  type Rule,
  type Type,
} from '../../src/rule-api.js';

const STRINGS = /^std::(w|u8|u16|u32|basic_)?string$/;
const SEQUENCES = /^std::(vector|deque|list|forward_list)$/;
/** In `{1, x}` the 1 is more likely an element: nobody asks for one copy that way. */
const MIN_COPIES = 2n;

function mayBeCount({ type, kind }: Expression): boolean {
  return kind === 'enumerator' || (type.kind === 'integer' && !isCharacter(type) && !isBoolean(type));
}

/** `{0x1b, '['}` spells a character by its code. */
function isCharacterCode({ kind, first }: Expression): boolean {
  return kind === 'literal' && first.text.startsWith('0');
}

function inString(count: Expression, value: Expression): Complaint {
  const isFill = isCharacter(value.type) || (value.constant === 0n && count.constant !== undefined);
  if (!isFill || isCharacterCode(count) || count.kind === 'enumerator') return undefined;
  const [n, character] = [describeExpression(count), describeExpression(value)];
  return {
    message: `this string has 2 characters, the first with the code \`${n}\`, not \`${n}\` copies of \`${character}\``,
  };
}

function conversionFromNumber(record: RecordInfo): FunctionSymbol | undefined {
  return constructorsOf(record).find((symbol) => {
    const [first] = symbol.type.parameters ?? [];
    const takesOne = (symbol.requiredArguments ?? 0) <= 1;
    return (
      first &&
      takesOne &&
      isArithmetic(withoutReference(first)) &&
      !symbol.method?.isExplicit &&
      !symbol.method?.isDeleted
    );
  });
}

function wrapsNumber({ libraryName, templateArguments: [held] }: RecordInfo): boolean {
  const isWrapper = libraryName === 'std::optional' || libraryName === 'std::complex';
  return libraryName === 'std::any' || (isWrapper && held !== undefined && isArithmetic(held));
}

function isSize({ type, constant }: Expression): boolean {
  return constant === undefined && type.kind === 'integer' && !type.isSigned && type.name.includes('long');
}

function inSequence(count: Expression, value: Expression, element: Type | undefined): Complaint {
  const record = recordOf(element);
  if (!element || !record || (count.constant ?? MIN_COPIES) < MIN_COPIES) return undefined;
  const conversion = conversionFromNumber(record);
  if (!conversion && !wrapsNumber(record)) return undefined;
  const isElement = sameType(value.type, element) || (value.kind === 'temporary' && value.form === 'bare-list');
  if (!isElement && (!isSize(count) || sameType(count.type, value.type))) return undefined;
  const [n, type] = [describeExpression(count), describeType(element)];
  return {
    message: `this list has 2 elements, not \`${n}\`: the count becomes a \`${type}\``,
    notes: conversion?.at ? [{ at: conversion.at, message: 'this constructor converts the count' }] : [],
  };
}

export const braceConstructor: Rule = {
  id: 'brace-constructor',
  level: 'warning',
  cwe: [665],
  cert: [],
  docs: {
    summary: 'Braces make a two-element string or container where a count and a value were meant',
    problem:
      "Braces prefer the constructor that takes a list of elements. `std::string{72, '-'}` has two characters, and " +
      '`std::vector<T>{n, x}` has two elements when `n` silently converts to the class `T`.',
    examples: {
      language: 'c++',
      wrong: "#include <string>\n\nstd::string divider()\n{\n    return std::string{72, '-'};\n}\n",
      right: "#include <string>\n\nstd::string divider()\n{\n    return std::string(72, '-');\n}\n",
    },
    reason: 'The code compiles without a warning, and the container has the wrong size and contents.',
    exceptions: [
      {
        when: 'The container holds numbers, so a list of two is likely meant.',
        code: 'std::vector<int> pair{3, 4};',
      },
      {
        when: 'The first character is written in hex or octal.',
        code: "std::string escape{0x1b, '['};",
      },
      {
        when: "The elements' constructor is `explicit`, so the braces mean a count and a value.",
        code: `
struct Cell { explicit Cell(int); };
std::vector<Cell> row(size_t n, Cell blank) { return std::vector<Cell>{n, blank}; }`,
      },
    ],
    fix: 'Unsafe: writes parentheses.',
  },
  visitors: {
    'constructor-initializer'(initializer, context) {
      const [count, value, third] = initializer.arguments;
      const container = recordOf(initializer.type);
      const name = container?.libraryName;
      if (!initializer.isBraced || !name || !count || !value || third || !mayBeCount(count)) return;
      const element = SEQUENCES.test(name) ? container.templateArguments[0] : undefined;
      const problem = STRINGS.test(name) ? inString(count, value) : inSequence(count, value, element);
      if (!problem) return;
      const { first, last } = initializer;
      const isDirect =
        first.text === '{' && /[\w>]\s*$/.test(first.file.text.slice(Math.max(0, first.start - 8), first.start));
      const isMoved =
        initializer.parent?.kind === 'field-declaration' ||
        (initializer.parent?.kind === 'temporary' && initializer.parent.form === 'bare-list');
      const edits = isDirect &&
        !isMoved && [
          { at: first, text: '(' },
          { at: last, text: ')' },
        ];
      const help = `call the constructor with parentheses: \`${describeType({ ...initializer.type, isConst: false })}(${describeExpression(count)}, ${describeExpression(value)})\``;
      context.report({ at: initializer, ...problem, help, fix: unsafeFix('Use parentheses', edits) });
    },
  },
};
