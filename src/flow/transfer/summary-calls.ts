// Applies a callee's summary to the caller's memory.

import { calleeName } from '../../semantics/source-text.js';
import type { Call } from '../../semantics/tree.js';
import { arrayOf, VOID } from '../../semantics/type-builders.js';
import { isScalar, pointeeOf } from '../../semantics/type-queries.js';
import type { Doubt } from '../../verdict/doubts.js';
import { SOME_FAILURE, type Effect, type Outcome, type Summary } from '../callees/summary.js';
import { ANY_INDEX, isIndex, pathsOverlap, type Step } from '../domain/access-path.js';
import {
  constantCell,
  isLiteral,
  isUnset,
  joinCells,
  markedCell,
  NONE,
  pointerCell,
  soleTarget,
  UNKNOWN_CELL,
  withNullness,
  withPassage,
  withStore,
  withTargets,
  type Cell,
} from '../domain/cell.js';
import {
  asCell,
  forEachTarget,
  isCell,
  isSurelyUnset,
  joinContents,
  mapCells,
  someCell,
  uniformCell,
  type Content,
} from '../domain/content.js';
import { describePlace } from '../domain/place-names.js';
import {
  descend,
  firstElementOf,
  isDefinite,
  isElement,
  isFirstMember,
  moved,
  reachOf,
  somewhereIn,
  wholeOf,
  type Place,
} from '../domain/place.js';
import { fromPortable, shapeOf, viewedAsShape, type Portable, type PortableTarget } from '../domain/portable.js';
import { ANY_VALUE, rangeOfValues } from '../domain/term.js';
import { namedResult, type Invocation } from './calls.js';
import { checkFree, checkRead, checkScan, checkWrite, mayBeFirstUse } from './checks.js';
import { isOptional, waysOf, type Ways } from './failures.js';
import { allocate } from './heap.js';
import type { Machine } from './machine.js';
import { fillBytes, isRelease } from './making.js';

export function applySummary(machine: Machine, invocation: Invocation, summary: Summary): Content | undefined {
  const { values } = invocation;
  for (const effect of summary.effects) applyEffect(machine, invocation, summary, effect);
  if (machine.caller)
    for (const place of possibleReadsOf(values, summary)) passOnPossibleRead(machine, place, invocation.node);
  else if (!machine.making) checkUntouched(machine, invocation, summary);
  const { making } = machine;
  if (making)
    making.readByCallee.push(
      ...possibleReadsOf(values, summary).filter((place) => someCell(machine.contentOf(place), isUnset)),
    );
  const ways = machine.path && waysFor(machine, machine.path.suspect, invocation, summary);
  const chosen = chosenOutcome(machine, summary);
  if (machine.keepsDoubts) {
    machine.writeDoubt = { kind: 'callee-may-set', at: invocation.node, name: calleeName(invocation.node) };
    noteConditionalReads(machine, invocation, summary);
  }
  const result = resultOf(machine, invocation, summary);
  values.forEach((value, index) => {
    const parameter = summary.parameters[index];
    const place = soleTarget(asCell(value));
    if (parameter && place)
      applyParameter(machine, invocation, summary, index, place, chosen ? [chosen] : ways?.failures);
    else if (isCell(value)) machine.release(value);
    else releaseUnpassed(machine, value, values);
    if (parameter && !place && parameter.writes.length > 0) machine.forgetShared();
  });
  // What the callee was told about, its summary accounts for.
  const { published } = machine.state;
  const told = published.filter(({ region }) =>
    values.some((value, index) => summary.parameters[index] && soleTarget(asCell(value))?.region === region),
  );
  if (told.length > 0) machine.state.published = published.filter((place) => !told.includes(place));
  if (!summary.isContained) machine.forgetShared();
  values.forEach((value, index) => summary.parameters[index]?.isKept && machine.publish(value));
  for (const place of told) machine.publish(pointerCell(place));
  if (summary.returns === 'never') machine.isStopped = true;
  machine.mayHaveStopped = summary.returns === 'perhaps';
  if (chosen?.returned !== undefined) return constantCell(BigInt(chosen.returned));
  if (!machine.path) return result;
  // `getenv` or else a default: nothing that the caller knows rules the literal out.
  const { targets, isOpen } = asCell(result ?? UNKNOWN_CELL);
  if (summary.isByChance && isOpen && targets.length === 1 && targets.every(isLiteral))
    return withTargets(asCell(result ?? UNKNOWN_CELL), targets, false);
  const returned = summary.outcomes.map(resultOfWay);
  const isKnown =
    returned.length > 0 && !returned.includes(SOME_FAILURE) && returned.every((value) => value !== undefined);
  if (!ways && (!isKnown || new Set(returned).size === 1)) return result;
  const named = namedResult(machine, invocation, isKnown ? rangeOfValues(returned) : ANY_VALUE);
  if (ways && named.term) {
    const [failures, successes] = [ways.failures.map(resultOfWay), ways.successes.map(resultOfWay)];
    const previous = machine.state.failedCall;
    machine.state.failedCall = { call: invocation.node, result: named.term, failures, successes, previous };
  }
  return named;
}

