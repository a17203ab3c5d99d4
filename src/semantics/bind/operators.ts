// The types and constant values of operators and casts.

import { isComparison } from '../comparisons.js';
import type { Extent } from '../../preprocess/token.js';
import type * as ast from '../../syntax/ast.js';
import { sizeOf } from '../layout.js';
import type { ArithmeticOperator, ComparisonOperator, Expression } from '../tree.js';
import { pointerTo, qualified, UNKNOWN, unqualified, VOID } from '../type-builders.js';
import { decay, isArithmetic, isCharacter, isIntegral, sameType } from '../type-queries.js';
import type { Type } from '../types.js';
import { COMPARISONS, fold, truth, wrap } from './arithmetic.js';
import { noteIndirection } from './conflicts.js';
import { bindExpression } from './expressions.js';
import { asOffsetOf } from './measures.js';
import { dereferencedType } from './members.js';
import { resolveName } from './names.js';
import { addressNode, castNode, dereferenceNode, expressionBase, opaqueNode } from './nodes.js';
import type { Scope } from './scope.js';
import { asValue, bindType } from './types.js';
import type { UnitContext } from './unit-context.js';

function truthType({ isCpp, arithmetic }: UnitContext): Type {
  return isCpp ? arithmetic.bool : arithmetic.int;
}

export function bindUnary(syntax: ast.Unary, scope: Scope): Expression {
  const { first, last, operator } = syntax;
  if (operator === '&' && namesNonStaticMember(syntax.operand, scope)) return opaqueNode(syntax, []);
  const operand = bindExpression(syntax.operand, scope);
  if (operator === '&') return addressNode(syntax, operand, pointerTo(operand.type));
  if (operator === '*') {
    noteIndirection(operand, scope);
    return dereferenceNode(syntax, operand, dereferencedType(operand.type, scope));
  }
  const type = operator === '!' ? truthType(scope.unit) : scope.unit.arithmetic.promote(operand.type);
  const constant = operand.constant === undefined ? undefined : wrap(foldUnary(operator, operand.constant), type);
  return { kind: 'unary', first, last, parent: undefined, type, constant, isParenthesized: false, operator, operand };
}

/** `&Point::x` is a pointer to a member, and touches no object. */
function namesNonStaticMember(syntax: ast.Expression, scope: Scope): boolean {
  return (
    syntax.kind === 'name' &&
    syntax.name.qualifiers.length > 0 &&
    resolveName(syntax.name, scope, 'any')?.kind === 'field'
  );
}

function foldUnary(operator: '+' | '-' | '!' | '~', value: bigint): bigint {
  if (operator === '!') return truth(value === 0n);
  if (operator === '~') return ~value;
  return operator === '-' ? -value : value;
}

export function bindBinary(syntax: ast.Binary, scope: Scope): Expression {
  const { first, last, operator } = syntax;
  const { unit } = scope;
  const left = bindExpression(syntax.left, scope);
  const right = bindExpression(syntax.right, scope);
  const [parent, isParenthesized] = [undefined, false];
  if (operator === ',') {
    return {
      kind: 'comma',
      ...expressionBase(syntax, unit.isCpp ? right.type : unqualified(decay(right.type))),
      left,
      right,
    };
  }
  if (operator === '&&' || operator === '||') {
    const [type, constant] = [truthType(unit), foldLogical(operator, left.constant, right.constant)];
    return { kind: 'logical', first, last, parent, type, constant, isParenthesized, operator, left, right };
  }
  const type = isComparison(operator) ? truthType(unit) : arithmeticType(operator, left.type, right.type, unit);
  const constant = foldBinary(operator, left, right, type, unit);
  return { kind: 'binary', first, last, parent, type, constant, isParenthesized, operator, left, right };
}

function foldLogical(operator: '&&' | '||', left: bigint | undefined, right: bigint | undefined): bigint | undefined {
  if (left === undefined) return undefined;
  if ((left !== 0n) === (operator === '||')) return truth(left !== 0n);
  return right === undefined ? undefined : truth(right !== 0n);
}

function arithmeticType(
  operator: ArithmeticOperator,
  leftType: Type,
  rightType: Type,
  { arithmetic, isCpp }: UnitContext,
): Type {
  const [left, right] = [decay(leftType), decay(rightType)];
  if (isCpp && (mayBeOverloaded(left, right) || mayBeOverloaded(right, left))) return UNKNOWN;
  if (operator === '<<' || operator === '>>') return arithmetic.promote(left);
  if (operator === '-' && left.kind === 'pointer') {
    if (right.kind === 'pointer') return arithmetic.difference;
    return isIntegral(right) ? unqualified(left) : UNKNOWN;
  }
  const pointer = left.kind === 'pointer' ? left : right;
  return operator === '+' && pointer.kind === 'pointer' ? unqualified(pointer) : arithmetic.common(left, right);
}

