// What a function does to the members of one object, directly and through its callees in any file.

import type { UnitFlow } from '../../flow/unit-flow.js';
import { locationAt } from '../../preprocess/token.js';
import { sameExpression } from '../../semantics/same-expression.js';
import type { FunctionSymbol, Variable } from '../../semantics/symbols.js';
import type { Call, Expression, FunctionDefinition, Member, Node } from '../../semantics/tree.js';
import { fieldKey } from '../../semantics/type-names.js';
import { isBoolean, isScalar, pointeeOf, recordOf, withoutReference } from '../../semantics/type-queries.js';
import type { Field, RecordInfo } from '../../semantics/types.js';
import { conditionOf, conditionsAround, descendants, forEachChild, outermostCast } from '../../semantics/walk.js';
import type { Location } from '../../source/source-file.js';
import { definePart } from '../surveys.js';
import { accessOf, isDeferred } from './accesses.js';
import { isGuarded, isUnknownMacro, methodsCalledBy, startsSpan } from './own-members.js';

export interface MemberRead {
  /** Fields go by their keys. */
  readonly field: string;
  readonly at: Location;
  /** All but `plain` ask what has happened so far, so the first value matters. */
  readonly use: 'test' | 'release' | 'count' | 'plain';
  /** The other members that the conditions around it test. */
  readonly guards: readonly string[];
}

export interface MethodEffects {
  /** Assigned, or handed to something that may assign them. */
  readonly sets: readonly string[];
  /** Those that no write comes before. */
  readonly reads: readonly MemberRead[];
  /** The names of the methods that it calls on the object. */
  readonly calls: readonly string[];
  readonly isOneStatement: boolean;
  /** The object goes to code that we cannot see, which may call its methods. */
  readonly isHandedOut: boolean;
  /** Its bytes are written, or an unknown macro is used. */
  readonly maySetAnything: boolean;
}

/** Stands for `this` in place of a parameter's index. */
export const OWN_OBJECT = -1;
/** A guard that calls a method of the object, and so may test any member. */
export const ANY_MEMBER = '';
const MAX_READS_PER_FIELD = 4;

export const METHOD_EFFECTS = definePart<number, MethodEffects>('member effects', (definition, object, unit) =>
  effectsOn(definition.parameters[object], definition, unit),
);

/** `variable` points or refers to the object. Without one it is `this`. */
export function effectsOn(
  variable: Variable | undefined,
  definition: FunctionDefinition,
  unit: UnitFlow,
): MethodEffects | undefined {
  return new EffectWalker(definition, variable, unit).walk();
}

class EffectWalker {
  private readonly sets = new Set<string>();
  private readonly reads: MemberRead[] = [];
  private readonly calls = new Set<string>();
  private isHandedOut = false;
  private maySetAnything = false;

  private readonly record: RecordInfo | undefined;

  constructor(
    private readonly definition: FunctionDefinition,
    private readonly parameter: Variable | undefined,
    private readonly unit: UnitFlow,
  ) {
    const type = this.parameter && (pointeeOf(this.parameter.type) ?? withoutReference(this.parameter.type));
    this.record = type ? recordOf(type) : definition.symbol?.method?.owner;
  }

  walk(): MethodEffects | undefined {
    if (!this.record) return undefined;
    this.noteSkippedCode(this.record);
    this.enter(this.definition);
    const { reads, isHandedOut, maySetAnything } = this;
    const { statements } = this.definition.body;
    const isOneStatement = statements.length === 1 && statements[0]?.kind === 'expression-statement';
    return { isOneStatement, sets: [...this.sets], reads, calls: [...this.calls], isHandedOut, maySetAnything };
  }

  /** In the order of evaluation: a value before its target, and arguments before their call. */
  private enter(node: Node): void {
    if (node.kind === 'sizeof') return;
    if (node.kind === 'assignment') for (const side of [node.value, node.target]) this.enter(side);
    else forEachChild(node, (child) => this.enter(child));
    if (node.kind === 'member-initializer' && node.field) this.sets.add(fieldKey(node.field));
    else if (node.kind === 'member' && node.field && this.isObject(node.object)) this.noteMember(node, node.field);
    else if (node.kind === 'call') this.noteCall(node);
    else if (isUnknownMacro(node) || (node.kind === 'opaque' && node.name === undefined && this.definition.isTemplated))
      this.maySetAnything = true;
    else if ('constant' in node) this.noteMention(node);
  }

  private noteMention(node: Expression): void {
    if (this.isPointer(node)) this.notePointer(node);
    else if (this.isObject(node)) this.noteObject(node);
  }

  private isPointer(node: Expression): boolean {
    if (!this.parameter) return node.kind === 'this';
    return node.kind === 'variable' && node.variable === this.parameter && node.type.kind === 'pointer';
  }

  private isObject(node: Expression): boolean {
    if (node.kind === 'dereference') return this.isPointer(node.operand);
    if (node.kind === 'member') return node.field?.isUnnamed === true && this.isObject(node.object);
    return node.kind === 'variable' && node.variable === this.parameter && node.type.kind === 'record';
  }

  private noteSkippedCode({ fields, methods }: RecordInfo): void {
    const { skippedNames } = this.definition;
    if (skippedNames.size === 0) return;
    for (const field of fields) if (skippedNames.has(field.name)) this.sets.add(fieldKey(field));
    const isNamed = ({ name, method }: FunctionSymbol): boolean =>
      method?.role === 'ordinary' && skippedNames.has(name);
    this.maySetAnything ||= skippedNames.has(this.parameter?.name ?? 'this') || methods.some(isNamed);
  }

