// What the conditions of a function depend on, through its locals and through the branches that set them.

import { mayBeModified } from '../../semantics/modification.js';
import type { Variable } from '../../semantics/symbols.js';
import type { Expression, FunctionDefinition, Node } from '../../semantics/tree.js';
import { usesIn } from '../../semantics/uses.js';
import { conditionsAround, someNode } from '../../semantics/walk.js';

export class Dependence {
  /** For each variable: the code that gives it a value, and the conditions around that. */
  private readonly sources = new Map<Variable, Node[]>();

  constructor(definition: FunctionDefinition) {
    const { byVariable, declarations } = usesIn(definition);
    for (const { variable, initializer } of declarations.values())
      if (initializer) this.sources.set(variable, [initializer]);
    byVariable.forEach((uses, variable) => {
      if (variable.storage === 'static') return;
      const changes = uses.map(outermostPart).filter((part) => mayBeModified(part) || part.type.kind === 'array');
      const sources = changes.flatMap((part) => [fullExpressionOf(part), ...conditionsAround(part)]);
      this.sources.set(variable, [...(this.sources.get(variable) ?? []), ...sources]);
    });
  }

  /** Whether the condition, or anything that it is worked out from, passes the test. */
  some(condition: Node, test: (node: Node) => boolean, seen = new Set<Variable>()): boolean {
    return someNode(condition, (node) => {
      if (test(node)) return true;
      if (node.kind !== 'variable' || seen.has(node.variable)) return false;
      seen.add(node.variable);
      return this.sources.get(node.variable)?.some((source) => this.some(source, test, seen)) ?? false;
    });
  }
}

function outermostPart(object: Expression): Expression {
  return object.parent?.kind === 'member' ? outermostPart(object.parent) : object;
}

function fullExpressionOf(part: Expression): Expression {
  const { parent } = part;
  return parent && 'constant' in parent && part.kind !== 'assignment' ? fullExpressionOf(parent) : part;
}