/** Text plus something unknown is most likely a string class at work. */
function mayBeOverloaded(type: Type, other: Type): boolean {
  if (type.kind === 'unknown') return other.kind === 'pointer' && other.pointee.isConst && isCharacter(other.pointee);
  return type.kind === 'record' || (type.kind === 'enum' && type.enumeration.isScoped);
}

function foldBinary(
  operator: ArithmeticOperator | ComparisonOperator,
  left: Expression,
  right: Expression,
  type: Type,
  { arithmetic }: UnitContext,
): bigint | undefined {
  if (left.constant === undefined || right.constant === undefined) return undefined;
  const hasPointer = left.type.kind === 'pointer' || right.type.kind === 'pointer';
  if (isComparison(operator)) {
    const common = hasPointer ? arithmetic.size : arithmetic.common(left.type, right.type);
    const [a, b] = [wrap(left.constant, common), wrap(right.constant, common)];
    return a === undefined || b === undefined ? undefined : truth(COMPARISONS[operator](a, b));
  }
  if (type.kind !== 'integer') return undefined;
  if (left.type.kind === 'pointer') {
    const stride = sizeOf(left.type.pointee, arithmetic.target);
    return stride ? wrap((left.constant - right.constant) / BigInt(stride), type) : undefined;
  }
  const a = wrap(left.constant, type);
  const b = operator === '<<' || operator === '>>' ? right.constant : wrap(right.constant, type);
  return a === undefined || b === undefined ? undefined : fold(operator, a, b, type);
}

export function bindConditional(syntax: ast.Conditional, scope: Scope): Expression {
  const condition = bindExpression(syntax.condition, scope);
  const whenTrue = syntax.whenTrue && bindExpression(syntax.whenTrue, scope);
  const whenFalse = bindExpression(syntax.whenFalse, scope);
  const type = conditionalType(whenTrue ?? condition, whenFalse, scope.unit);
  const chosen = condition.constant === 0n ? whenFalse : (whenTrue ?? condition);
  const constant = condition.constant === undefined ? undefined : convertConstant(chosen.constant, type, scope.unit);
  return { kind: 'conditional', ...expressionBase(syntax, type, constant), condition, whenTrue, whenFalse };
}

function conditionalType(whenTrue: Expression, whenFalse: Expression, { isCpp, arithmetic }: UnitContext): Type {
  if (whenTrue.kind === 'throw') return whenFalse.type;
  if (whenFalse.kind === 'throw') return whenTrue.type;
  const [left, right] = [decay(whenTrue.type), decay(whenFalse.type)];
  if (isArithmetic(left) && isArithmetic(right)) {
    return isCpp && sameType(left, right) ? left : arithmetic.common(left, right);
  }
  if (left.kind === 'void' || right.kind === 'void') return VOID;
  if (left.kind === 'pointer' && isNullConstant(whenFalse)) return left;
  if (right.kind === 'pointer' && isNullConstant(whenTrue)) return right;
  if (left.kind !== 'pointer' || right.kind !== 'pointer') return sameType(left, right) ? left : UNKNOWN;
  const [a, b] = [left.pointee, right.pointee];
  const pointee = b.kind === 'void' ? b : a.kind === 'void' || sameType(a, b) ? a : UNKNOWN;
  return pointerTo(qualified(pointee, a.isConst || b.isConst, a.isVolatile || b.isVolatile));
}

function isNullConstant({ type, constant }: Expression): boolean {
  return constant === 0n && (type.kind !== 'pointer' || type.pointee.kind === 'void');
}

export function bindCast(syntax: ast.Cast, scope: Scope): Expression {
  const operand = bindExpression(syntax.operand, scope);
  // `(count_) - 1` reads as a cast to a parser that cannot see the members of the class.
  const value = scope.unit.isCpp ? asValue(syntax.type, scope) : undefined;
  if (value) return opaqueNode(syntax, [bindExpression(value, scope), operand]);
  return convert(syntax, operand, bindType(syntax.type, scope), scope);
}

export function convert(at: Extent, operand: Expression, type: Type, { unit }: Scope): Expression {
  const offset = operand.kind === 'address' ? asOffsetOf(at, operand.operand, unit) : undefined;
  if (offset && type.kind === 'integer' && type.size === unit.arithmetic.size.size) return { ...offset, type };
  const source = offset ?? operand;
  return castNode(at, source, type, convertConstant(source.constant, type, unit));
}

function convertConstant(value: bigint | undefined, type: Type, { arithmetic }: UnitContext): bigint | undefined {
  return wrap(value, type.kind === 'pointer' ? arithmetic.size : type);
}
