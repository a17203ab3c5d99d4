// A C function whose prototype stands in a header that the build generates. It is known by its definition.

import { memoized } from '../../semantics/lazy.js';
import type { Call } from '../../semantics/tree.js';
import { functionType, UNKNOWN } from '../../semantics/type-builders.js';
import { Attached } from '../../source/attached.js';
import type { UnitFlow } from '../unit-flow.js';

const resolved = new Attached<Call, Call>();

/** The call, with a symbol if the project defines the undeclared name. */
export function withImplicitSymbol(call: Call, { language, project }: UnitFlow): Call {
  const name = call.callee.kind === 'opaque' && language === 'c' ? call.callee.name : undefined;
  if (name === undefined || !project.defines(name)) return call;
  return memoized(resolved, call, () => ({
    ...call,
    symbol: {
      kind: 'function',
      name,
      linkName: name,
      at: undefined,
      type: functionType(UNKNOWN, undefined, false),
      isNoReturn: false,
      behaviour: undefined,
      definition: undefined,
      method: undefined,
    },
  }));
}
