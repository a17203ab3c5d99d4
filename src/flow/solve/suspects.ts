// Tells from a function's structure alone whether flow analysis could find anything in it. Every hazard starts at unset
// memory, at a literal, or at the address of an object that is not on the heap.

import { graphOf } from '../../ir/lower/build-graph.js';
import { mayUseUnassigned } from '../../ir/queries/unassigned.js';
import { mayBeModified, receivingVariable } from '../../semantics/modification.js';
import { storeTo } from '../../semantics/shapes.js';
import type { Variable } from '../../semantics/symbols.js';
import type { Call, Expression, FunctionDefinition, VariableDeclaration } from '../../semantics/tree.js';
import { isCharacter, pointeeOf, recordOf } from '../../semantics/type-queries.js';
import type { ArrayType, Type } from '../../semantics/types.js';
import { localUsesOf, usesIn, type UseIndex } from '../../semantics/uses.js';
import { enclosingFunction, withoutCasts } from '../../semantics/walk.js';
import { isWorthFollowing } from '../callees/static-writes.js';
import type { UnitFlow } from '../callees/unit-flow.js';
import { allocatesUnset } from '../callees/wrappers/malloc-names.js';
import { declaredBehaviourOf, freedArgumentOf } from '../callees/wrappers/wrappers.js';
import { isUnset } from '../domain/cell.js';
import { someCell } from '../domain/content.js';
import { declaredContent } from '../transfer/initializers.js';
import { isResultExamined, isResultKept } from '../transfer/result-uses.js';

/** Pointers that copy a pointer to a literal are followed this far. */
const MAX_COPIES = 2;

export function holdsSuspect(definition: FunctionDefinition, unit: UnitFlow): boolean {
  const uses = usesIn(definition);
  if (mayReadUnsetLocal(definition, uses, unit)) return true;
  if (uses.unnamedObjects.some((object) => isSuspectObject(object, unit))) return true;
  if (uses.events.some((event) => event.kind === 'call' && makesMemory(event, unit))) return true;
  for (const [variable, own] of uses.byVariable) {
    const exposes = hasParts(variable.type) ? exposesObject : isBoundOrLeaked;
    if (isStaticText(variable) || own.some((use) => exposes(use, unit))) return true;
  }
  return false;
}

function mayReadUnsetLocal(definition: FunctionDefinition, uses: UseIndex, { language }: UnitFlow): boolean {
  const locals = [...uses.declarations.values()].filter(({ variable }) => variable.storage === 'automatic');
  const isSuspect = ({ variable: { attributes, type }, initializer }: VariableDeclaration): boolean =>
    attributes.includes('cleanup') ||
    (type.kind === 'array' && isCharacter(type.element) && initializer?.kind === 'list-initializer');
  if (locals.some(isSuspect)) return true;
  const mayStartUnset = (variable: Variable): boolean => {
    const declaration = uses.declarations.get(variable);
    return (
      declaration !== undefined &&
      (!!declaration.initializer || someCell(declaredContent(declaration, language), isUnset))
    );
  };
  return (
    locals.length > 0 && (graphOf(definition).hiddenJumps.length > 0 || mayUseUnassigned(definition, mayStartUnset))
  );
}

function isSuspectObject(object: Expression, unit: UnitFlow): boolean {
  if (object.kind === 'new') return !object.initializer;
  if (object.kind === 'temporary') return object.form === 'compound-literal' && exposesObject(object, unit);
  const { parent } = object;
  if (parent?.kind === 'value-initializer' && parent.type.kind === 'array') return isFullText(object, parent.type);
  return mayMisuseLiteral(object);
}

function isFullText(literal: Expression, { length = Infinity }: ArrayType): boolean {
  return literal.type.kind === 'array' && (literal.type.length ?? 0) > length;
}

