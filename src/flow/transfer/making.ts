// The machine's second way of running, which follows new objects to see which of their fields get set. Only code that
// names a field can set it, so handing an object out writes nothing:
//   job = malloc(sizeof *job); queue_push(queue, job); job->id = id;       every field but `id` stays unset

import { isSystemStruct } from '../../library/index.js';
import { calleeTypeOf } from '../../semantics/shapes.js';
import { calleeName, describeExpression } from '../../semantics/source-text.js';
import type { Call, Node } from '../../semantics/tree.js';
import {
  calledType,
  innermostElement,
  isBoolean,
  isByte,
  isScalar,
  pointeeOf,
  recordOf,
  withoutReference,
} from '../../semantics/type-queries.js';
import type { Field, Type } from '../../semantics/types.js';
import { usesIn } from '../../semantics/uses.js';
import { ancestors, someNode, withoutCasts } from '../../semantics/walk.js';
import { isIndex, samePath } from '../domain/access-path.js';
import { NONE } from '../domain/cell.js';
import { asCell, isSurelyUnset, pointsInto, type Content } from '../domain/content.js';
import { descend, firstElementOf, memberOf, partOf, wholeOf, type Place, type Region } from '../domain/place.js';
import type { Invocation } from './calls.js';
import type { Machine } from './machine.js';

export class Making {
  /** What each object held when this function got it. */
  readonly births = new Map<Region, Content>();
  /** Code of the project that cannot be followed was given them, and may name their fields. */
  readonly lost = new Set<Region>();
  /** The locals that were copied whole into memory that lives on. */
  readonly copied = new Set<Region>();
  /** What a local held when it first went to an unseen function that may fill it. */
  readonly given = new Map<Region, Content>();
  /** What some path through a callee reads while it is unset. */
  readonly readByCallee: Place[] = [];
}

/** Code outside the project cannot name what is in it. Untyped memory is judged where its type is known. */
export function hasOwnFields(type: Type): boolean {
  const element = innermostElement(type);
  const record = recordOf(element);
  if (!record) return element.kind === 'void';
  return (
    record.libraryName === undefined && !isSystemStruct(record) && record.at !== undefined && record.keyword !== 'union'
  );
}

/** Before a call that has no summary. It may fill an object as raw bytes, or by a type that it was built with. */
export function handOverInMaking(machine: Machine, making: Making, { node, values }: Invocation): void {
  const { symbol, callee } = node;
  const parameters = calleeTypeOf(node)?.parameters;
  const isKnown = symbol?.behaviour !== undefined;
  const isOurs = (): boolean =>
    symbol?.method !== undefined ||
    (symbol || callee.kind === 'opaque' ? machine.unit.hasBody(node) : parameters !== undefined);
  const isUnseenMethod = ({ type }: Place): boolean =>
    symbol?.method?.isVirtual === false && symbol.method.owner === recordOf(type) && !machine.unit.hasBody(node);
  // A container keeps a copy.
  const isKept = callee.kind === 'member' && /push|insert|append|emplace|enqueue|add/.test(callee.name);
  for (const given of isKept ? node.arguments : []) {
    const region = given.kind === 'variable' && recordOf(given.type) ? machine.regions.find(given.variable) : undefined;
    if (region) making.copied.add(region);
  }
  values.forEach((value, index) => {
    const parameter = parameters?.[index];
    const declared = parameter && (pointeeOf(parameter) ?? withoutReference(parameter));
    const access = symbol?.behaviour?.buffers.find(({ argument }) => argument === index)?.access;
    if (declared?.isConst || access === 'read' || (!parameter && symbol?.method?.isConst)) return;
    for (const place of asCell(value).targets) {
      const content = machine.state.get(place.region)?.content;
      if (!content) continue;
      if (access || takesBytes(node, index)) fillBytes(machine, place, spansMembers(node, place));
      else if (isKnown || !hasOwnFields(place.type)) continue;
      // A method of its own class can name every member.
      else if (isRelease(node) || isUnseenMethod(place)) machine.clobber(wholeOf(place.region));
      else if (place.path.some((step) => !isIndex(step)) && !machine.contentOf(place).parts) machine.clobber(place);
      else if (isOurs()) making.lost.add(place.region);
      else if (declared?.kind === 'record' || isMacroOver(node)) {
        if (!making.given.has(place.region)) making.given.set(place.region, content);
        fillBytes(machine, place, false);
      } else making.lost.add(place.region);
    }
  });
}

