// The tables that a call walks to a sentinel: by the library table, or by the loops and calls in the callee's body.

import {
  conditionsAround,
  definePart,
  fieldKey,
  forEachChild,
  isCharacter,
  isDecidedBy,
  isIntegral,
  isParameter,
  isScalar,
  locationAt,
  mayBeModified,
  mayWriteEntries,
  pointeeOf,
  siteOf,
  someNode,
  usesIn,
  type Call,
  type Expression,
  type FunctionDefinition,
  type Node,
  type SoughtName,
  type SummaryPart,
  type Type,
  type UnitFlow,
} from '../../../src/rule-api.js';
import { originsOf, type TableOrigin } from './origins.js';
import { walkOf, type Walk } from './sentinel-loops.js';

/** Plain text is left to `unterminated-string`. */
export function mayPointAtTable(type: Type): boolean {
  const element = pointeeOf(type);
  if (!element || (element.kind === 'integer' && isCharacter(element) && !element.name.includes('signed')))
    return false;
  return isScalar(element) || element.kind === 'record' || element.kind === 'array';
}

/** A parameter keeps this many walks. */
const MAX_WALKS = 4;

export const WALKS: SummaryPart<number, readonly Walk[]> = {
  name: 'missing-sentinel walks',
  compute: walksIn,
  common: (first, second) =>
    first.filter(({ stops }) => second.some((other) => keyOfStops(other.stops) === keyOfStops(stops))),
};

function keyOfStops(stops: Walk['stops']): string {
  return stops
    .map((tests) => tests.map(({ path, operator, value }) => `${path.join('.')} ${operator} ${value}`).join())
    .join(';');
}

export function walksBy(call: Call, argument: number, unit: UnitFlow, asker?: FunctionDefinition): readonly Walk[] {
  const { symbol } = call;
  const given = call.arguments[argument];
  if (!symbol || !given || !mayPointAtTable(given.type)) return [];
  if (symbol.behaviour) return symbol.behaviour.walksToSentinel?.includes(argument) ? [libraryWalk(call, given)] : [];
  return unit.summaryOf(WALKS, call, argument, asker) ?? [];
}

/** A field, as a survey needs it. */
export interface StoredField extends SoughtName {
  readonly key: string;
}

/** The fields in which a function such as `set_options(parser, table)` always keeps a parameter. */
export const STORES = definePart<number, StoredField[]>('missing-sentinel stores', (definition, index) => {
  const parameter = definition.parameters[index];
  const hasCount = definition.parameters.some(({ type }) => type.kind === 'integer');
  const uses = parameter && !hasCount ? usesIn(definition).of(parameter) : [];
  if (uses.some((use) => mayBeModified(use) || mayWriteEntries(use, undefined, () => false))) return [];
  return uses.flatMap((use) => {
    const { parent } = use;
    const field = parent?.kind === 'assignment' && parent.target.kind === 'member' ? parent.target.field : undefined;
    if (!field || pointeeOf(field.type)?.kind === 'void' || conditionsAround(use).length > 0) return [];
    return [{ key: fieldKey(field), name: field.name, declaredIn: siteOf(field.at.first).file.path }];
  });
});

export function fieldsStoredBy(call: Call, argument: number, unit: UnitFlow): readonly StoredField[] {
  return call.symbol?.behaviour ? [] : (unit.summaryOf(STORES, call, argument) ?? []);
}

/** A table of structs ends at a row whose first field is zero. */
function libraryWalk(site: Call, table: Expression): Walk {
  const element = pointeeOf(table.type);
  const first = element?.kind === 'record' ? element.record.fields[0] : undefined;
  return { site: locationAt(site), stops: [[{ path: first ? [first.name] : [], operator: '==', value: 0n }]] };
}

/** The callee, and whatever it passes the table to, only reads it as far as we can see. */
export function isOnlyRead(argument: Expression, unit: UnitFlow): boolean {
  const call = argument.parent;
  return call?.kind === 'call' && walksBy(call, call.arguments.indexOf(argument), unit).length > 0;
}

function walksIn(definition: FunctionDefinition, index: number, unit: UnitFlow): Walk[] {
  const variable = definition.parameters[index];
  if (!variable) return [];
  const walks: Walk[] = [];
  const isWalkedAt = (pointer: Expression, site: Node): boolean =>
    mayPointAtTable(pointer.type) &&
    originsOf(pointer).some(
      (origin) => origin.kind === 'parameter' && origin.variable === variable && !dependsOnCount(site, origin),
    );
  const enter = (node: Node): void => {
    const walk = node.kind === 'loop' ? walkOf(node) : undefined;
    if (walk && isWalkedAt(walk.table, node)) walks.push({ stops: walk.stops, site: walk.site });
    if (node.kind === 'call') {
      for (const [at, given] of node.arguments.entries())
        if (isWalkedAt(given, node)) walks.push(...walksBy(node, at, unit, definition));
    }
    if (node.kind !== 'lambda' && node.kind !== 'sizeof') forEachChild(node, enter);
  };
  enter(definition);
  const isRewritten = ({ stops }: Walk): boolean =>
    usesIn(definition)
      .of(variable)
      .some((use) => mayWriteEntries(use, stops[0]?.[0]?.path[0], () => true));
  return walks.filter((walk) => !isRewritten(walk)).slice(0, MAX_WALKS);
}

/**
 * Whether a number that comes with the table decides if the walk is reached, so that only some tables need a sentinel:
 *     if (count < 0)
 *         for (count = 0; names[count]; count++) ;
 */
export function dependsOnCount(site: Node, origin: TableOrigin): boolean {
  const comesWithTable = (node: Node): boolean => {
    if (origin.kind === 'field')
      return node.kind === 'member' && node.field?.owner === origin.field.owner && isIntegral(node.type);
    return origin.kind === 'parameter' && isParameter(node) && isIntegral(node.type);
  };
  return isDecidedBy(site, (condition) => someNode(condition, comesWithTable));
}
