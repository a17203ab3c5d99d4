// What rules say and show of a struct's bytes.

import { isIndex, type Step } from '../../flow/domain/access-path.js';
import { describeSteps } from '../../flow/domain/place-names.js';
import { PADDING, type Hazard } from '../../flow/transfer/hazard.js';
import { holesOf } from '../../semantics/layout.js';
import { findFieldPath, innermostElement } from '../../semantics/type-queries.js';
import type { Field, Type } from '../../semantics/types.js';
import type { CodeContext } from '../context.js';
import { explain } from '../hazards/notes.js';
import { counted } from '../sizes/size-values.js';
import { drawBytes, type UnsetMember } from './byte-drawing.js';

interface Emphasis {
  /** The path from the object to the part that is unset. */
  readonly unset?: readonly Step[];
  readonly withTypes?: boolean;
}

/** Of an array, one element is drawn. */
export function bytesOfWhole(type: Type, { target }: CodeContext, { unset, withTypes }: Emphasis = {}): string[] {
  const whole = innermostElement(type);
  if (whole.kind !== 'record') return [];
  const name = whole.record.name === '' ? whole.alias : undefined;
  return drawBytes(whole.record, target, { unset: unset && memberAt(whole, unset), withTypes, name });
}

/** Nothing for padding, which every drawing tells apart. */
function memberAt(whole: Type, path: readonly Step[]): UnsetMember | undefined {
  if (path.at(-1) === PADDING) return undefined;
  const fields: Field[] = [];
  for (const [index, step] of path.entries()) {
    if (isIndex(step)) {
      if (fields.length > 0) return { fields, part: describeSteps(path.slice(index)) };
      continue;
    }
    const owner = fields.at(-1)?.type ?? whole;
    const found = owner.kind === 'record' ? findFieldPath(owner.record, String(step)) : undefined;
    if (!found) return undefined;
    fields.push(...found);
  }
  return { fields, part: '' };
}

/** As `3 bytes of padding`. */
export function countPadding(type: Type, { target }: CodeContext): string {
  const holes = type.kind === 'record' ? (holesOf(type.record, target) ?? []) : [];
  const bytes = holes.reduce((sum, { start, end }) => sum + end - start, 0);
  return `${counted(bytes, 'byte')} of padding`;
}

export function explainBytes(hazard: Hazard): ReturnType<typeof explain> {
  return explain(hazard, hazard.mark && { at: hazard.mark.origin, message: 'this does not clear the struct' }, [], '');
}
