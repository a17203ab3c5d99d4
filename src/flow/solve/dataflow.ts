// Forward dataflow to a fixed point, with all paths merged. Blocks are swept in source order, and a loop is repeated
// until it settles before anything after it runs.

import type { BasicBlock, Graph } from '../../ir/graph.js';
import type { Region } from '../domain/place.js';
import type { State } from '../domain/state.js';
import { checkAddressesLeft } from '../transfer/actions.js';
import { enter } from '../transfer/entry.js';
import { runBlock } from '../transfer/exits.js';
import type { Machine, Observations } from '../transfer/machine.js';

/** What is known of a block that can be reached. */
export interface BlockFacts {
  readonly block: BasicBlock;
  readonly before: State;
  readonly after: State;
  readonly seen: Observations;
  /** The indices of the successors that can follow. */
  readonly taken: readonly number[];
}

export interface Dataflow {
  readonly machine: Machine;
  readonly graph: Graph;
  readonly entry: State;
  /** The memory behind each parameter. */
  readonly callerMemory: readonly (Region | undefined)[];
  /** By block number. */
  readonly facts: readonly (BlockFacts | undefined)[];
}

export function solve(machine: Machine, graph: Graph): Dataflow {
  const { blocks } = graph;
  const callerMemory = enter(machine);
  const entry = machine.state;
  const entries: (State | undefined)[] = blocks.map(() => undefined);
  const facts: (BlockFacts | undefined)[] = blocks.map(() => undefined);
  const isDirty = new Uint8Array(blocks.length);
  const waitingHeads: BasicBlock[] = [];
  entries[0] = entry.copy();
  isDirty[0] = 1;
  for (let order = 0; order < blocks.length; order++) {
    const block = blocks[order];
    const before = entries[order];
    if (block && before && isDirty[order]) {
      isDirty[order] = 0;
      const { edges } = runBlock(machine, block, before);
      if (order === blocks.length - 1) checkAddressesLeft(machine);
      const taken = edges.map(({ index }) => index);
      facts[order] = { block, before, after: machine.state, seen: machine.seen, taken };
      for (const { index, state } of edges) {
        const next = block.successors[index];
        if (!next) continue;
        const known = entries[next.order];
        if (known && !known.absorb(state, machine)) continue;
        entries[next.order] = known ?? state.copy();
        if (next.order <= order && !isDirty[next.order]) waitingHeads.push(next);
        isDirty[next.order] = 1;
      }
    }
    const head = waitingHeads.length > 0 ? takeFinishedLoop(waitingHeads, order) : undefined;
    if (head) order = head.order - 1;
  }
  return { machine, graph, entry, callerMemory, facts };
}

/** The innermost waiting loop whose last block has been run. */
function takeFinishedLoop(heads: BasicBlock[], order: number): BasicBlock | undefined {
  const finished = heads.filter((head) => head.loopEnd <= order).sort((a, b) => b.order - a.order)[0];
  if (finished) heads.splice(heads.indexOf(finished), 1);
  return finished;
}

export function successorsOf({ block, taken }: BlockFacts): readonly BasicBlock[] {
  const { successors } = block;
  return taken.length === successors.length ? successors : taken.flatMap((index) => successors[index] ?? []);
}
