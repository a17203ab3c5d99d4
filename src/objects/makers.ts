// Finds the objects that one function makes, and the fields that are still unset when it lets them go.

import { isIndex } from '../flow/domain/access-path.js';
import { UNKNOWN_CELL, type Cell } from '../flow/domain/cell.js';
import { contentAt, isSurelyUnset, pointsInto, someCell, uniformCell, type Content } from '../flow/domain/content.js';
import { firstElementOf, partOf, wholeOf, type Place, type Region } from '../flow/domain/place.js';
import { confirmSuspicions } from '../flow/solve/confirm.js';
import { successorsOf, type BlockFacts, type Dataflow } from '../flow/solve/dataflow.js';
import { LiveGraph } from '../flow/solve/live-graph.js';
import { findWitness } from '../flow/solve/path-search.js';
import { withinBudget } from '../flow/transfer/budget.js';
import { hasOwnFields, isHandedOut, type Making } from '../flow/transfer/making.js';
import { isWrittenInPlace, locationAt, type Extent } from '../preprocess/token.js';
import { hasDestructor } from '../semantics/class-traits.js';
import type { FunctionDefinition, Node } from '../semantics/tree.js';
import { describeType, recordKey } from '../semantics/type-names.js';
import { allFields, innermostElement, isUnion, pointeeOf, recordOf } from '../semantics/type-queries.js';
import type { Field, RecordInfo } from '../semantics/types.js';
import { someNode } from '../semantics/walk.js';
import { once } from '../source/memoized.js';
import { locationOf } from '../source/source-file.js';
import { isSilencing } from '../verdict/verdict.js';
import { keyOf, nameOfFunction } from './events.js';
import type { Maker, UnsetField } from './facts.js';

/** Of the fields that only some paths set, this many are looked into. */
const MAX_SEARCHES = 8;

const MAX_DEPTH = 3;

interface Leaf {
  readonly field: Field;
  readonly place: Place;
}

export function makersIn(flow: Dataflow, making: Making): Maker[] {
  const finder = new MakerFinder(flow, making);
  return [...making.births].flatMap(([region, birth]) => finder.makerOf(region, birth) ?? []);
}

class MakerFinder {
  private readonly liveGraph = once(() => new LiveGraph(this.flow));
  private readonly hazards = once(() => confirmSuspicions(this.flow).hazards);
  private readonly reached: readonly BlockFacts[];

  constructor(
    private readonly flow: Dataflow,
    private readonly making: Making,
  ) {
    this.reached = flow.facts.filter((facts) => facts !== undefined);
  }

