// Judges whether a path to a hazard is one that the program can be expected to take. Branches that we cannot decide
// may be tied together by things that we do not see, and most paths to an unset read in working code are of that kind.

import { testOf, zeroTestOf, type BasicBlock } from '../../ir/graph.js';
import { calleeName } from '../../semantics/source-text.js';
import type { Node } from '../../semantics/tree.js';
import { usesIn } from '../../semantics/uses.js';
import { ancestors, enclosing } from '../../semantics/walk.js';
import type { Doubt } from '../../verdict/doubts.js';
import type { Cell } from '../domain/cell.js';
import { contentAt, someCell, uniformCell } from '../domain/content.js';
import { wholeOf } from '../domain/place.js';
import type { Slot, State } from '../domain/state.js';
import type { Root, Term } from '../domain/term.js';
import type { Edge } from '../transfer/exits.js';
import { isAboutContent, type Suspicion } from '../transfer/hazard.js';
import { disabledAssertionIn } from './assertions.js';
import {
  leavesGapInBounds,
  pinOf,
  retestsNewResult,
  sharesRoot,
  testsNamesakes,
  testsOtherInputs,
  testsOtherMemory,
} from './branch-pairs.js';
import { takesAnyInput } from './callers.js';
import type { Dataflow } from './dataflow.js';
import type { LiveGraph } from './live-graph.js';
import { isFlagOrAnchor } from './loop-writes.js';
import { needsUnlistedValue } from './value-sets.js';

/** A branch that could have gone another way. The list runs from the latest back. */
export interface Decision {
  readonly block: BasicBlock;
  readonly index: number;
  readonly subject: Term | undefined;
  /** The other way might have mended the trouble, or passed the site by. */
  matters: boolean;
  /** The latest decision, this one included, that let the trouble through where another way would have mended it. */
  lastSkip: Decision | undefined;
  /** It, or one before it, gave a value to what all those tested, and that is an input or something else. */
  isPinned: 'input' | 'other' | undefined;
  /** Why it is not safe to assume that the edge can be taken. */
  doubt: Doubt | undefined;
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
  hasBegun(state: State): boolean {
    if (isAboutContent(this.suspicion.kind)) return this.cellIn(state)?.mark?.kind === this.suspicion.mark?.kind;
    return this.carriersIn(state).length > 0;
  }

  /** The place has been written, and will not be unset again. */
  isPast(state: State): boolean {
    const { kind, place, mark } = this.suspicion;
    const isDeclared = mark?.kind === 'unset' && mark.origin === place.region.variable?.at;
    return isAboutContent(kind) && isDeclared && state.get(place.region) !== undefined && !this.hasBegun(state);
  }

  /** Of an edge that may be the block's only one. `end` is the state before the branch. */
  doubtOfEdge(from: BasicBlock, { index, state }: Edge, end: State): Doubt | undefined {
    const to = from.successors[index];
    if (!to || this.isInevitable) return undefined;
    const loop = this.writingLoopLeft(from, to, end);
    if (loop) return { kind: 'loop-sets-it', at: nodeOf(loop) };
    const last = from.actions.at(-1)?.node;
    if (!state.mayHaveStopped || (this.liveGraph.predecessors[to.order]?.length ?? 0) < 2) return undefined;
    const name = last?.kind === 'call' ? calleeName(last) : last?.kind === 'opaque' ? last.name : undefined;
    return { kind: 'call-may-not-return', at: last, name };
  }

  /** A loop that would have mended the trouble: "a value set in a loop that may well run". */
  private writingLoopLeft(from: BasicBlock, to: BasicBlock, state: State): BasicBlock | undefined {
    if (this.suspicion.kind === 'ended-use' || this.isSetOnlyByChance || to.order <= from.order) return undefined;
    if (isErrorExit(from)) return undefined;
    // The loop that stores the address does not take it back.
    const isOwnLoop = ({ order, loopEnd }: BasicBlock): boolean =>
      this.suspicion.kind === 'address-left' &&
      this.flow.graph.blocks
        .slice(order, loopEnd + 1)
        .some(({ actions }) => actions.some(({ node }) => node === this.suspicion.site));
    return this.liveGraph
      .loopsAround(from)
      .filter((head) => !isOwnLoop(head))
      .find(
        ({ order, loopEnd }) => to.order > loopEnd && this.hasBegun(state) && this.isWrittenIn(state, order, loopEnd),
      );
  }

