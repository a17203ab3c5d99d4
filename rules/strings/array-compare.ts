// `==` and `!=` that compare the addresses of arrays where their contents were meant.

import {
  anyBehaviourOf,
  containerAsked,
  describeExpression,
  enclosing,
  including,
  innermostElement,
  isByte,
  isCharacter,
  isEquality,
  isInside,
  isIntegral,
  isPlainChar,
  isVariable,
  isWarningOff,
  pointeeOf,
  sameExpression,
  sameType,
  singleQuoted,
  sizeOf,
  sizeText,
  someNode,
  sourceText,
  unsafeFix,
  withoutCasts,
  type Binary,
  type Expression,
  type Node,
  type Report,
  type Rule,
  type RuleContext,
  type VariableUse,
} from '../../src/rule-api.js';

function isLiteral(operand: Expression): boolean {
  return withoutCasts(operand).kind === 'string' && pointeeOf(operand.type) !== undefined;
}

/** An array without a length is a mark in memory, as a linker's `__start` and `__stop` are. */
function isSizedArray({ type }: Expression): boolean {
  return type.kind === 'array' && (type.length === undefined ? type.lengthExpression !== undefined : type.length > 0);
}

/** `name.c_str()` is the string's own memory, which no array is. */
function isTextOfString(operand: Expression): boolean {
  const isBesideArray =
    operand.parent?.kind === 'binary' && [operand.parent.left, operand.parent.right].some(isSizedArray);
  return operand.kind === 'call' && isBesideArray && containerAsked(operand, 'c_str') !== undefined;
}

/** A class may overload the operator, and a test for null compares no text. */
function isPlainOperand(operand: Expression): boolean {
  if (withoutCasts(operand).constant !== undefined) return false;
  return pointeeOf(operand.type) !== undefined || isCharacter(operand.type);
}

/** `a == b || strcmp(a, b) == 0`, or `if (a != b) memcpy(a, b, n)`: the addresses are tested to spare a call. */
function sparesCall(comparison: Binary, context: RuleContext): boolean {
  let guarded: Node = comparison;
  while (guarded.parent && ['logical', 'unary', 'if', 'conditional'].includes(guarded.parent.kind)) {
    guarded = guarded.parent;
    if (guarded.kind === 'if') break;
  }
  const { left, right, operator } = comparison;
  return someNode(guarded, (call) => {
    if (
      call.kind !== 'call' ||
      ![left, right].every((side) => call.arguments.some((given) => sameExpression(given, side)))
    )
      return false;
    const behaviour = anyBehaviourOf(call, context.unit);
    if (!behaviour) return comparison.parent?.kind === 'logical' && isInside(call, comparison.parent);
    // `if (name != "x") strcpy(name, "x")` is the mistake itself.
    if (behaviour.copies) return operator === '!=' && !isLiteral(left) && !isLiteral(right);
    return !behaviour.format && behaviour.buffers.filter(({ access }) => access === 'read').length === 2;
  });
}

function areAddressesMeant(comparison: Binary): boolean {
  const { left, right } = comparison;
  return (left.kind === 'cast' && right.kind === 'cast') || isWarningOff(comparison, ['address', 'string-compare']);
}

function isDiscarded(comparison: Binary): boolean {
  const { parent } = comparison;
  return (parent?.kind === 'cast' && parent.type.kind === 'void') || enclosing(comparison, 'sizeof') !== undefined;
}

function cureFor(comparison: Binary, hasLiteral: boolean, context: RuleContext): Pick<Report, 'help' | 'fix'> {
  const { left, right, operator } = comparison;
  const literal = withoutCasts(isLiteral(left) ? left : right);
  if (isCharacter(left.type) || isCharacter(right.type)) {
    const fix = singleQuoted(literal, sourceText(literal));
    return {
      help: fix
        ? 'a single character takes single quotes'
        : 'compare the whole string with `strcmp`, not one of its characters',
      fix,
    };
  }
  const [a, b] = [left, right].map(({ type }) => pointeeOf(type));
  const isNarrowText = [a, b].every(isPlainChar);
  const withCall = (name: string, more = ''): Report['fix'] => {
    const text = `${name}(${sourceText(left)}, ${sourceText(right)}${more}) ${operator} 0`;
    return unsafeFix(
      `Compare with \`${name}\``,
      { at: comparison, text: comparison.isParenthesized ? `(${text})` : text },
      including('string', comparison),
    );
  };
  if (isNarrowText)
    return { help: 'compare the text with `strcmp`, which gives 0 for equal strings', fix: withCall('strcmp') };
  if (hasLiteral)
    return {
      help: `compare the text with \`${isByte(pointeeOf(literal.type) ?? literal.type) ? 'strcmp' : 'wcscmp'}\`, which gives 0 for equal strings`,
    };
  const size = sizeOf(left.type, context.target);
  const isBytewise = isIntegral(innermostElement(left.type)) && size !== undefined && sameType(left.type, right.type);
  return isBytewise
    ? {
        help: 'compare the contents with `memcmp`, or put `&` before both if the addresses are meant',
        fix: withCall('memcmp', `, ${sizeText(left)}`),
      }
    : { help: 'compare the elements one by one, or put `&` before both if the addresses are meant' };
}

