// A call that is given the size of the struct that it returns, as `pool_alloc(pool, sizeof *job)` is.

import { receivingVariable } from '../../../semantics/modification.js';
import { calleeName } from '../../../semantics/source-text.js';
import type { Call, Node } from '../../../semantics/tree.js';
import { isVoidPointer, pointeeOf, recordOf } from '../../../semantics/type-queries.js';
import type { RecordInfo } from '../../../semantics/types.js';
import { outermostCast, someNode } from '../../../semantics/walk.js';
import type { UnitFlow } from '../unit-flow.js';
import { mayZeroResult } from './malloc-names.js';
import { behaviourOf } from './wrappers.js';

const ALLOCATES = /alloc|new|memget|getmem|resize/i;
const ZEROES = /zero|clear|clr|calloc|z_?m?alloc|alloc_?z|dup|copy|0$|0_|_z$/i;

/** The struct that the result of a call is taken to point at. */
export function receivedRecordOf(call: Call): RecordInfo | undefined {
  const outer = outermostCast(call);
  const { parent } = outer;
  const type = parent?.kind === 'assignment' ? parent.target.type : (receivingVariable(call)?.type ?? outer.type);
  if (!isVoidPointer(type)) return recordOf(type.kind === 'pointer' ? type.pointee : undefined);
  // What goes into a `void *` is known by its size, or by what `realloc` is given.
  const [first] = call.arguments;
  if (first?.kind === 'sizeof') return recordOf(first.measured);
  return /realloc/i.test(calleeName(call)) ? recordOf(first && pointeeOf(first.type)) : undefined;
}

/** `grown` is the new part of a `realloc`. Of a `presumed` allocator only the name and the size tell. */
export function sizedAllocationOf(call: Call, unit: UnitFlow): 'grown' | 'presumed' | undefined {
  const record = (pointeeOf(call.type) ?? call.type).kind === 'record' ? undefined : receivedRecordOf(call);
  const isSize = (given: Call['callee']): boolean =>
    someNode(given, (node) => node.kind === 'sizeof' && recordOf(node.measured) === record) ||
    // A macro that is not in sight may take the type: `NEW(struct job)`.
    (!call.symbol &&
      given.kind === 'opaque' &&
      given.last.text.replace(/_t$/, '') === record?.name.replace(/^_|_[st]?$/g, ''));
  if (!record || !call.arguments.some(isSize)) return undefined;
  const names = [calleeName(call), call.callee.last.expansion?.macroName ?? ''];
  const behaviour = behaviourOf(call, unit);
  if (behaviour?.allocates?.contents === 'zeroed' || names.some((name) => ZEROES.test(name))) return undefined;
  // A flag may ask for zeroes.
  if (call.arguments.some(({ last }) => /ZERO|CLEAR|LPTR|GPTR|GHND/.test(last.text))) return undefined;
  const takesOld = call.arguments.some(({ type }) => recordOf(pointeeOf(type)) === record);
  if (!behaviour?.allocates && !names.some((name) => ALLOCATES.test(name))) return undefined;
  if (!call.symbol?.behaviour && mayZeroResult(call, unit)) return undefined;
  if (!takesOld) return 'presumed';
  // `realloc(list, sizeof *list + rows)` grows what lies behind the struct, and keeps its fields.
  const isHead = (node: Node): boolean =>
    node.kind === 'sizeof' &&
    recordOf(node.measured) === record &&
    node.parent?.kind === 'binary' &&
    node.parent.operator === '+';
  return call.arguments.some((given) => someNode(given, isHead)) ? undefined : 'grown';
}
