// Judges whether a path to a hazard is one that the program can be expected to take. Branches that we cannot decide
// may be tied together by things that we do not see, and most paths to an unset read in working code are of that kind.

import type { Node } from '../../semantics/tree.js';
import { ancestors } from '../../semantics/walk.js';
import type { BasicBlock } from '../graph/graph.js';
import { uniformCell } from '../interpret/checks.js';
import type { Dataflow } from '../interpret/dataflow.js';
import { isAboutContent, type Suspicion } from '../interpret/hazard.js';
import type { Cell } from '../memory/cell.js';
import { contentAt, someCell } from '../memory/content.js';
import { wholeOf } from '../memory/place.js';
import type { Slot, State } from '../memory/state.js';
import type { Root, Term } from '../memory/term.js';
import {
  leavesGapInBounds,
  retestsNewResult,
  sharesRoot,
  testsNamesakes,
  testsOtherInputs,
  testsOtherMemory,
} from './branch-pairs.js';
import type { LiveGraph } from './live-graph.js';
import { isFlagOrAnchor } from './loop-writes.js';
import type { Silencer } from './silencers.js';
import { needsUnlistedValue } from './value-sets.js';

/** A branch that could have gone another way. The list runs from the latest back. */
export interface Decision {
  readonly block: BasicBlock;
  readonly index: number;
  readonly subject: Term | undefined;
  /** The other way might have mended the trouble, or passed the site by. */
  readonly matters: boolean;
  readonly previous: Decision | undefined;
}

export class Plausibility {
  private readonly mixed = new Map<number, boolean>();
  /** Whichever way the site is first reached, the trouble is there. */
  readonly isInevitable: boolean;
  private readonly isSetOnlyByChance: boolean;

  constructor(
    private readonly flow: Dataflow,
    private readonly liveGraph: LiveGraph,
    private readonly suspicion: Suspicion,
    private readonly goal: number,
  ) {
    this.isInevitable = suspicion.isCertain || this.isOnlyWrittenAfterSite();
    this.isSetOnlyByChance = isFlagOrAnchor(suspicion.place, flow.machine.definition);
  }

  /** On this path the trouble has begun: the place is marked, or a pointer to it is about. */
  isArmed(state: State): boolean {
    if (isAboutContent(this.suspicion.kind)) return this.cellIn(state)?.mark?.kind === this.suspicion.mark?.kind;
    return this.carriersIn(state).length > 0;
  }

  /** The place has been written, and will not be unset again. */
  isSettled(state: State): boolean {
    const { place, mark } = this.suspicion;
    return mark?.kind === 'unset' && mark.origin === place.region.variable?.at && state.get(place.region) !== undefined;
  }

  /** Leaving a loop that would have mended the trouble: "a value set in a loop that may well run". */
  skipsLoopWrite(from: BasicBlock, to: BasicBlock, state: State): boolean {
    if (this.isInevitable || this.suspicion.kind === 'ended-use' || this.isSetOnlyByChance) return false;
    return this.liveGraph.loopHeads.some(
      ({ order, loopEnd }) =>
        from.order >= order &&
        from.order <= loopEnd &&
        to.order > loopEnd &&
        this.isArmed(state) &&
        this.mends(state, order, loopEnd),
    );
  }

  /** Adds the choice of one edge to the list, or tells why it is not safe to assume that it can be taken. */
  decide(
    block: BasicBlock,
    index: number,
    subject: Term | undefined,
    state: State,
    previous: Decision | undefined,
  ): Decision | Silencer {
    const decision = { block, index, subject, matters: false, previous };
    if (this.isInevitable) return decision;
    const result = state.failedCall?.result.key;
    if (subject?.roots.some(({ key }) => key === result)) return { ...decision, matters: true };
    const meeting = this.liveGraph.meetingPoint[block.order] ?? -1;
    const guardsSite = meeting < 0 || meeting > this.goal;
    if (!this.isArmed(state))
      return { ...decision, matters: !isAboutContent(this.suspicion.kind) && !guardsSite && this.isMixedAt(meeting) };
    const mends = this.mends(state, block.order + 1, guardsSite ? this.goal - 1 : meeting - 1);
    if (!guardsSite && !mends) return decision;
    if (mends && needsUnlistedValue(block, index, this.flow.machine.definition)) return 'closed-value-set';
    if (this.entersLoopArmed(block)) return decision;
    if (this.suspicion.kind === 'ended-use' || this.isMixedOnlyByLaterRounds(block))
      return { ...decision, matters: true };
    if (this.isMixedAt(block.order) && !this.isIndependent(block, subject, previous, mends)) return 'tied-branches';
    return { ...decision, matters: true };
  }

