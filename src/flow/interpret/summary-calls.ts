// Applies the summary of a function whose body is in sight.

import type { Type } from '../../semantics/types.js';
import {
  type Cell,
  isLiteral,
  joinCells,
  NONE,
  pointerCell,
  soleTarget,
  UNKNOWN_CELL,
  withMark,
  withNullness,
  withStore,
  withTargets,
} from '../memory/cell.js';
import { asCell, type Content, contentAt, isCell, joinContents, mapCells, someCell } from '../memory/content.js';
import { descend, isDefinite, moved, type Place, placeOf, reachOf, somewhereIn, viewedAs } from '../memory/place.js';
import { ANY_VALUE, assume, rangeOfValues } from '../memory/term.js';
import { pathsOverlap } from '../memory/access-path.js';
import type { Step } from '../question.js';
import type { Effect, Outcome, ParameterSummary, Summary } from '../summaries/summary.js';
import { type Invocation, namedResult } from './calls.js';
import { checkFree, checkRead, checkScan, checkWrite } from './checks.js';
import { passOn, withPassage } from './external-calls.js';
import { leavesAlone, type Ways, waysOf } from './failures.js';
import { allocate } from './heap.js';
import type { Machine } from './machine.js';
import { isUnset } from './unset-bytes.js';

export function applySummary(machine: Machine, invocation: Invocation, summary: Summary): Content | undefined {
  const { values } = invocation;
  const guarding = summary.zeroGuards.map((index) => asCell(values[index] ?? UNKNOWN_CELL));
  if (guarding.every((cell) => mayBePositive(machine, cell))) {
    machine.leansOnArguments ||= guarding.some(({ constant }) => constant === undefined);
    for (const effect of summary.effects) applyEffect(machine, invocation, summary, effect);
  }
  const ways = machine.suspect && waysFor(machine, machine.suspect, values.map(asCell), summary);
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
    const previous = machine.state.failedCall;
    machine.state.failedCall = { call: invocation.node, result: named.term, failures, successes, previous };
  }
  return named;
}

function mayBePositive({ state }: Machine, { constant, term }: Cell): boolean {
  if (constant !== undefined) return constant !== 0n;
  return !term || assume(state.knowledge, { subject: term, operator: '>', constant: 0n }) !== undefined;
}

function resultOfWay({ returned }: Outcome): bigint | undefined {
  return returned;
}

/** The caller's place for a path from the pointer. */
function placeAt(pointed: Place, element: Type, path: readonly Step[]): Place {
  const index = path[0];
  if (index === undefined) return reachOf(pointed);
  const viewed = element.kind === 'void' ? pointed : viewedAs(pointed, element);
  return descend(moved(viewed, typeof index === 'number' ? index : undefined), path.slice(1));
}

function applyEffect(machine: Machine, { node, values }: Invocation, summary: Summary, effect: Effect): void {
  const { kind, parameter, path, site, provided } = effect;
  const value = values[parameter];
  const argument = node.arguments[parameter] ?? node;
  if (!value || (summary.parameters[parameter] && asCell(value).targets.length === 0)) return;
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
  { element, writes, forwards, left, isKept }: ParameterSummary,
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
    const value = isDefinite(place) ? contentAt(left, path) : UNKNOWN_CELL;
    if (value !== UNKNOWN_CELL && !failures) {
      const kept = mapCells(value, (cell) =>
        isPortable(cell) ? translated(machine, invocation, summary, cell) : machine.unknown(),
      );
      machine.write(place, kept, true);
    }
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

/** A number or a literal, which means the same in the caller. */
function isPortable({ mark, constant, targets, isOpen }: Cell): boolean {
  return !mark && (constant !== undefined || (targets.length > 0 && !isOpen && targets.every(isLiteral)));
}

function resultOf(machine: Machine, invocation: Invocation, summary: Summary): Content | undefined {
  const { node } = invocation;
  const { result, fresh } = summary;
  if (isCell(result) && !result.mark && result.targets.length === 0)
    return result.constant === undefined ? undefined : result;
  const passage = { call: node, callee: undefined, argument: -1, base: NONE };
  const noted = (content: Content): Content => mapCells(content, (cell) => withPassage(cell, passage));
  if (fresh && isCell(result)) {
    const pointer = allocate(machine, node, fresh.type, noted(fresh.content), fresh.storage);
    return result.mayBeNull ? pointer : withNullness(pointer, false);
  }
  return mapCells(noted(result), (cell) => translated(machine, invocation, summary, cell));
}

/** A pointer of the callee's, in the caller's terms. */
function translated(machine: Machine, invocation: Invocation, summary: Summary, cell: Cell): Cell {
  if (cell.targets.length === 0) return cell;
  const pointers = cell.targets.map((target) => translatedTarget(machine, invocation, summary, target));
  const pointer = pointers.reduce(joinCells, withTargets(withMark(cell, undefined), NONE));
  return withStore(withNullness(pointer, cell.mayBeNull), invocation.node);
}

function translatedTarget(machine: Machine, { values }: Invocation, summary: Summary, target: Place): Cell {
  const { region, path, type, isExact } = target;
  if (region.origin?.kind === 'string') {
    return pointerCell(placeOf(machine.regions.ofLiteral(region.origin, region.provided), path, type, isExact));
  }
  if (region.storage === 'static' && region.variable) {
    return pointerCell(placeOf(machine.regions.ofVariable(region.variable), path, type, isExact));
  }
  if (region.storage !== 'caller' || region.via) return UNKNOWN_CELL;
  const argument = asCell(values[region.parameter] ?? UNKNOWN_CELL);
  const element = summary.parameters[region.parameter]?.element ?? type;
  const places = argument.targets.map((pointed) => placeAt(pointed, element, path));
  return withTargets(argument, isExact ? places : places.map(somewhereIn));
}
