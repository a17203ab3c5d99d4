// The part of a function that bears on one suspicion: a backward slice, after Weiser. The path search steps over the
// rest, so that unrelated code costs it nothing and loses it nothing.
//   if (wanted) size = 4;     kept: it writes the suspect, so `wanted` matters too
//   if (verbose) trace();     stepped over
//   return size;

import { testOf, type Action, type BasicBlock } from '../../ir/graph.js';
import { mayBeModified } from '../../semantics/modification.js';
import type { Variable } from '../../semantics/symbols.js';
import type { Expression, Node } from '../../semantics/tree.js';
import { conditionsAround, forEachNode } from '../../semantics/walk.js';
import { memoized } from '../../source/memoized.js';
import { wholeOf } from '../domain/place.js';
import type { Suspicion } from '../transfer/hazard.js';
import { successorsOf, type BlockFacts, type Dataflow } from './dataflow.js';
import type { LiveGraph } from './live-graph.js';

/** What a value can depend on: a variable, a called or undeclared name, or the held value of a `&&` or `?:`. */
type Subject = Variable | string | Node;

/** An action or a test. */
interface Step {
  readonly reads: ReadonlySet<Subject>;
  /** What it may change, or teach a path about. */
  readonly changes: ReadonlySet<Subject>;
  /** What it gives a new value, whatever that was before. */
  readonly replaces: Subject | undefined;
  /** It may end the paths that an earlier branch has let through. */
  readonly mayEnd?: boolean;
}

/** Where more than this bears on a suspicion, little would be stepped over. */
const MAX_SUBJECTS = 64;

/** The steps of a function's blocks, for all its slices. */
export class Steps {
  private readonly byBlock = new Map<number, readonly Step[]>();

  constructor(
    private readonly flow: Dataflow,
    private readonly liveGraph: LiveGraph,
  ) {}

  /** The last is its test, and reads nothing where there is none. */
  of(order: number): readonly Step[] {
    return memoized(this.byBlock, order, () => {
      const facts = this.flow.facts[order];
      return facts ? [...facts.block.actions.map(stepOfAction), this.stepOfExit(facts)] : [];
    });
  }

  /** A path that gets past `if (!ready) abort();` has learnt of `ready`. */
  private stepOfExit(facts: BlockFacts): Step {
    const { exit, actions } = facts.block;
    const test = testOf(exit);
    const stop = facts.after.mayHaveStopped ? actions.at(-1)?.node : undefined;
    const step = stepOver(stop ? conditionsAround(stop) : test ? [test] : []);
    const narrows = stop || successorsOf(facts).some(({ order }) => this.liveGraph.isDeadEnd(order));
    return narrows ? { ...step, changes: step.reads, mayEnd: true } : step;
  }
}

function stepOfAction(action: Action): Step {
  if (action.kind === 'change-scope') return stepOver([]);
  if (action.kind === 'hold') {
    const { reads, changes } = stepOver(typeof action.value === 'object' ? [action.value] : []);
    return { reads, changes: new Set([...changes, action.holder]), replaces: action.holder };
  }
  const { node } = action;
  if (node.kind === 'range-loop') {
    const step = stepOver([node.range]);
    return { ...step, changes: new Set([...step.changes, ...node.variables]) };
  }
  const isAssigned = node.kind === 'assignment' && !node.operator && node.target.kind === 'variable';
  const variable = node.kind === 'variable-declaration' ? node.variable : isAssigned ? node.target.variable : undefined;
  if (!variable || variable.type.kind === 'reference') {
    const step = stepOver([node]);
    return variable ? { ...step, changes: new Set([...step.changes, variable]) } : step;
  }
  const { reads, changes } = stepOver([isAssigned ? node.value : node]);
  return { reads, changes: new Set([...changes, variable]), replaces: variable };
}

function stepOver(roots: readonly Node[]): Step {
  const [reads, changes] = [new Set<Subject>(), new Set<Subject>()];
  const visit = (node: Node): void => {
    if (node.kind === 'variable') {
      reads.add(node.variable);
      if (mayChangeThrough(node)) changes.add(node.variable);
    } else if (node.kind === 'this') for (const set of [reads, changes]) set.add('this');
    else if (node.kind === 'opaque' && node.name !== undefined) reads.add(node.name);
    else if (node.kind === 'function') reads.add(node.symbol.name);
    else if (['logical', 'conditional', 'statement-expression'].includes(node.kind)) reads.add(node);
  };
  for (const root of roots) forEachNode(root, visit);
  return { reads, changes, replaces: undefined };
}

/** Anything but the read of a number in it. */
function mayChangeThrough(use: Expression): boolean {
  const { parent } = use;
  const isPart =
    (parent?.kind === 'member' && parent.field) ||
    parent?.kind === 'dereference' ||
    (parent?.kind === 'index' && parent.base === use);
  if (isPart) return mayChangeThrough(parent);
  return mayBeModified(use) || !['integer', 'float', 'enum'].includes(use.type.kind);
}

export class Slice {
  /** For a branch or loop to step over, the block behind it. Else 0. */
  private readonly ends: Int32Array;
  private readonly isKept: Uint8Array;
  /** For each subject, the blocks at whose start its value matters. */
  private readonly live = new Map<Subject, Uint8Array>();
  private readonly demanded = new Set<Step>();
  private readonly waiting: [subject: Subject, order: number, before: number][] = [];

