// Structs, unions and classes. Each part, down to the type of one field, is bound when it is first read.

import type { Extent, Token } from '../../preprocess/token.js';
import type * as ast from '../../syntax/ast.js';
import type { Initializer } from '../tree.js';
import { UNKNOWN } from '../type-builders.js';
import type { Base, Field, RecordInfo, Type } from '../types.js';
import { LIBRARY_PATH } from '../../library/records.js';
import { hasAttribute, requestedAlignment } from './attributes.js';
import { ClassScope } from './class-scope.js';
import { bindDetached } from './expressions.js';
import { BoundFunction } from './functions.js';
import { bindInitializer } from './initializers.js';
import type { Lazy } from '../lazy.js';
import { withParents } from './nodes.js';
import type { Scope, TemplateArgument } from './scope.js';
import { isDeclarator, sitesIn } from './sites.js';
import { fullNameOf } from './tags.js';
import { argumentsKey } from './type-keys.js';
import { bindDeclaredType, bindType, countOf } from './types.js';

export class BoundRecord implements RecordInfo {
  readonly keyword: RecordInfo['keyword'];
  readonly name: string;
  readonly fullName: string;
  readonly at: Extent | undefined;
  readonly libraryName = undefined;
  readonly templateArguments: readonly Type[];
  readonly isTemplated: boolean;
  readonly isCpp: boolean;
  readonly isPacked: boolean;
  readonly hasNonPublicParts: boolean;
  readonly pack: number | undefined;
  /** Where its members are declared. In C, that is the scope around it. */
  readonly scope: Scope;
  readonly members: readonly ast.Declaration[];
  private readonly lazyBases: Lazy<readonly Base[]>;
  private readonly lazyAlignment: Lazy<number | undefined>;
  private knownFields: readonly BoundField[] | undefined;
  private knownMethods: readonly BoundFunction[] | undefined;
  private knownCompleteness: boolean | undefined;

  constructor(
    private readonly syntax: ast.RecordType,
    outer: Scope,
    given: readonly TemplateArgument[] = [],
    private readonly findGeneric?: () => RecordInfo | undefined,
  ) {
    const { first, members, attributes } = syntax;
    const { unit } = outer;
    this.keyword = syntax.keyword;
    this.name = syntax.name?.text ?? '';
    this.fullName = fullNameOf(syntax, outer) + (given.length > 0 ? `<${argumentsKey(given)}>` : '');
    this.at = members && (syntax.name ?? { first, last: first });
    this.templateArguments = given.map(({ type, isValue }) => (isValue ? UNKNOWN : type));
    this.isTemplated = outer.isTemplated;
    this.isCpp = unit.isCpp;
    this.isPacked = unit.arithmetic.target.packsAll === true || hasAttribute(attributes, 'packed');
    this.hasNonPublicParts = syntax.hasNonPublicData;
    this.pack = outer.chunk?.pack ?? unit.arithmetic.target.pack;
    this.members = members ?? [];
    this.scope = unit.isCpp ? new ClassScope(outer, this) : outer;
    const bindBase = ({ type, isVirtual }: ast.BaseClass): Base => ({ type: bindType(type, outer), isVirtual });
    this.lazyBases = unit.lazy(() => syntax.bases.map(bindBase), syntax.bases.length > 0 ? [UNKNOWN_BASE] : []);
    this.lazyAlignment = unit.lazy(() => requestedAlignment(attributes, outer), NaN);
  }

  get isComplete(): boolean {
    const { members, isComplete } = this.syntax;
    // A shipped model lists only the fields that all versions of its library have.
    if (this.scope.unit.source.file.path === LIBRARY_PATH) return false;
    return (this.knownCompleteness ??=
      members !== undefined && isComplete && !members.some((member) => this.mayHideFields(member)));
  }

  hides(constructorName: Token): boolean {
    return this.syntax.hiddenConstructors.includes(constructorName);
  }

  get generic(): RecordInfo | undefined {
    return this.findGeneric?.();
  }

  get bases(): readonly Base[] {
    return this.lazyBases.get();
  }

  get alignment(): number | undefined {
    return this.lazyAlignment.get();
  }

  get inheritsConstructors(): boolean {
    return this.members.some((member) => member.kind === 'using' && isConstructorName(member.name));
  }

  get fields(): readonly BoundField[] {
    return (this.knownFields ??= this.members
      .flatMap(fieldsDeclaredBy)
      .map((part, index) => new BoundField(this, index, part)));
  }

