// The nodes for the declarations of a chunk, a class or a block. Entities of static scopes come from name lookup.

import { siteOf, type Extent, type Token } from '../../preprocess/token.js';
import type * as ast from '../../syntax/ast.js';
import type { FunctionSymbol, Variable } from '../symbols.js';
import type { Declaration, FieldDeclaration, Initializer, RecordDefinition } from '../tree.js';
import { aliased, UNKNOWN } from '../type-builders.js';
import { allFields } from '../type-queries.js';
import { ClassScope } from './class-scope.js';
import { noteClash } from './conflicts.js';
import { bindDefinition } from './definitions.js';
import { BoundFunction } from './functions.js';
import { enterQualifiers, resolveName, resolveNamespace } from './names.js';
import { BoundRecord, isAnonymousRecord } from './records.js';
import { BlockScope, DemandScope, Scope, UNKNOWN_ENTITY, type Entity } from './scope.js';
import {
  declaratorSite,
  definitionSite,
  isFriend,
  isSameSite,
  type DeclaratorSite,
  type Placed,
  type TemplateHead,
} from './sites.js';
import { declareBindings } from './structured-bindings.js';
import { enterTemplate } from './templates.js';
import { asValue, bindDeclaredType, bindType, bindTypedef } from './types.js';
import { declareLocal, StaticVariable } from './variables.js';

export function bindDeclaration(syntax: ast.Declaration, scope: Scope, template?: TemplateHead): Declaration[] {
  switch (syntax.kind) {
    case 'template':
      return bindDeclaration(syntax.declaration, scope, [...(template ?? []), ...syntax.parameters]);
    case 'function-definition': {
      if (isFriend(syntax)) return [bindFriend(syntax, scope, template)];
      const placed = place(definitionSite(syntax, template), scope);
      const symbol = scope instanceof BlockScope ? declareNestedFunction(placed, scope) : functionAt(placed);
      if (!(scope instanceof BlockScope)) noteClash(placed.site, scope);
      return [...bindRecordDefinition(syntax.baseType, scope), bindDefinition(syntax, placed, symbol)];
    }
    case 'declaration':
      return bindSimpleDeclaration(syntax, scope, template);
    default:
      if (scope instanceof BlockScope) bindUsing(syntax, scope);
      return [];
  }
}

/** A friend sees the names of the class, and has no `this`. */
function bindFriend(syntax: ast.FunctionDefinition, members: Scope, template: TemplateHead): Declaration {
  const scope = withoutLinkage(members);
  scope.self = UNKNOWN;
  const placed = { site: definitionSite(syntax, template), scope };
  return bindDefinition(syntax, placed, new BoundFunction(placed));
}

function bindSimpleDeclaration(syntax: ast.SimpleDeclaration, scope: Scope, template: TemplateHead): Declaration[] {
  const nodes: Declaration[] = bindRecordDefinition(syntax.baseType, enterTemplate(scope, template));
  if (scope instanceof BlockScope && isAnonymousRecord(syntax)) hideFieldNames(nodes, scope);
  for (const declarator of syntax.declarators) {
    const { name, bindings } = declarator;
    const at = { first: declarator === syntax.declarators[0] ? syntax.first : declarator.first, last: declarator.last };
    if (bindings && scope instanceof BlockScope)
      nodes.push(...declareBindings(declarator, scope).map((each) => variableNode(each.at, each, each.initializer)));
    if (!name) continue;
    const site = declaratorSite(syntax, declarator, name, template);
    const node = scope instanceof BlockScope ? bindInBlock(site, at, scope) : bindInStaticScope(place(site, scope), at);
    if (node) nodes.push(node);
  }
  return nodes;
}

function place(site: DeclaratorSite, scope: Scope): Placed<DeclaratorSite> {
  return { site, scope: enterQualifiers(site.name, scope, site.template) };
}

