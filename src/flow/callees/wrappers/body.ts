// One function's body, asked how its expressions derive from its parameters.

import { isEquality } from '../../../semantics/comparisons.js';
import {
  isStepped,
  mayBeModified,
  onlyValueOf,
  receivingVariable,
  scalarValueOf,
} from '../../../semantics/modification.js';
import { storeTo } from '../../../semantics/shapes.js';
import type { Variable } from '../../../semantics/symbols.js';
import type { Call, Expression, FunctionDefinition, Node, Return, VariableUse } from '../../../semantics/tree.js';
import { usesIn, type UseIndex } from '../../../semantics/uses.js';
import {
  ancestors,
  conditionOf,
  conditionsAround,
  enclosing,
  outermostCast,
  withoutCasts,
} from '../../../semantics/walk.js';
import { memoized } from '../../../source/memoized.js';

/** Locals that stand for locals are followed this far. */
const MAX_COPIES = 4;

/** A parameter's value, or that value as a loop works through it: `p += done`, `n - done`. */
export interface Origin {
  readonly parameter: Variable;
  readonly isAdvancing: boolean;
}

export class Body {
  readonly calls: readonly Call[];
  readonly returns: readonly Return[];
  private readonly index: UseIndex;
  private readonly uses = new Map<Variable, readonly VariableUse[]>();
  /** By how many copies were followed to reach the variable. */
  private readonly origins: Map<Variable, Origin | undefined>[] = [];

  constructor(readonly definition: FunctionDefinition) {
    this.index = usesIn(definition);
    this.calls = this.index.events.filter((event) => event.kind === 'call');
    this.returns = this.index.events.filter((event) => event.kind === 'return');
  }

  usesOf(variable: Variable): readonly VariableUse[] {
    return memoized(this.uses, variable, () => this.index.of(variable).filter((use) => !enclosing(use, 'sizeof')));
  }

  /** The uses of a pointer and of its local copies, without the tests, steps and copying that do not touch its memory. */
  accessesThrough(variable: Variable, depth = 0): Expression[] {
    return this.usesOf(variable).flatMap((use): Expression[] => {
      const outer = outermostCast(use);
      const { parent } = outer;
      if (isTestedOrDropped(outer) || parent?.kind === 'return' || isStepStatement(use)) return [];
      if (storeTo(outer)) return [];
      const copy = receivingVariable(outer);
      return copy?.storage === 'automatic' && depth < MAX_COPIES ? this.accessesThrough(copy, depth + 1) : [outer];
    });
  }

  originOf(expression: Expression | undefined, depth = 0): Origin | undefined {
    if (!expression || depth > MAX_COPIES) return undefined;
    const value = withoutCasts(expression);
    if (value.kind === 'variable') {
      const known = (this.origins[depth] ??= new Map());
      return memoized(known, value.variable, () => this.originOfVariable(value.variable, depth));
    }
    const isOffset = value.kind === 'binary' && value.operator === (value.type.kind === 'pointer' ? '+' : '-');
    if (!isOffset || !this.isProgress(value.right)) return undefined;
    const base = this.originOf(value.left, depth + 1);
    return base && { parameter: base.parameter, isAdvancing: true };
  }

  private originOfVariable(variable: Variable, depth: number): Origin | undefined {
    if (variable.storage === 'static' || variable.type.kind === 'reference') return undefined;
    const only = onlyValueOf(variable, this.usesOf(variable));
    if (only) return this.originOf(only, depth + 1);
    const changes = this.usesOf(variable).filter((use) => mayBeModified(use) && !raisesZero(use));
    if (!changes.every((use) => isStepStatement(use) && isInLoop(use))) return undefined;
    const isParameter = this.definition.parameters.includes(variable);
    const start = isParameter
      ? { parameter: variable, isAdvancing: false }
      : this.originOf(scalarValueOf(variable.initializer), depth + 1);
    return start && { parameter: start.parameter, isAdvancing: start.isAdvancing || changes.length > 0 };
  }

  /** A local that counts up from zero in a loop. */
  private isProgress(expression: Expression): boolean {
    const value = withoutCasts(expression);
    if (value.kind !== 'variable' || value.variable.storage !== 'automatic') return false;
    const changes = this.usesOf(value.variable).filter(mayBeModified);
    const isReset = ({ parent }: Expression): boolean => parent?.kind === 'assignment' && parent.value.constant === 0n;
    const startsAtZero = scalarValueOf(value.variable.initializer)?.constant === 0n || changes.some(isReset);
    return startsAtZero && changes.every((use) => isReset(use) || (isStepStatement(use) && isInLoop(use)));
  }
}

function isTestedOrDropped(expression: Expression): boolean {
  const { parent } = expression;
  if (!parent || conditionOf(parent) === expression) return true;
  if (parent.kind === 'binary') return isEquality(parent.operator);
  if (parent.kind === 'call') return parent.symbol?.behaviour?.asserts !== undefined;
  return parent.kind === 'unary' || parent.kind === 'logical' || parent.kind === 'expression-statement';
}

/** `p += n` or `n--`, as a statement of its own. */
function isStepStatement(use: Expression): boolean {
  const holder = use.parent?.parent?.kind;
  return isStepped(use) && (holder === 'expression-statement' || holder === 'loop' || holder === 'comma');
}

export function isInLoop(node: Node): boolean {
  return [...ancestors(node)].some((outer) => outer.kind === 'loop' && outer.condition?.constant !== 0n);
}

/** The variable that a condition compares with zero or null, and nothing else. */
export function testedForZero(condition: Expression): Variable | undefined {
  const test = withoutCasts(condition);
  if (test.kind === 'variable') return test.variable;
  if (test.kind === 'unary' && test.operator === '!') return testedForZero(test.operand);
  if (test.kind === 'binary' && ['==', '!=', '>'].includes(test.operator)) {
    if (test.right.constant === 0n) return testedForZero(test.left);
    return test.left.constant === 0n ? testedForZero(test.right) : undefined;
  }
  const passed = test.kind === 'call' ? test.arguments[test.symbol?.behaviour?.passesValue ?? -1] : undefined;
  return passed && testedForZero(passed);
}

/** `if (size == 0) size = 1;` */
function raisesZero(use: VariableUse): boolean {
  const assignment = use.parent;
  if (assignment?.kind !== 'assignment' || assignment.operator || assignment.value.constant !== 1n) return false;
  return conditionsAround(assignment).some((condition) => testedForZero(condition) === use.variable);
}