  /**
   * Once good and bad paths have met, a branch that lets only the good ones through is the usual way of being right:
   *   if (n > 0) first = v[0];
   *   if (has_items) use(first);
   * So it counts as free only in the ways that branch-pairs.ts names.
   */
  private isIndependent(
    block: BasicBlock,
    subject: Term | undefined,
    previous: Decision | undefined,
    mends: boolean,
  ): boolean {
    if (block.exit.kind === 'any') return !mends;
    const earlier: Decision[] = [];
    for (let decision = previous; decision; decision = decision.previous) if (decision.matters) earlier.push(decision);
    const isFresh = ({ kind, block: madeIn }: Root): boolean =>
      kind === 'input' || kind === 'argument' || (kind === 'result' && this.isMixedAt(madeIn));
    const later = { block, subject };
    const areAllFresh = subject?.roots.every(isFresh) ?? false;
    const [only] = earlier.length === 1 && !mends ? earlier : [];
    if (only && (leavesGapInBounds(only, later) || (areAllFresh && retestsNewResult(only, later)))) return true;
    if (sharesRoot(earlier, later) || testsNamesakes(earlier, later)) return false;
    if (testsOtherInputs(earlier, later)) return true;
    return (
      !mends &&
      (areAllFresh || testsOtherMemory(earlier, later)) &&
      !this.encloses(block.exit.kind === 'branch' ? block.exit.condition : block.exit.subject)
    );
  }

  private isOnlyWrittenAfterSite(): boolean {
    const { kind, place } = this.suspicion;
    const before = this.flow.facts[this.goal]?.before;
    if (kind !== 'unset-read' || !before || this.hasAmbiguousPointer(before)) return false;
    return this.liveGraph.isOnlyWrittenAfter(place, this.goal);
  }

  /** The test of a loop that is entered with the trouble there for certain: the loop may well run. */
  private entersLoopArmed({ exit, order }: BasicBlock): boolean {
    if (exit.kind !== 'branch' || !exit.isLoopTest) return false;
    const head = this.liveGraph.loopHeads.findLast((loop) => loop.order <= order && order <= loop.loopEnd);
    return head !== undefined && this.isEnteredArmed(head);
  }

  /**
   * The site is in a loop that is entered with the trouble there. An unset value is often read only after a round that
   * has set it, as by a parser; but a literal is seldom so guarded, and the loop's own test runs in every round.
   */
  private isMixedOnlyByLaterRounds({ order }: BasicBlock): boolean {
    const { exit } = this.flow.graph.blocks[this.goal] ?? {};
    const isOftenGuarded = isAboutContent(this.suspicion.kind) || this.suspicion.kind === 'non-heap-free';
    if (isOftenGuarded && !(exit?.kind === 'branch' && exit.isLoopTest)) return false;
    const head = this.liveGraph.loopHeads.findLast(
      (loop) => loop.order <= order && Math.max(order, this.goal) <= loop.loopEnd,
    );
    return head !== undefined && head.order <= this.goal && this.isEnteredArmed(head);
  }

  private isEnteredArmed(head: BasicBlock): boolean {
    const entries = (this.liveGraph.predecessors[head.order] ?? []).filter((from) => from < head.order);
    return entries.length > 0 && !entries.some((from) => this.isMixedAt(from));
  }

  /** The site stands within the statement that `condition` governs. */
  private encloses(condition: Node): boolean {
    const governed = [...ancestors(condition)].find(({ kind }) => GOVERNING.has(kind));
    return !governed || [...ancestors(this.suspicion.site)].includes(governed);
  }

  /** Some block in the range writes the place, or re-points a pointer to it. */
  private mends(state: State, from: number, to: number): boolean {
    const { kind, place } = this.suspicion;
    const isInRange = (order: number): boolean => order >= from && order <= to;
    const places = isAboutContent(kind) ? [place] : this.carriersIn(state).map(({ region }) => wholeOf(region));
    return places.some((written) => this.liveGraph.writersOf(written).some(isInRange));
  }

  /** With all paths merged, the trouble is there on some of them only. */
  private isMixedAt(order: number): boolean {
    let isMixed = this.mixed.get(order);
    if (isMixed === undefined) {
      const state = this.flow.facts[order]?.after;
      isMixed = state !== undefined && this.isMixedIn(state);
      this.mixed.set(order, isMixed);
    }
    return isMixed;
  }

  private isMixedIn(state: State): boolean {
    const { kind, place } = this.suspicion;
    if (isAboutContent(kind)) {
      const cell = this.cellIn(state);
      // Through a pointer that may lead elsewhere, even a place that is surely unset may not be the one read.
      return !cell?.isCertain || this.hasAmbiguousPointer(state);
    }
    return this.hasAmbiguousPointer(state) || (kind === 'ended-use' && !state.get(place.region));
  }

  private pointsThere(cell: Cell): boolean {
    return cell.targets.some(({ region }) => region === this.suspicion.place.region);
  }

  /** Some pointer leads to the place on some paths, and elsewhere on others. */
  private hasAmbiguousPointer(state: State): boolean {
    const countsNull = !isAboutContent(this.suspicion.kind);
    const isAmbiguous = (cell: Cell): boolean =>
      this.pointsThere(cell) && (cell.isOpen || cell.targets.length > 1 || (cell.mayBeNull && countsNull));
    return this.carriersIn(state).some(({ content }) => someCell(content, isAmbiguous));
  }

  private carriersIn(state: State): Slot[] {
    const slots = state.slots();
    this.flow.machine.spend(slots.length);
    return slots.filter(({ content }) => someCell(content, (cell) => this.pointsThere(cell)));
  }

  private cellIn(state: State): Cell | undefined {
    const { region, path } = this.suspicion.place;
    return uniformCell(contentAt(state.get(region)?.content ?? this.flow.machine.initialOf(region), path));
  }
}

const GOVERNING: ReadonlySet<Node['kind']> = new Set([
  'if',
  'loop',
  'switch',
  'conditional',
  'expression-statement',
  'return',
  'variable-declaration',
]);