  /** Adds the choice of one edge to the list. */
  decide(
    block: BasicBlock,
    index: number,
    subject: Term | undefined,
    state: State,
    previous: Decision | undefined,
  ): Decision {
    const { lastSkip, isPinned } = previous ?? {};
    const decision: Decision = {
      block,
      index,
      subject,
      matters: false,
      lastSkip,
      isPinned,
      doubt: undefined,
      previous,
    };
    if (this.isInevitable) return decision;
    const role = this.roleOf(decision, state);
    decision.matters = role !== 'none';
    if (role === 'skips' || role === 'guards') decision.doubt = this.doubtOf(decision, role === 'skips');
    if (role !== 'none') decision.doubt ??= doubtOfTest(decision);
    if (role === 'skips' || role === 'begins') decision.lastSkip = decision;
    return decision;
  }

  /** It `begins` the trouble, `skips` a write that would mend it, or `guards` the site. */
  private roleOf({ block, subject }: Decision, state: State): 'none' | 'begins' | 'skips' | 'guards' {
    const result = state.failedCall?.result.key;
    if (subject?.roots.some(({ key }) => key === result)) return 'begins';
    const meeting = this.liveGraph.meetingPoint[block.order] ?? -1;
    const guardsSite = meeting < 0 || meeting > this.goal;
    if (!this.hasBegun(state))
      return !isAboutContent(this.suspicion.kind) && !guardsSite && this.isMixedAt(meeting) ? 'begins' : 'none';
    if (this.entersLoopInTrouble(block)) return 'none';
    if (this.isWrittenIn(state, block.order + 1, guardsSite ? this.goal - 1 : meeting - 1)) return 'skips';
    return guardsSite ? 'guards' : 'none';
  }

  private doubtOf(decision: Decision, skipsWrite: boolean): Doubt | undefined {
    const { block, index } = decision;
    const at = nodeOf(block);
    if (skipsWrite && needsUnlistedValue(block, index, this.flow.machine)) return { kind: 'closed-value-set', at };
    if (this.suspicion.kind === 'ended-use' || this.isMixedOnlyByLaterRounds(block) || !this.isMixedAt(block.order))
      return undefined;
    const earlier: Decision[] = [];
    for (let skip = decision.lastSkip; skip; skip = skip.previous?.lastSkip) earlier.push(skip);
    const pin = pinOf(earlier, decision);
    if (!pin) return this.isIndependent(decision, earlier, skipsWrite) ? undefined : { kind: 'tied-branches', at };
    decision.isPinned = pin.isInput ? 'input' : 'other';
    const { definition, unit } = this.flow.machine;
    const mayAgree = pin.isFlag && !(pin.isInput && takesAnyInput(definition, unit));
    return mayAgree ? { kind: 'flags-may-agree', at } : undefined;
  }

  /**
   * Once good and bad paths have met, a branch that lets only the good ones through is the usual way of being right:
   *   if (n > 0) first = v[0];
   *   if (has_items) use(first);
   * So it counts as free only in the ways that branch-pairs.ts names.
   */
  private isIndependent({ block, subject }: Decision, earlier: readonly Decision[], skipsWrite: boolean): boolean {
    if (block.exit.kind === 'any') return !skipsWrite;
    const isFresh = ({ kind, block: madeIn }: Root): boolean =>
      kind === 'input' || kind === 'argument' || (kind === 'result' && this.isMixedAt(madeIn));
    const later = { block, subject };
    // The callee chose the literal, and a test for null cannot tell it from other text.
    if (this.suspicion.place.region.remote && earlier.length === 0 && isNullTest(block)) return true;
    // What can fail in some round can fail in the first.
    const isFirstRound = earlier.length === 0 && this.isInLoopEnteredInTrouble(block);
    if (isFirstRound && isErrorExit(block)) return true;
    const areAllFresh = subject?.roots.every(isFresh) ?? false;
    const [only] = earlier.length === 1 && !skipsWrite ? earlier : [];
    if (only && (leavesGapInBounds(only, later) || (areAllFresh && retestsNewResult(only, later)))) return true;
    if (sharesRoot(earlier, later) || testsNamesakes(earlier, later)) return false;
    if (testsOtherInputs(earlier, later) || this.isFinalStatus()) return true;
    return (
      !skipsWrite &&
      (areAllFresh || testsOtherMemory(earlier, later)) &&
      !this.encloses(block.exit.kind === 'branch' ? block.exit.condition : block.exit.subject)
    );
  }

