// Expressions: the dispatch on their kinds, names, and the smaller forms.

import type * as ast from '../../syntax/ast.js';
import type { Expression, New, StatementExpression } from '../tree.js';
import { arrayOf, enumType, pointerTo, qualified, UNKNOWN, unqualified, VOID } from '../type-builders.js';
import { decay, isScalar, withoutReference } from '../type-queries.js';
import type { Type } from '../types.js';
import { bindAssembly } from './assembly.js';
import { bindCall } from './calls.js';
import { noteAssignment } from './conflicts.js';
import { bindLambda } from './definitions.js';
import { BoundEnum } from './enums.js';
import { bindInitializer } from './initializers.js';
import { bindLiteral, nullLiteral } from './literals.js';
import { bindOffsetOf, bindSizeOf } from './measures.js';
import { bindImplicitMember, bindIndex, bindMember, thisNode } from './members.js';
import { resolveName, spellName } from './names.js';
import {
  assignmentNode,
  castNode,
  expressionBase,
  functionUse,
  literalNode,
  opaqueNode,
  temporaryNode,
  variableUse,
  withParents,
  type Mutable,
} from './nodes.js';
import { bindBinary, bindCast, bindConditional, bindUnary } from './operators.js';
import type { Entity, Scope } from './scope.js';
import { deniesTriviality } from './standard-calls.js';
import { bindBlock } from './statements.js';
import { bindString } from './strings.js';
import { asValue, bindType, countOf } from './types.js';
import { constantOf } from './variables.js';

export function bindExpression(syntax: ast.Expression, scope: Scope): Expression {
  switch (syntax.kind) {
    case 'name':
      return bindResolvedName(syntax.name, resolveName(syntax.name, scope, 'any'), scope);
    case 'literal':
      return bindLiteral(syntax, scope.unit);
    case 'string':
      return bindString(syntax, scope.unit);
    case 'parenthesized':
      return parenthesized(syntax, bindExpression(syntax.operand, scope));
    case 'member':
      return bindMember(syntax, scope);
    case 'index':
      return bindIndex(syntax, scope);
    case 'call':
      return bindCall(syntax, scope);
    case 'unary':
      return bindUnary(syntax, scope);
    case 'binary':
      return bindBinary(syntax, scope);
    case 'conditional':
      return bindConditional(syntax, scope);
    case 'cast':
      return bindCast(syntax, scope);
    case 'assignment': {
      const target = bindExpression(syntax.target, scope);
      const value = bindValueFor(syntax.value, target.type, scope);
      if (!syntax.operator) noteAssignment(target, value, scope);
      return assignmentNode(syntax, syntax.operator, target, value);
    }
    case 'sizeof':
    case 'alignof':
      return bindSizeOf(syntax, scope);
    default:
      return bindRareExpression(syntax, scope);
  }
}

function bindRareExpression(syntax: ast.Expression, scope: Scope): Expression {
  switch (syntax.kind) {
    case 'update': {
      const { operator, isPrefix } = syntax;
      const operand = bindExpression(syntax.operand, scope);
      return { kind: 'update', ...expressionBase(syntax, operand.type), operator, isPrefix, operand };
    }
    case 'this':
      return thisNode(syntax, scope.self);
    case 'offsetof':
      return bindOffsetOf(syntax, scope);
    case 'compound-literal': {
      const initializer = bindInitializer(syntax.list, bindType(syntax.type, scope), scope);
      const literal = temporaryNode(syntax, syntax.isFunctional ? 'functional' : 'compound-literal', initializer);
      // A static one outlives its block, so flow analysis must not take it for an automatic object.
      return syntax.isStatic ? opaqueNode(syntax, [literal], undefined, literal.type) : literal;
    }
    case 'list':
      return bindValueFor(syntax, UNKNOWN, scope);
    case 'new':
      return bindNew(syntax, scope);
    case 'delete':
      return { kind: 'delete', ...expressionBase(syntax, VOID), operand: bindExpression(syntax.operand, scope) };
    case 'throw':
      return {
        kind: 'throw',
        ...expressionBase(syntax, VOID),
        operand: syntax.operand && bindExpression(syntax.operand, scope),
      };
    case 'lambda':
      return bindLambda(syntax, scope);
    case 'statement-expression':
      return bindStatementExpression(syntax, scope);
    case 'type': {
      const value = asValue(syntax.type, scope);
      return value ? bindExpression(value, scope) : opaqueNode(syntax, []);
    }
    case 'opaque': {
      if (syntax.assembly) return bindAssembly(syntax, syntax.assembly, scope);
      const operands = bindAll(syntax.operands, scope);
      return opaqueNode(syntax, syntax.readsScalars ? operands.map(readIfScalar) : operands);
    }
    default:
      return opaqueNode(syntax, []);
  }
}

