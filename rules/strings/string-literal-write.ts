import {
  actorOf,
  arrayOf,
  calleeName,
  describeExpression,
  describeType,
  enclosing,
  enclosingFunction,
  explain,
  isWrittenInPlace,
  mayBeModified,
  outermostCast,
  pointeeOf,
  pointerBehind,
  sourceText,
  storeNote,
  storeTo,
  unsafeFix,
  type Expression,
  type Hazard,
  type Report,
  type Rule,
  type RuleContext,
  type VariableDeclaration,
} from '../../src/rule-api.js';

export const stringLiteralWrite: Rule = {
  id: 'string-literal-write',
  level: 'error',
  cwe: [758],
  cert: ['STR30-C'],
  docs: {
    summary: 'A write goes into a string literal',
    problem:
      'A pointer to a string literal is written through: by index or pointer, by a library function such as ' +
      '`strtok` or `mkstemp`, or by a function of the project that writes its parameter. The pointer may have come ' +
      'through a table, a struct field, a global, a return value or a shallow copy.',
    examples: {
      language: 'c',
      wrong: `int port_name(int index)
{
    char *name = "ttyS0";
    name[4] = (char)('0' + index);
    return name[4];
}
`,
      right: `int port_name(int index)
{
    char name[] = "ttyS0";
    name[4] = (char)('0' + index);
    return name[4];
}
`,
    },
    reason:
      'Literals usually live in read-only memory, so the write crashes. Where they do not, equal literals may share ' +
      'their storage, and all of them change.',
    exceptions: [
      {
        when: 'An array, a compound literal and a `char[N]` field are writable copies.',
        code: `
char name[] = "root";
name[0] = 'R';`,
      },
      {
        when: 'The pointer is re-pointed to writable memory first, or is a global that some file may re-point.',
        code: `
char *name = "root";
name = strdup(name);
name[0] = 'R';`,
      },
      {
        when: 'The callee writes only when another argument tells it to.',
        code: `
void show(char *text, int is_upper) { if (is_upper) text[0] = 'R'; puts(text); }
void call(void) { show("root", 0); }`,
      },
    ],
    fix: 'Unsafe: `char *s` becomes `char s[]`. In C, a literal in a list or a call becomes a compound literal.',
    equivalents: { gcc: '-Wanalyzer-write-to-string-literal', cppcheck: 'stringLiteralWrite' },
  },
  visitors: {
    hazard(hazard, context) {
      const literal = hazard.place.region.origin;
      if (hazard.kind !== 'literal-write' || !literal) return;
      // That is an assignment to an array.
      if (storeTo(literal)) return;
      const start = {
        at: hazard.place.region.remote?.at ?? literal,
        message: `${pointerName(hazard)} points at this literal`,
      };
      context.report({
        ...explain(
          hazard,
          isWriteToIt(hazard, literal) ? undefined : start,
          storeNote(hazard, 'it is passed on here'),
          'writes it',
        ),
        message: `${actorOf(hazard)} writes into a string literal${hazard.isCertain ? '' : ' on some paths'}`,
        label: 'literals may live in read-only memory',
        ...cureFor(hazard, literal, context),
      });
    },
  },
};

function isWriteToIt({ site }: Hazard, literal: Expression): boolean {
  return site === literal || site === literal.parent;
}

function pointerName({ site, callee }: Hazard): string {
  const written = pointerBehind(site);
  const pointer = callee && 'constant' in site ? site : written;
  return pointer ? `\`${describeExpression(pointer)}\`` : 'the pointer';
}

function cureFor({ callee }: Hazard, literal: Expression, context: RuleContext): Pick<Report, 'help' | 'fix'> {
  if (literal.kind === 'call') return { help: 'write to a copy, and make the function return `const char *`' };
  const { copies, format, receives, buffers = [] } = (callee && context.behaviourOf(callee.call)) ?? {};
  if (copies ?? format ?? receives ?? buffers.some(({ access, size }) => access === 'write' && size.length > 0))
    return { help: `declare an array with room for all that \`${callee && calleeName(callee.call)}\` writes` };
  const holder = literal.parent?.parent;
  if (holder?.kind === 'variable-declaration') {
    const fix = asArray(holder, context);
    return {
      help: fix
        ? 'make it an array, which holds its own copy of the text'
        : 'copy the text into an array, and point at that',
      fix,
    };
  }
  const isPassed = literal.parent?.kind === 'call' || holder?.kind === 'list-initializer';
  const isInStatic =
    context.function &&
    enclosing(literal, 'variable-declaration')?.variable.storage === 'static' &&
    enclosingFunction(literal);
  if (context.language !== 'c' || !isPassed || isInStatic)
    return { help: 'copy the text into an array first, and use that' };
  const type = describeType(arrayOf({ ...(pointeeOf(literal.type) ?? literal.type), isConst: false }, undefined));
  return {
    help: `make it writable: \`(${type}){${describeExpression(literal)}}\``,
    fix: unsafeFix('Make it a compound literal', { at: literal, text: `(${type}){${sourceText(literal)}}` }),
  };
}

/** `char *name` becomes `char name[]`, unless the pointer moves, is measured or outlives its block. */
function asArray({ variable }: VariableDeclaration, context: RuleContext): Report['fix'] {
  const { file, start, end } = variable.at.first;
  const star = /\*\s*$/.exec(file.text.slice(Math.max(0, start - 8), start))?.[0];
  const needsPointer = (use: Expression): boolean =>
    (mayBeModified(use) && use.parent?.kind !== 'call') ||
    ['sizeof', 'return', 'assignment'].includes(outermostCast(use).parent?.kind ?? '');
  const isPlain =
    variable.type.kind === 'pointer' &&
    !variable.type.alias &&
    !variable.type.pointee.isConst &&
    isWrittenInPlace(variable.at);
  if (star === undefined || !isPlain || context.usesOf(variable).some(needsPointer)) return undefined;
  const gap = /\s/.test(file.text.charAt(start - star.length - 1)) ? '' : ' ';
  const at = { file, start: start - star.length, end };
  return unsafeFix(`Write \`${variable.name}[]\` for \`*${variable.name}\``, { at, text: `${gap}${variable.name}[]` });
}
