// Turns the suspicions of one function into hazards: one for each mistake, and only those that a path bears out.

import type { Dataflow } from '../interpret/dataflow.js';
import { type Hazard, isAboutContent, type Suspicion } from '../interpret/hazard.js';
import { BudgetExceeded } from '../interpret/machine.js';
import { LiveGraph } from './live-graph.js';
import { findWitness, type Witness } from './path-search.js';
import { isIndex } from '../memory/access-path.js';
import { describePlace } from '../memory/place-names.js';

/** A place that has been searched for this often in vain is left alone. */
const MAX_SEARCHES_PER_PLACE = 4;
const MAX_SEARCHES = 200;

export function confirmSuspicions(flow: Dataflow): Hazard[] {
  const hazards: Hazard[] = [];
  const searches = new Map<unknown, number>();
  let searchCount = 0;
  let liveGraph: LiveGraph | undefined;
  for (const facts of flow.facts) {
    for (const suspicion of facts?.seen.suspicions ?? []) {
      const mistake = mistakeOf(suspicion);
      const tried = searches.get(mistake) ?? 0;
      if (!facts || tried >= MAX_SEARCHES_PER_PLACE || !isWorthConfirming(flow, suspicion)) continue;
      let witness: Witness | undefined = { suspicion, branches: [] };
      // Most questions for other files are answered no, so those about every path are passed on unsearched.
      if (!suspicion.isCertain || suspicion.provided.length === 0) {
        if (searchCount++ >= MAX_SEARCHES) continue;
        witness = search(flow, (liveGraph ??= new LiveGraph(flow)), suspicion, facts.block.order);
      }
      const isAboutCallee = suspicion.callee !== undefined && suspicion.provided.length > 0;
      if (!isAboutCallee) searches.set(mistake, witness ? MAX_SEARCHES_PER_PLACE : tried + 1);
      if (witness)
        hazards.push({
          ...witness.suspicion,
          branches: witness.branches,
          name: describePlace(witness.suspicion.place),
        });
    }
  }
  return hazards;
}

function search(flow: Dataflow, liveGraph: LiveGraph, suspicion: Suspicion, goal: number): Witness | undefined {
  try {
    return findWitness(flow, liveGraph, suspicion, goal);
  } catch (error) {
    if (error instanceof BudgetExceeded) return undefined;
    throw error;
  }
}

/** Suspicions that one change would mend are one mistake. */
function mistakeOf({ kind, place, site }: Suspicion): unknown {
  if (kind === 'address-returned' || kind === 'address-left') return site;
  const path = isAboutContent(kind) ? place.path.filter((step) => !isIndex(step)).join('.') : '';
  const { id, origin } = place.region;
  const isPerCall = kind === 'unset-bytes-emitted' || kind === 'padding-compared';
  return `${kind} ${id === 0 ? `@${origin?.first.start}` : id} ${isPerCall ? site.first.start : path}`;
}

function isWorthConfirming(
  { graph, machine }: Dataflow,
  { kind, place, mark, isCertain, provided }: Suspicion,
): boolean {
  if (graph.hasHiddenJumps && (isAboutContent(kind) || !isCertain)) return false;
  const name = (place.region.variable ?? place.region.holder)?.name;
  if (isAboutContent(kind) && name !== undefined && machine.definition.skippedNames.has(name)) return false;
  if (isCertain) return true;
  const wentAbroad = mark?.passages.some(({ callee }) => callee !== undefined) ?? false;
  return isAboutContent(kind) ? !wentAbroad : provided.length === 0;
}
