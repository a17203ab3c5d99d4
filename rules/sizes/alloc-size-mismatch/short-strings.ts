// Memory that is sized by the lengths of strings, and then given more characters than that.

import {
  containerAsked,
  counted,
  definitionOf,
  factorsOf,
  insertedAfter,
  isByte,
  joined,
  lengthAfter,
  lengthIn,
  nodesAfter,
  sameBuffer,
  sameExpression,
  sizedArgumentsOf,
  stringWriteOf,
  unsafeFix,
  type CodeContext,
  type Complaint,
  type Expression,
  type Length,
  type Node,
  type Receiver,
  type RuleContext,
} from '../../../src/rule-api.js';

interface Shortfall {
  readonly write: Node;
  readonly missing: number;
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
    containerAsked(definitionOf(string, context), 'c_str', 'data'),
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
function shortfallOf(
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

export function checkString(
  allocation: Expression,
  sizes: readonly Expression[],
  receiver: Receiver,
  context: RuleContext,
): Complaint {
  const shortfall =
    receiver.type.pointee.kind === 'integer' ? shortfallOf(allocation, sizes, receiver, context) : undefined;
  if (!shortfall) return undefined;
  const { missing, write } = shortfall;
  const [size, other] = sizes;
  const isSum =
    size?.kind === 'call' || size?.kind === 'variable' || (size?.kind === 'binary' && size.operator === '+');
  return {
    fix: unsafeFix(
      `Add ${missing}`,
      isSum &&
        !other &&
        (allocation.kind === 'new' || isByte(receiver.type.pointee)) &&
        insertedAfter(size, ` + ${missing}`),
    ),
    message: `this allocation is ${counted(missing, 'character')} short of the string that is written to it`,
    notes: [{ at: write, message: 'this writes past its end' }],
    help: `add ${missing} to the size: a string's length leaves out its terminator`,
  };
}
