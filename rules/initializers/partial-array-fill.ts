// One value for a long array, written as if every element got it.

import {
  ancestors,
  anyBehaviourOf,
  asElementUse,
  bufferUseOf,
  definePart,
  defineSurvey,
  descendants,
  describeExpression,
  describeSubject,
  elementCount,
  elementOf,
  enclosing,
  innermostElement,
  integerRange,
  isArithmetic,
  isByte,
  isCharacterLiteral,
  isEquality,
  isScalar,
  isStdArray,
  mayBeModified,
  numberOf,
  parameterFor,
  pointeeOf,
  sameType,
  someNode,
  withWrapper,
  type CodeContext,
  type Expression,
  type Initializer,
  type ListInitializer,
  type Report,
  type Rule,
  type RuleContext,
  type Type,
  type Variable,
  type VariableUse,
} from '../../src/rule-api.js';

const ID = 'partial-array-fill';
/** From this many elements on, an array is long. */
const MIN_LONG_LENGTH = 8;

/** The only value in the list, if it goes to the first element. `[RED] = 1` picks an element, whatever `RED` is. */
function loneValueOf(initializer: Initializer): Expression | undefined {
  if (initializer.kind === 'value-initializer') return isArithmetic(initializer.type) ? initializer.value : undefined;
  const entry =
    initializer.kind === 'list-initializer' && !initializer.isUncertain && initializer.entries.length === 1
      ? initializer.entries[0]
      : undefined;
  if (!entry || entry.rangeEnd !== undefined) return undefined;
  const index = entry.designator?.index;
  const isFirst = !index || (index.kind === 'literal' && index.constant === 0n && !index.first.expansion);
  return isFirst ? loneValueOf(entry.initializer) : undefined;
}

/** -1, or a byte such as `0xff` or `0xaa`: what memory is filled with, where 1 or `0x80` starts a number or a message. */
function isFillPattern(number: number): boolean {
  return number < 0 || (number < 0x100 && number % 0x11 === 0);
}

/** `INT_MAX` or `0xffff`, which marks an element as unused, or `true`. */
function isLargest({ constant }: Expression, element: Type): boolean {
  return constant !== undefined && constant === integerRange(element)?.max;
}

function isArray({ type }: Expression): boolean {
  return type.kind === 'array' || isStdArray(type);
}

/** The scalar, or the array that decays, which a use of the array leads to. */
function endOfUse(use: Expression): Expression {
  const inner = isArray(use) ? elementOf(use) : use.parent?.kind === 'member' ? use.parent : undefined;
  return inner ? endOfUse(inner) : use;
}

function picksFirstElement(use: Expression): boolean {
  const element = elementOf(use);
  if (!element || (asElementUse(element)?.index ?? { constant: 0n }).constant !== 0n) return false;
  return isArray(element) ? picksFirstElement(element) : element.parent?.kind !== 'address';
}

/** The callee's body is in sight, and does nothing with the parameter but read its elements. */
const ONLY_READS_ELEMENTS = definePart('partial-array-fill reads', ({ body, parameters }, index: number) => {
  return !someNode(body, (node) => {
    if (node.kind !== 'variable' || node.variable !== parameters[index]) return false;
    const element = elementOf(node);
    const end = element && endOfUse(element);
    return !end || isArray(end) || mayBeModified(end);
  });
});

function isReadOnlyArgument(argument: Expression, context: CodeContext): boolean {
  const call = argument.parent;
  if (call?.kind !== 'call') return false;
  const index = call.arguments.indexOf(argument);
  const parameter = parameterFor(call, argument);

  if (
    (parameter && pointeeOf(parameter)?.isConst) ||
    (parameter && context.unit.summaryOf(ONLY_READS_ELEMENTS, call, index))
  )
    return true;
  const buffers = anyBehaviourOf(call, context.unit)?.buffers ?? [];
  return buffers.some((buffer) => buffer.argument === index && buffer.access === 'read');
}

