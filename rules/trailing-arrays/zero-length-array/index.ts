// An array that is declared with no elements.

import {
  closedObjectOf,
  countedLoopsAround,
  describeExpression,
  elementAccessOf,
  enclosing,
  isComparison,
  isFlexibleFallback,
  isFollowed,
  isWrittenInPlace,
  someNode,
  sourceText,
  spanOf,
  type Expression,
  type Extent,
  type Field,
  type FieldDeclaration,
  type Member,
  type Report,
  type Rule,
  type RuleContext,
  type Type,
  type Variable,
  type VariableDeclaration,
} from '../../../src/rule-api.js';
import { mayLoseItsSize, SIZED_MEMBERS, TAG_USES, TYPEDEF_USES } from './fix-safety.js';

const ID = 'zero-length-array';

/** The dimension that is 0, if this declarator spells it. A typedef answers for its own. */
function zeroLengthOf(type: Type): Expression | undefined {
  if (type.kind !== 'array' || type.alias !== undefined) return undefined;
  const { length, lengthExpression } = type;
  if (length !== 0 || !lengthExpression) return zeroLengthOf(type.element);
  return isAssertion(lengthExpression) ? undefined : lengthExpression;
}

function isTruthValue(value: Expression): boolean {
  if (value.kind === 'cast') return isTruthValue(value.operand);
  if (value.kind === 'unary') return value.operator === '!';
  if (value.kind === 'conditional') return value.whenTrue?.constant === 1n && value.whenFalse.constant === 0n;
  if (value.kind !== 'binary') return value.kind === 'logical';
  if (value.operator === '*') return isTruthValue(value.left) || isTruthValue(value.right);
  return isComparison(value.operator);
}

/** A length that turns negative when a condition fails: `ok ? 0 : -1`, `-!ok`, `(a == b) - 1`. */
function isAssertion(length: Expression): boolean {
  return someNode(length, (node) => {
    if (node.kind === 'conditional')
      return [node.whenTrue, node.whenFalse].some((arm) => arm?.kind === 'unary' && arm.operator === '-');
    if (node.kind === 'unary') return node.operator === '-' && isTruthValue(node.operand);
    return node.kind === 'binary' && node.operator === '-' && (isTruthValue(node.left) || isTruthValue(node.right));
  });
}

/** In a declaration that makes no object, `[LIMIT - sizeof(T)]` and `[a == b]` are there only to be checked. */
function isCheckOnly(length: Expression): boolean {
  const isDifference = length.kind === 'binary' && length.operator === '-';
  return (
    isTruthValue(length) || (isDifference && someNode(length, ({ kind }) => kind === 'sizeof' || kind === 'offsetof'))
  );
}

function causeOf(length: Expression): Report['notes'] {
  const { expansion } = length.first;
  if (length.kind === 'enumerator')
    return [{ at: length.enumerator.at, message: `\`${length.enumerator.name}\` is 0` }];
  if (length.kind === 'variable') return [{ at: length.variable.at, message: `\`${length.variable.name}\` is 0` }];
  const isFromMacro = expansion?.definition && length.kind === 'literal';
  return isFromMacro ? [{ at: expansion.definition, message: `the 0 comes from \`${expansion.macroName}\`` }] : [];
}

