// The code compiles; our reading may not. Picks the reading of a unit that is to be checked.

import type { Alternative, Chunk, Unit } from '../preprocess/unit.js';
import type { Binder, Model } from './model.js';

/** One wrong guess may hide another. */
const MAX_ROUNDS = 3;

export interface BoundUnit {
  readonly unit: Unit;
  readonly model: Model;
}

export interface Part extends BoundUnit {
  readonly chunks: readonly Chunk[];
}

/** The best reading with its chunks to check, and then the functions that only a rejected reading has. */
export function partsToCheck(first: BoundUnit, binder: Binder): Part[] {
  const rest: Part[] = [];
  let best = first;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const better = betterThan(best, binder);
    if (!better) break;
    if (better.displaced.length > 0) rest.push({ ...best, chunks: better.displaced });
    best = better;
  }
  return [{ ...best, chunks: best.unit.chunksToCheck }, ...rest];
}

function betterThan({ unit, model }: BoundUnit, binder: Binder): (BoundUnit & Alternative) | undefined {
  const conflicts = model.conflicts();
  if (conflicts.length === 0) return undefined;
  for (const alternative of unit.alternativesFor(conflicts)) {
    const other = binder.modelOf(alternative.unit);
    if (other.conflicts().length < conflicts.length) return { ...alternative, model: other };
  }
  return undefined;
}
