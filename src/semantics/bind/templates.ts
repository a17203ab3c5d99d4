// Class and alias templates. An instance binds the same syntax again, in a scope that gives the parameters values.

import type * as ast from '../../syntax/ast.js';
import { memoized } from '../../source/memoized.js';
import { recordType, UNKNOWN, unknownNamed } from '../type-builders.js';
import { mentionsUnknown, recordOf } from '../type-queries.js';
import type { RecordInfo, Type } from '../types.js';
import { BoundRecord } from './records.js';
import { BlockScope, type Entity, type Scope, type Template, type TemplateArgument } from './scope.js';
import type { DeclaratorSite, Placed, TagSite, TemplateHead } from './sites.js';
import { argumentsKey } from './type-keys.js';
import { bindType, bindTypeOrValue } from './types.js';

/** A template that keeps making new instances of itself is followed no further than this. */
const MAX_INSTANCES = 200;
const MAX_ARGUMENTS_KEY_LENGTH = 400;

/** The scope inside a template's head. A parameter without an argument is unknown. */
export function enterTemplate(outer: Scope, head: TemplateHead, given: readonly TemplateArgument[] = []): Scope {
  if (!head) return outer;
  const scope = new BlockScope(outer);
  scope.isTemplated = true;
  head.forEach(({ name, isType }, index) => {
    if (name) scope.declare(name.text, parameterEntity(name.text, isType, given[index]));
  });
  return scope;
}

function parameterEntity(name: string, isType: boolean, given: TemplateArgument | undefined): Entity {
  if (isType) return { kind: 'type', type: given && !given.isValue ? given.type : unknownNamed(name) };
  return { kind: 'constant', type: given?.isValue ? given.type : UNKNOWN, value: given?.value };
}

export function bindTemplateArguments(name: ast.NamePart, scope: Scope): TemplateArgument[] {
  return (name.templateArguments ?? []).map((argument) => {
    const { type, expression } = bindTypeOrValue(argument, scope);
    const isValue = expression !== undefined && (expression.kind !== 'opaque' || expression.name === undefined);
    return { type, isValue, value: expression?.constant };
  });
}

function isKnown({ type, isValue, value }: TemplateArgument): boolean {
  return isValue ? value !== undefined : type.kind !== 'unknown';
}

function enterInstance({ site, scope }: Placed<DeclaratorSite | TagSite>, given: readonly TemplateArgument[]): Scope {
  // More arguments than parameters go into a pack, which we do not expand.
  const inner = enterTemplate(scope, site.template, given.length > (site.template?.length ?? 0) ? [] : given);
  inner.isInstance = true;
  inner.boundTypes = new Map();
  return inner;
}

class Instances implements Template {
  readonly kind = 'template';
  private readonly instances = new Map<string, Type>();

  constructor(
    private readonly make: (given: readonly TemplateArgument[], key: string) => Type,
    /** The class as its own definition sees it. */
    readonly generic?: () => Type | undefined,
  ) {}

  instantiate(given: readonly TemplateArgument[]): Type {
    const key = argumentsKey(given);
    const known = this.instances.get(key);
    if (known) return known;
    if (this.instances.size >= MAX_INSTANCES || key.length > MAX_ARGUMENTS_KEY_LENGTH) return UNKNOWN;
    this.instances.set(key, UNKNOWN);
    const type = this.make(given, key);
    this.instances.set(key, type);
    return type;
  }
}

/** The template's own class, for the `A<T, U>` of a member's definition. `A<T *, U>` and `A<T, T>` are specializations. */
export function genericRecordOf(entity: Entity | undefined, name: ast.NamePart, scope: Scope): Type | undefined {
  if (!(entity instanceof Instances)) return undefined;
  const spellings = new Set(name.templateArguments?.map(({ first }) => first.text));
  const given = bindTemplateArguments(name, scope);
  return spellings.size === given.length && !given.some(isKnown) ? entity.generic?.() : UNKNOWN;
}

export function aliasTemplate(alias: Placed<DeclaratorSite>): Template {
  const { nesting } = alias.scope.unit;
  return new Instances((given) => nesting.run(() => bindType(alias.site.type, enterInstance(alias, given)), UNKNOWN));
}

export function classTemplate(
  primary: Placed<TagSite> | undefined,
  specializations: readonly Placed<TagSite>[],
): Template {
  const definedBy = ({ site, scope }: Placed<TagSite>): Type =>
    bindType(site.type, enterTemplate(scope, site.template));
  const hasPartial = specializations.some(({ site }) => site.template?.length);
  const make = (given: readonly TemplateArgument[], key: string): Type => {
    if (specializations.length > 0) {
      const isComplete = given.length === (primary?.site.template?.length ?? given.length);
      if (hasPartial || !isComplete || !given.every((one) => isKnown(one) && !mentionsUnknown(one.type)))
        return UNKNOWN;
      const match = specializations.find(
        ({ site, scope }) => argumentsKey(bindTemplateArguments(site.name, scope)) === key,
      );
      if (match) return definedBy(match);
    }
    if (primary?.site.type.kind !== 'record') return UNKNOWN;
    if (!given.some(isKnown)) return definedBy(primary);
    const syntax = primary.site.type;
    const scope = enterInstance(primary, given);
    const findGeneric = (): RecordInfo | undefined => recordOf(definedBy(primary));
    return memoized(scope.boundTypes, syntax, () => recordType(new BoundRecord(syntax, scope, given, findGeneric)));
  };
  return new Instances(make, () => primary && definedBy(primary));
}