function describe(name: string, at: Extent, length: Expression): Report {
  const text = describeExpression(length);
  return {
    at,
    message: `${name ? `\`${name}\`` : 'this'} is an array of length 0${text === '0' ? '' : ` (\`${text}\`)`}`,
    notes: causeOf(length),
    help:
      length.kind === 'literal' && !length.first.expansion
        ? 'give it the length that it needs, or remove it'
        : 'leave the array out where its length is 0, or give it at least one element',
  };
}

function asIndexed(report: Report, access: Expression): Report {
  const notes = [{ at: access, message: 'this element does not exist' }];
  return {
    ...report,
    level: 'error',
    message: `${report.message}, yet it is indexed`,
    notes: [...(report.notes ?? []), ...notes],
  };
}

function checkVariable(variable: Variable, context: RuleContext): void {
  const length = zeroLengthOf(variable.declaredType);
  if (!length || (!variable.isDefined && isCheckOnly(length))) return;
  reportVariable(variable, describe(variable.name, variable.at, length), context);
}

function isQualified(name: Extent): boolean {
  const { file, start, end } = spanOf(name);
  return /::\s*\w+$/.test(file.text.slice(start - file.position(start).column + 1, end));
}

/** `T a[] = {}`, with nothing between the braces that another configuration could make elements of. */
function checkEmptyList(node: VariableDeclaration, context: RuleContext): void {
  const { variable, initializer } = node;
  const { type, name, at } = variable;
  if (type.kind !== 'array' || type.length !== 0 || type.lengthExpression || !initializer) return;
  if (!isWrittenInPlace(initializer) || !/^\{\s*\}$/.test(sourceText(initializer))) return;
  // A static member has its length in its class, and a generator leaves empty tables in branches that it turns off.
  if (isQualified(at) || (variable.isGlobal && context.unit.source.conditionAt(spanOf(at)) !== undefined)) return;
  // A linker script may gather elements behind such a marker.
  if (variable.attributes.includes('section') || (context.function && !context.flow.isReachable(node))) return;
  const message = `\`${name}\` is an array of length 0, since its list is empty`;
  reportVariable(variable, { at, message, help: 'give it a length or an element, or use a null pointer' }, context);
}

/** `for (i = 0; i < PORTS; i++)`, in a build with no ports. */
function isInIdleLoop(access: Expression): boolean {
  return countedLoopsAround(access).some(({ start, end }) => start === 0n && end === 0n);
}

function reportVariable(variable: Variable, report: Report, context: RuleContext): void {
  const isOwnObject =
    variable.isDefined && variable.storage !== 'parameter' && !variable.attributes.includes('section');
  const access = isOwnObject
    ? context
        .usesOf(variable)
        .map(elementAccessOf)
        .find((element) => element && !isInIdleLoop(element) && context.flow.isReachable(element))
    : undefined;
  // A loop that counts to the length of an empty list indexes nothing.
  const isRead = access && (zeroLengthOf(variable.declaredType) !== undefined || !enclosing(access, 'loop'));
  context.report(isRead ? asIndexed(report, access) : report);
}

/** An element of the member is used where no room can have been allocated for it. */
function accessWithoutRoom(member: Member): Expression | undefined {
  const object = closedObjectOf(member);
  const isPlain = object?.kind === 'variable' && object.variable.isDefined && object.variable.type.kind === 'record';
  return isPlain || (member.field && isFollowedByData(member.field)) ? elementAccessOf(member) : undefined;
}

/** Several empty arrays at the end of a struct all name the room behind it. */
function isFollowedByData(field: Field): boolean {
  const later = field.owner.fields.slice(field.index + 1);
  return isFollowed(field) && (later.length === 0 || !later.every(isZeroLength));
}

/** Standard C allows `T a[]` only as the last member of a struct that has another named one. */
function mayBeFlexible(field: Field): boolean {
  const { owner, type, index } = field;
  const hasHeader = owner.fields.slice(0, index).some(({ isUnnamed, isBitField }) => !(isUnnamed && isBitField));
  return type.kind === 'array' && type.length === 0 && owner.keyword !== 'union' && !isFollowed(field) && hasHeader;
}

function reportedLengthOf(field: Field): Expression | undefined {
  const length = zeroLengthOf(field.type);
  return length && (isFollowed(field) || !isFlexibleFallback(field)) ? length : undefined;
}

/** A generic container's macro keeps its element type in a member of its own, which its user cannot change. */
function carriesTypeArgument({ first, field }: FieldDeclaration): boolean {
  const { expansion } = field.at.first;
  if (!first.isMacroArgument || !expansion || expansion.definition?.file === expansion.use.file) return false;
  return zeroLengthOf(field.type)?.first.expansion === expansion;
}

