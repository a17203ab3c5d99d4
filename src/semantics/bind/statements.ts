// Statements.

import type { Extent } from '../../preprocess/token.js';
import type * as ast from '../../syntax/ast.js';
import type { Variable } from '../symbols.js';
import type { Block, Expression, Statement, Try } from '../tree.js';
import { qualified, UNKNOWN } from '../type-builders.js';
import { withoutReference } from '../type-queries.js';
import type { Type } from '../types.js';
import { bindDeclaration, variableNode } from './declarations.js';
import { bindExpression, bindValueFor } from './expressions.js';
import { assignmentNode, opaqueNode, variableUse, type Mutable } from './nodes.js';
import { declarePrivates, writesOfOtherThreads } from './regions.js';
import { BlockScope, type Scope } from './scope.js';
import { boundBy } from './structured-bindings.js';
import { bindType, deduceType, isDeduced } from './types.js';
import { declareParameters, localVariable } from './variables.js';

export function bindBlock(syntax: ast.Block, outer: Scope): Block {
  const scope = new BlockScope(outer);
  const statements = syntax.privates ? declarePrivates(syntax.privates, scope) : [];
  for (const statement of syntax.statements) bindInto(statements, statement, scope);
  const block = blockNode(syntax, statements);
  if (syntax.privates) statements.unshift(...writesOfOtherThreads(block, outer));
  return block;
}

function blockNode({ first, last }: Extent, statements: readonly Statement[]): Block {
  return { kind: 'block', first, last, parent: undefined, statements };
}

function isDeclaration(syntax: ast.Statement): syntax is ast.Declaration {
  const { kind } = syntax;
  return (
    kind === 'declaration' ||
    kind === 'function-definition' ||
    kind === 'template' ||
    kind === 'using' ||
    kind === 'namespace-alias'
  );
}

function bindInto(statements: Statement[], syntax: ast.Statement | undefined, scope: Scope): void {
  if (!syntax) return;
  if (!isDeclaration(syntax)) statements.push(bindStatement(syntax, scope));
  else for (const declaration of bindDeclaration(syntax, scope)) statements.push(declaration);
}

function bindStatement(syntax: ast.Statement, scope: Scope): Statement {
  const { first, last } = syntax;
  const parent = undefined;
  switch (syntax.kind) {
    case 'expression-statement':
      return { kind: syntax.kind, first, last, parent, expression: bindExpression(syntax.expression, scope) };
    case 'block':
      return bindBlock(syntax, scope);
    case 'if':
    case 'switch':
      return bindSelection(syntax, scope);
    case 'loop':
      return bindLoop(syntax, scope);
    case 'range-loop':
      return bindRangeLoop(syntax, scope);
    case 'return':
      return {
        kind: 'return',
        first,
        last,
        parent,
        value: syntax.value && bindValueFor(syntax.value, scope.result, scope),
      };
    case 'case': {
      const value = syntax.value && bindExpression(syntax.value, scope);
      return {
        kind: 'case',
        first,
        last,
        parent,
        value,
        rangeEnd: syntax.rangeEnd && bindExpression(syntax.rangeEnd, scope),
      };
    }
    case 'label':
      return { kind: 'label', first, last, parent, name: syntax.name };
    case 'goto': {
      const written = syntax.destination;
      const destination = typeof written === 'string' ? written : bindExpression(written, scope);
      return { kind: 'goto', first, last, parent, destination };
    }
    case 'break':
    case 'continue':
      return { kind: syntax.kind, first, last, parent };
    case 'try':
      return bindTry(syntax, scope);
    default:
      return bindBlock({ kind: 'block', first, last, statements: [syntax] }, scope);
  }
}

/** What the head declares goes before the statement, in a block around both. */
function bindSelection(syntax: ast.If | ast.Switch, outer: Scope): Statement {
  const { first, last } = syntax;
  const scope = syntax.setup || syntax.condition.kind === 'declaration' ? new BlockScope(outer) : outer;
  const before: Statement[] = [];
  bindInto(before, syntax.setup, scope);
  const condition = bindCondition(syntax.condition, before, scope);
  const statement: Statement =
    syntax.kind === 'switch'
      ? { kind: 'switch', first, last, parent: undefined, subject: condition, body: bindStatement(syntax.body, scope) }
      : {
          kind: 'if',
          first,
          last,
          parent: undefined,
          condition,
          whenTrue: bindStatement(syntax.whenTrue, scope),
          whenFalse: syntax.whenFalse && bindStatement(syntax.whenFalse, scope),
        };
  return before.length > 0 ? blockNode(syntax, [...before, statement]) : statement;
}

