// Lowers expressions and initializers.

import type { Token } from '../../preprocess/token.js';
import type * as ast from '../ast.js';
import { literalOf, nameExpression, NONE, plainType, simpleName, typeOfOperand } from '../nodes.js';
import type { Node } from '../tree-sitter/tree-reader.js';
import { lowerChain } from './chains.js';
import type { Lowering } from './lowering.js';
import { lowerBlock } from './statements.js';
import { lowerFunctionType, lowerTypeName } from './types.js';

const CASTS = new Set(['static_cast', 'reinterpret_cast', 'const_cast', 'dynamic_cast']);

export function lowerExpression(from: Lowering, node: Node): ast.Expression {
  if (node.type === 'number_literal' || node.type === 'identifier') return lowerOperand(from, node);
  const first = from.first(node);
  from.nesting.enter(first);
  const expression = lowerOperation(from, node, first, from.last(node));
  from.nesting.leave();
  return expression;
}

export function lowerInitializer(from: Lowering, node: Node): ast.Initializer {
  return from.note(node)?.kind === 'argument-list'
    ? lowerArguments(from, from.child(node, 1))
    : lowerExpression(from, node);
}

function lowerOperand(from: Lowering, node: Node): ast.Expression {
  const { note, first } = from.piece(node.first);
  if (!note) return first.kind === 'identifier' ? nameExpression(simpleName(first)) : literalOf(first);
  if (note.kind === 'folded-expression') from.nesting.reach(note.depth, first);
  else if (note.kind !== 'ready') throw from.mismatch(node);
  return note.expression;
}

function lowerChild(from: Lowering, node: Node, index: number): ast.Expression {
  return lowerExpression(from, from.child(node, index));
}

function lowerOperation(from: Lowering, node: Node, first: Token, last: Token): ast.Expression {
  switch (node.type) {
    case 'call_expression':
      return lowerCall(from, node, first, last);
    case 'field_expression': {
      const field = from.piece(node.last);
      const name = field.note?.kind === 'member-name' ? field.note.name : simpleName(field.first);
      const isArrow = from.piece(node.last - 1).word === '->';
      return { kind: 'member', object: lowerChild(from, node, 0), isArrow, name, first, last };
    }
    case 'binary_expression':
    case 'comma_expression':
      return lowerChain(from, node);
    case 'parenthesized_expression': {
      const inner = from.child(node, 0);
      if (inner.type !== 'compound_statement')
        return { kind: 'parenthesized', operand: lowerExpression(from, inner), first, last };
      const body = lowerBlock(from, inner);
      const [only] = body.statements;
      if (from.note(node)?.kind !== 'block-literal' || only?.kind !== 'function-definition')
        return { kind: 'statement-expression', body, first, last };
      return { kind: 'lambda', defaultCapture: '=', captures: NONE, type: only.type, body: only.body, first, last };
    }
    case 'assignment_expression':
      return lowerAssignment(from, node, first, last);
    case 'pointer_expression':
      return lowerUnary(from, node, lowerChild(from, node, 0), last);
    case 'update_expression':
      return lowerUpdate(from, node, first, last);
    case 'subscript_expression': {
      const index = from.child(node, 1);
      const inner = index.type === 'subscript_argument_list' ? from.child(index, 0) : index;
      return { kind: 'index', base: lowerChild(from, node, 0), index: lowerExpression(from, inner), first, last };
    }
    case 'cast_expression': {
      const type = lowerTypeName(from, from.child(node, 0));
      return { kind: 'cast', type, operand: lowerChild(from, node, 1), first, last };
    }
    case 'conditional_expression': {
      const condition = lowerChild(from, node, 0);
      const whenTrue = node.children.length > 2 ? lowerChild(from, node, 1) : undefined;
      return { kind: 'conditional', condition, whenTrue, whenFalse: lowerChild(from, node, -1), first, last };
    }
    case 'sizeof_expression':
      return lowerSizeOf(from, node, first, last);
    case 'initializer_list':
      return lowerList(from, node);
    case 'compound_literal_expression':
      return lowerCompoundLiteral(from, node, first, last);
    case 'new_expression':
      return lowerNew(from, node, first, last);
    case 'lambda_expression':
      return lowerLambda(from, node, first, last);
    default:
      throw from.mismatch(node);
  }
}

/** Lowers arguments, in which one word may stand for several. */
export function lowerItems(from: Lowering, nodes: readonly Node[]): ast.Expression[] {
  const items: ast.Expression[] = [];
  for (const node of nodes) {
    const note = from.note(node);
    if (note?.kind !== 'plain-items') items.push(lowerExpression(from, node));
    else for (const item of note.items) items.push(item);
  }
  return items;
}

function lowerArguments(from: Lowering, node: Node): ast.ArgumentList {
  const values = lowerItems(from, node.children);
  return { kind: 'arguments', arguments: values, first: from.first(node), last: from.last(node) };
}

function lowerCall(from: Lowering, node: Node, first: Token, last: Token): ast.Expression {
  const note = from.note(node);
  const values = lowerItems(from, from.child(node, 1).children);
  if (note?.kind === 'assembly') return { kind: 'opaque', operands: values, assembly: note.assembly, first, last };
  const callee = lowerChild(from, node, 0);
  const [operand, member] = values;
  if (callee.kind === 'name' && operand) {
    const { text, templateArguments } = callee.name;
    if (templateArguments && CASTS.has(text)) {
      return { kind: 'cast', type: typeOfOperand(templateArguments[0], callee), operand, first, last };
    }
    if (member && (text === 'offsetof' || text === '__builtin_offsetof')) {
      return { kind: 'offsetof', type: typeOfOperand(operand, operand), member, first, last };
    }
  }
  return { kind: 'call', callee, arguments: values, first, last };
}

