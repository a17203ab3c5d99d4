// Construction of the syntax nodes that need no grammar.

import type { Extent, Token } from '../preprocess/token.js';
import type * as ast from './ast.js';

export const NONE: readonly never[] = [];

export function simpleName(token: Token): ast.Name {
  const { text } = token;
  return { text, templateArguments: undefined, qualifiers: NONE, isGlobal: false, first: token, last: token };
}

export function nameExpression(name: ast.Name): ast.NameExpression {
  return { kind: 'name', name, first: name.first, last: name.last };
}

/** A number or a character. */
export function literalOf(token: Token): ast.Literal {
  return { kind: 'literal', form: token.kind === 'number' ? 'number' : 'character', first: token, last: token };
}

export function builtinType(name: string, { first, last }: Extent): ast.BuiltinType {
  return { kind: 'builtin', name, isConst: false, isVolatile: false, first, last };
}

export function namedType(name: ast.Name): ast.NamedType {
  return { kind: 'named', name, isConst: false, isVolatile: false, first: name.first, last: name.last };
}

export function plainType(kind: 'opaque-type' | 'auto', { first, last }: Extent): ast.OpaqueType | ast.AutoType {
  return { kind, isConst: false, isVolatile: false, first, last };
}

/** The type that an operand spells, which may have been taken for a value. */
export function typeOfOperand(operand: ast.Expression | undefined, at: Extent): ast.Type {
  if (operand?.kind === 'type') return operand.type;
  return operand?.kind === 'name' ? namedType(operand.name) : plainType('opaque-type', at);
}
