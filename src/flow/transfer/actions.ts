// Runs the actions of a block.

import type { Action } from '../../ir/graph.js';
import { isVariable } from '../../semantics/shapes.js';
import type {
  Expression,
  MemberInitializer,
  Node,
  RangeLoop,
  Return,
  VariableDeclaration,
} from '../../semantics/tree.js';
import { recordKey } from '../../semantics/type-names.js';
import { isScalar, recordOf, withBases } from '../../semantics/type-queries.js';
import { usesIn } from '../../semantics/uses.js';
import { withoutCasts } from '../../semantics/walk.js';
import { markedCell, truthCell, UNKNOWN_CELL, withDoubt, type Cell } from '../domain/cell.js';
import { asCell, forEachTarget, type Content } from '../domain/content.js';
import { firstElementOf, partOf, wholeOf, type Place, type Region } from '../domain/place.js';
import { isLvalue, load, locate, nameAfter } from './access.js';
import { checkRead, suspectTargets } from './checks.js';
import { escapeOperand, evaluate, evaluateAs } from './expressions.js';
import { declaredContent, defaultContent, initialContent } from './initializers.js';
import type { Machine } from './machine.js';
import { offsetPointer } from './values.js';

export function perform(machine: Machine, action: Action): void {
  machine.site = action.node;
  machine.writeDoubt = undefined;
  if (action.kind === 'change-scope') return changeScope(machine, action);
  if (action.kind === 'return' && !action.node.value) return runCleanups(machine, action.node);
  machine.mayHaveStopped = false;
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
      runCleanups(machine, action.node);
  }
  machine.state.mayHaveStopped = false;
}

function discard(machine: Machine, node: Expression): void {
  if (node.constant !== undefined) return;
  if (isInMacroArguments(node)) return escapeOperand(machine, node);
  if (isLvalue(node)) locate(machine, node);
  else evaluate(machine, node);
  // An unknown macro on a line of its own may jump anywhere.
  machine.state.mayHaveStopped = node.kind === 'opaque' || (node.kind === 'call' && machine.mayHaveStopped);
}

/** An undeclared `CALL(function, (buffer, size))` is a macro that makes arguments of the comma's operands. */
function isInMacroArguments({ parent }: Expression): boolean {
  if (parent?.kind !== 'comma') return false;
  return (parent.parent?.kind === 'call' && parent.parent.callee.kind === 'opaque') || isInMacroArguments(parent);
}

function declare(machine: Machine, declaration: VariableDeclaration): void {
  const { variable, initializer } = declaration;
  const region = machine.regions.ofVariable(variable);
  const isTracked = !variable.attributes.includes('asm');
  const value = initializer?.kind === 'value-initializer' ? withoutCasts(initializer.value) : undefined;
  // `int x = x;` is how people tell compilers to keep quiet.
  const isSelfInitialized = isVariable(value, variable);
  const unset = isTracked && !isSelfInitialized && (!initializer || isScalar(variable.type));
  const first = unset ? declaredContent(declaration, machine.unit.language) : UNKNOWN_CELL;
  machine.create(region, first);
  if (machine.keepsDoubts && !initializer && variable.type.kind === 'unknown' && first === UNKNOWN_CELL)
    machine.create(region, withDoubt(UNKNOWN_CELL, { kind: 'unknown-type', at: variable.at, name: variable.name }));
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
  else if (holder.type.kind === 'unknown' || holder.type.kind === 'array') content = evaluate(machine, value);
  else content = evaluateAs(machine, value, holder.type);
  const region = machine.regions.holding(holder);
  machine.state.set(region, { region, content, isShared: false });
}

/** In C++ `(c ? a : b)` may be assigned to, or bound to a reference. */
function mayBeBound(machine: Machine, node: Expression): boolean {
  const { parent } = node;
  if (machine.unit.language !== 'c++') return false;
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
  if (!object) return;
  if (field)
    return machine.making
      ? machine.write(partOf(object, field.name, field.type), content.parts ? UNKNOWN_CELL : content, true)
      : machine.clobber(partOf(object, field.name, field.type));
  // A base cannot name the members of its heir. Another constructor of the class answers for itself.
  const [target, own] = [recordOf(initializer.type), recordOf(object.type)];
  const isBase = target
    ? own && recordKey(target) !== recordKey(own)
    : own?.bases.some(({ type }) => type.kind !== 'record');
  if (!machine.making || !isBase) machine.clobber(object);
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

function runCleanups(machine: Machine, exit: Return): void {
  for (const region of machine.regions.withCleanup) runCleanup(machine, region, exit);
}

/** A `cleanup` function is there to release what its variable holds. */
function runCleanup(machine: Machine, region: Region, exit: Node | undefined): void {
  if (!region.variable || !machine.regions.withCleanup.includes(region) || !machine.state.get(region)) return;
  const site = exit ?? usesIn(machine.definition).declarations.get(region.variable);
  if (site) checkRead(machine, wholeOf(region), true, { site });
}

function changeScope(machine: Machine, { node, ended, bypassed }: Action & { kind: 'change-scope' }): void {
  for (const object of ended) {
    const region = machine.regions.find(object);
    if (!region) continue;
    runCleanup(machine, region, node.kind === 'block' ? undefined : node);
    const closing = { first: node.last, last: node.last };
    const slot = region.isAddressed ? { region, content: markedCell('ended', closing), isShared: false } : undefined;
    machine.state.set(region, slot);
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
      machine.suspectThat({ kind: 'address-left', site: cell.storedAt, place, isCertain, container });
    });
  }
}

/** Its destructor or `cleanup` function may take its address back. */
function cleansUpAfterItself({ variable, type }: Region): boolean {
  const parts = type.kind === 'record' ? withBases(type.record) : [];
  const hasDestructor = parts.some(({ methods }) => methods.some(({ method }) => method?.role === 'destructor'));
  return hasDestructor || (variable?.attributes.includes('cleanup') ?? false);
}
