// Puts the branches of a path into words.

import { describeExpression } from '../semantics/source-text.js';
import type { Turn } from './hazard.js';
import type { Decision } from './plausibility.js';

/** The last few say enough. */
const MAX_TURNS = 4;

export function turnsOf(last: Decision | undefined): Turn[] {
  const turns: Turn[] = [];
  for (let decision = last; decision && turns.length < MAX_TURNS; decision = decision.previous) {
    const turn = decision.matters ? turnOf(decision) : undefined;
    if (turn) turns.unshift(turn);
  }
  return turns;
}

function turnOf({ block: { exit }, index }: Decision): Turn | undefined {
  if (exit.kind === 'branch') {
    const { condition } = exit;
    const outcomes = condition.type.kind === 'pointer' ? ['not null', 'null'] : ['true', 'false'];
    return { at: condition, message: `when \`${describeExpression(condition)}\` is ${outcomes[index]}` };
  }
  if (exit.kind === 'switch') {
    const label = exit.cases[index];
    return label
      ? { at: label, message: 'when this case is taken' }
      : { at: exit.subject, message: 'when no case matches' };
  }
  return exit.node?.kind === 'call' && index > 0 ? { at: exit.node, message: 'when this throws' } : undefined;
}
