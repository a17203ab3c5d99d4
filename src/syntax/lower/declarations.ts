// Lowers declarations and function definitions.

import type { Token } from '../../preprocess/token.js';
import type * as ast from '../ast.js';
import { builtinType, NONE, plainType } from '../nodes.js';
import type { Node } from '../tree-sitter/tree-reader.js';
import { lowerExpression, lowerInitializer } from './expressions.js';
import type { Lowering } from './lowering.js';
import { lowerBlock } from './statements.js';
import { afterSpecifiers, applyDeclarator, joinAttributes, lowerBaseType } from './types.js';

const CHANGES_TYPE = new Set(['vector_size', 'mode']);

export function lowerDeclarations(from: Lowering, nodes: readonly Node[]): ast.Declaration[] {
  return nodes.map((node) => lowerDeclaration(from, node));
}

export function lowerDeclaration(from: Lowering, node: Node): ast.Declaration {
  const note = from.note(node);
  if (note?.kind === 'using') return note.declaration;
  const last = from.last(node);
  from.nesting.enter(last);
  let declaration: ast.Declaration =
    node.type === 'function_definition'
      ? lowerFunction(from, node)
      : lowerSimpleDeclaration(from, node, afterSpecifiers(node));
  from.nesting.leave();
  for (const { first, parameters } of from.expectNote(node, 'specifiers').templateHeads?.toReversed() ?? NONE) {
    declaration = { kind: 'template', parameters, declaration, first, last };
  }
  return declaration;
}

/** `parts` are the declarators. In a member or a condition, each is followed by its width or value. */
export function lowerSimpleDeclaration(from: Lowering, node: Node, parts: readonly Node[]): ast.SimpleDeclaration {
  const { base, specifiers, attributes } = from.expectNote(node, 'specifiers');
  const baseType = lowerBaseType(from, node, base);
  const declarators: ast.Declarator[] = [];
  for (let index = 0, part = parts[0]; part; part = parts[++index]) {
    const next = parts[index + 1];
    const value = next && from.piece(next.first - 1).word !== ',' ? parts[++index] : undefined;
    const declarator =
      part.type === 'init_declarator'
        ? lowerDeclarator(from, from.child(part, 0), from.child(part, 1), baseType, attributes)
        : lowerDeclarator(from, part, value, baseType, attributes);
    if (declarator.name || declarator.bindings || declarator.bitWidth) declarators.push(declarator);
  }
  return { kind: 'declaration', specifiers, baseType, declarators, first: from.first(node), last: from.last(node) };
}

function lowerDeclarator(
  from: Lowering,
  node: Node,
  value: Node | undefined,
  base: ast.Type,
  shared: readonly ast.Attribute[],
): ast.Declarator {
  const { type, note } = applyDeclarator(from, node, base);
  if (!note) throw from.mismatch(node);
  const attributes = joinAttributes(shared, note.attributes);
  const { initializer, bitWidth } = lowerValue(from, value);
  const isRetyped = type.kind !== 'function' && attributes.some(({ name }) => CHANGES_TYPE.has(name));
  return {
    name: note.name,
    bindings: note.bindings,
    type: isRetyped ? plainType('opaque-type', type) : type,
    initializer,
    bitWidth,
    attributes,
    suffix: note.suffix,
    first: from.first(node),
    last: from.last(value ?? node),
  };
}

function lowerValue(from: Lowering, node: Node | undefined): Pick<ast.Declarator, 'initializer' | 'bitWidth'> {
  if (node?.type !== 'bitfield_clause')
    return { initializer: node && lowerInitializer(from, node), bitWidth: undefined };
  // The grammar reads the `1 = 0` of `int a : 1 = 0;` as one expression.
  const width = lowerExpression(from, from.child(node, 0));
  if (width.kind === 'assignment') return { initializer: width.value, bitWidth: width.target };
  return { initializer: undefined, bitWidth: width };
}

function lowerFunction(from: Lowering, node: Node): ast.FunctionDefinition {
  const specifiers = from.expectNote(node, 'specifiers');
  const baseType = lowerBaseType(from, node, specifiers.base);
  const { type, note, parameters } = applyDeclarator(from, from.child(node, -2), baseType);
  if (type.kind !== 'function' || !note?.name || !parameters) throw from.mismatch(node);
  const { oldStyleNames } = from.expectNote(parameters, 'parameters');
  const block = from.child(node, -1);
  const oldStyle = oldStyleNames && lowerOldStyleParameters(from, oldStyleNames, block.children.slice(0, -1));
  return {
    kind: 'function-definition',
    specifiers: specifiers.specifiers,
    baseType,
    name: note.name,
    type: oldStyle ? withOldStyleParameters(type, oldStyle) : type,
    attributes: joinAttributes(specifiers.attributes, note.attributes),
    isOverride: note.suffix === 'override',
    isMacro: note.isMacro,
    memberInitializers: note.memberInitializers ?? NONE,
    body: lowerBlock(from, oldStyle ? from.child(block, -1) : block),
    first: from.first(node),
    last: from.last(node),
  };
}

/** `va_alist` is how <varargs.h> spells `...`. */
function withOldStyleParameters(type: ast.FunctionType, parameters: readonly ast.Parameter[]): ast.FunctionType {
  const isVariadic = parameters.at(-1)?.name?.text === 'va_alist';
  return { ...type, parameters: isVariadic ? parameters.slice(0, -1) : parameters, isVariadic };
}

function lowerOldStyleParameters(from: Lowering, names: readonly Token[], nodes: readonly Node[]): ast.Parameter[] {
  const declarators = lowerDeclarations(from, nodes).flatMap((each) =>
    each.kind === 'declaration' ? each.declarators : [],
  );
  const byName = new Map(declarators.map((declarator) => [declarator.name?.text, declarator]));
  return names.map((name) => {
    const declarator = byName.get(name.text);
    const { first, last } = declarator ?? { first: name, last: name };
    return {
      name: declarator?.name?.last ?? name,
      type: declarator?.type ?? builtinType('int', { first, last }),
      defaultValue: undefined,
      attributes: declarator?.attributes ?? NONE,
      first,
      last,
    };
  });
}
