// Turns the suspicions of one function into hazards: one for each mistake, and only those that a path bears out.

import type { Dataflow } from '../interpret/dataflow.js';
import { isAboutContent, type Hazard, type Suspicion } from '../interpret/hazard.js';
import { withinBudget } from '../interpret/machine.js';
import { isIndex } from '../memory/access-path.js';
import { describePlace } from '../memory/place-names.js';
import { LiveGraph } from './live-graph.js';
import { findWitness, type Witness } from './path-search.js';

/** A place that has been searched for this often in vain is left alone. */
const MAX_SEARCHES_PER_PLACE = 4;
export const MAX_SEARCHES = 1000;

export interface Confirmed {
  readonly hazards: Hazard[];
  /** Suspicions were left unexamined, for want of searches or of steps. */
  readonly isCutShort: boolean;
}

/** `limit` is how many hazards are wanted. */
export function confirmSuspicions(flow: Dataflow, limit = Infinity): Confirmed {
  const hazards: Hazard[] = [];
  const searches = new Map<unknown, number>();
  let searchCount = 0;
  let liveGraph: LiveGraph | undefined;
  for (const facts of flow.facts) {
    for (const suspicion of facts?.seen.suspicions ?? []) {
      const mistake = mistakeOf(suspicion);
      const tried = searches.get(mistake) ?? 0;
      if (!facts || tried >= MAX_SEARCHES_PER_PLACE || !isWorthConfirming(flow, suspicion)) continue;
      const graph = (liveGraph ??= new LiveGraph(flow));
      const search = (): { witness: Witness | undefined } => ({
        witness: findWitness(flow, graph, suspicion, facts.block.order),
      });
      const searched = searchCount++ < MAX_SEARCHES ? withinBudget(search) : undefined;
      if (!searched) return { hazards, isCutShort: true };
      const { witness } = searched;
      searches.set(mistake, witness ? MAX_SEARCHES_PER_PLACE : tried + 1);
      if (witness)
        hazards.push({
          ...witness.suspicion,
          branches: witness.branches,
          name: describePlace(witness.suspicion.place),
        });
      if (hazards.length >= limit) return { hazards, isCutShort: false };
    }
  }
  return { hazards, isCutShort: false };
}

/** Suspicions that one change would mend are one mistake. */
function mistakeOf({ kind, place, site }: Suspicion): unknown {
  if (kind === 'address-returned' || kind === 'address-left') return site;
  const path = isAboutContent(kind) ? place.path.filter((step) => !isIndex(step)).join('.') : '';
  const { id, origin } = place.region;
  const isPerCall = kind === 'unset-bytes-emitted' || kind === 'padding-compared';
  return `${kind} ${id === 0 ? `@${origin?.first.start}` : id} ${isPerCall ? site.first.start : path}`;
}

function isWorthConfirming({ graph, machine }: Dataflow, { kind, place, isCertain }: Suspicion): boolean {
  if (graph.hasHiddenJumps && (isAboutContent(kind) || !isCertain)) return false;
  const name = (place.region.variable ?? place.region.holder)?.name;
  return !(isAboutContent(kind) && name !== undefined && machine.definition.skippedNames.has(name));
}
