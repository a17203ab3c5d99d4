// Applies a behaviour from the library table.

import { sizeOf } from '../../semantics/layout.js';
import type { Behaviour, BufferUse } from '../../semantics/library/behaviour.js';
import type { Variable } from '../../semantics/symbols.js';
import type { Expression } from '../../semantics/tree.js';
import { arrayOf, VOID } from '../../semantics/type-builders.js';
import { innermostElement, isCharacter, pointeeOf, sameType } from '../../semantics/type-queries.js';
import { withoutCasts } from '../../semantics/walk.js';
import {
  type Cell,
  markedCell,
  NONE,
  soleTarget,
  UNKNOWN_CELL,
  withNullness,
  withTargets,
  withTerm,
  ZERO_CELL,
} from '../memory/cell.js';
import { asCell, type Content, mapCells } from '../memory/content.js';
import { descend, isDefinite, isElement, moved, type Place, reachOf, somewhereIn, wholeOf } from '../memory/place.js';
import { stringArgumentsOf } from '../printf-format.js';
import { carried } from './access.js';
import type { Invocation } from './calls.js';
import { checkFree, checkRead, checkScan, checkWrite, uniformCell } from './checks.js';
import { allocate } from './heap.js';
import type { Machine } from './machine.js';
import { checkUnsetBytes } from './unset-bytes.js';

export function applyBehaviour(machine: Machine, invocation: Invocation, behaviour: Behaviour): Content | undefined {
  const { node, values } = invocation;
  const described = new Set(behaviour.buffers.map(({ argument }) => argument));
  checkBytesOf(machine, invocation, behaviour, NONE);
  for (const buffer of behaviour.buffers)
    if (buffer.access !== 'write') readBuffer(machine, invocation, behaviour, buffer);
  if (behaviour.format && !behaviour.format.isVaList) applyFormat(machine, invocation, behaviour.format, described);
  for (const buffer of behaviour.buffers)
    if (buffer.access !== 'read') writeBuffer(machine, invocation, behaviour, buffer);
  if (behaviour.frees !== undefined) {
    checkFree(machine, pointerAt(invocation, behaviour.frees), actorAt(invocation, behaviour.frees));
    if (!behaviour.allocates) described.add(behaviour.frees);
  }
  values.forEach((value, index) => {
    if (!described.has(index) && index !== behaviour.passesValue) machine.release(value);
  });
  if (node.arguments.some(({ type }) => (pointeeOf(type) ?? type).kind === 'function')) machine.forgetShared();
  return resultOf(machine, invocation, behaviour);
}

/** Struct bytes that a project's wrapper around `write` or `memcmp` is given. */
export function checkRawBytes(machine: Machine, invocation: Invocation): void {
  const isStructOfOurs = ({ region, type }: Place): boolean => region.storage !== 'caller' && type.kind === 'record';
  const hasSize = invocation.node.arguments.some(({ kind }) => kind === 'sizeof');
  if (!hasSize || !invocation.values.some((value) => asCell(value).targets.some(isStructOfOurs))) return;
  for (const { value, provided } of machine.surroundings.behavioursOf(invocation.node)) {
    checkBytesOf(machine, invocation, value, provided);
  }
}

function checkBytesOf(machine: Machine, invocation: Invocation, behaviour: Behaviour, provided: Provided): void {
  for (const buffer of behaviour.buffers) {
    const isEmitted = buffer.argument === behaviour.emits;
    if (!isEmitted && !behaviour.compares?.includes(buffer.argument)) continue;
    const place = soleTarget(pointerAt(invocation, buffer.argument));
    const size = bytesOf(machine, invocation, buffer);
    const actor = { site: invocation.node, provided };
    if (place && size)
      checkUnsetBytes(machine, isEmitted ? 'unset-bytes-emitted' : 'padding-compared', place, size, actor);
  }
}

type Provided = Place['region']['provided'];

function pointerAt({ values }: Invocation, index: number): Cell {
  return asCell(values[index] ?? UNKNOWN_CELL);
}

function actorAt(
  { node }: Invocation,
  index: number,
): { site: Expression; callee: { call: Invocation['node']; site: undefined } } {
  return { site: node.arguments[index] ?? node, callee: { call: node, site: undefined } };
}

