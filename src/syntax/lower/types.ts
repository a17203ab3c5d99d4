// Lowers specifiers to a base type, and applies declarators to it from the outside in.

import type { Extent } from '../../preprocess/token.js';
import type * as ast from '../ast.js';
import type { Aside, DeclaratorNote, EnumNote, RecordNote, SpecifiersNote } from '../render/notes.js';
import type { Node } from '../tree-sitter/tree-reader.js';
import { lowerDeclarations } from './declarations.js';
import { lowerExpression } from './expressions.js';
import type { Lowering } from './lowering.js';
import { lowerAside, lowerAttributes, lowerName, NONE } from './names.js';

export interface AppliedDeclarator {
  readonly type: ast.Type;
  /** Absent in a type name. */
  readonly note: DeclaratorNote | undefined;
  /** The parameter list nearest to the name. */
  readonly parameters: Node | undefined;
}

export function plainType<Kind extends 'opaque-type' | 'auto'>(
  kind: Kind,
  { first, last }: Extent,
): ast.Type & { kind: Kind } {
  return { kind, isConst: false, isVolatile: false, first, last } as ast.Type & { kind: Kind };
}

/** The type that an operand spells, which may have been taken for a value. */
export function typeOfOperand(operand: ast.Expression | undefined, at: Extent): ast.Type {
  if (operand?.kind === 'type') return operand.type;
  if (operand?.kind !== 'name') return plainType('opaque-type', at);
  const { name, first, last } = operand;
  return { kind: 'named', name, isConst: false, isVolatile: false, first, last };
}

export function lowerTypeAside(from: Lowering, aside: Aside, at: Extent): ast.Type {
  return typeOfOperand(lowerAside(from, aside)[0], at);
}

/** The children of a declaration, parameter or type name that follow its specifiers. */
export function afterSpecifiers(node: Node): readonly Node[] {
  return node.children.slice(node.children[1]?.type === 'type_qualifier' ? 2 : 1);
}

export function lowerTypeName(from: Lowering, node: Node): ast.Type {
  const base = lowerBaseType(from, node, from.expectNote(node, 'specifiers'));
  const declarator = node.children.length > 1 ? afterSpecifiers(node)[0] : undefined;
  return declarator ? applyDeclarator(from, declarator, base).type : base;
}

/** `node` is the declaration, parameter or type name that the specifiers start. */
export function lowerBaseType(from: Lowering, node: Node, specifiers: SpecifiersNote): ast.Type {
  const { base, isConst, isVolatile } = specifiers;
  const { first, last } = base;
  switch (base.kind) {
    case 'builtin':
      return { kind: 'builtin', name: base.name, isConst, isVolatile, first, last };
    case 'name':
      return { kind: 'named', name: lowerName(from, base), isConst, isVolatile, first, last };
    case 'auto':
    case 'opaque-type':
      return { kind: base.kind, isConst, isVolatile, first, last };
    case 'alias':
      return lowerTypeAside(from, base.operand, base);
    case 'typeof': {
      const [operand] = lowerAside(from, base.operand);
      return operand ? { kind: 'typeof', operand, isConst, isVolatile, first, last } : plainType('opaque-type', base);
    }
    case 'record':
      return lowerRecord(from, from.child(node, 0).children[0], base, specifiers);
    case 'enum':
      return lowerEnum(from, from.child(node, 0).children[0], base, specifiers);
  }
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
    result: trailingResult === undefined ? result : lowerTypeAside(from, trailingResult, at),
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
  const { type, note } = applyDeclarator(from, declarator, lowerBaseType(from, node, specifiers));
  return {
    name: note?.name?.last,
    type,
    defaultValue: value && lowerExpression(from, value),
    attributes: lowerAttributes(from, specifiers.attributes, note?.attributes),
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

function lowerRecord(
  from: Lowering,
  body: Node | undefined,
  note: RecordNote,
  specifiers: SpecifiersNote,
): ast.RecordType {
  const { keyword, isComplete, hasNonPublicData, hiddenConstructors, first, last } = note;
  const bases = note.bases.map(({ name, isVirtual, ...at }): ast.BaseClass => {
    const lowered = name && lowerName(from, name);
    const type = typeOfOperand(
      lowered && { kind: 'name', name: lowered, first: lowered.first, last: lowered.last },
      at,
    );
    return { type, isVirtual, ...at };
  });
  return {
    kind: 'record',
    keyword,
    keywordToken: first,
    name: note.name && lowerName(from, note.name),
    bases: bases.length === 0 ? NONE : bases,
    members: body && lowerDeclarations(from, body.children),
    isComplete,
    hasNonPublicData,
    hiddenConstructors,
    attributes: lowerAttributes(from, note.attributes),
    isConst: specifiers.isConst,
    isVolatile: specifiers.isVolatile,
    first,
    last,
  };
}

function lowerEnum(from: Lowering, body: Node | undefined, note: EnumNote, specifiers: SpecifiersNote): ast.EnumType {
  const enumerators = body?.children.map((node): ast.Enumerator => {
    const value = node.children[1];
    const name = from.first(node);
    return { name, value: value && lowerExpression(from, value), first: name, last: from.last(node) };
  });
  return {
    kind: 'enum',
    name: note.name && lowerName(from, note.name),
    isScoped: note.isScoped,
    underlying: note.underlying === undefined ? undefined : lowerTypeAside(from, note.underlying, note),
    enumerators,
    attributes: lowerAttributes(from, note.attributes),
    isConst: specifiers.isConst,
    isVolatile: specifiers.isVolatile,
    first: note.first,
    last: note.last,
  };
}
