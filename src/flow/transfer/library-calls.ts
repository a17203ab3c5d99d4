// Applies a behaviour from the library table.

import type { Behaviour, BufferUse } from '../../library/behaviour.js';
import { parseFormat } from '../../semantics/conversions.js';
import type { Call } from '../../semantics/tree.js';
import { arrayOf, VOID } from '../../semantics/type-builders.js';
import { innermostElement, isCharacter, pointeeOf } from '../../semantics/type-queries.js';
import { behaviourOf } from '../callees/wrappers/wrappers.js';
import {
  markedCell,
  NONE,
  soleTarget,
  UNKNOWN_CELL,
  withNullness,
  withTargets,
  withTerm,
  ZERO_CELL,
} from '../domain/cell.js';
import { asCell, uniformCell, type Content } from '../domain/content.js';
import { isElement, moved, reachOf, type Place } from '../domain/place.js';
import type { Invocation } from './calls.js';
import { checkFree, checkRead, checkScan, checkWrite } from './checks.js';
import { allocate } from './heap.js';
import { actorAt, bytesOf, pointerAt } from './library-arguments.js';
import { buffersUsed } from './library-exemptions.js';
import { failureOf, noteFailure } from './library-failures.js';
import { applyLength, changeEnvironment, cutString, placesSearched } from './library-pointers.js';
import { readStructs, writeStructs } from './library-structs.js';
import { checkVectors } from './library-vectors.js';
import { writeBuffer } from './library-writes.js';
import type { Machine } from './machine.js';
import { checkUnsetBytes } from './unset-bytes.js';

export function applyBehaviour(machine: Machine, invocation: Invocation, behaviour: Behaviour): Content | undefined {
  const { node, values } = invocation;
  const described = new Set(behaviour.buffers.map(({ argument }) => argument));
  const buffers = buffersUsed(machine, invocation, behaviour);
  checkBytesOf(machine, invocation, behaviour);
  if (behaviour.vectors) checkVectors(machine, invocation, behaviour.vectors);
  if (behaviour.structs) readStructs(machine, invocation, behaviour.structs);
  if (behaviour.cuts) cutString(machine, invocation, behaviour.cuts);
  for (const buffer of buffers) if (buffer.access !== 'write') readBuffer(machine, invocation, behaviour, buffer);
  for (const length of behaviour.lengths ?? NONE) {
    applyLength(machine, invocation, length);
    described.add(length.argument);
  }
  if (behaviour.structs) writeStructs(machine, invocation, behaviour.structs, described);
  if (behaviour.format && !behaviour.format.isVaList) applyFormat(machine, invocation, behaviour.format, described);
  const failure = failureOf(machine, invocation, behaviour);
  for (const buffer of buffers) if (buffer.access !== 'read') writeBuffer(machine, invocation, behaviour, buffer);
  if (behaviour.frees !== undefined) {
    checkFree(machine, pointerAt(invocation, behaviour.frees), actorAt(invocation, behaviour.frees));
    if (!behaviour.allocates) described.add(behaviour.frees);
  }
  values.forEach((value, index) => {
    if (!described.has(index) && index !== behaviour.passesValue) machine.release(value);
  });
  const callsBack = node.arguments.some(({ type }) => (pointeeOf(type) ?? type).kind === 'function');
  if (callsBack || behaviour.synchronizes) machine.forgetShared();
  else if (machine.state.published.length > 0 && mayFollowPointers(node, described)) machine.followPublished();
  if (behaviour.environment) changeEnvironment(machine, invocation, behaviour.environment.keeps);
  return failure ? noteFailure(machine, invocation, failure) : resultOf(machine, invocation, behaviour);
}

function mayFollowPointers({ arguments: given }: Call, described: ReadonlySet<number>): boolean {
  return given.some(({ type }, index) => !described.has(index) && (type.kind === 'pointer' || type.kind === 'unknown'));
}

/** Struct bytes that a project's wrapper around `write` or `memcmp` is given. */
export function checkRawBytes(machine: Machine, invocation: Invocation): void {
  const isStructOfOurs = ({ region, type }: Place): boolean => region.storage !== 'caller' && type.kind === 'record';
  const hasSize = invocation.node.arguments.some(({ kind }) => kind === 'sizeof');
  if (machine.caller || !hasSize || !invocation.values.some((value) => asCell(value).targets.some(isStructOfOurs)))
    return;
  const behaviour = behaviourOf(invocation.node, machine.unit);
  if (behaviour) checkBytesOf(machine, invocation, behaviour);
}

function checkBytesOf(machine: Machine, invocation: Invocation, behaviour: Behaviour): void {
  for (const buffer of behaviour.buffers) {
    const isEmitted = buffer.argument === behaviour.emits;
    if (!isEmitted && !behaviour.compares?.includes(buffer.argument)) continue;
    const place = soleTarget(pointerAt(invocation, buffer.argument));
    const size = bytesOf(machine, invocation, buffer);
    const actor = { site: invocation.node };
    if (place && size !== 0)
      checkUnsetBytes(machine, isEmitted ? 'unset-bytes-emitted' : 'padding-compared', place, size, actor);
  }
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

function applyFormat(
  machine: Machine,
  invocation: Invocation,
  { argument, style }: NonNullable<Behaviour['format']>,
  described: Set<number>,
): void {
  const origin = soleTarget(pointerAt(invocation, argument))?.region.origin;
  const indices = [...invocation.values.keys()].slice(argument + 1);
  const format =
    style === 'printf' && origin?.kind === 'string' ? parseFormat(origin.value ?? '', style, indices) : undefined;
  const strings = format?.conversions.filter(({ letter, hasPrecision }) => letter === 's' && !hasPrecision) ?? NONE;
  for (const index of indices) {
    const pointer = pointerAt(invocation, index);
    if (style === 'scanf') {
      checkWrite(machine, pointer, actorAt(invocation, index));
      for (const place of pointer.targets) machine.clobber(isElement(place) ? reachOf(place) : place);
      if (pointer.isOpen) machine.forgetShared();
    } else if (strings.some((conversion) => conversion.argument === index)) {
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
    const targets = placesSearched(invocation, pointer, behaviour.seeks).map((place) => moved(place, undefined));
    if (targets.length === 0) return undefined;
    return withTerm(withNullness(withTargets(pointer, targets), true), machine.unknown().term);
  }
  if (!allocates) return undefined;
  const type = arrayOf(pointeeOf(node.type) ?? VOID, undefined);
  const content = { unset: markedCell('unset', node), zeroed: ZERO_CELL, copied: UNKNOWN_CELL }[allocates.contents];
  return allocate(machine, node, type, content, allocates.isOnStack ? 'automatic' : 'heap');
}
