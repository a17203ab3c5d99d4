// The places where a list of declarations declares each name. They come from syntax alone, so units share them.

import type * as ast from '../../syntax/ast.js';
import { Attached } from '../../source/attached.js';
import { memoized } from '../../source/memoized.js';
import type { Scope } from './scope.js';

/** The parameters of all the templates around a declaration; absent outside any. */
export type TemplateHead = readonly ast.TemplateParameter[] | undefined;

export interface DeclaratorSite {
  /** A `variable` may yet be a field, or a function that is declared through a typedef. */
  readonly kind: 'typedef' | 'variable' | 'function';
  readonly name: ast.Name;
  readonly template: TemplateHead;
  readonly type: ast.Type;
  readonly specifiers: readonly ast.Specifier[];
  readonly attributes: readonly ast.Attribute[];
  /** One of these two is present. */
  readonly declarator: ast.Declarator | undefined;
  readonly definition: ast.FunctionDefinition | undefined;
}

export interface TagSite {
  readonly kind: 'tag';
  readonly name: ast.Name;
  readonly template: TemplateHead;
  readonly type: ast.RecordType | ast.EnumType;
}

interface EnumeratorSite {
  readonly kind: 'enumerator';
  readonly type: ast.EnumType;
  readonly index: number;
}

interface UsingSite {
  readonly kind: 'using';
  readonly target: ast.Name;
}

export type Site = DeclaratorSite | TagSite | EnumeratorSite | UsingSite;

/** A site in one unit. The scope is the one that it is a member of, without its own template parameters. */
export type Placed<Kind extends Site = Site> = { readonly site: Kind; readonly scope: Scope };

export function isDeclarator(placed: Placed): placed is Placed<DeclaratorSite> {
  const { kind } = placed.site;
  return kind === 'typedef' || kind === 'variable' || kind === 'function';
}

export function isTag(placed: Placed): placed is Placed<TagSite> {
  return placed.site.kind === 'tag';
}

/** It stands in a class, but is no member. */
export function isFriend(declaration: ast.Declaration): boolean {
  return 'specifiers' in declaration && declaration.specifiers.includes('friend');
}

export function hasBody(type: ast.RecordType | ast.EnumType): boolean {
  return (type.kind === 'record' ? type.members : type.enumerators) !== undefined;
}

export function declaratorSite(
  { specifiers }: ast.SimpleDeclaration,
  declarator: ast.Declarator,
  name: ast.Name,
  template: TemplateHead,
): DeclaratorSite {
  const { type, attributes } = declarator;
  const kind = specifiers.includes('typedef') ? 'typedef' : type.kind === 'function' ? 'function' : 'variable';
  return { kind, name, template, type, specifiers, attributes, declarator, definition: undefined };
}

export function definitionSite(definition: ast.FunctionDefinition, template: TemplateHead): DeclaratorSite {
  const { name, type, specifiers, attributes } = definition;
  return { kind: 'function', name, template, type, specifiers, attributes, declarator: undefined, definition };
}

/** A function's head may have been parsed apart from the whole. */
export function isSameSite(a: DeclaratorSite, b: DeclaratorSite): boolean {
  return a.name === b.name || (a.kind === 'function' && a.name.last === b.name.last);
}

type SiteTable = Map<string, Site[]>;
const tables = new Attached<readonly ast.Declaration[], SiteTable>();

/** By the last part of the name. In C, tags and enumerators inside a struct belong to the scope around it. */
export function sitesIn(
  declarations: readonly ast.Declaration[],
  isCpp: boolean,
): ReadonlyMap<string, readonly Site[]> {
  return memoized(tables, declarations, () => {
    const collector = new SiteCollector(isCpp);
    for (const declaration of declarations) collector.addDeclaration(declaration, undefined);
    return collector.table;
  });
}

class SiteCollector {
  readonly table: SiteTable = new Map();

  constructor(private readonly isCpp: boolean) {}

  addDeclaration(declaration: ast.Declaration, template: TemplateHead): void {
    if (isFriend(declaration)) return;
    switch (declaration.kind) {
      case 'template':
        return this.addDeclaration(declaration.declaration, [...(template ?? []), ...declaration.parameters]);
      case 'function-definition':
        this.addTags(declaration.baseType, undefined, false);
        if (!declaration.isMacro) this.add(declaration.name.text, definitionSite(declaration, template));
        return;
      case 'declaration':
        this.addTags(declaration.baseType, template, declaration.declarators.length === 0);
        for (const declarator of declaration.declarators) {
          const { name } = declarator;
          if (name) this.add(name.text, declaratorSite(declaration, declarator, name, template));
        }
        return;
      case 'using':
        if (declaration.isNamespace) return;
        return this.add(declaration.name.text, { kind: 'using', target: declaration.name });
      case 'namespace-alias':
        return;
    }
  }

  private addTags(type: ast.Type, template: TemplateHead, standsAlone: boolean): void {
    if (type.kind !== 'record' && type.kind !== 'enum') return;
    const { name } = type;
    if (name && (standsAlone || hasBody(type))) this.add(name.text, { kind: 'tag', name, template, type });
    if (type.kind === 'enum') return this.addEnumerators(type);
    if (this.isCpp) return;
    for (const member of type.members ?? []) {
      if (member.kind === 'declaration') this.addTags(member.baseType, undefined, false);
    }
  }

  private addEnumerators(type: ast.EnumType): void {
    if (type.isScoped) return;
    type.enumerators?.forEach(({ name }, index) => {
      this.add(name.text, { kind: 'enumerator', type, index });
    });
  }

  private add(name: string, site: Site): void {
    memoized(this.table, name, (): Site[] => []).push(site);
  }
}
