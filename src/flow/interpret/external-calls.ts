// Calls to functions of other files. Nothing is known yet, so marks stay, burdened with questions for the link step.

import type { FunctionSymbol } from '../../semantics/symbols.js';
import type { Call } from '../../semantics/tree.js';
import { arrayOf } from '../../semantics/type-builders.js';
import { isByte, isCharacter, isIntegral, pointeeOf, withoutReference } from '../../semantics/type-queries.js';
import type { Type } from '../../semantics/types.js';
import {
  type Cell,
  hasPassage,
  isGuessedLiteral,
  markedCell,
  NONE,
  type Passage,
  pointerCell,
  soleTarget,
  UNKNOWN_CELL,
  withMark,
  withoutValue,
  withPassages,
  withStore,
} from '../memory/cell.js';
import { asCell, type Content, mapCells, someCell } from '../memory/content.js';
import { firstElementOf, type Place, reachOf, viewedAs, wholeOf } from '../memory/place.js';
import type { Question, Step } from '../question.js';
import {
  ANY_PART,
  type Effect,
  effectTrait,
  ignoresZeroTrait,
  LITERAL_RESULT_TRAIT,
  RETURNS_TRAIT,
  unsetResultTrait,
} from '../summaries/summary.js';
import type { Invocation } from './calls.js';
import { type Actor, checkFree, checkWrite, suspectContent, uniformCell } from './checks.js';
import { allocate } from './heap.js';
import type { Machine } from './machine.js';
import { isUnset, unsetParts } from './unset-bytes.js';

/** Memory that has gone through this many calls of other files is taken to be written. */
const MAX_PASSAGES = 3;

export function applyExternal(
  machine: Machine,
  invocation: Invocation,
  symbol: FunctionSymbol,
  callee: string,
): Content | undefined {
  const { node, values } = invocation;
  const { parameters } = symbol.type;
  values.forEach((value, index) => {
    const pointer = asCell(value);
    const declared = parameters?.[index];
    const element =
      declared && (pointeeOf(declared) ?? (declared.kind === 'reference' ? declared.referent : undefined));
    if (!element || pointer.targets.length === 0) return machine.release(value);
    const sole = soleTarget(pointer);
    const place = sole && (element.kind === 'void' ? sole : viewedAs(sole, element));
    askAboutEffects(machine, invocation, callee, index, pointer, place, withoutReference(element));
    if (place?.isExact && element.kind === 'record') passOn(machine, node, place, callee, index);
    else machine.release(value);
  });
  machine.forgetShared();
  machine.doubt = node.type.kind === 'void' ? [{ kind: 'trait', callee, trait: RETURNS_TRAIT }] : undefined;
  return resultOf(machine, node, symbol, callee);
}

function askAboutEffects(
  machine: Machine,
  { node, values }: Invocation,
  callee: string,
  index: number,
  pointer: Cell,
  place: Place | undefined,
  element: Type,
): void {
  const actorFor = (kind: Effect['kind'], path?: readonly Step[]): Actor => ({
    site: node.arguments[index] ?? node,
    callee: { call: node, site: undefined },
    provided: [effectTrait(kind, index, path), ...zeroTraits(values)].map((trait) => ({
      kind: 'trait',
      callee,
      trait,
    })),
  });
  const isRaw = isByte(element) || isCharacter(element) || element.kind === 'void';
  // One guess is not built on another.
  if (pointer.targets.some(isGuessedLiteral)) return;
  machine.leansOnArguments ||= isRaw && place?.region.storage === 'caller';
  if (isRaw && !element.isConst) checkWrite(machine, pointer, actorFor('modifies'));
  if (isRaw && !element.isConst && node.type.kind === 'void' && node.arguments.length === 1) {
    checkFree(machine, pointer, actorFor('frees'));
  }
  if (!place?.isExact) return;
  const content = machine.contentOf(place);
  const cell = uniformCell(content);
  if (cell?.isCertain && cell.mark?.kind === 'unterminated') {
    suspectContent(machine, 'unterminated-use', place, cell, true, actorFor('scans'));
  } else if (cell && isUnset(cell) && callsAbroad(cell) === 0) {
    // A wholly unset scalar or buffer is there to be filled, unless the callee promises not to.
    const isWorthAsking = cell.isCertain && (element.isConst || element.kind === 'record');
    if (isWorthAsking) suspectContent(machine, 'unset-read', place, cell, true, actorFor('reads', ANY_PART));
  } else if (element.kind === 'record') {
    for (const part of unsetParts(place, content)) {
      if (
        !part.cell.isCertain ||
        callsAbroad(part.cell) > 1 ||
        (callsAbroad(part.cell) > 0 && place.region.storage === 'foreign')
      )
        continue;
      const path = [0, ...part.place.path.slice(place.path.length)];
      suspectContent(machine, 'unset-read', part.place, part.cell, true, actorFor('reads', path));
    }
  }
}

