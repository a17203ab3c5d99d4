// Qualified names: from `a::B<int>::c` to an entity.

import type * as ast from '../../syntax/ast.js';
import { UNKNOWN } from '../type-builders.js';
import type { Type } from '../types.js';
import { BoundEnum } from './enums.js';
import { NamespaceScope } from './namespace-scope.js';
import { BoundRecord } from './records.js';
import { Scope, type Entity, type Wanted } from './scope.js';
import type { TemplateHead } from './sites.js';
import { bindTemplateArguments, enterTemplate, genericRecordOf } from './templates.js';

export function resolveName(name: ast.Name, scope: Scope, wanted: Wanted): Entity | undefined {
  if (name.qualifiers.length === 0 && !name.isGlobal) return scope.lookup(name.text, wanted);
  return resolveScope(name.qualifiers, name.isGlobal, scope, false)?.find?.(name.text, wanted);
}

export function resolveNamespace(name: ast.Name, scope: Scope): NamespaceScope | undefined {
  const found = resolveScope([...name.qualifiers, name], name.isGlobal, scope, false);
  return found instanceof NamespaceScope ? found : undefined;
}

/** The type that a name stands for, given what it resolves to. */
export function typeNamed(entity: Entity | undefined, name: ast.NamePart, scope: Scope): Type | undefined {
  if (entity?.kind === 'template') return entity.instantiate(bindTemplateArguments(name, scope));
  if (entity?.kind !== 'type') return undefined;
  if (!name.templateArguments) return entity.type;
  // Within a class template, its name alone is the class, but with arguments it is the template again.
  const inner = memberScopeOf(entity.type);
  const outer = inner?.parent?.parent?.lookup(name.text, 'type');
  return outer?.kind === 'template' ? typeNamed(outer, name, scope) : UNKNOWN;
}

export function memberScopeOf(type: Type): Scope | undefined {
  if (type.kind === 'record' && type.record instanceof BoundRecord) return type.record.scope;
  return type.kind === 'enum' && type.enumeration instanceof BoundEnum ? type.enumeration.scope : undefined;
}

/** The scope for the rest of a declaration of `A::name`, which sees the members of `A`. */
export function enterQualifiers(name: ast.Name, scope: Scope, template: TemplateHead): Scope {
  if (name.qualifiers.length === 0) return scope;
  const owner = resolveScope(name.qualifiers, name.isGlobal, enterTemplate(scope, template), Boolean(template?.length));
  const inner = new Scope(scope.unit, owner ?? scope);
  inner.chunk = scope.chunk;
  return inner;
}

/** With `isGeneric`, `A<T>` is the template's own definition. */
function resolveScope(
  parts: readonly ast.NamePart[],
  isGlobal: boolean,
  scope: Scope,
  isGeneric: boolean,
): Scope | undefined {
  let current: Scope | undefined = isGlobal ? scope.unit.global : undefined;
  for (const part of parts) {
    const entity: Entity | undefined = current ? current.find?.(part.text, 'type') : scope.lookup(part.text, 'type');
    if (entity?.kind === 'namespace') current = entity.scope;
    else if (!entity && current instanceof NamespaceScope && current.isStd) current = current.child(part.text);
    else {
      const type = (isGeneric ? genericRecordOf(entity, part, scope) : undefined) ?? typeNamed(entity, part, scope);
      current = type && memberScopeOf(type);
    }
    if (!current) return undefined;
  }
  return current;
}

/** As written, without template arguments. */
export function spellName({ qualifiers, text }: ast.Name): string {
  return qualifiers.length === 0 ? text : [...qualifiers.map((part) => part.text), text].join('::');
}
