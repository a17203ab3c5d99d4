// Out-parameters that are written only on success. A search for a path on which a place stays unset lets the call
// that should have set it fail, and afterwards asks whether the caller had reason to expect that.

import { sameExpression } from '../../semantics/same-expression.js';
import { isParameter } from '../../semantics/shapes.js';
import { calleeName } from '../../semantics/source-text.js';
import type { Call, Expression } from '../../semantics/tree.js';
import { isBoolean } from '../../semantics/type-queries.js';
import { conditionsAround, descendants, withoutCasts } from '../../semantics/walk.js';
import type { Doubt } from '../../verdict/doubts.js';
import { SOME_FAILURE, type Outcome, type Summary } from '../callees/summary.js';
import type { FailedCall } from '../domain/state.js';
import { assume, type Knowledge, type Term } from '../domain/term.js';
import { isResultDropped } from './result-uses.js';

export interface Ways {
  failures: Outcome[];
  successes: Outcome[];
}

/** The ways out on which a write is not made and those on which it is, if the result tells them apart. */
export function waysOf({ outcomes }: Summary, call: Call, parameter: number, write: number): Ways | undefined {
  // A caller that may pass null would not get as far as using the result.
  const reached = outcomes.filter(({ skippedWrites, isForNull }) => skippedWrites[parameter] && !isForNull);
  const failures = reached.filter(({ skippedWrites }) => skippedWrites[parameter]?.includes(write));
  const successes = reached.filter((outcome) => !failures.includes(outcome));
  const isTold = ({ returned }: Outcome): boolean =>
    returned !== undefined && !successes.some((success) => success.returned === returned);
  if (failures.length === 0 || successes.length === 0) return undefined;
  if (failures.every(isTold)) return { failures, successes };
  // Where zero means success, a status of unknown value that comes without the write is some failure.
  const isStatus =
    successes.some(({ returned }) => returned === '0') ||
    failures.some(({ returned }) => returned?.startsWith('-')) ||
    /err|status/i.test(call.type.alias ?? '');
  const isFailure = ({ returned }: Outcome): boolean => returned === undefined || returned.startsWith('-');
  const hasOtherSuccess = successes.some(({ returned = '0' }) => returned !== '0' && !returned.startsWith('-'));
  if (
    !isStatus ||
    hasOtherSuccess ||
    !failures.every(isFailure) ||
    call.type.kind === 'pointer' ||
    isBoolean(call.type)
  )
    return undefined;
  return {
    failures: failures.map((failure) => ({ ...failure, returned: String(SOME_FAILURE) })),
    successes: successes.map((success) => ({ ...success, returned: '0' })),
  };
}

/** Whatever the call returns, it may have passed the write by. `isUntold`: a result that is not known tells nothing. */
export function isOptional({ outcomes }: Summary, parameter: number, write: number, isUntold: boolean): boolean {
  const reached = outcomes.filter(({ isForNull }) => !isForNull);
  const mayPass = ({ skippedWrites, openWrites }: Outcome): boolean =>
    [skippedWrites, openWrites].some((writes) => writes[parameter]?.includes(write));
  const isOpen = ({ returned }: Outcome): boolean =>
    (isUntold || returned !== undefined) && reached.some((other) => other.returned === returned && mayPass(other));
  return reached.length > 0 && reached.every(isOpen);
}

/**
 * Either the branches taken show that the call failed, or the caller does not check a call on input that it knows
 * nothing of. A caller that chose the arguments itself usually knows that the call cannot fail:
 *   list_get(list, 0, &first);   // just after filling the list
 */
export function doubtOfFailure(failed: FailedCall, known: Knowledge, takesAnyInput: boolean): Doubt | undefined {
  const { call, result, failures, previous } = failed;
  const earlier = previous && doubtOfFailure(previous, known, takesAnyInput);
  if (earlier || isFailureExpected(failed, known, takesAnyInput)) return earlier;
  const canFail = failures.some((constant) => mayReturn(result, constant, known));
  const kind = !canFail ? 'no-such-path' : isResultDropped(call) ? 'ignored-result' : 'failure-not-expected';
  return { kind, at: call, name: calleeName(call) };
}

/** Nothing later on the path can lift its doubt: the call has been seen to succeed, or its result is gone. */
export function isHopeless(failed: FailedCall, known: Knowledge): boolean {
  const { call, result, failures } = failed;
  if (!failures.some((constant) => mayReturn(result, constant, known))) return true;
  return isResultDropped(call) && !isFailureExpected(failed, known, true);
}

function mayReturn(subject: Term, constant: bigint | undefined, known: Knowledge): boolean {
  return constant === undefined || assume(known, { subject, operator: '==', constant }) !== undefined;
}

function isFailureExpected(
  { call, result, failures, successes }: FailedCall,
  known: Knowledge,
  takesAnyInput: boolean,
): boolean {
  const isPossible = (constant: bigint | undefined): boolean => mayReturn(result, constant, known);
  if (!failures.some(isPossible)) return false;
  if (!successes.some(isPossible)) return true;
  // The caller's test may cover every failure that can really occur.
  if (failures.includes(SOME_FAILURE)) return false;
  return (
    call.arguments.every(isPassedThrough) &&
    (known.get(result.key) !== undefined || (isDiscarded(call) && hasUnvettedInput(call, takesAnyInput)))
  );
}

/** A parameter of the caller, or the address or size of a variable. */
function isPassedThrough(argument: Expression): boolean {
  const value = withoutCasts(argument);
  if (value.kind === 'variable') return value.variable.storage === 'parameter' || value.type.kind === 'array';
  return value.kind === 'sizeof' || (value.kind === 'address' && value.operand.kind !== 'index');
}

/** The callers of a `static` function are its author's own, and may pass only what the callee accepts. */
function hasUnvettedInput(call: Call, takesAnyInput: boolean): boolean {
  // `if (has_title(book)) get_title(book, &title);`
  const isVetted = (argument: Expression): boolean =>
    conditionsAround(call).some((condition) =>
      descendants(condition, 'call').some((test) => test.arguments.some((given) => sameExpression(given, argument))),
    );
  const takesOnlyOutputs = call.arguments.length === 1;
  return takesOnlyOutputs || (takesAnyInput && call.arguments.some((given) => isParameter(given) && !isVetted(given)));
}

function isDiscarded({ parent }: Call): boolean {
  return parent?.kind === 'expression-statement';
}
