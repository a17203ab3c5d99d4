// The abstract machine that runs a function: its memory operations, and what it observes on the way.
// It is hopeful by design. Whatever may have been written counts as written, so a mark that survives means something.

import type { Behaviour } from '../../semantics/library/behaviour.js';
import type { FunctionSymbol, Variable } from '../../semantics/symbols.js';
import type { Call, Expression, FunctionDefinition, Node, StringLiteral } from '../../semantics/tree.js';
import type { Language } from '../../source/source-file.js';
import type { Target } from '../../source/target.js';
import type { Suspicion } from './hazard.js';
import {
  type Cell,
  hasValue,
  NONE,
  soleTarget,
  termCell,
  UNKNOWN_CELL,
  withMark,
  withoutValue,
  withTargets,
} from '../memory/cell.js';
import { blend, type Content, contentAt, forEachTarget, mapCells, someCell, updateAt } from '../memory/content.js';
import { isDefinite, isElement, type Place, reachOf, type Region, wholeOf } from '../memory/place.js';
import { type Doubt, State } from '../memory/state.js';
import { ANY_VALUE, rootTerm } from '../memory/term.js';
import type { Assumed, Forward } from '../question.js';
import type { Effect, Summary } from '../summaries/summary.js';
import { Regions } from './regions.js';

/** A static pointer, with the literal that it starts out at. */
export interface StaticText {
  readonly variable: Variable;
  readonly literal: StringLiteral;
}

/** What lies outside the function. */
export interface Surroundings {
  readonly language: Language;
  readonly target: Target;
  /** Nothing for a function that is unseen, recursive or given up on. */
  summaryOf(symbol: FunctionSymbol): Summary | undefined;
  /** The user has said what the function does, which `behavioursOf` then tells. */
  isDeclared(name: string): boolean;
  behavioursOf(call: Call): readonly Assumed<Behaviour>[];
  /** What a variable with static storage holds whenever the function runs. */
  staticContent(variable: Variable, regions: Regions): Content;
  repointedOnlyBy(definition: FunctionDefinition): readonly StaticText[];
}

/** What the last run of one block showed. */
export class Observations {
  readonly suspicions: Suspicion[] = [];
  readonly writes: Place[] = [];
  readonly effects: Effect[] = [];
  readonly values: (readonly [Expression, Cell])[] = [];
  /** The successor taken when the block's condition finds a parameter to be null. */
  nullSuccessor = -1;
  /** The value of the block's `return`. */
  returned: Content | undefined;
}

export class BudgetExceeded extends Error {}

/** Expressions and blocks that one function may take. Real functions of thousands of lines use a tenth of it. */
const STEP_BUDGET = 4_000_000;
/** What a function does later than this hardly ever happens whatever its arguments are. */
const LAST_BLOCK_WITH_EFFECTS = 48;

export class Machine {
  readonly regions = new Regions();
  /** Caller memory whose address may outlive the call, and that which goes on to functions of other files. */
  readonly kept = new Set<Region>();
  readonly forwards = new Map<string, Forward & { parameter: number }>();
  isContained = true;
  /** It has effects through a callee or library call that a zero size or null pointer would cancel. */
  leansOnArguments = false;

  state = new State();
  seen = new Observations();
  block = 0;
  /** A call that does not return has ended the path. */
  isStopped = false;
  /** Whether the call evaluated last may never return. */
  doubt: Doubt | undefined;
  /** Set while a single path is followed: the place in question. Only then are unknown values named. */
  suspect: Place | undefined;
  /** The memory behind `this`. */
  self: Region | undefined;

  steps = 0;
  private stamps = 0;
  private readonly statics = new Map<Region, Content>();

  constructor(
    readonly definition: FunctionDefinition,
    readonly surroundings: Surroundings,
  ) {}

  spend(steps: number): void {
    this.steps += steps;
    if (this.steps > STEP_BUDGET) throw new BudgetExceeded();
  }

