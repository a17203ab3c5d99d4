// A loop that refills one buffer and stores its address in element after element.

import {
  ancestors,
  asElementUse,
  descendants,
  describeExpression,
  endsByLeaving,
  isText,
  pointeeOf,
  roundOf,
  sameExpression,
  siteOf,
  someNode,
  withoutCasts,
  withoutStep,
  type AnyLoop,
  type Assignment,
  type Call,
  type Expression,
  type Node,
  type Round,
  type Rule,
  type RuleContext,
} from '../../../src/rule-api.js';
import { Refills, RETURNS_OWN_BUFFER, WRITES_FROM_START } from './refills.js';

/** The methods by which a standard container gains an element. */
const APPENDERS: ReadonlySet<string> = new Set(['push_back', 'emplace_back', 'push_front', 'emplace_front', 'push']);

interface Store {
  readonly node: Assignment | Call;
  readonly value: Expression;
  /** The element or field assigned, or the container appended to. */
  readonly target: Expression;
  /** The pointer is the whole element, and not one of its fields. */
  readonly isWhole: boolean;
}

/** The array or container whose next element is stored to in each round. */
function containerOf(target: Expression, round: Round, context: RuleContext): Expression | undefined {
  let element = target;
  while (element.kind === 'member') element = element.object;
  if (element.kind === 'variable' && element !== target) return containerOfCopy(element, round, context);
  const use = asElementUse(element);
  if (use) return round.advances(withoutStep(use.index)) && isKept(use.base, round) ? use.base : undefined;
  const pointer = element.kind === 'dereference' ? withoutStep(element.operand) : undefined;
  if (pointer?.kind !== 'variable') return undefined;
  if (round.advances(pointer)) return pointer;
  const [only, second] = round.valuesOf(pointer.variable).map((value) => value && withoutCasts(value));
  if (!only || second) return undefined;
  if (only.kind === 'address')
    return only.operand.kind === 'index' ? containerOf(only.operand, round, context) : undefined;
  return isNewNode(only, pointer, round, context) ? pointer : undefined;
}

/** `item.name = buffer; items[i] = item;` */
function containerOfCopy(item: Expression, round: Round, context: RuleContext): Expression | undefined {
  const copy = round.nodes.find((node) => node.kind === 'assignment' && sameExpression(node.value, item));
  const isToElement =
    copy?.kind === 'assignment' && (copy.target.kind === 'index' || copy.target.kind === 'dereference');
  return isToElement ? containerOf(copy.target, round, context) : undefined;
}

function isKept(container: Expression, round: Round): boolean {
  return !descendants(container, 'variable').some(
    ({ variable }) => round.isFresh(variable) || round.valuesOf(variable).some(Boolean),
  );
}

/** Allocated in this round, and linked to something that outlasts it. */
function isNewNode(value: Expression, pointer: Expression, round: Round, context: RuleContext): boolean {
  const allocates =
    value.kind === 'new' || (value.kind === 'call' && context.behaviourOf(value)?.allocates !== undefined);
  return allocates && round.nodes.some((node) => node.kind === 'assignment' && sameExpression(node.value, pointer));
}

/** The loop ends in the round that makes the store. */
function isLastRound(store: Node, loop: AnyLoop): boolean {
  for (const outer of ancestors(store)) {
    if (outer === loop) break;
    if (outer.kind === 'block' && endsByLeaving(outer, loop)) return true;
  }
  return false;
}

/**
 * The element is handed on in its own round, and nothing reads the pointer after the loop:
 *     jobs[i].name = name;
 *     run(&jobs[i]);
 */
function isUsedUp({ node: store, target }: Store, container: Expression, round: Round, context: RuleContext): boolean {
  const isHandedOn = round.nodes.some((node) => {
    if (node.kind !== 'call' || node === store || node.callee.kind === 'member') return false;
    return node.arguments.some(
      (argument) => pointeeOf(argument.type) && someNode(argument, (part) => 'constant' in part && isElement(part)),
    );
  });
  function isElement(part: Expression): boolean {
    return (
      sameExpression(part, container) &&
      !(part.parent?.parent?.kind === 'member' && target.kind === 'member' && part.parent.parent.name !== target.name)
    );
  }
  if (!isHandedOn || !context.function) return false;
  const end = siteOf(round.loop.last).end;
  return !someNode(context.function, (node) => {
    if (siteOf(node.first).start < end) return false;
    if (target.kind === 'member') return node.kind === 'member' && node.field === target.field;
    return 'constant' in node && sameExpression(node, container);
  });
}

