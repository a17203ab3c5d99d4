// The abstract machine that runs a function: its memory operations, and what it observes on the way. With a `path` it
// follows one path, and with a `caller` it works out a summary.
// It is hopeful by design. Whatever may have been written counts as written, so a mark that survives means something.

import type { Expression, FunctionDefinition, Node } from '../../semantics/tree.js';
import { memoized } from '../../source/memoized.js';
import type { Location } from '../../source/source-file.js';
import type { Doubt } from '../../verdict/doubts.js';
import type { Effect } from '../callees/summary.js';
import type { UnitFlow } from '../callees/unit-flow.js';
import {
  hasValue,
  isUnset,
  NONE,
  soleTarget,
  UNKNOWN_CELL,
  withMark,
  withoutValue,
  withTargets,
  type Cell,
} from '../domain/cell.js';
import {
  blend,
  contentAt,
  forEachTarget,
  mapCells,
  someCell,
  updateAt,
  withDoubtWhereUnset,
  type Content,
} from '../domain/content.js';
import { isDefinite, isElement, reachOf, somewhereIn, wholeOf, type Place, type Region } from '../domain/place.js';
import { State } from '../domain/state.js';
import { Budget } from './budget.js';
import type { Caller } from './caller.js';
import type { Doubted, Suspicion } from './hazard.js';
import { absorbsVagueWrite, hasOwnFields, type Making } from './making.js';
import { Regions } from './regions.js';
import type { SinglePath } from './single-path.js';
import { staticContent } from './static-content.js';

export interface SeenEffect extends Effect<Node | Location> {
  /** The place read, if some paths here have written it. */
  readonly uncertain: Place | undefined;
}

/** What the last run of one block showed. */
export class Observations {
  readonly suspicions: Suspicion[] = [];
  /** Reads of what only counts as written, if the machine keeps doubts. */
  readonly doubted: Doubted[] = [];
  readonly writes: Place[] = [];
  readonly effects: SeenEffect[] = [];
  readonly values: (readonly [Expression, Cell])[] = [];
  /** The successor taken when the block's condition finds a parameter to be null. */
  nullSuccessor = -1;
  /** The value of the block's `return`. */
  returned: Content | undefined;
}

export class Machine {
  readonly budget = new Budget();
  readonly regions = new Regions();
  /** Caller memory whose address may outlive the call. */
  readonly kept = new Set<Region>();
  /** The places that structs passed by value are copies of. */
  readonly sources = new Map<Expression, Place | undefined>();
  state = new State();
  seen = new Observations();
  block = 0;
  /** A call that does not return has ended the path. */
  isStopped = false;
  /** Whether the call evaluated last may never return. */
  mayHaveStopped = false;
  path: SinglePath | undefined;
  /** The memory behind `this`. */
  self: Region | undefined;

  making: Making | undefined;
  /** It notes on each cell why that counts as written. Only `--why` and strict rules need to know. */
  keepsDoubts = false;
  /** Why what is written now may not be. `null` where it surely is. */
  writeDoubt: Doubt | null | undefined;
  /** The statement or condition that is being run. */
  site: Node | undefined;
  private readonly statics = new Map<Region, Content>();

  /** With a `depth` of 0 it asks callees only what it must. */
  constructor(
    readonly definition: FunctionDefinition,
    readonly unit: UnitFlow,
    readonly depth: number,
    readonly caller?: Caller,
  ) {}

  initialOf(region: Region): Content {
    const { storage, variable } = region;
    if (storage !== 'static' || !variable) return UNKNOWN_CELL;
    return memoized(this.statics, region, () => staticContent(variable, this));
  }

  contentOf({ region, path }: Place): Content {
    return contentAt(this.state.get(region)?.content ?? this.initialOf(region), path);
  }

  /** Brings an object to life. */
  create(region: Region, content: Content, isShared = false): void {
    region.isOwn = true;
    if (this.making && region.storage !== 'caller' && someCell(content, isUnset))
      this.making.births.set(region, content);
    this.state.set(region, { region, content, isShared });
  }

  /** Changes what a place holds, without it counting as a write. */
  revise({ region, path }: Place, change: (old: Content) => Content): void {
    if (region.id === 0) return;
    const slot = this.state.get(region);
    const old = slot?.content ?? this.initialOf(region);
    const content = updateAt(old, path, change);
    if (content !== old) this.state.set(region, { region, content, isShared: slot?.isShared ?? true });
  }

  /** Writes the place, or, when `isSure` is false, perhaps another one instead. */
  write(place: Place, content: Content, isSure: boolean): void {
    const { region } = place;
    if (!place.isExact) {
      this.release(content);
      return this.clobber(place, { kind: 'other-view' });
    }
    this.noteWrite(place);
    if (region.remote) this.forgetShared();
    const isShared = this.state.get(region)?.isShared ?? true;
    if (isShared) this.publish(content);
    if (isShared && someCell(content, hasValue)) this.expose(region);
    const oneOfSeveral = (old: Content): Content => this.doubting(blend(content, old), old, { kind: 'some-element' });
    this.revise(place, isSure && isDefinite(place) ? () => content : oneOfSeveral);
  }

  /** The place now holds something unknown, and whoever wrote it may have followed the pointers in it. */
  clobber(place: Place, doubt = this.writeDoubt): void {
    if (this.making && absorbsVagueWrite(this, this.making, place)) return;
    this.noteWrite(place);
    const old = this.contentOf(place);
    const unknown = this.unknown();
    this.revise(place, (was) => (doubt === null ? unknown : this.doubting(unknown, was, doubt)));
    this.release(old);
  }

