// Lvalues: finding the places that an expression names, and loading from and storing to them.

import { receivingVariable } from '../../semantics/modification.js';
import { callOf, storeTo } from '../../semantics/shapes.js';
import { takesValue } from '../../semantics/shown-types.js';
import { describeExpression } from '../../semantics/source-text.js';
import type { Expression, Index, Member, Node, VariableUse } from '../../semantics/tree.js';
import { isByte, isCharacter, isScalar, pointeeOf } from '../../semantics/type-queries.js';
import type { Field, Type } from '../../semantics/types.js';
import type { Doubt } from '../../verdict/doubts.js';
import {
  mapTargets,
  NONE,
  owningCell,
  pointerCell,
  soleTarget,
  termCell,
  UNKNOWN_CELL,
  withDoubt,
  withMark,
  withStore,
  withTerm,
  type Cell,
} from '../domain/cell.js';
import { asCell, isCell, joinContents, mapCells, someCell, type Content } from '../domain/content.js';
import { firstElementOf, isDefinite, partOf, somewhereIn, viewedAs, wholeOf, type Place } from '../domain/place.js';
import { ANY_VALUE, assume, derivedTerm, rangeOfType, rootTerm, withRoots, type Term } from '../domain/term.js';
import { evaluateCall } from './calls.js';
import { checkAlive, checkRead, checkWrite, noteDoubtedRead } from './checks.js';
import { evaluate, evaluateCell } from './expressions.js';
import { temporaryOf } from './initializers.js';
import { isStdArray, locateInStdArray } from './library-classes.js';
import type { Machine } from './machine.js';
import { globalKeyOf } from './static-content.js';
import { adopted, keyOf, offsetPointer, rootsOf } from './values.js';

/** The address of an lvalue. On a single path, `term` names it by its shape. */
export type Address = Cell;

export function isLvalue(node: Expression): boolean {
  switch (node.kind) {
    case 'variable':
    case 'member':
    case 'index':
    case 'dereference':
    case 'string':
      return true;
    case 'cast':
      return node.isToReference;
    default:
      return node.kind === 'temporary' && node.form === 'compound-literal';
  }
}

export function locate(machine: Machine, node: Expression): Address {
  machine.budget.spend(1);
  switch (node.kind) {
    case 'variable':
      return locateVariable(machine, node);
    case 'member':
      return locateMember(machine, node);
    case 'index':
      return locateElement(machine, node);
    case 'dereference':
      if (!pointeeOf(node.operand.type)) return locateThroughObject(machine, node.operand);
      return follow(machine, evaluateCell(machine, node.operand), node.type, node);
    case 'string':
      return pointerCell(wholeOf(machine.regions.ofLiteral(node)));
    case 'comma':
      return locate(machine, node.right);
    case 'cast':
      if (node.isToReference) return follow(machine, locate(machine, node.operand), node.type, node);
      break;
    case 'temporary':
      if (node.form === 'compound-literal') return pointerCell(wholeOf(temporaryOf(machine, node)));
      break;
    case 'call':
      if (node.symbol?.type.result.kind === 'reference') return asCell(evaluateCall(machine, node));
  }
  machine.release(evaluate(machine, node));
  return machine.unknown();
}

function locateVariable(machine: Machine, node: VariableUse): Address {
  const globals = machine.caller?.globals;
  const told = globals?.size && node.variable.isGlobal ? globals.get(globalKeyOf(node.variable)) : undefined;
  if (told) return adopted(pointerCell(firstElementOf(wholeOf(told))), node.variable.type);
  const place = wholeOf(machine.regions.ofVariable(node.variable));
  if (node.variable.type.kind !== 'reference') return pointerCell(place);
  const referent = named(machine, pointerCell(place), asCell(machine.contentOf(place)), node.type);
  return follow(machine, referent, node.type, node);
}

