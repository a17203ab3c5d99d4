// What a method does to the members of its own object, directly and through the methods that it calls.

import { mayLeave } from '../../semantics/leaving.js';
import { expressionOf } from '../../semantics/shapes.js';
import type { FunctionSymbol } from '../../semantics/symbols.js';
import type { Call, Expression, FunctionDefinition, Member, Node } from '../../semantics/tree.js';
import { isByte, recordOf, withBases } from '../../semantics/type-queries.js';
import type { Field, RecordInfo } from '../../semantics/types.js';
import { ancestors, conditionOf, forEachNode, someNode, withoutCasts } from '../../semantics/walk.js';
import { accessOf, isDeferred } from './accesses.js';

export interface MemberEffects {
  /** Assigned, or handed to something that may assign them. */
  readonly mayBeSet: Set<Field>;
  /** For each member, the first read that no write comes before and no test of another member guards. */
  readonly firstReads: Map<Field, Member>;
  /** The other reads: a write may come before them, or a test guards them. */
  readonly coveredReads: Set<Member>;
  /** Methods called on the object whose bodies are in other files. */
  readonly unseen: Set<FunctionSymbol>;
  /** The object is handed out, or meets an unknown macro. */
  maySetAnything: boolean;
  callsVirtual: boolean;
}

/** Methods that call methods are followed this deep. */
const MAX_DEPTH = 6;

export function isOwnObject(object: Expression): boolean {
  return object.kind === 'dereference' && object.operand.kind === 'this';
}

export function isOwnMember(node: Node): node is Member & { field: Field } {
  return node.kind === 'member' && node.field !== undefined && isOwnObject(node.object);
}

/** Every method that a call on an object of this class may run; none if the method is not known. */
export function methodsCalledBy({ symbol, callee }: Call, record: RecordInfo): FunctionSymbol[] {
  if (symbol && !symbol.method?.isVirtual) return [symbol];
  const name = callee.kind === 'member' ? callee.name : undefined;
  const named = (part: RecordInfo): FunctionSymbol[] => part.methods.filter((method) => method.name === name);
  return (
    withBases(record)
      .map(named)
      .findLast((methods) => methods.length > 0) ?? []
  );
}

/** `if (has_value_) use(value_);`, or the same test with an early exit or an assertion. */
export function isGuarded(use: Node, testsState: (condition: Expression) => boolean): boolean {
  let inner = use;
  for (const outer of ancestors(use)) {
    const condition = conditionOf(outer);
    if (condition && condition !== inner && testsState(condition)) return true;
    const earlier = outer.kind === 'block' ? outer.statements : [];
    for (const statement of earlier) {
      if (statement === inner) break;
      if (exitConditionsOf(statement).some(testsState)) return true;
    }
    inner = outer;
  }
  return false;
}

function exitConditionsOf(statement: Node): readonly Expression[] {
  const call = expressionOf(statement);
  if (call?.kind === 'call' && call.symbol?.behaviour?.asserts !== undefined) return call.arguments;
  const test = statement.kind === 'loop' && statement.body.kind === 'block' ? statement.body.statements[0] : statement;
  return test?.kind === 'if' && mayLeave(test) ? [test.condition] : [];
}

/** `record` is the object's class, which decides where virtual calls go. */
export function effectsOf(root: Node, record: RecordInfo): MemberEffects {
  const walker = new EffectWalker(record);
  walker.walk(root, 0, false);
  return walker.effects;
}

class EffectWalker {
  readonly effects: MemberEffects = {
    mayBeSet: new Set(),
    firstReads: new Map(),
    coveredReads: new Set(),
    unseen: new Set(),
    maySetAnything: false,
    callsVirtual: false,
  };
  private readonly entered = new Set<FunctionDefinition>();

  constructor(private readonly record: RecordInfo) {}

  walk(root: Node, depth: number, isUnderGuard: boolean): void {
    if (root.kind === 'function-definition') this.noteSkippedCode(root);
    forEachNode(root, (node) => {
      if (isOwnMember(node)) this.noteMember(node, isUnderGuard);
      else if (node.kind === 'call') this.noteCall(node, depth, isUnderGuard);
      else if (isLeakedThis(node) || isUnknownMacro(node)) this.effects.maySetAnything = true;
    });
  }

