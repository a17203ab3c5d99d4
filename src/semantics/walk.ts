// Traversal of the bound tree.

import type { Expression, FunctionDefinition, Node, NodeOfKind } from './tree.js';

type Visit = (child: Node) => void;

/** Visits the children in source order. Expressions inside types, such as array lengths, are not children. */
export function forEachChild(node: Node, visit: Visit): void {
  switch (node.kind) {
    case 'member':
      return visit(node.object);
    case 'dereference':
    case 'address':
    case 'unary':
    case 'update':
    case 'cast':
    case 'delete':
      return visit(node.operand);
    case 'sizeof':
    case 'throw':
      return visitOptional(node.operand, visit);
    case 'binary':
    case 'logical':
    case 'comma':
      visit(node.left);
      return visit(node.right);
    case 'index':
      visit(node.base);
      return visit(node.index);
    case 'assignment':
      visit(node.target);
      return visit(node.value);
    case 'conditional':
    case 'if':
      visit(node.condition);
      visitOptional(node.whenTrue, visit);
      return visitOptional(node.whenFalse, visit);
    case 'call':
      visit(node.callee);
      return visitAll(node.arguments, visit);
    case 'opaque':
      return visitAll(node.operands, visit);
    case 'temporary':
    case 'member-initializer':
    case 'variable-declaration':
      return visitOptional(node.initializer, visit);
    case 'new':
      visitAll(node.placement, visit);
      visitOptional(node.count, visit);
      return visitOptional(node.initializer, visit);
    case 'lambda':
      return visit(node.definition);
    case 'statement-expression':
      return visit(node.body);
    case 'value-initializer':
    case 'return':
      return visitOptional(node.value, visit);
    case 'list-initializer':
      for (const entry of node.entries) {
        visitOptional(entry.designator?.index, visit);
        visit(entry.initializer);
      }
      return;
    case 'constructor-initializer':
      return visitAll(node.arguments, visit);
    case 'record-definition':
      return visitAll(node.members, visit);
    case 'field-declaration':
      return visitOptional(node.field.initializer, visit);
    case 'function-definition':
      visitAll(node.memberInitializers, visit);
      return visit(node.body);
    case 'block':
      return visitAll(node.statements, visit);
    case 'expression-statement':
      return visit(node.expression);
    case 'loop':
      visitAll(node.setup, visit);
      if (node.form === 'do') visit(node.body);
      visitOptional(node.condition, visit);
      visitOptional(node.step, visit);
      if (node.form !== 'do') visit(node.body);
      return;
    case 'range-loop':
      visit(node.range);
      return visit(node.body);
    case 'switch':
      visit(node.subject);
      return visit(node.body);
    case 'case':
      visitOptional(node.value, visit);
      return visitOptional(node.rangeEnd, visit);
    case 'goto':
      if (typeof node.destination !== 'string') visit(node.destination);
      return;
    case 'try':
      visit(node.body);
      for (const handler of node.handlers) visit(handler.body);
      return;
    default:
      return;
  }
}

function visitOptional(node: Node | undefined, visit: Visit): void {
  if (node) visit(node);
}

function visitAll(nodes: readonly Node[], visit: Visit): void {
  for (const node of nodes) visit(node);
}

/** Visits `root` and everything in it, parents first. */
export function forEachNode(root: Node, visit: Visit): void {
  const enter = (node: Node): void => {
    visit(node);
    forEachChild(node, enter);
  };
  enter(root);
}

export function nodesIn(root: Node): Node[] {
  const nodes: Node[] = [];
  forEachNode(root, (node) => nodes.push(node));
  return nodes;
}

/** Those of its function that follow it, parents first, starting with its own parts. */
export function nodesAfter(node: Node): Node[] {
  const nodes = nodesIn(enclosingFunction(node) ?? node);
  return nodes.slice(nodes.indexOf(node) + 1);
}

/** Whether `root` or anything in it passes the test. */
export function someNode(root: Node, test: (node: Node) => boolean): boolean {
  let isFound = false;
  const enter = (node: Node): void => {
    isFound ||= test(node);
    if (!isFound) forEachChild(node, enter);
  };
  enter(root);
  return isFound;
}

/** The nodes of one kind in `root`, itself included, parents first. */
export function descendants<Kind extends Node['kind']>(root: Node, kind: Kind): NodeOfKind<Kind>[] {
  const found: NodeOfKind<Kind>[] = [];
  forEachNode(root, (node) => {
    if (isKind(node, kind)) found.push(node);
  });
  return found;
}

export function isKind<Kind extends Node['kind']>(node: Node, kind: Kind): node is NodeOfKind<Kind> {
  return node.kind === kind;
}

/** The parent, its parent, and so on. */
export function* ancestors(node: Node): Generator<Node, void> {
  for (let outer = node.parent; outer; outer = outer.parent) yield outer;
}

/** The nearest ancestor of one kind. */
export function enclosing<Kind extends Node['kind']>(node: Node, kind: Kind): NodeOfKind<Kind> | undefined {
  for (let outer = node.parent; outer; outer = outer.parent) {
    if (isKind(outer, kind)) return outer;
  }
  return undefined;
}

/** The innermost function or lambda around a node. */
export function enclosingFunction(node: Node): FunctionDefinition | undefined {
  return enclosing(node, 'function-definition');
}

export function withoutCasts(expression: Expression): Expression {
  let inner = expression;
  while (inner.kind === 'cast') inner = inner.operand;
  return inner;
}

export function outermostCast(expression: Expression): Expression {
  let outer = expression;
  while (outer.parent?.kind === 'cast') outer = outer.parent;
  return outer;
}

/** The conditions that a node stands under, innermost first. */
export function conditionsAround(node: Node): Expression[] {
  const conditions: Expression[] = [];
  let inner = node;
  for (const outer of ancestors(node)) {
    const condition = conditionOf(outer);
    if (condition && condition !== inner && !(outer.kind === 'loop' && outer.form === 'do')) conditions.push(condition);
    inner = outer;
  }
  return conditions;
}

export function conditionOf(node: Node): Expression | undefined {
  if (node.kind === 'if' || node.kind === 'conditional' || node.kind === 'loop') return node.condition;
  if (node.kind === 'range-loop') return node.range;
  if (node.kind === 'switch') return node.subject;
  return node.kind === 'logical' ? node.left : undefined;
}

export function isInside(node: Node, outer: Node): boolean {
  let inner: Node | undefined = node;
  while (inner && inner !== outer) inner = inner.parent;
  return inner !== undefined;
}
