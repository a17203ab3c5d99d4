// Resolves a braced list against its type, by the "current object" of the C standard: a stack of open aggregates.
// Designators and elided braces open inner ones, and a value that finds an inner one full closes it.
//
//   struct { int a[2], b; } s = { .a[1] = 1, 2 };    // opens `a`, fills a[1], closes `a`, fills `b`

import type { Extent } from '../../preprocess/token.js';
import { isAggregate } from '../class-traits.js';
import type { Designator, Entry, Expression, Initializer, ListInitializer } from '../tree.js';
import { findFieldPath } from '../type-queries.js';
import type { Type } from '../types.js';
import { noteValue } from './conflicts.js';
import { bindExpression } from './expressions.js';
import { bindInitializer, isWholeValue, valueInitializer, withLength } from './initializers.js';
import type { Mutable } from './nodes.js';
import { OpenList } from './open-list.js';
import type { Scope } from './scope.js';
import { countOf } from './types.js';
import type * as ast from '../../syntax/ast.js';

/** Only a struct that contains itself has its first scalar deeper than this. */
const MAX_ELIDED_DEPTH = 64;

export function resolveList(syntax: ast.InitializerList, type: Type, scope: Scope): Initializer {
  const [only] = syntax.items;
  const resolver = new ListResolver(new OpenList(syntax, type, 'written'), scope);
  if (syntax.items.length === 1 && only && only.kind !== 'designated' && only.kind !== 'list') {
    const value = bindExpression(only, scope);
    // `char a[] = {"text"}`, or in C++ `Point p{other}`.
    if (isWholeValue(value, type)) return valueInitializer(value, type, syntax);
    if (scope.unit.isCpp && type.kind === 'record' && value.type.kind === 'unknown') resolver.doubt();
    resolver.addPositional(only, value);
  } else {
    for (const item of syntax.items) {
      if (item.kind === 'designated') resolver.addDesignated(item);
      else resolver.addPositional(item, item.kind === 'list' ? undefined : bindExpression(item, scope));
    }
  }
  return resolver.finish();
}

/** How an entry came to its slot. */
type Step = Pick<Entry, 'designator' | 'rangeEnd'>;
const POSITIONAL: Step = { designator: undefined, rangeEnd: undefined };

class ListResolver {
  /** The lists inside `root` that are open, outermost first. */
  private readonly inner: OpenList[] = [];
  /** We do not know which slot comes next. A designator ends that. */
  private isLost = false;
  private isUncertain: boolean;

  constructor(
    private readonly root: OpenList,
    private readonly scope: Scope,
  ) {
    this.isUncertain = root.node.type.kind === 'unknown';
  }

  private get current(): OpenList {
    return this.inner.at(-1) ?? this.root;
  }

  doubt(): void {
    this.isUncertain = true;
  }

  /** `value` is absent for a braced list. */
  addPositional(syntax: ast.Expression, value: Expression | undefined): void {
    while (this.inner.length > 0 && this.current.isFull) this.inner.pop();
    this.isLost ||= !this.current.hasKnownOrder;
    if (this.isLost) this.addAdrift(syntax, value, POSITIONAL);
    else this.place(syntax, value, POSITIONAL);
    if (this.isLost || (value && mayBeMacro(value))) this.doubt();
  }

  addDesignated({ designators, value: syntax, first }: ast.Designated): void {
    this.inner.length = 0;
    this.isLost = false;
    let step: Step | undefined;
    for (const designator of designators) {
      if (step) this.open({ first: designator.first, last: syntax.last }, 'designated', step);
      step = this.seek(designator, { first, last: syntax.last });
    }
    const value = syntax.kind === 'list' ? undefined : bindExpression(syntax, this.scope);
    if (this.isLost) this.addAdrift(syntax, value, step ?? POSITIONAL);
    else this.place(syntax, value, step ?? POSITIONAL);
  }

  finish(): Initializer {
    const { node, length } = this.root;
    if (this.isUncertain) markUncertain(node);
    else node.type = withLength(node.type, length);
    return node;
  }

  /** Moves the current list to the slot that a designator names. */
  private seek(syntax: ast.Designator, item: Extent): Step {
    const { first, last, form } = syntax;
    if ('name' in syntax) {
      const step = { designator: { first, last, form, index: undefined }, rangeEnd: undefined };
      this.seekField(syntax.name.text, step, item);
      return step;
    }
    const index = bindExpression(syntax.index, this.scope);
    const designator: Designator = { first, last, form, index };
    const rangeEnd = syntax.form === 'range' ? countOf(bindExpression(syntax.end, this.scope)) : undefined;
    const position = Number(index.constant ?? NaN);
    const isKnown = Number.isSafeInteger(position) && (form === 'index' || rangeEnd !== undefined);
    if (isKnown && this.current.node.type.kind === 'array') this.current.position = position;
    else this.lose();
    return { designator, rangeEnd };
  }

