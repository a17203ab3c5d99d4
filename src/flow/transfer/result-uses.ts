// What a function does with the result of a call, told from its structure alone.

import { receivingVariable } from '../../semantics/modification.js';
import type { Call, Expression } from '../../semantics/tree.js';
import { pointeeOf } from '../../semantics/type-queries.js';
import { localUsesOf } from '../../semantics/uses.js';
import { outermostCast } from '../../semantics/walk.js';
import { Attached } from '../../source/attached.js';
import { memoized } from '../../source/memoized.js';

const examined = new Attached<Call, boolean>();

/** The function reads, writes or passes on the memory that the call returns, so it matters what that is. */
export function isResultExamined(call: Call): boolean {
  const { type } = call;
  if (type.kind === 'record')
    return type.record.methods.length === 0 && type.record.isComplete && receivingVariable(call) !== undefined;
  if (type.kind !== 'pointer') return false;
  if (type.pointee.kind === 'void') return !type.pointee.isConst && call.parent?.kind !== 'expression-statement';
  // Whoever casts `const` away may mean to write.
  if (type.pointee.isConst && pointeeOf(outermostCast(call).type)?.isConst === false) return true;
  return memoized(examined, call, () => {
    const variable = receivingVariable(call);
    const uses = variable && variable.storage !== 'static' ? localUsesOf(variable, call) : [];
    return [call, ...uses].some(isExamined);
  });
}

function isExamined(pointer: Expression): boolean {
  const outer = outermostCast(pointer);
  const { parent } = outer;
  const pointee = pointeeOf(outer.type);
  if (!pointee || pointee.isConst || (pointee.kind === 'record' && !pointee.record.isComplete)) return false;
  if (parent?.kind !== 'call')
    return parent?.kind === 'dereference' || parent?.kind === 'index' || parent?.kind === 'delete';
  const parameter = parent.symbol?.type.parameters?.[parent.arguments.indexOf(outer)];
  return parameter !== undefined && (pointee.kind === 'record' || pointeeOf(parameter)?.isConst === false);
}

export function isResultDropped({ parent }: Call): boolean {
  return parent?.kind === 'expression-statement' || (parent?.kind === 'cast' && parent.type.kind === 'void');
}

/** The result is stored or returned, and so may outlive an argument that it points into. */
export function isResultKept(call: Call): boolean {
  return ['return', 'assignment', 'value-initializer', 'conditional'].includes(outermostCast(call).parent?.kind ?? '');
}
