// From the syntax of a type to the type.

import type * as ast from '../../syntax/ast.js';
import { memoized } from '../../source/memoized.js';
import { namedType, nameExpression } from '../../syntax/nodes.js';
import type { Expression } from '../tree.js';
import {
  arrayOf,
  functionType,
  pointerTo,
  qualified,
  referenceTo,
  UNKNOWN,
  unknownNamed,
  unqualified,
} from '../type-builders.js';
import { decay } from '../type-queries.js';
import type { FunctionType, Type } from '../types.js';
import { changesType, hasAttribute, requestedAlignment } from './attributes.js';
import { bindDetached } from './expressions.js';
import { resolveName, spellName, typeNamed } from './names.js';
import { BlockScope, namesType, type Scope } from './scope.js';
import type { DeclaratorSite } from './sites.js';
import { bindTag } from './tags.js';
import { declareParameters } from './variables.js';

/** `auto` stands for `deduced`. */
export function bindType(syntax: ast.Type, scope: Scope, deduced: Type = UNKNOWN): Type {
  return qualified(bindUnqualified(syntax, scope, deduced), syntax.isConst, syntax.isVolatile);
}

function bindUnqualified(syntax: ast.Type, scope: Scope, deduced: Type): Type {
  switch (syntax.kind) {
    case 'builtin': {
      const type = scope.unit.arithmetic.builtin(syntax.name);
      return syntax.last.expansion?.isConditional ? { ...type, spelledBy: syntax.last } : type;
    }
    case 'named':
      return (
        typeNamed(resolveName(syntax.name, scope, 'type'), syntax.name, scope) ?? unknownNamed(spellName(syntax.name))
      );
    case 'pointer':
      return pointerTo(bindType(syntax.pointee, scope, deduced));
    case 'reference':
      return referenceTo(bindType(syntax.referent, scope, deduced));
    case 'array':
      return bindArray(syntax, scope);
    case 'function':
      return bindFunctionType(syntax, scope);
    case 'record':
    case 'enum':
      return bindTag(syntax, scope);
    case 'typeof':
      return memoized(scope.boundTypes, syntax, () => bindTypeOf(syntax, scope));
    case 'auto':
      return deduced;
    case 'opaque-type':
      return UNKNOWN;
  }
}

function bindArray({ element, length, brackets, isStatic }: ast.ArrayType, scope: Scope): Type {
  const lengthExpression = length && bindDetached(length, scope);
  return arrayOf(bindType(element, scope), countOf(lengthExpression), { lengthExpression, brackets, isStatic });
}

/** A constant as a length, width or index. */
export function countOf(expression: Expression | undefined): number | undefined {
  const count = Number(expression?.constant ?? NaN);
  return Number.isSafeInteger(count) && count >= 0 ? count : undefined;
}

export function bindFunctionType({ result, parameters, isVariadic }: ast.FunctionType, scope: Scope): FunctionType {
  const inner = new BlockScope(scope);
  const types = parameters && declareParameters(parameters, inner).map((parameter) => parameter.declaredType);
  return functionType(bindType(result, scope), types, isVariadic);
}

function bindTypeOf({ operand, first }: ast.TypeOf, scope: Scope): Type {
  const { type, expression } = bindTypeOrValue(operand, scope);
  if (first.text.includes('unqual')) return unqualified(type);
  if (first.text !== 'decltype' || !expression) return type;
  if (expression.kind === 'call') return expression.symbol?.type.result ?? type;
  if (expression.kind === 'dereference' || expression.kind === 'index') return referenceTo(type);
  if (expression.kind === 'variable') return expression.variable.type;
  return expression.kind === 'member' ? (expression.field?.type ?? type) : type;
}

/** The type of a variable, field or typedef, as far as its declaration alone tells. */
export function bindDeclaredType(
  { type, attributes }: Pick<DeclaratorSite, 'type' | 'attributes'>,
  scope: Scope,
): Type {
  if (hasAttribute(attributes, 'vector_size') && type.kind === 'opaque-type') return { ...UNKNOWN, isVector: true };
  return changesType(attributes) ? UNKNOWN : bindType(type, scope);
}

export function bindTypedef(site: DeclaratorSite, scope: Scope): Type {
  const type = bindDeclaredType(site, scope);
  const alignment = requestedAlignment(site.attributes, scope);
  return alignment === undefined ? type : { ...type, alignment };
}

export function isDeduced(syntax: ast.Type): boolean {
  if (syntax.kind === 'pointer') return isDeduced(syntax.pointee);
  return syntax.kind === 'reference' ? isDeduced(syntax.referent) : syntax.kind === 'auto';
}

/** The type of `auto x`, `auto *x` or `const auto &x` for a value of type `given`. */
export function deduceType(syntax: ast.Type, given: Type, scope: Scope): Type {
  const isReference = syntax.kind === 'reference';
  // `decltype(auto)` may give a reference.
  if (syntax.kind === 'auto' && syntax.first.text === 'decltype') return UNKNOWN;
  let deduced = isReference ? given : unqualified(decay(given));
  for (let part = isReference ? syntax.referent : syntax; part.kind === 'pointer'; part = part.pointee) {
    deduced = deduced.kind === 'pointer' ? deduced.pointee : UNKNOWN;
  }
  return bindType(syntax, scope, deduced);
}

/** An operand that the parser could only guess at, as in `sizeof(x)`. A type has no `expression`. */
export function bindTypeOrValue(
  syntax: ast.Expression,
  scope: Scope,
): { type: Type; expression: Expression | undefined } {
  const corrected = syntax.kind === 'type' ? (asValue(syntax.type, scope) ?? syntax) : syntax;
  const typeSyntax = corrected.kind === 'type' ? corrected.type : asType(corrected, scope);
  if (typeSyntax) return { type: bindType(typeSyntax, scope), expression: undefined };
  const expression = bindDetached(corrected, scope);
  return { type: expression.type, expression };
}

/** `x` or `x[1]` that was read as a type, where `x` is a value. */
export function asValue(syntax: ast.Type, scope: Scope): ast.Expression | undefined {
  if (syntax.kind === 'array') {
    const { element, length, brackets } = syntax;
    const base = length && element.kind === 'named' && asValue(element, scope);
    return base ? { kind: 'index', first: base.first, last: brackets.last, base, index: length } : undefined;
  }
  if (syntax.kind !== 'named' || syntax.isConst) return undefined;
  const entity = resolveName(syntax.name, scope, 'any');
  return entity && entity.kind !== 'unknown' && !namesType(entity) ? nameExpression(syntax.name) : undefined;
}

/** `T`, `(T)` or `T[2]` that was read as an expression, where `T` is a type. */
function asType(syntax: ast.Expression, scope: Scope): ast.Type | undefined {
  if (syntax.kind === 'parenthesized') return asType(syntax.operand, scope);
  if (syntax.kind === 'type') return syntax.type;
  const { first, last } = syntax;
  if (syntax.kind === 'index') {
    const element = syntax.base.kind === 'name' && asType(syntax.base, scope);
    if (!element) return undefined;
    const { index: length } = syntax;
    return {
      kind: 'array',
      first,
      last,
      isConst: false,
      isVolatile: false,
      element,
      length,
      brackets: length,
      isStatic: false,
    };
  }
  if (syntax.kind !== 'name' || !namesType(resolveName(syntax.name, scope, 'any'))) return undefined;
  return namedType(syntax.name);
}