function locateMember(machine: Machine, node: Member): Address {
  const object = locate(machine, node.object);
  const field = node.field ?? shownField(machine, object, node);
  if (!field || field.type.kind === 'reference') {
    if (!field) releaseUnknownObject(machine, object, node);
    else for (const place of object.targets) machine.release(machine.contentOf(partOf(place, field.name, field.type)));
    return shaped(machine, UNKNOWN_CELL, object, node.name);
  }
  if (object.targets.length === 0) return shaped(machine, UNKNOWN_CELL, object, field.name);
  const address = mapTargets(object, (place) => partOf(place, field.name, field.type));
  return shaped(machine, address, object, field.name);
}

/** A struct of unknown type has the fields that are used, for as long as it matters which of them are set. */
function shownField(machine: Machine, object: Address, node: Member): Pick<Field, 'name' | 'type'> | undefined {
  const place = node.object.type.kind === 'unknown' ? soleTarget(object) : undefined;
  if (!place?.isExact || place.type.kind !== 'unknown' || callOf(node)) return undefined;
  return someCell(machine.contentOf(place), ({ mark }) => mark !== undefined) ? node : undefined;
}

function releaseUnknownObject(machine: Machine, object: Address, node: Member): void {
  if (machine.keepsDoubts && node.object.type.kind === 'unknown')
    machine.writeDoubt = { kind: 'unknown-type', name: describeExpression(node.object) };
  machine.release(object);
  const target = machine.keepsDoubts ? soleTarget(object) : undefined;
  if (target && node.parent?.kind !== 'call') noteDoubtedRead(machine, target, node);
}

function locateElement(machine: Machine, node: Index): Address {
  if (isStdArray(node.base.type)) return locateInStdArray(machine, node);
  const element = pointeeOf(node.base.type);
  const base = element ? evaluateCell(machine, node.base) : locateThroughObject(machine, node.base);
  const index = evaluateCell(machine, node.index);
  if (!element) machine.release(index);
  if (base.targets.length > 0) checkAlive(machine, base, node);
  return offsetPointer(machine, base, (place) => viewedAs(place, node.type), index, 1);
}

/** An overloaded `*` or `[]`, or one on a type that we do not know. */
function locateThroughObject(machine: Machine, object: Expression): Address {
  const address = locate(machine, object);
  machine.release(address);
  return shaped(machine, UNKNOWN_CELL, address, '*');
}

function follow(machine: Machine, pointer: Cell, type: Type, site: Node): Address {
  if (pointer.term) assumeNotNull(machine, pointer.term);
  if (pointer.targets.length === 0) return pointer.constant === undefined ? pointer : machine.unknown();
  checkAlive(machine, pointer, site);
  if (pointer.targets.every((place) => place.type === type)) return pointer;
  return mapTargets(pointer, (place) => viewedAs(place, type));
}

/** A pointer that has been followed is not null, whatever a later test suggests. */
function assumeNotNull({ state }: Machine, subject: Term): void {
  state.knowledge = assume(state.knowledge, { subject, operator: '!=', constant: 0n }) ?? state.knowledge;
}

function shaped(machine: Machine, address: Address, object: Address, step: string): Address {
  if (!machine.path || soleTarget(address)?.isExact) return withTerm(address, undefined);
  return withTerm(address, derivedTerm(`${keyOf(object)}.${step}`, [object.term], ANY_VALUE));
}

/** `&x`, or an array's decay. */
export function addressAsValue(address: Address, decays: boolean): Cell {
  if (address.targets.length === 0) return address;
  for (const { region } of address.targets) region.isAddressed = true;
  return decays ? mapTargets(address, firstElementOf) : address;
}

/** The short way for the commonest expression: a scalar local that has been written. */
export function plainValueOf(machine: Machine, { variable }: VariableUse): Cell | undefined {
  if (machine.path || variable.storage === 'static' || variable.type.isVolatile || !isScalar(variable.type))
    return undefined;
  const content = machine.state.get(machine.regions.ofVariable(variable))?.content;
  return content && isCell(content) && !content.mark && !content.doubt ? content : undefined;
}

