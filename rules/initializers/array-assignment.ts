// An array on the left of an assignment.

import {
  counted,
  describeExpression,
  describeUnaliased,
  including,
  innermostElement,
  isMemberOfForeignRecord,
  isPlainChar,
  isScalar,
  pointeeOf,
  sameType,
  sizeOf,
  sizeText,
  sourceText,
  unsafeFix,
  whyNotTriviallyCopyable,
  type Assignment,
  type Expression,
  type Index,
  type Report,
  type Rule,
  type RuleContext,
} from '../../src/rule-api.js';

function cureFor(assignment: Assignment, array: Expression, { target }: RuleContext): Pick<Report, 'help' | 'fix'> {
  const { value, operator, parent } = assignment;
  const [to, from, room] = [sourceText(array), sourceText(value), sizeText(array)];
  const byCall = (help: string, header: string, name: string, ...given: string[]): Pick<Report, 'help' | 'fix'> => {
    const edit = parent?.kind === 'expression-statement' && {
      at: assignment,
      text: `${name}(${[to, ...given].join(', ')})`,
    };
    return { help, fix: unsafeFix(`Call \`${name}\``, edit, including(header, assignment)) };
  };
  if (operator)
    return {
      help:
        value.kind === 'string' ? 'append with `strcat`, if there is room' : 'step a pointer into the array instead',
    };
  if (value.kind === 'temporary' || innermostElement(array.type).isConst)
    return { help: 'give the values as an initializer where the array is declared, or assign each element' };
  const [own, other] = [pointeeOf(array.type), pointeeOf(value.type)];
  const [size = 0, given = Infinity] = [
    sizeOf(array.type, target),
    value.type.kind === 'array' ? sizeOf(value.type, target) : undefined,
  ];
  if (!own || !other || value.constant !== undefined) {
    const isCleared = value.constant === 0n && size > 0 && isScalar(innermostElement(array.type));
    return isCleared
      ? byCall('clear it with `memset`', 'string', 'memset', '0', room)
      : { help: 'assign to one element, or to each in a loop' };
  }
  const isText = [own, other].every(isPlainChar);
  if (isText && value.kind === 'string')
    return given <= size
      ? byCall('copy the text with `strcpy`', 'string', 'strcpy', from)
      : { help: `give the array ${counted(given, 'element')}, and copy the text with \`strcpy\`` };
  if (isText && given > size && size > 0)
    return byCall('copy as much of the text as fits, with `snprintf`', 'stdio', 'snprintf', room, '"%s"', from);
  const isCopyable = given <= size && sameType(own, other) && !whyNotTriviallyCopyable(innermostElement(own));
  return isCopyable
    ? byCall('copy the elements with `memcpy`, and the size of the source', 'string', 'memcpy', from, sizeText(value))
    : { help: 'copy the elements in a loop, no more than both have' };
}

/** `a[3] = {1, 2, 3};`, which repeats the declaration of `a` as a statement. */
function isListForElement({ base, type }: Index, value: Expression): boolean {
  const list = value.kind === 'temporary' && value.form === 'bare-list' ? value.initializer : undefined;
  return base.type.kind === 'array' && isScalar(type) && list?.kind === 'list-initializer' && list.entries.length > 1;
}

function declarationNote(array: Expression): Report['notes'] {
  const at = array.kind === 'variable' ? array.variable.at : array.kind === 'member' ? array.field?.at : undefined;
  return at && [{ at, message: `it is declared as \`${describeUnaliased(array.type)}\`` }];
}

/** `int mode; char UNIQUE(mode)[] = "…";` reads as a second declaration of `mode` where the macro is unknown. */
function hasRivalDeclaration(array: Expression, context: RuleContext): boolean {
  if (array.kind !== 'variable' || !array.variable.isGlobal) return false;
  const { name } = array.variable;
  const rivals = context
    .declarations()
    .filter((node) => node.kind === 'variable-declaration' && node.variable.name === name);
  return rivals.length > 1;
}

export const arrayAssignment: Rule = {
  id: 'array-assignment',
  level: 'error',
  cwe: [665],
  cert: [],
  stopsCompiler: true,
  docs: {
    summary: 'An assignment to an array',
    problem:
      'An array is assigned a string, another array or a braced list. `a[3] = {1, 2, 3};` as a statement is the same mistake.',
    examples: {
      language: 'c',
      wrong:
        'struct task {\n    char name[16];\n};\n\nvoid make_idle(struct task *task)\n{\n    task->name = "idle";\n}\n',
      right:
        '#include <string.h>\n\nstruct task {\n    char name[16];\n};\n\nvoid make_idle(struct task *task)\n{\n    strcpy(task->name, "idle");\n}\n',
    },
    reason:
      'An array can be given its contents as a whole only where it is declared. The assignment does not compile, which goes unnoticed in a branch that is seldom built.',
    exceptions: [
      {
        when: 'A parameter that is declared as an array is a pointer.',
        code: 'void greet(const char name[16]) { if (!name) name = "you"; puts(name); }',
      },
      {
        when: 'A struct that holds an array can be assigned, and so can a `std::array`.',
        code: `
struct name { char text[16]; };
void copy(struct name *to, const struct name *from) { *to = *from; }`,
      },
    ],
    fix: 'Unsafe: calls `strcpy`, `snprintf`, `memcpy` or `memset`, with a size that fits both sides.',
  },
  visitors: {
    assignment(assignment, context) {
      const { target, value } = assignment;
      const isForList = target.kind === 'index' && isListForElement(target, value);
      const array = target.type.kind === 'array' ? target : isForList ? target.base : undefined;
      if (!array || hasRivalDeclaration(array, context) || isMemberOfForeignRecord(array, context)) return;
      context.report({
        at: assignment,
        message: `\`${describeExpression(array)}\` is an array, which cannot be assigned${array === target ? '' : ' a list, with an index or without'}`,
        notes: declarationNote(array),
        ...cureFor(assignment, array, context),
      });
    },
  },
};
