// Where a node runs, and what may run before it.

import type { FunctionDefinition, Node } from '../../semantics/tree.js';
import { enclosingFunction, someNode } from '../../semantics/walk.js';
import { Attached } from '../../source/attached.js';
import { memoized } from '../../source/memoized.js';
import { codeOf, type Code, type Instruction } from '../instructions.js';

export interface Position {
  readonly block: number;
  readonly index: number;
}

const indexes = new Attached<FunctionDefinition, Positions>();

export function positionsAround(node: Node): Positions | undefined {
  const definition = enclosingFunction(node);
  return definition && memoized(indexes, definition, () => new Positions(codeOf(definition)));
}

export class Positions {
  /** By block. Code that the entry does not lead to is nobody's predecessor. */
  readonly predecessors: readonly number[][];
  private readonly byNode = new Map<Node, Position>();
  private dominators: Int32Array | undefined;

  constructor(readonly code: Code) {
    this.predecessors = code.successors.map(() => []);
    const reached = new Set([0]);
    for (const block of reached) {
      for (const { order } of code.successors[block] ?? []) {
        this.predecessors[order]?.push(block);
        reached.add(order);
      }
    }
    code.instructions.forEach((own, block) =>
      own.forEach(({ node }, index) => this.byNode.set(node, { block, index })),
    );
  }

  /** Of the access path or the call that holds the node. */
  of(node: Node | undefined): Position | undefined {
    return node && (this.byNode.get(node) ?? ('constant' in node ? this.of(node.parent) : undefined));
  }

  /** Of the first part of a statement or an expression. */
  startOf(node: Node): Position | undefined {
    let start: Position | undefined;
    someNode(node, (part) => (start = this.of(part)) !== undefined);
    return start;
  }

  /**
   * Visits the instructions that may run before a position, the latest first, and each block's end before its
   * instructions. A way back ends where `visit` or `enters` says false. Returns whether one got to the entry.
   */
  walkBack(
    from: Position,
    visit: (instruction: Instruction) => boolean,
    enters: (block: number) => boolean = () => true,
  ): boolean {
    const seen = new Set<number>();
    const waiting = [from];
    let isEntered = false;
    for (const { block, index } of waiting) {
      const own = this.code.instructions[block] ?? [];
      let at = Math.min(index, own.length) - 1;
      while (at >= 0 && visit(own[at] as Instruction)) at--;
      if (at >= 0) continue;
      isEntered ||= block === 0;
      for (const earlier of this.predecessors[block] ?? [])
        if (seen.size < seen.add(earlier).size && enters(earlier)) waiting.push({ block: earlier, index: Infinity });
    }
    return isEntered;
  }

  /** The last block before this one that every way to it passes; negative if there is none. */
  dominatorOf(block: number): number {
    return block === 0 ? -1 : ((this.dominators ??= dominatorsOf(this.predecessors))[block] ?? -1);
  }
}

/** Cooper, Harvey and Kennedy's intersection, in one sweep: an edge back to a loop's head adds no way into the loop. */
function dominatorsOf(predecessors: readonly (readonly number[])[]): Int32Array {
  const dominators = new Int32Array(predecessors.length).fill(-1);
  const meet = (first: number, second: number): number => {
    let [a, b] = [first, second];
    while (a !== b) [a, b] = [dominators[Math.max(a, b)] ?? -1, Math.min(a, b)];
    return a;
  };
  predecessors.forEach((sources, block) => {
    const forward = sources.filter((source) => source < block);
    if (forward.length > 0) dominators[block] = forward.reduce(meet);
  });
  return dominators;
}