export function load(machine: Machine, address: Address, node: Expression, type = node.type): Content {
  if (type.kind === 'array') return addressAsValue(address, true);
  // Waiting on a flag is how a function lets an interrupt or a device fill what it has published.
  if (type.isVolatile) machine.followPublished();
  if (machine.keepsDoubts) noteForeignRead(machine, address, node);
  if (address === UNKNOWN_CELL && !machine.path) return address;
  if (type.kind === 'unknown') return loadUnknownType(machine, address, node);
  const target = soleTarget(address);
  let content: Content | undefined = address.isOpen ? UNKNOWN_CELL : undefined;
  for (const place of address.targets) {
    const held = machine.contentOf(place);
    const mayBeUnset = isScalar(type) && (held.parts || held.mark || held.doubt);
    if (mayBeUnset && !setsBits(node, place)) checkRead(machine, place, target !== undefined, { site: node });
    if (!place.isExact) machine.release(held);
    const value = place.isExact ? held : UNKNOWN_CELL;
    content = content ? joinContents(content, value) : value;
  }
  if (type.kind === 'record' && node.parent?.kind === 'call') machine.sources.set(node, target);
  if (machine.making && target && type.kind === 'record' && !receivingVariable(node))
    machine.making.copied.add(target.region);
  if (!isScalar(type)) return mapCells(content ?? UNKNOWN_CELL, carried(target));
  const cell =
    type.kind === 'pointer' ? adopted(asCell(content ?? UNKNOWN_CELL), type.pointee) : asCell(content ?? UNKNOWN_CELL);
  if (type.isVolatile && cell.targets.length === 0) return machine.unknown();
  const text = target && textOfCaller(machine, target, cell, type);
  return named(machine, address, text ?? withDoubt(withMark(cell, undefined), undefined), type);
}

function noteForeignRead(machine: Machine, { isOpen, targets }: Address, site: Expression): void {
  const isOfUnknown = site.kind === 'member' && !site.field;
  if (machine.path || isOfUnknown || (!isOpen && !targets.some(({ region }) => region.storage === 'caller'))) return;
  const name = describeExpression(site);
  machine.seen.doubted.push({ kind: 'unset-read', site, name, doubts: [{ kind: 'made-elsewhere' }] });
}

/** `word = (word & ~MASK) | bits` sets some bits of a word, as assigning a bit-field does. */
function setsBits(word: Expression, { region }: Place): boolean {
  // So does `walk->flags &= ~SLEEP`, in a function that sets up its caller's struct a bit at a time.
  if (region.storage === 'caller' && storeTo(word)?.operator === '&') return true;
  const masked = word.parent;
  const merged = masked?.parent;
  if (masked?.kind !== 'binary' || masked.operator !== '&' || merged?.kind !== 'binary') return false;
  const target = merged.operator === '|' && merged.parent?.kind === 'assignment' ? merged.parent.target : undefined;
  return target?.kind === word.kind && target.last.text === word.last.text;
}

/** It may be an array, and so be passing on its address. */
function loadUnknownType(machine: Machine, address: Address, node: Expression): Cell {
  const target = soleTarget(address);
  const cell = target?.isExact ? asCell(machine.contentOf(target)) : UNKNOWN_CELL;
  if (target && cell.mark && takesValue(node) && !setsBits(node, target)) {
    checkRead(machine, target, true, { site: node });
    return named(machine, address, withMark(cell, undefined), node.type);
  }
  if (cell.mark || cell.targets.length > 0 || (target && machine.contentOf(target).parts)) {
    const doubt: Doubt = { kind: 'unknown-type', name: describeExpression(node) };
    for (const place of address.targets) machine.clobber(somewhereIn(place), doubt);
  }
  if (target && machine.keepsDoubts) noteDoubtedRead(machine, target, node);
  if (!cell.mark && cell.targets.length === 0) return named(machine, address, withDoubt(cell, undefined), node.type);
  return named(machine, address, target ? asCell(machine.contentOf(target)) : UNKNOWN_CELL, node.type);
}

