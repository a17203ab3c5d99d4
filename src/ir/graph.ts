// The control-flow graph. Blocks are numbered in source order, so an edge to the same or a lower number closes a loop.

import { constantTestOf, type ConstantTest } from '../semantics/comparisons.js';
import type { Variable } from '../semantics/symbols.js';
import type {
  Case,
  Expression,
  MemberInitializer,
  Node,
  RangeLoop,
  Return,
  Temporary,
  VariableDeclaration,
} from '../semantics/tree.js';
import { withoutCasts } from '../semantics/walk.js';

/** Something with automatic storage: a variable or a compound literal. */
export type ScopedObject = Variable | Temporary;

export type Action =
  | { kind: 'evaluate'; node: Expression }
  | { kind: 'declare'; node: VariableDeclaration }
  /** Keeps one arm's value of an `&&`, `||`, `?:` or `({ })` for the expression around it. */
  | { kind: 'hold'; node: Node; holder: Expression; value: Expression | boolean | undefined }
  | { kind: 'initialize-member'; node: MemberInitializer }
  | { kind: 'next-element'; node: RangeLoop }
  | { kind: 'return'; node: Return }
  /** A jump ends these objects' lives, and passes over those declarations. */
  | { kind: 'change-scope'; node: Node; ended: readonly ScopedObject[]; bypassed: readonly ScopedObject[] };

export type Exit =
  /** Any successor may follow; with none, the path ends. */
  | { kind: 'any'; node: Node | undefined }
  /** The successors are for true and for false. */
  | { kind: 'branch'; condition: Expression; isLoopTest: boolean }
  /** One successor for each case, then one for no match, unless the cases cover an enum. */
  | { kind: 'switch'; subject: Expression; cases: Case[] };

export interface BasicBlock {
  order: number;
  readonly actions: Action[];
  exit: Exit;
  readonly successors: BasicBlock[];
  /** For a loop's head, the number of the loop's last block; else -1. */
  loopEnd: number;
  /** Only a failed assertion leads here. */
  readonly failsAssertion: boolean;
}

/** A jump that the graph does not show, or shows only roughly. */
export interface HiddenJump {
  /** Where it arrives. Anywhere, if absent. */
  readonly landing?: BasicBlock | undefined;
  /** This code may have run before it, out of the graph's order. Absent where the graph only has too many edges. */
  readonly mayRun?: (node: Node) => boolean;
}

export interface Graph {
  /** The first is the entry. The last is where every return leads. */
  readonly blocks: readonly BasicBlock[];
  readonly hiddenJumps: readonly HiddenJump[];
}

export function testOf(exit: Exit): Expression | undefined {
  return exit.kind === 'any' ? undefined : exit.kind === 'branch' ? exit.condition : exit.subject;
}

/** What a branch compares with zero or null, on whichever side that stands. */
export function zeroTestOf(exit: Exit): ConstantTest | undefined {
  const test = exit.kind === 'branch' ? constantTestOf(withoutCasts(exit.condition)) : undefined;
  return test?.value === 0n ? { ...test, subject: withoutCasts(test.subject) } : undefined;
}

/** Itself and all that it leads to, whatever the values are. */
export function blocksFrom(start: BasicBlock | undefined): ReadonlySet<BasicBlock> {
  const reached = new Set(start && [start]);
  for (const { successors } of reached) for (const next of successors) reached.add(next);
  return reached;
}
