// Finds the definitions that a call into another file may reach.

import type { UnitFlow } from '../../flow/callees/unit-flow.js';
import { siteOf } from '../../preprocess/token.js';
import type { FunctionSymbol } from '../../semantics/symbols.js';
import type { FunctionDefinition } from '../../semantics/tree.js';
import { pointeeOf } from '../../semantics/type-queries.js';
import type { FunctionType, Type } from '../../semantics/types.js';
import { isWithin, parentOf } from '../../source/paths.js';
import { attempt } from '../../source/system-error.js';

/** A name with more rival definitions than this counts as unseen. */
export const MAX_DEFINING_FILES = 8;

/** The names under which the index may list the function. A macro may have renamed it. */
export function indexNamesOf({ name, at, method }: FunctionSymbol, linkName: string): string[] {
  const qualified = (linkName.split('(')[0] ?? name).split('::').slice(-2).join('::');
  const names = new Set(method ? [qualified] : [qualified, name]);
  for (let macro = at?.first.expansion; macro; macro = macro.parent) names.add(macro.macroName);
  return [...names];
}

/** Of several programs in one tree, a caller belongs to the one whose files lie nearest. */
export function nearestTo(caller: string, files: readonly string[]): string[] {
  for (let folder = parentOf(caller); ; folder = parentOf(folder)) {
    const near = files.filter((path) => isWithin(folder, path));
    if (near.length > 0 || parentOf(folder) === folder) return near.length > 0 ? near : [...files];
  }
}

/** What a caller and a definition must agree on to be speaking of one function. */
export function signatureOf({ parameters }: FunctionType): string | null {
  const kindOf = (type: Type): string =>
    pointeeOf(type) || type.kind === 'reference' ? '*' : type.kind === 'unknown' ? '?' : '=';
  return parameters?.map(kindOf).join('') ?? null;
}

function fits(wanted: string | null, { type }: FunctionSymbol): boolean {
  const own = signatureOf(type);
  if (own === null || wanted === null) return true;
  return (
    own.length === wanted.length && [...own].every((kind, at) => [kind, '?'].includes(wanted[at] ?? '') || kind === '?')
  );
}

export interface Callee {
  readonly name: string;
  readonly linkName: string | undefined;
  readonly signature: string | null;
}

export interface Found {
  readonly definition: FunctionDefinition;
  readonly unit: UnitFlow;
}

/** Each version once. A weak definition gives way to another, and is left out. */
export function definitionsIn(units: readonly UnitFlow[], { name, linkName, signature }: Callee): Found[] {
  const found = new Map<number, Found>();
  for (const unit of units) {
    for (const definition of attempt(() => unit.model.definitionsOf(name)) ?? []) {
      const { symbol, first } = definition;
      if (!symbol || symbol.linkName !== linkName || symbol.definition !== definition || !fits(signature, symbol))
        continue;
      if (!found.has(siteOf(first).start)) found.set(siteOf(first).start, { definition, unit });
    }
  }
  return [...found.values()];
}
