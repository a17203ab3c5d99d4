// The tables that a call walks to a sentinel: by the library table, or by the loops and calls in the callee's body.

import {
  ancestors,
  Assignments,
  Attached,
  forEachChild,
  isCharacter,
  isIntegral,
  isScalar,
  mayWriteEntries,
  originsOf,
  pointeeOf,
  someNode,
  type Call,
  type Expression,
  type FunctionDefinition,
  type FunctionSymbol,
  type Node,
  type Origin,
  type Type,
} from '../../src/rule-api.js';
import { type Walk, walkOf } from './sentinel-loops.js';

/** Calls that pass a table on are followed this deep. */
const MAX_DEPTH = 6;
/** A parameter keeps this many walks and forwards. */
const MAX_FATES = 4;

/** A parameter of a function that another file defines. */
export interface Abroad {
  readonly callee: FunctionSymbol;
  readonly argument: number;
}

/** What becomes of a table that is passed to a function. */
export interface Fate {
  readonly walks: Walk[];
  readonly forwards: Abroad[];
}

/** Plain text is left to `unterminated-string`. */
export function mayPointAtTable(type: Type): boolean {
  const element = pointeeOf(type);
  if (!element || (element.kind === 'integer' && isCharacter(element) && !element.name.includes('signed')))
    return false;
  return isScalar(element) || element.kind === 'record' || element.kind === 'array';
}

export function fateOf(call: Call, argument: number, depth = 0): Fate | undefined {
  const { symbol } = call;
  const given = call.arguments[argument];
  if (!symbol || !given || symbol.method?.isVirtual || !mayPointAtTable(given.type)) return undefined;
  if (symbol.behaviour) {
    return symbol.behaviour.walksToSentinel?.includes(argument)
      ? { walks: [libraryWalk(call, given)], forwards: [] }
      : undefined;
  }
  if (symbol.definition) return depth < MAX_DEPTH ? fatesIn(symbol.definition, depth + 1).get(argument) : undefined;
  return symbol.linkName === undefined ? undefined : { walks: [], forwards: [{ callee: symbol, argument }] };
}

/** A table of structs ends at a row whose first field is zero. */
function libraryWalk(site: Call, table: Expression): Walk {
  const element = pointeeOf(table.type);
  const first = element?.kind === 'record' ? element.record.fields[0] : undefined;
  return { site, stops: [[{ path: first ? [first.name] : [], operator: '==', value: 0n }]] };
}

export function isWalkedByLibrary(argument: Expression): boolean {
  const call = argument.parent;
  return (
    call?.kind === 'call' &&
    (call.symbol?.behaviour?.walksToSentinel?.includes(call.arguments.indexOf(argument)) ?? false)
  );
}

const known = new Attached<FunctionDefinition, ReadonlyMap<number, Fate>>();

/** By parameter. */
export function fatesIn(definition: FunctionDefinition, depth = 0): ReadonlyMap<number, Fate> {
  let fates = known.get(definition);
  if (fates) return fates;
  // A recursive call meets this entry.
  known.set(definition, (fates = new Map()));
  if (definition.parameters.some(({ type }) => mayPointAtTable(type)))
    known.set(definition, (fates = findFates(definition, depth)));
  return fates;
}

function findFates(definition: FunctionDefinition, depth: number): Map<number, Fate> {
  const fates = new Map<number, Fate>();
  const add = (pointer: Expression, site: Node, fateThere: () => Fate | undefined): void => {
    for (const origin of originsOf(pointer)) {
      if (origin.kind !== 'parameter' || !definition.parameters.includes(origin.variable)) continue;
      const fate = fates.get(origin.variable.parameterIndex) ?? { walks: [], forwards: [] };
      const there = fateThere();
      const walks = there?.walks.slice(0, MAX_FATES - fate.walks.length) ?? [];
      const forwards = there?.forwards.slice(0, MAX_FATES - fate.forwards.length) ?? [];
      if (walks.length + forwards.length === 0 || dependsOnCount(site, origin)) continue;
      const uses = walks.length > 0 ? Assignments.of(definition).usesOf(origin.variable) : [];
      fate.walks.push(
        ...walks.filter(({ stops }) => !uses.some((use) => mayWriteEntries(use, stops[0]?.[0]?.path[0], () => true))),
      );
      fate.forwards.push(...forwards);
      fates.set(origin.variable.parameterIndex, fate);
    }
  };
  const enter = (node: Node): void => {
    const walk = node.kind === 'loop' ? walkOf(node) : undefined;
    if (walk && mayPointAtTable(walk.table.type)) add(walk.table, node, () => ({ walks: [walk], forwards: [] }));
    if (node.kind === 'call') {
      for (const [at, given] of node.arguments.entries()) {
        if (mayPointAtTable(given.type)) add(given, node, () => fateOf(node, at, depth));
      }
    }
    if (node.kind !== 'lambda' && node.kind !== 'sizeof') forEachChild(node, enter);
  };
  enter(definition);
  return fates;
}

/**
 * Whether a number that comes with the table decides if the walk is reached, so that only some tables need a sentinel:
 *     if (count < 0)
 *         for (count = 0; names[count]; count++) ;
 */
export function dependsOnCount(site: Node, origin: Origin): boolean {
  const comesWithTable = (node: Node): boolean => {
    if (origin.kind === 'field')
      return node.kind === 'member' && node.field?.owner === origin.field.owner && isIntegral(node.type);
    return (
      origin.kind === 'parameter' &&
      node.kind === 'variable' &&
      node.variable.storage === 'parameter' &&
      isIntegral(node.type)
    );
  };
  let inner = site;
  for (const outer of ancestors(site)) {
    if (guardsIn(outer, inner).some((guard) => someNode(guard, comesWithTable))) return true;
    inner = outer;
  }
  return false;
}

/** Earlier statements of a block are searched for a `return` this far back. */
const MAX_EARLIER_STATEMENTS = 32;

function guardsIn(outer: Node, inner: Node): Expression[] {
  if (outer.kind === 'if' || outer.kind === 'conditional') return inner === outer.condition ? [] : [outer.condition];
  if (outer.kind === 'logical') return inner === outer.right ? [outer.left] : [];
  if (outer.kind === 'switch') return [outer.subject];
  if (outer.kind !== 'block') return [];
  const at = outer.statements.findIndex((statement) => statement === inner);
  return outer.statements.slice(Math.max(0, at - MAX_EARLIER_STATEMENTS), at).flatMap((earlier) => {
    return earlier.kind === 'if' && someNode(earlier, ({ kind }) => kind === 'return' || kind === 'goto')
      ? [earlier.condition]
      : [];
  });
}
