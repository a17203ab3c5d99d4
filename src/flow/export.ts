// A summary as other files see it: plain data that answers their questions.

import type { FunctionDefinition } from '../semantics/tree.js';
import type { Type } from '../semantics/types.js';
import { uniformCell } from './interpret/checks.js';
import { Regions } from './interpret/regions.js';
import { isUnset, unsetParts } from './interpret/unset-bytes.js';
import { isLiteral } from './memory/cell.js';
import { contentAt, isCell } from './memory/content.js';
import { firstElementOf, wholeOf } from './memory/place.js';
import type { Assumed, ExportedFunction, Touches } from './question.js';
import {
  ANY_PART,
  effectTrait,
  ignoresZeroTrait,
  LITERAL_RESULT_TRAIT,
  type ParameterSummary,
  RETURNS_TRAIT,
  type Summary,
  unsetResultTrait,
} from './summaries/summary.js';

export function exportSummary(
  name: string,
  definition: FunctionDefinition,
  summary: Summary | undefined,
): ExportedFunction {
  if (!summary) return { name, traits: [], touches: [] };
  const traits = [...effectTraits(summary), ...resultTraits(summary, definition.result)];
  if (summary.effects.length > 0 && definition.parameters.length > 1) {
    const free = [...definition.parameters.keys()].filter((index) => !summary.zeroGuards.includes(index));
    traits.push(...free.map((index) => ({ value: ignoresZeroTrait(index), provided: [] })));
  }
  if (!summary.neverReturns && summary.doubt !== 'unknown' && definition.result.kind === 'void') {
    traits.push({ value: RETURNS_TRAIT, provided: [...(summary.doubt ?? [])] });
  }
  return { name, traits, touches: summary.parameters.map(touchesOf) };
}

function touchesOf(parameter: ParameterSummary | undefined): Touches | null {
  if (parameter?.element.kind !== 'record' || parameter.writes.some((path) => path.length === 0)) return null;
  return { paths: parameter.writes.map((path) => [...path]), forwards: [...parameter.forwards] };
}

function effectTraits({ effects, parameters }: Summary): Assumed<string>[] {
  const traits: Assumed<string>[] = [];
  const read = new Set<number>();
  for (const { kind, parameter, path, provided } of effects) {
    if (!parameters[parameter] || (kind !== 'reads' && path.length > 0)) continue;
    if (kind !== 'reads' || path.length > 1)
      traits.push({ value: effectTrait(kind, parameter, path), provided: [...provided] });
    if (kind === 'reads' && provided.length === 0) read.add(parameter);
  }
  return [
    ...traits,
    ...[...read].map((parameter) => ({ value: effectTrait('reads', parameter, ANY_PART), provided: [] })),
  ];
}

function resultTraits({ fresh, result }: Summary, type: Type): Assumed<string>[] {
  if (type.kind === 'pointer' && type.pointee.kind === 'void') {
    const cell = fresh && uniformCell(fresh.content);
    return cell && isUnset(cell) ? [{ value: unsetResultTrait([]), provided: [...(cell.mark?.provided ?? [])] }] : [];
  }
  if (isCell(result) && !result.isOpen && result.targets.length > 0 && result.targets.every(isLiteral)) {
    return [{ value: LITERAL_RESULT_TRAIT, provided: result.targets.flatMap(({ region }) => region.provided) }];
  }
  const built = type.kind === 'pointer' ? type.pointee : type;
  const content = type.kind === 'pointer' ? fresh && contentAt(fresh.content, [0]) : result;
  if (built.kind !== 'record' || !content) return [];
  const object = firstElementOf(wholeOf(new Regions().behind(0, built, undefined)));
  return unsetParts(object, content).map(({ place, cell }) => ({
    value: unsetResultTrait(type.kind === 'pointer' ? place.path : place.path.slice(1)),
    provided: [...(cell.mark?.provided ?? [])],
  }));
}