  private doubting(changed: Content, old: Content, doubt: Doubt = { kind: 'address-escapes' }): Content {
    return this.keepsDoubts && !this.path ? withDoubtWhereUnset(changed, old, { at: this.site, ...doubt }) : changed;
  }

  /** On a single path it equals no earlier value. */
  unknown(): Cell {
    return this.path ? this.path.freshValue() : UNKNOWN_CELL;
  }

  /** The pointers in `content` go to code that we cannot see. */
  release(content: Content): void {
    if (content.parts || content.targets.length > 0) forEachTarget(content, (place) => this.escape(place));
  }

  /** The pointers in `content` are stored where code that we cannot see may find them. That alone writes nothing. */
  publish(content: Content): void {
    if (!content.parts && content.targets.length === 0) return;
    if (this.making) return this.release(content);
    forEachTarget(content, (place) => {
      const { region } = place;
      const held = this.state.get(region)?.content;
      if (!held || !someCell(held, isUnwritten)) return this.escape(place);
      if (this.state.isPublished(region)) return;
      this.state.published = [...this.state.published, wholeOf(region)];
      this.keep(region);
    });
  }

  /** Code that we do not see may have followed the published pointers. */
  followPublished(): void {
    const { published } = this.state;
    this.state.published = NONE;
    for (const place of published) this.escape(place);
  }

  escape(place: Place): void {
    const { region } = place;
    if (region.id === 0 || (region.storage === 'static' && !this.state.get(region))) {
      if (region.storage !== 'literal') this.caller?.noteOutside();
      return;
    }
    this.keep(region);
    const content = this.state.get(region)?.content;
    if (this.making && content && content !== UNKNOWN_CELL && (content.parts || !hasEnded(content))) {
      if (!hasOwnFields(place.type)) this.clobber(isElement(place) ? reachOf(place) : somewhereIn(place));
    } else if (content === UNKNOWN_CELL && !this.path) this.noteWrite(reachOf(place));
    else if (content && (content.parts || !hasEnded(content))) this.clobber(reachOf(place));
  }

  /** Somebody holds on to the region's address. */
  keep(region: Region): void {
    if (region.storage === 'caller') {
      this.kept.add(region);
      if (this.state.get(region)?.content.parts) this.expose(region);
    }
    this.share(region);
  }

  share(region: Region): void {
    const slot = this.state.get(region);
    if (!slot || slot.isShared) return;
    this.state.set(region, { region, content: slot.content, isShared: true });
    this.expose(region);
    this.release(slot.content);
  }

  /** Unseen code ran, or a write went through an unknown pointer. */
  forgetShared(): void {
    if (this.state.published.length > 0) this.followPublished();
    const { exposed } = this.state;
    this.caller?.noteOutside();
    if (exposed.length === 0) return;
    this.state.exposed = NONE;
    this.budget.spend(exposed.length);
    for (const region of exposed) {
      if (region.storage === 'static') this.state.set(region, undefined);
      else if (this.state.get(region)?.isShared) {
        // Code that was never given the caller's memory is not there to take our addresses out of it.
        const forget = region.storage === 'caller' && !this.kept.has(region) ? withoutValueUnlessLocal : withoutValue;
        this.revise(wholeOf(region), (old) => mapCells(old, forget));
      }
    }
  }

  /** Pointers to memory from an earlier round of a loop must not be taken for pointers to this round's. */
  retire(region: Region): void {
    const redirect = (cell: Cell): Cell => {
      const others = cell.targets.filter((place) => place.region !== region);
      return others.length < cell.targets.length ? withTargets(cell, others, true) : cell;
    };
    const old = this.contentOf(wholeOf(region));
    const slots = this.state.slots();
    this.budget.spend(slots.length);
    for (const slot of slots) this.revise(wholeOf(slot.region), (content) => mapCells(content, redirect));
    this.release(mapCells(old, redirect));
  }

  /** Drops the marks of a whole array of which one element was written, as that may be its terminator. */
  mayTerminate(element: Place): void {
    if (!isElement(element)) return;
    this.revise(reachOf(element), (old) =>
      mapCells(old, (cell) => (isUnterminated(cell) ? withMark(cell, undefined) : cell)),
    );
  }

  suspectThat(suspicion: Suspicion): void {
    const { failedCall } = this.state;
    this.seen.suspicions.push(failedCall ? { ...suspicion, failedCall } : suspicion);
  }

  private noteWrite(place: Place): void {
    this.seen.writes.push(place);
    if (place.region.storage === 'static' || place.region.via) this.caller?.noteOutside();
  }

  private expose(region: Region): void {
    if (!this.state.exposed.includes(region)) this.state.exposed = [...this.state.exposed, region];
  }
}

export function hasEnded(cell: Cell): boolean {
  return cell.mark?.kind === 'ended';
}

function isUnterminated(cell: Cell): boolean {
  return cell.mark?.kind === 'unterminated';
}

function withoutValueUnlessLocal(cell: Cell): Cell {
  return soleTarget(cell)?.region.storage === 'automatic' ? cell : withoutValue(cell);
}

function isUnwritten({ mark }: Cell): boolean {
  return mark?.kind === 'unset' || mark?.kind === 'incoming';
}