  private seekField(name: string, step: Step, item: Extent): void {
    const { type } = this.current.node;
    const path = type.kind === 'record' ? findFieldPath(type.record, name) : undefined;
    if (!path) return this.lose();
    path.forEach((field, depth) => {
      if (depth > 0) this.open(item, 'designated', step);
      if (!this.current.seekField(field)) this.lose();
    });
  }

  private lose(): void {
    this.isLost = true;
    this.doubt();
  }

  /** Puts a value in the current slot, or in the first scalar inside it. */
  private place(syntax: ast.Expression, value: Expression | undefined, designated: Step): void {
    let step = designated;
    let fit = value ? this.fitOf(value) : 'whole';
    while (value && fit === 'inside') {
      this.open(syntax, 'elided', step);
      step = POSITIONAL;
      fit = this.fitOf(value);
    }
    const { slotType } = this.current;
    if (value?.kind === 'string') noteValue(slotType, value, this.scope);
    this.add(value ? valueInitializer(value, slotType) : this.bindInnerList(syntax, step), step);
    this.isLost = fit === 'unknown';
  }

  /** Braces at a member that they reach by position may be out of place, so they put no doubt on its type. */
  private bindInnerList(syntax: ast.Expression, { designator }: Step): Initializer {
    const { slotType, node } = this.current;
    // Placeholders for types are nearly always plain `int`.
    const isSureNumber = slotType.kind === 'integer' && slotType.name !== 'int';
    const isByPosition = !designator && (node.type.kind === 'record' || node.braces === 'elided');
    const mayBeMisplaced = syntax.kind === 'list' && isByPosition && isSureNumber;
    return mayBeMisplaced ? resolveList(syntax, slotType, this.scope) : bindInitializer(syntax, slotType, this.scope);
  }

  /** Whether a value sets the current slot, or only something inside it. */
  private fitOf(value: Expression): 'whole' | 'inside' | 'unknown' {
    const { slotType, isFull } = this.current;
    if (isFull) return 'whole';
    if (slotType.kind === 'unknown') return 'unknown';
    if ((slotType.kind !== 'array' && slotType.kind !== 'record') || isWholeValue(value, slotType)) return 'whole';
    if (slotType.kind === 'record' && !isAggregate(slotType.record)) {
      return slotType.record.libraryName === 'std::array' && value.type.kind !== 'record' ? 'unknown' : 'whole';
    }
    const mayConvert = value.type.kind === 'unknown' || (this.scope.unit.isCpp && hasConversions(value.type));
    return !mayConvert && this.inner.length < MAX_ELIDED_DEPTH && OpenList.canElide(slotType) ? 'inside' : 'unknown';
  }

  private addAdrift(syntax: ast.Expression, value: Expression | undefined, step: Step): void {
    const type = this.current.typeOfAnySlot(value === undefined);
    const initializer = value ? valueInitializer(value, type) : bindInitializer(syntax, type, this.scope);
    this.add(initializer, step);
  }

  private open(at: Extent, braces: 'elided' | 'designated', step: Step): void {
    const { current } = this;
    const list = new OpenList(
      at,
      this.isLost || current.isFull ? current.typeOfAnySlot(true) : current.slotType,
      braces,
    );
    this.add(list.node, step);
    this.inner.push(list);
  }

  private add(initializer: Initializer, { designator, rangeEnd }: Step): void {
    for (const { node } of this.inner) node.last = initializer.last;
    if (this.isLost) this.current.addUnplaced(initializer, designator);
    else this.current.add(initializer, designator, rangeEnd, !this.isUncertain);
  }
}

/** An undeclared name, or a call of one, may be a macro for any number of values. */
function mayBeMacro(value: Expression): boolean {
  const head = value.kind === 'call' ? value.callee : value;
  return head.kind === 'opaque' && head.type.kind === 'unknown' && !value.isParenthesized;
}

function hasConversions(type: Type): boolean {
  return type.kind === 'record' && type.record.methods.some(({ name }) => name.startsWith('operator'));
}

/** Lists without braces of their own share the doubts of the list that they are cut from. */
function markUncertain(list: Mutable<ListInitializer>): void {
  list.isUncertain = true;
  for (const { initializer } of list.entries) {
    if (initializer.kind === 'list-initializer' && initializer.braces !== 'written') markUncertain(initializer);
  }
}
