// Turns the suspicions of one function into hazards: one for each mistake, and only those that a path bears out.

import type { BasicBlock } from '../../ir/graph.js';
import { sameExpression } from '../../semantics/same-expression.js';
import { pointerBehind } from '../../semantics/shapes.js';
import type { Node } from '../../semantics/tree.js';
import { conditionsAround, someNode } from '../../semantics/walk.js';
import { memoized, once } from '../../source/memoized.js';
import type { Doubt } from '../../verdict/doubts.js';
import { isSilencing } from '../../verdict/verdict.js';
import { isIndex } from '../domain/access-path.js';
import { describePlace } from '../domain/place-names.js';
import { withinBudget } from '../transfer/budget.js';
import { isAboutContent, type Doubted, type Hazard, type Suspicion } from '../transfer/hazard.js';
import { mayBeSetInSkippedCode } from '../transfer/skipped-code.js';
import type { Dataflow } from './dataflow.js';
import { isDoubtedByJump } from './hidden-jumps.js';
import { LiveGraph } from './live-graph.js';
import { findWitness, type Witness } from './path-search.js';
import { doubtsOfUnknowns } from './unknowns.js';

/** A place that has been searched for this often in vain is left alone, but for its last uses: those may be a cleanup. */
const MAX_SEARCHES_PER_PLACE = 4;
export const MAX_SEARCHES = 1000;

export interface Confirmed {
  readonly hazards: Hazard[];
  /** The suspicions that a doubt keeps silent. */
  readonly doubted: Doubted[];
  /** Suspicions were left unexamined, for want of searches or of steps. */
  readonly isCutShort: boolean;
}

/** `limit` is how many hazards are wanted. */
export function confirmSuspicions(flow: Dataflow, limit = Infinity): Confirmed {
  const hazards: Hazard[] = [];
  const doubted: Doubted[] = [];
  const searches = new Map<unknown, number>();
  const liveGraph = once(() => new LiveGraph(flow));
  const uses = once(() => usesByMistake(flow));
  const isAmongLast = (suspicion: Suspicion): boolean =>
    uses().get(mistakeOf(suspicion))?.slice(-MAX_SEARCHES_PER_PLACE).includes(suspicion) === true;
  let searchCount = 0;
  let isCutShort = false;

  function examine(suspicion: Suspicion, block: BasicBlock): Witness {
    const mistake = mistakeOf(suspicion);
    const tried = searches.get(mistake) ?? 0;
    const doubt: Doubt | undefined =
      tried >= MAX_SEARCHES_PER_PLACE && (tried === Infinity || !isAmongLast(suspicion))
        ? { kind: tried === Infinity ? 'same-mistake' : 'work-limit' }
        : doubtBeforeSearch(flow, block, suspicion);
    if (doubt) return { suspicion, branches: [], doubts: [doubt] };
    // What holds on every path is not to be lost to the searches for the rest.
    if (isCutShort && suspicion.isCertain) flow.machine.budget.grant();
    const mayGoOn = suspicion.isCertain || (!isCutShort && searchCount++ < MAX_SEARCHES);
    const found = mayGoOn ? withinBudget(() => findWitness(flow, liveGraph(), suspicion, block.order)) : undefined;
    isCutShort ||= !found;
    if (found) searches.set(mistake, found.doubts.some(isSilencing) ? tried + 1 : Infinity);
    return found ?? { suspicion, branches: [], doubts: [{ kind: 'work-limit' }] };
  }

  for (const facts of flow.facts) {
    for (const suspected of facts?.seen.suspicions ?? []) {
      if (!facts || hazards.length >= limit) return { hazards, doubted, isCutShort };
      const { suspicion, branches, doubts: ofPath } = examine(suspected, facts.block);
      const doubts = [...ofPath, ...doubtsOfUnknowns(suspected)];
      const judged = { ...suspicion, branches, doubts, name: describePlace(suspicion.place) };
      (doubts.some(isSilencing) ? doubted : hazards).push(judged);
    }
  }
  return { hazards, doubted, isCutShort };
}

function usesByMistake({ facts }: Dataflow): Map<unknown, Suspicion[]> {
  const uses = new Map<unknown, Suspicion[]>();
  for (const suspicion of facts.flatMap((block) => block?.seen.suspicions ?? []))
    memoized(uses, mistakeOf(suspicion), () => []).push(suspicion);
  return uses;
}

/** Suspicions that one change would mend are one mistake. */
function mistakeOf({ kind, place, site }: Suspicion): unknown {
  if (kind === 'address-returned' || kind === 'address-left') return site;
  const path = isAboutContent(kind) ? place.path.filter((step) => !isIndex(step)).join('.') : '';
  const { id, origin } = place.region;
  const isPerCall = kind === 'unset-bytes-emitted' || kind === 'padding-compared';
  return `${kind} ${id === 0 ? `@${origin?.first.start}` : id} ${isPerCall ? site.first.start : path}`;
}

function doubtBeforeSearch({ graph, machine }: Dataflow, block: BasicBlock, suspicion: Suspicion): Doubt | undefined {
  const { kind, place, isCertain, site } = suspicion;
  if (isDoubtedByJump(graph, machine.definition, block, suspicion)) return { kind: 'hidden-jump' };
  if (kind === 'literal-write' && !isCertain && testsWrittenText(site)) return { kind: 'text-decides' };
  if (kind === 'non-heap-free' && !isCertain && place.region.storage === 'literal' && comparesText(site))
    return { kind: 'text-decides' };
  // Bytes are counted from a struct only to get to another.
  if (kind === 'non-heap-free' && !place.isExact && place.type.kind === 'record' && place.path.length === 0)
    return { kind: 'computed-address' };
  const name = (place.region.variable ?? place.region.holder)?.name;
  const isSkipped =
    isAboutContent(kind) && name !== undefined && mayBeSetInSkippedCode(machine.definition, name, place.path, site);
  return isSkipped ? { kind: 'skipped-branch' } : undefined;
}

/** `if (dot && dot[1] == '0') dot[0] = 0;` */
function testsWrittenText(site: Node): boolean {
  const written = pointerBehind(site);
  const readsIt = (node: Node): boolean => {
    const read = pointerBehind(node);
    return read !== undefined && written !== undefined && sameExpression(read, written);
  };
  return conditionsAround(site).some((condition) => condition.parent?.kind !== 'loop' && someNode(condition, readsIt));
}

/** `if (strcmp(name, "old") == 0) free(name);` */
function comparesText(pointer: Node): boolean {
  const takesIt = (node: Node): boolean =>
    node.kind === 'call' && 'constant' in pointer && node.arguments.some((given) => sameExpression(given, pointer));
  return conditionsAround(pointer).some((condition) => someNode(condition, takesIt));
}
