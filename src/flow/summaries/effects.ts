// Picks the effects on caller memory that a function has whatever its other arguments are. It is a game on the graph:
// we steer the loop tests and the null checks, an opponent steers the other branches, and we must reach the effect.

import { isCharacter, pointeeOf } from '../../semantics/type-queries.js';
import { descendants, someNode } from '../../semantics/walk.js';
import type { BlockFacts, Dataflow } from '../interpret/dataflow.js';
import type { BasicBlock, Exit } from '../graph/graph.js';
import { OwnConditions } from './own-conditions.js';
import { type Effect, effectTrait } from './summary.js';

enum Verdict {
  /** The function never returns from here. */
  Void,
  Reached,
  Avoided,
}

/** Effects are looked for in this many blocks, from the first. */
const MAX_BLOCKS_TRIED = 16;
const MAX_EFFECTS = 32;

export function unavoidableEffects(flow: Dataflow): Effect[] {
  const effects = new Map<string, Effect>();
  const { parameters, skippedNames } = flow.machine.definition;
  let tried = 0;
  for (const facts of flow.facts) {
    if (!facts || facts.seen.effects.length === 0) continue;
    if (tried++ >= MAX_BLOCKS_TRIED) break;
    const { order } = facts.block;
    const isReached = isUnavoidable(flow, order);
    const verdicts = new Map<number, boolean>();
    for (const effect of facts.seen.effects) {
      if (!isReached && !(effect.kind === 'modifies' && effect.path.length === 0)) continue;
      const text = parameters[effect.parameter];
      if (!isReached && text && !verdicts.has(effect.parameter)) {
        const own = isCharacter(pointeeOf(text.type) ?? text.type) && new OwnConditions(flow.machine.definition, text);
        verdicts.set(effect.parameter, own && isUnavoidable(flow, order, own));
      }
      if (!isReached && !verdicts.get(effect.parameter)) continue;
      if (effects.size >= MAX_EFFECTS || skippedNames.has(parameters[effect.parameter]?.name ?? 'this')) continue;
      const key = effectTrait(effect.kind, effect.parameter, effect.path);
      const known = effects.get(key);
      if (!known || known.provided.length > effect.provided.length) effects.set(key, effect);
    }
  }
  return [...effects.values()];
}

function isUnavoidable({ facts }: Dataflow, goal: number, own?: OwnConditions): boolean {
  if (goal === 0) return true;
  const verdicts = new Uint8Array(facts.length);
  verdicts[facts.length - 1] = Verdict.Avoided;
  for (let order = facts.length - 2; order >= 0; order--) {
    const known = facts[order];
    if (known) verdicts[order] = order === goal ? Verdict.Reached : verdictOf(known, verdicts, own);
  }
  return verdicts[0] === Verdict.Reached;
}

function verdictOf({ block, taken, seen }: BlockFacts, verdicts: Uint8Array, own: OwnConditions | undefined): Verdict {
  let canReach = false;
  let canAvoid = false;
  for (const index of taken) {
    const next = block.successors[index];
    if (
      !next ||
      index === seen.nullSuccessor ||
      refusesArguments(block, next) ||
      (own && index === successorForZero(block.exit))
    )
      continue;
    const verdict = next.order <= block.order ? Verdict.Avoided : verdicts[next.order];
    canReach ||= verdict === Verdict.Reached;
    canAvoid ||= verdict === Verdict.Avoided;
  }
  const isOurs = block.exit.kind === 'branch' && (block.exit.isLoopTest || own?.has(block.exit.condition) === true);
  if (canReach && (isOurs || !canAvoid)) return Verdict.Reached;
  return canAvoid ? Verdict.Avoided : Verdict.Void;
}

/**
 * `if (version != OURS) return -1;` turns down a call that nobody means to make. A test of a field is another
 * matter: it may be what says that the other fields are set.
 */
function refusesArguments({ exit }: BasicBlock, next: BasicBlock): boolean {
  const action = next.actions[0];
  if (exit.kind !== 'branch' || action?.kind !== 'return' || (action.node.value?.constant ?? 0n) >= 0n) return false;
  return !someNode(exit.condition, ({ kind }) => kind === 'member' || kind === 'call');
}

/** The parameters for which a zero or null argument may keep the effects from happening. */
export function zeroGuardsOf({ machine, facts }: Dataflow): number[] {
  const { parameters } = machine.definition;
  const last = facts.findLastIndex((known) => known !== undefined && known.seen.effects.length > 0);
  const early = facts.slice(0, last + 1).filter((known) => known !== undefined);
  if (machine.leansOnArguments || early.some(({ block }) => block.loopEnd >= 0)) return [...parameters.keys()];
  const guards = new Set<number>();
  for (const { block, seen } of early) {
    if (block.exit.kind !== 'branch' || (seen.nullSuccessor < 0 && successorForZero(block.exit) < 0)) continue;
    for (const { variable } of descendants(block.exit.condition, 'variable')) {
      // A local may be a copy of any parameter.
      if (variable.parameterIndex < 0) return [...parameters.keys()];
      guards.add(variable.parameterIndex);
    }
  }
  return [...guards];
}

/** The successor taken by `if (size == 0)` and the like, when a number that the caller gave is zero. */
function successorForZero(exit: Exit): number {
  if (exit.kind !== 'branch') return -1;
  const { condition } = exit;
  const isTest = condition.kind === 'binary' && condition.right.constant === 0n;
  const tested = isTest ? condition.left : condition;
  if (tested.kind !== 'variable' || tested.variable.storage !== 'parameter' || tested.type.kind !== 'integer')
    return -1;
  if (!isTest) return 1;
  if (condition.operator === '==' || condition.operator === '<=') return 0;
  return condition.operator === '!=' || condition.operator === '>' ? 1 : -1;
}
