// What a wrapper inherits from one call to which it passes its own parameters.

import { isDecidedBy } from '../../../ir/queries/control-dependence.js';
import type { Behaviour, BufferUse, SizedBuffer } from '../../../library/behaviour.js';
import { isOrdering } from '../../../semantics/comparisons.js';
import { isParameter } from '../../../semantics/shapes.js';
import type { Variable } from '../../../semantics/symbols.js';
import type { Binary, Call } from '../../../semantics/tree.js';
import { pointeeOf, sameType } from '../../../semantics/type-queries.js';
import { descendants, someNode } from '../../../semantics/walk.js';
import { isInLoop, testedForZero, type Body } from './body.js';
import { passedSize } from './sizes.js';

type Effects = { -readonly [Key in keyof Behaviour]?: Behaviour[Key] };

/** In terms of the wrapper's parameters; nothing if no part of `inner` concerns them. */
export function inheritFromCall(body: Body, call: Call, inner: Behaviour): Behaviour | undefined {
  const buffers: BufferUse[] = [];
  const sized: SizedBuffer[] = [];
  const described = new Map<number, number>();

  for (const use of inner.buffers) {
    const extent = inheritExtent(body, call, use);
    if (!extent) continue;
    if (isOnlyUse(body, call, extent.argument)) {
      buffers.push({ ...use, ...extent });
      described.set(use.argument, extent.argument);
    } else if (extent.size.length > 0 && !(use.isString && use.access === 'read') && !isChecked(body, call, extent))
      sized.push(extent);
  }
  sized.push(...(inner.sized ?? []).flatMap((use) => inheritExtent(body, call, use) ?? []));

  const effects = { ...bufferEffects(body, call, inner, described), ...freeing(body, call, inner) };
  if (buffers.length === 0 && sized.length === 0 && effects.frees === undefined) return undefined;
  return { buffers, ...(sized.length > 0 && { sized }), ...effects };
}

function inheritExtent(body: Body, call: Call, use: SizedBuffer): SizedBuffer | undefined {
  const argument = call.arguments[use.argument];
  const pointer = body.originOf(argument);
  const pointee = pointer && pointeeOf(pointer.parameter.type);
  if (!argument || !pointer || !pointee) return undefined;
  const index = pointer.parameter.parameterIndex;
  if (use.size.length === 0) return pointer.isAdvancing ? undefined : { argument: index, size: [], unit: use.unit };

  const size = passedSize(body, call, use.size);
  // A retry loop moves the pointer and shrinks the size together.
  if (!size || size.isAdvancing !== pointer.isAdvancing || (size.isAdvancing && !isInLoop(call))) return undefined;
  const counted = use.unit === 'elements' ? [pointeeOf(argument.type), ...size.scales] : size.scales;
  const [element] = counted;
  if (counted.length === 0) return { argument: index, size: size.factors, unit: 'bytes' };
  const isOwnElement = counted.length === 1 && element !== undefined && sameType(element, pointee);
  return isOwnElement ? { argument: index, size: size.factors, unit: 'elements' } : undefined;
}

/** The call is all that happens to the buffer, and no parameter but those it is given decides whether it is made. */
function isOnlyUse(body: Body, call: Call, index: number): boolean {
  const parameter = body.definition.parameters[index];
  if (!parameter || body.accessesThrough(parameter).length !== 1) return false;
  const passed = passedParameters(body, call);
  return !isDecidedBy(call, (guard) => someNode(guard, (node) => isParameter(node) && !passed.has(node.variable)));
}

/** `if (length > capacity) return -1;` */
function isChecked(body: Body, call: Call, { size }: SizedBuffer): boolean {
  const boundsSize = ({ operator, left, right }: Binary): boolean => {
    const [own, other] = [left, right].map((side) => body.originOf(side)?.parameter.parameterIndex);
    return (
      isOrdering(operator) && own !== undefined && other !== undefined && size.includes(own) !== size.includes(other)
    );
  };
  return isDecidedBy(call, (guard) => descendants(guard, 'binary').some(boundsSize));
}

function passedParameters(body: Body, call: Call): Set<Variable> {
  const uses = call.arguments.flatMap((argument) => descendants(argument, 'variable'));
  return new Set(uses.map((use) => body.originOf(use)?.parameter ?? use.variable));
}

/** `described` leads from the call's arguments to the wrapper's parameters. */
function bufferEffects(body: Body, call: Call, inner: Behaviour, described: ReadonlyMap<number, number>): Effects {
  const outer = (argument: number | undefined): number | undefined => described.get(argument ?? -1);
  const effects: Effects = {};
  for (const effect of ['emits', 'receives'] as const) {
    if (outer(inner[effect]) !== undefined) effects[effect] = outer(inner[effect]);
  }

  const [destination, source] = [outer(inner.copies?.destination), outer(inner.copies?.source)];
  if (inner.copies && destination !== undefined && source !== undefined)
    effects.copies = { ...inner.copies, destination, source };

  const [left, right] = inner.compares?.map(outer) ?? [];
  if (left !== undefined && right !== undefined) effects.compares = [left, right];

  const filled = outer(inner.fills?.destination);
  if (filled !== undefined) {
    const given = call.arguments[inner.fills?.value ?? -1];
    const value = body.originOf(given)?.parameter.parameterIndex;
    if (!given || given.constant === 0n || value !== undefined) effects.fills = { destination: filled, value };
  }

  const format = outer(inner.format?.argument);
  const { parameters, symbol } = body.definition;
  if (inner.format?.isVaList && format !== undefined) {
    const isVariadic = symbol?.type.isVariadic ?? false;
    if (format === parameters.length - (isVariadic ? 1 : 2))
      effects.format = { argument: format, style: inner.format.style, isVaList: !isVariadic };
  }
  return effects;
}

function freeing(body: Body, call: Call, inner: Behaviour): Effects {
  const freed = body.originOf(call.arguments[inner.frees ?? -1]);
  return freed && !freed.isAdvancing && isAlwaysReached(body, call) ? { frees: freed.parameter.parameterIndex } : {};
}

/** Only a test for null may stand in the way: a flag or a reference count may well spare what is not on the heap. */
export function isAlwaysReached(body: Body, call: Call): boolean {
  const passed = passedParameters(body, call);
  return !isDecidedBy(call, (guard) => {
    const tested = testedForZero(guard);
    return tested === undefined || !passed.has(tested);
  });
}
