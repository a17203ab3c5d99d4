// Calls: evaluates the arguments, then applies what is known of the callee.

import type { Behaviour } from '../../library/behaviour.js';
import { calleeTypeOf } from '../../semantics/shapes.js';
import { calleeName } from '../../semantics/source-text.js';
import type { FunctionSymbol } from '../../semantics/symbols.js';
import type { Call, Expression } from '../../semantics/tree.js';
import { arrayOf, VOID } from '../../semantics/type-builders.js';
import { isIntegral, isScalar, recordOf } from '../../semantics/type-queries.js';
import type { Type } from '../../semantics/types.js';
import type { Doubt } from '../../verdict/doubts.js';
import { allocatesUnset } from '../callees/wrappers/malloc-names.js';
import { sizedAllocationOf } from '../callees/wrappers/sized-allocations.js';
import { declaredBehaviourOf } from '../callees/wrappers/wrappers.js';
import { markedCell, soleTarget, termCell, UNKNOWN_CELL, type Cell } from '../domain/cell.js';
import { asCell, isCell, type Content } from '../domain/content.js';
import { rangeOfType, rootTerm, withRoots, type Range } from '../domain/term.js';
import { addressAsValue, isLvalue, locate } from './access.js';
import { isBuildTrap } from './build-traps.js';
import { checkPassedAlive } from './checks.js';
import { escapeOperand, evaluate, evaluateAs } from './expressions.js';
import { allocate } from './heap.js';
import { withImplicitSymbol } from './implicit-calls.js';
import { applyBehaviour } from './library-calls.js';
import type { Machine } from './machine.js';
import { handOverInMaking } from './making.js';
import { applyProjectCall } from './project-calls.js';
import { isResultDropped } from './result-uses.js';
import { storedCalleesOf } from './stored-callees.js';
import { withCallees, withTableCallee } from './table-calls.js';
import { operandOfUndeclared } from './undeclared-calls.js';
import { unsetParts } from './unset-bytes.js';
import { keyOf, rootsOf } from './values.js';

/** A call with its arguments evaluated. A method's object follows its parameters. */
export interface Invocation {
  readonly node: Call;
  readonly values: readonly Content[];
}

export function evaluateCall(machine: Machine, call: Call): Content {
  const node = withTableCallee(withImplicitSymbol(call, machine));
  const { symbol } = node;
  const behaviour = declaredBehaviourOf(node, machine.unit.declared) ?? symbol?.behaviour;
  machine.mayHaveStopped = false;
  if (behaviour?.isUnevaluated || behaviour?.asserts !== undefined) return machine.unknown();
  if (onlyNamesOperands(node)) return machine.unknown();
  const doubt = machine.keepsDoubts ? doubtOfCall(node, behaviour) : undefined;
  machine.writeDoubt = doubt;
  const invocation = { node, values: evaluateArguments(machine, node) };
  machine.writeDoubt = doubt;
  const result = applyCall(machine, invocation, behaviour);
  machine.writeDoubt = undefined;
  if (symbol?.isNoReturn || behaviour?.noReturn || machine.unit.modelled(node)?.isNoReturn || isBuildTrap(node))
    machine.isStopped = true;
  return result ?? namedResult(machine, invocation, rangeOfType(node.type));
}

/** Qt's `SLOT(update())` is text, and `context->PRIVATE(fd)` spells a member. */
function onlyNamesOperands({ callee, arguments: given }: Call): boolean {
  if (callee.kind === 'opaque') return callee.name === 'SIGNAL' || callee.name === 'SLOT';
  const isUnknownMember = callee.kind === 'member' && callee.object.type.kind === 'unknown';
  return isUnknownMember && given.length === 1 && /^[A-Z][A-Z\d_]{3,}$/.test(callee.name);
}

function applyCall(machine: Machine, invocation: Invocation, behaviour: Behaviour | undefined): Content | undefined {
  const { making, unit } = machine;
  const { node, values } = invocation;
  const kind = making && !machine.caller && !allocatesUnset(node, unit) ? sizedAllocationOf(node, unit) : undefined;
  if (kind) {
    for (const value of values) machine.release(value);
    const doubt = { kind: kind === 'grown' ? 'grown-part' : 'presumed-allocator', name: calleeName(node) } as const;
    return allocate(machine, node, arrayOf(VOID, undefined), markedCell('unset', node, doubt));
  }
  if (!behaviour) return applyProjectCall(machine, making ? invocation : withStoredCallee(machine, invocation));
  if (making) handOverInMaking(machine, making, invocation);
  return applyBehaviour(machine, invocation, behaviour);
}

