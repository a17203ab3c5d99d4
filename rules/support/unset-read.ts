// The report that `uninitialized-field` and `uninitialized-variable` share.

import type { Report } from '../../src/engine/rule.js';
import type { Hazard } from '../../src/flow/hazard.js';
import { isIndex } from '../../src/flow/paths.js';
import { innermostElement } from '../../src/semantics/type-queries.js';
import { actorOf, explainUnset } from './hazards.js';

export function isInStruct({ place }: Hazard): boolean {
  return place.path.some((step) => !isIndex(step)) || innermostElement(place.type).kind === 'record';
}

export function unsetRead(hazard: Hazard, help: string): Report {
  const { name, isCertain, callee } = hazard;
  const state = isCertain ? 'before it is written' : 'but on some paths it has not been written';
  return {
    ...explainUnset(hazard, 'reads it'),
    level: isCertain ? 'error' : 'warning',
    message: callee
      ? `${actorOf(hazard)} reads \`${name}\`${isCertain ? '' : ','} ${state}`
      : `\`${name}\` is read${isCertain ? '' : ','} ${state}`,
    label: isCertain ? 'its value is indeterminate' : 'its value may be indeterminate',
    help,
  };
}
