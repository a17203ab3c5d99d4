// A wrapper that sends its buffer through a `struct iovec` inherits what `write` would give it.

import type { Behaviour } from '../../../library/behaviour.js';
import { sameExpression } from '../../../semantics/same-expression.js';
import { writtenValue } from '../../../semantics/shapes.js';
import type { Call, Expression, ListInitializer, Node } from '../../../semantics/tree.js';
import { descendants, enclosing, someNode } from '../../../semantics/walk.js';
import { inheritFromCall } from './arguments.js';
import type { Body } from './body.js';

const SENDS: Behaviour = {
  buffers: [{ argument: 0, access: 'read', size: [1], unit: 'bytes', isString: false }],
  emits: 0,
};

/** The values that are stored as one `iov_base` and its `iov_len`. */
interface Vector {
  readonly base: Expression;
  readonly length: Expression | undefined;
  /** The name of the variable that holds them. */
  readonly holder: string | undefined;
}

export function inheritFromVectors(body: Body, call: Call): (Behaviour | undefined)[] {
  const use = call.symbol?.behaviour?.vectors;
  const given = use?.access === 'read' && call.arguments[use.argument];
  if (!given) return [];
  const root = body.definition.body;
  const arrays = typeof use.count === 'number' ? [given] : valuesStored(root, use.count.array);
  const isSent = ({ holder }: Vector): boolean =>
    arrays.some((array) => someNode(array, (node) => node.kind === 'variable' && node.variable.name === holder));
  return vectorsIn(root)
    .filter(isSent)
    .map(
      ({ base, length }) =>
        length && inheritFromCall(body, { ...call, arguments: [base, length, ...call.arguments] }, SENDS),
    );
}

function vectorsIn(root: Node): Vector[] {
  const lengths = assignmentsTo(root, 'iov_len');
  const assigned = assignmentsTo(root, 'iov_base').map(({ object, value }): Vector => {
    const own = lengths.filter((length) => sameExpression(length.object, object));
    const holder = descendants(object, 'variable')[0]?.variable.name;
    return { base: value, length: own.length === 1 ? own[0]?.value : undefined, holder };
  });
  const listed = descendants(root, 'list-initializer').flatMap((list): Vector[] => {
    const base = listedValue(list, 'iov_base');
    const holder = enclosing(list, 'variable-declaration')?.variable.name;
    return base ? [{ base, length: listedValue(list, 'iov_len'), holder }] : [];
  });
  return [...assigned, ...listed];
}

function valuesStored(root: Node, field: string): Expression[] {
  const listed = descendants(root, 'list-initializer').flatMap((list) => listedValue(list, field) ?? []);
  return [...assignmentsTo(root, field).map(({ value }) => value), ...listed];
}

function assignmentsTo(root: Node, field: string): { object: Expression; value: Expression }[] {
  return descendants(root, 'assignment').flatMap(({ target, value }) =>
    target.kind === 'member' && target.name === field ? [{ object: target.object, value }] : [],
  );
}

function listedValue({ entries }: ListInitializer, field: string): Expression | undefined {
  const entry = entries.findLast(({ slot }) => typeof slot === 'object' && slot.name === field);
  return writtenValue(entry?.initializer);
}
