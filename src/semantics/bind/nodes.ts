// Construction of expression nodes. The common kinds are spelt out, since spreading an object is slow.

import type { Extent } from '../../preprocess/token.js';
import type { Variable } from '../symbols.js';
import type * as tree from '../tree.js';
import { UNKNOWN } from '../type-builders.js';
import { withoutReference } from '../type-queries.js';
import type { Field, Type } from '../types.js';
import { forEachChild } from '../walk.js';

/** A node or symbol while it is being built. */
export type Mutable<Built> = { -readonly [Key in keyof Built]: Built[Key] };

type ExpressionBase = Pick<tree.Expression, 'first' | 'last' | 'parent' | 'type' | 'constant' | 'isParenthesized'>;

const parent = undefined;
const isParenthesized = false;

export function expressionBase({ first, last }: Extent, type: Type, constant?: bigint): ExpressionBase {
  return { first, last, parent, type, constant, isParenthesized };
}

/** Sets `parent` throughout a finished tree. */
export function withParents<Root extends tree.Node>(root: Root): Root {
  let current: tree.Node = root;
  const adopt = (child: tree.Node): void => {
    const outer = current;
    child.parent = outer;
    current = child;
    forEachChild(child, adopt);
    current = outer;
  };
  forEachChild(root, adopt);
  return root;
}

export function literalNode(
  { first, last }: Extent,
  form: tree.Literal['form'],
  type: Type,
  constant?: bigint,
): tree.Literal {
  return { kind: 'literal', first, last, parent, type, constant, isParenthesized, form };
}

export function variableUse({ first, last }: Extent, variable: Variable, constant?: bigint): tree.VariableUse {
  const type = withoutReference(variable.type);
  return { kind: 'variable', first, last, parent, type, constant, isParenthesized, variable };
}

export function functionUse({ first, last }: Extent, symbol: tree.FunctionUse['symbol']): tree.FunctionUse {
  return { kind: 'function', first, last, parent, type: symbol.type, constant: undefined, isParenthesized, symbol };
}

export function opaqueNode(
  { first, last }: Extent,
  operands: readonly tree.Expression[],
  name?: string,
  type: Type = UNKNOWN,
): tree.Opaque {
  return { kind: 'opaque', first, last, parent, type, constant: undefined, isParenthesized, name, operands };
}

export function memberNode(
  { first, last }: Extent,
  object: tree.Expression,
  name: string,
  type: Type,
  field?: Field,
): tree.Member {
  return { kind: 'member', first, last, parent, type, constant: undefined, isParenthesized, object, name, field };
}

export function indexNode(
  { first, last }: Extent,
  base: tree.Expression,
  index: tree.Expression,
  type: Type,
): tree.Index {
  return { kind: 'index', first, last, parent, type, constant: undefined, isParenthesized, base, index };
}

export function dereferenceNode({ first, last }: Extent, operand: tree.Expression, type: Type): tree.Dereference {
  return { kind: 'dereference', first, last, parent, type, constant: undefined, isParenthesized, operand };
}

export function addressNode({ first, last }: Extent, operand: tree.Expression, type: Type): tree.AddressOf {
  return { kind: 'address', first, last, parent, type, constant: undefined, isParenthesized, operand };
}

export function castNode(
  { first, last }: Extent,
  operand: tree.Expression,
  written: Type,
  constant?: bigint,
): tree.Cast {
  const type = withoutReference(written);
  return {
    kind: 'cast',
    first,
    last,
    parent,
    type,
    constant,
    isParenthesized,
    operand,
    isToReference: type !== written,
  };
}

export function assignmentNode(
  { first, last }: Extent,
  operator: tree.Assignment['operator'],
  target: tree.Expression,
  value: tree.Expression,
): tree.Assignment {
  const [type, constant] = [target.type, undefined];
  return { kind: 'assignment', first, last, parent, type, constant, isParenthesized, operator, target, value };
}

export function callNode(
  { first, last }: Extent,
  callee: tree.Expression,
  given: readonly tree.Expression[],
  symbol: tree.Call['symbol'],
  type: Type,
): Mutable<tree.Call> {
  return {
    kind: 'call',
    first,
    last,
    parent,
    type,
    constant: undefined,
    isParenthesized,
    callee,
    arguments: given,
    symbol,
  };
}

export function temporaryNode(at: Extent, form: tree.Temporary['form'], initializer: tree.Initializer): tree.Temporary {
  return { kind: 'temporary', ...expressionBase(at, withoutReference(initializer.type)), form, initializer };
}