function bindCondition(syntax: ast.Condition, before: Statement[], scope: Scope): Expression {
  if (syntax.kind !== 'declaration') return bindExpression(syntax, scope);
  bindInto(before, syntax, scope);
  const declared = before.at(-1);
  return declared?.kind === 'variable-declaration'
    ? variableUse(declared.variable.at, declared.variable)
    : opaqueNode(syntax, []);
}

/** `while (T x = f())` sets `x` in every round, so it becomes `T x; while (x = f())`. */
function bindLoopCondition(syntax: ast.Condition, before: Statement[], scope: Scope): Expression {
  const condition = bindCondition(syntax, before, scope);
  if (syntax.kind !== 'declaration' || condition.kind !== 'variable') return condition;
  const variable: Mutable<Variable> = condition.variable;
  const { initializer } = variable;
  if (initializer?.kind !== 'value-initializer' || variable.type.kind === 'reference') return condition;
  variable.initializer = undefined;
  before.splice(-1, 1, variableNode(syntax, variable, undefined));
  return assignmentNode(syntax, undefined, variableUse(variable.at, variable), initializer.value);
}

function bindLoop(syntax: ast.Loop, outer: Scope): Statement {
  const { first, last, form } = syntax;
  const declares = syntax.setup?.kind === 'declaration' || syntax.condition?.kind === 'declaration';
  const scope = declares ? new BlockScope(outer) : outer;
  const setup: Statement[] = [];
  bindInto(setup, syntax.setup, scope);
  const condition = syntax.condition && bindLoopCondition(syntax.condition, setup, scope);
  const step = syntax.step && bindExpression(syntax.step, scope);
  const body = bindStatement(syntax.body, scope);
  const loop: Statement = { kind: 'loop', first, last, parent: undefined, form, setup, condition, step, body };
  return declares ? blockNode(syntax, [loop]) : loop;
}

function bindRangeLoop(syntax: ast.RangeLoop, outer: Scope): Statement {
  const { first, last } = syntax;
  const scope = new BlockScope(outer);
  const before: Statement[] = [];
  bindInto(before, syntax.setup, scope);
  const range = bindExpression(syntax.range, scope);
  const variables = (syntax.declaration?.declarators ?? []).flatMap(({ name, bindings, type }) => {
    if (!name)
      return (bindings ?? []).map((part) => localVariable(part.text, { first: part, last: part }, boundBy(type)));
    const declared = isDeduced(type) ? deduceType(type, elementOf(range.type, scope), scope) : bindType(type, scope);
    return localVariable(name.text, name, declared);
  });
  for (const variable of variables) scope.declare(variable.name, variable);
  const body = bindStatement(syntax.body, scope);
  const loop: Statement = { kind: 'range-loop', first, last, parent: undefined, variables, range, body };
  return before.length > 0 ? blockNode(syntax, [...before, loop]) : loop;
}

function elementOf(range: Type, scope: Scope): Type {
  if (range.kind === 'array') return range.element;
  const element = range.kind === 'record' ? scope.unit.tools.library.memberResult(range.record, 'front') : undefined;
  return qualified(withoutReference(element ?? UNKNOWN), range.isConst, false);
}

function bindTry({ first, last, body, handlers }: ast.Try, outer: Scope): Try {
  const bindHandler = (handler: ast.Try['handlers'][number]): Try['handlers'][number] => {
    const scope = new BlockScope(outer);
    const [parameter] = declareParameters(handler.parameter ? [handler.parameter] : [], scope);
    if (parameter) Object.assign(parameter, { storage: 'automatic', parameterIndex: -1 });
    return { parameter, body: bindBlock(handler.body, scope) };
  };
  return {
    kind: 'try',
    first,
    last,
    parent: undefined,
    body: bindBlock(body, outer),
    handlers: handlers.map(bindHandler),
  };
}
