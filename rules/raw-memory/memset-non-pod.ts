// Filling the bytes of a C++ object that is more than its bytes, or of a `const` object.

import {
  addressedBy,
  byteOperationsOf,
  calleeName,
  classBytesOf,
  describeClassBytes,
  innermostElement,
  instanceBytesOf,
  isBetweenLifetimes,
  levelOfClassBytes,
  notesOnClassBytes,
  pointeeOf,
  withoutCasts,
  type ByteOperation,
  type Call,
  type Complaint,
  type Expression,
  type MethodRun,
  type Rule,
  type RuleContext,
  type Variable,
} from '../../src/rule-api.js';

function overClass(call: Call, fill: ByteOperation, context: RuleContext): Complaint {
  const found = classBytesOf(fill, context);
  const level = found && levelOfClassBytes(call, found, context);
  if (!found || !level || isBetweenLifetimes(call, found.type, context)) return undefined;
  const isConstructor = context.function?.symbol?.method?.role === 'constructor';
  return {
    ...level,
    message: `\`${calleeName(call)}\` overwrites ${describeClassBytes(found)}`,
    label: 'this passes by its constructors and its assignment',
    notes: notesOnClassBytes(found, fill),
    help: isConstructor
      ? 'give the members initializers, such as `int count = 0;`'
      : 'assign a newly made object, or reset the members one by one',
  };
}

function checkInstance(run: MethodRun, context: RuleContext): void {
  const fill = instanceBytesOf(run, context).find(({ operation }) => operation.action === 'fill');
  if (!fill) return;
  const { found, operation } = fill;
  context.report({
    at: run,
    message: `the template's \`${calleeName(operation.inner)}\` overwrites ${describeClassBytes(found)}`,
    notes: notesOnClassBytes(found, operation),
    help: 'let the template assign `T{}`, or use `std::fill`',
  });
}

/** The variable that a place is, or is a part of. */
function ownerOf(place: Expression): Variable | undefined {
  if (place.kind === 'variable') return place.variable;
  if (place.kind === 'index') return place.base.type.kind === 'array' ? ownerOf(place.base) : undefined;
  const isPart = place.kind === 'member' && place.field?.isMutable === false && place.field.type.kind !== 'reference';
  return isPart ? ownerOf(place.object) : undefined;
}

function variableBehind(pointer: Expression, context: RuleContext): Variable | undefined {
  const value = withoutCasts(pointer);
  if (value.kind === 'binary' && pointeeOf(value.left.type)) return variableBehind(value.left, context);
  const place = value.type.kind === 'array' ? value : addressedBy(value);
  if (place) return ownerOf(place);
  const variable = context.flow.pointeeOf(value)?.variable;
  return hasMutableMember(variable) ? undefined : variable;
}

function hasMutableMember(variable: Variable | undefined): boolean {
  const type = variable && innermostElement(variable.type);
  return type?.kind === 'record' && type.record.fields.some(({ isMutable }) => isMutable);
}

/** A linker script decides what lies in a named section, or behind `extern const char _bss_start[];`. */
function isPlacedByLinker({ attributes, isDefined, type }: Variable): boolean {
  const hasOwnSize = type.kind === 'record' || (type.kind === 'array' && type.length !== undefined);
  return attributes.includes('section') || (!isDefined && !hasOwnSize);
}

function overConstant(call: Call, { argument, isByReference }: ByteOperation, context: RuleContext): Complaint {
  const variable = isByReference ? ownerOf(argument) : variableBehind(argument, context);
  if (!variable || variable.type.kind === 'reference' || isPlacedByLinker(variable)) return undefined;
  if (!variable.type.isConst && !innermostElement(variable.type).isConst) return undefined;
  return {
    message: `\`${calleeName(call)}\` overwrites \`${variable.name}\`, which is \`const\``,
    label: 'it may live in read-only memory, and its old value may be used',
    notes: [{ at: variable.at, message: `\`${variable.name}\` is declared \`const\` here` }],
    help: 'remove the `const`, or give the object its value in an initializer',
  };
}

export const memsetNonPod: Rule = {
  id: 'memset-non-pod',
  level: 'error',
  cwe: [665, 758],
  cert: ['OOP57-CPP', 'EXP62-CPP', 'EXP40-C'],
  docs: {
    summary: '`memset` over a C++ object that is more than its bytes, or over a `const` object',
    problem:
      '`memset`, `bzero` or `ZeroMemory` overwrites an object with a vtable, a reference, a destructor or its own ' +
      'copying, or with such a member or base at any depth. The rule looks through casts, macros, wrappers and ' +
      'templates; what depends on a template argument is reported where the template is called. In C and C++ it also reports filling an object that is declared `const`.',
    examples: {
      language: 'c++',
      wrong:
        '#include <cstring>\n#include <string>\n\nstruct User { int id; std::string name; };\n\n' +
        'void reset(User &user)\n{\n    std::memset(&user, 0, sizeof user);\n}\n',
      right:
        '#include <string>\n\nstruct User { int id; std::string name; };\n\nvoid reset(User &user)\n{\n    user = {};\n}\n',
    },
    reason:
      'The vtable pointer and the inner pointers of strings and containers become null, so the next use or the ' +
      'destructor crashes, and what the object owned is leaked. A `const` object may live in read-only memory.',
    exceptions: [
      {
        when: 'The type is trivially copyable, even if it has constructors.',
        code: `
struct Point { int x, y; Point() : x(0), y(0) {} };
void clear(Point *point) { memset(point, 0, sizeof *point); }`,
      },
      {
        when: 'The call takes a trivial member or base alone, or may stop short of the first member that is not trivial.',
        code: `
struct User { int ids[4]; std::string name; };
void clear(User &user) { memset(user.ids, 0, sizeof user.ids); }`,
      },
      {
        when: 'The memory is raw storage: placement `new` follows, or a destructor call comes first.',
        code: 'void renew(std::string *s) { memset(s, 0, sizeof *s); new (s) std::string; }',
      },
      {
        when: 'A constructor zeroes its own object, whose members are trivial or store only zeros themselves.',
        code: 'struct Stats { long hits, misses; Stats() { memset(this, 0, sizeof *this); } ~Stats(); };',
      },
      {
        when: "A pragma turns the compiler's own warning off, or a template tests what may be a type trait.",
        code: `
#pragma GCC diagnostic ignored "-Wclass-memaccess"
void wipe(std::string *s) { memset(s, 0, sizeof *s); }`,
      },
    ],
    equivalents: {
      gcc: '-Wclass-memaccess',
      clangTidy: 'bugprone-undefined-memory-manipulation',
      cppcheck: 'memsetClass, memsetClassReference',
    },
  },
  visitors: {
    'variable-declaration': checkInstance,
    'constructor-initializer': checkInstance,
    call(call, context) {
      checkInstance(call, context);
      for (const operation of byteOperationsOf(call, context)) {
        if (operation.action !== 'fill') continue;
        const problem = overClass(call, operation, context) ?? overConstant(call, operation, context);
        if (problem) context.report({ at: call, ...problem });
      }
    },
  },
};
