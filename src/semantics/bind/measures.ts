// `sizeof`, `alignof` and `offsetof`.

import type { Extent } from '../../preprocess/token.js';
import type * as ast from '../../syntax/ast.js';
import { alignOf, offsetOf, sizeOf } from '../layout.js';
import type { Expression, OffsetOf } from '../tree.js';
import { UNKNOWN } from '../type-builders.js';
import { findFieldPath, withoutReference } from '../type-queries.js';
import type { Field, Type } from '../types.js';
import { bindExpression } from './expressions.js';
import { expressionBase, literalNode, opaqueNode } from './nodes.js';
import type { Scope } from './scope.js';
import { bindType, bindTypeOrValue } from './types.js';
import type { UnitContext } from './unit-context.js';

export function bindSizeOf(syntax: ast.SizeOf, scope: Scope): Expression {
  const { size, target } = scope.unit.arithmetic;
  const { type, expression: operand } = bindTypeOrValue(syntax.operand, scope);
  const measured = withoutReference(type);
  if (syntax.kind === 'sizeof') {
    return { kind: 'sizeof', ...expressionBase(syntax, size, asConstant(sizeOf(measured, target))), operand, measured };
  }
  // An object may be aligned more or less strictly than its type.
  const alignment = operand ? undefined : asConstant(alignOf(measured, target));
  return alignment === undefined
    ? opaqueNode(syntax, [], undefined, size)
    : literalNode(syntax, 'integer', size, alignment);
}

function asConstant(value: number | undefined): bigint | undefined {
  return value !== undefined && Number.isSafeInteger(value) ? BigInt(value) : undefined;
}

/** Follows fields and subscripts from the start of an object. */
class OffsetWalk {
  private type: Type;
  private offset = 0;
  private readonly fields: Field[] = [];
  private isLost = false;

  constructor(
    private readonly container: Type,
    private readonly unit: UnitContext,
  ) {
    this.type = container;
  }

  enterMember(name: string): void {
    const path = this.type.kind === 'record' ? findFieldPath(this.type.record, name) : undefined;
    if (!path) this.lose();
    for (const field of path ?? []) {
      const offset = this.type.kind === 'record' ? offsetOf(this.type.record, field, this.unit.arithmetic.target) : NaN;
      this.offset += offset ?? NaN;
      this.fields.push(field);
      this.type = field.type;
    }
  }

  enterElement(index: bigint | undefined): void {
    if (this.type.kind !== 'array') return this.lose();
    this.type = this.type.element;
    this.offset += Number(index ?? NaN) * (sizeOf(this.type, this.unit.arithmetic.target) ?? NaN);
  }

  lose(): void {
    this.isLost = true;
    this.offset = NaN;
    this.type = UNKNOWN;
  }

  finish(at: Extent): OffsetOf {
    const base = expressionBase(at, this.unit.arithmetic.size, asConstant(this.offset));
    return { kind: 'offsetof', ...base, container: this.container, fields: this.isLost ? [] : this.fields };
  }
}

export function bindOffsetOf(syntax: ast.OffsetOf, scope: Scope): OffsetOf {
  const walk = new OffsetWalk(bindType(syntax.type, scope), scope.unit);
  const follow = (step: ast.Expression): void => {
    if (step.kind === 'name') return walk.enterMember(step.name.text);
    if (step.kind === 'parenthesized') return follow(step.operand);
    if (step.kind !== 'member' && step.kind !== 'index') return walk.lose();
    follow(step.kind === 'member' ? step.object : step.base);
    if (step.kind === 'member') walk.enterMember(step.name.text);
    else walk.enterElement(bindExpression(step.index, scope).constant);
  };
  follow(syntax.member);
  return walk.finish(syntax);
}

/** The `((T *)0)->a.b[2]` of a home-made `offsetof`. */
export function asOffsetOf(at: Extent, place: Expression, unit: UnitContext): OffsetOf | undefined {
  const steps: Expression[] = [];
  let root = place;
  while (root.kind === 'member' || (root.kind === 'index' && root.base.type.kind === 'array')) {
    steps.unshift(root);
    root = root.kind === 'member' ? root.object : root.base;
  }
  if (steps.length === 0 || root.kind !== 'dereference' || root.operand.constant !== 0n) return undefined;
  const walk = new OffsetWalk(root.type, unit);
  for (const step of steps) {
    if (step.kind === 'member') walk.enterMember(step.name);
    if (step.kind === 'index') walk.enterElement(step.index.constant);
  }
  return walk.finish(at);
}