/** Bytes that are written from a member on stay within it, unless their count shows that they span more. */
export function fillBytes(machine: Machine, place: Place, isSpan: boolean): void {
  // `memcpy(object + 1, text, length)` fills what lies behind it.
  if (!isSpan && samePath(place.path, [1])) return;
  machine.clobber(isSpan ? wholeOf(place.region) : memberOf(place));
}

/** `memset(&object->first, 0, sizeof *object - offsetof(struct object, first))` */
function spansMembers({ arguments: given }: Call, { region, path, type }: Place): boolean {
  const whole = recordOf(innermostElement(region.type));
  const isSpan = (node: Node): boolean =>
    node.kind === 'offsetof' ||
    (node.kind === 'sizeof' && recordOf(node.measured) === whole && whole !== recordOf(type)) ||
    (node.kind === 'binary' && node.operator === '-' && pointeeOf(withoutCasts(node.right).type) !== undefined);
  const sizes = given.filter((size) => size.type.kind !== 'pointer');
  const isMeasured = sizes.some((size) => withoutCasts(size).kind === 'sizeof');
  const isNumber = isScalar(type) && !isIndex(path.at(-1));
  return sizes.some((size) => someNode(size, isSpan)) || (isNumber && !isMeasured && sizes.length > 0);
}

/**
 * A write to somewhere in an object, as through a cast, sets only what another type may share with it: its first member
 * and its links. Returns whether the place is such a one.
 */
export function absorbsVagueWrite(machine: Machine, making: Making, place: Place): boolean {
  const { region, path, isExact } = place;
  if (isExact) return false;
  const held = descend(wholeOf(region), path);
  const object = held.type.kind === 'array' ? firstElementOf(held) : held;
  const record = recordOf(object.type);
  if (!record || !hasOwnFields(object.type)) return false;
  // A loop that clears it byte by byte.
  const storesByte = (node: Node): boolean =>
    node.kind === 'assignment' && isByte(node.target.type) && node.value.constant === 0n;
  const { site } = machine;
  if (site && 'kind' in site && someNode(site, storesByte) && [...ancestors(site)].some(({ kind }) => kind === 'loop'))
    return false;
  making.lost.add(region);
  const isShared = ({ type }: Field, index: number): boolean =>
    index === 0 ? !record.isCpp || type.kind === 'record' : index < 3 && recordOf(pointeeOf(type)) === record;
  for (const { name, type } of record.fields.filter(isShared)) machine.clobber(partOf(object, name, type));
  return true;
}

/** `ioctl(fd, GET, &state)`, or `receive(&state, sizeof state)`. */
function takesBytes({ symbol, arguments: given }: Call, index: number): boolean {
  const argument = given[index];
  if (!argument || given.some(({ type }) => calledType(type))) return false;
  if (symbol?.behaviour) return symbol.behaviour.frees === undefined && symbol.behaviour.format === undefined;
  const own = pointeeOf(withoutCasts(argument).type);
  return given.some((size) =>
    someNode(size, (node) => node.kind === 'sizeof' && recordOf(node.measured) === recordOf(own)),
  );
}

export function isSwap(call: Call): boolean {
  return /^(?:std::)?swap$/.test(calleeName(call));
}

export function isRelease(call: Call): boolean {
  return /free|destroy|release|unref|delete|finalize|close/i.test(calleeName(call));
}

/** `CLEAR(object)` */
function isMacroOver(call: Call): boolean {
  const name = call.callee.kind === 'opaque' ? calleeName(call) : undefined;
  return (
    name !== undefined && (/zero|clear|memset/i.test(name) || (call.arguments.length === 1 && !/[a-z]/.test(name)))
  );
}

/** At the end of a block that leaves the function: the object gets out, on a way that tells of no failure. */
export function isHandedOut({ state, seen, definition, self, site }: Machine, region: Region): boolean {
  const { returned } = seen;
  if ((returned && pointsInto(returned, region)) || region === self) return state.get(region) !== undefined;
  if (!state.get(region)?.isShared) return false;
  if (!returned) return true;
  const { constant, targets = NONE } = asCell(returned);
  const { result } = definition;
  if (result.kind === 'pointer') return constant !== 0n && targets.length > 0;
  const status = site?.kind === 'return' ? site.value : undefined;
  if (status && /(?:^|_)(?:E?OK|SUCCESS|GOOD)$/.test(describeExpression(status))) return true;
  const returnsTruth = usesIn(definition).events.some(
    (event) => event.kind === 'return' && event.value !== undefined && /true$/i.test(describeExpression(event.value)),
  );
  return constant === (returnsTruth || isBoolean(result) ? 1n : 0n);
}

export function isLeftUnset(machine: Machine, place: Place): boolean {
  return isSurelyUnset(machine.contentOf(place)) && isHandedOut(machine, place.region);
}
