// The fields that a library call reads and writes in the structs that it is given.

import type { FieldRead, StructUse } from '../../library/behaviour.js';
import { MINDED_BY } from '../../library/structs.js';
import { timeFieldsParsed, timeFieldsPrinted } from '../../library/time-formats.js';
import type { Token } from '../../preprocess/token.js';
import { isByte, isScalar } from '../../semantics/type-queries.js';
import { withoutCasts } from '../../semantics/walk.js';
import { descend, isElement, reachOf, type Place } from '../domain/place.js';
import type { Invocation } from './calls.js';
import { checkRead } from './checks.js';
import { actorAt, literalAt, pointerAt, pointerWrittenAt } from './library-arguments.js';
import { fieldIn, structsBehind } from './library-fields.js';
import { isWithinLength, matters } from './library-guards.js';
import type { Machine } from './machine.js';

export function readStructs(machine: Machine, invocation: Invocation, uses: readonly StructUse[]): void {
  const { suspicions } = machine.seen;
  const before = suspicions.length;
  for (const use of uses) {
    if (!isChosen(invocation, use)) continue;
    const reads = [...use.reads, ...printedFields(invocation, use)];
    const count = use.count === undefined ? BigInt(use.fixedCount ?? 1) : pointerAt(invocation, use.count).constant;
    const structs = structsBehind(pointerAt(invocation, use.argument), count);
    for (const struct of structs) {
      for (const read of reads) {
        const [name] = read.path;
        // What only some systems mind adds nothing to another finding, and a summary could not tell it from the rest.
        if (MINDED_BY.has(name ?? '') && (machine.caller || suspicions.length > before)) continue;
        const place = partAt(struct, read.path);
        const isGiven = place && isWithinLength(machine, invocation, struct, name, use.length);
        if (isGiven && matters(machine, struct, read, structs))
          checkRead(machine, place, true, actorAt(invocation, use.argument));
      }
    }
  }
}

/** Adds the arguments of which nothing else is written to `described`. */
export function writeStructs(
  machine: Machine,
  invocation: Invocation,
  uses: readonly StructUse[],
  described: Set<number>,
): void {
  for (const use of uses) {
    const paths = isChosen(invocation, use) ? writtenPaths(invocation, use) : 'unknown';
    if (paths === 'unknown') continue;
    const pointer = pointerAt(invocation, use.argument);
    described.add(use.argument);
    for (const place of pointer.targets) machine.release(machine.contentOf(isElement(place) ? reachOf(place) : place));
    if (paths.length === 0) continue;
    for (const place of pointerWrittenAt(machine, invocation, use.argument).targets) {
      const parts = paths.flatMap((path) => partAt(place, path) ?? []);
      for (const part of parts.length > 0 ? parts : [reachOf(place)]) machine.clobber(part);
    }
  }
}

/** A command goes by its macro's name, whether or not a header defines that. */
function isChosen({ node }: Invocation, { command }: StructUse): boolean {
  if (!command) return true;
  const given = node.arguments[command.argument];
  if (!given) return false;
  const value = withoutCasts(given);
  if (value.first === value.last && command.names.includes(value.first.text)) return true;
  return command.names.some((name) => comesFrom(value.first, name) && comesFrom(value.last, name));
}

function comesFrom({ expansion }: Token, macro: string): boolean {
  for (let use = expansion; use; use = use.parent) if (use.macroName === macro) return true;
  return false;
}

/** An empty path asks for the object itself, which a byte of a buffer is not. */
function partAt(place: Place, [name, ...rest]: FieldRead['path']): Place | undefined {
  const { type, isExact } = place;
  if (name === undefined)
    return isExact && (type.kind === 'record' || (isScalar(type) && !isByte(type))) ? place : undefined;
  const field = fieldIn(place, name);
  return field && descend(field, rest);
}

function printedFields(invocation: Invocation, { timeFormat }: StructUse): FieldRead[] {
  const format = timeFormat?.access === 'read' ? literalAt(invocation, timeFormat.argument) : undefined;
  return timeFieldsPrinted(format ?? '').map((field) => ({ path: [field] }));
}

function writtenPaths(invocation: Invocation, { writes, timeFormat }: StructUse): StructUse['writes'] {
  if (timeFormat?.access !== 'write') return writes;
  const format = literalAt(invocation, timeFormat.argument);
  const fields = format === undefined ? undefined : timeFieldsParsed(format);
  return fields?.map((field) => [field]) ?? 'unknown';
}
