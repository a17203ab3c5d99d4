// Lowers statements.

import type { Extent, Token } from '../../preprocess/token.js';
import type * as ast from '../ast.js';
import { MAX_CHAIN_LENGTH } from '../limits.js';
import { NONE } from '../nodes.js';
import type { Node } from '../tree-sitter/tree-reader.js';
import { lowerDeclaration, lowerSimpleDeclaration } from './declarations.js';
import { lowerExpression } from './expressions.js';
import type { Lowering } from './lowering.js';
import { afterSpecifiers, lowerParameter } from './types.js';

export function lowerBlock(from: Lowering, node: Node): ast.Block {
  const statements: ast.Statement[] = [];
  for (const child of node.children) {
    // A semicolon that is part of the opening word stands for nothing.
    if (child.first === node.first) continue;
    if (child.type !== 'case_statement') {
      statements.push(lowerStatement(from, child));
      continue;
    }
    const label = lowerCase(from, child);
    statements.push(label);
    for (const inner of child.children.slice(label.value ? 1 : 0)) statements.push(lowerStatement(from, inner));
  }
  const block: ast.Block = { kind: 'block', statements, first: from.first(node), last: from.last(node) };
  const note = from.note(node);
  return note?.kind === 'region' ? { ...block, privates: note.privates } : block;
}

export function lowerStatement(from: Lowering, node: Node): ast.Statement {
  const { first, note } = from.piece(node.first);
  if (note?.kind === 'folded-statement') {
    from.nesting.reach(note.depth, first);
    return note.statement;
  }
  from.nesting.enter(first);
  const statement = lowerByType(from, node, first, from.last(node));
  from.nesting.leave();
  return statement;
}

function lowerByType(from: Lowering, node: Node, first: Token, last: Token): ast.Statement {
  switch (node.type) {
    case 'expression_statement': {
      const [child] = node.children;
      if (!child) return { kind: 'block', statements: NONE, first, last };
      return { kind: 'expression-statement', expression: lowerExpression(from, child), first, last };
    }
    case 'compound_statement':
      return lowerBlock(from, node);
    case 'declaration':
    case 'function_definition':
      return lowerDeclaration(from, node);
    case 'if_statement':
      return lowerIfChain(from, node);
    case 'return_statement':
      return lowerReturn(from, node, first, last);
    case 'while_statement':
    case 'do_statement':
      return lowerWhile(from, node, first, last);
    case 'for_statement':
      return lowerFor(from, node, first, last);
    case 'for_range_loop':
      return lowerRangeLoop(from, node, first, last);
    case 'switch_statement': {
      const { setup, condition } = lowerCondition(from, from.child(node, 0));
      return { kind: 'switch', setup, condition, body: lowerChild(from, node, 1), first, last };
    }
    case 'break_statement':
      return { kind: 'break', first, last };
    case 'continue_statement':
      return { kind: 'continue', first, last };
    case 'goto_statement':
      return { kind: 'goto', destination: from.piece(node.first + 1).first.text, first, last };
    case 'labeled_statement':
      return { kind: 'label', name: first.text, first, last };
    case 'try_statement':
      return lowerTry(from, node, first, last);
    case 'seh_try_statement':
      return lowerStructuredTry(from, node, first, last);
    case 'seh_leave_statement':
      return { kind: 'goto', destination: from.leaveLabels.at(-1) ?? first.text, first, last };
    default:
      throw from.mismatch(node);
  }
}

function lowerChild(from: Lowering, node: Node, index: number): ast.Statement {
  return lowerStatement(from, from.child(node, index));
}

function lowerCase(from: Lowering, node: Node): ast.Case {
  const { word, note, first } = from.piece(node.first);
  if (word === 'default') {
    return { kind: 'case', value: undefined, rangeEnd: undefined, first, last: from.piece(node.first + 1).last };
  }
  const operand = from.child(node, 0);
  const values = note?.kind === 'case-range' ? from.child(operand, 1).children : [operand];
  const [value, rangeEnd] = values.map((child) => lowerExpression(from, child));
  return { kind: 'case', value, rangeEnd, first, last: from.piece(operand.last + 1).last };
}

function lowerCondition(from: Lowering, node: Node): Pick<ast.If, 'setup' | 'condition'> {
  const value = from.child(node, -1);
  const setup = node.children.length > 1 ? lowerChild(from, from.child(node, 0), 0) : undefined;
  const isDeclaration = value.type === 'declaration';
  const condition = isDeclaration
    ? lowerSimpleDeclaration(from, value, afterSpecifiers(value))
    : lowerExpression(from, value);
  return { setup, condition };
}

function lowerIfChain(from: Lowering, start: Node): ast.Statement {
  const links: Node[] = [];
  let rest: Node | undefined = start;
  for (; rest?.type === 'if_statement'; rest = rest.children[2]?.children[0]) links.push(rest);
  const isLong = links.length > MAX_CHAIN_LENGTH;
  const { depth } = from.nesting;
  if (!isLong) from.nesting.depth += links.length - 1;
  const branches = links.map((link): ast.If & { whenFalse: ast.If['whenFalse'] } => {
    const { setup, condition } = lowerCondition(from, from.child(link, 0));
    const whenTrue = lowerChild(from, link, 1);
    const first = from.first(link);
    return { kind: 'if', setup, condition, whenTrue, whenFalse: undefined, first, last: from.last(link) };
  });
  const otherwise = rest && lowerStatement(from, rest);
  from.nesting.depth = depth;
  const extent = { first: from.first(start), last: from.last(start) };
  if (isLong) return flattenIfChain(branches, otherwise, `else#${start.first}`, extent);
  branches.forEach((branch, index) => (branch.whenFalse = branches[index + 1] ?? otherwise));
  return branches[0] ?? { kind: 'block', statements: NONE, ...extent };
}

