// Whether a local may be used before it is assigned: forward dataflow with a bit for each variable, as in Clang's
// `UninitializedValues`. Branches are not told apart, so only a "no" is certain.

import type { Variable } from '../../semantics/symbols.js';
import type { FunctionDefinition } from '../../semantics/tree.js';
import { memoized } from '../../source/memoized.js';
import { codeOf, replacesVariable } from '../instructions.js';

/** `mayStartUnset` picks the variables to follow. */
export function mayUseUnassigned(
  definition: FunctionDefinition,
  mayStartUnset: (variable: Variable) => boolean,
): boolean {
  const { graph, instructions, successors } = codeOf(definition);
  const bits = new Map<Variable, bigint>();
  const before: (bigint | undefined)[] = [0n];
  const isDirty = new Uint8Array(graph.blocks.length).fill(1, 0, 1);
  for (let order = 0; order >= 0; order = isDirty.indexOf(1, order)) {
    let unset = before[order] ?? 0n;
    isDirty[order] = 0;
    for (const instruction of instructions[order] ?? []) {
      const { operation, variable } = instruction;
      if (!variable) continue;
      if (operation === 'declare') {
        unset |= memoized(bits, variable, () => (mayStartUnset(variable) ? 1n << BigInt(bits.size) : 0n));
        continue;
      }
      const bit = unset & (bits.get(variable) ?? 0n);
      if (bit === 0n) continue;
      if (!replacesVariable(instruction)) return true;
      unset ^= bit;
    }
    for (const { order: next } of successors[order] ?? []) {
      const joined = unset | (before[next] ?? 0n);
      if (joined === before[next]) continue;
      before[next] = joined;
      isDirty[next] = 1;
      order = Math.min(order, next);
    }
  }
  return false;
}