function mayWriteOthers(use: VariableUse, context: CodeContext): boolean {
  if (innermostElement(use.type).isConst || enclosing(use, 'sizeof') || picksFirstElement(use)) return false;
  const end = endOfUse(use);
  if (!isArray(end)) return mayBeModified(end);
  if (end.parent?.kind === 'member') return end.parent.name !== 'size';
  if (end.parent?.kind === 'range-loop')
    return end.parent.variables.some(({ type }) => type.kind === 'reference' && !type.referent.isConst);
  return !isReadOnlyArgument(end, context);
}

/** `if (memo[n] != -1)`: the code expects the value in any element. */
function testFor(number: number, use: VariableUse): Expression | undefined {
  const element = endOfUse(use);
  const test = element.parent;
  if (element === use || test?.kind !== 'binary' || !isEquality(test.operator) || picksFirstElement(use))
    return undefined;
  return numberOf(test.left === element ? test.right : test.left) === number ? test : undefined;
}

/** Without a test for the value, some lone values are the start of a longer whole. */
function startsLongerValue(
  list: ListInitializer,
  value: Expression,
  number: number,
  uses: readonly VariableUse[],
  context: RuleContext,
): boolean {
  const element = innermostElement(list.type);
  const passed = uses.filter((use) => use.parent?.kind !== 'sizeof' && isArray(endOfUse(use)));
  if (isCharacterLiteral(value)) return passed.some((use) => !bufferUseOf(use, context)?.sizes.length);
  if (isByte(element)) return !isFillPattern(number) && (passed.length > 0 || uses.length === 0);
  // The number one, in many words.
  return number === 1 && element.kind === 'integer' && !element.isSigned && element.size > 1 && passed.length > 0;
}

/** The link names of the arrays whose other elements a file may write that does not define them. */
const FILLED_ELSEWHERE = defineSurvey<string>('partial-array-fill writes', {
  variable(use, context) {
    const { name, linkName, isDefined } = use.variable;
    if (name === context.sought && linkName && !isDefined && isArray(use) && mayWriteOthers(use, context))
      context.found(linkName);
  },
});

/** What shows that the variable's other elements were meant to have the value too; nothing if they were not. */
function judgeVariable(
  variable: Variable,
  list: ListInitializer,
  value: Expression,
  number: number,
  context: RuleContext,
): Partial<Report> | undefined {
  if (context.mayHaveUnseenUses(variable)) return undefined;
  const uses = context.usesOf(variable);
  const decisive = uses.find((use) => testFor(number, use) ?? mayWriteOthers(use, context));
  const test = decisive && testFor(number, decisive);
  const isWrittenElsewhere =
    variable.storage === 'static' &&
    uses.some(
      (use) =>
        enclosing(use, 'function-definition') !== (decisive && enclosing(decisive, 'function-definition')) &&
        mayWriteOthers(use, context),
    );
  if (test && !isWrittenElsewhere)
    return { notes: [{ at: test, message: 'this expects the value in other elements too' }] };
  // `{{-1}}` for a table of structs is a row that marks its end.
  const isSentinel = number < 0 && innermostElement(list.type).kind === 'record';
  if (decisive || isSentinel || startsLongerValue(list, value, number, uses, context)) return undefined;
  // A small number in words that are passed on whole is likely the low word of a large one.
  const element = innermostElement(list.type);
  const isWords = element.kind === 'integer' && !element.isSigned && !isLargest(value, element) && number > 0;
  if (isWords && uses.some((use) => use.parent?.kind === 'call')) return { level: 'info' };
  if (variable.linkName === undefined) return {};
  const { facts, isComplete } = context.survey(FILLED_ELSEWHERE, variable);
  return isComplete && !facts.includes(variable.linkName) ? {} : undefined;
}

