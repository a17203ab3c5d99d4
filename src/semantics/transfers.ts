// Libraries of C++ overload `<<=` and `>>=` to move a value into or out of an object, through a reference.

import type { Assignment } from './tree.js';
import { mayBeClass } from './type-queries.js';

/** Either side may be written, and neither need be read. */
export function mayTransfer({ operator, target, value }: Assignment): boolean {
  return (operator === '<<' || operator === '>>') && (mayBeClass(target.type) || mayBeClass(value.type));
}
