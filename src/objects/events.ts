// Lists what one function does with fields, and whom it calls, each with the tests that stand on the way to it.

import { locationAt, type Extent } from '../preprocess/token.js';
import { accessOf } from '../queries/classes/accesses.js';
import { hasWrittenConstructor } from '../semantics/class-traits.js';
import { endsByLeaving } from '../semantics/leaving.js';
import { scalarValueOf } from '../semantics/modification.js';
import { calledNameOf, callOf, expressionOf } from '../semantics/shapes.js';
import type { FunctionSymbol } from '../semantics/symbols.js';
import type { Call, Expression, FunctionDefinition, Member, Node } from '../semantics/tree.js';
import { fieldKey, recordKey } from '../semantics/type-names.js';
import { innermostElement, pointeeOf, recordOf } from '../semantics/type-queries.js';
import type { Field, RecordInfo, Type } from '../semantics/types.js';
import { conditionOf, forEachChild, forEachNode, withoutCasts } from '../semantics/walk.js';
import { Attached } from '../source/attached.js';
import { memoized } from '../source/memoized.js';
import { ROLES, untypedKeyOf, wholeKeyOf, type Packer, type Role } from './facts.js';
import { isMadeHere, roleOf } from './field-uses.js';

/** Of the tests on the way to an event, the latest few are kept. */
const MAX_GUARDS = 10;

const keys = new Attached<Field, string>();

export function nameOfFunction(symbol: FunctionSymbol | undefined): string {
  return symbol?.method ? `${symbol.method.owner.name}::${symbol.name}` : (symbol?.name ?? '');
}

export function nameOfConstructor({ name }: RecordInfo): string {
  return `${name}::${name}`;
}

/** Six numbers for each event, as `unpack` reads them. */
export class EventWriter {
  readonly events: number[] = [];
  private readonly written = new Set<string>();
  private readonly order: string[] = [];
  private guards: readonly string[] = [];
  private guardText = '';
  private depth = 0;

  constructor(
    private readonly packer: Packer,
    private readonly path: string,
    private readonly definition: FunctionDefinition | undefined,
  ) {}

  add(role: Role, name: string, at: Extent): void {
    const code = ROLES.indexOf(role) * 2 + Number(this.depth > 0);
    const key = `${code} ${name} ${this.guardText}`;
    if (this.written.size === this.written.add(key).size) return;
    this.order.push(key);
    const { path, line, column, endLine, endColumn } = locationAt(at);
    const place = path === this.path ? [line, column, endLine === line ? endColumn - column : 1] : [1, 1, 0];
    this.events.push(code, this.packer.numberOf(name), ...place, this.packer.numberOf(this.guardText));
  }

  enter(node: Node): void {
    switch (node.kind) {
      case 'sizeof':
      case 'lambda':
      case 'function-definition':
        return;
      case 'block':
        return this.enterBlock(node.statements);
      case 'assignment':
        this.enter(node.value);
        this.enter(node.target);
        // In the body of a macro that is not in sight, as a test's, the members of a class go by their names alone.
        if (node.target.kind === 'opaque' && node.target.name)
          this.add('sets', untypedKeyOf(node.target.name), node.target);
        return this.addWhole(node.target);
      default: {
        const condition = node.kind === 'loop' && node.form === 'do' ? undefined : conditionOf(node);
        if (condition) this.enterBranches(node, condition);
        else forEachChild(node, (child) => this.enter(child));
        this.note(node);
      }
    }
  }

  private enterBlock(statements: readonly Node[]): void {
    const { guards } = this;
    for (const statement of statements) {
      this.enter(statement);
      const call = expressionOf(statement);
      if (call?.kind === 'call' && call.symbol?.behaviour?.asserts !== undefined) this.guardBy(call.arguments[0]);
      if (statement.kind === 'if' && endsByLeaving(statement.whenTrue, statement)) this.guardBy(statement.condition);
    }
    this.setGuards(guards);
  }

  private enterBranches(node: Node, condition: Expression): void {
    const { guards } = this;
    if (node.kind === 'loop') for (const statement of node.setup) this.enter(statement);
    this.enter(condition);
    this.guardBy(condition);
    this.depth++;
    forEachChild(node, (child) => {
      if (child === condition || (node.kind === 'loop' && node.setup.some((own) => own === child))) return;
      const first = this.order.length;
      this.enter(child);
      if (node.kind === 'if' && this.order.length > first && endsByLeaving(child, undefined)) this.leave(first);
    });
    this.depth--;
    this.setGuards(guards);
  }

  private leave(first: number): void {
    for (const key of this.order.slice(first)) this.written.delete(key);
    this.order.push('');
    this.events.push(ROLES.indexOf('leaves') * 2, 0, first, 0, 0, this.packer.numberOf(''));
  }

