// Confirms a suspicion by finding one execution on which it comes true: a depth-first search that runs the blocks of
// its slice without merging, remembers what each branch revealed, and goes round a loop at most once.

import type { BasicBlock } from '../../ir/graph.js';
import { calleeName } from '../../semantics/source-text.js';
import type { Doubt } from '../../verdict/doubts.js';
import { isSilencing } from '../../verdict/verdict.js';
import { pointsInto } from '../domain/content.js';
import type { State } from '../domain/state.js';
import { checkAddressesLeft } from '../transfer/actions.js';
import { seedFirstCall } from '../transfer/entry.js';
import { runBlock, type Departure, type Edge } from '../transfer/exits.js';
import { doubtOfFailure, isHopeless } from '../transfer/failures.js';
import { isAboutContent, type BranchNote, type Suspicion } from '../transfer/hazard.js';
import { isLeftUnset } from '../transfer/making.js';
import { SinglePath } from '../transfer/single-path.js';
import { branchNotesOf } from './branch-notes.js';
import { testsField } from './branch-pairs.js';
import { takesAnyInput } from './callers.js';
import type { Dataflow } from './dataflow.js';
import type { LiveGraph } from './live-graph.js';
import { Plausibility, type Decision } from './plausibility.js';
import { Slice } from './slice.js';

interface Path {
  readonly block: BasicBlock;
  readonly state: State;
  readonly decisions: Decision | undefined;
  /** The heads of the loops that it has been round. */
  readonly repeated: readonly number[];
  readonly doubts: readonly Doubt[];
}

/** A path to the trouble, with all that is doubtful about it. Where there is none, the doubts say so. */
export interface Witness {
  readonly suspicion: Suspicion;
  readonly branches: BranchNote[];
  readonly doubts: readonly Doubt[];
}

/** Paths that may pass one block in one situation: with the trouble not yet begun, or let through by one branch. */
const MAX_VISITS = 8;
/** Of all situations together. */
const MAX_VISITS_IN_ALL = 48;

export function findWitness(flow: Dataflow, liveGraph: LiveGraph, suspicion: Suspicion, goal: number): Witness {
  const { machine } = flow;
  machine.path = new SinglePath(suspicion.place);
  try {
    const search = new PathSearch(flow, liveGraph, suspicion, goal);
    const witness = search.run(false) ?? (machine.keepsDoubts ? search.run(true) : undefined);
    return witness ?? { suspicion, branches: [], doubts: [{ kind: search.isCut ? 'work-limit' : 'no-such-path' }] };
  } finally {
    machine.path = undefined;
  }
}

class PathSearch {
  /** Some path was left for the count of visits. */
  isCut = false;
  private readonly plausibility: Plausibility;
  private readonly leadsToGoal: Uint8Array;
  private readonly slice: Slice;
  private readonly visits = new Map<number, number>();

  constructor(
    private readonly flow: Dataflow,
    private readonly liveGraph: LiveGraph,
    private readonly suspicion: Suspicion,
    private readonly goal: number,
  ) {
    this.plausibility = new Plausibility(flow, liveGraph, suspicion, goal);
    this.leadsToGoal = liveGraph.leadingTo(goal);
    this.slice = new Slice(flow, liveGraph, suspicion, goal, this.leadsToGoal);
  }

  /** Unless it `bearsSilence`, it leaves a path at the first doubt that would keep the finding silent. */
  run(bearsSilence: boolean): Witness | undefined {
    const isWanted = ({ doubts }: Path | Witness): boolean => bearsSilence || !doubts.some(isSilencing);
    const isInVain = ({ failedCall, knowledge }: State): boolean =>
      !bearsSilence && failedCall !== undefined && isHopeless(failedCall, knowledge);
    const mayVisit = (path: Path): boolean =>
      isWanted(path) && !this.plausibility.isPast(path.state) && !isInVain(path.state) && this.count(path);
    for (const path of this.pathsToGoal(mayVisit, (...step) => this.follow(...step))) {
      const witness = this.witnessAt(path);
      if (witness && isWanted(witness)) return this.withExtent(witness, path);
    }
    return undefined;
  }

  /** Yields each path once it has run the goal's block. */
  private *pathsToGoal(
    mayVisit: (path: Path) => boolean,
    follow: (path: Path, end: State, departure: Departure, edge: Edge) => Path,
  ): Iterable<Path> {
    const { machine } = this.flow;
    this.visits.clear();
    const waiting = this.start();
    for (let path = waiting.pop(); path; path = waiting.pop()) {
      if (!mayVisit(path)) continue;
      const { block } = path;
      const departure = runBlock(machine, block, path.state);
      const end = machine.state;
      if (block.order === this.goal) yield path;
      const behind = departure.edges.length > 0 ? this.slice.endOf(block) : undefined;
      if (behind) waiting.push({ ...path, block: behind, state: end });
      for (const edge of behind ? [] : departure.edges) {
        const next = block.successors[edge.index];
        const isBack = next !== undefined && next.order <= block.order;
        if (!next || !this.leadsToGoal[next.order] || (isBack && path.repeated.includes(next.order))) continue;
        const followed = { ...follow(path, end, departure, edge), block: next, state: edge.state };
        if (!isBack) waiting.push(followed);
        else {
          const state = this.afterManyRounds(next, edge.state);
          waiting.push({ ...followed, state, repeated: [...path.repeated, next.order] });
        }
      }
    }
  }

