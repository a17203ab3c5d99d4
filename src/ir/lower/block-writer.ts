// Lays down basic blocks in source order, and tracks which automatic objects are alive at each jump.

import type { Node } from '../../semantics/tree.js';
import type { Action, BasicBlock, Exit, ScopedObject } from '../graph.js';

/** The objects alive at some point, innermost first. */
export interface Alive {
  readonly object: ScopedObject;
  readonly outer: Alive | undefined;
  readonly depth: number;
}

/** A jump accounts for this many objects on each side, which keeps a huge `switch` linear. */
const MAX_OBJECTS_PER_JUMP = 32;

const FALLS_ON: Exit = { kind: 'any', node: undefined };

export function newBlock(failsAssertion = false): BasicBlock {
  return { order: -1, actions: [], exit: FALLS_ON, successors: [], loopEnd: -1, failsAssertion };
}

export class BlockWriter {
  readonly blocks: BasicBlock[] = [];
  alive: Alive | undefined;
  /** Absent after a jump, until the next block starts. */
  private open: BasicBlock | undefined;

  /** Falls into `block`, unless the code before it has jumped away. */
  start(block: BasicBlock): void {
    this.open?.successors.push(block);
    block.order = this.blocks.push(block) - 1;
    this.open = block;
  }

  add(action: Action): void {
    this.current().actions.push(action);
  }

  /** Ends the current block, and returns it. */
  end(successors: readonly BasicBlock[], exit: Exit = FALLS_ON): BasicBlock {
    const block = this.current();
    block.exit = exit;
    block.successors.push(...successors);
    this.open = undefined;
    return block;
  }

  bringToLife(object: ScopedObject): void {
    this.alive = { object, outer: this.alive, depth: depthOf(this.alive) + 1 };
  }

  /** Ends the lives of all objects made since `outer`. */
  leaveScope(outer: Alive | undefined, node: Node): void {
    const change = this.open && scopeChange(this.alive, outer, node, Infinity);
    if (change) this.add(change);
    this.alive = outer;
  }

  private current(): BasicBlock {
    if (this.open) return this.open;
    const block = newBlock();
    this.start(block);
    return block;
  }
}

export function scopeChange(
  from: Alive | undefined,
  to: Alive | undefined,
  node: Node,
  limit = MAX_OBJECTS_PER_JUMP,
): Action | undefined {
  const ended: ScopedObject[] = [];
  const bypassed: ScopedObject[] = [];
  let [left, entered] = [from, to];
  while (left !== entered && ended.length < limit && bypassed.length < limit) {
    if (left && left.depth >= depthOf(entered)) {
      ended.push(left.object);
      left = left.outer;
    } else if (entered) {
      bypassed.push(entered.object);
      entered = entered.outer;
    }
  }
  return ended.length + bypassed.length > 0 ? { kind: 'change-scope', node, ended, bypassed } : undefined;
}

function depthOf(alive: Alive | undefined): number {
  return alive?.depth ?? 0;
}
