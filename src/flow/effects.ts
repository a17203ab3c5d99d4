// Picks the effects on caller memory that a function has whatever its other arguments are. It is a game on the graph:
// we steer the loop tests and the null checks, an opponent steers the other branches, and we must reach the effect.

import type { BlockFacts, Dataflow } from './dataflow.js';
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
    const isReached = isUnavoidable(flow, order, false);
    // `if (*s == '/') *s = 0;` is there to write its text.
    const writesText = !isReached && facts.seen.effects.some(isModification) && isUnavoidable(flow, order, true);
    for (const effect of facts.seen.effects) {
      if (!isReached && !(writesText && isModification(effect))) continue;
      if (effects.size >= MAX_EFFECTS || skippedNames.has(parameters[effect.parameter]?.name ?? 'this')) continue;
      const key = effectTrait(effect.kind, effect.parameter, effect.path);
      const known = effects.get(key);
      if (!known || known.provided.length > effect.provided.length) effects.set(key, effect);
    }
  }
  return [...effects.values()];
}

function isModification({ kind }: Effect): boolean {
  return kind === 'modifies';
}

function isUnavoidable({ facts }: Dataflow, goal: number, steersText: boolean): boolean {
  if (goal === 0) return true;
  const verdicts = new Uint8Array(facts.length);
  verdicts[facts.length - 1] = Verdict.Avoided;
  for (let order = facts.length - 2; order >= 0; order--) {
    const known = facts[order];
    if (known) verdicts[order] = order === goal ? Verdict.Reached : verdictOf(known, verdicts, steersText);
  }
  return verdicts[0] === Verdict.Reached;
}

function verdictOf({ block, taken, seen }: BlockFacts, verdicts: Uint8Array, steersText: boolean): Verdict {
  let canReach = false;
  let canAvoid = false;
  for (const index of taken) {
    const next = block.successors[index];
    if (!next || index === seen.nullSuccessor) continue;
    const verdict = next.order <= block.order ? Verdict.Avoided : verdicts[next.order];
    canReach ||= verdict === Verdict.Reached;
    canAvoid ||= verdict === Verdict.Avoided;
  }
  const isOurs = block.exit.kind === 'branch' && (block.exit.isLoopTest || (steersText && seen.testsCallerText));
  if (canReach && (isOurs || !canAvoid)) return Verdict.Reached;
  return canAvoid ? Verdict.Avoided : Verdict.Void;
}
