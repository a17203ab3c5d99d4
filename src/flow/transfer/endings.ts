// Whether a function that cannot be followed may end the program. It returns, unless something shows otherwise.

import { leaves } from '../../semantics/leaving.js';
import { calleeName } from '../../semantics/source-text.js';
import type { Call, Node } from '../../semantics/tree.js';
import { Attached } from '../../source/attached.js';
import { memoized } from '../../source/memoized.js';
import type { UnitFlow } from '../callees/unit-flow.js';

/** A name proves nothing, so these raise a doubt and no more. */
const SOUNDS_FATAL = /fatal|panic|abort|exit|die|assert/;
const SOUNDS_FINAL = /bail|crash|croak|halt|jump|jmp|never|not_?reach|oom|quit|raise|reboot|terminate|throw|unreach/;
const SOUNDS_UNHAPPY = /bug(?!g)|fail|reset|trap|usage|err/;
const SOUNDS_LIKE_LOGGING = /log|print|debug|trace|warn|perror|message/;

const verdicts = new Attached<Call, boolean>();
const habits = new Attached<readonly Call[], 'returns' | 'ends' | 'none'>();

export function mayNeverReturn(call: Call, unit: UnitFlow): boolean {
  return memoized(verdicts, call, () => judge(call, unit));
}

function judge(call: Call, unit: UnitFlow): boolean {
  const { type, symbol } = call;
  if ((type.kind !== 'void' && type.kind !== 'unknown') || symbol?.method) return false;
  const name = calleeName(call).toLowerCase();
  // `report(FATAL, …)` is told by an argument.
  const isToldToEnd = call.arguments.some(({ last }) => /^[A-Z_]*(FATAL|ERROR|PANIC|EMERG|CRIT)/.test(last.text));
  if (isToldToEnd || SOUNDS_FATAL.test(name) || isWholeOfDefault(call)) return true;
  if (SOUNDS_LIKE_LOGGING.test(name) || call.parent?.kind !== 'expression-statement') return false;
  // An undeclared name in capitals is a macro, which may hold any jump.
  if (SOUNDS_FINAL.test(name) || (!symbol && !/[a-z]/.test(calleeName(call)))) return true;
  // To learn a habit, all of the file's calls must be bound. That is for names of which nothing else is known.
  const isNamed = symbol ? !unit.hasBody(call) : call.callee.kind === 'opaque';
  if (!SOUNDS_UNHAPPY.test(name) && (neighbourOf(call, 1) || !isNamed)) return false;

  const calls = unit.callsOf(calleeName(call));
  const habit = memoized(habits, calls, () => {
    if (calls.some(isFollowedByJump)) return 'returns';
    return calls.some((other) => endsValuedFunction(other) || isWholeOfDefault(other)) ? 'ends' : 'none';
  });
  return habit === 'ends' || (habit === 'none' && SOUNDS_UNHAPPY.test(name));
}

function neighbourOf({ parent: statement }: Call, distance: number): Node | undefined {
  const block = statement?.parent;
  if (statement?.kind !== 'expression-statement' || block?.kind !== 'block') return undefined;
  return block.statements[block.statements.indexOf(statement) + distance];
}

/** `default: unknown_kind(kind);` */
function isWholeOfDefault(call: Call): boolean {
  const label = neighbourOf(call, -1);
  return label?.kind === 'case' && !label.value;
}

/** Whoever writes `goto out;` behind it expects it to return. */
function isFollowedByJump(call: Call): boolean {
  const next = neighbourOf(call, 1);
  return next !== undefined && leaves(next);
}

/** It stands where a `return` is due. */
function endsValuedFunction(call: Call): boolean {
  const owner = call.parent?.parent?.parent;
  if (owner?.kind !== 'function-definition' || owner.body.statements.at(-1) !== call.parent) return false;
  return owner.result.kind !== 'void' && owner.result.kind !== 'unknown' && owner.symbol?.name !== 'main';
}
