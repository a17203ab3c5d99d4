// Loops that step through a table until an entry has some value, with no other bound.

import {
  ancestors,
  asElementUse,
  boundsOf,
  constantTestOf,
  descendants,
  forEachChild,
  isScalar,
  isWorkedOn,
  leaves,
  locationAt,
  NEGATED,
  roundOf,
  sameExpression,
  someNode,
  withoutCasts,
  withoutStep,
  type ComparisonOperator,
  type Expression,
  type Location,
  type Loop,
  type Node,
  type Round,
  type Variable,
  type VariableUse,
} from '../../../src/rule-api.js';

/** In a path, the step from a string to its first character. */
export const FIRST_CHARACTER = '*';
/** Locals that stand for an entry are followed this far. */
const MAX_COPIES = 2;

/** A part of an entry, by field names, compared with a constant. */
export interface Test {
  readonly path: readonly string[];
  readonly operator: ComparisonOperator;
  readonly value: bigint;
}

export interface Walk {
  /** It ends at an entry that passes all the tests of any one of these. */
  readonly stops: readonly (readonly Test[])[];
  /** The condition, or the call of a library function. */
  readonly site: Location;
}

export interface LoopWalk extends Walk {
  /** The array, or the pointer as it is when the loop starts. */
  readonly table: Expression;
}

/** A part of the entry that the loop is at. */
interface Reading {
  readonly table: Expression;
  readonly cursor: Variable;
  readonly path: readonly string[];
}

/** The loop ends when the condition has this value. */
interface Exit {
  readonly condition: Expression;
  readonly when: boolean;
}

export function walkOf(loop: Loop): LoopWalk | undefined {
  const { condition } = loop;
  const isEndless = !condition || (condition.constant ?? 0n) !== 0n;
  if (!isEndless && (condition.constant === 0n || isPlainCount(condition))) return undefined;
  return new LoopReader(roundOf(loop)).walk(isEndless ? undefined : condition);
}

/** Spares most loops the closer look. */
function isPlainCount(condition: Expression): boolean {
  return boundsOf(condition).some(({ counter, operator }) => counter.kind === 'variable' && operator === '<');
}

class LoopReader {
  constructor(private readonly round: Round) {}

  walk(condition: Expression | undefined): LoopWalk | undefined {
    const own = condition ? alternativesOf({ condition, when: false }) : [];
    // Setting a flag that the condition tests is one more way out.
    const flags = own.flatMap((exit) => descendants(exit.condition, 'variable')).filter((use) => this.isFlag(use));
    const jumps = this.round.nodes.filter((node) => leaves(node, this.round.loop));
    const ways = [...jumps, ...flags.flatMap((flag) => this.round.changesOf(flag))];
    const exits = [...own, ...ways.flatMap((way) => this.exitsAround(way))];
    const main = (condition ? own : exits).find((exit) => this.stopOf(exit));
    const reading = main && this.stopOf(main)?.[0]?.reading;
    if (!main || !reading) return undefined;

    const stops: Test[][] = [];
    for (const exit of exits) {
      const stop = this.stopOf(exit);
      if (stop?.every((test) => isSameWalk(test.reading, reading))) stops.push(stop.map(({ test }) => test));
      else if (this.mayBound(exit.condition, reading, !condition || own.includes(exit))) return undefined;
    }
    return { table: reading.table, stops, site: locationAt(main.condition) };
  }

  private isFlag(use: VariableUse): boolean {
    return use.type.kind === 'integer' && !this.round.advances(use, isForwardStep);
  }

  /** The innermost condition around a way out. A way out under none ends the first round. */
  private exitsAround(way: Node): Exit[] {
    let inner = way;
    for (const outer of ancestors(way)) {
      if (outer === this.round.loop) break;
      if (outer.kind === 'switch') return [{ condition: outer.subject, when: true }];
      if (outer.kind === 'if' && inner !== outer.condition) {
        return alternativesOf({ condition: outer.condition, when: inner === outer.whenTrue });
      }
      inner = outer;
    }
    return [];
  }

  /** The tests that make up an exit, if it depends on nothing but the entry. */
  private stopOf(exit: Exit): { test: Test; reading: Reading }[] | undefined {
    if (exit.condition.parent?.kind === 'switch') return undefined;
    const parts = alternativesOf({ condition: exit.condition, when: !exit.when }).map(({ condition, when }) => {
      const { subject, operator, value } = constantTestOf(condition);
      const reading = isScalar(subject.type) ? this.readingOf(subject) : undefined;
      return reading && { reading, test: { path: reading.path, operator: when ? NEGATED[operator] : operator, value } };
    });
    return parts.every((part) => part !== undefined) ? parts : undefined;
  }