  constructor(
    private readonly flow: Dataflow,
    private readonly liveGraph: LiveGraph,
    private readonly suspicion: Suspicion,
    private readonly goal: number,
    private readonly leadsToGoal: Uint8Array,
  ) {
    this.ends = new Int32Array(flow.facts.length);
    this.isKept = new Uint8Array(flow.facts.length);
    const { place, site, callee } = suspicion;
    for (const order of liveGraph.writersOf(wholeOf(place.region))) this.isKept[order] = leadsToGoal[order] ?? 0;
    this.isKept[goal] = 1;
    this.keepTestsOfResults();
    this.keepEndings();
    const { variable, holder } = place.region;
    for (const subject of [variable, holder, ...stepOver([callee?.call ?? site]).reads])
      if (subject) this.waiting.push([subject, goal, Infinity]);
    do this.followDemands();
    while (this.live.size <= MAX_SUBJECTS && this.keepControllingBranches());
    if (this.live.size > MAX_SUBJECTS) this.ends.fill(0);
  }

  /** Where to go on from a block whose own way out bears on nothing. */
  endOf({ order }: BasicBlock): BasicBlock | undefined {
    const end = this.ends[order];
    return end ? this.flow.graph.blocks[end] : undefined;
  }

  /** The last block before the suspect is declared that every path passes, and before which nothing matters. */
  start(): number {
    const { variable } = this.suspicion.place.region;
    const flags = [...this.live.values()];
    if (variable?.storage !== 'automatic' || flags.length > MAX_SUBJECTS) return 0;
    const declares = (order: number): boolean =>
      this.liveGraph.steps.of(order).some(({ replaces }) => replaces === variable);
    let start = 0;
    for (let order = 0; order <= this.goal;) {
      const block = this.flow.graph.blocks[order];
      if (!block || !this.flow.facts[order] || (block.loopEnd >= 0 && !this.ends[order])) break;
      if (!flags.some((isLive) => isLive[order])) start = order;
      const next = this.ends[order] || (block.successors.length === 1 ? (block.successors[0]?.order ?? 0) : 0);
      if (this.isKept[order] || declares(order) || next <= order) break;
      order = next;
    }
    return start;
  }

  private keepStep(order: number, index: number): void {
    const step = this.liveGraph.steps.of(order)[index];
    this.isKept[order] = 1;
    if (!step || this.demanded.has(step)) return;
    this.demanded.add(step);
    for (const subject of step.reads) this.waiting.push([subject, order, index]);
  }

  /** Walks back from each use of a subject to the steps that replace it, and keeps those that may change it. */
  private followDemands(): void {
    const { liveGraph, waiting } = this;
    for (let demand = waiting.pop(); demand && this.live.size <= MAX_SUBJECTS; demand = waiting.pop()) {
      const [subject, order, before] = demand;
      const isLive = memoized(this.live, subject, () => new Uint8Array(this.ends.length));
      const steps = liveGraph.steps.of(order);
      let index = Math.min(before, steps.length) - 1;
      for (; index >= 0; index--) {
        if (steps[index]?.changes.has(subject)) this.keepStep(order, index);
        if (steps[index]?.replaces === subject) break;
      }
      if (index >= 0 || isLive[order]) continue;
      isLive[order] = 1;
      for (const from of liveGraph.predecessors[order] ?? []) waiting.push([subject, from, Infinity]);
    }
  }

  /** `if (!error) size = 4; if (error) abort();` */
  private keepEndings(): void {
    for (let order = this.isKept.indexOf(1); order < this.isKept.length; order++) {
      const steps = this.leadsToGoal[order] ? this.liveGraph.steps.of(order) : [];
      if (steps.at(-1)?.mayEnd) this.keepStep(order, steps.length - 1);
    }
  }

  /** `status = get(&value); if (status < 0) …` may show that the call has failed. */
  private keepTestsOfResults(): void {
    const { steps } = this.liveGraph;
    const { variable, holder } = this.suspicion.place.region;
    const writers = this.liveGraph.writersOf(wholeOf(this.suspicion.place.region)).flatMap((order) => steps.of(order));
    const suspect = variable ?? holder;
    const statuses = writers.flatMap(({ changes, replaces }) =>
      suspect && replaces && replaces !== suspect && changes.has(suspect) ? [replaces] : [],
    );
    for (let order = 0; order < this.goal && statuses.length > 0; order++) {
      const test = this.leadsToGoal[order] ? steps.of(order).at(-1) : undefined;
      if (statuses.some((status) => test?.reads.has(status))) this.keepStep(order, steps.of(order).length - 1);
    }
  }

  /** Finds what can be stepped over, and tells whether the other branches brought new demands. */
  private keepControllingBranches(): boolean {
    const { flow, liveGraph, ends, isKept, leadsToGoal } = this;
    ends.fill(0);
    const nextKept = new Int32Array(ends.length + 1).fill(ends.length);
    for (let order = ends.length - 1; order >= 0; order--)
      nextKept[order] = isKept[order] ? order : (nextKept[order + 1] ?? 0);
    for (let order = 0; order < ends.length; order++) {
      const facts = leadsToGoal[order] ? flow.facts[order] : undefined;
      if (!facts || (facts.block.successors.length < 2 && facts.block.loopEnd < 0)) continue;
      const end = liveGraph.endOfConstruct(facts.block);
      const steps = liveGraph.steps.of(order);
      const first = facts.block.loopEnd >= 0 ? order : order + 1;
      const isTestKept = steps.slice(-1).some((test) => this.demanded.has(test));
      if (end > order && !isTestKept && (nextKept[first] ?? 0) >= end && liveGraph.isClosed(order, end)) {
        ends[order] = end;
        order = end - 1;
      } else this.keepStep(order, steps.length - 1);
    }
    return this.waiting.length > 0 || isKept.some((flag, order) => flag && nextKept[order] !== order);
  }
}
