// What the code around a field does with it.

import { isRelease, isSwap } from '../flow/transfer/making.js';
import { accessOf } from '../queries/classes/accesses.js';
import { constructorsOf } from '../semantics/class-traits.js';
import { isComparison } from '../semantics/comparisons.js';
import { scalarValueOf } from '../semantics/modification.js';
import { sameExpression } from '../semantics/same-expression.js';
import { storeTo } from '../semantics/shapes.js';
import { takesValue } from '../semantics/shown-types.js';
import { calleeName } from '../semantics/source-text.js';
import type { Variable } from '../semantics/symbols.js';
import type { Expression, FunctionDefinition, Member, VariableUse } from '../semantics/tree.js';
import { isBoolean, isScalar, pointeeOf } from '../semantics/type-queries.js';
import { localUsesOf } from '../semantics/uses.js';
import { ancestors, conditionOf, outermostCast, someNode, withoutCasts } from '../semantics/walk.js';
import { Attached } from '../source/attached.js';
import { memoized } from '../source/memoized.js';
import type { Role } from './facts.js';

const MAKES = /alloc|new/i;

const madeHere = new Attached<Variable, boolean>();

export function roleOf(member: Member, definition: FunctionDefinition): Role | undefined {
  const access = accessOf(member);
  if (access === 'none') return undefined;
  const part = outermostPart(member);
  if (part.parent?.kind === 'call' && isSwap(part.parent)) return 'copy';
  if (access === 'update') return isMadeHere(member, definition) ? undefined : 'count';
  const isRead = access === 'read' ? part.type.kind !== 'unknown' || takesValue(part) : isGivenByValue(part);
  // Flow analysis follows what a function makes, but not what a constructor leaves.
  const isConstructed =
    member.field !== undefined && constructorsOf(member.field.owner).some(({ method }) => !method?.isDefaulted);
  if (isRead) return !isConstructed && isMadeHere(member, definition) ? undefined : readRoleOf(part);
  if (access === 'read' && part.parent?.kind !== 'call') return undefined;
  if (isMadeHere(member, definition)) return 'builds';
  const value = access === 'write' && part.parent?.kind === 'assignment' ? part.parent.value.constant : undefined;
  return value === undefined ? 'sets' : value === 0n ? 'resets' : 'switches-on';
}

function outermostPart(member: Expression): Expression {
  const { parent } = member;
  return parent?.kind === 'member' && parent.field ? outermostPart(parent) : member;
}

/** An unseen function takes a member by value far more often than by reference. A macro may set it. */
function isGivenByValue(part: Expression): boolean {
  const call = part.parent;
  if (call?.kind !== 'call' || call.callee === part || call.symbol || !isScalar(part.type)) return false;
  const name = calleeName(call);
  return /[a-z]/.test(name) && !/tie|read|get|load|parse|init|exchange/i.test(name);
}

function readRoleOf(read: Expression): Role {
  const outer = outermostCast(read);
  const { parent } = outer;
  switch (parent?.kind) {
    case 'delete':
      return 'release';
    case 'call':
      if (parent.callee === outer || !pointeeOf(read.type)) break;
      return parent.symbol?.behaviour?.frees !== undefined || isRelease(parent) ? 'release' : 'read';
    case 'binary': {
      const other = parent.left === outer ? parent.right : parent.left;
      if (parent.operator === '&') return 'test';
      if (!isComparison(parent.operator)) return isStoredBack(parent, read) ? 'count' : 'read';
      return other.constant === 0n || (other.constant !== undefined && other.constant < 0n) ? 'test' : 'compare';
    }
    case 'assignment':
      if (parent.operator) return 'read';
      if (
        parent.target.kind === 'variable' &&
        someNode(read, (node) => node.kind === 'variable' && sameExpression(node, parent.target))
      )
        return 'walk';
      return isDeadCopy(parent.target) ? 'copy' : 'read';
    case 'value-initializer':
      return parent.parent?.kind === 'member-initializer' || parent.parent?.kind === 'list-initializer'
        ? 'copy'
        : 'read';
    case 'unary':
      return parent.operator === '!' ? 'test' : 'read';
    case 'logical':
      return 'test';
    default:
      if (parent && conditionOf(parent) === outer) return parent.kind === 'switch' ? 'compare' : 'test';
  }
  return isBoolean(read.type) && parent?.kind === 'return' ? 'test' : 'read';
}

/** `total = total + size` */
function isStoredBack(value: Expression, read: Expression): boolean {
  const { parent } = value;
  if (parent?.kind === 'binary') return isStoredBack(parent, read);
  return parent?.kind === 'assignment' && sameExpression(parent.target, read);
}

/** Into another object, whose own readers decide whether that matters. */
function isDeadCopy(target: Expression): boolean {
  return target.kind === 'member' || target.kind === 'dereference';
}

/** Its object is a local, a fresh allocation, or that of a constructor. */
export function isMadeHere(part: Expression, definition: FunctionDefinition): boolean {
  let object = part;
  while (object.kind === 'member' || (object.kind === 'index' && object.base.type.kind === 'array'))
    object = object.kind === 'member' ? object.object : object.base;
  const root = object.kind === 'dereference' ? object.operand : object;
  if (root.kind === 'this') return definition.symbol?.method?.role === 'constructor';
  if (root.kind !== 'variable' || root.variable.storage !== 'automatic') return false;
  return memoized(madeHere, root.variable, () => holdsNewObject(root));
}

function holdsNewObject(use: VariableUse): boolean {
  const { variable } = use;
  const stored = localUsesOf(variable, use).flatMap((other) => storeTo(other)?.value ?? []);
  if (variable.type.kind === 'reference' || isLoopVariable(use)) return false;
  if (variable.type.kind !== 'pointer')
    return stored.length === 0 && variable.initializer?.kind !== 'value-initializer';
  const values = [scalarValueOf(variable.initializer) ?? [], stored].flat().filter(({ constant }) => constant !== 0n);
  return values.length > 0 && values.map(withoutCasts).every(isFresh);
}

function isFresh(value: Expression): boolean {
  if (value.kind !== 'call') return value.kind === 'new';
  return (pointeeOf(value.type) ?? value.type).kind !== 'record' && MAKES.test(calleeName(value));
}

function isLoopVariable(use: VariableUse): boolean {
  return [...ancestors(use)].some((outer) => outer.kind === 'range-loop' && outer.variables.includes(use.variable));
}