function bytesOf(machine: Machine, invocation: Invocation, { argument, size, unit }: BufferUse): number | undefined {
  if (size.length === 0) return undefined;
  const element = pointeeOf(invocation.node.arguments[argument]?.type ?? VOID);
  const stride = unit === 'bytes' ? 1 : element && sizeOf(element, machine.surroundings.target);
  const bytes = size.reduce(
    (total, index) => total * Number(pointerAt(invocation, index).constant ?? NaN),
    stride ?? NaN,
  );
  return Number.isNaN(bytes) ? undefined : bytes;
}

function readBuffer(machine: Machine, invocation: Invocation, behaviour: Behaviour, buffer: BufferUse): void {
  const pointer = pointerAt(invocation, buffer.argument);
  const actor = actorAt(invocation, buffer.argument);
  const isAppended = behaviour.copies?.style === 'append' && buffer.access === 'update';
  if (buffer.isString && (buffer.size.length === 0 || isAppended)) return checkScan(machine, pointer, actor);
  // A table of pointers is read by following them.
  for (const place of pointer.targets) {
    if (buffer.argument !== behaviour.copies?.source) machine.release(machine.contentOf(reachOf(place)));
  }
  const place = soleTarget(pointer);
  if (!place || bytesOf(machine, invocation, buffer) === 0) return;
  // Copying a struct reads none of its fields, and a size that goes with a partly filled buffer is zero when it is empty.
  const isRecord = innermostElement(place.type).kind === 'record';
  const isRaw = buffer.size.length > 0;
  const isChosenSize = isRaw && isElement(place) && !uniformCell(machine.contentOf(reachOf(place)))?.isCertain;
  if ((isRecord && (behaviour.copies || behaviour.emits !== undefined)) || isChosenSize) return;
  if (!isRaw || place.region.storage !== 'caller' || bytesOf(machine, invocation, buffer))
    checkRead(machine, place, true, actor);
}

function writeBuffer(machine: Machine, invocation: Invocation, behaviour: Behaviour, buffer: BufferUse): void {
  const pointer = pointerAt(invocation, buffer.argument);
  const size = bytesOf(machine, invocation, buffer);
  if (size === 0) return;
  machine.leansOnArguments ||= size === undefined && buffer.size.length > 0;
  checkWrite(machine, pointer, actorAt(invocation, buffer.argument));
  if (pointer.isOpen) machine.forgetShared();
  const sole = soleTarget(pointer);
  const filled = sole && exactExtent(machine, sole, size);
  const content = sole && writtenContent(machine, invocation, behaviour, sole, filled, size);
  if (sole && content)
    return machine.write(filled ?? descend(wholeOf(sole.region), sole.path.slice(0, -1)), content, true);
  const source = behaviour.copies && pointerAt(invocation, behaviour.copies.source);
  for (const place of source?.targets ?? NONE) machine.release(machine.contentOf(reachOf(place)));
  for (const place of pointer.targets) machine.clobber(filled ?? looseExtent(machine, place, buffer, size));
}

/** The object, or the array that starts with it, that is exactly `size` bytes large. */
function exactExtent(machine: Machine, place: Place, size: number | undefined): Place | undefined {
  if (size === undefined || !isDefinite(place)) return undefined;
  const { target } = machine.surroundings;
  const array = place.path.at(-1) === 0 ? descend(wholeOf(place.region), place.path.slice(0, -1)) : undefined;
  return [array, place].find((candidate) => candidate && sizeOf(candidate.type, target) === size);
}

function looseExtent(machine: Machine, place: Place, buffer: BufferUse, size: number | undefined): Place {
  const extent = isElement(place) ? reachOf(place) : somewhereIn(place);
  const room = sizeOf(extent.type, machine.surroundings.target);
  const mayRunOn =
    size === undefined
      ? buffer.size.length > 0 && !isElement(place) && place.type.kind !== 'array'
      : size > (room ?? Infinity);
  return mayRunOn ? somewhereIn(wholeOf(place.region)) : extent;
}