/** Finding out takes a look at the whole project, so it is kept for a struct that is set in part. */
function withStoredCallee(machine: Machine, invocation: Invocation): Invocation {
  const { node, values } = invocation;
  const isPartlySet = (value: Content): boolean => {
    const place = soleTarget(asCell(value));
    const content = place?.type.kind === 'record' ? machine.contentOf(place) : UNKNOWN_CELL;
    return place !== undefined && !isCell(content) && unsetParts(place, content).length > 0;
  };
  const isAsked = !node.symbol && node.callee.kind !== 'opaque' && values.some(isPartlySet);
  const callees = isAsked ? storedCalleesOf(node, machine.unit) : undefined;
  return callees ? { node: withCallees(node, callees), values } : invocation;
}

/** Why what a call is given may stay unset. A callee's summary knows better. */
function doubtOfCall(call: Call, behaviour: Behaviour | undefined): Doubt | null {
  const about = { at: call, name: calleeName(call) };
  if (!behaviour)
    return { kind: call.symbol || call.callee.kind === 'opaque' ? 'unseen-call' : 'indirect-call', ...about };
  const mayFail =
    (behaviour.writesOnSuccess ?? behaviour.receives) !== undefined || behaviour.format?.style === 'scanf';
  return mayFail && isResultDropped(call) ? { kind: 'ignored-result', ...about } : null;
}

function evaluateArguments(machine: Machine, node: Call): Content[] {
  const { callee, symbol } = node;
  const type = calleeTypeOf(node);
  const isMethod = callee.kind === 'member' && !callee.field;
  // A static method is not given its object.
  const object =
    isMethod && !symbol?.method?.isStatic ? addressAsValue(locate(machine, callee.object), false) : undefined;
  if (!isMethod && !symbol) {
    if (type) evaluate(machine, callee);
    else escapeOperand(machine, callee);
  }
  // An undeclared function may be a macro or take references, and so write a variable that it is given.
  const mayWriteOperands = !type && (callee.kind === 'opaque' || machine.unit.language === 'c++');
  const values = node.arguments.map((argument, index): Content => {
    if (mayWriteOperands && isLvalue(argument) && !(isScalar(argument.type) && isContainerMethod(callee)))
      return operandOfUndeclared(machine, argument);
    const value = evaluateArgument(machine, argument, type?.parameters?.[index], symbol);
    if (!value.parts && value.targets.length > 0) checkPassedAlive(machine, value, argument);
    return value;
  });
  if (object) {
    while (values.length < (type?.parameters?.length ?? 0)) values.push(UNKNOWN_CELL);
    // The object follows the parameters, and comes before any variadic arguments.
    values.splice(type?.parameters?.length ?? values.length, 0, object);
  }
  return values;
}

function evaluateArgument(
  machine: Machine,
  node: Expression,
  parameter: Type | undefined,
  callee?: FunctionSymbol,
): Content {
  // What a template's parameter or an unknown typedef stands for may be a reference.
  const mayBeReference = parameter?.kind === 'unknown' && machine.unit.language === 'c++';
  // A number for a pointer shows that we took the wrong declaration: the real one may be a macro.
  const isMismatched = parameter?.kind === 'pointer' && node.type.kind === 'integer';
  // The constructor that converts it may take a reference, as that of an out-parameter's class does.
  const isWrapped = parameter?.kind === 'record' && parameter.record.libraryName === undefined && isScalar(node.type);
  if ((mayBeReference || isMismatched || isWrapped) && isLvalue(node)) return operandOfUndeclared(machine, node);
  const isConverted =
    parameter && (parameter.kind === 'reference' || parameter.kind === 'record' || isScalar(parameter));
  // Memory that is still untyped must not take a library function's `char` for its type.
  const keepsType = !isConverted || (parameter.kind === 'pointer' && callee?.behaviour !== undefined);
  return keepsType ? evaluate(machine, node) : evaluateAs(machine, node, parameter);
}

/** The standard containers and strings write no scalar that they are given. Streams and atomics may. */
function isContainerMethod(callee: Expression): boolean {
  const record = callee.kind === 'member' ? recordOf(callee.object.type) : undefined;
  return record?.libraryName !== undefined && CONTAINER.test(record.libraryName);
}

const CONTAINER = /(vector|string|deque|list|map|set|queue|stack|array)$/;

/** An undeclared `unlikely(status != 0)` tells nothing new: it may be a macro that gives back its operand. */
function mayBeBranchHint({ callee, arguments: [operand, other] }: Call): boolean {
  return callee.kind === 'opaque' && operand !== undefined && !other && isIntegral(operand.type);
}

/** Two calls of one function with the same arguments are taken to agree. */
export function namedResult(machine: Machine, { node, values }: Invocation, range: Range): Cell {
  if (!machine.path) return UNKNOWN_CELL;
  const { callee, symbol } = node;
  const name = symbol?.name ?? (callee.kind === 'opaque' || callee.kind === 'member' ? callee.name : undefined);
  const cells = values.map(asCell);
  const key = `${name ?? node.first.start}(${cells.map(keyOf).join()})`;
  const term = rootTerm(key, mayBeBranchHint(node) ? 'memory' : 'result', range, machine.block);
  return termCell(withRoots(term, cells.flatMap(rootsOf), 'argument'));
}
