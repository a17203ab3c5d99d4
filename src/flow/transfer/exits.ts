// Runs a block and works out where control goes from it, with what each way reveals.

import type { BasicBlock } from '../../ir/graph.js';
import { constantTestOf, isEquality } from '../../semantics/comparisons.js';
import { variableOf } from '../../semantics/shapes.js';
import type { Case, Expression } from '../../semantics/tree.js';
import { withoutCasts } from '../../semantics/walk.js';
import { soleTarget, withMark, withNullness, ZERO_CELL, type Cell } from '../domain/cell.js';
import { asCell } from '../domain/content.js';
import type { State } from '../domain/state.js';
import { assume, type Knowledge, type Term, type Test } from '../domain/term.js';
import { perform } from './actions.js';
import { evaluateCell } from './expressions.js';
import { Observations, type Machine } from './machine.js';
import { truthOf } from './values.js';

export interface Edge {
  /** Among the block's successors. */
  readonly index: number;
  /** May be shared with other edges: copy it before running it. */
  readonly state: State;
}

export interface Departure {
  readonly edges: readonly Edge[];
  /** On a single path: the value that chose among the edges. */
  readonly subject: Term | undefined;
}

const NOWHERE: Departure = { edges: [], subject: undefined };

/** Past this many cases, "none of them matched" is not remembered. */
const MAX_EXCLUDED_CASES = 64;

/** Leaves the state at the block's end in `machine.state`, and what was seen in `machine.seen`. */
export function runBlock(machine: Machine, block: BasicBlock, entry: State): Departure {
  machine.state = block.actions.length === 0 && block.exit.kind === 'any' ? entry : entry.copy();
  machine.seen = new Observations();
  machine.block = block.order;
  machine.isStopped = false;
  machine.budget.spend(1 + block.successors.length);
  for (const action of block.actions) {
    perform(machine, action);
    if (machine.isStopped) return NOWHERE;
  }
  const { exit } = block;
  if (exit.kind === 'any')
    return { edges: block.successors.map((_, index) => ({ index, state: machine.state })), subject: undefined };
  const value = evaluateCell(machine, (machine.site = exit.kind === 'branch' ? exit.condition : exit.subject));
  machine.state.mayHaveStopped = false;
  if (machine.isStopped) return NOWHERE;
  return exit.kind === 'branch' ? branch(machine, exit.condition, value) : select(machine, block, exit.cases, value);
}

function branch(machine: Machine, condition: Expression, value: Cell): Departure {
  const { state } = machine;
  const { constant, term } = truthOf(machine, value);
  if (constant !== undefined) return { edges: [{ index: constant === 0n ? 1 : 0, state }], subject: undefined };
  const edges: Edge[] = [];
  for (let index = 0; index < 2; index++) {
    const knowledge = term
      ? assume(state.knowledge, { subject: term, operator: index === 0 ? '!=' : '==', constant: 0n })
      : state.knowledge;
    if (knowledge) edges.push({ index, state: afterNullTest(machine, knowing(state, knowledge), condition, index) });
  }
  return { edges, subject: term };
}

function knowing(state: State, knowledge: Knowledge): State {
  if (knowledge === state.knowledge) return state;
  const copy = state.copy();
  copy.knowledge = knowledge;
  return copy;
}

/** After `if (p)` or `if ((p = f()) == NULL)`, `p` is null on one side, and what it owned is not there. */
function afterNullTest(machine: Machine, state: State, condition: Expression, index: number): State {
  const { subject, operator, value } = constantTestOf(withoutCasts(condition));
  const operand = withoutCasts(subject);
  const variable = variableOf(operand.kind === 'assignment' && !operand.operator ? operand.target : operand);
  if (variable?.type.kind !== 'pointer' || value !== 0n || !isEquality(operator)) return state;
  const isNull = index === Number(operator === '!=');
  const region = machine.regions.find(variable);
  const slot = region && state.get(region);
  const pointer = slot && asCell(slot.content);
  if (!slot || !pointer || pointer.targets.length === 0) return state;
  const refined = state.copy();
  const content = isNull ? withMark(ZERO_CELL, pointer.mark, pointer.isCertain) : withNullness(pointer, false);
  refined.set(slot.region, { region: slot.region, content, isShared: slot.isShared });
  const owned = isNull && pointer.ownsTarget ? soleTarget(pointer)?.region : undefined;
  if (owned && owned.id !== 0) refined.set(owned, undefined);
  if (owned?.storage === 'caller') machine.seen.nullSuccessor = index;
  return refined;
}

function select(machine: Machine, block: BasicBlock, cases: readonly Case[], { constant, term }: Cell): Departure {
  const { state } = machine;
  const hasFallback = block.successors.length > cases.length;
  if (constant !== undefined && cases.every(({ value }) => value?.constant !== undefined)) {
    const match = cases.findIndex(
      ({ value, rangeEnd }) => constant >= (value?.constant ?? 0n) && constant <= ((rangeEnd ?? value)?.constant ?? 0n),
    );
    // Cases that cover an enum leave no edge for another value.
    if (match >= 0 || hasFallback)
      return { edges: [{ index: match >= 0 ? match : cases.length, state }], subject: undefined };
  }
  const edges: Edge[] = [];
  const add = (index: number, tests: readonly Test[]): void => {
    const knowledge = tests.reduce<Knowledge | undefined>(
      (known, test) => known && assume(known, test),
      state.knowledge,
    );
    if (knowledge) edges.push({ index, state: knowing(state, knowledge) });
  };
  const testOf = ({ value, rangeEnd }: Case, operator: Test['operator']): Test[] =>
    term && value?.constant !== undefined && !rangeEnd ? [{ subject: term, operator, constant: value.constant }] : [];
  cases.forEach((label, index) => add(index, testOf(label, '==')));
  if (hasFallback)
    add(
      cases.length,
      cases.slice(0, MAX_EXCLUDED_CASES).flatMap((label) => testOf(label, '!=')),
    );
  return { edges, subject: term };
}