  private start(): Path[] {
    const { machine, facts, entry } = this.flow;
    const order = this.slice.start();
    const { block, before } = facts[order] ?? {};
    if (!block || !before) return [];
    machine.state = (order === 0 ? entry : before).copy();
    if (order === 0) seedFirstCall(machine);
    return [{ block, state: machine.state, decisions: undefined, repeated: [], doubts: [] }];
  }

  private count({ block, state, decisions }: Path): boolean {
    const { length } = this.flow.facts;
    const situation = this.plausibility.hasBegun(state) ? 2 + (decisions?.lastSkip?.block.order ?? -1) : 0;
    const [own, all] = [situation * length + block.order, -1 - block.order];
    const [ofOwn = 0, ofAll = 0] = [this.visits.get(own), this.visits.get(all)];
    const hasRoom = ofOwn < MAX_VISITS && ofAll < MAX_VISITS_IN_ALL;
    if (hasRoom) this.visits.set(own, ofOwn + 1).set(all, ofAll + 1);
    this.isCut ||= !hasRoom;
    return hasRoom;
  }

  private troubleAtGoal(): Suspicion | undefined {
    const { machine } = this.flow;
    const { kind, site, place } = this.suspicion;
    if (kind === 'left-unset')
      return isLeftUnset(machine, place) ? { ...this.suspicion, failedCall: machine.state.failedCall } : undefined;
    if (kind === 'address-left') checkAddressesLeft(machine);
    return machine.seen.suspicions.find(
      (seen) =>
        seen.kind === kind &&
        seen.site === site &&
        seen.isCertain &&
        (seen.place.region === place.region || kind === 'literal-write'),
    );
  }

  private witnessAt(path: Path): Witness | undefined {
    const found = this.troubleAtGoal();
    if (!found) return undefined;
    const { definition, unit, state } = this.flow.machine;
    const { callee, failedCall } = found;
    const doubts = [...path.doubts];
    const failure = failedCall && doubtOfFailure(failedCall, state.knowledge, takesAnyInput(definition, unit));
    if (failure) doubts.push(failure);
    if (callee && testsField(path.decisions, callee.guard?.fields ?? []))
      doubts.push({ kind: 'callee-condition', at: callee.call, name: calleeName(callee.call) });
    const { isCertain } = this.suspicion;
    const suspicion = {
      ...found,
      isCertain: isCertain && !callee?.guard,
      isNeverSetBefore: this.plausibility.isInevitable && !failedCall,
    };
    return { suspicion, branches: isCertain ? [] : branchNotesOf(path.decisions), doubts };
  }

  /** `if (kind == 1) set; if (kind == 2) use;`: the paths that set it never get to the read. */
  private withExtent(witness: Witness, { decisions }: Path): Witness {
    const { suspicion } = witness;
    const isOpen = suspicion.kind === 'unset-read' && !suspicion.isNeverSetBefore && !suspicion.failedCall;
    if (!isOpen || !decisions?.isPinned) return witness;
    this.isCut = false;
    const paths = this.pathsToGoal(
      (path) => this.count(path),
      (path) => path,
    );
    const isSpared = (): boolean => !this.troubleAtGoal() || this.flow.machine.state.failedCall !== undefined;
    for (const path of paths) if (path.repeated.length > 0 || isSpared()) return witness;
    const isCertain = !suspicion.callee?.guard && decisions.isPinned === 'input';
    return this.isCut ? witness : { ...witness, suspicion: { ...suspicion, isCertain, isNeverSetBefore: true } };
  }

  private follow(path: Path, end: State, { edges, subject }: Departure, edge: Edge): Path {
    const { block } = path;
    const { plausibility } = this;
    const decision =
      edges.length > 1 ? plausibility.decide(block, edge.index, subject, end, path.decisions) : undefined;
    const raised = [plausibility.doubtOfEdge(block, edge, end), decision?.doubt].filter((doubt) => doubt !== undefined);
    const doubts = raised.length > 0 ? [...path.doubts, ...raised] : path.doubts;
    return { ...path, decisions: decision ?? path.decisions, doubts };
  }

  /** Stands for any number of further rounds: all that the loop writes becomes unknown. */
  private afterManyRounds(head: BasicBlock, state: State): State {
    const { machine } = this.flow;
    const { kind, place: suspect } = this.suspicion;
    const writes = this.liveGraph.writesInLoop(head);
    machine.budget.spend(writes.length);
    machine.state = state.copy();
    machine.state.forgetStored();
    for (const place of writes) {
      if (!machine.state.get(place.region) || (place.region === suspect.region && kind === 'ended-use')) continue;
      if (isAboutContent(kind) || !pointsInto(machine.contentOf(place), suspect.region)) machine.clobber(place);
    }
    return machine.state;
  }
}
