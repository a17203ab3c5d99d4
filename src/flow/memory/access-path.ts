// Paths of fields and indices.

import type { Step } from '../question.js';

export const ANY_INDEX = '*';

/** Stands for all that lies around the place that a pointer points at. */
const SURROUNDINGS: readonly Step[] = ['#around'];

export function isIndex(step: Step | undefined): boolean {
  return step === ANY_INDEX || typeof step === 'number';
}

export function samePath(a: readonly Step[], b: readonly Step[]): boolean {
  return a === b || (a.length === b.length && a.every((step, index) => step === b[index]));
}

/** One may lie inside the other. */
export function pathsOverlap(a: readonly Step[], b: readonly Step[]): boolean {
  return a.every((step, index) => {
    const other = b[index];
    return other === undefined || step === other || step === ANY_INDEX || other === ANY_INDEX;
  });
}

export function startsWith(path: readonly Step[], prefix: readonly Step[]): boolean {
  return prefix.length <= path.length && prefix.every((step, index) => step === path[index]);
}

/** `path` as a callee sees it that was given a pointer to `base`. */
export function relativePath(base: readonly Step[], path: readonly Step[]): readonly Step[] {
  const isInside = pathsOverlap(base, path) && base.length <= path.length;
  if (isInside && startsWith(path, base) && !base.includes(ANY_INDEX)) return [0, ...path.slice(base.length)];
  if (pathsOverlap(base, path) && !isInside) return [];
  const isInSameArray = isIndex(base.at(-1)) && isIndex(path[base.length - 1]) && pathsOverlap(base.slice(0, -1), path);
  return isInside || isInSameArray ? [ANY_INDEX, ...path.slice(base.length)] : SURROUNDINGS;
}
