// Whether a function's arguments come from code that we do not see, and so may be anything.

import { isParameter } from '../../semantics/shapes.js';
import type { Call, FunctionDefinition } from '../../semantics/tree.js';
import { enclosingFunction, withoutCasts } from '../../semantics/walk.js';
import { Attached } from '../../source/attached.js';
import { memoized } from '../../source/memoized.js';
import type { UnitFlow } from '../callees/unit-flow.js';

const known = new Attached<FunctionDefinition, boolean>();

/** It is exported, or an exported function starts by handing it its own parameters. */
export function takesAnyInput(definition: FunctionDefinition, unit: UnitFlow): boolean {
  const { symbol } = definition;
  if (!symbol || symbol.linkName !== undefined) return symbol !== undefined;
  return memoized(known, definition, () =>
    unit.callsOf(symbol.name).some((call) => call.symbol === symbol && passesInputsOn(call)),
  );
}

function passesInputsOn(call: Call): boolean {
  const caller = enclosingFunction(call);
  return (
    caller?.symbol?.linkName !== undefined &&
    call.parent === caller.body.statements[0] &&
    call.arguments.map(withoutCasts).every(isParameter)
  );
}
