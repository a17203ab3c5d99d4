// Member access, subscripts and dereference, on plain objects and through the operators of classes.

import type { Extent } from '../../preprocess/token.js';
import type * as ast from '../../syntax/ast.js';
import type { Expression, This } from '../tree.js';
import { pointerTo, qualified, recordType, UNKNOWN } from '../type-builders.js';
import { findFieldPath, isIntegral, pointeeOf, recordOf, withBases, withoutReference } from '../type-queries.js';
import type { Field, Type } from '../types.js';
import { noteIndirection, noteMissingMember } from './conflicts.js';
import { bindExpression, bindResolvedName } from './expressions.js';
import { memberScopeOf, resolveName } from './names.js';
import { dereferenceNode, expressionBase, indexNode, memberNode } from './nodes.js';
import { commonResult, matchingConstness } from './overloads.js';
import type { Entity, Scope } from './scope.js';

export function thisNode(at: Extent, self: Type): This {
  return { kind: 'this', ...expressionBase(at, pointerTo(self)) };
}

export function implicitObject(at: Extent, self: Type): Expression {
  return dereferenceNode(at, thisNode(at, self), self);
}

/** A bare name of a field. It may stand outside the methods of its class, as in `sizeof(Point::x)`. */
export function bindImplicitMember(at: Extent, path: readonly Field[], scope: Scope): Expression {
  const owner = path[0]?.owner;
  const record = recordOf(scope.self);
  const isOwn = !owner || (record !== undefined && withBases(record).includes(owner));
  return throughFields(at, implicitObject(at, isOwn ? scope.self : recordType(owner)), path);
}

export function throughFields(at: Extent, object: Expression, path: readonly Field[]): Expression {
  let reached = object;
  for (const field of path) {
    const { isConst, isVolatile } = reached.type;
    const type = qualified(field.type, isConst && !field.isMutable, isVolatile);
    reached = memberNode(at, reached, field.name, withoutReference(type), field);
  }
  return reached;
}

export function bindMember(syntax: ast.Member, scope: Scope): Expression {
  const object = bindObject(syntax, scope);
  return accessMember(syntax, object, findMember(object.type, syntax.name, scope), scope);
}

/** The object of `a.m` or `p->m`. */
export function bindObject({ object, isArrow }: ast.Member, scope: Scope): Expression {
  const written = bindExpression(object, scope);
  if (!isArrow) return written;
  noteIndirection(written, scope);
  const pointer = written.type.kind === 'record' ? methodResult(written.type, 'operator->', scope) : written.type;
  return dereferenceNode(written, written, pointeeOf(pointer) ?? UNKNOWN);
}

export function findMember(type: Type, name: ast.Name, scope: Scope): Entity | undefined {
  if (type.kind !== 'record') return undefined;
  const members = type.record.isCpp ? memberScopeOf(type) : undefined;
  if (members && name.qualifiers.length > 0)
    return resolveName(name, members, 'any') ?? resolveName(name, scope, 'any');
  if (members) return members.find?.(name.text, 'any');
  const path = findFieldPath(type.record, name.text);
  return path && { kind: 'field', path };
}

export function accessMember(
  syntax: ast.Member,
  object: Expression,
  member: Entity | undefined,
  scope: Scope,
): Expression {
  if (member?.kind === 'field') return throughFields(syntax, object, member.path);
  if (member?.kind === 'variable' || member?.kind === 'enumerator') {
    return bindResolvedName({ ...syntax.name, first: syntax.first }, member, scope);
  }
  if (!member) noteMissingMember(syntax, object, scope);
  return memberNode(syntax, object, syntax.name.text, UNKNOWN);
}

export function bindIndex(syntax: ast.Index, scope: Scope): Expression {
  const left = bindExpression(syntax.base, scope);
  const right = bindExpression(syntax.index, scope);
  const swapped = isIntegral(left.type) ? pointeeOf(right.type) : undefined;
  if (swapped) return indexNode(syntax, right, left, swapped);
  if (isIntegral(right.type)) noteIndirection(left, scope);
  return indexNode(syntax, left, right, pointeeOf(left.type) ?? methodResult(left.type, 'operator[]', scope));
}

export function dereferencedType(type: Type, scope: Scope): Type {
  return type.kind === 'function' ? type : (pointeeOf(type) ?? methodResult(type, 'operator*', scope));
}

/** The type of a call of a method, if that is the same for all its overloads. */
export function methodResult(object: Type, name: string, scope: Scope): Type {
  if (object.kind !== 'record') return UNKNOWN;
  const member = object.record.isCpp ? memberScopeOf(object)?.find?.(name, 'any') : undefined;
  if (member)
    return member.kind === 'functions' ? commonResult(matchingConstness(member.overloads, object.isConst)) : UNKNOWN;
  for (const part of withBases(object.record)) {
    const result = scope.unit.tools.library.memberResult(part, name);
    if (result) return result;
  }
  return UNKNOWN;
}
