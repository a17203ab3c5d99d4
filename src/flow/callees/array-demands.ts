// How many elements a function certainly uses behind each pointer parameter.

import { countedLoop } from '../../ir/queries/counted-loops.js';
import type { Behaviour } from '../../library/behaviour.js';
import { locationAt } from '../../preprocess/token.js';
import { asElementUse } from '../../semantics/counting.js';
import { leaves, mayLeave } from '../../semantics/leaving.js';
import { sameExpression } from '../../semantics/same-expression.js';
import { selectedPart } from '../../semantics/shapes.js';
import type { Variable } from '../../semantics/symbols.js';
import type { Call, Expression, FunctionDefinition, Loop, Node } from '../../semantics/tree.js';
import { pointeeOf, sameType } from '../../semantics/type-queries.js';
import type { FunctionType, Type } from '../../semantics/types.js';
import { forEachChild, someNode, withoutCasts } from '../../semantics/walk.js';
import type { Location } from '../../source/source-file.js';
import type { SummaryPart } from './project.js';
import type { UnitFlow } from './unit-flow.js';
import { Body, testedForZero } from './wrappers/body.js';
import { anyBehaviourOf } from './wrappers/wrappers.js';

export interface Demand {
  readonly parameter: number;
  /** In the parameter's own elements, or bytes behind `void *`: a number, or the value of another parameter. */
  readonly count: number | { readonly parameter: number };
  /** Absent for a bound that the prototype declares. */
  readonly site?: Location;
}

/** The `[static N]` and `[static n]` of a prototype. */
export function declaredDemands({ parameters = [] }: FunctionType): Demand[] {
  if (!parameters.some((type) => type.kind === 'array' && type.isStatic)) return [];
  return parameters.flatMap((type, parameter): Demand[] => {
    if (type.kind !== 'array' || !type.isStatic) return [];
    if (type.length !== undefined) return [{ parameter, count: type.length }];
    const named = type.lengthExpression?.kind === 'variable' ? type.lengthExpression.variable.parameterIndex : -1;
    return named < 0 ? [] : [{ parameter, count: { parameter: named } }];
  });
}

export const DEMANDS: SummaryPart<null, readonly Demand[]> = {
  name: 'demands',
  compute: (definition, _, unit) => new DemandFinder(definition, unit).find(),
  common: (first, second) =>
    first.flatMap((own) => {
      const rivals = second.filter(({ parameter }) => parameter === own.parameter).map(({ count }) => count);
      const { count } = own;
      if (typeof count !== 'number')
        return rivals.some((other) => typeof other !== 'number' && other.parameter === count.parameter) ? [own] : [];
      const most = Math.max(0, ...rivals.filter((other) => typeof other === 'number'));
      return most > 0 ? [{ ...own, count: Math.min(count, most) }] : [];
    }),
};

/** What the body of the callee shows. */
export function demandsOf(call: Call, unit: UnitFlow, asker?: FunctionDefinition): readonly Demand[] {
  return call.symbol?.behaviour ? [] : (unit.summaryOf(DEMANDS, call, null, asker) ?? []);
}

/** Walks the code that runs on every call, up to the first way out. */
class DemandFinder {
  private readonly demands: Demand[] = [];
  private body: Body | undefined;
  private mayHaveLeft = false;

  constructor(
    private readonly definition: FunctionDefinition,
    private readonly unit: UnitFlow,
  ) {}

  find(): Demand[] {
    this.enter(this.definition.body, undefined);
    return this.demands;
  }

  private enter(node: Node, loop: Loop | undefined): void {
    if (this.mayHaveLeft || node.kind === 'sizeof' || node.kind === 'lambda') return;
    switch (node.kind) {
      case 'if':
      case 'conditional':
        this.enter(node.condition, loop);
        this.mayHaveLeft ||= !isNullCheck(node.condition) && mayLeave(node);
        return;
      case 'logical':
        return this.enter(node.left, loop);
      case 'loop':
        if (!mayLeave(node) && (node.form === 'do' || countedLoop(node))) this.enter(node.body, node);
        this.mayHaveLeft ||= someNode(node, (inner) => leaves(inner));
        return;
      case 'switch':
      case 'range-loop':
      case 'try':
        this.mayHaveLeft ||= someNode(node, (inner) => leaves(inner));
        return;
      case 'call':
        this.addCall(node);
        break;
      default:
        this.addElement(node, loop);
    }
    forEachChild(node, (child) => this.enter(child, loop));
    this.mayHaveLeft ||= leaves(node);
  }

