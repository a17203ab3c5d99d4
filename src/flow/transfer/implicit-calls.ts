// Calls that the binder could not tie to a function: of a C function whose prototype stands in a header that the build
// generates, and of a class's own `operator=`.

import type { FunctionSymbol } from '../../semantics/symbols.js';
import type { Assignment, Call, Expression } from '../../semantics/tree.js';
import { pointeeOf, recordOf, withoutReference } from '../../semantics/type-queries.js';
import type { Type } from '../../semantics/types.js';
import { someNode } from '../../semantics/walk.js';
import { Attached } from '../../source/attached.js';
import { memoized } from '../../source/memoized.js';
import { implicitSymbol } from '../callees/implicit-symbol.js';
import type { SummaryPart } from '../callees/project.js';
import { UNKNOWN_CELL, type Cell } from '../domain/cell.js';
import { someCell } from '../domain/content.js';
import { shapeOf } from '../domain/portable.js';
import type { Machine } from './machine.js';

/** The shapes of what its parameters point at; nothing for a variadic function. */
export const PARAMETERS: SummaryPart<null, readonly (string | null)[]> = {
  name: 'parameters',
  compute: ({ symbol, parameters }) =>
    symbol?.type.isVariadic ? undefined : parameters.map(({ type }) => pointeeShapeOf(type)),
  common: (first, second) => (first.join() === second.join() ? first : undefined),
};

const resolved = new Attached<Call, Call & { symbol: FunctionSymbol }>();

/** The call, with a symbol if the project defines the undeclared name to take just such arguments. */
export function withImplicitSymbol(call: Call, machine: Machine): Call {
  const { unit } = machine;
  const name = call.callee.kind === 'opaque' && unit.language === 'c' ? call.callee.name : undefined;
  if (name === undefined || !call.arguments.some((argument) => pointeeOf(argument.type))) return call;
  if (machine.depth === 0 && !call.arguments.some((argument) => mayBeInQuestion(argument, machine))) return call;
  const candidate = memoized(resolved, call, () => ({ ...call, symbol: implicitSymbol(name) }));
  const shapes = unit.project.summaryOf(PARAMETERS, candidate.symbol, null, unit);
  const fits = ({ type, constant }: Expression, index: number): boolean =>
    type.kind === 'unknown' ||
    constant === 0n ||
    (pointeeOf(type)?.kind === 'unknown' && Boolean(shapes?.[index])) ||
    ['void', 'unknown', pointeeShapeOf(type)].includes(shapes?.[index] ?? null);
  return shapes?.length === call.arguments.length && call.arguments.every(fits) ? candidate : call;
}

const operatorCalls = new Attached<Assignment, Call>();

/** `*this = other` in a copy constructor runs the operator on a half-made object. */
export function asOperatorCall(node: Assignment): Call | undefined {
  const { target, value } = node;
  const record = target.kind === 'dereference' && target.operand.kind === 'this' ? recordOf(target.type) : undefined;
  if (!record || recordOf(value.type) !== record) return undefined;
  const takesOwn = ({ name, type: { parameters }, method }: FunctionSymbol): boolean =>
    name === 'operator=' &&
    !method?.isDefaulted &&
    parameters?.some((type) => recordOf(withoutReference(type)) === record) === true;
  // By custom the form that moves is declared after the one that copies.
  const symbol = record.methods.filter(takesOwn).at(value.kind === 'call' ? -1 : 0);
  if (!symbol) return undefined;
  const callee = { ...target, kind: 'member', object: target, name: symbol.name, field: undefined } as const;
  return memoized(operatorCalls, node, () => ({ ...node, kind: 'call', callee, arguments: [value], symbol }));
}

/** A first look opens no file for a call that is given neither a literal nor a way to anything unset. */
function mayBeInQuestion(argument: Expression, { regions, state }: Machine): boolean {
  const leadsToQuestion = ({ mark, targets }: Cell): boolean =>
    mark !== undefined ||
    targets.some(({ region }) => region.storage !== 'caller' || state.get(region)?.content !== UNKNOWN_CELL);
  return someNode(argument, (node) => {
    const region = node.kind === 'variable' ? regions.find(node.variable) : undefined;
    const content = region && state.get(region)?.content;
    return node.kind === 'string' || (content !== undefined && someCell(content, leadsToQuestion));
  });
}

function pointeeShapeOf(type: Type): string | null {
  const pointee = pointeeOf(type);
  return pointee ? shapeOf(pointee) : null;
}
