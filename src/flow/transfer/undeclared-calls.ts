// The operands of a name with no prototype. It is most likely a function that reads them, but may be a macro or take a
// reference, as in `get_user(value, from)`. The code around the call tells which.

import { siteOf } from '../../preprocess/token.js';
import { sameExpression } from '../../semantics/same-expression.js';
import { storeTo } from '../../semantics/shapes.js';
import { takesValue } from '../../semantics/shown-types.js';
import { calleeName } from '../../semantics/source-text.js';
import type { Call, Expression } from '../../semantics/tree.js';
import { isScalar } from '../../semantics/type-queries.js';
import { localUsesOf } from '../../semantics/uses.js';
import { enclosing, withoutCasts } from '../../semantics/walk.js';
import { isLiteral, soleTarget, UNKNOWN_CELL, type Cell } from '../domain/cell.js';
import { asCell } from '../domain/content.js';
import { addressAsValue, isLvalue, load, locate } from './access.js';
import { checkPassedAlive, checkRead } from './checks.js';
import type { Machine } from './machine.js';
import { isSwap } from './making.js';
import { namedValue } from './single-path.js';

/** Macros that only name their operand, or that are sure to change it. */
const TAKES_NO_VALUE = /unused|unreferenced|each|swap|xchg|exchange|sizeof|typeof|init|^std::(?:tie|c?ref|get)/i;

/** Returns the operand's value, or a name for it. */
export function operandOfUndeclared(machine: Machine, node: Expression): Cell {
  const call = node.parent?.kind === 'call' ? node.parent : undefined;
  const address = locate(machine, node);
  const place = soleTarget(address);
  const held = place?.isExact ? asCell(machine.contentOf(place)) : UNKNOWN_CELL;
  if (held.targets.length > 0 && node.kind === 'variable') checkPassedAlive(machine, held, node);

  // The unset value only moves to the other object.
  if (machine.making && call && held.mark && isSwap(call)) return UNKNOWN_CELL;
  if (machine.making && call && node.type.kind === 'pointer' && !held.mark) return asCell(load(machine, address, node));
  if (call && place && !TAKES_NO_VALUE.test(calleeName(call))) {
    if (!held.mark && isNamedLikeFunction(call) && keepsPointing(node, held, machine))
      return asCell(load(machine, address, node));
    const isValue = isScalar(node.type) || (node.type.kind === 'unknown' && held.mark && takesValue(node));
    const kind = held.mark && isValue ? readingOf(node, call, machine) : undefined;
    if (kind) checkRead(machine, place, true, { site: node, doubt: { kind, at: call, name: calleeName(call) } });
  }
  machine.release(addressAsValue(address, false));
  return namedValue(machine, node.kind === 'variable' ? node.variable.name : undefined);
}

function isNamedLikeFunction({ callee }: Call): boolean {
  return /[a-z]/.test(callee.last.text);
}

/** A pointer that the code has pointed at a literal or an object is given for that value. */
function keepsPointing(use: Expression, { targets }: Cell, { unit }: Machine): boolean {
  if (use.type.kind !== 'pointer') return false;
  if (targets.length > 0 && targets.every(isLiteral)) return true;
  const uses = use.kind === 'variable' && unit.language === 'c' ? localUsesOf(use.variable, use) : [];
  return uses.some(({ parent }) => parent?.kind === 'assignment' && withoutCasts(parent.value).kind === 'address');
}

/** Nothing if the call may be what sets the operand. */
function readingOf(node: Expression, call: Call, machine: Machine): 'no-prototype' | 'may-be-macro' | undefined {
  let root = node;
  while (root.kind === 'member') root = root.object;
  const uses = root.kind === 'variable' && root.variable.storage !== 'static' ? localUsesOf(root.variable, node) : [];
  const { end } = siteOf(node.last);
  // Nobody would see what it wrote.
  const isLastUse = uses.length > 0 && !enclosing(node, 'loop') && uses.every((use) => siteOf(use.last).end <= end);
  const isByValue = (): boolean => followsFormat(node, call) || isGivenValues(call, node, machine);
  if (node.kind !== 'variable' && (isLastUse || isByValue())) return 'no-prototype';

  const isAssignedBefore = (use: Expression): boolean => {
    const { parent } = use;
    if (!sameExpression(use, node)) return parent?.kind === 'member' && isAssignedBefore(parent);
    const store = storeTo(use);
    return store !== undefined && siteOf(store.last).end < end;
  };
  return uses.some(isAssignedBefore) && (isNamedLikeFunction(call) || isLastUse || isByValue())
    ? 'may-be-macro'
    : undefined;
}

function followsFormat(node: Expression, call: Call): boolean {
  const before = call.arguments.slice(0, call.arguments.indexOf(node));
  return (
    !/scan/i.test(calleeName(call)) && before.some((given) => given.kind === 'string' && given.value?.includes('%'))
  );
}

/** Another call in the file gives it something there that cannot be assigned. */
function isGivenValues(call: Call, node: Expression, { unit }: Machine): boolean {
  const position = call.arguments.indexOf(node);
  return unit.callsOf(calleeName(call)).some(({ arguments: given }) => {
    const other = given.length === call.arguments.length ? given[position] : undefined;
    return other !== undefined && !isLvalue(other) && other.kind !== 'opaque' && other.kind !== 'call';
  });
}
