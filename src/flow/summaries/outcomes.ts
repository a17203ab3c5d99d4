// The ways out of a function: what each returns, and which writes it has skipped. A status that is passed up in a
// variable is followed by keeping the states apart for each of its values (trace partitioning).
//   int status = 0;
//   if (bad) status = -1; else *out = value;
//   return status;

import { zeroTestOf, type BasicBlock } from '../../ir/graph.js';
import type { Variable } from '../../semantics/symbols.js';
import { isIntegral } from '../../semantics/type-queries.js';
import { returnedBy } from '../callees/returned-values.js';
import { SOME_FAILURE, type Outcome, type Summary } from '../callees/summary.js';
import { constantCell, NONE } from '../domain/cell.js';
import { asCell, contentAt, uniformCell, type Content } from '../domain/content.js';
import type { State } from '../domain/state.js';
import type { BlockFacts, Dataflow } from '../solve/dataflow.js';
import type { Caller } from '../transfer/caller.js';
import { runBlock } from '../transfer/exits.js';
import type { Machine } from '../transfer/machine.js';

const MAX_OUTCOMES = 32;
/** The states of a block that are kept apart. */
const MAX_PARTITIONS = 8;
/** A longer function keeps its outcomes merged. */
const MAX_BLOCKS = 200;

/** For a test against 0: the status where it is true, and where it is false. */
const STATUS_BY_TEST: Readonly<Record<string, readonly (bigint | undefined)[]>> = {
  '<': [SOME_FAILURE],
  '>=': [undefined, SOME_FAILURE],
  '!=': [SOME_FAILURE, 0n],
  '==': [0n, SOME_FAILURE],
};

type Leaving = Pick<BlockFacts, 'block' | 'after' | 'seen'>;

export function outcomesOf(
  flow: Dataflow,
  caller: Caller,
  leaving: readonly Leaving[],
  parameters: Summary['parameters'],
): readonly Outcome[] {
  const { machine, facts } = flow;
  const isPartlyWritten = parameters.some((own) => own?.writes.some(({ isSure }) => isSure === false));
  const outcomeFor = (way: Leaving): Outcome => outcomeOf(flow, parameters, way);
  const merged = leaving.map(outcomeFor);
  const isBlurred =
    merged.some(({ returned }) => returned === undefined) &&
    isIntegral(machine.definition.result) &&
    (isPartlyWritten || caller.hasFallibleCall);
  const outcomes = isBlurred && facts.length <= MAX_BLOCKS ? partitioned(flow, caller).map(outcomeFor) : merged;
  const distinct = [...new Map(outcomes.map((outcome) => [JSON.stringify(outcome), outcome])).values()];
  return distinct.length > MAX_OUTCOMES ? NONE : distinct;
}

function partitioned({ machine, graph, entry }: Dataflow, caller: Caller): Leaving[] {
  const statuses = [...returnedBy(machine.definition)].filter((value): value is Variable => 'storage' in value);
  const keyOf = (state: State): string =>
    statuses
      .map((variable) => {
        const region = machine.regions.find(variable);
        const content = region && state.get(region)?.content;
        return content && asCell(content).constant;
      })
      .join();
  const partitions = graph.blocks.map(() => new Map<string, State>());
  const dirty = graph.blocks.map(() => new Set<string>());
  const leaving = new Map<string, Leaving>();
  const arrive = ({ order }: BasicBlock, state: State): void => {
    const states = partitions[order];
    const key = states && (states.size < MAX_PARTITIONS || states.has(keyOf(state))) ? keyOf(state) : 'others';
    const known = states?.get(key);
    if (!known) states?.set(key, state.copy());
    if (!known || known.absorb(state, machine)) dirty[order]?.add(key);
  };
  for (const block of graph.blocks.slice(0, 1)) arrive(block, entry);
  for (let order = 0; order >= 0; order = dirty.findIndex((keys) => keys.size > 0)) {
    const [block, [key = ''] = []] = [graph.blocks[order], dirty[order]];
    const before = partitions[order]?.get(key);
    dirty[order]?.delete(key);
    for (let chosen = 0, count = 1; block && before && chosen < count; chosen++) {
      const fork = (caller.fork = { chosen, count: 1 });
      const { edges } = runBlock(machine, block, before);
      count = fork.count;
      for (const { index, state: left } of edges) {
        const state = edges.length > 1 ? withStatusOfEdge(machine, statuses, block, index, left) : left;
        const next = block.successors[index];
        if (next === graph.blocks.at(-1))
          leaving.set(`${order} ${key} ${chosen}`, { block, after: state, seen: machine.seen });
        else if (next) arrive(next, state);
      }
    }
  }
  caller.fork = undefined;
  return [...leaving.values()];
}

/** Past `if (status < 0)` or `if (status)`, one negative number stands for whatever failure the status holds. */
function withStatusOfEdge(
  { regions }: Machine,
  statuses: readonly Variable[],
  { exit }: BasicBlock,
  index: number,
  state: State,
): State {
  const test = zeroTestOf(exit);
  if (!test) return state;
  const { operator, subject: operand } = test;
  const tested = operand.kind === 'assignment' ? operand.target : operand;
  const region = tested.kind === 'variable' && statuses.includes(tested.variable) && regions.find(tested.variable);
  const slot = region ? state.get(region) : undefined;
  const status = STATUS_BY_TEST[operator]?.[index];
  if (!slot || status === undefined || tested.type.kind !== 'integer' || !tested.type.isSigned) return state;
  const refined = state.copy();
  refined.set(slot.region, { ...slot, content: constantCell(status) });
  return refined;
}

function outcomeOf(flow: Dataflow, parameters: Summary['parameters'], { block, after, seen }: Leaving): Outcome {
  const { callerMemory, machine } = flow;
  const isComplete = machine.definition.skippedNames.size === 0 && !after.mayHaveStopped;
  const untouched = (isCertain: boolean): Outcome['skippedWrites'] =>
    callerMemory.map((region, index) => {
      const content = region && after.get(region)?.content;
      const writes = parameters[index]?.writes;
      return content && writes
        ? writes.flatMap(({ path }, at) => (isUntouched(contentAt(content, path), isCertain) ? [at] : []))
        : null;
    });
  return {
    returned: isComplete && seen.returned ? asCell(seen.returned).constant?.toString() : undefined,
    isForNull:
      isForNull(flow, block) || callerMemory.some((region) => region && flow.entry.get(region) && !after.get(region)),
    skippedWrites: untouched(true),
    openWrites: isComplete ? untouched(false) : NONE,
  };
}

/** `if (!stream || !out) return -1;` */
function isForNull({ facts }: Dataflow, block: BasicBlock): boolean {
  const sources = facts.filter((known) => known?.block.successors.includes(block));
  return sources.length > 0 && sources.every((known) => known?.block.successors[known.seen.nullSuccessor] === block);
}

function isUntouched(content: Content, isCertain: boolean): boolean {
  const cell = uniformCell(content);
  return cell?.mark?.kind === 'incoming' && cell.isCertain === isCertain;
}