  get methods(): readonly BoundFunction[] {
    return (this.knownMethods ??= this.isCpp ? this.declareMethods() : []);
  }

  private declareMethods(): BoundFunction[] {
    return [...sitesIn(this.members, true).values()]
      .flatMap((sites) => sites.map((site) => ({ site, scope: this.scope })).filter(isDeclarator))
      .filter(({ site }) => site.kind === 'function')
      .map((placed) => new BoundFunction(placed, [placed], { owner: this }));
  }

  /** With Microsoft's extensions, `struct base;` inside a struct of C stands for all the fields of `base`. */
  private mayHideFields(member: ast.Declaration): boolean {
    if (member.kind !== 'declaration' || member.declarators.length > 0) return false;
    const { baseType } = member;
    return baseType.kind === 'record' ? !this.isCpp && baseType.name !== undefined : baseType.kind !== 'enum';
  }
}

const UNKNOWN_BASE: Base = { type: UNKNOWN, isVirtual: false };

export function isConstructorName({ qualifiers, text }: ast.Name): boolean {
  return qualifiers.at(-1)?.text === text;
}

interface FieldSyntax {
  readonly declaration: ast.SimpleDeclaration;
  /** Absent for an anonymous struct or union. */
  readonly declarator: ast.Declarator | undefined;
}

function fieldsDeclaredBy(declaration: ast.Declaration): FieldSyntax[] {
  if (declaration.kind !== 'declaration') return [];
  const { specifiers, declarators } = declaration;
  if (specifiers.includes('typedef') || specifiers.includes('static')) return [];
  if (isAnonymousRecord(declaration)) return [{ declaration, declarator: undefined }];
  return declarators.filter(({ type }) => type.kind !== 'function').map((declarator) => ({ declaration, declarator }));
}

export function isAnonymousRecord({ baseType, declarators }: ast.SimpleDeclaration): boolean {
  return declarators.length === 0 && baseType.kind === 'record' && !baseType.name;
}

const NO_ATTRIBUTES: readonly ast.Attribute[] = [];

export class BoundField implements Field {
  readonly name: string;
  readonly isUnnamed: boolean;
  private knownType: Type | undefined = undefined;
  private lazyInitializer: Lazy<Initializer | undefined> | undefined = undefined;
  private lazyWidth: Lazy<number | undefined> | undefined = undefined;

  constructor(
    readonly owner: BoundRecord,
    readonly index: number,
    readonly syntax: FieldSyntax,
  ) {
    const name = syntax.declarator?.name;
    this.name = name?.text ?? `#${index}`;
    this.isUnnamed = !name;
  }

  get at(): Extent {
    return this.syntax.declarator?.name ?? this.syntax.declaration.baseType;
  }

  get type(): Type {
    if (this.knownType) return this.knownType;
    const { declarator, declaration } = this.syntax;
    const { scope } = this.owner;
    this.knownType = UNKNOWN;
    const bind = (): Type => (declarator ? bindDeclaredType(declarator, scope) : bindType(declaration.baseType, scope));
    return (this.knownType = scope.unit.nesting.run(bind, UNKNOWN));
  }

  get isBitField(): boolean {
    return this.syntax.declarator?.bitWidth !== undefined;
  }

  get bitWidth(): number | undefined {
    const width = this.syntax.declarator?.bitWidth;
    if (!width) return undefined;
    const { scope } = this.owner;
    return (this.lazyWidth ??= scope.unit.lazy(() => countOf(bindDetached(width, scope)), undefined)).get();
  }

  get initializer(): Initializer | undefined {
    const syntax = this.syntax.declarator?.initializer;
    if (!syntax) return undefined;
    const { scope } = this.owner;
    const bind = (): Initializer => withParents(bindInitializer(syntax, this.type, scope));
    return (this.lazyInitializer ??= scope.unit.lazy<Initializer | undefined>(bind, undefined)).get();
  }

  get isMutable(): boolean {
    return this.syntax.declaration.specifiers.includes('mutable');
  }

  get isPacked(): boolean {
    return hasAttribute(this.attributes, 'packed');
  }

  get isNonString(): boolean {
    return hasAttribute(this.attributes, 'nonstring');
  }

  get alignment(): number | undefined {
    return requestedAlignment(this.attributes, this.owner.scope);
  }

  private get attributes(): readonly ast.Attribute[] {
    return this.syntax.declarator?.attributes ?? NO_ATTRIBUTES;
  }
}
