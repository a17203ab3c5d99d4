// Library calls that take a length or a string pointer by address, or that keep a pointer.

import type { Behaviour, LengthUse } from '../../library/behaviour.js';
import { NOWHERE } from '../../library/records.js';
import type { Variable } from '../../semantics/symbols.js';
import { pointerTo, VOID } from '../../semantics/type-builders.js';
import { someNode } from '../../semantics/walk.js';
import { soleTarget, UNKNOWN_CELL, withStore, withTargets, type Cell } from '../domain/cell.js';
import { asCell } from '../domain/content.js';
import { wholeOf, type Place } from '../domain/place.js';
import type { Invocation } from './calls.js';
import { checkRead, checkScan, checkWrite } from './checks.js';
import { actorAt, literalAt, pointerAt, pointerWrittenAt } from './library-arguments.js';
import type { Machine } from './machine.js';

/** Stands for the entry that was put into the environment last. */
const ENVIRONMENT: Variable = {
  kind: 'variable',
  name: 'environ',
  at: NOWHERE,
  type: pointerTo(VOID),
  declaredType: pointerTo(VOID),
  storage: 'static',
  isGlobal: true,
  linkName: undefined,
  isDefined: false,
  parameterIndex: -1,
  initializer: undefined,
  attributes: [],
};

export function applyLength(machine: Machine, invocation: Invocation, { argument, buffer }: LengthUse): void {
  const length = soleTarget(pointerAt(invocation, argument));
  const room = pointerAt(invocation, buffer);
  if (length && room.constant !== 0n) checkRead(machine, length, true, actorAt(invocation, argument));
  for (const place of pointerWrittenAt(machine, invocation, argument).targets) machine.clobber(place);
}

export function cutString(machine: Machine, invocation: Invocation, cuts: NonNullable<Behaviour['cuts']>): void {
  const holder = soleTarget(pointerAt(invocation, cuts.argument));
  if (!holder?.isExact) return;
  const text = asCell(machine.contentOf(holder));
  const actor = actorAt(invocation, cuts.argument);
  const separators = typeof cuts.separators === 'string' ? cuts.separators : literalAt(invocation, cuts.separators);
  const cut = text.targets.filter((place) => mayHoldAny(place, separators));
  checkScan(machine, text, actor);
  if (cut.length > 0)
    checkWrite(machine, withTargets(text, cut, text.isOpen || cut.length < text.targets.length), actor);
}

/** A search finds nothing in a literal that lacks the characters. */
export function placesSearched(invocation: Invocation, text: Cell, seeks: number | undefined): readonly Place[] {
  if (seeks === undefined) return text.targets;
  const code = invocation.node.arguments[seeks]?.constant;
  const sought = code === undefined ? literalAt(invocation, seeks) : code > 0n ? String.fromCharCode(Number(code)) : '';
  return sought ? text.targets.filter((place) => mayHoldAny(place, sought)) : text.targets;
}

function mayHoldAny({ region: { origin, remote } }: Place, characters: string | undefined): boolean {
  const written = remote && /^"([^\\]*)"$/.exec(remote.name)?.[1];
  const text = origin?.kind === 'string' ? origin.value : written;
  return text === undefined || [...text].some((character) => characters?.includes(character) ?? true);
}

/** Any change may replace the entry that was kept before. The C library of Windows keeps a copy. */
export function changeEnvironment(machine: Machine, invocation: Invocation, kept: number | undefined): void {
  const isKept = kept !== undefined && !machine.unit.target.isWindows && !startsProgram(machine);
  const entry = isKept ? withStore(pointerAt(invocation, kept), invocation.node) : UNKNOWN_CELL;
  machine.write(wholeOf(machine.regions.ofVariable(ENVIRONMENT)), entry, true);
}

/** The entry is then meant for that program, and the function is not expected to return. */
function startsProgram({ definition }: Machine): boolean {
  return someNode(definition.body, (node) => node.kind === 'call' && node.symbol?.behaviour?.replacesProcess === true);
}