/** The first call of a block whose result tells what it wrote is taken to end in each of its ways in turn. */
function chosenOutcome({ caller }: Machine, { outcomes }: Summary): Outcome | undefined {
  const isTelling = ({ returned, skippedWrites }: Outcome): boolean =>
    returned !== undefined && skippedWrites.some((skipped) => skipped?.length);
  if (!caller || outcomes.length < 2 || !outcomes.some(isTelling)) return undefined;
  const { fork } = caller;
  caller.hasFallibleCall = true;
  if (!fork || fork.count > 1) return undefined;
  const ways = outcomes.filter(({ isForNull }) => !isForNull);
  fork.count = ways.length;
  return ways[fork.chosen];
}

/** An object of which nothing is set holds no flag that could turn the read off, and nor does the call. */
function checkUntouched(machine: Machine, { node, values }: Invocation, { parameters, effects }: Summary): void {
  if (values.length > 1 && !isRelease(node)) return;
  values.forEach((value, index) => {
    const pointed = soleTarget(asCell(value));
    const { element = '', possibleReads: [path] = [] } = parameters[index] ?? {};
    const site = node.arguments[index];
    const isTold = effects.some(({ kind, parameter }) => kind === 'reads' && parameter === index);
    if (!path || path.slice(1).some(isIndex) || !site || isTold || pointed?.type.kind !== 'record') return;
    if (uniformCell(machine.contentOf(pointed))?.mark?.kind !== 'unset') return;
    const doubt = { kind: 'reads-on-some-paths', name: calleeName(node) } as const;
    checkRead(machine, placeRead(pointed, element, path), true, { site, doubt });
  });
}

function noteConditionalReads(machine: Machine, { node, values }: Invocation, summary: Summary): void {
  const doubts: Doubt[] = [{ kind: 'callee-condition', at: node, name: calleeName(node) }];
  if (machine.seen.suspicions.some((seen) => seen.callee?.call === node)) return;
  for (const place of possibleReadsOf(values, summary))
    if (someCell(machine.contentOf(place), isUnset))
      machine.seen.doubted.push({ kind: 'unset-read', site: node, place, name: describePlace(place), doubts });
}

/** Some path through the callee reads what is unset here. */
export function mayReadUnset(machine: Machine, values: readonly Content[], summary: Summary): boolean {
  return possibleReadsOf(values, summary).some(
    (place) => uniformCell(machine.contentOf(place))?.mark?.kind === 'unset',
  );
}

function possibleReadsOf(values: readonly Content[], { parameters }: Summary): Place[] {
  return parameters.flatMap((parameter, index) => {
    const pointed = soleTarget(asCell(values[index] ?? UNKNOWN_CELL));
    return parameter && pointed
      ? parameter.possibleReads.map((path) => placeRead(pointed, parameter.element, path))
      : [];
  });
}

function passOnPossibleRead(machine: Machine, place: Place, call: Call): void {
  const cell = uniformCell(machine.contentOf(place));
  if (cell?.mark?.kind === 'incoming' && mayBeFirstUse(cell, call)) machine.caller?.notePossibleRead(place);
}

function resultOfWay({ returned }: Outcome): bigint | undefined {
  return returned === undefined ? undefined : BigInt(returned);
}

