// A loop whose counter overflows before it reaches its bound.

import {
  boundsOf,
  conjunctsOf,
  constantOf,
  describeExpression,
  describeType,
  integerOf,
  integerRange,
  isWorkedOn,
  leaves,
  mayLeave,
  roundOf,
  sameExpression,
  someNode,
  type Bound,
  type Loop,
  type Node,
  type Rule,
  type RuleContext,
} from '../../src/rule-api.js';

/** A counter with this many values is not expected to run out: a huge bound on it only says "until the loop is left". */
const ROOMY_COUNTER_VALUES = 1n << 31n;

/** `i >= 0 && i < n`, or `if (i == 255) break;` in the body. */
function isStoppedOtherwise(loop: Loop, { counter, comparison }: Bound): boolean {
  const testsCounter = (node: Node): boolean => {
    if (node === comparison || !('constant' in node)) return false;
    if (node.kind === 'unary') return node.operator === '!' && sameExpression(node.operand, counter);
    return boundsOf(node).some((bound) => sameExpression(bound.counter, counter));
  };
  if (conjunctsOf(loop.condition).some((test) => someNode(test, testsCounter))) return true;
  return someNode(
    loop.body,
    (node) =>
      node.kind === 'if' && someNode(node.condition, testsCounter) && someNode(node, (inner) => leaves(inner, loop)),
  );
}

/** Which end of the counter's range falls short of the bound. */
function shortEnd({ operator }: Bound, limit: bigint, { min, max }: { min: bigint; max: bigint }): bigint | undefined {
  if (operator === '<' || operator === '<=')
    return limit > max || (operator === '<=' && limit === max) ? max : undefined;
  if (operator === '>' || operator === '>=')
    return limit < min || (operator === '>=' && limit === min) ? min : undefined;
  if (operator === '!=' && limit > max) return max;
  return operator === '!=' && limit < min ? min : undefined;
}

/** `unsigned i != -1` and `int i != UINT_MAX` compare after a conversion that makes the bound reachable. */
function wrapsIntoBound({ counter, limit, comparison, operator }: Bound, value: bigint, context: RuleContext): boolean {
  if ([comparison.left, comparison.right].some((side) => side.kind === 'cast' && side !== limit)) return true;
  const type = integerOf(counter.type);
  if (type?.isSigned)
    return operator === '!=' && integerOf(limit.type)?.isSigned === false && value >= ROOMY_COUNTER_VALUES;
  return value < 0n && (type?.size ?? 0) >= context.target.int;
}

function check(loop: Loop, bound: Bound, context: RuleContext): void {
  const { counter, comparison } = bound;
  const bitWidth = counter.kind === 'member' ? counter.field?.bitWidth : undefined;
  const range = counter.type.kind === 'integer' ? integerRange(counter.type, bitWidth) : undefined;
  // Flow is asked only where a limit that it could tell may be out of reach.
  const limit = range && (range.max < ROOMY_COUNTER_VALUES ? constantOf(bound.limit, context) : bound.limit.constant);
  if (!range || limit === undefined) return;
  const end = shortEnd(bound, limit, range);
  if (end === undefined || wrapsIntoBound(bound, limit, context)) return;
  if (end >= ROOMY_COUNTER_VALUES - 1n && (mayLeave(loop) || loop.condition !== comparison)) return;
  if (!roundOf(loop).changesOf(counter).some(isWorkedOn) || isStoppedOtherwise(loop, bound)) return;

  const name = describeExpression(counter);
  const type = describeType(counter.type) + (bitWidth === undefined ? '' : ` : ${bitWidth}`);
  const isUpward = end === range.max;
  context.report({
    at: comparison,
    message: `\`${name}\` is never ${isUpward ? 'more' : 'less'} than ${end}, so \`${name} ${bound.operator} ${limit}\` cannot end the loop`,
    label: `\`${type}\` holds ${range.min} to ${range.max}`,
    help: isUpward || range.min < 0n ? 'give the counter a wider type' : 'use a signed counter',
  });
}

export const narrowLoopCounter: Rule = {
  id: 'narrow-loop-counter',
  level: 'warning',
  cwe: [190, 835],
  cert: ['INT30-C', 'INT32-C'],
  docs: {
    summary: 'A loop counter whose type cannot reach its constant bound',
    problem:
      'The counter wraps or overflows before the condition can fail: an 8-bit counter below 256, a 16-bit one below ' +
      '100000, or an unsigned one that counts down while `i >= 0`.',
    examples: {
      language: 'c',
      wrong:
        'void identity(unsigned char *table)\n{\n    for (unsigned char i = 0; i < 256; i++)\n        table[i] = i;\n}\n',
      right:
        'void identity(unsigned char *table)\n{\n    for (int i = 0; i < 256; i++)\n        table[i] = (unsigned char)i;\n}\n',
    },
    reason: 'The loop never ends, or ends only by indexing outside its array.',
    exceptions: [
      {
        when: 'The bound is not a constant.',
        code: 'void clear(char *a, int n) { for (unsigned char i = 0; i < n; i++) a[i] = 0; }',
      },
      {
        when: 'The loop tests its counter again, and leaves.',
        code: 'void clear(char *a) { for (unsigned char i = 0; i <= 255; i++) { a[i] = 0; if (i == 255) break; } }',
      },
      {
        when: 'The counter reaches the bound by conversion.',
        code: 'void clear(char *a) { for (unsigned i = 7; i != -1; i--) a[i] = 0; }',
      },
    ],
    equivalents: {
      gcc: '-Wtype-limits',
      clangTidy: 'bugprone-too-small-loop-variable',
      cppcheck: 'compareValueOutOfTypeRangeError',
    },
  },
  visitors: {
    loop(loop, context) {
      for (const bound of conjunctsOf(loop.condition).flatMap(boundsOf)) check(loop, bound, context);
    },
  },
};
