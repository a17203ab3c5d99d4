// Calls, and the conversions that look like one.

import { stdClassOf } from '../../library/index.js';
import type * as ast from '../../syntax/ast.js';
import type { FunctionSymbol } from '../symbols.js';
import type { Call, Expression } from '../tree.js';
import { functionType, UNKNOWN } from '../type-builders.js';
import { calledType, isScalar, withoutReference } from '../type-queries.js';
import type { Type } from '../types.js';
import { BUILTINS } from './builtins.js';
import { bindContainerArgument } from './container-lists.js';
import { bindExpression, bindResolvedName, bindValueFor } from './expressions.js';
import { bindInitializer } from './initializers.js';
import { librarySymbol } from './library-names.js';
import { accessMember, bindObject, findMember, implicitObject, methodResult } from './members.js';
import { resolveName, typeNamed } from './names.js';
import { callNode, functionUse, memberNode, opaqueNode, temporaryNode } from './nodes.js';
import { convert } from './operators.js';
import { chooseOverload, commonResult, matchingConstness } from './overloads.js';
import type { Scope } from './scope.js';
import { fixedLength, standardOutcome } from './standard-calls.js';
import { bindType } from './types.js';

export function bindCall(syntax: ast.Call, scope: Scope): Expression {
  let { callee } = syntax;
  while (callee.kind === 'parenthesized') callee = callee.operand;
  if (callee.kind === 'type') return bindConversion(syntax, bindType(callee.type, scope), scope);
  if (callee.kind === 'member') return bindMemberCall(syntax, callee, scope);
  if (callee.kind !== 'name') return bindIndirectCall(syntax, bindExpression(syntax.callee, scope), scope);
  const { name } = callee;
  const builtin = BUILTINS.get(name.text)?.(syntax, scope);
  if (builtin) return builtin;
  const entity = resolveName(name, scope, 'any');
  if (entity?.kind === 'functions') return bindNamedCall(syntax, name, entity.overloads, scope);
  const type = typeNamed(entity, name, scope);
  if (type) return bindConversion(syntax, type, scope);
  const call = bindIndirectCall(syntax, bindResolvedName(name, entity, scope), scope);
  return entity ? call : Object.assign(call, standardOutcome(name, call.arguments, scope));
}

/** The function that a call or construction picks, if one is sure, and its arguments. */
export function resolveCall(
  overloads: readonly FunctionSymbol[],
  written: readonly ast.Expression[],
  object: Type | undefined,
  scope: Scope,
): { symbol: FunctionSymbol | undefined; given: Expression[]; result: Type } {
  const typed = written.map((argument) => (argument.kind === 'list' ? undefined : bindExpression(argument, scope)));
  const viable = scope.unit.isCpp ? chooseOverload(overloads, typed) : overloads;
  const best = object ? matchingConstness(viable, object.isConst) : viable;
  const symbol = best.length === 1 ? best[0] : undefined;
  const given = written.map(
    (argument, index) => typed[index] ?? bindValueFor(argument, symbol?.type.parameters?.[index] ?? UNKNOWN, scope),
  );
  return { symbol, given, result: symbol ? withoutReference(symbol.type.result) : commonResult(best) };
}

function bindNamedCall(syntax: ast.Call, name: ast.Name, overloads: readonly FunctionSymbol[], scope: Scope): Call {
  const hasMethods = overloads[0]?.method !== undefined;
  const object = hasMethods ? scope.self : undefined;
  const { symbol, given, result } = resolveCall(overloads, syntax.arguments, object, scope);
  if (hasMethods && !symbol?.method?.isStatic) {
    const callee = memberNode(name, implicitObject(name, scope.self), name.text, symbol?.type ?? UNKNOWN);
    return callNode(syntax, callee, given, symbol, result);
  }
  const callee = symbol ? functionUse(name, symbol) : opaqueNode(name, [], name.text);
  const call = callNode(syntax, callee, given, symbol, result);
  const passed = given[symbol?.behaviour?.passesValue ?? given.length];
  if (passed) {
    call.constant = passed.constant;
    if (result.kind === 'unknown') call.type = passed.type;
  }
  if (name.text === '__builtin_constant_p' && given[0]?.constant !== undefined) call.constant = 1n;
  return call;
}

function bindMemberCall(syntax: ast.Call, callee: ast.Member, scope: Scope): Call {
  const { text } = callee.name;
  const object = bindObject(callee, scope);
  const member = findMember(object.type, callee.name, scope);
  if (member?.kind === 'functions') {
    const { symbol, given, result } = resolveCall(member.overloads, syntax.arguments, object.type, scope);
    return callNode(syntax, memberNode(callee, object, text, symbol?.type ?? UNKNOWN), given, symbol, result);
  }
  const accessed = accessMember(callee, object, member, scope);
  if (member) return bindIndirectCall(syntax, accessed, scope);
  const given = syntax.arguments.map((argument) => bindContainerArgument(argument, object.type, scope));
  const result = methodResult(object.type, text, scope);
  const call = callNode(syntax, accessed, given, methodTakingValues(object.type, text, result), result);
  return text === 'size' ? Object.assign(call, fixedLength(object.type, scope)) : call;
}

/** A symbol for a method such as `Serial.print`. Without one, an argument may be bound to a reference, and set. */
function methodTakingValues(object: Type, name: string, result: Type): FunctionSymbol | undefined {
  const entry = object.kind === 'record' ? stdClassOf(object.record) : undefined;
  if (!entry?.takesValues) return undefined;
  const behaviour = entry.behaviours?.get(name) ?? { buffers: [] };
  return librarySymbol(name, undefined, { type: functionType(result, undefined, true), behaviour });
}

function bindIndirectCall(syntax: ast.Call, callee: Expression, scope: Scope): Call {
  const called = calledType(callee.type);
  const given = syntax.arguments.map((argument, index) =>
    bindValueFor(argument, called?.parameters?.[index] ?? UNKNOWN, scope),
  );
  const result = called ? withoutReference(called.result) : methodResult(callee.type, 'operator()', scope);
  return callNode(syntax, callee, given, callee.kind === 'function' ? callee.symbol : undefined, result);
}

/** `T(x)`, `T()` or `T(a, b)`. */
function bindConversion(syntax: ast.Call, type: Type, scope: Scope): Expression {
  const { first, last, arguments: written } = syntax;
  const [only] = written;
  const isCast = isScalar(type) || type.kind === 'void' || type.kind === 'reference' || !scope.unit.isCpp;
  if (only && written.length === 1 && isCast) return convert(syntax, bindExpression(only, scope), type, scope);
  return temporaryNode(
    syntax,
    'functional',
    bindInitializer({ kind: 'arguments', first, last, arguments: written }, type, scope),
  );
}
