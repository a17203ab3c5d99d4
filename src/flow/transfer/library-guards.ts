// Whether a library call looks at a field, given the fields beside it and the length that it is told.

import type { FieldRead } from '../../library/behaviour.js';
import { scalarValueOf } from '../../semantics/modification.js';
import type { Expression } from '../../semantics/tree.js';
import { descendants, withoutCasts } from '../../semantics/walk.js';
import type { Cell } from '../domain/cell.js';
import { isSurelyUnset, uniformCell } from '../domain/content.js';
import { isElement, type Place } from '../domain/place.js';
import type { Invocation } from './calls.js';
import { pointerAt } from './library-arguments.js';
import { fieldIn, leastOffsetOf } from './library-fields.js';
import type { Machine } from './machine.js';

type Guard = NonNullable<FieldRead['unless']>;

/** `structs` are all that the call is given in this argument. */
export function matters(machine: Machine, struct: Place, read: FieldRead, structs: readonly Place[]): boolean {
  const { path, alternative, unless, ifZero } = read;
  const cellOf = (name: string | undefined, holder = struct): Cell | undefined => {
    const field = name === undefined ? holder : fieldIn(holder, name);
    return field && uniformCell(machine.contentOf(field));
  };
  const isUnsetIn = (holder: Place): boolean => isSurelyUnset(cellOf(path[0], holder));
  if (alternative !== undefined) return isUnsetIn(struct) && isSurelyUnset(cellOf(alternative));
  if (ifZero !== undefined) return cellOf(ifZero)?.constant === 0n;
  if (!unless) return true;
  const guard = cellOf(unless.field);
  if (guard?.constant !== undefined) return !spares(guard.constant, unless);
  // The field may be set on just those paths, or by just those callers, where the guard asks for it.
  if (!isUnsetIn(struct)) return false;
  if (isSurelyUnset(guard)) return true;

  // A union keeps no value, nor does an array that a loop or a callee fills. The assignments show what is meant.
  const isInUnion = fieldIn(struct, unless.field)?.isExact === false;
  const isLost = machine.path !== undefined && isElement(struct) && (guard?.term?.key.startsWith('#') ?? true);
  if (!isInUnion && !isLost) return true;
  const values = valuesAssigned(machine, unless.field);
  if (values.some((value) => value !== undefined && spares(value, unless))) return false;
  return isInUnion ? values.length > 0 || isRivalAssigned(machine, struct, unless) : structs.every(isUnsetIn);
}

function spares(value: bigint, { limit }: Guard): boolean {
  return limit < 0n ? value < 0n : value >= 0n && value <= limit;
}

function valuesAssigned({ definition }: Machine, field: string): (bigint | undefined)[] {
  return descendants(definition.body, 'assignment')
    .filter(({ target }) => target.kind === 'member' && target.name === field)
    .map(({ value }) => value.constant ?? withoutCasts(value).constant);
}

/** As `sa_sigaction` is, in the union that holds `sa_handler`. */
function isRivalAssigned(machine: Machine, struct: Place, { field }: Guard): boolean {
  const type = fieldIn(struct, field)?.type;
  return type?.kind === 'record' && type.record.fields.some(({ name }) => valuesAssigned(machine, name).length > 0);
}

/** A length that is not known covers every field but a trailing text, unless it is the size of a struct. */
export function isWithinLength(
  machine: Machine,
  invocation: Invocation,
  { type }: Place,
  name: string | undefined,
  length: number | undefined,
): boolean {
  if (length === undefined || name === undefined || type.kind !== 'record') return true;
  const bytes = pointerAt(invocation, length).constant;
  if (bytes !== undefined) return bytes > leastOffsetOf(type.record, name, machine.unit.target);
  const last = type.record.fields.at(-1);
  return last?.name !== name || last.type.kind !== 'array' || measuresStruct(invocation.node.arguments[length]);
}

function measuresStruct(length: Expression | undefined): boolean {
  const value = length?.kind === 'variable' ? scalarValueOf(length.variable.initializer) : length;
  const size = value && withoutCasts(value);
  return size?.kind === 'sizeof' && size.measured.kind === 'record';
}
