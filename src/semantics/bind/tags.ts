// `struct`, `union`, `class` and `enum` specifiers: each definition gives one type, and each mention finds it.

import { posix } from 'node:path';
import { siteOf } from '../../preprocess/token.js';
import { memoized } from '../../source/memoized.js';
import { enumType, recordType, UNKNOWN, unknownNamed } from '../type-builders.js';
import type { Type } from '../types.js';
import { BoundEnum } from './enums.js';
import { enterQualifiers, resolveName, typeNamed } from './names.js';
import { BoundRecord } from './records.js';
import { BlockScope, type Scope } from './scope.js';
import { hasBody } from './sites.js';
import type * as ast from '../../syntax/ast.js';

type TagSyntax = ast.RecordType | ast.EnumType;

export function bindTag(syntax: TagSyntax, scope: Scope): Type {
  if (hasBody(syntax)) return scope.boundTypes.get(syntax) ?? defineTag(syntax, scope);
  const { name } = syntax;
  if (!name) return UNKNOWN;
  const entity = resolveName(name, scope, 'tag');
  return entity ? (typeNamed(entity, name, scope) ?? UNKNOWN) : declaredTag(syntax, scope.unit.global);
}

/** The type of a tag that the unit does not define, or defines in several ways. */
export function declaredTag(syntax: TagSyntax, scope: Scope): Type {
  const name = syntax.name?.text ?? '';
  if (syntax.kind === 'enum') {
    return syntax.underlying || syntax.isScoped
      ? enumType(new BoundEnum({ ...syntax, enumerators: undefined }, scope))
      : unknownNamed(`enum ${name}`);
  }
  const { unit, prefix } = scope;
  const fromLibrary = prefix === '' ? unit.libraryNames.declaredRecord(name) : undefined;
  return (
    fromLibrary ??
    memoized(unit.undefinedRecords, prefix + name, () =>
      recordType(new BoundRecord({ ...syntax, members: undefined, bases: [] }, scope)),
    )
  );
}

function defineTag(syntax: TagSyntax, scope: Scope): Type {
  const home = syntax.name ? enterQualifiers(syntax.name, scope, undefined) : scope;
  const type =
    syntax.kind === 'record' ? recordType(new BoundRecord(syntax, home)) : enumType(new BoundEnum(syntax, home));
  scope.boundTypes.set(syntax, type);
  if (scope instanceof BlockScope) declareInBlock(syntax, type, scope);
  return type;
}

function declareInBlock(syntax: TagSyntax, type: Type, scope: BlockScope): void {
  if (syntax.name) scope.declareTag(syntax.name.text, type);
  if (type.kind === 'enum' && !type.enumeration.isScoped) {
    for (const enumerator of type.enumeration.enumerators) scope.declare(enumerator.name, enumerator);
  }
  if (syntax.kind === 'enum' || scope.unit.isCpp) return;
  // In C, what a struct defines belongs to the block around it.
  for (const member of syntax.members ?? []) {
    const inner = member.kind === 'declaration' ? member.baseType : undefined;
    if ((inner?.kind === 'record' || inner?.kind === 'enum') && hasBody(inner)) bindTag(inner, scope);
  }
}

/** Tells a tag from all others: by its scope, or by its place if it is local, a specialization or has no name. */
export function fullNameOf(syntax: TagSyntax, scope: Scope): string {
  const name = scope.prefix + (syntax.name?.text ?? '');
  const isLocal = scope instanceof BlockScope && !scope.isTemplated;
  if (syntax.name && !syntax.name.templateArguments && !isLocal) return name;
  const { file, start } = siteOf(syntax.first);
  return `${name}@${posix.basename(file.path)}:${start}:${syntax.first.start}`;
}