/** What the destination holds afterwards, where that is more than "something". */
function writtenContent(
  machine: Machine,
  invocation: Invocation,
  { fills, copies }: Behaviour,
  destination: Place,
  filled: Place | undefined,
  size: number | undefined,
): Content | undefined {
  if (fills)
    return filled && (fills.value === undefined || pointerAt(invocation, fills.value).constant === 0n)
      ? ZERO_CELL
      : undefined;
  if (copies?.style !== 'bytes' && copies?.style !== 'padded') return undefined;
  const source = soleTarget(pointerAt(invocation, copies.source));
  if (leavesNoTerminator(machine, invocation, destination, source, filled ? Infinity : 0, size)) {
    return markedCell('unterminated', invocation.node);
  }
  const copied = source && exactExtent(machine, source, size);
  if (!filled || !copied || copies.style !== 'bytes' || !sameType(filled.type, copied.type)) return undefined;
  return mapCells(machine.contentOf(copied), carried(copied));
}

/** `strncpy(unit, "millibar", sizeof unit)`, or `memcpy(fresh, text, strlen(text))`. */
function leavesNoTerminator(
  machine: Machine,
  { node }: Invocation,
  destination: Place,
  source: Place | undefined,
  filledBytes: number,
  size: number | undefined,
): boolean {
  if (!isCharacter(destination.type) || !isDefinite(destination) || destination.path.at(-1) !== 0) return false;
  const before = uniformCell(machine.contentOf(reachOf(destination)));
  const isFresh = before?.mark?.kind === 'unset' && before.isCertain && before.mark.provided.length === 0;
  if (!isFresh && filledBytes === 0) return false;
  const origin = source?.region.origin ?? constantTextOf(source?.region.variable);
  const text = origin?.kind === 'string' && source?.path[0] === 0 ? origin.value : undefined;
  const count = (size ?? NaN) / (sizeOf(destination.type, machine.surroundings.target) ?? NaN);
  if (text !== undefined && count <= text.length) return !text.slice(0, count).includes('\0');
  const [, from, length] = node.arguments.map(withoutCasts);
  const measured =
    length?.kind === 'call' ? length.arguments[length.symbol?.behaviour?.measuresString ?? -1] : undefined;
  return from?.kind === 'variable' && measured?.kind === 'variable' && from.variable === measured.variable;
}

function constantTextOf(variable: Variable | undefined): Expression | undefined {
  const isFixed = variable?.type.kind === 'array' && variable.type.element.isConst;
  return isFixed && variable.initializer?.kind === 'value-initializer' ? variable.initializer.value : undefined;
}

function applyFormat(
  machine: Machine,
  invocation: Invocation,
  { argument, style }: NonNullable<Behaviour['format']>,
  described: Set<number>,
): void {
  const origin = soleTarget(pointerAt(invocation, argument))?.region.origin;
  const strings = style === 'printf' && origin?.kind === 'string' ? stringArgumentsOf(origin.value ?? '') : NONE;
  for (let index = argument + 1; index < invocation.values.length; index++) {
    const pointer = pointerAt(invocation, index);
    if (style === 'scanf') {
      checkWrite(machine, pointer, actorAt(invocation, index));
      for (const place of pointer.targets) machine.clobber(isElement(place) ? reachOf(place) : place);
      if (pointer.isOpen) machine.forgetShared();
    } else if (strings.some((position) => argument + 1 + position === index)) {
      checkScan(machine, pointer, actorAt(invocation, index));
    }
    // A pointer to a wider integer may be for `%n`.
    if (style === 'scanf' || pointer.targets.every(({ type }) => type.kind !== 'integer' || isCharacter(type)))
      described.add(index);
  }
}

function resultOf(machine: Machine, invocation: Invocation, behaviour: Behaviour): Content | undefined {
  const { node } = invocation;
  const { allocates, returnsArgument, passesValue } = behaviour;
  if (passesValue !== undefined) return pointerAt(invocation, passesValue);
  if (returnsArgument) {
    const pointer = pointerAt(invocation, returnsArgument.argument);
    if (pointer.targets.length === 0) return undefined;
    if (returnsArgument.isExact) return pointer;
    const targets = pointer.targets.map((place) => moved(place, undefined));
    return withTerm(withNullness(withTargets(pointer, targets), true), undefined);
  }
  if (!allocates) return undefined;
  const type = arrayOf(pointeeOf(node.type) ?? VOID, undefined);
  const content = { unset: markedCell('unset', node), zeroed: ZERO_CELL, copied: UNKNOWN_CELL }[allocates.contents];
  return allocate(machine, node, type, content, allocates.isOnStack ? 'automatic' : 'heap');
}