function check(store: Store, context: RuleContext): void {
  for (const loop of ancestors(store.node)) {
    if (loop.kind === 'function-definition') return;
    if (loop.kind !== 'loop' && loop.kind !== 'range-loop') continue;
    if (loop.kind === 'loop' && loop.condition?.constant === 0n) continue;
    const round = roundOf(loop);
    const refills = new Refills(round, context);
    const buffer = refills.bufferBehind(store.value);
    // A field that points at one struct or counter in every element is a link to what they share.
    if (!buffer || (buffer.kind === 'address' && !store.isWhole)) continue;
    const container = store.node.kind === 'call' ? appendedTo(store, round) : containerOf(store.target, round, context);
    if (!container || isLastRound(store.node, loop)) continue;
    const refill = refills.refillOf(buffer);
    if (!refill || isUsedUp(store, container, round, context)) continue;
    const name = describeExpression(
      buffer.kind === 'address' ? buffer.operand : buffer.kind === 'call' ? buffer.callee : buffer,
    );
    context.report({
      at: store.node,
      message: `every element gets the address of ${buffer.kind === 'call' ? `the static buffer of \`${name}\`` : `\`${name}\``}, so all end up with its last contents`,
      notes: [{ at: refill, message: 'each round overwrites it here' }],
      help: isText(store.value.type)
        ? 'store a copy, as from `strdup`, or give each element an array of its own'
        : 'store a copy, or give each element storage of its own',
    });
    return;
  }
}

/** The container, if the loop calls none of its methods but to append. */
function appendedTo({ target }: Store, round: Round): Expression | undefined {
  const methods = round.nodes.flatMap((node) =>
    node.kind === 'member' && sameExpression(node.object, target) ? node.name : [],
  );
  const isOnlyAppended = methods.every((name) => APPENDERS.has(name) || name === 'size');
  return isOnlyAppended && isKept(target, round) ? target : undefined;
}

export const aliasedBuffer: Rule = {
  id: 'aliased-buffer',
  level: 'warning',
  cwe: [665],
  cert: [],
  yieldsTo: ['dangling-storage'],
  docs: {
    summary: 'A loop that refills one buffer and stores its address in every element',
    problem:
      'Each round writes new contents into the same buffer, and stores a pointer to it in the next element of an array, ' +
      'a new node of a list or a standard container. The buffer may also be the line of `getline`, the text of a `std::string`, or a static array that a function returns.',
    examples: {
      language: 'c',
      wrong:
        '#include <stdio.h>\n\nstatic char name[16];\n\nvoid name_ports(const char **names, int count)\n{\n    for (int i = 0; i < count; i++) {\n        snprintf(name, sizeof name, "port%d", i);\n        names[i] = name;\n    }\n}\n',
      right:
        '#include <stdio.h>\n#include <string.h>\n\nstatic char name[16];\n\nvoid name_ports(const char **names, int count)\n{\n    for (int i = 0; i < count; i++) {\n        snprintf(name, sizeof name, "port%d", i);\n        names[i] = strdup(name);\n    }\n}\n',
    },
    reason: 'Storing a pointer copies no contents. After the loop, every element shows what the last round wrote.',
    exceptions: [
      {
        when: 'Each round stores a copy, or has a buffer of its own.',
        code: `
char line[80], *lines[4];
for (int i = 0; i < 4; i++) { fgets(line, sizeof line, stdin); lines[i] = strdup(line); }`,
      },
      {
        when: 'The loop only clears the buffer, or fills it with a constant.',
        code: `
char blank[8], *rows[4];
for (int i = 0; i < 4; i++) { memset(blank, 0, sizeof blank); rows[i] = blank; }`,
      },
      {
        when: 'Each element is used in its own round, and is not read after the loop.',
        code: `
char line[80], *lines[4];
for (int i = 0; i < 4; i++) { fgets(line, sizeof line, stdin); lines[i] = line; puts(lines[i]); }`,
      },
      {
        when: 'Every element links to one shared struct or number.',
        code: `
struct total { int count; } total = {0};
struct item { struct total *total; } items[4];
for (int i = 0; i < 4; i++) { total.count++; items[i].total = &total; }`,
      },
    ],
  },
  asks: [RETURNS_OWN_BUFFER, WRITES_FROM_START],
  visitors: {
    assignment(node, context) {
      const { target, value, operator } = node;
      if (operator || target.kind === 'variable' || value.constant !== undefined) return;
      if (target.type.kind === 'pointer')
        return check({ node, target, value, isWhole: target.kind !== 'member' }, context);
      if (value.kind !== 'temporary' || value.initializer.kind !== 'list-initializer') return;
      for (const { initializer: part } of value.initializer.entries) {
        if (part.kind === 'value-initializer' && part.type.kind === 'pointer')
          check({ node, target, value: part.value, isWhole: false }, context);
      }
    },
    call(node, context) {
      const [callee, value] = [node.callee, node.arguments[0]];
      if (!value || callee.kind !== 'member' || !APPENDERS.has(callee.name) || callee.object.type.kind !== 'record')
        return;
      const { libraryName, templateArguments } = callee.object.type.record;
      if (libraryName !== undefined && templateArguments[0]?.kind === 'pointer')
        check({ node, target: callee.object, value, isWhole: true }, context);
    },
  },
};