  private guardBy(condition: Expression | undefined): void {
    const names = new Set(this.guards);
    const visit = (node: Node, isDirect: boolean): void => {
      if (node.kind === 'member') {
        const isOwnMethod = !node.field && node.object.kind === 'dereference' && node.object.operand.kind === 'this';
        // A pointer on the way to a field is not what is tested.
        if (node.parent?.kind !== 'dereference') names.add(isOwnMethod ? '()' : node.name);
      } else if (node.kind === 'variable' && isDirect && node.variable.storage === 'automatic') {
        const value = scalarValueOf(node.variable.initializer);
        if (value && node.parent?.kind !== 'dereference' && (node.type.kind !== 'pointer' || value.kind === 'member'))
          forEachNode(value, (inner) => visit(inner, false));
      } else if (node.kind === 'call' && isPredicate(node)) names.add('()');
    };
    if (condition) forEachNode(condition, (node) => visit(node, true));
    if (names.size > this.guards.length) this.setGuards([...names].slice(-MAX_GUARDS));
  }

  private setGuards(guards: readonly string[]): void {
    if (guards !== this.guards) [this.guards, this.guardText] = [guards, guards.join(' ')];
  }

  private note(node: Node): void {
    switch (node.kind) {
      case 'member':
        return this.noteMember(node);
      case 'call':
        return this.noteCall(node);
      case 'function':
        if (!callOf(node)) this.add('refers', nameOfFunction(node.symbol), node);
        return;
      case 'offsetof':
        for (const field of node.fields) this.add('sets', keyOf(field), node);
        return;
      case 'member-initializer':
        return node.field && this.add('builds', keyOf(node.field), node);
      case 'list-initializer':
        if (node.parent?.kind === 'list-initializer' && node.parent.type.kind === 'array') return;
        for (const { slot, initializer } of node.entries)
          if (typeof slot === 'object' && 'owner' in slot) this.add('builds', keyOf(slot), initializer);
        return;
      case 'variable-declaration': {
        const { type, storage } = node.variable;
        return this.noteConstruction(type, storage === 'static' ? 'makes-static' : 'calls', node, !node.initializer);
      }
      case 'field-declaration':
        return this.noteConstruction(node.field.type, 'embeds', node, !node.field.initializer);
      case 'new':
        return this.noteConstruction(node.allocated, 'calls', node, !node.initializer);
      case 'temporary':
        return this.noteConstruction(node.type, 'calls', node);
      default:
    }
  }

  private noteMember(member: Member): void {
    const { field, name } = member;
    if (!field) {
      const call = callOf(member);
      if (call && !call.symbol) this.add('calls', `::${name}`, member);
      else if (!call && ['write', 'escape'].includes(accessOf(member))) this.add('sets', untypedKeyOf(name), member);
      return;
    }
    const { owner, type } = field;
    if (field.isUnnamed || type.kind === 'array' || owner.libraryName !== undefined || owner.keyword === 'union')
      return;
    const role = this.definition ? roleOf(member, this.definition) : 'sets';
    if (role) this.add(role, keyOf(field), member);
  }

  private noteCall(call: Call): void {
    const { symbol, arguments: given } = call;
    const { behaviour } = symbol ?? {};
    for (const { argument, access } of behaviour?.buffers ?? []) {
      const target = access === 'write' ? given[argument] : undefined;
      if (target) this.addWhole(withoutCasts(target), pointeeOf(withoutCasts(target).type));
    }
    const made = call.callee.kind === 'opaque' ? recordOf(call.type)?.templateArguments[0] : undefined;
    if (made) this.noteConstruction(made, 'calls', call);
    if (behaviour || (!symbol && call.callee.kind !== 'opaque')) return;
    const result = this.definition && recordOf(pointeeOf(this.definition.result) ?? this.definition.result);
    const isRelayed = result !== undefined && result === recordOf(pointeeOf(call.type) ?? call.type);
    const name = symbol ? nameOfFunction(symbol) : calledNameOf(call);
    if (name) this.add(isRelayed ? 'relays' : 'calls', name, call.callee);
  }

  /** Any initializer sets every member of a class that has no constructor of its own. */
  private noteConstruction(type: Type, role: Role, at: Node, isBare = false): void {
    const record = recordOf(innermostElement(type));
    if (!isBare && !(record && hasWrittenConstructor(record))) return;
    if (record?.isCpp && record.libraryName === undefined && record.name !== '')
      this.add(role, nameOfConstructor(record), at);
  }

  private addWhole(target: Expression, type: Type | undefined = target.type): void {
    const record = recordOf(type && innermostElement(type));
    const object = target.kind === 'address' ? target.operand : target;
    if (!record || record.libraryName !== undefined || !this.definition) return;
    this.add(isMadeHere(object, this.definition) ? 'builds' : 'sets', wholeKeyOf(recordKey(record)), target);
  }
}

export function keyOf(field: Field): string {
  return memoized(keys, field, () => fieldKey(field));
}

/** `if (is_open(file))` may test any field of what it is given. */
function isPredicate({ symbol, arguments: [first, second] }: Call): boolean {
  return symbol !== undefined && !symbol.behaviour && !second && recordOf(first && pointeeOf(first.type)) !== undefined;
}
