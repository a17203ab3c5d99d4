// Variables: those of blocks and parameter lists, and those of static scopes, which are bound on demand.

import type { Extent } from '../../preprocess/token.js';
import type * as ast from '../../syntax/ast.js';
import type { Variable } from '../symbols.js';
import type { Initializer } from '../tree.js';
import { qualified, UNKNOWN } from '../type-builders.js';
import { decay, isIntegral, isUnsizedArray } from '../type-queries.js';
import type { Type } from '../types.js';
import { wrap } from './arithmetic.js';
import { bindExpression } from './expressions.js';
import { bindInitializer, givenAway, valueInitializer } from './initializers.js';
import type { Lazy } from '../lazy.js';
import { withParents, type Mutable } from './nodes.js';
import type { BlockScope, Scope } from './scope.js';
import type { DeclaratorSite, Placed } from './sites.js';
import { enterTemplate } from './templates.js';
import { bindDeclaredType, deduceType, isDeduced } from './types.js';

const NO_ATTRIBUTES: readonly string[] = [];

function attributeNames(attributes: readonly ast.Attribute[]): readonly string[] {
  return attributes.length > 0 ? attributes.map(({ name }) => name) : NO_ATTRIBUTES;
}

export function localVariable(
  name: string,
  at: Extent,
  type: Type,
  attributes: readonly ast.Attribute[] = [],
): Mutable<Variable> {
  return {
    kind: 'variable',
    name,
    at,
    type,
    declaredType: type,
    storage: 'automatic',
    isGlobal: false,
    linkName: undefined,
    isDefined: true,
    parameterIndex: -1,
    initializer: undefined,
    attributes: attributeNames(attributes),
    hides: undefined,
  };
}

/** Each parameter is visible to those after it, as in `f(int n, int a[n])`. */
export function declareParameters(parameters: readonly ast.Parameter[], scope: BlockScope): Variable[] {
  return parameters.map((parameter, index) => {
    const { name, attributes } = parameter;
    const at = name ? { first: name, last: name } : parameter;
    const variable = localVariable(name?.text ?? '', at, bindDeclaredType(parameter, scope), attributes);
    variable.type = decay(variable.declaredType);
    variable.storage = 'parameter';
    variable.parameterIndex = index;
    if (name) scope.declare(name.text, variable);
    return variable;
  });
}

export function declareLocal(site: DeclaratorSite, declared: Type, scope: BlockScope): Variable {
  const { name, specifiers, attributes } = site;
  const variable = localVariable(name.text, name, withConstexpr(site, declared), attributes);
  if (specifiers.includes('static') || specifiers.includes('thread_local')) variable.storage = 'static';
  const outer = site.declarator?.initializer && scope.lookup(name.text, 'any');
  if (outer?.kind === 'variable') variable.hides = outer;
  scope.declare(name.text, variable);
  variable.initializer = bindVariableInitializer(site, variable.type, scope);
  variable.type = variable.declaredType = variable.initializer?.type ?? variable.type;
  return variable;
}

function withConstexpr({ specifiers }: DeclaratorSite, type: Type): Type {
  return qualified(type, specifiers.includes('constexpr'), false);
}

/** The initializer's type is the variable's, with `auto` deduced and `[]` given a length. */
function bindVariableInitializer(site: DeclaratorSite, declared: Type, scope: Scope): Initializer | undefined {
  const syntax = site.declarator?.initializer;
  const source = syntax && isDeduced(site.type) ? soleExpression(syntax) : undefined;
  if (syntax && syntax.kind !== 'arguments' && syntax.kind !== 'list' && mayHoldReference(site.type, declared))
    return bindInitializer(givenAway(syntax), declared, scope);
  if (!source) return syntax && bindInitializer(syntax, declared, scope);
  const value = bindExpression(source, scope);
  return valueInitializer(value, withConstexpr(site, deduceType(site.type, value.type, scope)));
}

/** An instance that we cannot work out, as of a specialization, and that is made for a reference: `Slot<int &>`. */
function mayHoldReference(written: ast.Type, declared: Type): boolean {
  if (declared.kind !== 'unknown' || written.kind !== 'named') return false;
  return (written.name.templateArguments ?? []).some(
    (given) => given.kind === 'type' && given.type.kind === 'reference',
  );
}

function soleExpression(syntax: ast.Initializer): ast.Expression | undefined {
  if (syntax.kind === 'arguments') return syntax.arguments.length === 1 ? syntax.arguments[0] : undefined;
  return syntax.kind === 'list' ? undefined : syntax;
}

/** The value of a `const` integer that is initialized with a constant. */
export function constantOf(variable: Variable): bigint | undefined {
  const { type } = variable;
  if (!type.isConst || type.isVolatile || !isIntegral(type) || variable.attributes.includes('weak')) return undefined;
  let { initializer } = variable;
  if (initializer?.kind === 'list-initializer') initializer = initializer.entries[0]?.initializer;
  return initializer?.kind === 'value-initializer' ? wrap(initializer.value.constant, type) : undefined;
}

/** A variable of a namespace or class, or one that a block declares `extern`. */
export class StaticVariable implements Variable {
  readonly kind = 'variable';
  readonly storage = 'static';
  readonly isGlobal = true;
  readonly parameterIndex = -1;
  readonly name: string;
  readonly at: Extent;
  readonly isDefined: boolean;
  readonly attributes: readonly string[];
  private readonly written: Lazy<Type>;
  private readonly lazyInitializer: Lazy<Initializer | undefined>;

  constructor(
    readonly main: Placed<DeclaratorSite>,
    private readonly sites: readonly Placed<DeclaratorSite>[] = [main],
  ) {
    const { site } = main;
    const scope = enterTemplate(main.scope, site.template);
    this.name = site.name.text;
    this.at = site.name;
    const isDeclaredOnly = site.specifiers.includes('extern') || (this.isMember && sites.length === 1);
    this.isDefined = site.declarator?.initializer !== undefined || !isDeclaredOnly;
    this.attributes = attributeNames(sites.flatMap((placed) => placed.site.attributes));
    this.written = scope.unit.lazy(() => withConstexpr(site, bindDeclaredType(site, scope)), UNKNOWN);
    this.lazyInitializer = scope.unit.lazy(() => {
      const initializer = bindVariableInitializer(site, this.written.get(), scope);
      return initializer && withParents(initializer);
    }, undefined);
  }

  /** It is declared through a typedef of a function type, and is no variable after all. */
  get isFunction(): boolean {
    return this.written.get().kind === 'function';
  }

  get type(): Type {
    const written = this.written.get();
    const needsInitializer = isUnsizedArray(written) || isDeduced(this.main.site.type);
    return (needsInitializer ? this.initializer?.type : undefined) ?? written;
  }

  get declaredType(): Type {
    return this.type;
  }

  get initializer(): Initializer | undefined {
    return this.lazyInitializer.get();
  }

  get linkName(): string | undefined {
    const { site, scope } = this.main;
    const isExtern = this.hasSpecifier('extern') || this.hasSpecifier('inline');
    const isInternal = this.hasSpecifier('static') || (scope.unit.isCpp && this.written.get().isConst && !isExtern);
    return scope.hasLinkage && !site.template && (this.isMember || !isInternal) ? scope.prefix + this.name : undefined;
  }

  private get isMember(): boolean {
    return this.main.scope.self.kind === 'record';
  }

  private hasSpecifier(specifier: ast.Specifier): boolean {
    return this.sites.some(({ site }) => site.specifiers.includes(specifier));
  }
}
