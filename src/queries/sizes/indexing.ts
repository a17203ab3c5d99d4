// Which arrays a counter indexes while it is known to be bounded by some value.

import { boundsOf, conjunctsOf, elementsAt, isChangedIn, type ElementUse } from '../../semantics/counting.js';
import { scalarValueOf } from '../../semantics/modification.js';
import { sameExpression } from '../../semantics/same-expression.js';
import type { Binary, Expression, Loop, Node, SizeOf, Statement } from '../../semantics/tree.js';
import { ancestors, descendants, withoutCasts } from '../../semantics/walk.js';
import type { CodeContext } from '../context.js';
import { definitionOf, sizesCarriedBy } from './size-values.js';

/** A `sizeof` that serves as the limit of an index. */
export interface SizedIndex {
  readonly size: SizeOf;
  readonly use: ElementUse;
}

/** Whether two pointers or arrays are the same one, looking through locals that are given a value only once. */
export function sameBuffer(a: Expression, b: Expression, context: CodeContext): boolean {
  return sameExpression(a, b) || sameExpression(definitionOf(a, context), definitionOf(b, context));
}

/** For `i < sizeof a`: what `i` indexes in that loop or branch or, after an early exit, in what follows. */
export function indicesUnder(comparison: Binary, context: CodeContext, sizesIn = sizesCarriedBy): SizedIndex[] {
  return boundsOf(comparison).flatMap(({ counter, limit }) => {
    const sizes = counter.type.kind === 'integer' ? sizesIn(limit, context) : [];
    const uses = sizes.length > 0 ? scopesOf(comparison, counter).flatMap((scope) => elementsAt(scope, counter)) : [];
    return sizes.flatMap((size) => uses.map((use) => ({ size, use })));
  });
}

function scopesOf(comparison: Binary, counter: Expression): Node[] {
  const statement = [...ancestors(comparison)].find(
    (outer) => !('constant' in outer) && outer.kind !== 'value-initializer',
  );
  if (!statement) return [];
  const siblings = statement.kind !== 'loop' && statement.parent?.kind === 'block' ? statement.parent.statements : [];
  const scopes = [statement];
  for (const next of siblings.slice(siblings.findIndex((sibling) => sibling === statement) + 1)) {
    if (next.kind === 'loop' && isChangedIn(next, counter)) break;
    scopes.push(next);
    if (isChangedIn(next, counter)) break;
  }
  return scopes;
}

/** The first clause of a `for`, or else the statement just before the loop. */
function setupOf(loop: Loop): readonly Statement[] {
  if (loop.setup.length > 0 || loop.parent?.kind !== 'block') return loop.setup;
  const { statements } = loop.parent;
  const before = statements[statements.indexOf(loop) - 1];
  return before ? [before] : [];
}

/** For `for (i = sizeof a - 1; i >= 0; i--)` and `i = sizeof a; while (i--)`: what `i` indexes. */
export function indicesFrom(loop: Loop, context: CodeContext, sizesIn = sizesCarriedBy): SizedIndex[] {
  const counters = conjunctsOf(loop.condition).flatMap((test) => descendants(test, 'variable'));
  return setupOf(loop).flatMap((clause) => {
    const assignment =
      clause.kind === 'expression-statement' && clause.expression.kind === 'assignment' && !clause.expression.operator
        ? clause.expression
        : undefined;
    const start = clause.kind === 'variable-declaration' ? scalarValueOf(clause.initializer) : assignment?.value;
    const sizes = start ? sizesIn(start, context) : [];
    const counter = counters.find((use) =>
      clause.kind === 'variable-declaration'
        ? use.variable === clause.variable
        : assignment && sameExpression(use, assignment.target),
    );
    return counter ? sizes.flatMap((size) => elementsAt(loop, counter).map((use) => ({ size, use }))) : [];
  });
}

/** A loop of this function that uses `pointer[i]` for every `i` below `count`, which so is a number of elements. */
export function loopCountingTo(
  count: Expression,
  pointer: Expression | ((base: Expression) => boolean),
  context: CodeContext,
): Loop | undefined {
  const isBase =
    typeof pointer === 'function'
      ? pointer
      : (base: Expression): boolean => withoutCasts(base) === base && sameExpression(base, pointer);
  const loops = context.function ? descendants(context.function.body, 'loop') : [];
  return loops.find((loop) =>
    conjunctsOf(loop.condition)
      .flatMap(boundsOf)
      .some(({ counter, operator, limit }) => {
        const isSameCount =
          (operator === '<' || operator === '!=') && sameExpression(limit, count) && keepsItsValue(count, context);
        return isSameCount && elementsAt(loop.body, counter).some(({ base }) => isBase(base));
      }),
  );
}

/** `n /= sizeof *p` between the two uses would make bytes into a count. */
function keepsItsValue(count: Expression, context: CodeContext): boolean {
  const value = withoutCasts(count);
  if (value.constant !== undefined || definitionOf(value, context) !== value) return true;
  return (
    context.function !== undefined &&
    !descendants(context.function.body, 'assignment').some(
      ({ target, operator }) => operator && sameExpression(target, value),
    )
  );
}
