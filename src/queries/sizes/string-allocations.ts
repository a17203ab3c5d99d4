// Memory that is sized by the lengths of strings, and then given more characters than that.

import { sameExpression } from '../../semantics/same-expression.js';
import type { Expression, Node, SizeOf } from '../../semantics/tree.js';
import { nodesAfter } from '../../semantics/walk.js';
import type { CodeContext } from '../context.js';
import type { Receiver } from './allocations.js';
import { sameBuffer } from './indexing.js';
import { definitionOf, factorsOf, termsOf } from './size-values.js';
import { sizedArgumentsOf } from './sized-buffers.js';
import { joined, lengthAfter, lengthOfString, stringWriteOf, type Length } from './string-lengths.js';

export interface Shortfall {
  readonly write: Node;
  readonly missing: number;
}

/** The `s` of `s.size()` and `s.c_str()`, for a `std::string`. */
function stringObjectOf(expression: Expression, members: readonly string[]): Expression | undefined {
  const callee = expression.kind === 'call' && expression.callee.kind === 'member' ? expression.callee : undefined;
  const isLibrary = callee?.object.type.kind === 'record' && callee.object.type.record.libraryName !== undefined;
  return isLibrary && members.includes(callee.name) ? callee.object : undefined;
}

/** The string whose length this is. */
export function measuredString(expression: Expression, context: CodeContext): Expression | undefined {
  if (expression.kind !== 'call') return undefined;
  return (
    expression.arguments[context.behaviourOf(expression)?.measuresString ?? -1] ??
    stringObjectOf(expression, ['size', 'length'])
  );
}

/** `sizeof(strlen(s) + 1)`, `sizeof(BUFFER_SIZE)` */
export function measuresNumber({ operand }: SizeOf, context: CodeContext): boolean {
  if (operand?.type.kind !== 'integer') return false;
  return (
    operand.kind === 'binary' ||
    (operand.kind === 'literal' && operand.form === 'integer') ||
    measuredString(operand, context) !== undefined
  );
}

/** A size as constants and string lengths; nothing if it has any other term. */
export function lengthIn(size: Expression, context: CodeContext): Length | undefined {
  const lengths = termsOf(size, context).map((term): Length | undefined => {
    const string = measuredString(term, context);
    if (!string) return term.constant === undefined ? undefined : { characters: Number(term.constant), strings: [] };
    // `strlen(s + 1)`, with a misplaced parenthesis, is one less than `strlen(s)`.
    const isOffset = string.kind === 'binary' && string.operator === '+' && string.right.constant === 1n;
    return isOffset ? { characters: -1, strings: [string.left] } : lengthOfString(string, context);
  });
  return lengths.every((length) => length !== undefined) ? joined(lengths) : undefined;
}

/** The count of `n`, `n * sizeof(char)` and `calloc(n, 1)`. */
function characterCount(sizes: readonly Expression[], context: CodeContext): Expression | undefined {
  const counts = sizes
    .flatMap((size) => factorsOf(size, context))
    .filter(({ kind, constant }) => kind !== 'sizeof' && constant !== 1n);
  return counts.length === 1 ? counts[0] : undefined;
}

/** The characters, terminator included, that this node needs behind the receiver. */
function needOf(node: Node, receiver: Receiver, context: CodeContext): Length | undefined {
  const terminated = (length: Length | undefined): Length | undefined =>
    length && joined([length, { characters: 1, strings: [] }]);
  if (node.kind === 'assignment') {
    const { target } = node;
    return target.kind === 'index' && receiver.isNamedBy(target.base)
      ? terminated(lengthIn(target.index, context))
      : undefined;
  }
  if (node.kind !== 'call' || !node.arguments.some((argument) => receiver.isNamedBy(argument))) return undefined;
  const behaviour = context.behaviourOf(node);
  if (!behaviour) return undefined;
  const write = stringWriteOf(node, behaviour, context);
  if (write) return receiver.isNamedBy(write.destination) ? terminated(lengthAfter(node, write, context)) : undefined;
  const copy = sizedArgumentsOf(node, context).find(
    ({ pointer, use }) => use.access === 'write' && receiver.isNamedBy(pointer),
  );
  const count = copy && characterCount(copy.factors, context);
  return count && lengthIn(count, context);
}

function sameString(a: Expression, b: Expression, context: CodeContext): boolean {
  const [first = a, second = b] = [a, b].map((string) =>
    stringObjectOf(definitionOf(string, context), ['c_str', 'data']),
  );
  return sameBuffer(first, second, context);
}

/** How many more characters `need` has than `room`, if it holds all the strings that `room` counts. */
function excessOf(need: Length, room: Length, context: CodeContext): number {
  const unmatched = [...need.strings];
  for (const string of room.strings) {
    const at = unmatched.findIndex((other) => sameString(string, other, context));
    if (at < 0) return 0;
    unmatched.splice(at, 1);
  }
  return need.characters - room.characters;
}

/** The first write after the allocation that does not fit, up to where its pointer or one of its strings changes. */
export function shortfallOf(
  allocation: Expression,
  sizes: readonly Expression[],
  receiver: Receiver,
  context: CodeContext,
): Shortfall | undefined {
  const count = characterCount(sizes, context);
  const room = count && count.constant === undefined ? lengthIn(count, context) : undefined;
  if (!room || !context.function) return undefined;

  const isChange = (node: Node): boolean => {
    const changed = node.kind === 'assignment' ? node.target : node.kind === 'update' ? node.operand : undefined;
    const string = changed?.kind === 'index' ? changed.base : changed;
    return (
      changed !== undefined &&
      string !== undefined &&
      (receiver.isNamedBy(changed) || room.strings.some((other) => sameExpression(other, string)))
    );
  };
  for (const node of nodesAfter(allocation)) {
    const need = needOf(node, receiver, context);
    const missing = need ? excessOf(need, room, context) : 0;
    if (missing > 0) return { write: node, missing };
    if (isChange(node)) break;
  }
  return undefined;
}
