// A call through a field goes to the functions that the project stores in that field of that struct.
//   pump->start = start_slowly;  …  pump->start(&request);

import { siteOf } from '../../preprocess/token.js';
import { scalarValueOf } from '../../semantics/modification.js';
import { fieldOf } from '../../semantics/shapes.js';
import type { FunctionSymbol } from '../../semantics/symbols.js';
import type { Call, Expression, Node } from '../../semantics/tree.js';
import { fieldKey } from '../../semantics/type-names.js';
import { calledType } from '../../semantics/type-queries.js';
import type { Field } from '../../semantics/types.js';
import { nodesIn, withoutCasts } from '../../semantics/walk.js';
import { implicitSymbol } from '../callees/implicit-symbol.js';
import type { Survey } from '../callees/project.js';
import type { UnitFlow } from '../callees/unit-flow.js';

interface Store {
  readonly field: string;
  /** Absent for anything but the name of a function. */
  readonly stored?: { readonly name: string; readonly linkName: string | undefined; readonly path: string };
}

export const STORED_FUNCTIONS: Survey<Store> = {
  name: 'stored functions',
  mayTell: ({ tokens }) => tokens.some(({ text }) => text === '=' || text === '&'),
  collect: (chunk, _, { model }) => model.bind(chunk).declarations.flatMap(nodesIn).flatMap(storesAt),
};

function storesAt(node: Node): Store[] {
  if (node.kind === 'list-initializer')
    return node.entries.flatMap((entry) => storeOf(fieldOf(entry), scalarValueOf(entry.initializer)));
  const target = node.kind === 'assignment' ? node.target : node.kind === 'address' ? node.operand : undefined;
  const value = node.kind === 'assignment' ? node.value : undefined;
  return target?.kind === 'member' ? storeOf(target.field, value) : [];
}

function storeOf(field: Field | undefined, written: Expression | undefined): Store[] {
  const cast = written && withoutCasts(written);
  const value = cast?.kind === 'address' ? cast.operand : cast;
  if (
    !field ||
    !calledType(field.type) ||
    value?.constant === 0n ||
    (value?.kind === 'member' && value.field === field)
  )
    return [];
  const { name, linkName, at, method } = value?.kind === 'function' ? value.symbol : ({} as Partial<FunctionSymbol>);
  if (name === undefined || !at || method) return [{ field: fieldKey(field) }];
  return [{ field: fieldKey(field), stored: { name, linkName, path: siteOf(at.first).file.path } }];
}

/** Nothing unless all that is stored there is known. */
export function storedCalleesOf({ callee }: Call, unit: UnitFlow): FunctionSymbol[] | undefined {
  const member = callee.kind === 'dereference' ? callee.operand : callee;
  const type = calledType(member.type);
  if (member.kind !== 'member' || !member.field?.owner.isComplete || !type) return undefined;
  const { field, object } = member;
  const declaredIn = siteOf(field.at.first).file.path;
  // An initializer without designators names only the struct.
  const names = new Set([field.name, field.owner.name, object.type.alias ?? '']);
  const stores: Store[] = [];
  for (const name of names) {
    const { facts, isComplete } = name
      ? unit.project.survey(STORED_FUNCTIONS, { name, declaredIn })
      : { facts: [], isComplete: true };
    stores.push(...facts.filter((store) => store.field === fieldKey(field)));
    if (!isComplete || stores.some(({ stored }) => !stored)) return undefined;
  }
  const distinct = new Map(stores.flatMap(({ stored }) => (stored ? [[JSON.stringify(stored), stored]] : [])));
  return [...distinct.values()].map(({ name, linkName, path }) => {
    const own = unit.model.definitionsOf(name)[0]?.symbol;
    if (own && (linkName !== undefined || path === unit.source.file.path)) return own;
    return { ...implicitSymbol(name), type, linkName, ...(linkName === undefined && { definedIn: path }) };
  });
}
