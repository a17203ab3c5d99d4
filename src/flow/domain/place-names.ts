// Names a place as the source would.

import { describeExpression } from '../../semantics/source-text.js';
import { ANY_INDEX, type Step } from './access-path.js';
import type { Place } from './place.js';

export function describePlace({ region, path }: Place): string {
  const steps = path.filter((step) => typeof step === 'number' || !step.startsWith('#'));
  if (region.variable) return region.variable.name + describeSteps(steps);
  if (region.remote) return region.remote.name;
  const made = region.origin ? describeExpression(region.origin) : 'this';
  if (region.origin?.kind === 'string' || region.origin?.kind === 'temporary') return made;
  const pointer = region.holder?.name ?? made;
  const [first, second, ...rest] = steps;
  if (first !== 0 && first !== undefined) return pointer + describeSteps(steps);
  if (region.holder?.type.kind === 'reference') return pointer + describeSteps(steps.slice(1));
  if (second === undefined) return `*${pointer}`;
  return typeof second === 'string' && second !== ANY_INDEX
    ? `${pointer}->${second}${describeSteps(rest)}`
    : pointer + describeSteps(steps);
}

export function describeSteps(steps: readonly Step[]): string {
  return steps
    .filter((step) => !String(step).startsWith('#'))
    .map((step) => (step === ANY_INDEX ? '[…]' : typeof step === 'number' ? `[${step}]` : `.${step}`))
    .join('');
}
