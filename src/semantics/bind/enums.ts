// Enumerations. Values are worked out in order, as far as they are asked for.

import type { Extent } from '../../preprocess/token.js';
import type * as ast from '../../syntax/ast.js';
import type { Expression } from '../tree.js';
import { enumType, UNKNOWN } from '../type-builders.js';
import type { Enumerator, EnumInfo, Type } from '../types.js';
import { wrap } from './arithmetic.js';
import { changesType, hasAttribute } from './attributes.js';
import { bindDetached } from './expressions.js';
import type { Lazy } from '../lazy.js';
import { Scope, type Entity, type Wanted } from './scope.js';
import { fullNameOf } from './tags.js';
import { bindType } from './types.js';

class BoundEnumerator implements Enumerator {
  readonly kind = 'enumerator';
  readonly name: string;
  readonly at: Extent;

  constructor(
    readonly owner: BoundEnum,
    { name }: ast.Enumerator,
    private readonly index: number,
  ) {
    this.name = name.text;
    this.at = { first: name, last: name };
  }

  get value(): bigint | undefined {
    return this.owner.evaluate(this.index)?.value;
  }

  get expression(): Expression | undefined {
    return this.owner.evaluate(this.index)?.expression;
  }
}

interface Evaluated {
  readonly value: bigint | undefined;
  readonly expression: Expression | undefined;
}

export class BoundEnum implements EnumInfo {
  readonly name: string;
  readonly fullName: string;
  readonly at: Extent;
  readonly isScoped: boolean;
  readonly enumerators: readonly Enumerator[];
  readonly scope: Scope;
  private readonly evaluated: Evaluated[] = [];
  private readonly lazyFixed: Lazy<Type | undefined>;
  private chosen: Type | undefined;
  private isEvaluating = false;

  constructor(
    private readonly syntax: ast.EnumType,
    outer: Scope,
  ) {
    this.name = syntax.name?.text ?? '';
    this.fullName = fullNameOf(syntax, outer);
    this.at = syntax.name ?? { first: syntax.first, last: syntax.first };
    this.isScoped = syntax.isScoped;
    this.enumerators = (syntax.enumerators ?? []).map((item, index) => new BoundEnumerator(this, item, index));
    // The enumerators of C are already in the scope around them.
    this.scope = outer.unit.isCpp ? new EnumScope(outer, this) : outer;
    const implied = syntax.isScoped ? outer.unit.arithmetic.int : undefined;
    this.lazyFixed = outer.unit.lazy(() => (syntax.underlying ? bindType(syntax.underlying, outer) : implied), UNKNOWN);
  }

  get underlying(): Type {
    const known = this.lazyFixed.get() ?? this.chosen;
    if (known || this.isEvaluating) return known ?? UNKNOWN;
    return (this.chosen = this.chooseUnderlying());
  }

  /** In C, and in C++ before the closing brace, an enumerator is a plain integer. */
  typeOf({ value }: Enumerator): Type {
    const { arithmetic, isCpp } = this.scope.unit;
    if (isCpp && !this.isEvaluating) return enumType(this);
    return this.lazyFixed.get() ?? arithmetic.typeHolding(value ?? 0n, value ?? 0n);
  }

  evaluate(index: number): Evaluated | undefined {
    if (index >= this.evaluated.length && !this.isEvaluating) {
      this.isEvaluating = true;
      this.scope.unit.nesting.run(() => this.evaluateUpTo(index), undefined);
      this.isEvaluating = false;
    }
    return this.evaluated[index];
  }

  private evaluateUpTo(index: number): void {
    const fixed = this.lazyFixed.get();
    for (const item of this.syntax.enumerators?.slice(this.evaluated.length, index + 1) ?? []) {
      const previous = this.evaluated.length === 0 ? -1n : this.evaluated.at(-1)?.value;
      const expression = item.value && bindDetached(item.value, this.scope);
      const value = expression ? expression.constant : previous === undefined ? undefined : previous + 1n;
      this.evaluated.push({ value: fixed?.kind === 'integer' ? wrap(value, fixed) : value, expression });
    }
  }

  /** As gcc does: unsigned unless a value is negative, and no smaller than `int` unless packed. */
  private chooseUnderlying(): Type {
    const { attributes } = this.syntax;
    const { arithmetic } = this.scope.unit;
    if (hasAttribute(attributes, 'unknown') || changesType(attributes)) return UNKNOWN;
    const isPacked = arithmetic.target.shortEnums === true || hasAttribute(attributes, 'packed');
    let [min, max] = [0n, 0n];
    for (const { value } of this.enumerators) {
      if (value === undefined) return isPacked ? UNKNOWN : arithmetic.int;
      if (value < min) min = value;
      if (value > max) max = value;
    }
    if (isPacked) return arithmetic.smallestHolding(min, max);
    const holding = arithmetic.typeHolding(min, max);
    // C++ promotes it to `int` where that holds every value.
    return min < 0n || this.scope.unit.isCpp ? holding : arithmetic.unsignedOf(holding);
  }
}

class EnumScope extends Scope {
  private byName: ReadonlyMap<string, Enumerator> | undefined;

  constructor(
    parent: Scope,
    private readonly enumeration: EnumInfo,
  ) {
    super(parent.unit, parent);
  }

  override find(name: string, wanted: Wanted): Entity | undefined {
    this.byName ??= new Map(this.enumeration.enumerators.map((enumerator) => [enumerator.name, enumerator]));
    return wanted === 'any' ? this.byName.get(name) : undefined;
  }
}
