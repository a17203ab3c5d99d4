// `sizeof` of a parameter that is declared as an array, and so is a pointer.

import {
  counted,
  descendants,
  describeExpression,
  describeType,
  isEquality,
  mentionsUnknown,
  rewrite,
  sizeOf,
  type Rule,
  type RuleContext,
  type SizeOf,
  type Variable,
} from '../../src/rule-api.js';

/** `(void)sizeof a`, or `sizeof a == sizeof(void *)`. */
function isProbe(size: SizeOf): boolean {
  const { parent } = size;
  if (parent?.kind === 'cast') return parent.type.kind === 'void';
  if (parent?.kind !== 'binary' || !isEquality(parent.operator)) return false;
  const other = parent.left === size ? parent.right : parent.left;
  return size.first.expansion !== undefined || (other.kind === 'sizeof' && other.measured.kind === 'pointer');
}

/** The pointer itself is the object: `memcpy(&saved, &a, sizeof a)`, or a macro for any type, such as `SWAP(a, b)`. */
function measuresThePointer(size: SizeOf, parameter: Variable, context: RuleContext): boolean {
  const macro = size.first.expansion?.use;
  if (macro && size.parent?.kind === 'switch') return true;
  return context.usesOf(parameter).some(({ parent: address }) => {
    if (address?.kind !== 'address') return false;
    if (macro && address.first.expansion?.use.start === macro.start) return true;
    // `memset(&a, 0, sizeof a)` clears the pointer, which nobody means.
    const call = size.parent;
    return (
      call?.kind === 'call' &&
      address.parent === call &&
      call.arguments.some((other) => other !== address && other.kind === 'address')
    );
  });
}

function check(size: SizeOf, context: RuleContext): void {
  const parameter = size.operand?.kind === 'variable' ? size.operand.variable : undefined;
  if (parameter?.storage !== 'parameter' || parameter.declaredType.kind !== 'array') return;
  if (isProbe(size) || measuresThePointer(size, parameter, context)) return;

  const { name, declaredType } = parameter;
  const declared = sizeOf(declaredType, context.target);
  const meant = declared === undefined ? 'the array' : `the array (${counted(declared, 'byte')})`;
  context.report({
    at: size,
    message: `\`${describeExpression(size)}\` is the size of a pointer (${counted(context.target.pointer, 'byte')}), not of ${meant}`,
    label: `\`${name}\` is a pointer here`,
    notes: [
      {
        at: parameter.at,
        message: `a parameter declared as \`${describeType(declaredType)}\` is a \`${describeType(parameter.type)}\``,
      },
    ],
    help: `pass the length as another parameter${declared === undefined ? '' : ', or measure the declared type if every caller passes that many'}`,
    fix:
      declared === undefined || mentionsUnknown(declaredType)
        ? undefined
        : rewrite(size, `sizeof(${describeType(declaredType)})`),
  });
}

export const sizeofArrayParam: Rule = {
  id: 'sizeof-array-param',
  level: 'error',
  cwe: [467],
  cert: ['ARR01-C'],
  docs: {
    summary: '`sizeof` of a parameter that is declared as an array',
    problem:
      'A parameter declared as an array is a pointer, whatever stands between its brackets. `sizeof` gives the size ' +
      'of that pointer. The rule sees through typedefs, and through macros such as `ARRAY_SIZE`.',
    examples: {
      language: 'c',
      wrong: '#include <string.h>\n\nvoid wipe(unsigned char key[32])\n{\n    memset(key, 0, sizeof key);\n}\n',
      right: '#include <string.h>\n\nvoid wipe(unsigned char *key, size_t size)\n{\n    memset(key, 0, size);\n}\n',
    },
    reason:
      'The code handles 4 or 8 bytes whatever the array holds, so most of it is never cleared, copied or searched.',
    exceptions: [
      {
        when: 'The code measures one element.',
        code: 'void clear(int a[], size_t n) { memset(a, 0, n * sizeof a[0]); }',
      },
      {
        when: 'The parameter is a pointer or a reference to an array.',
        code: 'void clear(int (*a)[8]) { memset(*a, 0, sizeof *a); }',
      },
      {
        when: 'The code means the pointer, as a generic `SWAP` macro does.',
        code: 'void keep(int a[8], int **saved) { int *copy; memcpy(&copy, &a, sizeof a); *saved = copy; }',
      },
    ],
    fix: 'Unsafe: measures the declared type, if that has a length.',
    equivalents: {
      gcc: '-Wsizeof-array-argument',
      clangTidy: 'clang-diagnostic-sizeof-array-argument',
      cppcheck: 'sizeofwithsilentarraypointer',
    },
  },
  visitors: {
    sizeof: check,
    // `char copy[sizeof a];`
    'variable-declaration'(declaration, context) {
      for (let { type } = declaration.variable; type.kind === 'array'; type = type.element) {
        for (const size of type.lengthExpression ? descendants(type.lengthExpression, 'sizeof') : [])
          check(size, context);
      }
    },
  },
};