  private noteSkippedCode({ skippedNames }: FunctionDefinition): void {
    if (skippedNames.size === 0) return;
    for (const field of this.record.fields) if (skippedNames.has(field.name)) this.effects.mayBeSet.add(field);
    const isNamed = ({ name, method }: FunctionSymbol): boolean =>
      method?.role === 'ordinary' && skippedNames.has(name);
    if (skippedNames.has('this') || this.record.methods.some(isNamed)) this.effects.maySetAnything = true;
  }

  private noteMember(member: Member & { field: Field }, isUnderGuard: boolean): void {
    const { effects } = this;
    const { field } = member;
    const access = accessOf(member);
    if (access === 'write' || access === 'escape' || access === 'call') effects.mayBeSet.add(field);
    if (access === 'escape' && startsSpan(member)) effects.maySetAnything = true;
    if (access !== 'read' && access !== 'update') return;
    const mayBeSet = effects.mayBeSet.has(field) || effects.maySetAnything || effects.unseen.size > 0;
    if (effects.firstReads.has(field) || isDeferred(member)) return;
    if (mayBeSet || isUnderGuard || isGuarded(member, (condition) => testsOtherState(condition, field)))
      effects.coveredReads.add(member);
    else effects.firstReads.set(field, member);
  }

  private noteCall(call: Call, depth: number, isUnderGuard: boolean): void {
    const { callee } = call;
    if (callee.kind !== 'member' || callee.field || !isOwnObject(callee.object)) return;
    const methods = methodsCalledBy(call, this.record);
    const isSure = methods.length === 1 && !isDeferred(call) && !isGuarded(call, (test) => testsOtherState(test));
    for (const symbol of methods) {
      const { definition, method } = symbol;
      this.effects.callsVirtual ||= method?.isVirtual === true;
      if (!definition) {
        if (!method?.isConst && !method?.isStatic) this.effects.unseen.add(symbol);
      } else if (depth >= MAX_DEPTH) this.effects.maySetAnything = true;
      else if (!this.entered.has(definition)) {
        this.entered.add(definition);
        this.walk(definition, depth + 1, isUnderGuard || !isSure);
      }
    }
  }
}

function testsOtherState(condition: Expression, field?: Field): boolean {
  return someNode(
    condition,
    (node) => node.kind === 'member' && isOwnObject(node.object) && (!field || node.field !== field),
  );
}

function isLeakedThis(node: Node): boolean {
  if (node.kind !== 'this') return false;
  const { parent } = node;
  if (parent?.kind === 'binary') return parent.type.kind === 'pointer';
  if (parent?.kind !== 'dereference') return parent?.kind !== 'sizeof';
  const holder = parent.parent?.kind;
  return holder !== 'member' && holder !== 'return' && !['none', 'read'].includes(accessOf(parent));
}

/** `RESET_ALL;` or `RESET_ALL();` */
export function isUnknownMacro(node: Node): boolean {
  if (node.kind !== 'expression-statement') return false;
  const { expression } = node;
  const isBareCall = expression.kind === 'call' && expression.arguments.every(({ kind }) => kind === 'opaque');
  return (isBareCall ? expression.callee : expression).kind === 'opaque';
}

/** `memset(&first_, 0, size)` with any size but the member's own may run on into the next members. */
function startsSpan(member: Member): boolean {
  let pointer: Expression = member;
  while (pointer.parent?.kind === 'address' || pointer.parent?.kind === 'cast') pointer = pointer.parent;
  const call = pointer.parent;
  // A byte pointer that starts here may walk on over the members after it.
  if (pointer.kind === 'cast' && call?.kind !== 'call' && pointer.type.kind === 'pointer')
    return isByte(pointer.type.pointee) && member.type.kind !== 'array';
  if (call?.kind !== 'call' || pointer.type.kind !== 'pointer') return false;
  const { fills, copies, receives } = call.symbol?.behaviour ?? {};
  if (!fills && !copies && receives === undefined) return false;
  return !call.arguments
    .map(withoutCasts)
    .some((size) => size.kind === 'sizeof' && recordOf(size.measured) !== member.field?.owner);
}
