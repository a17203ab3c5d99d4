// Size expressions taken apart, looking through casts and through locals that are given a value only once.

import { isStepped, onlyValueOf, scalarValueOf } from '../../semantics/modification.js';
import type { Variable } from '../../semantics/symbols.js';
import type { Expression, SizeOf } from '../../semantics/tree.js';
import { isIntegral } from '../../semantics/type-queries.js';
import { forEachChild, withoutCasts } from '../../semantics/walk.js';
import { Attached } from '../../source/attached.js';
import { memoized } from '../../source/memoized.js';
import type { CodeContext } from '../context.js';

/** Variables that stand for other variables are followed this far. */
const MAX_STEPS = 6;

const localValues = new Attached<Variable, Expression | undefined>();

function fixedValueOf(variable: Variable, context: CodeContext): Expression | undefined {
  const { storage, type, initializer } = variable;
  if (storage === 'parameter' || (!isIntegral(type) && type.kind !== 'pointer')) return undefined;
  if (type.isConst) return scalarValueOf(initializer);
  if (storage === 'static') return undefined;
  return memoized(localValues, variable, () => {
    const value = onlyValueOf(variable, context.usesOf(variable));
    return value && !context.mayHaveUnseenUses(variable) ? value : undefined;
  });
}

/** What an expression stands for: the value of a variable that only ever has one, else the expression itself. */
export function definitionOf(expression: Expression, context: CodeContext): Expression {
  let value = withoutCasts(expression);
  for (let steps = 0; value.kind === 'variable' && steps < MAX_STEPS; steps++) {
    const given = fixedValueOf(value.variable, context);
    // `start = p; p += 4;`: the copy stays where the original was.
    const original = given && withoutCasts(given);
    const movesOn =
      original?.kind === 'variable' &&
      original.type.kind === 'pointer' &&
      context.usesOf(original.variable).some(isStepped);
    if (!given || movesOn) break;
    value = withoutCasts(given);
  }
  return value;
}

export function constantOf(expression: Expression, context: CodeContext): bigint | undefined {
  return expression.constant ?? (isIntegral(expression.type) ? context.flow.constantOf(expression) : undefined);
}

/** Replaces each expression by its `parts` until none has any. */
function flatten(
  expression: Expression,
  context: CodeContext,
  parts: (value: Expression) => readonly Expression[] | undefined,
  variables = 0,
  found: Expression[] = [],
): Expression[] {
  const written = withoutCasts(expression);
  const value = written.kind === 'variable' && variables < MAX_STEPS ? definitionOf(written, context) : written;
  const inner = parts(value);
  if (!inner) found.push(value);
  else for (const part of inner) flatten(part, context, parts, variables + (value === written ? 0 : 1), found);
  return found;
}

export function factorsOf(expression: Expression, context: CodeContext): Expression[] {
  return flatten(expression, context, (value) =>
    value.kind === 'binary' && value.operator === '*' ? [value.left, value.right] : undefined,
  );
}

export function termsOf(expression: Expression, context: CodeContext): Expression[] {
  return flatten(expression, context, (value) =>
    value.kind === 'binary' && value.operator === '+' ? [value.left, value.right] : undefined,
  );
}

/** The operands that set the scale of a value: the `n` of `n - 1`, `i % n`, `x & (n - 1)` and `a < n ? a : n`. */
function scaleSetters(value: Expression): readonly Expression[] | undefined {
  if (value.kind === 'conditional') {
    const { condition, whenTrue = condition, whenFalse } = value;
    // `__builtin_constant_p(s) ? sizeof s - 1 : strlen(s)` measures only literals.
    return condition.kind === 'call' && condition.symbol?.behaviour?.isUnevaluated
      ? [whenFalse]
      : [whenTrue, whenFalse];
  }
  if (value.kind !== 'binary') return undefined;
  if (value.operator === '+' || value.operator === '&') return [value.left, value.right];
  if (value.operator === '%') return [value.right];
  return value.operator === '-' ? [value.left] : undefined;
}

/** The parts that a value is as large as, give or take. */
export function scalesOf(expression: Expression, context: CodeContext): Expression[] {
  return flatten(expression, context, scaleSetters);
}

/** The `sizeof`s among those. */
export function sizesCarriedBy(expression: Expression, context: CodeContext): SizeOf[] {
  return scalesOf(expression, context).filter((value) => value.kind === 'sizeof');
}

/** Whether the expression, or a variable's value in it, has a part that passes the test. */
export function mentions(expression: Expression, context: CodeContext, test: (part: Expression) => boolean): boolean {
  let isFound = false;
  flatten(expression, context, (value) => {
    isFound ||= test(value);
    const parts: Expression[] = [];
    if (!isFound && value.kind !== 'sizeof') forEachChild(value, (child) => 'constant' in child && parts.push(child));
    return parts;
  });
  return isFound;
}

export function mentionsSizeOf(expression: Expression, context: CodeContext): boolean {
  return mentions(expression, context, ({ kind }) => kind === 'sizeof' || kind === 'offsetof');
}

/** `1 byte`, `8 bytes`. */
export function counted(count: number | bigint, noun: string): string {
  return `${count} ${noun}${Number(count) === 1 ? '' : 's'}`;
}
