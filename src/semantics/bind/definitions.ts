// Function bodies, with their parameters and member initializers, and lambdas.

import type * as ast from '../../syntax/ast.js';
import { memoized } from '../../source/memoized.js';
import type { FunctionSymbol, Variable } from '../symbols.js';
import type { FunctionDefinition, Lambda, MemberInitializer, Node } from '../tree.js';
import { qualified, UNKNOWN } from '../type-builders.js';
import { findField, recordOf } from '../type-queries.js';
import { descendants } from '../walk.js';
import { bindDetached } from './expressions.js';
import { bindInitializer, valueInitializer } from './initializers.js';
import { resolveName, typeNamed } from './names.js';
import { expressionBase, withParents } from './nodes.js';
import { BlockScope, type Scope } from './scope.js';
import type { DeclaratorSite, Placed } from './sites.js';
import { bindBlock } from './statements.js';
import { enterTemplate } from './templates.js';
import { bindType } from './types.js';
import { declareParameters, localVariable } from './variables.js';

const NO_NAMES: ReadonlySet<string> = new Set();

export function bindDefinition(
  syntax: ast.FunctionDefinition,
  { site, scope }: Placed<DeclaratorSite>,
  symbol: FunctionSymbol,
): FunctionDefinition {
  return memoized(scope.unit.definitions, syntax, () => {
    const inner = new BlockScope(enterTemplate(scope, site.template));
    inner.self = qualified(scope.self, syntax.type.isConst, false);
    return withParents({ ...bindFunction(syntax, syntax.memberInitializers, inner, symbol), nameAt: site.name });
  });
}

function bindFunction(
  { first, last, type, body }: ast.FunctionDefinition | ast.Lambda,
  memberInitializers: readonly ast.MemberInitializer[],
  scope: BlockScope,
  symbol: FunctionSymbol | undefined,
): FunctionDefinition {
  scope.result = bindType(type.result, scope);
  const parameters = declareParameters(type.parameters ?? [], scope);
  return {
    kind: 'function-definition',
    first,
    last,
    parent: undefined,
    symbol,
    result: scope.result,
    parameters,
    memberInitializers: memberInitializers.map((initializer) => bindMemberInitializer(initializer, scope)),
    body: bindBlock(body, scope),
    isTemplated: scope.isTemplated,
    skippedNames: scope.chunk?.skippedNames ?? NO_NAMES,
  };
}

function bindMemberInitializer(
  { first, last, name, initializer }: ast.MemberInitializer,
  scope: Scope,
): MemberInitializer {
  const record = recordOf(scope.self);
  const field = record && name.qualifiers.length === 0 ? findField(record, name.text) : undefined;
  const type = field?.type ?? typeNamed(resolveName(name, scope, 'type'), name, scope) ?? UNKNOWN;
  return {
    kind: 'member-initializer',
    first,
    last,
    parent: undefined,
    field,
    initializer: bindInitializer(initializer, type, scope),
  };
}

export function bindLambda(syntax: ast.Lambda, outer: Scope): Lambda {
  const scope = new BlockScope(outer);
  const captured = new Map<Variable, boolean>();
  const captureAllIn = (root: Node, isByReference: boolean): void => {
    for (const { variable } of descendants(root, 'variable')) {
      const isOuterLocal = variable.storage !== 'static' && outer.lookup(variable.name, 'any') === variable;
      if (isOuterLocal && !captured.has(variable))
        captured.set(variable, isByReference || variable.attributes.includes('block'));
    }
  };
  for (const { name, isByReference, initializer } of syntax.captures) {
    if (initializer) {
      const value = bindDetached(initializer, outer);
      const variable = localVariable(name.text, { first: name, last: name }, UNKNOWN);
      variable.initializer = valueInitializer(value, UNKNOWN);
      scope.declare(name.text, variable);
      // The initializer has no place in the tree, so whatever it names may be reached through the lambda.
      captureAllIn(value, true);
    } else {
      const entity = outer.lookup(name.text, 'any');
      if (entity?.kind === 'variable') captured.set(entity, isByReference);
    }
  }
  const definition = bindFunction(syntax, [], scope, undefined);
  captureAllIn(definition, syntax.defaultCapture === '&');
  const captures = [...captured].map(([variable, isByReference]) => ({ variable, isByReference }));
  return { kind: 'lambda', ...expressionBase(syntax, UNKNOWN), captures, definition };
}