/** A struct copy takes unset fields along, but not marks that speak of the place copied from. */
export function carried(source: Place | undefined): (cell: Cell) => Cell {
  return (cell) => {
    const { mark } = cell;
    const staysBehind = mark?.kind === 'incoming' || mark?.kind === 'ended' || !source;
    return staysBehind ? withMark(cell, undefined) : cell;
  };
}

/** A string pointer that the caller left in a struct, so that writing or freeing it can be laid at the call. */
function textOfCaller(machine: Machine, { region, path, isExact }: Place, cell: Cell, type: Type): Cell | undefined {
  if (cell.mark?.kind !== 'incoming' || !cell.isCertain || !isExact) return undefined;
  if (type.kind !== 'pointer' || !isByte(type.pointee) || type.pointee.isConst) return undefined;
  const via = region.storage === 'caller' ? path : [0, ...path];
  const text = machine.regions.behind(region.parameter, type.pointee, undefined, via);
  return owningCell(firstElementOf(wholeOf(text)));
}

/** On a single path, an unknown value is named after where it lies. */
function named(machine: Machine, address: Address, cell: Cell, type: Type): Cell {
  if (!machine.path || cell.constant !== undefined) return cell;
  const target = soleTarget(address);
  const isTracked = target !== undefined && isDefinite(target);
  if (cell.term && (cell.term.key[0] !== '#' || cell.targets.length > 0)) return cell;
  const where = isTracked ? `&${target.region.id}.${target.path.join('.')}` : keyOf(address);
  const stored = isTracked ? undefined : machine.state.stored.get(where);
  if (stored) return stored;
  const isInput = isTracked && !cell.term && target.region.variable?.storage === 'parameter' && type.kind !== 'pointer';
  const own = rootTerm(`*${where}${cell.term?.key ?? ''}`, isInput ? 'input' : 'memory', rangeOfType(type));
  const term = isInput ? own : withRoots(own, rootsOf(address), 'memory');
  return cell.targets.length > 0 ? withTerm(cell, term) : termCell(term);
}

export function store(machine: Machine, address: Address, content: Content, target: Expression, site: Node): void {
  if (target.kind !== 'variable' || target.variable.type.kind === 'reference')
    checkWrite(machine, address, { site: target });
  const value = stamped(content, site);
  const sole = soleTarget(address);
  if (address.isOpen) {
    // A pointer that is stored through an unknown one is not followed by that store.
    machine.forgetShared();
    if (target.type.isVolatile) machine.release(value);
    else machine.publish(value);
  }
  for (const place of address.targets) {
    if (isCharacter(target.type) && replacesPlaceholder(machine, place, asCell(value))) continue;
    if (isCharacter(target.type)) machine.mayTerminate(place);
    machine.write(place, value, sole !== undefined);
    if (place.region.variable && place.path.length === 0) nameAfter(place, value);
  }
  if (machine.path && isCell(value) && !(sole && isDefinite(sole))) {
    const kept = value.targets.length > 0 ? machine.unknown() : value;
    machine.state.stored = machine.state.stored.with(keyOf(address), kept);
  }
}

/** `char hex[4] = "0xXX"; hex[2] = high;` puts a character where the literal kept a place for one. */
function replacesPlaceholder(machine: Machine, place: Place, { constant }: Cell): boolean {
  const { mark } = isDefinite(place) ? asCell(machine.contentOf(place)) : UNKNOWN_CELL;
  return (
    mark?.kind === 'unterminated' && constant !== 0n && 'first' in mark.origin && mark.origin.first.kind === 'string'
  );
}

/** Remembers where pointers were stored, for the notes. */
export function stamped(content: Content, site: Node): Content {
  return isCell(content) ? withStore(content, site) : mapCells(content, (cell) => withStore(cell, site));
}

/** Heap memory is called after the first variable that points at it. */
export function nameAfter({ region: { variable } }: Place, value: Content): void {
  for (const { region } of value.parts ? NONE : value.targets) {
    if (region.origin?.kind === 'call' || region.origin?.kind === 'new') region.holder ??= variable;
  }
}
