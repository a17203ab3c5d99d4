// A call to a function of the project, in whichever file: asks for its summary where that matters, and applies it.

import { calleeName } from '../../semantics/source-text.js';
import type { Call } from '../../semantics/tree.js';
import { arrayOf, VOID } from '../../semantics/type-builders.js';
import { isIndex, type Step } from '../memory/access-path.js';
import { markedCell } from '../memory/cell.js';
import { asCell, type Content } from '../memory/content.js';
import type { Place } from '../memory/place.js';
import { FLOW_SUMMARY } from '../summaries/summarize.js';
import type { Summary } from '../summaries/summary.js';
import { allocatesUnset } from '../summaries/wrappers/malloc-names.js';
import { freedArgumentOf } from '../summaries/wrappers/wrappers.js';
import type { Invocation } from './calls.js';
import { checkFree, isOffHeap } from './checks.js';
import { allocate } from './heap.js';
import { askingFor, FULL_DEPTH, type Asking } from './inquiries.js';
import { actorAt, pointerAt } from './library-arguments.js';
import { checkRawBytes } from './library-calls.js';
import type { Machine } from './machine.js';
import { applySummary, mayReadUnset } from './summary-calls.js';

export function applyProjectCall(machine: Machine, invocation: Invocation): Content | undefined {
  const { node, values } = invocation;
  const { symbol } = node;
  checkRawBytes(machine, invocation);
  const isBound = symbol !== undefined && !symbol.method?.isVirtual && !symbol.isNoReturn;
  const asking = isBound ? askingFor(machine, invocation, Math.max(machine.depth - 1, 0)) : undefined;
  // An allocator is known by its behaviour, whatever bookkeeping it does.
  const allocates = (asking?.inquiry.wantsResult ?? !symbol) && allocatesUnset(node, machine.unit);
  const answer = asking && !allocates ? answerTo(machine, invocation, asking) : undefined;
  if (isBound && !answer?.summary.effects.some(({ kind }) => kind === 'frees'))
    checkFreeingWrapper(machine, invocation);
  if (asking && !allocates) machine.trace?.(describeAnswer(node, answer?.summary));
  if (answer) {
    for (const value of values.slice(asking?.inquiry.count)) machine.release(value);
    return applySummary(machine, { node, values: answer.values }, answer.summary);
  }
  for (const value of values) machine.release(value);
  if (allocates) return allocate(machine, node, arrayOf(VOID, undefined), markedCell('unset', node));
  machine.forgetShared();
  // A first look hopes that what it did not ask about returns.
  machine.mayHaveStopped = (!isBound || asking !== undefined) && mayNeverReturn(node);
  return undefined;
}

interface Answer extends Omit<Asking, 'inquiry'> {
  readonly summary: Summary;
}

function answerTo(machine: Machine, invocation: Invocation, { inquiry, values }: Asking): Answer | undefined {
  const summary = machine.unit.summaryOf(FLOW_SUMMARY, invocation.node, inquiry, machine.definition);
  if (!summary) return undefined;
  const needsValues = inquiry.depth === 0 && !machine.inquiry && mayReadUnset(machine, values, summary);
  const closer = needsValues ? askingFor(machine, invocation, FULL_DEPTH) : undefined;
  return closer ? answerTo(machine, invocation, closer) : { summary, values };
}

function checkFreeingWrapper(machine: Machine, invocation: Invocation): void {
  const mayMatter = (place: Place): boolean =>
    machine.inquiry ? Boolean(machine.inquiry.arguments[place.region.parameter]?.memory) : isOffHeap(place);
  if (!invocation.values.some((value) => asCell(value).targets.some(mayMatter))) return;
  const freed = freedArgumentOf(invocation.node, machine.unit);
  if (freed !== undefined) checkFree(machine, pointerAt(invocation, freed), actorAt(invocation, freed));
}

function mayNeverReturn({ type, symbol }: Call): boolean {
  return (type.kind === 'void' || type.kind === 'unknown') && !symbol?.method;
}

function describeAnswer(call: Call, summary: Summary | undefined): string {
  const name = `\`${calleeName(call)}\``;
  if (!summary)
    return `${name} has no summary: its body is unseen, has too many versions, or calls itself through others`;
  const part = (parameter: number, path: readonly Step[]): string =>
    [`argument ${parameter + 1}`, ...path.filter((step) => !isIndex(step))].join('.');
  const doings = [
    ...summary.effects.map(({ kind, parameter, path }) => `${kind} ${part(parameter, path)}`),
    ...summary.parameters.flatMap(
      (own, index) => own?.writes.map(({ path }) => `may write ${part(index, path)}`) ?? [],
    ),
  ];
  return `${name} ${[...new Set(doings)].join(', ') || 'does nothing to its arguments that can be counted on'}`;
}
