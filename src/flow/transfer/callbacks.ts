// A function that is given one of ours, and a struct that it knows nothing of, is taken to call the one with the other:
//   search.found = NULL; table_foreach(table, visit, &search);

import { storeTo } from '../../semantics/shapes.js';
import { calleeName } from '../../semantics/source-text.js';
import type { Call, Expression } from '../../semantics/tree.js';
import { pointeeOf, recordOf } from '../../semantics/type-queries.js';
import { localUsesOf } from '../../semantics/uses.js';
import { withoutCasts } from '../../semantics/walk.js';
import { soleTarget, UNKNOWN_CELL } from '../domain/cell.js';
import { asCell } from '../domain/content.js';
import { descend } from '../domain/place.js';
import { askingFor, FULL_DEPTH } from './call-contexts.js';
import type { Invocation } from './calls.js';
import { checkRead } from './checks.js';
import type { Machine } from './machine.js';

export function checkCallback(machine: Machine, { node, values }: Invocation): void {
  const [callee, other] = node.arguments.map(withoutCasts).filter((given) => given.kind === 'function');
  if (!callee || other || machine.caller || machine.making) return;
  const parameters = callee.symbol.type.parameters ?? [];
  for (const [index, argument] of node.arguments.entries()) {
    const value = values[index] ?? UNKNOWN_CELL;
    const place = soleTarget(asCell(value));
    const record = place?.region.storage === 'automatic' ? recordOf(place.type) : undefined;
    if (!place || !record || !machine.contentOf(place).parts) continue;
    // A callee that knows the type may fill it first.
    if (
      pointeeOf(node.symbol?.type.parameters?.[index] ?? argument.type)?.kind !== 'void' &&
      machine.unit.hasBody(node)
    )
      continue;
    const typed = parameters.findLastIndex((type) => recordOf(pointeeOf(type)) === record);
    const parameter = typed >= 0 ? typed : parameters.findLastIndex((type) => pointeeOf(type)?.kind === 'void');
    const call: Call = { ...node, callee, symbol: callee.symbol };
    const given = parameters.map((_, at) => (at === parameter ? value : UNKNOWN_CELL));
    const asking = askingFor(machine, { node: call, values: given }, FULL_DEPTH);
    const summary = asking && machine.unit.summaryOf(machine.unit.project.flowSummary, call, asking.callContext);
    for (const { kind, parameter: own, path, site, guard, through } of summary?.effects ?? []) {
      if (kind !== 'reads' || own !== parameter || path.length < 2 || isSetLater(argument, path[1])) continue;
      const doubt = { kind: 'calls-back', name: calleeName(node) } as const;
      const actor = { site: argument, callee: { call, site, guard, through }, doubt };
      checkRead(machine, descend(place, path.slice(1)), true, actor);
    }
  }
}

/** The call may only register the function, for a time when the struct is complete. */
function isSetLater(argument: Expression, field: unknown): boolean {
  const pointer = withoutCasts(argument);
  const object = pointer.kind === 'address' ? pointer.operand : pointer;
  if (object.kind !== 'variable') return true;
  const uses = localUsesOf(object.variable, object);
  const maySet = ({ parent }: Expression): boolean =>
    parent?.kind === 'address' || (parent?.kind === 'member' && parent.name === field && !!storeTo(parent));
  return uses.slice(uses.indexOf(object) + 1).some(maySet);
}