  makerOf(region: Region, birth: Content): Maker | undefined {
    const { definition, self } = this.flow.machine;
    const object = region.type.kind === 'array' ? firstElementOf(wholeOf(region)) : wholeOf(region);
    const record = recordOf(object.type);
    if (!record || !hasOwnFields(object.type)) return undefined;

    const given = region.storage === 'automatic' ? this.making.given.get(region) : undefined;
    const exits = region.storage === 'automatic' ? [] : this.exitsOf(region);
    if (region.storage === 'automatic' ? !given && !this.isLetGo(region) : exits.length === 0) return undefined;
    const leaves = this.leavesOf(object, region === self ? record.fields : allFields(record), given, 0);
    const open = leaves.filter(({ place }) => isSurelyUnset(contentAt(birth, place.path)));
    let searches = 0;
    const unset = open.flatMap(({ field, place }): UnsetField[] => {
      if (definition.skippedNames.has(field.name)) return [];
      const isNever = given ? isSurelyUnset(contentAt(given, place.path)) : !this.isWritten(place);
      const skipped =
        isNever || !mayBeLeft(exits, place) || searches++ >= MAX_SEARCHES ? undefined : this.skippedIn(exits, place);
      const readAt = region === self ? this.earlyReadOf(place) : undefined;
      if (!isNever && skipped === undefined && !readAt) return [];
      const name = place.path.filter((step) => !isIndex(step) && !String(step).startsWith('#')).join('.');
      const mayBeRead = this.making.readByCallee.some((read) => isWithin(read, place));
      return [{ key: keyOf(field), name, at: locationAt(field.at), skipped, readAt, ...(mayBeRead && { mayBeRead }) }];
    });
    // Where another function has set most of the object, that one is its maker.
    if (unset.length === 0 || (region !== self && open.length * 2 <= leaves.length)) return undefined;

    const mark = markIn(birth);
    const presumed = mark?.doubt?.kind === 'presumed-allocator' ? mark.doubt.name : undefined;
    const { origin } = region;
    const isPool = presumed !== undefined && origin?.kind === 'call' && this.flow.machine.unit.hasBody(origin);
    if (isPool && !someNode(definition, storesZero)) return undefined;
    const { parameters, body, memberInitializers } = definition;
    const isEmpty = parameters.length + body.statements.length === 0 && !memberInitializers.some(({ field }) => field);
    return {
      kind: mark?.doubt?.kind === 'grown-part' ? 'grown' : this.kindOf(region),
      name: nameOfFunction(definition.symbol),
      type: region === self ? record.name : describeType({ ...innermostElement(region.type), isConst: false }),
      record: recordKey(record),
      at: locationAt(this.siteOf(region)),
      setCount: leaves.length - unset.filter(({ skipped, readAt }) => skipped === undefined && !readAt).length,
      unset,
      isReturned: region === self || this.isReturned(region),
      isLost: this.making.lost.has(region),
      isEmpty,
      listEnd: region === self ? listEndOf(definition) : undefined,
      isPlain: !record.hasNonPublicParts && !hasDestructor(record),
      presumed,
      ...(isPool && !/malloc/i.test(presumed) && { isPool }),
    };
  }

  private kindOf(region: Region): Maker['kind'] {
    if (region.storage !== 'automatic') return region === this.flow.machine.self ? 'constructor' : 'heap';
    return this.making.given.has(region) ? 'given' : this.making.copied.has(region) ? 'copied' : 'lent';
  }

  private siteOf({ variable, origin }: Region): Extent {
    const { definition } = this.flow.machine;
    return variable?.at ?? origin ?? definition.nameAt ?? definition;
  }

  /** The scalars, and each struct that is not set field by field. Arrays are buffers, which may well stay unset. */
  private leavesOf(object: Place, fields: readonly Field[], given: Content | undefined, depth: number): Leaf[] {
    return fields.flatMap((field): Leaf[] => {
      const { type } = field;
      const inner = type.kind === 'record' ? type.record : undefined;
      if (type.kind === 'array' || type.kind === 'reference' || isUnion(type) || (field.isUnnamed && !inner)) return [];
      const place = partOf(object, field.name, type);
      const isByField =
        inner && depth < MAX_DEPTH && hasOwnFields(type) && (field.isUnnamed || this.isPartlyWritten(place, given));
      if (isByField) return this.leavesOf(place, allFields(inner), given, depth + 1);
      return inner && hasConstructor(inner) ? [] : [{ field, place }];
    });
  }

  private isPartlyWritten(place: Place, given: Content | undefined): boolean {
    if (given) return contentAt(given, place.path).parts !== undefined;
    return this.reached.some(({ seen }) =>
      seen.writes.some((write) => write.path.length > place.path.length && isWithin(write, place)),
    );
  }

  private isWritten(place: Place): boolean {
    return this.liveGraph().writersOf(place).length > 0;
  }

  private exitsOf(region: Region): BlockFacts[] {
    const { machine, facts } = this.flow;
    const leaving = this.reached.filter((known) => successorsOf(known).some((next) => next === facts.at(-1)?.block));
    const exits = leaving.filter(({ block, after, seen }) => {
      [machine.state, machine.seen, machine.site] = [after, seen, block.actions.at(-1)?.node];
      return isHandedOut(machine, region);
    });
    // A status in a variable tells nothing of the way out, so only what no path sets counts.
    return exits.length > 0 ? exits : leaving.filter(({ after }) => after.get(region)?.isShared);
  }