  private noteMember(member: Member, field: Field): void {
    const access = accessOf(member);
    if ((access === 'read' || access === 'update') && isScalar(field.type) && !isDeferred(member)) {
      this.addRead({ field: fieldKey(field), at: locationAt(member), use: useOf(member), guards: [] }, member);
    }
    if (
      access === 'write' ||
      access === 'escape' ||
      access === 'call' ||
      (access === 'update' && !isScalar(field.type))
    )
      this.sets.add(fieldKey(field));
    if (access === 'escape' && startsSpan(member)) this.maySetAnything = true;
  }

  private addRead(read: MemberRead, site: Node): void {
    if (this.maySetAnything || this.isHandedOut || this.sets.has(read.field)) return;
    const guards = new Set(read.guards);
    isGuarded(site, (condition) => {
      if (site.kind === 'member' && isInBothArms(site, condition)) return false;
      for (const { object, field } of membersTestedBy(condition))
        if (this.isObject(object)) guards.add(field ? fieldKey(field) : ANY_MEMBER);
      return false;
    });
    guards.delete(read.field);
    if (this.reads.filter(({ field }) => field === read.field).length < MAX_READS_PER_FIELD)
      this.reads.push({ ...read, guards: [...guards] });
  }

  private noteCall(call: Call): void {
    const { callee } = call;
    if (callee.kind !== 'member' || callee.field || !this.isObject(callee.object) || !this.record) return;
    this.calls.add(callee.name);
    const methods = methodsCalledBy(call, this.record);
    for (const symbol of methods) {
      const effects =
        symbol === this.definition.symbol
          ? null
          : this.unit.project.summaryOf(METHOD_EFFECTS, symbol, OWN_OBJECT, this.unit);
      if (effects) this.absorb(effects, call, methods.length === 1);
      else if (effects === undefined && !symbol.method?.isConst && !symbol.method?.isStatic) this.maySetAnything = true;
    }
  }

  private absorb(
    { sets, reads, calls, isHandedOut, maySetAnything }: MethodEffects,
    call: Call,
    isSure: boolean,
  ): void {
    if (isSure && !isDeferred(call)) for (const read of reads) this.addRead(read, call);
    for (const field of sets) this.sets.add(field);
    for (const name of calls) this.calls.add(name);
    this.isHandedOut ||= isHandedOut;
    this.maySetAnything ||= maySetAnything;
  }

  private notePointer(pointer: Expression): void {
    const { parent } = pointer;
    const isTest =
      parent?.kind === 'binary' ? parent.type.kind !== 'pointer' : parent?.kind === 'if' || parent?.kind === 'unary';
    const isRepointed = parent?.kind === 'assignment' && parent.target === pointer;
    const isFreed = parent?.kind === 'call' && parent.symbol?.behaviour?.frees !== undefined;
    if (parent?.kind !== 'dereference' && parent?.kind !== 'return' && !isTest && !isRepointed && !isFreed)
      this.handOut(pointer);
  }

  private noteObject(object: Expression): void {
    const { parent } = object;
    if (parent?.kind === 'member' || parent?.kind === 'return') return;
    const access = accessOf(object);
    if (access === 'write') this.maySetAnything = true;
    else if (access !== 'none' && access !== 'read') this.handOut(object);
  }

  private handOut(value: Expression): void {
    const argument = outermostCast(value);
    const call = argument.parent?.kind === 'call' ? argument.parent : undefined;
    const effects =
      call && argument === value && call.arguments.indexOf(value) < (call.symbol?.type.parameters?.length ?? 0)
        ? this.unit.summaryOf(METHOD_EFFECTS, call, call.arguments.indexOf(value), this.definition)
        : undefined;
    if (call && effects) return this.absorb(effects, call, true);
    // An unseen function that is given the object with its size, or on its own, may be there to fill it.
    const isRaw =
      call?.symbol?.behaviour !== undefined ||
      call?.arguments.some(({ kind }) => kind === 'sizeof') ||
      (call?.callee.kind === 'opaque' && call.arguments.length === 1);
    if (call && (isRaw || !this.record?.hasNonPublicParts)) this.maySetAnything = true;
    else this.isHandedOut = true;
  }
}

/** Itself, or through a local that starts as a copy of one. */
function membersTestedBy(condition: Expression): Member[] {
  const copied = descendants(condition, 'variable').flatMap(({ variable }) =>
    variable.storage === 'automatic' && variable.initializer ? [variable.initializer] : [],
  );
  return [condition, ...copied].flatMap((node) => descendants(node, 'member'));
}

/** The test only decides how the member is used, not whether. */
function isInBothArms(member: Member, { parent }: Expression): boolean {
  const readsIt = (arm: Node | undefined): boolean =>
    arm !== undefined &&
    descendants(arm, 'member').some(
      (other) =>
        sameExpression(other, member) && accessOf(other) === 'read' && conditionsAround(other)[0]?.parent === parent,
    );
  return parent?.kind === 'if' && readsIt(parent.whenTrue) && readsIt(parent.whenFalse);
}

export function useOf(read: Member): MemberRead['use'] {
  const outer = outermostCast(read);
  const { parent } = outer;
  if (accessOf(read) === 'update') return 'count';
  if (parent?.kind === 'delete' || (parent?.kind === 'call' && parent.symbol?.behaviour?.frees !== undefined))
    return 'release';
  if (parent?.kind === 'binary' && parent.operator === '&') return 'test';
  if (parent?.kind === 'binary')
    return ['==', '!='].includes(parent.operator) && (parent.right.constant === 0n || read.type.kind === 'pointer')
      ? 'test'
      : 'plain';
  const isTest =
    parent?.kind === 'unary'
      ? parent.operator === '!'
      : parent?.kind === 'logical' || (parent && conditionOf(parent) === outer && parent.kind !== 'switch');
  return isTest || isBoolean(read.type) ? 'test' : 'plain';
}