  /** The `return status;` that ends a function is meant for whatever path gets there. */
  private isFinalStatus(): boolean {
    const { site, kind } = this.suspicion;
    const { definition } = this.flow.machine;
    const last = definition.body.statements.at(-1);
    if (kind !== 'unset-read' || site.kind !== 'variable' || last?.kind !== 'return' || site.parent !== last)
      return false;
    // A status is also returned early, or given an error code.
    const isOfStatus = (use: Node): boolean =>
      (use !== site && enclosing(use, 'return') !== undefined) ||
      (use.parent?.kind === 'assignment' && use.parent.value.kind === 'unary' && use.parent.value.operator === '-');
    return site.type.kind === 'integer' && usesIn(definition).of(site.variable).some(isOfStatus);
  }

  private isOnlyWrittenAfterSite(): boolean {
    const { kind, place } = this.suspicion;
    const before = this.flow.facts[this.goal]?.before;
    if (kind !== 'unset-read' || !before || this.hasAmbiguousPointer(before)) return false;
    return this.liveGraph.isOnlyWrittenAfter(place, this.goal);
  }

  /** The test of a loop that is entered with the trouble there for certain: the loop may well run. */
  private entersLoopInTrouble(block: BasicBlock): boolean {
    return block.exit.kind === 'branch' && block.exit.isLoopTest && this.isInLoopEnteredInTrouble(block);
  }

  private isInLoopEnteredInTrouble({ order }: BasicBlock): boolean {
    const head = this.liveGraph.loopsAround({ order }).at(-1);
    return head !== undefined && this.isEnteredInTrouble(head);
  }

  /**
   * The site is in a loop that is entered with the trouble there. An unset value is often read only after a round that
   * has set it, as by a parser; but a literal is seldom so guarded, and the loop's own test runs in every round.
   */
  private isMixedOnlyByLaterRounds({ order }: BasicBlock): boolean {
    const { exit } = this.flow.graph.blocks[this.goal] ?? {};
    const isOftenGuarded = isAboutContent(this.suspicion.kind) || this.suspicion.kind === 'non-heap-free';
    if (isOftenGuarded && !(exit?.kind === 'branch' && exit.isLoopTest)) return false;
    const head = this.liveGraph.loopsAround({ order }).findLast(({ loopEnd }) => this.goal <= loopEnd);
    return head !== undefined && head.order <= this.goal && this.isEnteredInTrouble(head);
  }

  private isEnteredInTrouble(head: BasicBlock): boolean {
    const entries = (this.liveGraph.predecessors[head.order] ?? []).filter((from) => from < head.order);
    return entries.length > 0 && !entries.some((from) => this.isMixedAt(from));
  }

  /** The site stands within the statement that `condition` governs. */
  private encloses(condition: Node): boolean {
    const governed = [...ancestors(condition)].find(({ kind }) => GOVERNING.has(kind));
    return !governed || [...ancestors(this.suspicion.site)].includes(governed);
  }

  /** Some block in the range writes the place, or re-points a pointer to it. */
  private isWrittenIn(state: State, from: number, to: number): boolean {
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
      return !cell?.isCertain || (kind !== 'left-unset' && this.hasAmbiguousPointer(state));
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
    this.flow.machine.budget.spend(slots.length);
    return slots.filter(({ content }) => someCell(content, (cell) => this.pointsThere(cell)));
  }

  private cellIn(state: State): Cell | undefined {
    const { region, path } = this.suspicion.place;
    return uniformCell(contentAt(state.get(region)?.content ?? this.flow.machine.initialOf(region), path));
  }
}

/** The test or the jump of `if (broken) { complain(); goto fail; }` */
function isErrorExit({ exit }: BasicBlock): boolean {
  const arm = exit.kind === 'branch' && !exit.isLoopTest ? enclosing(exit.condition, 'if')?.whenTrue : undefined;
  const last = exit.kind === 'any' ? exit.node : arm?.kind === 'block' ? arm.statements.at(-1) : arm;
  return last?.kind === 'goto' && typeof last.destination === 'string' && /err|fail/i.test(last.destination);
}

function isNullTest({ exit }: BasicBlock): boolean {
  const tested = zeroTestOf(exit)?.subject;
  return tested?.kind === 'variable' && tested.type.kind === 'pointer';
}

function nodeOf({ exit, actions }: BasicBlock): Node | undefined {
  return exit.kind === 'any' ? (exit.node ?? actions[0]?.node) : testOf(exit);
}

/** Of a branch that matters, whatever came before it. */
function doubtOfTest({ block, index, subject }: Decision): Doubt | undefined {
  const [root] = subject?.roots ?? [];
  if (root && subject?.roots.every(({ kind }) => kind === 'constant'))
    return { kind: 'unknown-constant', at: nodeOf(block), name: root.key };
  const assertion = disabledAssertionIn(block, index);
  return assertion && { kind: 'marked-impossible', at: assertion };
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