/** `if (a) x; else if (b) y; else z;` becomes `{ if (a) { x; goto end; } if (b) { y; goto end; } z; end: }`. */
function flattenIfChain(
  branches: ast.If[],
  otherwise: ast.Statement | undefined,
  label: string,
  at: Extent,
): ast.Block {
  const statements = branches.map((branch): ast.Statement => {
    const { first, last } = branch.whenTrue;
    const exit: ast.Goto = { kind: 'goto', destination: label, first: last, last };
    return { ...branch, whenTrue: { kind: 'block', statements: [branch.whenTrue, exit], first, last }, last };
  });
  if (otherwise) statements.push(otherwise);
  statements.push({ kind: 'label', name: label, first: at.last, last: at.last });
  return { kind: 'block', statements, ...at };
}

function lowerReturn(from: Lowering, node: Node, first: Token, last: Token): ast.Statement {
  const [child] = node.children;
  const value = child && lowerExpression(from, child);
  const disguise = from.note(node)?.kind;
  if (value && disguise === 'computed-goto') return { kind: 'goto', destination: value, first, last };
  if (!value || disguise !== 'co-return') return { kind: 'return', value, first, last };
  return {
    kind: 'return',
    value: { kind: 'opaque', operands: [value], readsScalars: true, first: value.first, last: value.last },
    first,
    last,
  };
}

function lowerWhile(from: Lowering, node: Node, first: Token, last: Token): ast.Statement {
  const isDo = node.type === 'do_statement';
  const { setup, condition } = lowerCondition(from, from.child(node, isDo ? 1 : 0));
  const body = lowerChild(from, node, isDo ? 0 : 1);
  if (from.note(node)?.kind === 'macro-loop' && condition.kind !== 'declaration') {
    return { kind: 'range-loop', setup, declaration: undefined, range: condition, body, first, last };
  }
  return { kind: 'loop', form: isDo ? 'do' : 'while', setup, condition, step: undefined, body, first, last };
}

function lowerFor(from: Lowering, node: Node, first: Token, last: Token): ast.Loop {
  let setup: ast.Statement | undefined;
  let condition: ast.Expression | undefined;
  let step: ast.Expression | undefined;
  for (const clause of node.children.slice(0, -1)) {
    if (clause.type === 'declaration') {
      setup = lowerDeclaration(from, clause);
      continue;
    }
    const expression = lowerExpression(from, clause);
    if (clause.first === node.first + 2) {
      setup = asStatement(expression);
    } else if (from.piece(clause.last + 1).word === ';') {
      condition = expression;
    } else {
      step = expression;
    }
  }
  return { kind: 'loop', form: 'for', setup, condition, step, body: lowerChild(from, node, -1), first, last };
}

function asStatement(expression: ast.Expression): ast.Statement {
  return { kind: 'expression-statement', expression, first: expression.first, last: expression.last };
}

function lowerRangeLoop(from: Lowering, node: Node, first: Token, last: Token): ast.RangeLoop {
  const hasSetup = from.child(node, 0).type === 'init_statement';
  const children = node.children.slice(hasSetup ? 1 : 0, -2);
  const declarator = from.child(node, -3);
  const variable = {
    type: 'declaration',
    first: from.child(node, hasSetup ? 1 : 0).first,
    last: declarator.last,
    children,
  };
  return {
    kind: 'range-loop',
    setup: hasSetup ? lowerChild(from, from.child(node, 0), 0) : undefined,
    declaration: lowerSimpleDeclaration(from, variable, [declarator]),
    range: lowerExpression(from, from.child(node, -2)),
    body: lowerChild(from, node, -1),
    first,
    last,
  };
}

function lowerTry(from: Lowering, node: Node, first: Token, last: Token): ast.Try {
  const body = lowerBlock(from, from.child(node, 0));
  const handlers = node.children.slice(1).map((clause) => {
    const [parameter] = from.child(clause, 0).children;
    return { parameter: parameter && lowerParameter(from, parameter), body: lowerBlock(from, from.child(clause, 1)) };
  });
  return { kind: 'try', body, handlers, first, last };
}

/** `__leave` goes to a label at the end of the body. The filter of `__except` starts its handler. */
function lowerStructuredTry(from: Lowering, node: Node, first: Token, last: Token): ast.Try {
  const name = `__leave#${node.first}`;
  from.leaveLabels.push(name);
  const block = lowerBlock(from, from.child(node, 0));
  from.leaveLabels.pop();
  const end: ast.Label = { kind: 'label', name, first: block.last, last: block.last };
  const clause = from.child(node, 1);
  const handler = lowerBlock(from, from.child(clause, -1));
  const filters = clause.children.slice(0, -1).map((filter) => asStatement(lowerExpression(from, filter)));
  const handlers = [{ parameter: undefined, body: { ...handler, statements: [...filters, ...handler.statements] } }];
  return { kind: 'try', body: { ...block, statements: [...block.statements, end] }, handlers, first, last };
}
