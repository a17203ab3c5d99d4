// The shape of the live part of a graph, as the search for a path needs it.

import { type Dataflow, successorsOf } from './dataflow.js';
import type { BasicBlock } from './graph/graph.js';
import type { Place, Region } from './memory/place.js';

export class Landscape {
  readonly predecessors: number[][];
  /** For each block, the first one that all ways on from it go through: its immediate post-dominator. */
  readonly meetingPoint: Int32Array;
  readonly loopHeads: BasicBlock[];
  private readonly writes = new Map<Region, { order: number; place: Place }[]>();

  constructor(private readonly flow: Dataflow) {
    const { blocks } = flow.graph;
    this.predecessors = blocks.map(() => []);
    this.loopHeads = blocks.filter((block) => block.loopEnd >= 0 && flow.facts[block.order]);
    for (const facts of flow.facts) {
      if (!facts) continue;
      const { order } = facts.block;
      for (const next of successorsOf(facts)) this.predecessors[next.order]?.push(order);
      for (const place of facts.seen.writes) {
        const known = this.writes.get(place.region);
        if (known) known.push({ order, place });
        else this.writes.set(place.region, [{ order, place }]);
      }
    }
    this.meetingPoint = meetingPoints(flow);
  }

  /** The writes to a region by the blocks numbered `from` to `to`. */
  writesTo(region: Region, from: number, to: number): Place[] {
    return (this.writes.get(region) ?? [])
      .filter(({ order }) => order >= from && order <= to)
      .map(({ place }) => place);
  }

  writesInLoop({ order, loopEnd }: BasicBlock): Place[] {
    return this.flow.facts.slice(order, loopEnd + 1).flatMap((facts) => facts?.seen.writes ?? []);
  }

  /** Flags the blocks from which `goal` can be reached. */
  leadingTo(goal: number): Uint8Array {
    const leads = new Uint8Array(this.predecessors.length);
    const waiting = [goal];
    leads[goal] = 1;
    for (let order = waiting.pop(); order !== undefined; order = waiting.pop()) {
      for (const previous of this.predecessors[order] ?? []) {
        if (!leads[previous]) waiting.push(previous);
        leads[previous] = 1;
      }
    }
    return leads;
  }
}

const DEAD_END = -1;

/**
 * Cooper, Harvey and Kennedy's intersection, which needs one backward sweep on a graph without cycles. So an edge
 * back to a loop's head counts as one past its end. Paths that never return are left out.
 */
function meetingPoints({ facts }: Dataflow): Int32Array {
  const last = facts.length - 1;
  const points = new Int32Array(facts.length).fill(DEAD_END);
  points[last] = last;
  const meet = (a: number, b: number): number => {
    let [low, high] = [Math.min(a, b), Math.max(a, b)];
    while (low !== high) {
      const next = points[low] ?? last;
      [low, high] = [Math.min(next, high), Math.max(next, high)];
    }
    return low;
  };
  for (let order = last - 1; order >= 0; order--) {
    const known = facts[order];
    const onward = known
      ? successorsOf(known).map((next) => (next.order > order ? next.order : next.loopEnd + 1))
      : [order + 1];
    const live = onward.filter((next) => points[next] !== DEAD_END);
    if (live.length > 0) points[order] = live.reduce(meet);
  }
  return points;
}
