// What flow analysis finds. Rules choose among hazards and put them into words.

import type { Extent } from '../../preprocess/token.js';
import type { Call, Node } from '../../semantics/tree.js';
import type { Doubt } from '../../verdict/doubts.js';
import type { Effect } from '../callees/summary.js';
import type { Mark } from '../domain/cell.js';
import type { Place } from '../domain/place.js';
import type { FailedCall } from '../domain/state.js';

/** These are about what the place holds. */
const CONTENT_HAZARDS = [
  'unset-read',
  'left-unset',
  'unterminated-use',
  'unset-bytes-emitted',
  'padding-compared',
] as const;
type ContentHazard = (typeof CONTENT_HAZARDS)[number];

/** These are about a pointer to the place. */
type PointerHazard = 'literal-write' | 'non-heap-free' | 'ended-use' | 'address-returned' | 'address-left';

export type HazardKind = ContentHazard | PointerHazard;

/** A call, with what its summary tells of the way to the harm. */
type CalleeAct = { readonly call: Call } & Partial<Pick<Effect, 'site' | 'guard' | 'through'>>;

/** Seen with all paths merged, and not yet shown to happen on one. */
export interface Suspicion {
  readonly kind: HazardKind;
  readonly site: Node;
  readonly place: Place;
  /** It holds on every path that reaches the site. */
  readonly isCertain: boolean;
  /** No path has written the place when it first gets here, though not all that get here need read it. */
  readonly isNeverSetBefore?: boolean;
  /** The read itself is only taken to happen. */
  readonly doubt?: Doubt | undefined;
  /** The call that leaves the place unset by failing. */
  readonly failedCall?: FailedCall | undefined;

  /** What the place bears, with where that came from and the calls that it went through. */
  readonly mark?: Mark | undefined;
  /** Where the pointer was last stored. */
  readonly storedAt?: Node | undefined;
  /** The call that does the harm. */
  readonly callee?: CalleeAct | undefined;
  /** For bytes that are emitted or compared: their struct. `place` is then its first unset part. */
  readonly whole?: Place | undefined;
  /** For an address that is left behind: where. */
  readonly container?: Place | undefined;
}

/** A branch on the way to a hazard. */
export interface BranchNote {
  readonly at: Extent;
  readonly message: string;
}

export interface Hazard extends Suspicion {
  /** The place, as the source would name it. */
  readonly name: string;
  readonly branches: readonly BranchNote[];
  /** None of them keeps it silent. */
  readonly doubts: readonly Doubt[];
}

/** A suspicion that a doubt keeps silent. */
export type Doubted = Pick<Hazard, 'kind' | 'site' | 'name' | 'doubts'> & { readonly place?: Place | undefined };

/** The last step of the path to a struct's padding. */
export const PADDING = '#padding';

export function isAboutContent(kind: HazardKind): kind is ContentHazard {
  return CONTENT_HAZARDS.some((own) => own === kind);
}
