// The parts of a struct that are read or written through a converted pointer.

import {
  accessOf,
  allFields,
  definePart,
  enclosing,
  enclosingFunction,
  isGuarded,
  isStepped,
  localUsesOf,
  locationAt,
  mayBeModified,
  offsetOf,
  pointeeOf,
  reachingValues,
  recordKey,
  recordOf,
  sizeOf,
  someNode,
  variableOf,
  withoutReference,
  type CodeContext,
  type Expression,
  type Location,
  type Node,
  type RecordType,
  type Target,
  type UnitFlow,
  type Variable,
  type VariableUse,
} from '../../../src/rule-api.js';
import type { Part } from './overlay.js';

/** A read or write, as plain data. */
interface Access {
  /** Names of fields, and indices. */
  readonly path: readonly (string | number)[];
  readonly at: Location;
  /** It is written around the conversion itself. */
  readonly isDirect: boolean;
  /** It is reached only after a test of the same object, which may rule this type out. */
  readonly followsTest: boolean;
}

export type PartUse = Part & Access;

/** Copies of the pointer, in locals and parameters, are followed this far. */
const MAX_COPIES = 2;

interface Question {
  readonly parameter: number;
  readonly record: string;
  readonly copies: number;
}

export const PARAMETER_ACCESSES = definePart<Question, Access[]>(
  'struct-pun accesses',
  (definition, question, unit) => {
    const { record, copies } = question;
    const parameter = definition.parameters[question.parameter];
    if (!parameter || !holds(parameter, record)) return [];
    return usesHolding(undefined, parameter, definition).flatMap((use) =>
      asCopied(
        accessesThrough(use, record, unit, copies),
        isGuarded(use, () => true),
      ),
    );
  },
);

/** `value` is a pointer to `type`, or an object of it. */
export function usesThrough(value: Expression, type: RecordType, { unit, target }: CodeContext): PartUse[] {
  return accessesThrough(value, recordKey(type.record), unit, 0).flatMap((access) => {
    const whole = { name: '', type, offset: 0, isBitField: false };
    const part = access.path.reduce<PartStart | undefined>(
      (outer, step) => outer && stepInto(outer, step, target),
      whole,
    );
    const size = part && (part.isBitField ? 1 : sizeOf(part.type, target));
    return size ? [{ ...access, ...part, size }] : [];
  });
}

function accessesThrough(value: Expression, record: string, unit: UnitFlow, copies: number): Access[] {
  const { parent } = value;
  const isPointer = value.type.kind !== 'record';
  if (isPointer && parent?.kind === 'dereference') return accessesOf(parent);
  if (isPointer && parent?.kind === 'index' && parent.index.constant === 0n) return accessesOf(parent);
  const own = isPointer ? [] : accessesOf(value);
  if (copies >= MAX_COPIES) return own;
  if (parent?.kind === 'call') {
    const question = { parameter: parent.arguments.indexOf(value), record, copies: copies + 1 };
    const inCallee = unit.summaryOf(PARAMETER_ACCESSES, parent, question, enclosingFunction(parent));
    return inCallee?.length ? inCallee : own;
  }
  const later = usesOfCopy(value, record);
  if (later.length === 0) return own;
  const testsCopy = (condition: Expression): boolean =>
    someNode(condition, (node) => later.some((use) => use === node && (isPassedOrRead(use) || !isPointer)));
  return later.flatMap((use) => asCopied(accessesThrough(use, record, unit, copies + 1), isGuarded(use, testsCopy)));
}

function asCopied(accesses: readonly Access[], isTested: boolean): Access[] {
  return accesses.map((access) => ({ ...access, isDirect: false, followsTest: access.followsTest || isTested }));
}

function isPassedOrRead({ parent }: Expression): boolean {
  return parent?.kind === 'dereference' || parent?.kind === 'call';
}

function holds({ type }: Variable, key: string): boolean {
  const record = recordOf(type.kind === 'reference' ? withoutReference(type) : pointeeOf(type));
  return record !== undefined && recordKey(record) === key;
}

/** The uses of the local that receives the value, while it holds that. */
function usesOfCopy(value: Expression, record: string): VariableUse[] {
  const { parent } = value;
  const holder = parent?.kind === 'value-initializer' ? parent.parent : parent;
  const target =
    holder?.kind === 'assignment' && holder.value === value && value.type.kind === 'pointer' ? holder.target : holder;
  const variable = variableOf(target);
  return variable && holds(variable, record) ? usesHolding(value, variable, value) : [];
}

/** Those that `value` alone reaches; without one, the value that the function was given. */
function usesHolding(value: Expression | undefined, variable: Variable, near: Node): VariableUse[] {
  const uses = localUsesOf(variable, near);
  const step = uses.findIndex(isStepped);
  const isReached = (use: VariableUse): boolean => {
    const reaching = mayBeModified(use) ? undefined : reachingValues(use);
    if (!reaching) return false;
    const { values, isInitial } = reaching;
    return value ? !isInitial && values.length === 1 && values[0] === value : isInitial && values.length === 0;
  };
  return variable.type.kind === 'pointer' ? uses.slice(0, step < 0 ? undefined : step).filter(isReached) : [...uses];
}

function accessesOf(place: Expression, path: Access['path'] = []): Access[] {
  const { parent, type } = place;
  if (parent?.kind === 'member' && parent.field && type.kind === 'record')
    return accessesOf(parent, [...path, parent.field.name]);
  if (parent?.kind === 'index' && parent.base === place && type.kind === 'array')
    return accessesOf(parent, [...path, Number(parent.index.constant ?? 0)]);
  const isTouched = ['read', 'write', 'update'].includes(accessOf(place)) && !enclosing(place, 'sizeof');
  return isTouched ? [{ path, at: locationAt(place), isDirect: true, followsTest: false }] : [];
}

type PartStart = Omit<Part, 'size'>;

function stepInto({ name, type, offset }: PartStart, step: string | number, target: Target): PartStart | undefined {
  if (typeof step === 'number') {
    const stride = type.kind === 'array' && step >= 0 ? sizeOf(type.element, target) : undefined;
    if (!stride || type.kind !== 'array') return undefined;
    return { name: `${name}[${step}]`, type: type.element, offset: offset + step * stride, isBitField: false };
  }
  const record = recordOf(type);
  const field = record && allFields(record).findLast((each) => each.name === step);
  const start = field && offsetOf(record, field, target);
  if (!field || start === undefined) return undefined;
  const inner = field.isUnnamed ? name : `${name}${name && '.'}${step}`;
  return { name: inner, type: field.type, offset: offset + start, isBitField: field.isBitField };
}