  /**
   * Whether an exit may end the loop within the table: by a count, or by a mark in the entry that we cannot evaluate.
   * A search for a value from elsewhere is no bound, since the value may be missing.
   */
  private mayBound(condition: Expression, walked: Reading, isMainExit: boolean): boolean {
    // `for (; row && row->name; row++)` allows for a null table.
    const { subject, value } = constantTestOf(condition);
    if (subject.type.kind === 'pointer' && value === 0n && sameExpression(subject, walked.table)) return false;
    let readsEntry = false;
    let hasOtherInput = false;
    let isCounted = false;
    const enter = (node: Node): void => {
      const reading = 'constant' in node ? this.readingOf(node) : undefined;
      if (reading && isSameWalk(reading, walked)) readsEntry = true;
      else if (node.kind === 'call' && !node.symbol?.behaviour) hasOtherInput = true;
      else {
        if (node.kind === 'update' || (node.kind === 'variable' && this.isCounter(node))) isCounted = true;
        else if ((node.kind === 'variable' && node.constant === undefined) || node.kind === 'this')
          hasOtherInput = true;
        forEachChild(node, enter);
      }
    };
    enter(condition);
    const isBlindCall =
      isMainExit && !readsEntry && someNode(condition, ({ kind }) => kind === 'call' || kind === 'opaque');
    return isCounted || isBlindCall || (readsEntry && !hasOtherInput);
  }

  private isCounter(use: VariableUse): boolean {
    return this.round.changesOf(use).some(isWorkedOn);
  }

  /** The one value that a round gives a variable. */
  private valueOf({ variable }: VariableUse): Expression | undefined {
    const values = this.round.valuesOf(variable);
    return values.length === 1 ? values[0] : undefined;
  }

  private readingOf(expression: Expression, copies = 0): Reading | undefined {
    const value = withoutCasts(expression);
    if (value.kind === 'assignment') return value.operator ? undefined : this.readingOf(value.value, copies);
    if (value.kind === 'variable') {
      const given = copies < MAX_COPIES ? this.valueOf(value) : undefined;
      return given && this.readingOf(given, copies + 1);
    }
    if (value.kind === 'member') return value.field && extended(this.readingOf(value.object, copies), value.name);
    const { base, index } = asElementUse(value) ?? { base: value.kind === 'dereference' ? value.operand : undefined };
    if (!base) return undefined;
    if (index && index.constant === undefined) return this.indexed(base, index);
    const isFirst = !index?.constant;
    return (
      this.pointedAt(base, copies) ?? (isFirst ? extended(this.readingOf(base, copies), FIRST_CHARACTER) : undefined)
    );
  }

  private indexed(table: Expression, index: Expression): Reading | undefined {
    const counter = withoutStep(index);
    if (counter.kind !== 'variable' || !this.round.advances(counter, isForwardStep)) return undefined;
    const moves = someNode(table, (node) => node.kind === 'variable' && this.isCounter(node));
    return moves ? undefined : { table, cursor: counter.variable, path: [] };
  }

  private pointedAt(pointer: Expression, copies: number): Reading | undefined {
    const value = withoutStep(pointer.kind === 'assignment' && !pointer.operator ? pointer.value : pointer);
    if (value.kind === 'address') return this.readingOf(value.operand, copies);
    if (value.kind === 'binary' && value.operator === '+') return this.indexed(value.left, value.right);
    if (value.kind !== 'variable') return undefined;
    if (this.round.advances(value, isForwardStep)) return { table: value, cursor: value.variable, path: [] };
    const given = copies < MAX_COPIES ? this.valueOf(value) : undefined;
    return given && this.pointedAt(given, copies + 1);
  }
}

function extended(reading: Reading | undefined, step: string): Reading | undefined {
  return reading && { ...reading, path: [...reading.path, step] };
}

function isSameWalk(a: Reading, b: Reading): boolean {
  return a.cursor === b.cursor && sameExpression(a.table, b.table);
}

/** `i++`, `p += 2` or `i = i + 1`. */
function isForwardStep(use: Expression): boolean {
  const { parent } = use;
  if (parent?.kind === 'update') return parent.operator === '++';
  if (parent?.kind !== 'assignment') return false;
  const { operator, value } = parent;
  if (operator) return operator === '+' && (value.constant ?? 0n) > 0n;
  const isSum = value.kind === 'binary' && value.operator === '+' && (value.right.constant ?? 0n) > 0n;
  return isSum && sameExpression(value.left, use);
}

/** The simpler exits, any one of which makes this one. */
function alternativesOf({ condition, when }: Exit): Exit[] {
  if (condition.kind === 'unary' && condition.operator === '!')
    return alternativesOf({ condition: condition.operand, when: !when });
  const inner =
    condition.kind === 'call' ? condition.arguments[condition.symbol?.behaviour?.passesValue ?? -1] : undefined;
  if (inner) return alternativesOf({ condition: inner, when });
  if (condition.kind === 'comma') return alternativesOf({ condition: condition.right, when });
  if (condition.kind !== 'logical' || condition.operator !== (when ? '||' : '&&')) return [{ condition, when }];
  return [condition.left, condition.right].flatMap((part) => alternativesOf({ condition: part, when }));
}
