// Tells when a file was written for another definition of a struct than the one that its includes led to.

import { callOf } from '../../semantics/shapes.js';
import type { Expression } from '../../semantics/tree.js';
import { recordOf } from '../../semantics/type-queries.js';
import { someNode } from '../../semantics/walk.js';
import type { CodeContext } from '../context.js';

/** The file uses members that this member's struct lacks, as a port does when it is read with another port's header. */
export function isMemberOfForeignRecord(place: Expression, context: CodeContext): boolean {
  const record = place.kind === 'member' ? recordOf(place.object.type) : undefined;
  if (!record?.isComplete || record.bases.length > 0) return false;
  return context
    .declarations()
    .some((declaration) =>
      someNode(
        declaration,
        (node) => node.kind === 'member' && !node.field && recordOf(node.object.type) === record && !callOf(node),
      ),
    );
}