function lowerAssignment(from: Lowering, node: Node, first: Token, last: Token): ast.Expression {
  const left = from.child(node, 0);
  if (from.note(node)?.kind === 'throw') return { kind: 'throw', operand: lowerChild(from, node, 1), first, last };
  const { word } = from.piece(left.last + 1);
  const operator = word === '=' ? undefined : (word.slice(0, -1) as ast.ArithmeticOperator);
  const target = lowerExpression(from, left);
  return { kind: 'assignment', operator, target, value: lowerChild(from, node, 1), first, last };
}

function lowerUnary(from: Lowering, node: Node, operand: ast.Expression, last: Token): ast.Expression {
  const { note, first } = from.piece(node.first);
  if (note?.kind === 'delete') return { kind: 'delete', operand, first, last };
  if (note?.kind !== 'prefix') {
    return { kind: 'opaque', operands: [operand], readsScalars: first.text.startsWith('co_'), first, last };
  }
  return { kind: 'unary', operator: note.operator, operand, first, last };
}

function lowerUpdate(from: Lowering, node: Node, first: Token, last: Token): ast.Expression {
  const operand = from.child(node, 0);
  const isPrefix = operand.first > node.first;
  const operator = from.piece(isPrefix ? node.first : node.last).word as ast.Update['operator'];
  return { kind: 'update', operator, isPrefix, operand: lowerExpression(from, operand), first, last };
}

function lowerSizeOf(from: Lowering, node: Node, first: Token, last: Token): ast.Expression {
  const child = from.child(node, 0);
  const operand: ast.Expression =
    child.type === 'type_descriptor'
      ? { kind: 'type', type: lowerTypeName(from, child), first: from.first(child), last: from.last(child) }
      : lowerExpression(from, child);
  const disguise = from.note(node)?.kind;
  if (disguise === 'type-operand') return operand;
  return { kind: disguise === 'alignof' ? 'alignof' : 'sizeof', operand, first, last };
}

function lowerCompoundLiteral(from: Lowering, node: Node, first: Token, last: Token): ast.Expression {
  const list = lowerList(from, from.child(node, 1));
  const note = from.note(node);
  if (note?.kind === 'bare-list') return list;
  if (note?.kind === 'type')
    return { kind: 'compound-literal', type: note.type, list, isFunctional: true, isStatic: false, first, last };
  const type = lowerTypeName(from, from.child(node, 0));
  const { specifiers } = from.expectNote(from.child(node, 0), 'specifiers');
  const isStatic = specifiers.includes('static') || specifiers.includes('thread_local');
  return { kind: 'compound-literal', type, list, isFunctional: false, isStatic, first, last };
}

function lowerList(from: Lowering, node: Node): ast.InitializerList {
  const items: (ast.Expression | ast.Designated)[] = [];
  for (const child of node.children) {
    const note = from.note(child);
    if (note?.kind === 'plain-items') for (const item of note.items) items.push(item);
    else items.push(child.type === 'initializer_pair' ? lowerDesignated(from, child) : lowerExpression(from, child));
  }
  return { kind: 'list', items, first: from.first(node), last: from.last(node) };
}

function lowerDesignated(from: Lowering, node: Node): ast.Designated {
  const designators = node.children.slice(0, -1).map((child): ast.Designator => {
    const first = from.first(child);
    const last = from.last(child);
    if (child.type === 'field_designator') return { form: 'field', name: last, first, last };
    if (child.children.length === 0)
      return { form: 'obsolete', name: first, first, last: from.piece(child.last + 1).last };
    const index = lowerChild(from, child, 0);
    if (child.children.length === 1) return { form: 'index', index, first, last };
    return { form: 'range', index, end: lowerChild(from, child, 1), first, last };
  });
  const value = lowerChild(from, node, -1);
  return { kind: 'designated', designators, value, first: from.first(node), last: from.last(node) };
}

function lowerNew(from: Lowering, node: Node, first: Token, last: Token): ast.New {
  const hasPlacement = from.child(node, 0).type === 'argument_list';
  const typeNode = from.child(node, hasPlacement ? 1 : 0);
  const written = from.expectNote(typeNode, 'type').type;
  const lengths = node.children.find(({ type }) => type === 'new_declarator');
  const tail = from.child(node, -1);
  const hasInitializer = tail !== typeNode && tail !== lengths;
  const element = written.kind === 'array' ? written.element : written;
  return {
    kind: 'new',
    // The elements of `new T[n][4]` are arrays, which nothing asks about.
    type: lengths && lengths.children.length > 1 ? plainType('opaque-type', written) : element,
    count: lengths ? lowerChild(from, lengths, 0) : written.kind === 'array' ? written.length : undefined,
    placement: hasPlacement ? lowerArguments(from, from.child(node, 0)).arguments : NONE,
    initializer: hasInitializer ? (tail.type === 'argument_list' ? lowerArguments : lowerList)(from, tail) : undefined,
    first,
    last,
  };
}

function lowerLambda(from: Lowering, node: Node, first: Token, last: Token): ast.Lambda {
  const { defaultCapture, captures } = from.expectNote(node, 'lambda');
  const parameters = from.child(from.child(node, 1), 0);
  const type = lowerFunctionType(from, parameters, plainType('auto', { first, last }), { first, last });
  const body = lowerBlock(from, from.child(node, -1));
  return { kind: 'lambda', defaultCapture, captures, type, body, first, last };
}