  initialOf(region: Region): Content {
    if (region.storage !== 'static' || !region.variable) return UNKNOWN_CELL;
    let content = this.statics.get(region);
    if (!content) this.statics.set(region, (content = this.surroundings.staticContent(region.variable, this.regions)));
    return content;
  }

  contentOf({ region, path }: Place): Content {
    return contentAt(this.state.get(region)?.content ?? this.initialOf(region), path);
  }

  /** Brings an object to life. */
  create(region: Region, content: Content, isShared = false): void {
    region.isOwn = true;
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
      return this.clobber(place);
    }
    this.noteWrite(place);
    const isShared = this.state.get(region)?.isShared ?? true;
    if (isShared) this.release(content);
    if (isShared && someCell(content, hasValue)) this.expose(region);
    this.revise(place, isSure && isDefinite(place) ? () => content : (old) => blend(content, old));
  }

  /** The place now holds something unknown, and whoever wrote it may have followed the pointers in it. */
  clobber(place: Place): void {
    this.noteWrite(place);
    const old = this.contentOf(place);
    const unknown = this.unknown();
    this.revise(place, () => unknown);
    this.release(old);
  }

  /** A value that equals no earlier one. */
  unknown(): Cell {
    return this.suspect ? termCell(rootTerm(`#${this.stamps++}`, 'memory', ANY_VALUE)) : UNKNOWN_CELL;
  }

  /** The value of an undeclared name, which is the same at each use. */
  namedValue(name: string | undefined): Cell {
    return this.suspect && name ? termCell(rootTerm(name, 'memory', ANY_VALUE)) : this.unknown();
  }

  /** The pointers in `content` go to code that we cannot see. */
  release(content: Content): void {
    if (content.parts || content.targets.length > 0) forEachTarget(content, (place) => this.escape(place));
  }

  escape(place: Place): void {
    const { region } = place;
    if (region.id === 0 || (region.storage === 'static' && !this.state.get(region))) {
      this.isContained &&= region.storage === 'literal';
      return;
    }
    this.keep(region);
    const content = this.state.get(region)?.content;
    if (content === UNKNOWN_CELL && !this.suspect) this.noteWrite(reachOf(place));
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

  /** The variable that an argument passed by value is a copy of. */
  sourceOf(argument: Expression): Place | undefined {
    const region =
      argument.kind === 'variable' && argument.variable.type.kind === 'record'
        ? this.regions.find(argument.variable)
        : undefined;
    return region && wholeOf(region);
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
    const { exposed } = this.state;
    this.isContained = false;
    if (exposed.length === 0) return;
    this.state.exposed = NONE;
    this.spend(exposed.length);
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
    const pointsThere = (place: Place): boolean => place.region === region;
    const redirect = (cell: Cell): Cell =>
      cell.targets.some(pointsThere)
        ? withTargets(
            cell,
            cell.targets.filter((target) => !pointsThere(target)),
            true,
          )
        : cell;
    const old = this.contentOf(wholeOf(region));
    const slots = this.state.slots();
    this.spend(slots.length);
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
    this.seen.suspicions.push(suspicion);
  }

  /** Notes what is done to caller memory, for the summary. */
  noteEffect(kind: Effect['kind'], { region, path }: Place, site: Node, provided: Effect['provided']): void {
    if (region.parameter < 0 || this.suspect || this.block > LAST_BLOCK_WITH_EFFECTS) return;
    const effectPath = kind === 'reads' ? path : (region.via ?? NONE);
    // A struct passed by value is read like one behind a pointer.
    const fromPointer = region.storage === 'caller' ? effectPath : [0, ...effectPath];
    this.seen.effects.push({ kind, parameter: region.parameter, path: fromPointer, site, provided });
  }

  private noteWrite(place: Place): void {
    this.seen.writes.push(place);
    if (place.region.storage === 'static' || place.region.via) this.isContained = false;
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