/** The pointer ends up anywhere but with a reader. */
function mayMisuseLiteral(pointer: Expression, copies = 0): boolean {
  const { parent } = pointer;
  switch (parent?.kind) {
    case 'call': {
      const { symbol, type, arguments: given } = parent;
      const parameter = symbol?.type.parameters?.[given.indexOf(pointer)];
      if (!parameter)
        return symbol !== undefined && (!symbol.type.isVariadic || symbol.behaviour?.format?.style === 'scanf');
      return (
        pointeeOf(parameter)?.isConst === false ||
        (type.kind === 'pointer' && !type.pointee.isConst && mayMisuseLiteral(parent, copies))
      );
    }
    case 'conditional':
    case 'cast':
    case 'comma':
    case 'update':
      return mayMisuseLiteral(parent, copies);
    case 'binary':
      return parent.type.kind === 'pointer' && mayMisuseLiteral(parent, copies);
    case 'index':
    case 'dereference':
      return mayBeModified(parent);
    case 'assignment':
    case 'value-initializer': {
      if (storeTo(pointer)) return false;
      const copy = receivingVariable(pointer);
      if (!copy || copy.storage === 'static' || copies >= MAX_COPIES) return true;
      return localUsesOf(copy, pointer).some((use) => mayMisuseLiteral(use, copies + 1));
    }
    default:
      return parent?.kind === 'address' || parent?.kind === 'delete';
  }
}

function makesMemory(call: Call, unit: UnitFlow): boolean {
  const behaviour = declaredBehaviourOf(call, unit.declared) ?? call.symbol?.behaviour;
  if (!behaviour) return call.symbol ? isResultExamined(call) : allocatesUnset(call, unit);
  const { allocates, copies } = behaviour;
  const mayLeaveOpen =
    copies?.style === 'padded' ||
    (copies?.style === 'bytes' && call.arguments[copies.destination]?.type.kind === 'array');
  return mayLeaveOpen || (allocates !== undefined && allocates.contents !== 'copied');
}

function isStaticText({ storage, isDefined, type, initializer }: Variable): boolean {
  return storage === 'static' && isDefined && isWorthFollowing(type) && initializer !== undefined;
}

function hasParts({ kind }: Type): boolean {
  return kind === 'record' || kind === 'array';
}

/** `object` is a variable or a compound literal, or a part of one. */
function exposesObject(object: Expression, unit: UnitFlow): boolean {
  const { parent } = object;
  if (parent?.kind === 'member' && parent.field) return exposesObject(parent, unit);
  if (object.type.kind !== 'array') return isBoundOrLeaked(object, unit);
  return parent?.kind === 'index' || parent?.kind === 'dereference'
    ? exposesObject(parent, unit)
    : mayMisuseAddress(object, unit);
}

function isBoundOrLeaked(object: Expression, unit: UnitFlow): boolean {
  const { parent } = object;
  if (parent?.kind === 'address') return mayMisuseAddress(parent, unit);
  if (unit.language === 'c') return false;
  if (parent?.kind === 'return') return enclosingFunction(parent)?.result.kind === 'reference';
  return parent?.kind === 'value-initializer' && mayBeModified(object);
}

/** The address is stored, returned or freed, or its bytes are sent or compared. */
function mayMisuseAddress(pointer: Expression, unit: UnitFlow): boolean {
  const { parent } = pointer;
  switch (parent?.kind) {
    case 'call': {
      const isMeasured = parent.arguments.some(({ kind }) => kind === 'sizeof');
      if ((isMeasured && recordOf(pointeeOf(withoutCasts(pointer).type))) || parent.symbol?.behaviour?.environment)
        return true;
      return (parent.type.kind === 'pointer' && isResultKept(parent)) || freedArgumentOf(parent, unit) !== undefined;
    }
    case 'cast':
    case 'conditional':
    case 'comma':
      return mayMisuseAddress(parent, unit);
    case 'binary':
      return parent.type.kind === 'pointer' && mayMisuseAddress(parent, unit);
    default:
      return ['assignment', 'value-initializer', 'return', 'delete'].includes(parent?.kind ?? '');
  }
}
