// Tells what flow analysis makes of one line of a function, for `--why`.

import type { FunctionDefinition, Node } from '../../semantics/tree.js';
import { usesIn } from '../../semantics/uses.js';
import { graphOf } from '../graph/build-graph.js';
import { solve } from '../interpret/dataflow.js';
import type { Hazard, Suspicion } from '../interpret/hazard.js';
import { FULL_DEPTH } from '../interpret/inquiries.js';
import { Machine, withinBudget } from '../interpret/machine.js';
import { describePlace } from '../memory/place-names.js';
import type { Place } from '../memory/place.js';
import type { UnitFlow } from '../unit-flow.js';
import { confirmSuspicions } from './confirm.js';
import { SILENCERS, type Silencer } from './silencers.js';
import { holdsSuspect } from './suspects.js';

export interface Remark {
  readonly at: Node;
  readonly text: string;
}

export function explainLine(
  definition: FunctionDefinition,
  unit: UnitFlow,
  isOnLine: (node: Node) => boolean,
): Remark[] {
  if (!holdsSuspect(definition, unit))
    return [{ at: definition, text: `no flow analysis; ${named(['nothing-suspect'])}` }];
  const first = look(definition, unit, 0, isOnLine);
  if (!first?.hasHazards)
    return first?.remarks ?? [{ at: definition, text: `no flow analysis; ${named(['work-budget'])}` }];
  const thorough = look(definition, unit, FULL_DEPTH + 1, isOnLine);
  const ruledOut = first.confirmed.filter(({ site }) => !thorough?.remarks.some(({ at }) => at === site));
  return [
    ...(thorough?.remarks ?? []),
    ...ruledOut.map((hazard) => remarkOn(hazard, `dropped by ${named(['callee-behaviour'])}`)),
  ];
}

function look(
  definition: FunctionDefinition,
  unit: UnitFlow,
  depth: number,
  isOnLine: (node: Node) => boolean,
): { remarks: Remark[]; confirmed: Hazard[]; hasHazards: boolean } | undefined {
  const remarks: Remark[] = [];
  const machine = new Machine(definition, unit, depth);
  const isNamedOnLine = ({ region }: Place): boolean => {
    const variable = region.variable ?? region.holder;
    return variable !== undefined && usesIn(definition).of(variable).some(isOnLine);
  };
  machine.trace = (text, about) => {
    if (machine.site && (about ? isNamedOnLine(about) : isOnLine(machine.site)))
      remarks.push({ at: machine.site, text });
  };
  const flow = withinBudget(() => solve(machine, graphOf(definition)));
  machine.trace = undefined;
  if (!flow) return undefined;
  const { hazards } = confirmSuspicions(flow, Infinity, (suspicion, silencers) => {
    if (isOnLine(suspicion.site)) remarks.push(remarkOn(suspicion, `dropped by ${named(silencers)}`));
  });
  const confirmed = hazards.filter(({ site }) => isOnLine(site));
  return {
    remarks: [...remarks, ...confirmed.map((hazard) => remarkOn(hazard, 'confirmed'))],
    confirmed,
    hasHazards: hazards.length > 0,
  };
}

function remarkOn({ kind, site, place }: Suspicion, verdict: string): Remark {
  return { at: site, text: `${kind} of \`${describePlace(place)}\`: ${verdict}` };
}

function named(silencers: Iterable<Silencer>): string {
  return Array.from(silencers, (name) => `${name} (${SILENCERS[name]})`).join(', ');
}