/** A cast gives the value in place of the object. */
export function readIfScalar(operand: Expression): Expression {
  return isScalar(operand.type) ? castNode(operand, operand, unqualified(operand.type), operand.constant) : operand;
}

export function bindAll(syntax: readonly ast.Expression[], scope: Scope): Expression[] {
  return syntax.map((expression) => bindExpression(expression, scope));
}

/** An expression that is the root of its own tree, as inside a type. */
export function bindDetached(syntax: ast.Expression, scope: Scope): Expression {
  return withParents(bindExpression(syntax, scope));
}

/** A value for a place of known type, which a bare `{…}` takes as its own. */
export function bindValueFor(syntax: ast.Expression, type: Type, scope: Scope): Expression {
  if (syntax.kind !== 'list') return bindExpression(syntax, scope);
  return temporaryNode(syntax, 'bare-list', bindInitializer(syntax, unqualified(withoutReference(type)), scope));
}

function parenthesized({ first, last }: ast.Parenthesized, inner: Mutable<Expression>): Expression {
  inner.first = first;
  inner.last = last;
  inner.isParenthesized = true;
  return inner;
}

export function bindResolvedName(name: ast.Name, entity: Entity | undefined, scope: Scope): Expression {
  switch (entity?.kind) {
    case 'variable':
      return variableUse(name, entity, name.templateArguments ? undefined : constantOf(entity));
    case 'enumerator': {
      const { owner } = entity;
      const type = owner instanceof BoundEnum ? owner.typeOf(entity) : enumType(owner);
      return { kind: 'enumerator', ...expressionBase(name, type, entity.value), enumerator: entity };
    }
    case 'functions': {
      const [symbol] = entity.overloads;
      return symbol && entity.overloads.length === 1 ? functionUse(name, symbol) : opaqueNode(name, [], name.text);
    }
    case 'field':
      return bindImplicitMember(name, entity.path, scope);
    case 'constant':
      if (entity.value === undefined) return opaqueNode(name, [], name.text, entity.type);
      return literalNode(
        name,
        name.text === 'true' || name.text === 'false' ? 'boolean' : 'integer',
        entity.type,
        entity.value,
      );
    default:
      return (entity ? undefined : bindPredefined(name, scope)) ?? opaqueNode(name, [], spellName(name));
  }
}

function bindPredefined(name: ast.Name, scope: Scope): Expression | undefined {
  switch (name.text) {
    case 'NULL':
    case 'nullptr':
      return nullLiteral(name);
    case '__func__':
    case '__FUNCTION__':
    case '__PRETTY_FUNCTION__': {
      const character = qualified(scope.unit.arithmetic.builtin('char'), true, false);
      return opaqueNode(name, [], name.text, arrayOf(character, undefined));
    }
    default:
      return deniesTriviality(name, scope) ? literalNode(name, 'boolean', scope.unit.arithmetic.bool, 0n) : undefined;
  }
}

function bindNew(syntax: ast.New, scope: Scope): New {
  const placement = bindAll(syntax.placement, scope);
  const allocated = bindType(syntax.type, scope);
  const count = syntax.count && bindExpression(syntax.count, scope);
  const brackets = count && { lengthExpression: count, brackets: undefined, isStatic: false };
  const whole = count ? arrayOf(allocated, countOf(count), brackets) : allocated;
  const initializer = syntax.initializer && bindInitializer(syntax.initializer, whole, scope);
  // `new Row`, with `typedef int Row[3]`, gives a pointer to the first `int`.
  const type = whole.kind === 'array' ? decay(whole) : pointerTo(whole);
  return { kind: 'new', ...expressionBase(syntax, type), allocated, count, placement, initializer };
}

function bindStatementExpression(syntax: ast.StatementExpression, scope: Scope): StatementExpression {
  const body = bindBlock(syntax.body, scope);
  const final = body.statements.at(-1);
  const type = final?.kind === 'expression-statement' ? unqualified(decay(final.expression.type)) : VOID;
  return { kind: 'statement-expression', ...expressionBase(syntax, type), body };
}
