// Applies the summary of a function whose body is in sight.

import type { Type } from '../../semantics/types.js';
import { type Cell, joinCells, NONE, pointerCell, soleTarget } from '../memory/cell.js';
import { UNKNOWN_CELL, withMark } from '../memory/cell.js';
import { asCell, type Content, isCell, joinContents, mapCells, someCell } from '../memory/content.js';
import { descend, moved, type Place, reachOf, viewedAs } from '../memory/place.js';
import { ANY_VALUE, rangeOfValues } from '../memory/term.js';
import type { Step } from '../question.js';
import type { Effect, Outcome, ParameterSummary, Summary } from '../summary.js';
import { type Invocation, namedResult, passesZero } from './calls.js';
import { checkFree, checkRead, checkScan, checkWrite } from './checks.js';
import { passOn, withPassage } from './external-calls.js';
import { allocate } from './heap.js';
import type { Machine } from './machine.js';
import { isUnset } from './unset-bytes.js';
import { pathsOverlap } from '../paths.js';
import { leavesAlone, type Ways, waysOf } from './failures.js';

export function applySummary(machine: Machine, invocation: Invocation, summary: Summary): Content | undefined {
  const { values } = invocation;
  const pointers = values.map(asCell);
  if (!passesZero(invocation) || summary.isStraight) {
    for (const effect of summary.effects) applyEffect(machine, invocation, summary, effect);
  }
  const ways = machine.suspect && waysFor(machine, machine.suspect, pointers, summary);
  const result = resultOf(machine, invocation, summary);
  values.forEach((value, index) => {
    const parameter = summary.parameters[index];
    const place = soleTarget(asCell(value));
    if (parameter && place) applyParameter(machine, invocation, summary, index, parameter, place, ways?.failures);
    else machine.release(value);
    if (parameter && !place && parameter.writes.length + parameter.forwards.length > 0) machine.forgetShared();
  });
  if (!summary.isContained) machine.forgetShared();
  if (summary.neverReturns) machine.isStopped = true;
  machine.doubt = summary.doubt;
  if (!machine.suspect) return result;
  const returned = summary.outcomes.map((outcome) => outcome.returned);
  const isKnown = returned.length > 0 && returned.every((value) => value !== undefined);
  if (!ways && (!isKnown || new Set(returned).size === 1)) return result;
  const named = namedResult(machine, invocation, isKnown ? rangeOfValues(returned) : ANY_VALUE);
  if (ways && named.term) {
    const [failures, successes] = [ways.failures.map(resultOfWay), ways.successes.map(resultOfWay)];
    machine.state.failedCall = { call: invocation.node, result: named.term, failures, successes };
  }
  return named;
}

function resultOfWay({ returned }: Outcome): bigint | undefined {
  return returned;
}

/** The caller's place for a path from the pointer. */
function placeAt(pointed: Place, element: Type, path: readonly Step[]): Place {
  const [index, ...rest] = path;
  if (index === undefined) return reachOf(pointed);
  const viewed = element.kind === 'void' ? pointed : viewedAs(pointed, element);
  return descend(moved(viewed, typeof index === 'number' ? index : undefined), rest);
}

function applyEffect(machine: Machine, { node, values }: Invocation, summary: Summary, effect: Effect): void {
  const { kind, parameter, path, site, provided } = effect;
  const value = values[parameter];
  const argument = node.arguments[parameter] ?? node;
  if (!value) return;
  const actor = { site: argument, callee: { call: node, site }, provided };
  const element = summary.parameters[parameter]?.element;
  const pointed = element ? soleTarget(asCell(value)) : machine.sourceOf(argument);
  const place = pointed && placeAt(pointed, element ?? pointed.type, path);
  const isPassedTwice =
    pointed && values.filter((other) => soleTarget(asCell(other))?.region === pointed.region).length > 1;
  if (kind === 'reads') {
    if (place && !isPassedTwice) checkRead(machine, place, true, actor);
    return;
  }
  const pointer = path.length === 0 ? asCell(value) : place?.isExact ? asCell(machine.contentOf(place)) : UNKNOWN_CELL;
  if (kind === 'modifies') checkWrite(machine, pointer, actor);
  else if (kind === 'frees') checkFree(machine, pointer, actor);
  else if (!isPassedTwice) checkScan(machine, pointer, actor);
}

