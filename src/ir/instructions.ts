// Flattens each block into loads, stores and calls over access paths, so that every use is classified once.
//   total += row[i].size;      load row; load i; load row[i].size; update total

import { leaves } from '../semantics/leaving.js';
import { mayBeModified } from '../semantics/modification.js';
import type { Variable } from '../semantics/symbols.js';
import type { Expression, FunctionDefinition, Node } from '../semantics/tree.js';
import { forEachChild } from '../semantics/walk.js';
import { Attached } from '../source/attached.js';
import { memoized } from '../source/memoized.js';
import { testOf, type Action, type BasicBlock, type Graph } from './graph.js';
import { graphOf } from './lower/build-graph.js';

export type Operation = 'declare' | 'load' | 'store' | 'update' | 'address' | 'call';

export interface Instruction {
  readonly operation: Operation;
  /** The access path, the call or the declaration. For a declaration that a jump passes over, the jump. */
  readonly node: Node;
  /** The variable that the path lies in. Absent for a path through a pointer. */
  readonly variable: Variable | undefined;
}

export interface Code {
  readonly graph: Graph;
  /** By block, in the order in which they run. */
  readonly instructions: readonly (readonly Instruction[])[];
  /** By block. One that calls a function that does not return has none. */
  readonly successors: readonly (readonly BasicBlock[])[];
}

const lowered = new Attached<FunctionDefinition, Code>();

export function codeOf(definition: FunctionDefinition): Code {
  return memoized(lowered, definition, () => {
    const graph = graphOf(definition);
    const instructions = graph.blocks.map((block) => new Flattener().block(block));
    const stops = ({ operation, node }: Instruction): boolean => operation === 'call' && leaves(node);
    const successors = graph.blocks.map((block) => (instructions[block.order]?.some(stops) ? [] : block.successors));
    return { graph, instructions, successors };
  });
}

/** It gives all of its variable a new value. */
export function replacesVariable({ operation, node }: Instruction): boolean {
  return operation === 'store' && (node.kind === 'variable' || node.kind === 'variable-declaration');
}

class Flattener {
  private readonly instructions: Instruction[] = [];

  block({ actions, exit }: BasicBlock): Instruction[] {
    for (const action of actions) this.action(action);
    const test = testOf(exit);
    if (test) this.value(test);
    return this.instructions;
  }

  private add(operation: Operation, node: Node, variable?: Variable): void {
    this.instructions.push({ operation, node, variable });
  }

  private action(action: Action): void {
    const { kind, node } = action;
    if (kind === 'change-scope') {
      for (const object of action.bypassed) if (object.kind === 'variable') this.add('declare', node, object);
    } else if (kind === 'hold') {
      if (typeof action.value === 'object') this.value(action.value);
    } else if (kind === 'next-element') {
      this.value(node.range);
      for (const variable of node.variables) this.add('update', node, variable);
    } else if (kind === 'declare') {
      this.add('declare', node, node.variable);
      if (node.initializer) this.value(node.initializer);
      if (node.initializer) this.add('store', node, node.variable);
    } else this.value(node);
  }

  private value(node: Node): void {
    switch (node.kind) {
      // The graph has run what branches.
      case 'logical':
      case 'conditional':
      case 'statement-expression':
      case 'sizeof':
        return;
      case 'comma':
        return this.value(node.right);
      case 'variable':
      case 'member':
      case 'index':
      case 'dereference':
        return this.access(node.type.kind === 'array' || mayBeModified(node) ? 'address' : 'load', node);
      case 'assignment':
        this.value(node.value);
        return this.access(node.operator ? 'update' : 'store', node.target);
      case 'update':
        return this.access('update', node.operand);
      case 'lambda':
        for (const { variable, isByReference } of node.captures)
          this.add(isByReference ? 'address' : 'load', node, variable);
        return;
      default:
        forEachChild(node, (child) => this.value(child));
        if (node.kind === 'call') this.add('call', node);
    }
  }

  private access(operation: Operation, path: Expression): void {
    this.add(operation, path, this.rootOf(path));
  }

  /** Runs the pointers and indices on the way. */
  private rootOf(path: Expression): Variable | undefined {
    if (path.kind === 'variable') return path.variable;
    if (path.kind === 'member') return this.rootOf(path.object);
    if (path.kind === 'index' && path.base.type.kind === 'array') {
      this.value(path.index);
      return this.rootOf(path.base);
    }
    if (path.kind === 'index' || path.kind === 'dereference') forEachChild(path, (child) => this.value(child));
    else this.value(path);
    return undefined;
  }
}