/** The uses of a member or of heap memory are out of sight, so only the plainest case counts there. */
function judgeUnnamed(list: ListInitializer, value: Expression, number: number): Partial<Report> | undefined {
  if (innermostElement(list.type).kind === 'record') return undefined;
  if (number > 0 && !isLargest(value, innermostElement(list.type))) return undefined;
  const { parent } = list;
  if (parent?.kind === 'temporary') return number > 0 ? { level: 'info' } : {};
  if (parent?.kind !== 'list-initializer') return {};
  // A member is mostly a short list with room to spare.
  return closesOtherRows(list, number) ? undefined : { level: 'info' };
}

/** Where other rows end their lists in this value, alone it is the empty list. */
function closesOtherRows(list: ListInitializer, number: number): boolean {
  const table = [...ancestors(list)].findLast(({ kind }) => kind === 'list-initializer');
  const endsInIt = ({ type, entries }: ListInitializer): boolean => {
    const last = entries.length > 1 && sameType(type, list.type) ? entries.at(-1)?.initializer : undefined;
    return last?.kind === 'value-initializer' && numberOf(last.value) === number;
  };
  return table !== undefined && descendants(table, 'list-initializer').some(endsInIt);
}

function checkList(list: ListInitializer, context: RuleContext): void {
  const { type } = list;
  const { parent } = withWrapper(list);
  const count = elementCount(type);
  if (list.braces !== 'written' || list.entries.length !== 1 || !(count >= MIN_LONG_LENGTH)) return;
  const value = loneValueOf(list);
  const number = value && numberOf(value);
  if (!value || !number || (parent?.kind === 'list-initializer' && parent.type.kind === 'array')) return;
  const verdict =
    parent?.kind === 'variable-declaration'
      ? judgeVariable(parent.variable, list, value, number, context)
      : judgeUnnamed(list, value, number);
  if (!verdict) return;
  context.report({
    ...verdict,
    at: value,
    message: `only the first element of ${describeSubject(list)} gets \`${describeExpression(value)}\`; the other ${count - 1} are zero`,
    help: isScalar(pointeeOf(type) ?? type)
      ? `fill it with ${context.language === 'c' ? 'a loop' : '`std::fill`'}; if only the first is meant, add a \`0\` for the second`
      : 'set each row in a loop; if only the first is meant, add `{0}` for the second',
  });
}

export const partialArrayFill: Rule = {
  id: ID,
  level: 'warning',
  cwe: [665],
  cert: [],
  yieldsTo: ['comma-in-initializer'],
  docs: {
    summary: 'One non-zero value for a long array, as if it filled it',
    problem: `An array or \`std::array\` of ${MIN_LONG_LENGTH} or more elements is initialized with a single constant other than 0, as in \`{-1}\` or \`{[0].on = 1}\`.`,
    examples: {
      language: 'c',
      wrong: 'int is_free(int slot)\n{\n    int owner[100] = { -1 };\n\n    return owner[slot] == -1;\n}\n',
      right:
        'int is_free(int slot)\n{\n    int owner[100];\n\n    for (int i = 0; i < 100; i++)\n        owner[i] = -1;\n    return owner[slot] == -1;\n}\n',
    },
    reason:
      '`{0}` seems to fill an array with its value, but it only sets the first element. The others are zero whatever that value is.',
    exceptions: [
      {
        when: 'The array has fewer than 8 elements, or holds pointers.',
        code: 'const int offsets[4] = { -1 };',
      },
      {
        when: 'The other elements are written before anything compares them with the value.',
        code: `
int powers[16] = { 1 };
void prepare(void) { for (int i = 1; i < 16; i++) powers[i] = 2 * powers[i - 1]; }`,
      },
      {
        when: 'The array is passed on whole, and its first byte is no fill pattern.',
        code: `
const unsigned char padding[64] = { 0x80 };
void finish(void) { hash_update(padding, sizeof padding); }`,
      },
      {
        when: 'The element is picked by name.',
        code: `
enum { RED };
const int is_warm[8] = { [RED] = 1 };`,
      },
    ],
  },
  asks: [FILLED_ELSEWHERE, ONLY_READS_ELEMENTS],
  visitors: {
    'list-initializer': checkList,
  },
};