/** The caller's place for a path from the pointer. */
function placeAt(pointed: Place, element: string, path: readonly Step[]): Place {
  const index = path[0];
  // An array of numbers may start at a struct's first member, as the two ends of a pipe do.
  if (index === undefined) return isFirstMember(pointed) ? somewhereIn(wholeOf(pointed.region)) : reachOf(pointed);
  const start = moved(viewedAsShape(pointed, element), typeof index === 'number' ? index : undefined);
  const place = descend(start, path.slice(1));
  // A callee that lacks the typedef may name a member of a union, or one that a macro stands for.
  const isForeign = element === 'unknown' && start.type.kind === 'record' && path.length > 1;
  return isForeign && (place.type.kind === 'unknown' || path.length > 2) ? somewhereIn(start) : place;
}

/** A loop over `&one` reads that one object. */
function placeRead(pointed: Place, element: string, path: readonly Step[]): Place {
  const isSingle = path[0] === ANY_INDEX && !isElement(pointed) && pointed.type.kind !== 'array';
  return placeAt(pointed, element, isSingle ? path.with(0, 0) : path);
}

function applyEffect(machine: Machine, { node, values }: Invocation, summary: Summary, effect: Effect): void {
  const { kind, parameter, path, site, guard, through } = effect;
  const value = values[parameter];
  const argument = node.arguments[parameter] ?? node;
  const element = summary.parameters[parameter]?.element;
  if (!value || (element && asCell(value).targets.length === 0)) return;
  const actor = { site: argument, callee: { call: node, site, guard, through } };
  const pointed = element ? soleTarget(asCell(value)) : machine.sources.get(argument);
  const place = pointed && (element ? placeRead(pointed, element, path) : descend(pointed, path.slice(1)));
  const isPassedTwice =
    element && pointed && values.filter((other) => soleTarget(asCell(other))?.region === pointed.region).length > 1;
  if (kind === 'reads') {
    if (place && !isPassedTwice) checkRead(machine, place, true, actor);
    return;
  }
  const pointer = path.length === 0 ? asCell(value) : place?.isExact ? asCell(machine.contentOf(place)) : UNKNOWN_CELL;
  if (kind === 'modifies') checkWrite(machine, pointer, actor);
  else if (kind === 'frees') checkFree(machine, pointer, actor);
  else if (!isPassedTwice) checkScan(machine, pointer, actor);
}

/** The callee may follow the pointers in what it is given. What it does behind those in `passed`, its summary says. */
function releaseUnpassed(machine: Machine, content: Content, passed: readonly Content[]): void {
  forEachTarget(content, (place, cell) => passed.includes(cell) || machine.escape(place));
}

function applyParameter(
  machine: Machine,
  invocation: Invocation,
  summary: Summary,
  index: number,
  pointed: Place,
  failures: readonly Outcome[] | undefined,
): void {
  const { element = '', writes = NONE, isKept, isLost } = summary.parameters[index] ?? {};
  const { node } = invocation;
  if (isLost) machine.making?.lost.add(pointed.region);
  releaseUnpassed(machine, machine.contentOf(reachOf(pointed)), invocation.values);
  machine.budget.spend(writes.length);

  writes.forEach(({ path, value, isSure }, write) => {
    if (failures?.every(({ skippedWrites }) => skippedWrites[index]?.includes(write))) return;
    const place = placeAt(pointed, element, path);
    const old = machine.contentOf(place);
    // The callee wrote it whole, or as bytes.
    if (machine.making && path.every(isIndex)) {
      // A constructor's callee has more likely lost track of the object than filled it. If it has, its facts say so.
      const isUnfollowed = pointed.region === machine.self && (!isSure || index > node.arguments.length);
      if (isUnfollowed || (element === 'unknown' && machine.contentOf(pointed).parts))
        return void machine.making.lost.add(pointed.region);
      if (!place.isExact) fillBytes(machine, pointed, false);
    }
    machine.clobber(place, isSure && !isKept ? null : machine.writeDoubt);
    if (value && isDefinite(place) && !failures)
      machine.write(place, inCallersTerms(machine, invocation, summary, value), true);
    // A constant argument may be what decides.
    const isOpen =
      isSure === false &&
      place.type.kind !== 'record' &&
      isOptional(summary, index, write, machine.making !== undefined || node.type.kind === 'void') &&
      node.arguments.every(({ constant, kind }) => constant === undefined || kind === 'sizeof');
    const mayKeep = (left: Content): void =>
      machine.revise(place, (written) => (machine.path ? left : joinContents(written, left)));
    const mark = isCell(old) && isSurelyUnset(old) ? old.mark : undefined;
    if (machine.making) {
      if (isOpen && (path.length > 1 || isScalar(place.type)) && !path.includes(ANY_INDEX)) mayKeep(old);
    } else if (isOpen && summary.isByChance && !machine.caller && !isKept && mark)
      mayKeep(markedCell('unset', mark.origin, { kind: 'callee-may-skip', name: calleeName(node) }));
    else if (!machine.path && !failures && someCell(old, isUnset) && waysOf(summary, node, index, write)) mayKeep(old);
  });
  if (machine.path?.suspect.region === pointed.region) {
    const passage = { call: invocation.node, isResult: false };
    machine.revise(pointed, (content) => mapCells(content, (cell) => withPassage(cell, passage)));
  }
}

