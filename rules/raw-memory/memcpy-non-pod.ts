// Copying the bytes of a C++ object that is not trivially copyable, and using raw memory as one.

import {
  byteOperationsOf,
  calleeName,
  classBytesOf,
  describeClassBytes,
  describeType,
  enclosing,
  hasTrivialDefaultConstruction,
  instanceBytesOf,
  isBetweenLifetimes,
  levelOfClassBytes,
  nodesAfter,
  nonTrivialClass,
  notesOnClassBytes,
  pointerBehind,
  receiverOf,
  someNode,
  whyNotTriviallyCopyable,
  withoutCasts,
  type ByteAction,
  type Call,
  type ClassBytes,
  type Expression,
  type Field,
  type Member,
  type MethodRun,
  type Node,
  type Receiver,
  type Rule,
  type RuleContext,
} from '../../src/rule-api.js';

const WORDING: Readonly<Record<Exclude<ByteAction, 'fill'>, { verb: string; help: string }>> = {
  'copy-to': { verb: 'copies bytes over', help: 'assign the object, or use `std::copy` or `std::move` for a range' },
  'copy-from': { verb: 'copies the bytes of', help: 'copy the object with its constructor, or serialize its members' },
  receive: { verb: 'reads raw bytes into', help: 'read the members one by one, or read into a plain struct' },
  reallocate: { verb: 'may move the bytes of', help: 'keep the objects in a `std::vector`' },
};

/** The bytes go to a local array that is only compared afterwards, so they never stand in for an object. */
function isSnapshot(call: Call, context: RuleContext): boolean {
  const destination = call.arguments[call.symbol?.behaviour?.copies?.destination ?? -1];
  const buffer = destination && withoutCasts(destination);
  if (buffer?.kind !== 'variable' || buffer.type.kind !== 'array' || buffer.variable.storage !== 'automatic')
    return false;
  const users = context.usesOf(buffer.variable).map((use) => enclosing(use, 'call'));
  const others = users.filter((user) => user !== call);
  return others.length > 0 && others.every((user) => user?.symbol?.behaviour?.compares !== undefined);
}

/** A reference member is copied as the pointer that it is, which is wrong only if it refers into its own object. */
function isHarmedByCopy({ reason }: ClassBytes): boolean {
  const refersToItself = ({ type, initializer }: Field): boolean =>
    type.kind === 'reference' &&
    initializer !== undefined &&
    someNode(initializer, ({ kind }) => kind === 'this') &&
    !someNode(initializer, (node) => node.kind === 'call' || (node.kind === 'member' && leadsOut(node)));
  return reason.cause !== 'reference' || reason.record.fields.some(refersToItself);
}

function leadsOut({ field }: Member): boolean {
  return field?.type.kind === 'pointer' || field?.type.kind === 'reference';
}

function checkCopy(call: Call, context: RuleContext): void {
  for (const operation of byteOperationsOf(call, context)) {
    const { action } = operation;
    if (action === 'fill') continue;
    const found = classBytesOf(operation, context);
    const level = found && levelOfClassBytes(call, found, context);
    if (!found || !level || !isHarmedByCopy(found)) continue;
    if (action === 'copy-from' && isSnapshot(call, context)) continue;
    if (action !== 'reallocate' && isBetweenLifetimes(call, found.type, context)) continue;
    context.report({
      at: call,
      ...level,
      message: `\`${calleeName(call)}\` ${WORDING[action].verb} ${describeClassBytes(found)}`,
      notes: notesOnClassBytes(found, operation),
      help: WORDING[action].help,
    });
  }
}

function checkInstance(run: MethodRun, context: RuleContext): void {
  for (const { found, operation } of instanceBytesOf(run, context)) {
    const { action, inner } = operation;
    if (action === 'fill' || !isHarmedByCopy(found)) continue;
    return context.report({
      at: run,
      message: `the template's \`${calleeName(inner)}\` ${WORDING[action].verb} ${describeClassBytes(found)}`,
      notes: notesOnClassBytes(found, operation),
      help: WORDING[action].help,
    });
  }
}

/** The `*p` or `p[i]` that a node assigns, deletes or takes a member of. */
function isUse(node: Node, receiver: Receiver): boolean {
  if (node.kind === 'delete') return receiver.isNamedBy(node.operand);
  const object = node.kind === 'member' ? node.object : node.kind === 'assignment' ? node.target : undefined;
  const pointer = pointerBehind(object);
  return pointer !== undefined && receiver.isNamedBy(pointer) && node.parent?.kind !== 'sizeof';
}

/** Anything but a plain member needs the constructor to have run. */
function needsConstructor(use: Node): boolean {
  return use.kind !== 'member' || !use.field || whyNotTriviallyCopyable(use.type) !== undefined;
}