  /** A local that lives on as a copy, or that goes where the search for a path cannot follow. */
  private isLetGo(region: Region): boolean {
    const { lost, copied, readByCallee } = this.making;
    return lost.has(region) || copied.has(region) || readByCallee.some((place) => place.region === region);
  }

  private isReturned(region: Region): boolean {
    const { result, parameters } = this.flow.machine.definition;
    const record = recordOf(innermostElement(region.type));
    if (region.storage === 'automatic') return recordOf(result) === record;
    const outputs = [result, ...parameters.flatMap(({ type }) => pointeeOf(type) ?? [])];
    return (
      outputs.some((type) => recordOf(pointeeOf(type)) === record) ||
      this.reached.some(({ seen }) => pointsInto(seen.returned ?? UNKNOWN_CELL, region))
    );
  }

  /** The last branch of a path that hands the object out without the field. Nothing if there is no such path. */
  private skippedIn(exits: readonly BlockFacts[], place: Place): UnsetField['skipped'] {
    for (const { block, after, seen } of exits) {
      const { mark, isCertain } = cellAt(after.get(place.region)?.content, place) ?? {};
      // A bare `return` before the write tells of a failure as likely as not.
      if (mark?.kind !== 'unset' || (isCertain && place.region !== this.flow.machine.self && !seen.returned)) continue;
      const site = block.actions.at(-1)?.node ?? this.flow.machine.definition;
      const suspicion = { kind: 'left-unset', site, place, isCertain: false, mark } as const;
      const witness = withinBudget(() => findWitness(this.flow, this.liveGraph(), suspicion, block.order));
      if (!witness || witness.doubts.some(isSilencing)) continue;
      const branch = witness.branches.at(-1);
      return branch ? { at: locationAt(branch.at), message: branch.message } : null;
    }
    return undefined;
  }

  private earlyReadOf(place: Place): UnsetField['readAt'] {
    const isRead = ({ kind, place: read }: { kind: string; place: Place }): boolean =>
      kind === 'unset-read' && isWithin(read, place);
    if (!this.reached.some(({ seen }) => seen.suspicions.some(isRead))) return undefined;
    const hazard = this.hazards().find(isRead);
    return hazard && (hazard.callee?.site ?? locationAt(hazard.site));
  }
}

function listEndOf({ memberInitializers, body }: FunctionDefinition): Maker['listEnd'] {
  const { file, start } = body.first;
  const before = file.text.slice(Math.max(0, start - 200), start);
  const gap = /[)}](\s*)$/.exec(before)?.[1];
  if (gap === undefined || !isWrittenInPlace(body) || /\/\/.*\s*$/.test(before)) return undefined;
  const end = start - gap.length;
  return { at: locationOf({ file, start: end, end }), mark: memberInitializers.length > 0 ? ',' : ':' };
}

/** Whoever writes `job->next = NULL` knows that the allocator does not zero. */
function storesZero(node: Node): boolean {
  return node.kind === 'assignment' && node.target.kind === 'member' && node.value.constant === 0n;
}

function hasConstructor(record: RecordInfo): boolean {
  return (
    record.methods.some(({ method }) => method?.role === 'constructor' && !method.isDefaulted) ||
    record.keyword === 'class'
  );
}

function isWithin(inner: Place, { region, path }: Place): boolean {
  return (
    inner.region === region &&
    path.every((step, index) => step === inner.path[index] || (isIndex(step) && isIndex(inner.path[index])))
  );
}

function cellAt(content: Content | undefined, { path }: Place): Cell | undefined {
  return content && uniformCell(contentAt(content, path));
}

function mayBeLeft(exits: readonly BlockFacts[], place: Place): boolean {
  return exits.some(({ after }) => cellAt(after.get(place.region)?.content, place)?.mark?.kind === 'unset');
}

function markIn(content: Content): Cell['mark'] {
  let found: Cell['mark'];
  someCell(content, ({ mark }) => (found = mark) !== undefined);
  return found;
}
