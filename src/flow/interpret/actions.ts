// Runs a function's entry, and the actions of a block.

import type { Variable } from '../../semantics/symbols.js';
import type { Expression, MemberInitializer, RangeLoop, Return, VariableDeclaration } from '../../semantics/tree.js';
import { recordType } from '../../semantics/type-builders.js';
import { isScalar, withBases } from '../../semantics/type-queries.js';
import type { Type } from '../../semantics/types.js';
import { withoutCasts } from '../../semantics/walk.js';
import type { Action } from '../graph/graph.js';
import {
  type Cell,
  joinCells,
  markedCell,
  NONE,
  owningCell,
  pointerCell,
  truthCell,
  UNKNOWN_CELL,
  withStore,
} from '../memory/cell.js';
import { asCell, type Content, forEachTarget } from '../memory/content.js';
import { firstElementOf, partOf, type Place, type Region, wholeOf } from '../memory/place.js';
import { isLvalue, load, locate, nameAfter } from './access.js';
import { suspectTargets } from './checks.js';
import { evaluate, evaluateAs, escapeOperand } from './expressions.js';
import { defaultContent, initialContent } from './initializers.js';
import type { Machine } from './machine.js';
import { offsetPointer } from './values.js';

/** The memory behind each parameter, then that behind `this`. */
export function enter(machine: Machine): (Region | undefined)[] {
  const { definition, regions } = machine;
  const incoming = markedCell('incoming', definition);
  const behind = (index: number, element: Type, holder: Variable | undefined): Region => {
    const region = regions.behind(index, element, holder);
    machine.create(region, incoming, true);
    return region;
  };
  const memory = definition.parameters.map((variable, index) => {
    const { type } = variable;
    const element = type.kind === 'pointer' ? type.pointee : type.kind === 'reference' ? type.referent : undefined;
    const region = element && element.kind !== 'function' ? behind(index, element, variable) : undefined;
    const start = region && firstElementOf(wholeOf(region));
    const pointer = start && (type.kind === 'pointer' ? owningCell(start) : pointerCell(start));
    machine.create(regions.ofVariable(variable), pointer ?? (type.kind === 'record' ? incoming : UNKNOWN_CELL));
    return region;
  });
  seedFirstCall(machine);
  const method = definition.symbol?.method;
  if (method && !method.isStatic) machine.self = behind(memory.length, recordType(method.owner), undefined);
  return machine.self ? [...memory, machine.self] : memory;
}

/** A static pointer that only this function re-points still leads to its literal in the first call. */
export function seedFirstCall(machine: Machine): void {
  for (const { variable, literal } of machine.surroundings.repointedOnlyBy(machine.definition)) {
    const region = machine.regions.ofVariable(variable);
    const pointer = withStore(pointerCell(firstElementOf(wholeOf(machine.regions.ofLiteral(literal)))), literal);
    const content = machine.suspect ? pointer : joinCells(pointer, UNKNOWN_CELL);
    machine.state.set(region, { region, content, isShared: true });
  }
}

export function perform(machine: Machine, action: Action): void {
  if (action.kind === 'change-scope') return changeScope(machine, action);
  if (action.kind === 'return' && !action.node.value) return;
  machine.doubt = undefined;
  switch (action.kind) {
    case 'evaluate':
      return discard(machine, action.node);
    case 'declare':
      declare(machine, action.node);
      break;
    case 'hold':
      hold(machine, action.holder, action.value);
      break;
    case 'initialize-member':
      initializeMember(machine, action.node);
      break;
    case 'next-element':
      nextElement(machine, action.node);
      break;
    case 'return':
      returnValue(machine, action.node);
  }
  machine.state.doubt = undefined;
}

function discard(machine: Machine, node: Expression): void {
  if (node.constant !== undefined) return;
  if (isLvalue(node)) locate(machine, node);
  else evaluate(machine, node);
  // An unknown macro on a line of its own may jump anywhere.
  machine.state.doubt = node.kind === 'opaque' ? 'unknown' : node.kind === 'call' ? machine.doubt : undefined;
}

function declare(machine: Machine, { variable, initializer }: VariableDeclaration): void {
  const region = machine.regions.ofVariable(variable);
  const isTracked = !variable.attributes.includes('asm');
  const value = initializer?.kind === 'value-initializer' ? withoutCasts(initializer.value) : undefined;
  // `int x = x;` is how people tell compilers to keep quiet.
  const isSelfInitialized = value?.kind === 'variable' && value.variable === variable;
  const unset = isTracked && !isSelfInitialized && (!initializer || isScalar(variable.type));
  machine.create(region, unset ? defaultContent(variable.type, variable.at) : UNKNOWN_CELL);
  if (!initializer || isSelfInitialized) return;
  const isBinding = variable.type.kind === 'reference' && initializer.kind === 'value-initializer';
  const content = isBinding
    ? evaluateAs(machine, initializer.value, variable.type)
    : initialContent(machine, initializer);
  machine.write(wholeOf(region), content, true);
  nameAfter(wholeOf(region), content);
}