/** The pointer is replaced, or goes to a function that may construct the object. */
function losesTrack(node: Node, receiver: Receiver): boolean {
  if (node.kind === 'assignment') return receiver.isNamedBy(node.target);
  if (node.kind !== 'call') return false;
  const { frees, asserts } = node.symbol?.behaviour ?? {};
  const leadsInto = (argument: Expression): boolean =>
    ['pointer', 'unknown'].includes(withoutCasts(argument).type.kind) &&
    someNode(argument, (part) => 'constant' in part && receiver.isNamedBy(part));
  return frees === undefined && asserts === undefined && node.arguments.some(leadsInto);
}

function firstUse(allocation: Call, receiver: Receiver): Node | undefined {
  const later = nodesAfter(allocation);
  const end = later.findIndex((node) => losesTrack(node, receiver));
  const uses = later.slice(0, end < 0 ? undefined : end).filter((node) => isUse(node, receiver));
  return uses.find(needsConstructor) ?? (end < 0 ? uses[0] : undefined);
}

function checkAllocation(call: Call, context: RuleContext): void {
  const allocates = context.behaviourOf(call)?.allocates;
  const receiver = allocates && allocates.contents !== 'copied' ? receiverOf(call, context) : undefined;
  const found = nonTrivialClass(receiver?.type.pointee);
  if (!receiver || !found || !context.function || hasTrivialDefaultConstruction(found.type)) return;
  const use = firstUse(call, receiver);
  if (!use || isBetweenLifetimes(call, found.type, context)) return;

  context.report({
    at: use,
    message: `memory from \`${calleeName(call)}\` is used as ${describeClassBytes(found)}`,
    label: 'no constructor has run',
    notes: [{ at: call, message: 'this allocates bytes, not an object' }, ...(notesOnClassBytes(found) ?? [])],
    help: `use \`new ${describeType(found.type)}\`, or construct the object with placement \`new\``,
  });
}

function example(statement: string): string {
  return `#include <cstring>
#include <string>

struct User { int id; std::string name; };

void copy(User &to, const User &from)
{
    ${statement}
}
`;
}

export const memcpyNonPod: Rule = {
  id: 'memcpy-non-pod',
  level: 'error',
  cwe: [665, 758],
  cert: ['OOP57-CPP', 'EXP62-CPP', 'MEM53-CPP'],
  docs: {
    summary: 'A C++ object that is not trivially copyable is copied as bytes, or never constructed',
    problem:
      '`memcpy`, `memmove`, `realloc`, `fread` or the like works on an object that is not trivially copyable, also ' +
      'through a wrapper or a template. The rule also reports the first use of `malloc` memory as such an ' +
      'object when no constructor has run.',
    examples: {
      language: 'c++',
      wrong: example('std::memcpy(&to, &from, sizeof to);'),
      right: example('to = from;'),
    },
    reason:
      'Two objects end up owning the same memory and both free it, or an object keeps pointers into its old place.',
    exceptions: [
      {
        when: 'The memory is raw storage: placement `new` follows, or a destructor call comes first.',
        code: 'std::string *make() { auto *s = (std::string *)malloc(sizeof(std::string)); return new (s) std::string; }',
      },
      {
        when: 'The copy takes a trivial member or base alone, or may stop short of the first member that is not trivial.',
        code: `
struct User { int id; std::string name; };
void copy_id(User &to, const User &from) { memcpy(&to.id, &from.id, sizeof to.id); }`,
      },
      {
        when: 'A template copies under a condition that may be a type trait.',
        code: `
template <class T> void copy(T *to, const T *from) {
    if (std::is_trivially_copyable<T>::value) memcpy(to, from, sizeof(T));
}
void f(std::string *to, const std::string *from) { copy(to, from); }`,
      },
      {
        when: "Objects of the project's own classes move into freshly allocated bytes. That is `info`.",
        code: `
struct Handle { int fd; ~Handle(); };
void *moved(Handle *from) { void *to = malloc(sizeof *from); memcpy(to, from, sizeof *from); return to; }`,
      },
      {
        when: "A pragma turns the compiler's own warning off.",
        code: `
#pragma GCC diagnostic ignored "-Wclass-memaccess"
void copy(std::string *to, const std::string *from) { memcpy(to, from, sizeof *to); }`,
      },
    ],
    equivalents: {
      gcc: '-Wclass-memaccess',
      clangTidy: 'bugprone-undefined-memory-manipulation',
      cppcheck: 'memsetClass, mallocOnClassError',
    },
  },
  visitors: {
    'variable-declaration': checkInstance,
    'constructor-initializer': checkInstance,
    call(call, context) {
      if (context.language !== 'c++') return;
      checkCopy(call, context);
      checkInstance(call, context);
      checkAllocation(call, context);
    },
  },
};
