// Gathers a file's facts about objects, in the pass that lints it.

import type { UnitFlow } from '../flow/callees/unit-flow.js';
import { receivedRecordOf } from '../flow/callees/wrappers/sized-allocations.js';
import type { FunctionFlow } from '../flow/solve/function-flow.js';
import type { Hazard } from '../flow/transfer/hazard.js';
import { isPlainMember } from '../flow/transfer/initializers.js';
import { locationAt, spanOf, type Extent } from '../preprocess/token.js';
import type { Chunk } from '../preprocess/unit.js';
import { constructorsOf, hasDestructor, hasWrittenConstructor } from '../semantics/class-traits.js';
import { receivingVariable } from '../semantics/modification.js';
import { storeTo } from '../semantics/shapes.js';
import { calleeName } from '../semantics/source-text.js';
import type { Expression, FunctionDefinition, Node } from '../semantics/tree.js';
import { recordKey } from '../semantics/type-names.js';
import { pointeeOf, recordOf, withBases } from '../semantics/type-queries.js';
import type { RecordInfo } from '../semantics/types.js';
import { usesIn } from '../semantics/uses.js';
import { forEachChild } from '../semantics/walk.js';
import { EventWriter, keyOf, nameOfConstructor, nameOfFunction } from './events.js';
import { Packer, untypedKeyOf, type Maker, type ObjectFacts } from './facts.js';
import { makersIn } from './makers.js';

/** A function that gets a struct from another, and stores this many of its fields, may be its real maker. */
const MIN_STORES_OF_HEIR = 3;

export class ObjectGatherer {
  private readonly packer = new Packer();
  private readonly makers = new Map<string, Maker>();

  constructor(private readonly path: string) {}

  addFunction(definition: FunctionDefinition, flow: FunctionFlow, hazards: readonly Hazard[], unit: UnitFlow): void {
    const name = nameOfFunction(definition.symbol);
    const condition = conditionAt(definition, unit);
    const writer = new EventWriter(this.packer, this.path, definition);
    const { role, owner } = definition.symbol?.method ?? {};
    for (const { type } of role === 'constructor' ? (owner?.bases ?? []) : [])
      if (type.kind === 'record') writer.add('relays', nameOfConstructor(type.record), definition.nameAt ?? definition);
    forEachChild(definition, (child) => writer.enter(child));
    // A read that the search for a path has reached is reported there, and not again for the maker.
    for (const { kind, place, mark, site } of hazards) {
      const makers = [name, ...(mark?.passages ?? []).map(({ call }) => calleeName(call))];
      for (const maker of kind === 'unset-read' ? makers : [])
        writer.add('reported', `${maker} ${place.path.at(-1)}`, site);
    }
    this.packer.add(name, condition, writer.events);

    const solved = mayMakeObject(definition) ? flow.making() : undefined;
    for (const maker of solved?.machine.making ? makersIn(solved, solved.machine.making) : [])
      this.addMaker({ ...maker, condition });
  }

  /** Tables, and the members of classes. */
  addDeclaration(declaration: Node, unit: UnitFlow): void {
    if (declaration.kind === 'function-definition' || declaration.kind === 'prototype') return;
    const writer = new EventWriter(this.packer, this.path, undefined);
    writer.enter(declaration);
    this.packer.add('', undefined, writer.events);
    if (declaration.kind === 'record-definition') this.addImplicit(declaration.record, unit);
  }

  /** Code that does not parse may set any field that it names. */
  addUnread({ tokens }: Chunk): void {
    const writer = new EventWriter(this.packer, this.path, undefined);
    for (const token of tokens)
      if (token.kind === 'identifier') writer.add('sets', untypedKeyOf(token.text), { first: token, last: token });
    this.packer.add('', undefined, writer.events);
  }

  finish(): ObjectFacts | undefined {
    return this.packer.finish(this.path, [...this.makers.values()]);
  }