/** A zero or null argument may well be what keeps the callee from doing something. */
function zeroTraits(values: readonly Content[]): string[] {
  return [...values.keys()]
    .filter((index) => asCell(values[index] ?? UNKNOWN_CELL).constant === 0n)
    .map(ignoresZeroTrait);
}

/** How many functions of other files have had the chance to write the cell. */
function callsAbroad({ mark }: Cell): number {
  return mark?.passages.filter(({ callee }) => callee !== undefined).length ?? 0;
}

/** A pointer to `place` goes to a function of another file. */
export function passOn(machine: Machine, call: Call, place: Place, callee: string, argument: number): void {
  const reach = reachOf(place);
  const content = machine.contentOf(reach);
  if (!place.isExact || !someCell(content, (cell) => cell.mark !== undefined)) return machine.escape(place);
  const { region, path } = place;
  if (region.storage === 'caller')
    machine.forwards.set(`${region.id} ${path.join()} ${callee} ${argument}`, {
      parameter: region.parameter,
      path: [...path],
      callee,
      argument,
    });
  machine.share(region);
  machine.release(content);
  const passage = { call, callee, argument, base: path };
  const unknown = machine.unknown();
  machine.revise(reach, (old) =>
    mapCells(old, (cell) => (cell.mark ? withPassage(withoutValue(cell), passage) : unknown)),
  );
}

export function withPassage(cell: Cell, passage: Passage): Cell {
  const { mark } = cell;
  if (!mark || hasPassage(mark, passage)) return cell;
  // Notes tell of a few calls, and are all that a call within this file adds.
  if (mark.passages.length >= MAX_PASSAGES) return passage.callee === undefined ? cell : withMark(cell, undefined);
  return withMark(cell, withPassages(mark, [passage]));
}

/** The callee may be an allocator, may return a literal, or may build a struct and skip a field. */
function resultOf(machine: Machine, node: Call, symbol: FunctionSymbol, callee: string): Content | undefined {
  const { result, parameters = NONE } = symbol.type;
  const pointee = result.kind === 'pointer' ? result.pointee : undefined;
  if (pointee?.kind === 'void' && parameters.length > 0 && parameters.every(isIntegral)) {
    const provided: Question[] = [{ kind: 'trait', callee, trait: unsetResultTrait(NONE) }];
    return allocate(machine, node, arrayOf(pointee, undefined), markedCell('unset', node, provided), 'foreign');
  }
  if (pointee && isCharacter(pointee)) {
    const literal = machine.regions.ofLiteral(node, [{ kind: 'trait', callee, trait: LITERAL_RESULT_TRAIT }]);
    return withStore(pointerCell(firstElementOf(wholeOf(literal)), true), node);
  }
  const built = pointee ?? result;
  if (built.kind !== 'record' || built.isConst || !built.record.isComplete || built.record.methods.length > 0)
    return undefined;
  const content = markedCell('unset', node, NONE, [{ call: node, callee, argument: -1, base: NONE }]);
  return pointee ? allocate(machine, node, arrayOf(pointee, undefined), content, 'foreign') : content;
}