function checkField({ field, parent }: FieldDeclaration, context: RuleContext): void {
  const length = reportedLengthOf(field);
  if (!length) return;
  const report = describe(field.name, field.at, length);
  if (length.kind !== 'literal' || length.first.expansion || !mayBeFlexible(field)) return context.report(report);
  const help = `if its elements are allocated behind the struct, declare it \`${field.name}[]\``;
  if (context.language !== 'c' || !field.owner.isComplete || !isWrittenInPlace(length) || !parent)
    return context.report({ ...report, help });
  const fix = {
    description: 'Make it a flexible array member',
    edits: [{ at: spanOf(length), text: '' }],
    restsOn: [parent],
  };
  context.report({ ...report, help, fix: mayLoseItsSize(field, context) ? fix : undefined });
}

/** The error takes the place of the warning that the declaration gets. */
function checkMember(member: Member, context: RuleContext): void {
  const { field } = member;
  if (!isZeroLength(field)) return;
  if (member.parent?.kind === 'sizeof') return;
  const access = accessWithoutRoom(member);
  const length = access && !isInIdleLoop(access) && reportedLengthOf(field);
  if (length && context.flow.isReachable(member))
    context.report(asIndexed(describe(field.name, field.at, length), access));
}

function isZeroLength(field: Field | undefined): field is Field {
  return field?.type.kind === 'array' && field.type.length === 0;
}

export const zeroLengthArray: Rule = {
  id: ID,
  level: 'warning',
  cwe: [758, 787],
  cert: ['DCL38-C', 'ARR32-C'],
  docs: {
    summary: 'An array declared with length 0',
    problem:
      'An array is declared `T a[0]`, or its length comes to 0 through a macro, an enumerator, arithmetic or an ' +
      'empty list. It is an error when an element is used where no room can lie behind the array. A member that ' +
      'only marks an offset or forces an alignment is reported too: suppress the finding where that is meant.',
    examples: {
      language: 'c',
      wrong: 'struct message {\n    unsigned length;\n    char payload[0];\n};\n',
      right: 'struct message {\n    unsigned length;\n    char payload[];\n};\n',
    },
    reason:
      'Neither C nor C++ allows it. Compilers that accept it give `sizeof` as 0 and do not object when it is misplaced, so its elements silently overlap whatever comes next.',
    exceptions: [
      {
        when: 'The length depends on an unknown macro, or on a template argument.',
        code: 'struct board { int pins[BOARD_PINS]; };',
      },
      {
        when: 'The length is the fallback for old compilers, and another `#if` branch has `[]`.',
        code: `
struct text { int length;
#if __STDC_VERSION__ >= 199901L
    char data[];
#else
    char data[0];
#endif
};`,
      },
      {
        when: 'A list is empty only in some configurations, or marks a place in a linker section.',
        code: `
const int drivers[] = {
#ifdef HAVE_UART
    1,
#endif
};`,
      },
      {
        when: 'The array is a compile-time assertion.',
        code: 'typedef char int_is_wide[sizeof(int) >= 2 ? 0 : -1];',
      },
    ],
    fix: 'In C, turns `a[0]` into `a[]` when it is the last of several members, and the whole project uses the struct only through pointers, in C, and the member only for its elements. No `#if` may have a say in the struct.',
    equivalents: { gcc: '-Wpedantic, -Wzero-length-bounds', clangTidy: 'clang-diagnostic-zero-length-array' },
  },
  asks: [SIZED_MEMBERS, TAG_USES, TYPEDEF_USES],
  visitors: {
    'variable-declaration'(node, context) {
      const { variable } = node;
      checkEmptyList(node, context);
      if (zeroLengthOf(variable.type) && (!context.function || context.flow.isReachable(node)))
        checkVariable(variable, context);
    },
    'function-definition'({ parameters }, context) {
      for (const parameter of parameters) {
        checkVariable(parameter, context);
      }
    },
    'field-declaration'(node, context) {
      if (!carriesTypeArgument(node)) checkField(node, context);
    },
    typedef(node, context) {
      const length = zeroLengthOf(node.type);
      if (length && !isCheckOnly(length)) context.report(describe(node.name, node, length));
    },
    member: checkMember,
  },
};