/** How the call may end, if it is one that should set `suspect`. */
function waysFor(machine: Machine, suspect: Place, { node, values }: Invocation, summary: Summary): Ways | undefined {
  const pointers = values.map(asCell);
  if (!someCell(machine.contentOf(suspect), isUnset)) return undefined;
  for (const [index, parameter] of summary.parameters.entries()) {
    const pointed = soleTarget(pointers[index] ?? UNKNOWN_CELL);
    if (!parameter || pointed?.region !== suspect.region) continue;
    const write = parameter.writes.findIndex(({ path }) =>
      pathsOverlap(placeAt(pointed, parameter.element, path).path, suspect.path),
    );
    if (write >= 0)
      return summary.isByChance && isOptional(summary, index, write, false)
        ? undefined
        : waysOf(summary, node, index, write);
  }
  return undefined;
}

function resultOf(machine: Machine, invocation: Invocation, summary: Summary): Content | undefined {
  const { node } = invocation;
  const { result, fresh } = summary;
  if (!fresh) return result ? inCallersTerms(machine, invocation, summary, result) : undefined;
  const pointee = pointeeOf(node.type) ?? VOID;
  // What a `void *` leads to can be told only if it is all alike.
  const isReadable = shapeOf(pointee) === fresh.element || fresh.content?.kind !== 'parts';
  const content = inCallersTerms(machine, invocation, summary, isReadable ? fresh.content : null);
  const pointer = allocate(machine, node, arrayOf(pointee, undefined), content);
  return fresh.mayBeNull ? pointer : withNullness(pointer, false);
}

function inCallersTerms(machine: Machine, invocation: Invocation, summary: Summary, portable: Portable): Content {
  const { node } = invocation;
  return fromPortable(portable, (cell) => {
    if (cell.kind === 'incoming') return machine.unknown();
    if (cell.kind === 'unset')
      return withPassage(markedCell('unset', cell.origin, cell.doubt), { call: node, isResult: true });
    const pointer = cell.targets.map((target) => pointerTo(machine, invocation, summary, target)).reduce(joinCells);
    const mayBeNull = cell.mayBeNull || pointer.mayBeNull;
    const widened = withTargets(pointer, pointer.targets, pointer.isOpen || cell.isOpen);
    return withStore(withNullness(widened, mayBeNull), node);
  });
}

function pointerTo(machine: Machine, { node, values }: Invocation, summary: Summary, target: PortableTarget): Cell {
  if (target.storage !== 'argument') {
    return pointerCell(firstElementOf(wholeOf(machine.regions.ofRemote(target, node, pointeeOf(node.type) ?? VOID))));
  }
  const argument = asCell(values[target.argument] ?? UNKNOWN_CELL);
  const element = summary.parameters[target.argument]?.element ?? 'void';
  const places = argument.targets.map((pointed) => placeAt(pointed, element, target.path));
  return withTargets(argument, target.isExact ? places : places.map(somewhereIn));
}
