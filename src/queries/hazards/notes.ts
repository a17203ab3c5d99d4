// The notes that explain a hazard: where it began, the calls and branches on the way, and what a callee does.

import type { Hazard } from '../../flow/interpret/hazard.js';
import { spanOf, type Extent } from '../../preprocess/token.js';
import { calleeName } from '../../semantics/source-text.js';
import type { Report } from '../rule.js';

export interface Step {
  at: Extent;
  message: string;
}

/** Who does the harm, as the subject of a sentence. */
export function actorOf({ callee }: Hazard): string {
  return callee ? `\`${calleeName(callee.call)}\`` : 'this';
}

/** The parts of a report that all hazards share. `verb` says what the callee does, as `reads it`. */
export function explain(
  hazard: Hazard,
  start: Step | undefined,
  between: readonly Step[],
  verb: string,
): Pick<Report, 'at' | 'notes' | 'notesAreFlow' | 'provided'> {
  const { site, callee, branches, provided } = hazard;
  const steps = [...between, ...branches].sort((a, b) => spanOf(a.at).start - spanOf(b.at).start);
  const inside = callee?.site ? [{ at: callee.site, message: `\`${calleeName(callee.call)}\` ${verb} here` }] : [];
  return {
    at: site,
    notes: [...(start ? [start] : []), ...steps, ...inside],
    notesAreFlow: true,
    provided: [...provided],
  };
}

/** For a hazard about unset memory: where that came to be, and the calls that did not set it. */
export function explainUnset(hazard: Hazard, verb: string): ReturnType<typeof explain> {
  const { mark, place, name } = hazard;
  const { variable } = place.region;
  const builder = mark?.passages.find(({ argument }) => argument < 0);
  const isDeclared = variable !== undefined && mark?.origin === variable.at;
  const message = isDeclared
    ? `\`${variable.name}\` ${variable.initializer ? 'has no value until its initializer ends' : 'is declared without an initializer'}`
    : 'the memory starts out uninitialized here';
  const start = mark && mark.origin !== builder?.call ? { at: mark.origin, message } : undefined;
  const calls = (mark?.passages ?? []).map(({ call }) => ({
    at: call,
    message: `\`${calleeName(call)}\` ${hazard.isCertain ? 'does' : 'may'} not set \`${name}\``,
  }));
  return explain(hazard, start, calls, verb);
}

/** For a hazard about a pointer: where it was made to point at the object. */
export function storeNote({ storedAt, site, place }: Hazard, message: string): Step[] {
  const isApart = storedAt && storedAt !== site && storedAt !== place.region.origin && storedAt.first !== site.first;
  return isApart ? [{ at: storedAt, message }] : [];
}

/** The declaration of the object, or the literal or call that made it. */
export function originOf({ place: { region } }: Hazard): Extent | undefined {
  return region.variable?.at ?? region.origin;
}

/** `buffer` for `buffer[0]` and `*buffer`. */
export function withoutLastIndex(name: string): string {
  return name.replace(/^\*|\[[^[]*\]$/, '');
}
