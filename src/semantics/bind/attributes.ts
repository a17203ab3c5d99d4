// What attributes say about layout.

import type * as ast from '../../syntax/ast.js';
import { alignOf } from '../layout.js';
import type { Scope } from './scope.js';
import { bindTypeOrValue } from './types.js';

export function hasAttribute(attributes: readonly ast.Attribute[], name: string): boolean {
  return attributes.length > 0 && attributes.some((attribute) => attribute.name === name);
}

/** The declared type is not the one written, but a vector or an integer of another width. */
export function changesType(attributes: readonly ast.Attribute[]): boolean {
  return hasAttribute(attributes, 'vector_size') || hasAttribute(attributes, 'mode');
}

/** The strictest alignment asked for; `NaN` where an attribute has an effect on layout that we cannot work out. */
export function requestedAlignment(attributes: readonly ast.Attribute[], scope: Scope): number | undefined {
  if (hasAttribute(attributes, 'unknown') || hasAttribute(attributes, 'no_unique_address')) return NaN;
  const requests = attributes.filter(({ name }) => name === 'aligned').map((request) => alignmentOf(request, scope));
  return requests.length > 0 ? Math.max(1, ...requests) : undefined;
}

function alignmentOf({ argument, first, last }: ast.Attribute, scope: Scope): number {
  const { target } = scope.unit.arithmetic;
  if (!argument) return first === last ? target.maxAlignment : NaN;
  const { type, expression } = bindTypeOrValue(argument, scope);
  return Number((expression ? expression.constant : alignOf(type, target)) ?? NaN);
}
