// Condenses the dataflow of a function into its summary.

import type { Variable } from '../../semantics/symbols.js';
import { isIntegral } from '../../semantics/type-queries.js';
import { type BlockFacts, type Dataflow, successorsOf } from '../interpret/dataflow.js';
import { unavoidableEffects, zeroGuardsOf } from './effects.js';
import { type Cell, NONE, UNKNOWN_CELL, withMark, withoutValue } from '../memory/cell.js';
import { asCell, blend, type Content, isCell, joinContents, mapCells } from '../memory/content.js';
import { isDefinite, type Region, typeOfPart } from '../memory/place.js';
import { startsWith } from '../memory/access-path.js';
import type { Step } from '../question.js';
import { isIgnoredByStub, isStub, parametersInDeadCode } from './stubs.js';
import type { Outcome, ParameterSummary, Summary } from './summary.js';

/** A function that writes more separate parts than this behind one parameter counts as writing it all. */
const MAX_WRITES = 64;
const MAX_FORWARDS = 8;
const MAX_OUTCOMES = 32;

export function summarize(flow: Dataflow): Summary {
  const { machine, facts, callerMemory } = flow;
  const reached = facts.filter((known) => known !== undefined);
  const exit = facts.at(-1);
  const leaving = reached.filter((known) => successorsOf(known).some((next) => next === exit?.block));
  const isStandIn = isStub(machine.definition);
  const result = isStandIn ? UNKNOWN_CELL : resultOf(flow, leaving);
  const inDeadCode = parametersInDeadCode(flow);
  const fresh = freshMemoryOf(flow, leaving, result);
  const effects = unavoidableEffects(flow);
  const mayStop = reached.some((known) => known !== exit && known.taken.length === 0);
  // `report(FATAL, …)` ends the program for some arguments only.
  const takesLevel = machine.definition.parameters.some(({ type }) => isIntegral(type));
  return {
    neverReturns: !exit,
    doubt: mayStop && takesLevel ? 'unknown' : exit?.before.doubt,
    isContained: machine.isContained,
    parameters: callerMemory.map((region) => region && parameterOf(flow, reached, region, inDeadCode)),
    effects,
    zeroGuards: effects.length > 0 ? zeroGuardsOf(flow) : NONE,
    outcomes: isStandIn || leaving.length > MAX_OUTCOMES ? NONE : leaving.map((known) => outcomeOf(flow, known)),
    result: mapCells(result, (cell) => forCaller(flow, cell)),
    fresh,
  };
}

function parameterOf(
  { machine, facts }: Dataflow,
  reached: readonly BlockFacts[],
  region: Region,
  inDeadCode: ReadonlySet<Variable>,
): ParameterSummary {
  const element = typeOfPart(region.type, 0);
  const forwards = [...machine.forwards.values()].filter(({ parameter }) => parameter === region.parameter);
  const { skippedNames } = machine.definition;
  const isPartlyUnseen = region.holder
    ? skippedNames.has(region.holder.name) || inDeadCode.has(region.holder)
    : skippedNames.size > 0;
  let writes: (readonly Step[])[] = [];
  for (const { seen } of reached) {
    for (const { region: written, path } of seen.writes) {
      if (written !== region || writes.length > MAX_WRITES || writes.some((known) => startsWith(path, known))) continue;
      writes = [...writes.filter((known) => !startsWith(known, path)), path];
    }
  }
  if (
    isPartlyUnseen ||
    isIgnoredByStub(machine.definition, region.holder) ||
    writes.length > MAX_WRITES ||
    forwards.length > MAX_FORWARDS
  ) {
    return { element, writes: [NONE], forwards: NONE, left: UNKNOWN_CELL, isKept: true };
  }
  const onward = forwards.map(({ path, callee, argument }) => ({ path, callee, argument }));
  const left = facts.at(-1)?.before.get(region)?.content ?? UNKNOWN_CELL;
  return { element, writes, forwards: onward, left, isKept: machine.kept.has(region) };
}

function outcomeOf({ callerMemory, machine }: Dataflow, { after, seen }: BlockFacts): Outcome {
  const isComplete = machine.definition.skippedNames.size === 0 && after.doubt === undefined;
  return {
    returned: isComplete && seen.returned ? asCell(seen.returned).constant : undefined,
    memory: callerMemory.map((region) => region && after.get(region)?.content),
  };
}

function resultOf(flow: Dataflow, leaving: readonly BlockFacts[]): Content {
  const returned = leaving.map(({ seen }) => seen.returned ?? UNKNOWN_CELL);
  if (returned.length === 0) return UNKNOWN_CELL;
  const result = returned.reduce(joinContents);
  if (!isCell(result)) keepPointees(flow, result);
  return result;
}

/** Only marks that hold on every path, and that no other file has a say in, reach the caller. */
function forCaller({ machine }: Dataflow, cell: Cell): Cell {
  const { mark } = cell;
  const isSound = cell.isCertain && mark?.kind === 'unset' && mark.passages.every(({ callee }) => callee === undefined);
  return isSound && machine.definition.skippedNames.size === 0 ? cell : withMark(cell, undefined);
}

function freshMemoryOf(flow: Dataflow, leaving: readonly BlockFacts[], result: Content): Summary['fresh'] {
  const { targets, isOpen } = asCell(result);
  const [first] = targets;
  const isAllocation = targets.every(
    (place) => isAllocated(place.region) && isDefinite(place) && place.path.length === 1 && place.path[0] === 0,
  );
  const contents: Content[] = [];
  let isPrivate = true;
  for (const { after, seen } of leaving) {
    for (const { region } of asCell(seen.returned ?? UNKNOWN_CELL).targets) {
      const slot = isAllocated(region) ? after.get(region) : undefined;
      if (!slot) continue;
      contents.push(slot.content);
      isPrivate &&= !slot.isShared || region.storage === 'foreign';
      keepPointees(flow, slot.content);
    }
  }
  if (!first || isOpen || !isAllocation || !isPrivate || contents.length === 0) return undefined;
  const isForeign = targets.some(({ region }) => region.storage === 'foreign');
  const keepsValue = (cell: Cell): boolean => !isForeign && cell.targets.length === 0;
  const content = mapCells(contents.reduce(blend), (cell) =>
    forCaller(flow, keepsValue(cell) ? cell : withoutValue(cell)),
  );
  return { type: first.region.type, content, storage: isForeign ? 'foreign' : 'heap' };
}

function isAllocated({ storage }: Region): boolean {
  return storage === 'heap' || storage === 'foreign';
}

/** Returned memory carries off the pointers in it, so the callers' memory behind those may be written later. */
function keepPointees({ machine, facts }: Dataflow, content: Content): void {
  const exit = facts.at(-1);
  if (!exit) return;
  machine.state = exit.after.copy();
  machine.seen = exit.seen;
  machine.release(content);
}
