// Lowers specifiers to a base type, and applies declarators to it from the outside in.

import type { Extent } from '../../preprocess/token.js';
import type * as ast from '../ast.js';
import { NONE, plainType } from '../nodes.js';
import type { DeclaratorNote } from '../render/notes.js';
import type { Node } from '../tree-sitter/tree-reader.js';
import { lowerDeclarations } from './declarations.js';
import { lowerExpression } from './expressions.js';
import type { Lowering } from './lowering.js';

export interface AppliedDeclarator {
  readonly type: ast.Type;
  /** Absent in a type name. */
  readonly note: DeclaratorNote | undefined;
  /** The parameter list nearest to the name. */
  readonly parameters: Node | undefined;
}

export function joinAttributes(
  shared: readonly ast.Attribute[],
  own: readonly ast.Attribute[] = NONE,
): readonly ast.Attribute[] {
  return shared.length + own.length === 0 ? NONE : [...shared, ...own];
}

/** The children of a declaration, parameter or type name that follow its specifiers. */
export function afterSpecifiers(node: Node): readonly Node[] {
  return node.children.slice(node.children[1]?.type === 'type_qualifier' ? 2 : 1);
}

export function lowerTypeName(from: Lowering, node: Node): ast.Type {
  const base = lowerBaseType(from, node, from.expectNote(node, 'specifiers').base);
  const declarator = node.children.length > 1 ? afterSpecifiers(node)[0] : undefined;
  return declarator ? applyDeclarator(from, declarator, base).type : base;
}

/** `node` is the declaration, parameter or type name that the specifiers start. */
export function lowerBaseType(from: Lowering, node: Node, base: ast.Type): ast.Type {
  if (base.kind !== 'record' && base.kind !== 'enum') return base;
  const [body] = from.child(node, 0).children;
  if (!body) return base;
  if (base.kind === 'record') return { ...base, members: lowerDeclarations(from, body.children) };
  return { ...base, enumerators: body.children.map((enumerator) => lowerEnumerator(from, enumerator)) };
}

function lowerEnumerator(from: Lowering, node: Node): ast.Enumerator {
  const value = node.children[1];
  return { name: from.first(node), value: value && lowerExpression(from, value) };
}

export function applyDeclarator(from: Lowering, declarator: Node, base: ast.Type): AppliedDeclarator {
  const first = from.first(declarator);
  const last = from.last(declarator);
  const { depth } = from.nesting;
  let type = base;
  let parameters: Node | undefined;
  let node: Node | undefined = declarator;
  while (node && !node.type.endsWith('identifier')) {
    from.nesting.enter(first);
    const inner = innerDeclarator(node);
    if (node.type.endsWith('function_declarator')) {
      parameters = from.child(node, -1);
      type = lowerFunctionType(from, parameters, type, { first, last });
    } else if (node.type.endsWith('array_declarator')) {
      type = lowerArrayType(from, node, inner, type, { first, last });
    } else if (node.type.endsWith('pointer_declarator')) {
      const { isConst, isVolatile, isToMember } = from.expectNote(node, 'pointer');
      type = isToMember
        ? plainType('opaque-type', { first, last })
        : { kind: 'pointer', pointee: type, isConst, isVolatile, first, last };
    } else if (node.type.endsWith('reference_declarator')) {
      const isRvalue = from.piece(node.first).word === '&&';
      type = { kind: 'reference', referent: type, isRvalue, isConst: false, isVolatile: false, first, last };
    } else if (!node.type.endsWith('parenthesized_declarator')) {
      throw from.mismatch(node);
    }
    node = inner;
  }
  from.nesting.depth = depth;
  return { type, note: node && from.expectNote(node, 'declarator'), parameters };
}

export function lowerFunctionType(from: Lowering, list: Node, result: ast.Type, at: Extent): ast.FunctionType {
  const { isConst, isVariadic, isUnspecified, trailingResult } = from.expectNote(list, 'parameters');
  return {
    kind: 'function',
    result: trailingResult ?? result,
    parameters: isUnspecified ? undefined : list.children.map((parameter) => lowerParameter(from, parameter)),
    isVariadic,
    isConst,
    isVolatile: false,
    first: at.first,
    last: at.last,
  };
}

export function lowerParameter(from: Lowering, node: Node): ast.Parameter {
  const specifiers = from.expectNote(node, 'specifiers');
  const [declarator, value] = afterSpecifiers(node);
  if (!declarator) throw from.mismatch(node);
  const { type, note } = applyDeclarator(from, declarator, lowerBaseType(from, node, specifiers.base));
  return {
    name: note?.name?.last,
    type,
    defaultValue: value && lowerExpression(from, value),
    attributes: joinAttributes(specifiers.attributes, note?.attributes),
    first: from.first(node),
    last: from.last(node),
  };
}

function innerDeclarator({ children: [child] }: Node): Node | undefined {
  return child && (child.type.endsWith('declarator') || child.type.endsWith('identifier')) ? child : undefined;
}

function lowerArrayType(
  from: Lowering,
  node: Node,
  inner: Node | undefined,
  element: ast.Type,
  at: Extent,
): ast.ArrayType {
  const open = from.piece(inner ? inner.last + 1 : node.first);
  const length = node.children[inner ? 1 : 0];
  return {
    kind: 'array',
    element,
    length: length && lowerExpression(from, length),
    brackets: { first: open.first, last: from.last(node) },
    isStatic: open.note?.kind === 'static-length',
    isConst: false,
    isVolatile: false,
    first: at.first,
    last: at.last,
  };
}