function hold(machine: Machine, holder: Expression, value: Expression | boolean | undefined): void {
  let content: Content;
  if (value === undefined) content = machine.unknown();
  else if (typeof value === 'boolean') content = truthCell(value);
  else if (holder.kind === 'conditional' && mayBeBound(machine, holder)) content = escapedOperand(machine, value);
  else
    content =
      holder.type.kind === 'unknown' || holder.type.kind === 'array'
        ? evaluate(machine, value)
        : evaluateAs(machine, value, holder.type);
  const region = machine.regions.holding(holder);
  machine.state.set(region, { region, content, isShared: false });
}

/** In C++ `(c ? a : b)` may be assigned to, or bound to a reference. */
function mayBeBound(machine: Machine, node: Expression): boolean {
  const { parent } = node;
  if (machine.surroundings.language !== 'c++') return false;
  if (parent?.kind === 'assignment') return parent.target === node;
  const declared = parent?.parent?.kind === 'variable-declaration' ? parent.parent.variable.type : undefined;
  return parent?.kind === 'address' || parent?.kind === 'member' || declared?.kind === 'reference';
}

function escapedOperand(machine: Machine, node: Expression): Content {
  escapeOperand(machine, node);
  return machine.unknown();
}

function initializeMember(machine: Machine, { field, initializer }: MemberInitializer): void {
  const content = initialContent(machine, initializer);
  const object = machine.self && firstElementOf(wholeOf(machine.self));
  machine.release(content);
  if (object) machine.clobber(field ? partOf(object, field.name, field.type) : object);
}

function nextElement(machine: Machine, { variables, range }: RangeLoop): void {
  const [variable] = variables;
  if (variable && variables.length === 1 && range.type.kind === 'array' && variable.type.kind !== 'unknown') {
    const element = offsetPointer(machine, asCell(evaluate(machine, range)), (place) => place, UNKNOWN_CELL, 1);
    const content = variable.type.kind === 'reference' ? element : load(machine, element, range, range.type.element);
    return machine.create(machine.regions.ofVariable(variable), content);
  }
  escapeOperand(machine, range);
  for (const each of variables) machine.create(machine.regions.ofVariable(each), machine.unknown());
}

function returnValue(machine: Machine, node: Return): void {
  if (!node.value) return;
  const content = evaluateAs(machine, node.value, machine.definition.result);
  const site = node.value;
  machine.seen.returned = content;
  const check = (cell: Cell): void => suspectTargets(machine, 'address-returned', cell, isOwnAutomatic, { site });
  forEachTarget(content, (target, cell) => {
    check(cell);
    if (target.region.storage === 'heap') forEachTarget(machine.contentOf(target), (_, inner) => check(inner));
  });
}

/** Not a variable of an enclosing function that a lambda names. */
function isOwnAutomatic({ region }: Place): boolean {
  return region.storage === 'automatic' && region.isOwn;
}

function changeScope(machine: Machine, { node, ended, bypassed }: Action & { kind: 'change-scope' }): void {
  for (const object of ended) {
    const region = machine.regions.find(object);
    if (!region) continue;
    const closing = { first: node.last, last: node.last };
    machine.state.set(
      region,
      region.isAddressed ? { region, content: markedCell('ended', closing), isShared: false } : undefined,
    );
  }
  for (const object of bypassed) {
    if (object.kind === 'variable')
      machine.create(machine.regions.ofVariable(object), defaultContent(object.type, object.at));
  }
}

/** At the function's end: addresses of its own objects in memory that lives on. */
export function checkAddressesLeft(machine: Machine): void {
  for (const { region, content } of machine.state.slots()) {
    if (region.storage !== 'static' && region.storage !== 'caller') continue;
    forEachTarget(content, (_, cell) => {
      const place = cell.targets.find(isOwnAutomatic);
      if (!place || !cell.storedAt || cleansUpAfterItself(place.region)) return;
      const isCertain = !cell.isOpen && !cell.mayBeNull && cell.targets.every(isOwnAutomatic);
      const container = wholeOf(region);
      machine.suspectThat({ kind: 'address-left', site: cell.storedAt, place, isCertain, provided: NONE, container });
    });
  }
}

/** Its destructor or `cleanup` function may take its address back. */
function cleansUpAfterItself({ variable, type }: Region): boolean {
  const parts = type.kind === 'record' ? withBases(type.record) : [];
  const hasDestructor = parts.some(({ methods }) => methods.some(({ method }) => method?.role === 'destructor'));
  return hasDestructor || (variable?.attributes.includes('cleanup') ?? false);
}
