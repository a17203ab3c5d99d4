// What a library call leaves in the buffer that it writes.

import type { Behaviour, BufferUse } from '../../library/behaviour.js';
import { sizeOf } from '../../semantics/layout.js';
import { writtenValue } from '../../semantics/shapes.js';
import type { Variable } from '../../semantics/symbols.js';
import type { Expression } from '../../semantics/tree.js';
import { isCharacter, sameType } from '../../semantics/type-queries.js';
import { withoutCasts } from '../../semantics/walk.js';
import { markedCell, NONE, soleTarget, ZERO_CELL } from '../domain/cell.js';
import { isSurelyUnset, mapCells, type Content } from '../domain/content.js';
import { holderOf, isDefinite, isElement, reachOf, somewhereIn, wholeOf, type Place } from '../domain/place.js';
import { carried } from './access.js';
import type { Invocation } from './calls.js';
import { bytesOf, pointerAt, pointerWrittenAt } from './library-arguments.js';
import type { Machine } from './machine.js';

export function writeBuffer(machine: Machine, invocation: Invocation, behaviour: Behaviour, buffer: BufferUse): void {
  const size = bytesOf(machine, invocation, buffer);
  if (size === 0) return;

  const pointer = pointerWrittenAt(machine, invocation, buffer.argument);
  const sole = soleTarget(pointer);
  const filled = sole && exactExtent(machine, sole, size);
  const content = sole && writtenContent(machine, invocation, behaviour, sole, filled, size);
  if (sole && content) return machine.write(filled ?? holderOf(sole), content, true);
  const source = behaviour.copies && pointerAt(invocation, behaviour.copies.source);
  for (const place of source?.targets ?? NONE) machine.release(machine.contentOf(reachOf(place)));
  for (const place of pointer.targets) machine.clobber(filled ?? looseExtent(machine, place, buffer, size));
}

/** The object, or the array that starts with it, that is exactly `size` bytes large. */
function exactExtent(machine: Machine, place: Place, size: number | undefined): Place | undefined {
  if (size === undefined || !isDefinite(place)) return undefined;
  const { target } = machine.unit;
  const array = place.path.at(-1) === 0 ? holderOf(place) : undefined;
  return [array, place].find((candidate) => candidate && sizeOf(candidate.type, target) === size);
}

function looseExtent(machine: Machine, place: Place, buffer: BufferUse, size: number | undefined): Place {
  const extent = isElement(place) ? reachOf(place) : somewhereIn(place);
  const room = sizeOf(extent.type, machine.unit.target);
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
  // A sort leaves the elements in an unknown order.
  if (copies.source === copies.destination) return undefined;
  const source = soleTarget(pointerAt(invocation, copies.source));
  if (leavesNoTerminator(machine, invocation, destination, source, filled !== undefined, size)) {
    return markedCell('unterminated', invocation.node);
  }
  const copied = source && exactExtent(machine, source, size);
  if (!copied || copies.style !== 'bytes') return undefined;
  const isHeapCopy =
    destination.region.storage === 'heap' &&
    destination.path.join() === '0' &&
    copied.type.kind === 'array' &&
    copied.type.element.kind === 'pointer' &&
    sameType(destination.type, copied.type.element);
  if (filled ? !sameType(filled.type, copied.type) : !isHeapCopy) return undefined;
  return mapCells(machine.contentOf(copied), carried(copied));
}

/** `strncpy(unit, "millibar", sizeof unit)`, or `memcpy(fresh, text, strlen(text))`. */
function leavesNoTerminator(
  machine: Machine,
  { node }: Invocation,
  destination: Place,
  source: Place | undefined,
  fillsAll: boolean,
  size: number | undefined,
): boolean {
  if (!isCharacter(destination.type) || !isDefinite(destination) || destination.path.at(-1) !== 0) return false;
  if (!fillsAll && !isSurelyUnset(machine.contentOf(reachOf(destination)))) return false;
  const origin = source?.region.origin ?? constantTextOf(source?.region.variable);
  const text = origin?.kind === 'string' && source?.path[0] === 0 ? origin.value : undefined;
  const count = (size ?? NaN) / (sizeOf(destination.type, machine.unit.target) ?? NaN);
  if (text !== undefined && count <= text.length) return !text.slice(0, count).includes('\0');
  const [, from, length] = node.arguments.map(withoutCasts);
  const measured =
    length?.kind === 'call' ? length.arguments[length.symbol?.behaviour?.measuresString ?? -1] : undefined;
  return from?.kind === 'variable' && measured?.kind === 'variable' && from.variable === measured.variable;
}

function constantTextOf(variable: Variable | undefined): Expression | undefined {
  const isFixed = variable?.type.kind === 'array' && variable.type.element.isConst;
  return isFixed ? writtenValue(variable.initializer) : undefined;
}
