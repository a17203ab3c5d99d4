// Recognises the stand-in for a function of a disabled feature. Its callers are written for the real one.
//   #else
//   static inline int bus_read(struct bus *bus, unsigned *value) { return -ENODEV; }

import { blocksFrom } from '../../ir/graph.js';
import type { Variable } from '../../semantics/symbols.js';
import type { FunctionDefinition } from '../../semantics/tree.js';
import { descendants, someNode } from '../../semantics/walk.js';
import type { Dataflow } from '../solve/dataflow.js';

/** Room for a complaint and a `return`, after a few `(void)` casts. */
const MAX_STUB_STATEMENTS = 5;

/**
 * A short function that does nothing with a pointer through which the real one may write. A long one may be cut short
 * too, where only its skipped branches open some of its braces.
 */
export function isIgnoredByStub({ body, skippedNames }: FunctionDefinition, parameter: Variable | undefined): boolean {
  if (parameter?.type.kind !== 'pointer' || parameter.type.pointee.isConst) return false;
  if (body.statements.length > MAX_STUB_STATEMENTS && skippedNames.size === 0) return false;
  return !someNode(body, (node) => {
    if (node.kind !== 'variable' || node.variable !== parameter) return false;
    return node.parent?.kind !== 'cast' || node.parent.type.kind !== 'void';
  });
}

/** What a stub returns, as `-ENODEV` or `NULL`, says nothing of what its callers go on to do. */
export function isStub(definition: FunctionDefinition): boolean {
  return definition.parameters.some((parameter) => isIgnoredByStub(definition, parameter));
}

/** The parameters that dead code names, unless the arguments made it dead: it is mostly so in this configuration only. */
export function parametersInDeadCode({ graph, facts, machine }: Dataflow): Set<Variable> {
  const named = new Set<Variable>();
  const connected = machine.depth > 0 ? blocksFrom(graph.blocks[0]) : undefined;
  for (const block of graph.blocks) {
    const { order, actions, exit } = block;
    if (connected?.has(block) ?? facts[order]) continue;
    const nodes = actions.flatMap(({ kind, node }) => (kind === 'change-scope' ? [] : [node]));
    for (const node of exit.kind === 'branch' ? [...nodes, exit.condition] : nodes) {
      for (const { variable } of descendants(node, 'variable'))
        if (variable.storage === 'parameter') named.add(variable);
    }
  }
  return named;
}
