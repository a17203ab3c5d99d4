// Builds a function's control-flow graph, one method for each kind of statement.

import { siteOf } from '../../preprocess/token.js';
import type {
  Call,
  Case,
  FunctionDefinition,
  Goto,
  If,
  Jump,
  Label,
  Loop,
  Node,
  RangeLoop,
  Statement,
  Switch,
  Try,
  VariableDeclaration,
} from '../../semantics/tree.js';
import { enclosing, isInside } from '../../semantics/walk.js';
import { Attached } from '../../source/attached.js';
import { memoized } from '../../source/memoized.js';
import { zeroTestOf, type BasicBlock, type Graph, type HiddenJump } from '../graph.js';
import { BlockWriter, newBlock, scopeChange, type Alive } from './block-writer.js';
import { mayBeExhaustive } from './exhaustive.js';
import { ExpressionFlow } from './expression-flow.js';

/** A block, with the objects alive there. */
interface Point {
  block: BasicBlock;
  alive: Alive | undefined;
}

interface OpenSwitch extends Point {
  cases: Case[];
  fallback: BasicBlock | undefined;
}

const graphs = new Attached<FunctionDefinition, Graph>();

export function graphOf(definition: FunctionDefinition): Graph {
  return memoized(graphs, definition, () => new GraphBuilder().build(definition));
}

const ANY_JUMP: HiddenJump = { mayRun: () => true };

function within(code: Node): (node: Node) => boolean {
  return (node) => isInside(node, code);
}

/** Under `if (setjmp(env))` the second return takes one arm alone. */
function longjmpTo(call: Call, block: BasicBlock): HiddenJump {
  const { exit, successors } = block;
  const test = zeroTestOf(exit);
  const arm = test?.subject === call ? successors[['!=', '=='].indexOf(test.operator)] : undefined;
  const { start } = siteOf(call.first);
  const loop = enclosing(call, 'loop');
  return {
    landing: arm ?? block,
    mayRun: (node) => siteOf(node.first).start >= start || (!!loop && isInside(node, loop)),
  };
}

class GraphBuilder {
  private readonly writer = new BlockWriter();
  private readonly expressions = new ExpressionFlow(this.writer, this);
  private readonly exit = newBlock();
  private readonly labels = new Map<string, Point>();
  private readonly gotos: (Point & { node: Goto })[] = [];
  private breakTo: Point | undefined;
  private continueTo: Point | undefined;
  private openSwitch: OpenSwitch | undefined;
  private handlers: BasicBlock | undefined;
  private readonly hiddenJumps: HiddenJump[] = [];

  build(definition: FunctionDefinition): Graph {
    this.writer.start(newBlock());
    for (const node of definition.memberInitializers) {
      this.expressions.hoist(node.initializer);
      this.writer.add({ kind: 'initialize-member', node });
    }
    this.sequence(definition.body.statements);
    this.writer.start(this.exit);
    for (const jump of this.gotos) this.connectGoto(jump);
    const { blocks } = this.writer;
    for (const block of blocks) {
      for (const head of block.successors) {
        if (head.order <= block.order) head.loopEnd = Math.max(head.loopEnd, block.order);
      }
    }
    const longjmps = [...this.expressions.setjmps].map(([call, block]) => longjmpTo(call, block));
    return { blocks, hiddenJumps: [...this.hiddenJumps, ...longjmps] };
  }