function bindRecordDefinition(syntax: ast.Type, scope: Scope): RecordDefinition[] {
  if (syntax.kind === 'enum' && syntax.enumerators) bindType(syntax, scope);
  const type = syntax.kind === 'record' && syntax.members ? bindType(syntax, scope) : undefined;
  if (type?.kind !== 'record' || !(type.record instanceof BoundRecord)) return [];
  const { record } = type;
  const members: (FieldDeclaration | Declaration)[] = [];
  let next = 0;
  for (const member of record.members) {
    if (record.isCpp) members.push(...bindDeclaration(member, record.scope));
    else if (member.kind === 'declaration') members.push(...bindRecordDefinition(member.baseType, scope));
    for (let field = record.fields[next]; field?.syntax.declaration === member; field = record.fields[++next]) {
      const { last } = field.syntax.declarator ?? member;
      members.push({ kind: 'field-declaration', first: member.first, last, parent: undefined, field });
      // Later declarations in the block must not change what the field's type means.
      if (scope instanceof BlockScope) void field.type;
    }
  }
  return [{ kind: 'record-definition', first: syntax.first, last: syntax.last, parent: undefined, record, members }];
}

function bindInStaticScope(placed: Placed<DeclaratorSite>, at: Extent): Declaration | undefined {
  const { site, scope } = placed;
  if (site.kind === 'typedef') return typedefNode(at, site, enterTemplate(scope, site.template));
  if (site.kind === 'function') return prototypeNode(at, functionAt(placed));
  if (scope instanceof ClassScope && !site.specifiers.includes('static')) return undefined;
  const entity = declaredEntity(placed);
  if (entity?.kind === 'functions') return prototypeNode(at, functionAt(placed));
  const hasInitializer = site.declarator?.initializer !== undefined;
  const isIt = entity instanceof StaticVariable && (!hasInitializer || isSameSite(entity.main.site, site));
  const variable = isIt ? entity : new StaticVariable(placed);
  return variableNode(at, variable, hasInitializer ? variable.initializer : undefined);
}

function declaredEntity({ site, scope }: Placed<DeclaratorSite>): Entity | undefined {
  const owner = scope instanceof DemandScope ? scope : scope.parent;
  return owner instanceof DemandScope ? owner.findOwn(site.name.text, 'any') : undefined;
}

/** The symbol that lookup gives for this declaration, or else one of its own. */
function functionAt(placed: Placed<DeclaratorSite>): FunctionSymbol {
  const { site, scope } = placed;
  const home = scope instanceof ClassScope ? scope : scope.parent;
  const owner = home instanceof ClassScope ? home.record : undefined;
  const entity = owner ? undefined : declaredEntity(placed);
  const candidates = owner?.methods ?? (entity?.kind === 'functions' ? entity.overloads : []);
  const isIt = (symbol: FunctionSymbol): boolean =>
    symbol.name === site.name.text && symbol instanceof BoundFunction && symbol.isDeclaredAt(site);
  return candidates.find(isIt) ?? new BoundFunction({ site, scope: withoutLinkage(scope) }, [placed], { owner });
}

function withoutLinkage(outer: Scope): Scope {
  const scope = new Scope(outer.unit, outer);
  scope.hasLinkage = false;
  return scope;
}

function declareNestedFunction(placed: Placed<DeclaratorSite>, scope: BlockScope): FunctionSymbol {
  const symbol = new BoundFunction(placed);
  scope.declare(symbol.name, { kind: 'functions', overloads: [symbol] });
  return symbol;
}

function bindInBlock(written: DeclaratorSite, at: Extent, scope: BlockScope): Declaration {
  if (written.kind === 'typedef') {
    const node = typedefNode(at, written, scope);
    scope.declare(node.name, { kind: 'type', type: aliased(node.type, node.name) });
    return node;
  }
  const site = withImpliedStorage(asConstruction(written, scope) ?? written);
  const type = bindDeclaredType(site, scope);
  if (type.kind === 'function' || site.specifiers.includes('extern')) {
    return bindExternal(site, type.kind === 'function', at, scope);
  }
  const variable = declareLocal(site, type, scope);
  return variableNode(at, variable, variable.initializer);
}

/** Macros before a type that say nothing of where the variable lives. */
const NO_STORAGE_CLASS = /^__|[a-z]|UNUSED|ALIGN|CONST|VOLATILE|REG|AUTO|FAR|NEAR|SIGNED|LONG/;

