// The conditions of a function that depend on nothing but the text behind one parameter. A function such as
//   char *colon = strchr(text, ':');
//   if (colon) *colon = 0;
// is there to write its text, though it does not do so on every path.

import type { Variable } from '../../semantics/symbols.js';
import type { FunctionDefinition, Node } from '../../semantics/tree.js';
import { isCharacter } from '../../semantics/type-queries.js';
import { forEachNode, someNode } from '../../semantics/walk.js';

export class OwnConditions {
  /** Locals that are worked out, directly or not, from anything else. */
  private readonly foreign = new Set<Variable>();

  constructor(
    definition: FunctionDefinition,
    private readonly text: Variable,
  ) {
    const sources: [Variable, Node][] = [];
    forEachNode(definition.body, (node) => {
      if (node.kind === 'variable-declaration' && node.initializer) sources.push([node.variable, node.initializer]);
      if (node.kind === 'assignment' && node.target.kind === 'variable')
        sources.push([node.target.variable, node.value]);
      if (node.kind === 'address' && node.operand.kind === 'variable') this.foreign.add(node.operand.variable);
    });
    for (let count = -1; count !== this.foreign.size;) {
      count = this.foreign.size;
      for (const [variable, source] of sources) if (!this.has(source)) this.foreign.add(variable);
    }
  }

  has(condition: Node): boolean {
    return !someNode(condition, (node) => {
      if (node.kind === 'call') return !node.symbol?.behaviour;
      if (node.kind !== 'variable') return node.kind === 'opaque';
      const { variable } = node;
      // A character to look for says what to write over, not whether to.
      const isGiven =
        variable === this.text ||
        variable.storage === 'automatic' ||
        (variable.storage === 'parameter' && isCharacter(variable.type));
      return !isGiven || this.foreign.has(variable);
    });
  }
}
