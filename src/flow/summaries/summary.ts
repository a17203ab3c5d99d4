// What a function does, as its callers need to know it.

import type { Node } from '../../semantics/tree.js';
import type { Type } from '../../semantics/types.js';
import type { Content } from '../memory/content.js';
import type { Doubt } from '../memory/state.js';
import type { Forward, Question, Step } from '../question.js';

/** Something done to the memory behind a parameter whatever the other arguments are, short of null or zero. */
export interface Effect {
  /** `reads` is of what the caller left there. `scans` reads it as a string. */
  readonly kind: 'reads' | 'scans' | 'modifies' | 'frees';
  readonly parameter: number;
  /** For `reads`, the part read. Otherwise empty, or the path to a pointer through which it is done. */
  readonly path: readonly Step[];
  readonly site: Node;
  readonly provided: readonly Question[];
}

/** Paths start with an index from the pointer: `p->x` is `[0, 'x']`. */
export interface ParameterSummary {
  /** What the function takes the pointer to point at. */
  readonly element: Type;
  readonly writes: readonly (readonly Step[])[];
  readonly forwards: readonly Forward[];
  /** What the memory holds on return. */
  readonly left: Content;
  /** Its address may outlive the call. */
  readonly isKept: boolean;
}

/** One way out of the function. */
export interface Outcome {
  readonly returned: bigint | undefined;
  /** By parameter: the memory behind it, unless the pointer was null. */
  readonly memory: readonly (Content | undefined)[];
}

export interface Summary {
  readonly neverReturns: boolean;
  /** Set when it is not sure that the function ever returns. */
  readonly doubt: Doubt | undefined;
  /** It writes no memory but its own and what `parameters` lists. */
  readonly isContained: boolean;
  /** Absent for a parameter that is no pointer or reference. A method's object comes last. */
  readonly parameters: readonly (ParameterSummary | undefined)[];
  readonly effects: readonly Effect[];
  /** A zero or null argument for one of these parameters may get round the effects. */
  readonly zeroGuards: readonly number[];
  readonly outcomes: readonly Outcome[];
  /** Its targets are regions of the function itself. */
  readonly result: Content;
  /** When the result is heap memory that nothing else points at: what that holds. */
  readonly fresh: { readonly type: Type; readonly content: Content; readonly storage: 'heap' | 'foreign' } | undefined;
}

/** How an effect is named between files. */
export function effectTrait(kind: Effect['kind'], parameter: number, path: readonly Step[] = []): string {
  return `flow ${kind} ${parameter} ${path.join('.')}`;
}

/** How a part of the result that is left unset is named between files. */
export function unsetResultTrait(path: readonly Step[]): string {
  return `flow leaves ${path.join('.')}`;
}

/** In a trait's name: whichever part. */
export const ANY_PART: readonly Step[] = ['#any'];

export const RETURNS_TRAIT = 'returns';
export const LITERAL_RESULT_TRAIT = 'flow returns a literal';

/** The function has its effects even when this argument is zero or null. */
export function ignoresZeroTrait(parameter: number): string {
  return `flow ignores zero ${parameter}`;
}