  /** The parameter whose unchanged value this is. */
  private parameterOf(expression: Expression | undefined): Variable | undefined {
    if (!expression || withoutCasts(expression).kind !== 'variable') return undefined;
    const origin = (this.body ??= new Body(this.definition)).originOf(expression);
    return origin && !origin.isAdvancing && !this.definition.skippedNames.has(origin.parameter.name)
      ? origin.parameter
      : undefined;
  }

  private addElement(node: Node, loop: Loop | undefined): void {
    const use = asElementUse(node);
    if (!use || use.base.type.kind !== 'pointer' || !isAccessed(use.node)) return;
    if (use.index.constant !== undefined)
      return this.add(use.base, use.node.type, Number(use.index.constant) + 1, node);
    const bound = loop && countedLoop(loop);
    if (!bound || !sameExpression(use.index, bound.counter)) return;
    const { limit, operator, start, end } = bound;
    if (end === undefined) return operator === '<=' ? undefined : this.add(use.base, use.node.type, limit, node);
    if (end > start) this.add(use.base, use.node.type, Number(end), node);
  }

  private addCall(call: Call): void {
    const { symbol } = call;
    const passed = (index: number): Expression | undefined => call.arguments[index];
    if (!symbol || !call.arguments.some((argument) => mayBeArray(argument.type) && this.parameterOf(argument))) return;

    const behaviour = anyBehaviourOf(call, this.unit, this.definition);
    for (const { argument, size, unit, isString } of behaviour && usesWholeSize(behaviour) ? behaviour.buffers : []) {
      const count = size.length === 1 && unit === 'bytes' && !isString ? passed(size[0] ?? -1)?.constant : undefined;
      if (count !== undefined) this.add(passed(argument), undefined, Number(count), call);
    }
    for (const { parameter, count } of [
      ...declaredDemands(symbol.type),
      ...demandsOf(call, this.unit, this.definition),
    ]) {
      const type = symbol.type.parameters?.[parameter];
      const given = typeof count === 'number' ? count : passed(count.parameter);
      const amount = typeof given === 'object' && given.constant !== undefined ? Number(given.constant) : given;
      // A pointer's size for a count is the mistake, and `sizeof-pointer` reports it where it stands.
      const isPointerSize = typeof given === 'object' && given.kind === 'sizeof' && given.measured.kind === 'pointer';
      if (type && amount !== undefined && !isPointerSize) this.add(passed(parameter), pointeeOf(type), amount, call);
    }
  }

  /** `count` is in elements of the type `unit`, or in bytes without one. */
  private add(pointer: Expression | undefined, unit: Type | undefined, count: number | Expression, at: Node): void {
    const variable = this.parameterOf(pointer);
    const element = variable && pointeeOf(variable.type);
    if (!variable || !element) return;
    const scale = unit && sameType(unit, element) ? 1 : scalarSize(unit) / scalarSize(element);
    const [parameter, site] = [variable.parameterIndex, locationAt(at)];
    if (typeof count === 'number') {
      if (count * scale > 1) this.demands.push({ parameter, count: Math.ceil(count * scale), site });
      return;
    }
    const counter = scale === 1 ? this.parameterOf(count) : undefined;
    if (counter) this.demands.push({ parameter, count: { parameter: counter.parameterIndex }, site });
  }
}

/** The size given to `snprintf` or `read` is only a limit; that given to `memcpy` or `write` is all used. */
export function usesWholeSize({ fills, compares, emits, copies }: Behaviour): boolean {
  return fills !== undefined || compares !== undefined || emits !== undefined || copies?.style === 'bytes';
}

/** Structs are passed on all the time and are seldom arrays, so their callees are not worth reading. */
function mayBeArray(type: Type): boolean {
  return type.kind === 'pointer' && type.pointee.kind !== 'record' && type.pointee.kind !== 'unknown';
}

function scalarSize(type: Type | undefined): number {
  if (!type || type.kind === 'void') return 1;
  return type.kind === 'integer' || type.kind === 'float' ? type.size : NaN;
}

/** `&p[1]` and `p[1].name`, an array, only work out an address. */
function isAccessed(element: Expression): boolean {
  const outer = selectedPart(element);
  return outer.parent?.kind !== 'address' && outer.type.kind !== 'array';
}

/** `if (!a || !b) return;` lets every real array through. */
function isNullCheck(condition: Expression): boolean {
  if (condition.kind === 'logical') return isNullCheck(condition.left) && isNullCheck(condition.right);
  const isNegative = condition.kind === 'unary' || (condition.kind === 'binary' && condition.operator === '==');
  const tested = testedForZero(condition);
  return isNegative && tested?.storage === 'parameter' && tested.type.kind === 'pointer';
}
