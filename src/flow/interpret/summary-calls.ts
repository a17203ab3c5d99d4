// Applies the summary of a function whose body is in sight.

import type { Type } from '../../semantics/types.js';
import { type Cell, constantCell, joinCells, NONE, pointerCell, soleTarget } from '../memory/cell.js';
import { UNKNOWN_CELL, withMark } from '../memory/cell.js';
import { asCell, type Content, contentAt, isCell, joinContents, mapCells, someCell } from '../memory/content.js';
import { descend, moved, type Place, reachOf, viewedAs } from '../memory/place.js';
import { rangeOfValues } from '../memory/term.js';
import type { Step } from '../question.js';
import type { Effect, Outcome, ParameterSummary, Summary } from '../summary.js';
import { type Invocation, namedResult, passesZero } from './calls.js';
import { checkFree, checkRead, checkScan, checkWrite, uniformCell } from './checks.js';
import { passOn, withPassage } from './external-calls.js';
import { allocate } from './heap.js';
import type { Machine } from './machine.js';
import { isUnset } from './unset-bytes.js';
import { pathsOverlap } from '../paths.js';

export function applySummary(machine: Machine, invocation: Invocation, summary: Summary): Content | undefined {
  const { values } = invocation;
  const pointers = values.map(asCell);
  if (!passesZero(invocation) || summary.isStraight) {
    for (const effect of summary.effects) applyEffect(machine, invocation, summary, effect);
  }
  const failures = machine.suspect && chosenFailures(machine, machine.suspect, pointers, summary);
  const result = resultOf(machine, invocation, summary);
  values.forEach((value, index) => {
    const parameter = summary.parameters[index];
    const place = soleTarget(asCell(value));
    if (parameter && place) applyParameter(machine, invocation, summary, index, parameter, place, failures);
    else machine.release(value);
    if (parameter && !place && parameter.writes.length + parameter.forwards.length > 0) machine.forgetShared();
  });
  if (!summary.isContained) machine.forgetShared();
  if (summary.neverReturns) machine.isStopped = true;
  machine.doubt = summary.doubt;
  const returned = (failures ?? summary.outcomes).map((outcome) => outcome.returned);
  if (!machine.suspect || returned.length === 0 || !returned.every((value) => value !== undefined)) return result;
  const range = rangeOfValues(returned);
  return range.low !== undefined && range.low === range.high
    ? constantCell(range.low)
    : namedResult(machine, invocation, range);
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
    if (!machine.suspect && someCell(old, isUnset) && failuresOf(summary, index, path)) {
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

function leavesAlone({ memory }: Outcome, parameter: number, path: readonly Step[]): boolean {
  const content = memory[parameter];
  const cell = content && uniformCell(contentAt(content, path));
  return cell?.mark?.kind === 'incoming' && cell.isCertain && cell.mark.passages.length === 0;
}

/** The ways out on which the path is not written, if the caller can tell them by the result. */
function failuresOf({ outcomes }: Summary, parameter: number, path: readonly Step[]): Outcome[] | undefined {
  const reached = outcomes.filter(({ memory }) => memory[parameter]);
  const failures = reached.filter((outcome) => leavesAlone(outcome, parameter, path));
  const successes = reached.filter((outcome) => !failures.includes(outcome));
  const isTold = ({ returned }: Outcome): boolean =>
    returned !== undefined && !successes.some((success) => success.returned === returned);
  return failures.length > 0 && successes.length > 0 && failures.every(isTold) ? failures : undefined;
}

/** A search for a path on which `suspect` stays unset lets the call that should have set it fail. */
function chosenFailures(
  machine: Machine,
  suspect: Place,
  pointers: readonly Cell[],
  summary: Summary,
): Outcome[] | undefined {
  if (!someCell(machine.contentOf(suspect), isUnset)) return undefined;
  for (const [index, parameter] of summary.parameters.entries()) {
    const pointed = soleTarget(pointers[index] ?? UNKNOWN_CELL);
    if (!parameter || pointed?.region !== suspect.region) continue;
    const path = parameter.writes.find((write) =>
      pathsOverlap(placeAt(pointed, parameter.element, write).path, suspect.path),
    );
    if (path) return failuresOf(summary, index, path);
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
