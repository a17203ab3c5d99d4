// A canonical spelling of types, the same in every file, by which overloads and template instances are told apart.

import type { FunctionType, Type } from '../types.js';
import { unqualified } from '../type-builders.js';
import { decay } from '../type-queries.js';
import type { TemplateArgument } from './scope.js';

export function typeKey(type: Type): string {
  return `${unqualifiedKey(type)}${type.isConst ? ' const' : ''}${type.isVolatile ? ' volatile' : ''}`;
}

function unqualifiedKey(type: Type): string {
  switch (type.kind) {
    case 'unknown':
      return `?${type.alias ?? ''}`;
    case 'void':
      return 'void';
    case 'integer':
    case 'float':
      return type.name;
    case 'pointer':
      return `${typeKey(type.pointee)}*`;
    case 'reference':
      return `${typeKey(type.referent)}&`;
    case 'array':
      return `${typeKey(type.element)}[${type.length ?? ''}]`;
    case 'function':
      return `${typeKey(type.result)}(${parameterKeys(type).join(',')})`;
    case 'enum':
      return type.enumeration.fullName ?? type.enumeration.name;
    case 'record': {
      const { fullName, libraryName, name, templateArguments, length } = type.record;
      const suffix = templateArguments.length > 0 ? `<${templateArguments.map(typeKey).join(',')}>` : '';
      return fullName ?? `${libraryName ?? name}${suffix}${length ?? ''}`;
    }
  }
}

export function parameterKeys({ parameters, isVariadic }: FunctionType): string[] {
  const keys = (parameters ?? []).map((parameter) => typeKey(unqualified(decay(parameter))));
  return isVariadic ? [...keys, '...'] : keys;
}

export function argumentsKey(given: readonly TemplateArgument[]): string {
  return given.map(({ type, isValue, value }) => (isValue ? `${value ?? '?'}` : typeKey(type))).join(',');
}
