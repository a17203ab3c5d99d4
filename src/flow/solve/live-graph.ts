// The shape of the live part of a graph, as the search for a path needs it.

import type { BasicBlock } from '../../ir/graph.js';
import { memoized } from '../../source/memoized.js';
import { pathsOverlap, samePath } from '../domain/access-path.js';
import type { Place, Region } from '../domain/place.js';
import type { Suspicion } from '../transfer/hazard.js';
import { successorsOf, type Dataflow } from './dataflow.js';
import { Steps } from './slice.js';

export class LiveGraph {
  readonly predecessors: number[][];
  /** For each block, the first one that all ways on from it go through: its immediate post-dominator. */
  readonly meetingPoint: Int32Array;
  readonly steps: Steps;
  private readonly loopHeads: BasicBlock[];
  private readonly loops = new Map<number, readonly BasicBlock[]>();
  private readonly closed = new Map<number, boolean>();
  private readonly writes = new Map<Region, { order: number; place: Place }[]>();
  private readonly loopWrites = new Map<number, readonly Place[]>();

  constructor(private readonly flow: Dataflow) {
    const { blocks } = flow.graph;
    this.predecessors = blocks.map(() => []);
    this.loopHeads = blocks.filter((block) => block.loopEnd >= 0 && flow.facts[block.order]);
    for (const facts of flow.facts) {
      if (!facts) continue;
      const { order } = facts.block;
      for (const next of successorsOf(facts)) this.predecessors[next.order]?.push(order);
      for (const place of facts.seen.writes) memoized(this.writes, place.region, () => []).push({ order, place });
    }
    this.meetingPoint = meetingPoints(flow);
    this.steps = new Steps(flow, this);
  }

  /** Their heads, the outermost first. */
  loopsAround({ order }: Pick<BasicBlock, 'order'>): readonly BasicBlock[] {
    return memoized(this.loops, order, () =>
      this.loopHeads.filter((head) => head.order <= order && order <= head.loopEnd),
    );
  }

  isDeadEnd(order: number): boolean {
    return this.meetingPoint[order] === DEAD_END;
  }

  /** The block behind the branch or the loop that starts here; negative if there is none. */
  endOfConstruct({ order, loopEnd }: BasicBlock): number {
    let end = this.meetingPoint[order] ?? DEAD_END;
    while (end > order && end <= loopEnd) end = this.meetingPoint[end] ?? DEAD_END;
    return end;
  }

  /** No jump leads out of the construct but to its end, and none into its middle. */
  isClosed(start: number, end: number): boolean {
    return memoized(this.closed, start, () =>
      this.flow.facts.slice(start, end).every((facts, offset) => {
        const sources = offset === 0 ? [] : (this.predecessors[start + offset] ?? []);
        return (
          !facts ||
          (successorsOf(facts).every(({ order }) => order >= start && order <= end) &&
            sources.every((order) => order >= start && order < end))
        );
      }),
    );
  }

  /** The numbers of the blocks that write some of the place. */
  writersOf({ region, path }: Place): number[] {
    const writes = this.writes.get(region) ?? [];
    return writes.filter(({ place }) => pathsOverlap(place.path, path)).map(({ order }) => order);
  }

  writesInLoop({ order, loopEnd }: BasicBlock): readonly Place[] {
    return memoized(this.loopWrites, order, () =>
      this.flow.facts.slice(order, loopEnd + 1).flatMap((facts) => facts?.seen.writes ?? []),
    );
  }

  /** Flags the blocks from which `goal` can be reached. */
  leadingTo(goal: number): Uint8Array {
    return this.flood(goal, (order) => this.predecessors[order] ?? []);
  }

  /** `if (v[i] > max) max = v[i];` in a loop: only a round that has read the place can write it. */
  isOnlyWrittenAfter(place: Place, site: number): boolean {
    const isRead = ({ kind, place: read, callee }: Suspicion): boolean =>
      kind === 'unset-read' && !callee?.guard && read.region === place.region && samePath(read.path, place.path);
    const readers = this.flow.facts.flatMap((facts) =>
      facts && facts.block.order >= site && facts.seen.suspicions.some(isRead) ? [facts.block.order] : [],
    );
    const isEarly = this.reachedWithout(new Set([site, ...readers]));
    return !this.writersOf(place).some((order) => isEarly[order]);
  }

  /** Flags the blocks that can be reached without going through `avoided`. */
  private reachedWithout(avoided: ReadonlySet<number>): Uint8Array {
    const reached = this.flood(0, (order) => {
      const facts = avoided.has(order) ? undefined : this.flow.facts[order];
      return facts ? successorsOf(facts).map((next) => next.order) : [];
    });
    for (const order of avoided) reached[order] = 0;
    return reached;
  }

  private flood(start: number, neighboursOf: (order: number) => readonly number[]): Uint8Array {
    const reached = new Uint8Array(this.predecessors.length);
    const waiting = [start];
    reached[start] = 1;
    for (let order = waiting.pop(); order !== undefined; order = waiting.pop()) {
      for (const neighbour of neighboursOf(order)) {
        if (!reached[neighbour]) waiting.push(neighbour);
        reached[neighbour] = 1;
      }
    }
    return reached;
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
