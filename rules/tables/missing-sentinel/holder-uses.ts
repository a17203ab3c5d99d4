// How the project uses the tables that a global or a field holds.

import {
  defineSurvey,
  fieldKey,
  mayWriteEntries,
  skipsTables,
  type Expression,
  type Node,
  type SurveyContext,
} from '../../../src/rule-api.js';
import { originsOf, type TableOrigin } from './origins.js';
import { dependsOnCount, isOnlyRead, mayPointAtTable, walksBy } from './sentinel-calls.js';
import { walkOf, type Walk } from './sentinel-loops.js';

/** `holder` is a global's link name or a field's key. Without a walk, the entries may be written. */
export interface HolderUse {
  readonly holder: string;
  readonly walk?: Walk;
  /** The one field of a row that is written. */
  readonly written?: string;
}

function addWalks(
  pointer: Expression,
  site: Node,
  walks: () => readonly Walk[],
  context: SurveyContext<HolderUse>,
): void {
  for (const origin of mayPointAtTable(pointer.type) ? originsOf(pointer) : []) {
    const holder = holderOf(origin, context.sought);
    if (holder === undefined || dependsOnCount(site, origin)) continue;
    for (const { stops, site: at } of walks())
      if (context.flow.isReachable(site)) context.found({ holder, walk: { stops, site: at } });
  }
}

function holderOf(origin: TableOrigin, name: string): string | undefined {
  if (origin.kind === 'field') return origin.field.name === name ? fieldKey(origin.field) : undefined;
  return origin.kind === 'global' && origin.linkName.endsWith(name) ? origin.linkName : undefined;
}

export const HOLDER_USES = defineSurvey<HolderUse>(
  'missing-sentinel holders',
  {
    loop(loop, context) {
      const walk = walkOf(loop);
      if (walk) addWalks(walk.table, loop, () => [walk], context);
    },
    call(call, context) {
      call.arguments.forEach((argument, at) =>
        addWalks(argument, call, () => walksBy(call, at, context.unit), context),
      );
    },
    member(use, context) {
      const { field, type } = use;
      if (field?.name !== context.sought || type.kind !== 'array') return;
      if (!mayWriteEntries(use, undefined, (argument) => isOnlyRead(argument, context.unit))) return;
      const part = use.parent?.kind === 'index' ? use.parent.parent : undefined;
      context.found({ holder: fieldKey(field), ...(part?.kind === 'member' && part.field && { written: part.name }) });
    },
    variable(use, context) {
      const { name, linkName, isDefined, type } = use.variable;
      if (name !== context.sought || isDefined || type.kind !== 'array' || linkName === undefined) return;
      if (mayWriteEntries(use, undefined, (argument) => isOnlyRead(argument, context.unit)))
        context.found({ holder: linkName });
    },
  },
  skipsTables,
);
