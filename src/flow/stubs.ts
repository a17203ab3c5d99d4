// Recognises the stand-in for a function of a disabled feature. Its callers are written for the real one.
//   #else
//   static inline int bus_read(struct bus *bus, unsigned *value) { return -ENODEV; }

import type { Variable } from '../semantics/symbols.js';
import type { FunctionDefinition } from '../semantics/tree.js';
import { someNode } from '../semantics/walk.js';

/** Room for a complaint and a `return`, after a few `(void)` casts. */
const MAX_STUB_STATEMENTS = 5;

/** A short function that does nothing with a pointer through which the real one may write. */
export function isIgnoredByStub({ body }: FunctionDefinition, parameter: Variable | undefined): boolean {
  if (parameter?.type.kind !== 'pointer' || parameter.type.pointee.isConst) return false;
  if (body.statements.length > MAX_STUB_STATEMENTS) return false;
  return !someNode(body, (node) => {
    if (node.kind !== 'variable' || node.variable !== parameter) return false;
    return node.parent?.kind !== 'cast' || node.parent.type.kind !== 'void';
  });
}