  statement(node: Statement): void {
    switch (node.kind) {
      case 'expression-statement':
        return this.expressions.discard(node.expression);
      case 'variable-declaration':
        return this.declaration(node);
      case 'block':
        return this.scoped(node);
      case 'if':
        return this.ifStatement(node);
      case 'loop':
        return this.loop(node);
      case 'range-loop':
        return this.rangeLoop(node);
      case 'switch':
        return this.switchStatement(node);
      case 'case':
        return this.caseLabel(node);
      case 'label':
        return this.label(node);
      case 'goto':
        if (typeof node.destination !== 'string') this.expressions.discard(node.destination);
        this.gotos.push({ node, block: this.writer.end([], { kind: 'any', node }), alive: this.writer.alive });
        return;
      case 'break':
        return this.jump(node, this.breakTo);
      case 'continue':
        return this.jump(node, this.continueTo);
      case 'return':
        if (node.value) this.expressions.hoist(node.value);
        this.writer.add({ kind: 'return', node });
        this.writer.end([this.exit]);
        return;
      case 'try':
        return this.tryStatement(node);
      case 'function-definition':
        // A GNU nested function may change our variables at any call.
        this.hiddenJumps.push({ mayRun: within(node) });
    }
  }

  mayThrow(node: Node): void {
    if (!this.handlers) return;
    const next = newBlock();
    this.writer.end([next, this.handlers], { kind: 'any', node });
    this.writer.start(next);
  }

  throws(node: Node): void {
    this.writer.end(this.handlers ? [this.handlers] : [], { kind: 'any', node });
  }

  private declaration(node: VariableDeclaration): void {
    if (node.variable.storage !== 'automatic') return;
    const { variable, initializer } = node;
    // `T v = ({ memset(&v, 0, sizeof v); … })` uses the variable before its initializer is done.
    if (initializer?.kind === 'value-initializer' && initializer.value.kind === 'statement-expression') {
      this.writer.add({ kind: 'change-scope', node, ended: [], bypassed: [variable] });
    }
    if (initializer) this.expressions.hoist(initializer);
    this.writer.bringToLife(variable);
    this.writer.add({ kind: 'declare', node });
  }

  private sequence(statements: readonly Statement[]): void {
    let isAfterUnknown = false;
    for (const statement of statements) {
      // What we could not read may be the head of a loop or a nested function, whose body this is.
      if (isAfterUnknown && statement.kind === 'block')
        this.hiddenJumps.push({ ...ANY_JUMP, landing: this.startBlock() });
      isAfterUnknown = statement.kind === 'expression-statement' && statement.expression.kind === 'opaque';
      this.statement(statement);
    }
  }

  private startBlock(): BasicBlock {
    const block = newBlock();
    this.writer.start(block);
    return block;
  }

  private scoped(node: Statement): void {
    const outer = this.writer.alive;
    if (node.kind === 'block') this.sequence(node.statements);
    else this.statement(node);
    this.writer.leaveScope(outer, node);
  }

  private ifStatement(node: If): void {
    const [whenTrue, whenFalse, after] = [newBlock(), newBlock(), newBlock()];
    this.expressions.branch(node.condition, whenTrue, node.whenFalse ? whenFalse : after);
    this.writer.start(whenTrue);
    this.scoped(node.whenTrue);
    if (node.whenFalse) {
      this.writer.end([after]);
      this.writer.start(whenFalse);
      this.scoped(node.whenFalse);
    }
    this.writer.start(after);
  }

  private loop(node: Loop): void {
    const outer = this.writer.alive;
    for (const statement of node.setup) this.statement(statement);
    const [head, body, next, after] = [newBlock(), newBlock(), newBlock(), newBlock()];
    this.writer.start(head);
    if (node.condition && node.form !== 'do') this.expressions.branch(node.condition, body, after, true);
    this.writer.start(body);
    this.loopBody(node.body, next, after);
    if (node.step) this.expressions.discard(node.step);
    if (node.condition && node.form === 'do') this.expressions.branch(node.condition, head, after, true);
    else this.writer.end([head]);
    this.writer.start(after);
    this.writer.leaveScope(outer, node);
  }

