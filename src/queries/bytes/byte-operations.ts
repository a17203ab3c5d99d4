// The objects whose bytes a call fills, copies or moves: directly, through a wrapper, or in a function template.

import { Body } from '../../flow/callees/wrappers/body.js';
import { isDecidedBy } from '../../ir/queries/control-dependence.js';
import type { Behaviour } from '../../library/behaviour.js';
import { onlyValueOf } from '../../semantics/modification.js';
import { argumentsAt } from '../../semantics/shapes.js';
import type { FunctionSymbol } from '../../semantics/symbols.js';
import type { Call, Expression } from '../../semantics/tree.js';
import {
  innermostElement,
  isByte,
  mentionsUnknown,
  pointeeOf,
  recordOf,
  withoutReference,
} from '../../semantics/type-queries.js';
import type { Type } from '../../semantics/types.js';
import { someNode, withoutCasts } from '../../semantics/walk.js';
import type { CodeContext } from '../context.js';

export type ByteAction = 'fill' | 'copy-to' | 'copy-from' | 'receive' | 'reallocate';

export interface ByteOperation {
  readonly action: ByteAction;
  /** A pointer, or the object itself where a template takes it by reference. */
  readonly argument: Expression;
  readonly isByReference: boolean;
  /** Their product is the size; empty when whole objects are covered. */
  readonly sizes: readonly Expression[];
  /** The call inside a template that does it. */
  readonly inner: Call | undefined;
}

/** Templates that call templates, and pointers that stand for pointers, are followed this far. */
const MAX_DEPTH = 4;

export function byteOperationsOf(call: Call, context: CodeContext, depth = 0): ByteOperation[] {
  const behaviour = context.behaviourOf(call);
  const direct = behaviour ? describedOperations(call, behaviour) : [];
  return direct.length > 0 || depth >= MAX_DEPTH ? direct : templateOperations(call, context, depth);
}

function describedOperations(call: Call, behaviour: Behaviour): ByteOperation[] {
  const { buffers, fills, copies, receives, allocates, frees } = behaviour;
  const copy = copies?.style === 'bytes' ? copies : undefined;
  const actions: [ByteAction, number | undefined][] = [
    ['fill', fills?.destination],
    ['copy-to', copy?.destination],
    ['copy-from', copy?.source],
    ['receive', receives],
    ['reallocate', allocates && frees],
  ];
  return actions.flatMap(([action, index]) => {
    const argument = index === undefined ? undefined : call.arguments[index];
    if (!argument) return [];
    const sizes = argumentsAt(call, buffers.find((use) => use.argument === index)?.size);
    return [{ action, argument, isByReference: false, sizes, inner: undefined }];
  });
}

/**
 * What a template does to an argument whatever its type:
 *
 *     template <class T> void clear(T &object) { memset(&object, 0, sizeof object); }
 */
function templateOperations(call: Call, context: CodeContext, depth: number): ByteOperation[] {
  const definition = context.language === 'c++' && isGeneric(call.symbol) ? call.symbol?.definition : undefined;
  if (!definition?.isTemplated || someNode(definition, (node) => node.kind === 'new')) return [];
  const body = new Body(definition);
  return body.calls.flatMap((inner) => {
    const operations = byteOperationsOf(inner, context, depth + 1).filter(coversDeducedType);
    if (operations.length === 0 || isDecidedBy(inner, mayTestType)) return [];
    return operations.flatMap((operation) => {
      const passed = passedParameter(operation, body);
      const argument = call.arguments[passed?.index ?? -1];
      if (!passed || !argument || mayBeConverted(argument, call)) return [];
      return [{ ...operation, argument, isByReference: passed.isByReference, sizes: [], inner }];
    });
  });
}

function isGeneric(symbol: FunctionSymbol | undefined): boolean {
  return symbol !== undefined && symbol.linkName === undefined && mentionsUnknown(symbol.type);
}

function coversDeducedType({ sizes }: ByteOperation): boolean {
  const isDeducedSize = (size: Expression): boolean =>
    someNode(size, (node) => node.kind === 'sizeof' && innermostElement(node.measured).kind === 'unknown');
  return sizes.length === 0 || sizes.some(isDeducedSize);
}

/** Anything but variables and numbers may be a type trait. */
export function mayTestType(guard: Expression): boolean {
  return someNode(
    guard,
    (node) =>
      ['opaque', 'call', 'sizeof', 'temporary'].includes(node.kind) ||
      (node.kind === 'variable' && node.variable.storage !== 'parameter'),
  );
}

/** `clear<Base>(derived)` works on a part of its argument. */
function mayBeConverted({ type }: Expression, { callee }: Call): boolean {
  return callee.last.text === '>' && (recordOf(pointeeOf(type) ?? type)?.bases.length ?? 0) > 0;
}

function passedParameter(
  { argument, isByReference }: ByteOperation,
  body: Body,
): { index: number; isByReference: boolean } | undefined {
  const pointer = withoutCasts(argument);
  const object = isByReference || pointer.type.kind === 'array' ? pointer : addressedBy(pointer);
  if (object?.kind === 'variable' && object.variable.type.kind === 'reference') {
    const isDeduced = innermostElement(withoutReference(object.variable.type)).kind === 'unknown';
    return isDeduced ? { index: object.variable.parameterIndex, isByReference: true } : undefined;
  }
  if (object && object.kind !== 'dereference') return undefined;
  const parameter = body.originOf(object?.operand ?? pointer)?.parameter;
  const isDeduced = parameter !== undefined && pointeeOf(parameter.type)?.kind === 'unknown';
  return isDeduced ? { index: parameter.parameterIndex, isByReference: false } : undefined;
}

/** The `x` of `&x` and `std::addressof(x)`. */
export function addressedBy(pointer: Expression): Expression | undefined {
  if (pointer.kind === 'address') return pointer.operand;
  const isAddressOf = pointer.kind === 'call' && pointer.callee.kind === 'opaque';
  return isAddressOf && pointer.callee.name === 'std::addressof' ? pointer.arguments[0] : undefined;
}

/** The pointer as it was before it became a `void *` or `char *`. A cast to a base class is kept. */
export function typedPointerOf(pointer: Expression, context: CodeContext): Expression {
  let value = pointer;
  for (let copies = 0; copies < MAX_DEPTH; copies++) {
    while (value.kind === 'cast' && isUntyped(value.type)) value = value.operand;
    if (value.kind !== 'variable' || !isUntyped(value.type) || context.mayHaveUnseenUses(value.variable)) break;
    const given = onlyValueOf(value.variable, context.usesOf(value.variable));
    if (!given) break;
    value = given;
  }
  return value;
}

function isUntyped(type: Type): boolean {
  return type.kind === 'pointer' && (type.pointee.kind === 'void' || isByte(type.pointee));
}
