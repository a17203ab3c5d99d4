// Joins all the declarations of one name in one scope into an entity. Declarations that conflict make it unknown.

import type { Chunk } from '../../preprocess/unit.js';
import { aliased } from '../type-builders.js';
import { mentionsUnknown, sameType } from '../type-queries.js';
import type { Type } from '../types.js';
import { groupOverloads } from './functions.js';
import { resolveName } from './names.js';
import { bindTag, declaredTag } from './tags.js';
import { namesType, UNKNOWN_ENTITY, type DemandScope, type Entity, type Wanted } from './scope.js';
import { hasBody, isDeclarator, isTag, type DeclaratorSite, type Placed, type TagSite } from './sites.js';
import { aliasTemplate, classTemplate } from './templates.js';
import { typeKey } from './type-keys.js';
import { bindDeclaredType, bindType, bindTypedef } from './types.js';
import { StaticVariable } from './variables.js';

export function entityAt(all: readonly Placed[], wanted: Wanted, owner: DemandScope, name: string): Entity | undefined {
  if (all.length === 0) return undefined;
  const tags = all.filter(isTag);
  if (wanted === 'tag') return tags.length > 0 ? tagEntity(tags) : importedType(all, wanted);
  if (wanted === 'type') {
    if (owner.unit.isCpp && tags.length > 0) return owner.findOwn(name, 'tag');
    const typedefs = all.filter(isDeclarator).filter(({ site }) => site.kind === 'typedef');
    return typedefs.length > 0 ? typedefEntity(typedefs) : importedType(all, wanted);
  }
  const ordinary = all.filter((placed) => !isTag(placed));
  const sites = isMixed(ordinary) ? inOwnFile(ordinary) : ordinary;
  if (isMixed(sites)) return UNKNOWN_ENTITY;
  const values = sites.filter(({ site }) => site.kind !== 'typedef');
  return values.length > 0 ? valueEntity(values) : owner.findOwn(name, 'type');
}

/** They do not agree on whether the name is a type, an enumerator, or an object or function. */
function isMixed(sites: readonly Placed[]): boolean {
  const categoryOf = ({ site }: Placed): string => (site.kind === 'function' ? 'variable' : site.kind);
  return sites.length > 1 && new Set(sites.filter(({ site }) => site.kind !== 'using').map(categoryOf)).size > 1;
}

/** Where a header conflicts with the file being linted, we must have taken the wrong header. */
export function inOwnFile<Kind extends Placed>(sites: readonly Kind[]): readonly Kind[] {
  const own = sites.filter(({ scope }) => scope.chunk?.file === scope.unit.source.file);
  return own.length > 0 ? own : sites;
}

/** The first of several definitions, if they all agree. */
export function agreed<Kind extends Placed>(
  sites: readonly Kind[],
  agree: (a: Kind, b: Kind) => boolean,
): Kind | undefined {
  const [first, ...others] = sites.length > 1 ? inOwnFile(sites) : sites;
  return first && others.every((other) => agree(first, other)) ? first : undefined;
}

export function haveSameText(a: Placed, b: Placed): boolean {
  const [left, right] = [a.scope.chunk, b.scope.chunk];
  return left !== undefined && right !== undefined && left !== right && sameTokens(left, right);
}

function sameTokens(a: Chunk, b: Chunk): boolean {
  return a.tokens.length === b.tokens.length && a.tokens.every(({ text }, index) => text === b.tokens[index]?.text);
}

function importedType(sites: readonly Placed[], wanted: Wanted): Entity | undefined {
  return imports(sites, wanted).find(namesType);
}

/** What using-declarations bring in. */
export function imports(sites: readonly Placed[], wanted: Wanted): Entity[] {
  return sites.flatMap(({ site, scope }) =>
    site.kind === 'using' ? (resolveName(site.target, scope, wanted) ?? UNKNOWN_ENTITY) : [],
  );
}

