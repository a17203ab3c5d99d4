// Confirms a suspicion by finding one execution on which it comes true: a depth-first search that runs the blocks
// without merging, remembers what each branch revealed, and goes round a loop at most once.
// Dropping a path can only lose a finding, so every limit and every doubt drops it.

import type { BasicBlock } from '../graph/graph.js';
import { checkAddressesLeft } from '../interpret/actions.js';
import type { Dataflow } from '../interpret/dataflow.js';
import { seedFirstCall } from '../interpret/entry.js';
import { runBlock, type Departure, type Edge } from '../interpret/exits.js';
import { isFailureExpected } from '../interpret/failures.js';
import { isAboutContent, type BranchNote, type Suspicion } from '../interpret/hazard.js';
import { forEachTarget } from '../memory/content.js';
import type { State } from '../memory/state.js';
import { branchNotesOf } from './branch-notes.js';
import { testsField } from './branch-pairs.js';
import type { LiveGraph } from './live-graph.js';
import { Plausibility, type Decision } from './plausibility.js';
import type { Silencer } from './silencers.js';

interface Path {
  readonly block: BasicBlock;
  readonly state: State;
  readonly decisions: Decision | undefined;
  /** The heads of the loops that it has been round. */
  readonly repeated: readonly number[];
}

export interface Witness {
  readonly suspicion: Suspicion;
  readonly branches: BranchNote[];
}

/** Paths that may pass one block before the trouble has begun, and again after. */
const MAX_VISITS = 6;

/** Or else the checks that ended the paths tried. */
export function findWitness(
  flow: Dataflow,
  liveGraph: LiveGraph,
  suspicion: Suspicion,
  goal: number,
): Witness | ReadonlySet<Silencer> {
  flow.machine.suspect = suspicion.place;
  try {
    return new PathSearch(flow, liveGraph, suspicion, goal).run();
  } finally {
    flow.machine.suspect = undefined;
  }
}

class PathSearch {
  private readonly plausibility: Plausibility;
  private readonly leadsToGoal: Uint8Array;
  private readonly visits: Uint8Array;
  private readonly silencers = new Set<Silencer>();

  constructor(
    private readonly flow: Dataflow,
    private readonly liveGraph: LiveGraph,
    private readonly suspicion: Suspicion,
    private readonly goal: number,
  ) {
    this.plausibility = new Plausibility(flow, liveGraph, suspicion, goal);
    this.leadsToGoal = liveGraph.leadingTo(goal);
    this.visits = new Uint8Array(flow.facts.length * 2);
  }

  run(): Witness | ReadonlySet<Silencer> {
    const { machine, graph } = this.flow;
    const entry = (machine.state = this.flow.entry.copy());
    seedFirstCall(machine);
    const waiting: Path[] = graph.blocks
      .slice(0, 1)
      .map((block) => ({ block, state: entry, decisions: undefined, repeated: [] }));

    for (let path = waiting.pop(); path; path = waiting.pop()) {
      if (!this.mayVisit(path)) continue;
      const departure = runBlock(machine, path.block, path.state);
      const witness = path.block.order === this.goal ? this.witnessAt(path) : undefined;
      if (witness) return witness;
      const end = machine.state;
      for (const edge of departure.edges) {
        const next = this.follow(path, end, departure, edge);
        if (next) waiting.push(next);
      }
    }
    return this.silencers.size > 0 ? this.silencers : new Set(['no-such-path']);
  }

  private drop(silencer: Silencer): undefined {
    this.silencers.add(silencer);
    return undefined;
  }

  private mayVisit({ block, state }: Path): boolean {
    const isArmed = this.plausibility.isArmed(state);
    if (!isArmed && isAboutContent(this.suspicion.kind) && this.plausibility.isSettled(state)) return false;
    const counter = block.order * 2 + (isArmed ? 1 : 0);
    const count = this.visits[counter] ?? 0;
    if (count < MAX_VISITS) this.visits[counter] = count + 1;
    return count < MAX_VISITS;
  }

  private witnessAt({ decisions }: Path): Witness | undefined {
    const { machine } = this.flow;
    const { kind, site, place, isCertain } = this.suspicion;
    if (kind === 'address-left') checkAddressesLeft(machine);
    const found = machine.seen.suspicions.find(
      (seen) =>
        seen.kind === kind &&
        seen.site === site &&
        seen.isCertain &&
        (seen.place.region === place.region || kind === 'literal-write'),
    );
    const { failedCall, knowledge } = machine.state;
    if (!found) return undefined;
    if (failedCall && !isFailureExpected(failedCall, knowledge)) return this.drop('failure-not-expected');
    if (testsField(decisions, found.callee?.guard?.fields ?? [])) return this.drop('tied-branches');
    const suspicion = { ...found, isCertain: isCertain && !found.callee?.guard };
    return { suspicion, branches: isCertain ? [] : branchNotesOf(decisions) };
  }

  private follow(path: Path, end: State, { edges, subject }: Departure, edge: Edge): Path | undefined {
    const { block } = path;
    const next = block.successors[edge.index];
    if (!next || !this.leadsToGoal[next.order]) return undefined;
    if (this.plausibility.skipsLoopWrite(block, next, end)) return this.drop('loop-sets-it');
    let { decisions, repeated } = path;
    let { state } = edge;
    if (edges.length > 1) {
      const decided = this.plausibility.decide(block, edge.index, subject, end, decisions);
      if (typeof decided === 'string') return this.drop(decided);
      decisions = decided;
    }
    if (
      state.mayHaveStopped &&
      !this.plausibility.isInevitable &&
      (this.liveGraph.predecessors[next.order]?.length ?? 0) > 1
    )
      return this.drop('call-may-not-return');
    if (next.order <= block.order) {
      if (repeated.includes(next.order)) return undefined;
      repeated = [...repeated, next.order];
      state = this.afterManyRounds(next, state);
    }
    return { block: next, state, decisions, repeated };
  }

  /** Stands for any number of further rounds: all that the loop writes becomes unknown. */
  private afterManyRounds(head: BasicBlock, state: State): State {
    const { machine } = this.flow;
    const writes = this.liveGraph.writesInLoop(head);
    machine.spend(writes.length);
    machine.state = state.copy();
    machine.state.forgetStored();
    for (const place of writes) {
      if (
        !machine.state.get(place.region) ||
        (place.region === this.suspicion.place.region && this.suspicion.kind === 'ended-use')
      )
        continue;
      let carriesSuspect = false;
      forEachTarget(
        machine.contentOf(place),
        ({ region }) => (carriesSuspect ||= region === this.suspicion.place.region),
      );
      if (!carriesSuspect || isAboutContent(this.suspicion.kind)) machine.clobber(place);
    }
    return machine.state;
  }
}
