// The parts of a struct that are read or written through a converted pointer.

import {
  accessOf,
  descendants,
  enclosing,
  forEachNode,
  isGuarded,
  mayBeModified,
  offsetOf,
  pointeeOf,
  recordOf,
  sizeOf,
  someNode,
  withoutReference,
  type Call,
  type Expression,
  type Node,
  type RecordInfo,
  type CodeContext,
  type Variable,
  type VariableUse,
} from '../../src/rule-api.js';
import type { Part } from './overlay.js';

export interface PartUse extends Part {
  readonly at: Expression;
  /** It is reached only after a test of the same object, which may rule this type out. */
  readonly followsTest: boolean;
}

/** Copies of the pointer, in locals and parameters, are followed this far. */
const MAX_COPIES = 2;

/** `value` is a pointer to `record`, or an object of it. */
export function usesThrough(value: Expression, record: RecordInfo, context: CodeContext, copies = 0): PartUse[] {
  const { parent } = value;
  const isPointer = value.type.kind !== 'record';
  if (isPointer && parent?.kind === 'dereference') return usesOfPlace(parent, '', 0, context);
  if (isPointer && parent?.kind === 'index' && parent.index.constant === 0n) return usesOfPlace(parent, '', 0, context);
  const later = copies < MAX_COPIES ? usesOfCopy(value, record) : [];
  if (later.length === 0) return isPointer ? [] : usesOfPlace(value, '', 0, context);
  const testsCopy = (condition: Expression): boolean =>
    someNode(condition, (node) => later.some((use) => use === node && (isPassedOrRead(use) || !isPointer)));
  return later.flatMap((use) => {
    const isTested = parent?.kind === 'call' ? isGuarded(use, () => true) : isGuarded(use, testsCopy);
    const parts = usesThrough(use, record, context, copies + 1);
    return parts.map((part) => ({ ...part, followsTest: part.followsTest || isTested }));
  });
}

function isPassedOrRead({ parent }: Expression): boolean {
  return parent?.kind === 'dereference' || parent?.kind === 'call';
}

function holds({ type }: Variable, record: RecordInfo): boolean {
  return recordOf(type.kind === 'reference' ? withoutReference(type) : pointeeOf(type)) === record;
}

/** The uses of the local or parameter that receives the value, until it is given another. */
function usesOfCopy(value: Expression, record: RecordInfo): VariableUse[] {
  const { parent } = value;
  if (parent?.kind === 'call') return usesInCallee(parent, parent.arguments.indexOf(value), record);
  const holder = parent?.kind === 'value-initializer' ? parent.parent : parent;
  const target =
    holder?.kind === 'assignment' && holder.value === value && value.type.kind === 'pointer' ? holder.target : holder;
  const variable = target?.kind === 'variable' || target?.kind === 'variable-declaration' ? target.variable : undefined;
  const block = enclosing(value, 'block');
  return variable && block && holds(variable, record) ? usesUntilChanged(variable, block, value) : [];
}

function usesInCallee({ symbol }: Call, index: number, record: RecordInfo): VariableUse[] {
  const definition = symbol?.method?.isVirtual ? undefined : symbol?.definition;
  const parameter = definition?.parameters[index];
  return parameter && holds(parameter, record) ? usesUntilChanged(parameter, definition.body, definition.body) : [];
}

function usesUntilChanged(variable: Variable, scope: Node, start: Node): VariableUse[] {
  const uses: VariableUse[] = [];
  const skipped = new Set<Node>(start === scope ? [] : descendants(start, 'variable'));
  let phase: 'before' | 'holding' | 'over' = 'before';
  forEachNode(scope, (node) => {
    if (node === start) phase = 'holding';
    else if (phase !== 'holding' || skipped.has(node)) return;
    else if (node.kind === 'label' || (node.kind === 'case' && start !== scope && node.parent === scope))
      phase = 'over';
    else if (node.kind === 'variable' && node.variable === variable) {
      if (variable.type.kind === 'pointer' && mayBeModified(node)) phase = 'over';
      else uses.push(node);
    }
  });
  return uses;
}

function usesOfPlace(place: Expression, name: string, offset: number, context: CodeContext): PartUse[] {
  const { parent, type } = place;
  const { target } = context;
  if (parent?.kind === 'member' && parent.field && type.kind === 'record') {
    const start = offsetOf(type.record, parent.field, target);
    const inner = parent.field.isUnnamed ? name : `${name}${name && '.'}${parent.name}`;
    return start === undefined ? [] : usesOfPlace(parent, inner, offset + start, context);
  }
  if (parent?.kind === 'index' && parent.base === place && type.kind === 'array') {
    const index = Number(parent.index.constant ?? 0);
    const stride = sizeOf(type.element, target);
    return stride && index >= 0 ? usesOfPlace(parent, `${name}[${index}]`, offset + index * stride, context) : [];
  }
  const isBitField = place.kind === 'member' && place.field?.isBitField === true;
  const size = isBitField ? 1 : sizeOf(type, target);
  const isTouched = ['read', 'write', 'update'].includes(accessOf(place)) && !enclosing(place, 'sizeof');
  return size && isTouched ? [{ name, type, offset, size, isBitField, at: place, followsTest: false }] : [];
}