  private addMaker(maker: Maker): void {
    const key = `${maker.at.line} ${maker.at.column} ${maker.record}`;
    if (maker.at.path === this.path && !this.makers.has(key)) this.makers.set(key, maker);
  }

  /** A class with no constructor of its own, whose users cannot be meant to set its members. */
  private addImplicit(record: RecordInfo, unit: UnitFlow): void {
    const { at, fields, name } = record;
    if (!at || !record.isCpp || !record.isComplete || record.keyword === 'union' || allocatesItself(record)) return;
    if (hasWrittenConstructor(record)) return;
    const unset = fields.filter((field) => isPlainMember(field) && field.type.kind !== 'record');
    const setCount = fields.filter(({ initializer }) => initializer).length;
    if (unset.length === 0 || (setCount === 0 && !record.hasNonPublicParts && !hasDestructor(record))) return;
    this.addMaker({
      ...{ kind: 'implicit', name: nameOfConstructor(record), type: name, record: recordKey(record) },
      ...{ at: locationAt(at), condition: conditionAt(at, unit), setCount, isReturned: true, isLost: false },
      unset: unset.map((field) => ({ key: keyOf(field), name: field.name, at: locationAt(field.at) })),
    });
  }
}

function conditionAt(extent: Extent, { source }: UnitFlow): string | undefined {
  return source.chunksToCheck === source.ownChunks ? undefined : source.conditionAt(spanOf(extent));
}

/** A class with its own `operator new` may get zeroed memory from it. */
function allocatesItself(record: RecordInfo): boolean {
  return withBases(record).some(({ methods }) => methods.some(({ name }) => name.startsWith('operator new')));
}

/** By its structure alone. */
function mayMakeObject(definition: FunctionDefinition): boolean {
  const method = definition.symbol?.method;
  if (method?.role === 'constructor' && mayLeaveMember(definition, method.owner)) return true;
  const uses = usesIn(definition);
  const storesTo = (variable: ReturnType<typeof receivingVariable>): number =>
    variable ? uses.of(variable).filter(isStoredThrough).length : 0;
  for (const { variable, initializer } of uses.declarations.values()) {
    const isBare = !initializer && variable.storage === 'automatic' && recordOf(variable.type);
    if (isBare && storesTo(variable) > 0) return true;
  }
  return (
    uses.unnamedObjects.some(
      (made) => made.kind === 'new' && !made.initializer && recordOf(made.allocated)?.methods.length === 0,
    ) ||
    uses.events.some((call) => {
      if (call.kind !== 'call' || !receivedRecordOf(call)?.fields.length) return false;
      if (pointeeOf(call.type)?.kind === 'record') return storesTo(receivingVariable(call)) >= MIN_STORES_OF_HEIR;
      return call.symbol?.behaviour
        ? call.symbol.behaviour.allocates?.contents !== 'zeroed'
        : call.arguments.some(({ type, kind }) => type.kind === 'integer' || kind === 'opaque');
    })
  );
}

function isStoredThrough(use: Expression): boolean {
  const { parent } = use;
  if (parent?.kind === 'member' || parent?.kind === 'dereference') return isStoredThrough(parent);
  return use.kind === 'member' && storeTo(use) !== undefined;
}

function mayLeaveMember({ symbol, body, memberInitializers }: FunctionDefinition, record: RecordInfo): boolean {
  const isOpen = record.fields.some(
    (field) => isPlainMember(field) && !memberInitializers.some((listed) => listed.field === field),
  );
  // `private: Lock() {}` is the old way to delete a constructor. A class with no other one is a singleton, and uses it.
  const isForbidden =
    symbol?.method?.isHiddenConstructor === true &&
    body.statements.length + memberInitializers.length === 0 &&
    constructorsOf(record).length > 1;
  return isOpen && record.keyword !== 'union' && !isForbidden && !allocatesItself(record);
}