function applyParameter(
  machine: Machine,
  invocation: Invocation,
  summary: Summary,
  index: number,
  { element, writes, forwards, isKept }: ParameterSummary,
  pointed: Place,
  failures: readonly Outcome[] | undefined,
): void {
  const { node } = invocation;
  machine.release(machine.contentOf(reachOf(pointed)));
  machine.spend(writes.length + forwards.length);
  if (isKept) machine.keep(pointed.region);
  for (const path of writes) {
    const place = placeAt(pointed, element, path);
    const old = machine.contentOf(place);
    if (failures?.every((outcome) => leavesAlone(outcome, index, path))) continue;
    machine.clobber(place);
    if (!machine.suspect && someCell(old, isUnset) && waysOf(summary, index, path)) {
      machine.revise(place, (written) => joinContents(written, old));
    }
  }
  for (const { path, callee, argument } of forwards)
    passOn(machine, node, placeAt(pointed, element, path), callee, argument);
  if (machine.suspect?.region === pointed.region) {
    const passage = { call: node, callee: undefined, argument: index, base: pointed.path };
    machine.revise(pointed, (content) => mapCells(content, (cell) => withPassage(cell, passage)));
  }
}

/** How the call may end, if it is one that should set `suspect`. */
function waysFor(machine: Machine, suspect: Place, pointers: readonly Cell[], summary: Summary): Ways | undefined {
  if (!someCell(machine.contentOf(suspect), isUnset)) return undefined;
  for (const [index, parameter] of summary.parameters.entries()) {
    const pointed = soleTarget(pointers[index] ?? UNKNOWN_CELL);
    if (!parameter || pointed?.region !== suspect.region) continue;
    const path = parameter.writes.find((write) =>
      pathsOverlap(placeAt(pointed, parameter.element, write).path, suspect.path),
    );
    if (path) return waysOf(summary, index, path);
  }
  return undefined;
}

function resultOf(machine: Machine, invocation: Invocation, summary: Summary): Content | undefined {
  const { node } = invocation;
  const { result, fresh } = summary;
  const passage = { call: node, callee: undefined, argument: -1, base: NONE };
  const noted = (content: Content): Content => mapCells(content, (cell) => withPassage(cell, passage));
  if (fresh && isCell(result)) {
    const pointer = allocate(machine, node, fresh.type, noted(fresh.content), fresh.storage);
    return result.mayBeNull ? pointer : { ...pointer, mayBeNull: false };
  }
  if (isCell(result) && !result.mark && result.constant === undefined && result.targets.length === 0) return undefined;
  return mapCells(noted(result), (cell) =>
    cell.targets.length > 0 ? translated(machine, invocation, summary, cell) : cell,
  );
}

/** A pointer of the callee's, in the caller's terms. */
function translated(machine: Machine, { node, values }: Invocation, summary: Summary, cell: Cell): Cell {
  let pointer: Cell = { ...withMark(cell, undefined), targets: NONE, ownsTarget: false };
  for (const target of cell.targets) {
    const { region, path, isExact } = target;
    let places: readonly Place[] | undefined;
    if (region.origin?.kind === 'string') {
      places = [{ ...target, region: machine.regions.ofLiteral(region.origin, region.provided) }];
    } else if (region.storage === 'static' && region.variable) {
      places = [{ ...target, region: machine.regions.ofVariable(region.variable) }];
    } else if (region.storage === 'caller' && !region.via) {
      const argument = asCell(values[region.parameter] ?? UNKNOWN_CELL);
      const element = summary.parameters[region.parameter]?.element ?? target.type;
      places = argument.targets
        .map((pointed) => placeAt(pointed, element, path))
        .map((place) => ({ ...place, isExact: place.isExact && isExact }));
      if (argument.isOpen) pointer = { ...pointer, isOpen: true };
    }
    if (!places) pointer = { ...pointer, isOpen: true };
    for (const place of places ?? NONE) {
      pointer = joinCells(pointer, pointerCell(place));
    }
  }
  return { ...pointer, storedAt: node };
}