  private rangeLoop(node: RangeLoop): void {
    const [head, body, next, after] = [newBlock(), newBlock(), newBlock(), newBlock()];
    this.expressions.hoist(node.range);
    if (node.variables.length === 0) this.writer.add({ kind: 'evaluate', node: node.range });
    this.writer.start(head);
    this.writer.end([body, after], { kind: 'any', node });
    this.writer.start(body);
    this.writer.add({ kind: 'next-element', node });
    this.loopBody(node.body, next, after);
    this.writer.end([head]);
    this.writer.start(after);
  }

  private loopBody(body: Statement, next: BasicBlock, after: BasicBlock): void {
    const { breakTo, continueTo } = this;
    this.breakTo = { block: after, alive: this.writer.alive };
    this.continueTo = { block: next, alive: this.writer.alive };
    this.scoped(body);
    [this.breakTo, this.continueTo] = [breakTo, continueTo];
    this.writer.start(next);
  }

  private switchStatement(node: Switch): void {
    const { breakTo, openSwitch } = this;
    const { alive } = this.writer;
    const after = newBlock();
    const cases: Case[] = [];
    this.expressions.hoist(node.subject);
    const block = this.writer.end([], { kind: 'switch', subject: node.subject, cases });
    const open: OpenSwitch = { block, alive, cases, fallback: undefined };
    [this.breakTo, this.openSwitch] = [{ block: after, alive }, open];
    this.scoped(node.body);
    [this.breakTo, this.openSwitch] = [breakTo, openSwitch];
    if (open.fallback ?? !mayBeExhaustive(node.subject, cases)) block.successors.push(open.fallback ?? after);
    this.writer.start(after);
  }

  private caseLabel(node: Case): void {
    const { openSwitch } = this;
    if (!openSwitch) return;
    const block = newBlock();
    let entry = block;
    const change = scopeChange(openSwitch.alive, this.writer.alive, node);
    if (change) {
      this.writer.end([block]);
      this.writer.start((entry = newBlock()));
      this.writer.add(change);
    }
    this.writer.start(block);
    if (node.value) {
      openSwitch.cases.push(node);
      openSwitch.block.successors.push(entry);
    } else {
      openSwitch.fallback = entry;
    }
  }

  private label(node: Label): void {
    const block = this.startBlock();
    // Local labels of two macro uses share a name: the gotos so far belong to the earlier one.
    if (this.labels.has(node.name)) this.hiddenJumps.push(ANY_JUMP);
    this.labels.set(node.name, { block, alive: this.writer.alive });
  }

  private connectGoto({ node, block, alive }: Point & { node: Goto }): void {
    const target = typeof node.destination === 'string' ? this.labels.get(node.destination) : undefined;
    if (target) {
      const change = scopeChange(alive, target.alive, node);
      if (change) block.actions.push(change);
      block.successors.push(target.block);
    } else {
      this.hiddenJumps.push(typeof node.destination === 'string' ? ANY_JUMP : { landing: block });
      for (const label of this.labels.values()) block.successors.push(label.block);
    }
  }

  private jump(node: Jump, target: Point | undefined): void {
    const change = target && scopeChange(this.writer.alive, target.alive, node);
    if (change) this.writer.add(change);
    this.writer.end(target ? [target.block] : []);
  }

  private tryStatement(node: Try): void {
    const { handlers: outerHandlers } = this;
    const [dispatch, after] = [newBlock(), newBlock()];
    this.handlers = dispatch;
    if (node.first.text !== 'try') {
      // Any access may raise a structured exception, and a `__finally` block also runs on every other way out.
      this.mayThrow(node);
      this.hiddenJumps.push({ landing: dispatch, mayRun: within(node) });
    }
    this.scoped(node.body);
    this.handlers = outerHandlers;
    this.writer.end([after]);
    this.writer.start(dispatch);
    this.writer.end([]);
    for (const handler of node.handlers) {
      const entry = newBlock();
      dispatch.successors.push(entry);
      this.writer.start(entry);
      this.scoped(handler.body);
      this.writer.end([after]);
    }
    this.writer.start(after);
  }
}
