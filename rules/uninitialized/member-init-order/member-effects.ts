// What a method does to the members of its own object, directly and through the methods that it calls.

import {
  accessOf,
  forEachNode,
  isByte,
  isDeferred,
  isGuarded,
  isOwnObject,
  methodsCalledBy,
  recordOf,
  someNode,
  withoutCasts,
  type Call,
  type Expression,
  type Field,
  type FunctionDefinition,
  type FunctionSymbol,
  type Member,
  type Node,
  type RecordInfo,
} from '../../../src/rule-api.js';

interface MemberEffects {
  /** Assigned, or handed to something that may assign them. */
  readonly mayBeSet: Set<Field>;
  /** For each member, the first read that no write comes before and no test of another member guards. */
  readonly firstReads: Map<Field, Member>;
  /** Methods called on the object whose bodies are in other files. */
  readonly unseen: Set<FunctionSymbol>;
  /** The object is handed out, or meets an unknown macro. */
  maySetAnything: boolean;
}

/** Methods that call methods are followed this deep. */
const MAX_DEPTH = 6;

export function isOwnMember(node: Node): node is Member & { field: Field } {
  return node.kind === 'member' && node.field !== undefined && isOwnObject(node.object);
}

/** `record` is the object's class, which decides where virtual calls go. */
export function memberEffectsOf(root: Node, record: RecordInfo): MemberEffects {
  const walker = new EffectWalker(record);
  walker.walk(root, 0, false);
  return walker.effects;
}

class EffectWalker {
  readonly effects: MemberEffects = {
    mayBeSet: new Set(),
    firstReads: new Map(),
    unseen: new Set(),
    maySetAnything: false,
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
    if (mayBeSet || isUnderGuard || effects.firstReads.has(field) || isDeferred(member)) return;
    if (!isGuarded(member, (condition) => testsOtherState(condition, field))) effects.firstReads.set(field, member);
  }

  private noteCall(call: Call, depth: number, isUnderGuard: boolean): void {
    const { callee } = call;
    if (callee.kind !== 'member' || callee.field || !isOwnObject(callee.object)) return;
    const methods = methodsCalledBy(call, this.record);
    const isSure = methods.length === 1 && !isDeferred(call) && !isGuarded(call, (test) => testsOtherState(test));
    for (const symbol of methods) {
      const { definition, method } = symbol;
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
function isUnknownMacro(node: Node): boolean {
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