/** An imported variable is `extern`, and an unknown macro before the type may stand for that or for `static`. */
function withImpliedStorage(site: DeclaratorSite): DeclaratorSite {
  const { attributes, specifiers, declarator } = site;
  if (attributes.length === 0 || specifiers.length > 0) return site;
  const mayBeStorageClass = ({ name, first, last }: ast.Attribute): boolean =>
    name === 'unknown' && first === last && isBefore(first, site.name.first) && !NO_STORAGE_CLASS.test(first.text);
  if (!attributes.some((attribute) => attribute.name === 'dllimport' || mayBeStorageClass(attribute))) return site;
  return { ...site, specifiers: [declarator?.initializer ? 'static' : 'extern'] };
}

function isBefore(token: Token, other: Token): boolean {
  return siteOf(token).start < siteOf(other).start;
}

/** `Lock lock(mutex_);` reads as a prototype to a parser that cannot see the members of the class. */
function asConstruction(site: DeclaratorSite, scope: Scope): DeclaratorSite | undefined {
  const { type, declarator } = site;
  if (type.kind !== 'function' || !type.parameters?.length || !declarator || !scope.unit.isCpp) return undefined;
  const values = type.parameters.map((parameter) => (parameter.name ? undefined : asValue(parameter.type, scope)));
  if (!values.every((value) => value !== undefined)) return undefined;
  const initializer: ast.ArgumentList = { kind: 'arguments', first: type.first, last: type.last, arguments: values };
  return {
    ...site,
    kind: 'variable',
    type: type.result,
    declarator: { ...declarator, type: type.result, initializer },
  };
}

/** A block's prototype or `extern` names what the file declares, if it does. */
function bindExternal(site: DeclaratorSite, isFunction: boolean, at: Extent, block: BlockScope): Declaration {
  const { unit, chunk } = block;
  const scope = new Scope(unit, block);
  scope.hasLinkage = true;
  scope.self = UNKNOWN;
  const placed = { site, scope };
  const outer = (chunk ? unit.namespaceOf(chunk) : unit.global).findOwn(site.name.text, 'any');
  if (isFunction) {
    const [only, ...others] = outer?.kind === 'functions' ? outer.overloads : [];
    const symbol = only && others.length === 0 ? only : new BoundFunction(placed);
    block.declare(symbol.name, outer?.kind === 'functions' ? outer : { kind: 'functions', overloads: [symbol] });
    return prototypeNode(at, symbol);
  }
  const variable = outer?.kind === 'variable' ? outer : new StaticVariable(placed);
  block.declare(variable.name, variable);
  return variableNode(at, variable, undefined);
}

/** The members of a block's anonymous union are names of the block, which we do not follow. */
function hideFieldNames(nodes: readonly Declaration[], scope: BlockScope): void {
  for (const node of nodes) {
    if (node.kind !== 'record-definition') continue;
    for (const field of allFields(node.record)) scope.declare(field.name, UNKNOWN_ENTITY);
  }
}

function bindUsing(syntax: ast.Using | ast.NamespaceAlias, scope: BlockScope): void {
  if (syntax.kind === 'namespace-alias') {
    const target = resolveNamespace(syntax.target, scope);
    scope.declare(syntax.name.text, target ? { kind: 'namespace', scope: target } : UNKNOWN_ENTITY);
  } else if (syntax.isNamespace) {
    const used = resolveNamespace(syntax.name, scope);
    if (used) scope.useNamespace(used);
  } else scope.declare(syntax.name.text, resolveName(syntax.name, scope, 'any') ?? UNKNOWN_ENTITY);
}

function typedefNode({ first, last }: Extent, site: DeclaratorSite, scope: Scope): Declaration & { kind: 'typedef' } {
  return { kind: 'typedef', first, last, parent: undefined, name: site.name.text, type: bindTypedef(site, scope) };
}

function prototypeNode({ first, last }: Extent, symbol: FunctionSymbol): Declaration {
  return { kind: 'prototype', first, last, parent: undefined, symbol };
}

export function variableNode(
  { first, last }: Extent,
  variable: Variable,
  initializer: Initializer | undefined,
): Declaration {
  return { kind: 'variable-declaration', first, last, parent: undefined, variable, initializer };
}
