// Libraries of C++ overload `<<=` and `>>=` to move a value into or out of an object, through a reference.

import type { Assignment } from './tree.js';

/** Either side may be written, and neither need be read. */
export function mayTransfer({ operator, target, value }: Assignment): boolean {
  const mayBeClass = [target, value].some(({ type }) => type.kind === 'record' || type.kind === 'unknown');
  return mayBeClass && (operator === '<<' || operator === '>>');
}