function tagEntity(tags: readonly Placed<TagSite>[]): Entity | undefined {
  const general = tags.filter(({ site }) => !site.name.templateArguments);
  const [declared] = general;
  if (!declared) return undefined;
  const defined = general.filter(({ site }) => hasBody(site.type));
  const chosen = agreed(defined, haveSameText);
  if (declared.site.template?.length && declared.site.name.qualifiers.length === 0) {
    return classTemplate(
      chosen,
      tags.filter(({ site }) => site.name.templateArguments),
    );
  }
  if (chosen?.site.template) return UNKNOWN_ENTITY;
  const type = chosen ? bindType(chosen.site.type, chosen.scope) : declaredTag(declared.site.type, declared.scope);
  return { kind: 'type', type };
}

function typedefEntity(sites: readonly Placed<DeclaratorSite>[]): Entity {
  const typeOf = ({ site, scope }: Placed<DeclaratorSite>): Type => bindTypedef(site, scope);
  const chosen = agreed(sites, (a, b) => haveSameText(a, b) || typeKey(typeOf(a)) === typeKey(typeOf(b)));
  if (!chosen) return UNKNOWN_ENTITY;
  if (chosen.site.template) return aliasTemplate(chosen);
  return { kind: 'type', type: aliased(typeOf(chosen), chosen.site.name.text) };
}

function valueEntity(sites: readonly Placed[]): Entity {
  const declarators = sites.filter(isDeclarator);
  const imported = imports(sites, 'any');
  if (declarators.length > 0) return declaredValue(declarators, imported);
  if (imported.length > 0) return withImports(undefined, imported);
  const chosen = agreed(sites, haveSameText);
  if (chosen?.site.kind !== 'enumerator') return UNKNOWN_ENTITY;
  const type = bindTag(chosen.site.type, chosen.scope);
  return (type.kind === 'enum' ? type.enumeration.enumerators[chosen.site.index] : undefined) ?? UNKNOWN_ENTITY;
}

function declaredValue(sites: readonly Placed<DeclaratorSite>[], imported: readonly Entity[]): Entity {
  const main = sites.some(({ site }) => site.kind === 'function') ? undefined : mainVariableSite(sites);
  if (main === null) return UNKNOWN_ENTITY;
  const variable = main && new StaticVariable(main, sites);
  if (variable && !variable.isFunction) return variable;
  return withImports({ kind: 'functions', overloads: groupOverloads(sites) }, imported);
}

export function withImports(declared: Entity | undefined, imported: readonly Entity[]): Entity {
  const all = declared ? [declared, ...imported] : imported;
  if (all.length === 1 || !all.every((entity) => entity.kind === 'functions')) return all[0] ?? UNKNOWN_ENTITY;
  return { kind: 'functions', overloads: [...new Set(all.flatMap((entity) => entity.overloads))] };
}

/** The declaration that says most about a variable; `null` if they conflict. */
function mainVariableSite(sites: readonly Placed<DeclaratorSite>[]): Placed<DeclaratorSite> | null {
  if (sites.length === 1) return sites[0] ?? null;
  const initialized = sites.filter(({ site }) => site.declarator?.initializer);
  if (initialized.length > 0) return agreed(initialized, haveSameText) ?? null;
  const defined = sites.filter(({ site }) => !site.specifiers.includes('extern'));
  // `extern typeof(x) x;` says nothing new.
  const stated = sites.filter(({ site }) => site.type.kind !== 'typeof');
  const candidates = [defined, stated].find((list) => list.length > 0) ?? sites;
  const sizedFirst = candidates.toSorted((a, b) => Number(isUnsized(a)) - Number(isUnsized(b)));
  return agreed(sizedFirst, mayBeSameType) ?? null;
}

function isUnsized({ site }: Placed<DeclaratorSite>): boolean {
  return site.type.kind === 'array' && !site.type.length;
}

function mayBeSameType(a: Placed<DeclaratorSite>, b: Placed<DeclaratorSite>): boolean {
  const [left, right] = [bindDeclaredType(a.site, a.scope), bindDeclaredType(b.site, b.scope)];
  return mentionsUnknown(left) || mentionsUnknown(right) || sameType(left, right);
}
