// The memory at one point of a function: a slot for each region, in pages that copies share until they differ.

import type { Call } from '../../semantics/tree.js';
import { NONE, type Cell } from './cell.js';
import { joinContents, type Content } from './content.js';
import type { Place, Region } from './place.js';
import type { Knowledge, Term } from './term.js';
import { Trail } from './trail.js';

export interface Slot {
  readonly region: Region;
  readonly content: Content;
  /** Code that we do not see knows its address, so any call may change its values. */
  readonly isShared: boolean;
}

/** A call that a single path has chosen to let fail, with what it returns either way. */
export interface FailedCall {
  readonly call: Call;
  readonly result: Term;
  readonly failures: readonly (bigint | undefined)[];
  readonly successes: readonly (bigint | undefined)[];
  /** An earlier call that must have failed too. */
  readonly previous: FailedCall | undefined;
}

interface Statics {
  initialOf(region: Region): Content;
}

type Page = readonly (Slot | undefined)[];

const PAGE_BITS = 4;
const PAGE_SIZE = 1 << PAGE_BITS;
const EMPTY_PAGE: Page = Array.from({ length: PAGE_SIZE }, () => undefined);
const NOTHING = new Trail<never>();

export class State {
  /** The shared regions that hold a known value. */
  exposed: readonly Region[] = NONE;
  /** The places whose address lies in shared memory. They count as written once code runs that we do not see. */
  published: readonly Place[] = NONE;
  /** The last thing done was a call that may never return. */
  mayHaveStopped = false;
  /** On a single path: what its branches showed, and what it stored in memory that has no region. */
  knowledge: Knowledge = NOTHING;
  stored: Trail<Cell> = NOTHING;
  failedCall: FailedCall | undefined;

  constructor(private readonly pages: (Page | undefined)[] = []) {}

  /** Absent while the object does not exist, and for a static that nothing here has written. */
  get(region: Region): Slot | undefined {
    return this.pages[region.id >> PAGE_BITS]?.[region.id & (PAGE_SIZE - 1)];
  }

  set(region: Region, slot: Slot | undefined): void {
    const index = region.id >> PAGE_BITS;
    while (this.pages.length <= index) this.pages.push(undefined);
    const page = (this.pages[index] ?? EMPTY_PAGE).slice();
    page[region.id & (PAGE_SIZE - 1)] = slot;
    this.pages[index] = page;
  }

  slots(): Slot[] {
    const slots: Slot[] = [];
    for (const page of this.pages) for (const slot of page ?? NONE) if (slot) slots.push(slot);
    return slots;
  }

  isPublished(region: Region): boolean {
    return this.published.some((place) => place.region === region);
  }

  forgetStored(): void {
    this.stored = NOTHING;
  }

  copy(): State {
    const copy = new State(this.pages.slice());
    copy.exposed = this.exposed;
    copy.published = this.published;
    copy.mayHaveStopped = this.mayHaveStopped;
    copy.knowledge = this.knowledge;
    copy.stored = this.stored;
    copy.failedCall = this.failedCall;
    return copy;
  }

  /** Takes in another path's state, and tells whether that changed anything. */
  absorb(other: State, statics: Statics): boolean {
    let isChanged = this.mayHaveStopped && !other.mayHaveStopped;
    if (isChanged) this.mayHaveStopped = false;
    const count = Math.max(this.pages.length, other.pages.length);
    for (let index = 0; index < count; index++) {
      const mine = this.pages[index] ?? EMPTY_PAGE;
      const theirs = other.pages[index] ?? EMPTY_PAGE;
      if (mine === theirs) continue;
      for (let offset = 0; offset < PAGE_SIZE; offset++) {
        if (mine[offset] === theirs[offset]) continue;
        const slot = joinSlots(mine[offset], theirs[offset], statics);
        if (!slot || slot === mine[offset]) continue;
        this.set(slot.region, slot);
        isChanged = true;
      }
    }
    for (const region of other.exposed) if (!this.exposed.includes(region)) this.exposed = [...this.exposed, region];
    for (const place of other.published) {
      if (this.isPublished(place.region)) continue;
      this.published = [...this.published, place];
      isChanged = true;
    }
    return isChanged;
  }
}

function joinSlots(a: Slot | undefined, b: Slot | undefined, statics: Statics): Slot | undefined {
  const either = a ?? b;
  if (a === b || !either) return a;
  const { region } = either;
  if (!(a && b) && region.storage !== 'static') return either;
  const content = joinContents(a?.content ?? statics.initialOf(region), b?.content ?? statics.initialOf(region));
  const isShared = either.isShared || b?.isShared === true;
  return content === a?.content && isShared === a.isShared ? a : { region, content, isShared };
}
