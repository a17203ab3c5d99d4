// Turns the control flow inside expressions into blocks. What remains of an expression runs straight through.

import type {
  Call,
  Conditional,
  Expression,
  Logical,
  Node,
  Statement,
  StatementExpression,
} from '../../semantics/tree.js';
import { isBoolean } from '../../semantics/type-queries.js';
import { forEachChild } from '../../semantics/walk.js';
import { type BlockWriter, newBlock } from './block-writer.js';
import type { BasicBlock } from '../graph.js';

interface Statements {
  statement(node: Statement): void;
  /** Adds the edge to the enclosing `try`'s handlers, if there is one. */
  mayThrow(node: Node): void;
  throws(node: Node): void;
}

export class ExpressionFlow {
  /** Each call that returns twice, with the block in which it does. */
  readonly setjmps = new Map<Call, BasicBlock>();

  constructor(
    private readonly writer: BlockWriter,
    private readonly statements: Statements,
  ) {}

  /** Runs an expression whose value nobody uses. */
  discard(node: Expression): void {
    if (node.kind === 'cast' && node.type.kind === 'void') return this.discard(node.operand);
    if (node.kind === 'comma') {
      this.discard(node.left);
      return this.discard(node.right);
    }
    if (node.kind === 'conditional') return this.arms(node, (arm) => arm && this.discard(arm));
    this.hoist(node);
    this.writer.add({ kind: 'evaluate', node });
  }

  branch(node: Expression, whenTrue: BasicBlock, whenFalse: BasicBlock, isLoopTest = false): void {
    const inner = sameTruth(node);
    if (node.constant !== undefined && node.kind !== 'comma') {
      this.writer.end([node.constant === 0n ? whenFalse : whenTrue]);
    } else if (inner) {
      this.branch(inner, whenTrue, whenFalse, isLoopTest);
    } else if (node.kind === 'unary' && node.operator === '!') {
      this.branch(node.operand, whenFalse, whenTrue, isLoopTest);
    } else if (node.kind === 'logical') {
      const right = newBlock();
      if (node.operator === '&&') this.branch(node.left, right, whenFalse, isLoopTest);
      else this.branch(node.left, whenTrue, right, isLoopTest);
      this.writer.start(right);
      this.branch(node.right, whenTrue, whenFalse, isLoopTest);
    } else {
      this.hoist(node);
      this.writer.end([whenTrue, whenFalse], { kind: 'branch', condition: node, isLoopTest });
    }
  }

  /** Runs the parts of `node` that branch, so that their values are held when `node` itself is evaluated. */
  hoist(node: Node): void {
    switch (node.kind) {
      case 'literal':
      case 'variable':
      case 'sizeof':
      case 'lambda':
        return;
      case 'logical':
        return node.constant === undefined ? this.logical(node) : undefined;
      case 'conditional':
        return node.constant === undefined ? this.conditional(node) : undefined;
      case 'comma':
        this.discard(node.left);
        return this.hoist(node.right);
      case 'statement-expression':
        return this.statementExpression(node);
      case 'call':
        return this.call(node);
      case 'throw':
        if (node.operand) this.hold(node, node.operand);
        return this.statements.throws(node);
      case 'temporary':
        if (node.form === 'compound-literal') this.writer.bringToLife(node);
    }
    forEachChild(node, (child) => this.hoist(child));
  }

  private call(node: Call): void {
    const behaviour = node.symbol?.behaviour;
    if (behaviour?.isUnevaluated) return;
    if (behaviour?.returnsTwice) {
      const block = newBlock();
      this.writer.start(block);
      this.setjmps.set(node, block);
    }
    const asserted = node.arguments[behaviour?.asserts ?? -1];
    if (asserted) return this.assertion(asserted);
    forEachChild(node, (child) => this.hoist(child));
    if (!behaviour) this.statements.mayThrow(node);
  }

  private assertion(condition: Expression): void {
    const [failed, held] = [newBlock(true), newBlock()];
    this.branch(condition, held, failed);
    this.writer.start(failed);
    this.writer.end([]);
    this.writer.start(held);
  }

  private logical(node: Logical): void {
    this.fork(node, (outcome) => this.writer.add({ kind: 'hold', node: node.right, holder: node, value: outcome }));
  }

  private conditional(node: Conditional): void {
    this.arms(node, (arm) => this.hold(node, arm ?? (node.condition.kind === 'variable' ? node.condition : undefined)));
  }

  private arms(node: Conditional, run: (arm: Expression | undefined) => void): void {
    this.fork(node.condition, (outcome) => run(outcome ? node.whenTrue : node.whenFalse));
  }

  private fork(condition: Expression, run: (outcome: boolean) => void): void {
    const [whenTrue, whenFalse, after] = [newBlock(), newBlock(), newBlock()];
    this.branch(condition, whenTrue, whenFalse);
    this.writer.start(whenTrue);
    run(true);
    this.writer.end([after]);
    this.writer.start(whenFalse);
    run(false);
    this.writer.start(after);
  }

  private statementExpression(node: StatementExpression): void {
    const outer = this.writer.alive;
    const last = node.body.statements.at(-1);
    for (const statement of node.body.statements) {
      if (statement === last && statement.kind === 'expression-statement') this.hold(node, statement.expression);
      else this.statements.statement(statement);
    }
    this.writer.leaveScope(outer, node);
  }

  private hold(holder: Expression, value: Expression | undefined): void {
    if (value?.type.kind === 'void') return this.discard(value);
    if (value) this.hoist(value);
    this.writer.add({ kind: 'hold', node: value ?? holder, holder, value });
  }
}

/** The operand that is true exactly when `node` is: the `x` of `(bool)x` and of `__builtin_expect(x, 1)`. */
function sameTruth(node: Expression): Expression | undefined {
  if (node.kind === 'cast') return isBoolean(node.type) ? node.operand : undefined;
  return node.kind === 'call' ? node.arguments[node.symbol?.behaviour?.passesValue ?? -1] : undefined;
}