function isTestedForTruth(value: Expression): boolean {
  const { parent } = value;
  if (parent?.kind === 'unary') return parent.operator === '!';
  if (parent?.kind === 'logical') return true;
  return (
    (parent?.kind === 'if' || parent?.kind === 'loop' || parent?.kind === 'conditional') && parent.condition === value
  );
}

/** `name && name[0]` does look at the contents, and so is only wordy. */
function isBesideTestOfContents(use: VariableUse): boolean {
  let test: Node = use;
  while (test.parent?.kind === 'logical' || test.parent?.kind === 'unary') test = test.parent;
  return someNode(test, (node) => node !== use && isVariable(node, use.variable));
}

/** A macro, or another `#if` branch, may serve pointers too. */
function checkTruthTest(use: VariableUse, context: RuleContext): void {
  const { variable, first } = use;
  if (use.type.kind !== 'array' || variable.isGlobal || !isTestedForTruth(use)) return;
  if (first.expansion || first.isMacroArgument || variable.at.first.expansion) return;
  if (context.function?.skippedNames.has(variable.name) || isBesideTestOfContents(use)) return;
  if (enclosing(use, 'sizeof')) return;
  context.report({
    at: use,
    message: `\`${variable.name}\` is an array, so this tests its address, which is never null`,
    notes: [{ at: variable.at, message: `\`${variable.name}\` is declared here` }],
    help: `test \`${variable.name}[0]\` to see whether it is empty, or remove the test`,
  });
}

export const arrayCompare: Rule = {
  id: 'array-compare',
  level: 'warning',
  cwe: [595, 597],
  cert: [],
  docs: {
    summary: '`==` or `!=` between two arrays, or against a string literal; a local array tested for truth',
    problem:
      'An array or a string literal turns into its address when it is compared, so the contents play no part. The same goes for a local array as a condition, which always holds.',
    examples: {
      language: 'c',
      wrong: 'int wants_help(const char *argument)\n{\n    return argument == "--help";\n}\n',
      right:
        '#include <string.h>\n\nint wants_help(const char *argument)\n{\n    return strcmp(argument, "--help") == 0;\n}\n',
    },
    reason:
      'Two different arrays are never equal. Whether two equal literals share an address is up to the compiler, so the ' +
      'test may pass in one build and fail in the next.',
    exceptions: [
      {
        when: 'The code tests identity, with `&`, a cast or a pointer on one side.',
        code: `
char empty[8];
int is_empty(const char *text) { return text == empty; }`,
      },
      {
        when: 'The test spares a comparison or a copy of the same two arrays.',
        code: `
char a[8], b[8];
int same(void) { return a == b || strcmp(a, b) == 0; }`,
      },
      {
        when: 'A test for truth stands beside a test of the contents, or inside a macro.',
        code: `
char name[8];
int is_named(void) { return name && name[0]; }`,
      },
      {
        when: 'The arrays have no length, as the bounds of a linker section.',
        code: `
extern char __start_init[], __stop_init[];
int is_empty(void) { return __start_init == __stop_init; }`,
      },
      {
        when: "A pragma turns the compiler's own warning off.",
        code: `
#pragma GCC diagnostic ignored "-Waddress"
int is_off(const char *mode) { return mode == "off"; }`,
      },
    ],
    fix: 'Unsafe: compares with `strcmp`, or `memcmp` for integers.',
    equivalents: {
      gcc: '-Warray-compare, -Waddress',
      clangTidy: 'clang-diagnostic-string-compare',
      cppcheck: 'literalWithCharPtrCompare',
    },
  },
  visitors: {
    variable: checkTruthTest,
    binary(comparison, context) {
      const { operator, left, right } = comparison;
      if (!isEquality(operator)) return;
      const hasLiteral = (isLiteral(left) && isPlainOperand(right)) || (isLiteral(right) && isPlainOperand(left));
      if (!hasLiteral && ![left, right].every((side) => isSizedArray(side) || isTextOfString(side))) return;
      if (isDiscarded(comparison) || sparesCall(comparison, context) || areAddressesMeant(comparison)) return;
      // `ASSERT(a != b)` states that they are two objects.
      const { parent } = comparison;
      const isInMacro = left.first.isMacroArgument || (parent?.kind === 'call' && parent.callee.kind === 'opaque');
      const isPremise = !hasLiteral && operator === '!=' && isInMacro;
      context.report({
        at: comparison,
        ...(isPremise && { level: 'info' }),
        message: hasLiteral
          ? `\`${operator}\` compares with the address of a string literal, not with its text`
          : `\`${operator}\` compares the addresses of \`${describeExpression(left)}\` and \`${describeExpression(right)}\`, not their contents`,
        ...cureFor(comparison, hasLiteral, context),
      });
    },
  },
};
