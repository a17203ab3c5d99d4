// What `padding-leak` and `memcmp-padding` say of a struct's bytes.

import type { RuleContext } from '../../src/engine/rule.js';
import type { Hazard } from '../../src/flow/hazard.js';
import { holesOf } from '../../src/semantics/layout.js';
import type { Type } from '../../src/semantics/types.js';
import { drawBytes } from './byte-drawing.js';
import { explain } from './hazards.js';

export function bytesOfWhole(type: Type, { target }: RuleContext): string[] {
  return type.kind === 'record' ? drawBytes(type.record, target) : [];
}

/** As `3 bytes of padding`. */
export function countPadding(type: Type, { target }: RuleContext): string {
  const holes = type.kind === 'record' ? (holesOf(type.record, target) ?? []) : [];
  const bytes = holes.reduce((sum, { start, end }) => sum + end - start, 0);
  return `${bytes} ${bytes === 1 ? 'byte' : 'bytes'} of padding`;
}

export function explainBytes(hazard: Hazard): ReturnType<typeof explain> {
  return explain(hazard, hazard.mark && { at: hazard.mark.origin, message: 'this does not clear the struct' }, [], '');
}
