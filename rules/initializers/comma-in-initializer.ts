// Parentheses in place of braces, which make a list into a comma operator.

import {
  counted,
  describeExpression,
  isScalar,
  mayBeClass,
  mayHaveSideEffects,
  someNode,
  unsafeFix,
  type Comma,
  type Expression,
  type Rule,
  type RuleContext,
} from '../../src/rule-api.js';

function operandsOf(value: Expression): Expression[] {
  const operands: Expression[] = [];
  let rest = value;
  for (; rest.kind === 'comma'; rest = rest.left) operands.push(rest.right);
  return [...operands, rest].reverse();
}

/** It acts, is cast to `void`, or in a macro has the compiler check something: `(sizeof(check), value)`. */
function isDiscardedOnPurpose(operand: Expression): boolean {
  if (operand.type.kind === 'void' || mayHaveSideEffects(operand)) return true;
  return (
    operand.first.expansion !== undefined &&
    someNode(operand, (node) => node.kind === 'sizeof' || (node.kind === 'binary' && node.operator === '=='))
  );
}

/** The value stands for an array or a struct: alone, or as all that it gets of an enclosing list. */
function takesList({ parent, first }: Comma): boolean {
  const list = parent?.parent?.kind === 'list-initializer' ? parent.parent : undefined;
  const isWhole = list
    ? list.braces === 'elided' && list.entries[0]?.initializer === parent
    : parent?.kind === 'value-initializer' && !isScalar(parent.type);
  return isWhole && first.text === '(';
}

function checkComma(comma: Comma, context: RuleContext): void {
  const { parent } = comma;
  if (parent?.kind !== 'value-initializer' && parent?.kind !== 'constructor-initializer') return;
  const isLoneScalar =
    parent.parent?.kind !== 'list-initializer' &&
    (isScalar(parent.type) || (parent.kind === 'value-initializer' && parent.type.kind === 'unknown'));
  // A macro that stands for one value may mention an argument only to have it used.
  if (isLoneScalar && comma.first.expansion) return;
  const operands = operandsOf(comma);
  const dropped = operands.slice(0, -1);
  const mayBeOverloaded = context.language === 'c++' && operands.some(({ type }) => mayBeClass(type));
  if (mayBeOverloaded || dropped.some(isDiscardedOnPurpose)) return;
  context.report({
    at: comma,
    message: `these parentheses hold a comma operator: it drops ${counted(dropped.length, 'value')} and gives only \`${describeExpression(comma.right)}\``,
    help: isLoneScalar ? 'keep the one value that is meant' : 'use braces for a list',
    fix: unsafeFix(
      'Use braces',
      takesList(comma) && [
        { at: comma.first, text: '{' },
        { at: comma.last, text: '}' },
      ],
    ),
  });
}

export const commaInInitializer: Rule = {
  id: 'comma-in-initializer',
  level: 'warning',
  cwe: [480, 665],
  cert: ['MSC12-C'],
  docs: {
    summary: 'Parentheses where the braces of a list were meant',
    problem:
      'A value in an initializer is written `(1, 100)`. That is the comma operator, which gives its last operand alone.',
    examples: {
      language: 'c',
      wrong: 'int corner(void)\n{\n    int box[2][2] = { { 0, 0 }, (640, 480) };\n\n    return box[1][0];\n}\n',
      right: 'int corner(void)\n{\n    int box[2][2] = { { 0, 0 }, { 640, 480 } };\n\n    return box[1][0];\n}\n',
    },
    reason: 'The code compiles, but the last value lands where the first was meant to, and every later value shifts.',
    exceptions: [
      {
        when: 'The left operand has a side effect, or is cast to `void`.',
        code: 'int next(int i) { int steps[] = { (i++, 100), 2 }; return steps[0] + i; }',
      },
      {
        when: 'A macro checks its argument before it gives a value.',
        code: `
#define CHECKED(n) (sizeof(char[(n) < 10 ? 1 : -1]), (n))
int first(void) { int sizes[] = { CHECKED(3), 4 }; return sizes[0]; }`,
      },
    ],
    fix: 'Unsafe: writes braces.',
    equivalents: { gcc: '-Wunused-value', cppcheck: 'constStatement' },
  },
  visitors: { comma: checkComma },
};
