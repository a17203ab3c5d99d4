// The report that `uninitialized-field` and `uninitialized-variable` share.

import type { Report } from '../rule.js';
import type { Hazard } from '../../flow/interpret/hazard.js';
import { isIndex } from '../../flow/memory/access-path.js';
import { isWrittenInPlace, locationAt } from '../../preprocess/token.js';
import { calleeName, describeExpression } from '../../semantics/source-text.js';
import { innermostElement, isCharacter } from '../../semantics/type-queries.js';
import { actorOf, explainUnset, withoutLastIndex } from './notes.js';

export function isInStruct({ place }: Hazard): boolean {
  return place.path.some((step) => !isIndex(step)) || innermostElement(place.type).kind === 'record';
}

export function unsetRead(hazard: Hazard, help: string): Report {
  const { isCertain, callee } = hazard;
  const name = nameOf(hazard);
  const state = isCertain ? 'before it is written' : 'but on some paths it has not been written';
  return {
    cause: causeOf(hazard),
    ...explainUnset(hazard, 'reads it'),
    level: isCertain ? 'error' : 'warning',
    message: callee
      ? `${actorOf(hazard)} reads \`${name}\`${isCertain ? '' : ','} ${state}`
      : `\`${name}\` is read${isCertain ? '' : ','} ${state}`,
    label: isCertain ? 'its value is indeterminate' : 'its value may be indeterminate',
    help,
  };
}

/** The callee that should have set it, or the branch that skips the writes of several variables. */
function causeOf({ mark, place, branches }: Hazard): string | undefined {
  const filler = mark?.passages.at(-1)?.call;
  const branch = branches.at(-1);
  return filler ? `${calleeName(filler)} ${place.path.join()}` : branch && `branch ${locationAt(branch.at).line}`;
}

function nameOf({ name, site, place, callee }: Hazard): string {
  if (callee) return isCharacter(place.type) ? withoutLastIndex(name) : name;
  // Heap memory has no name but the way that it is reached.
  return !place.region.variable && 'constant' in site && isWrittenInPlace(site) ? describeExpression(site) : name;
}
