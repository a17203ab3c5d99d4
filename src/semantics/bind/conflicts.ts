// Notes code that no compiler accepts, with the definitions that make it so. The code compiles; our reading may not.

import { siteOf, spanOf, type Extent, type Token } from '../../preprocess/token.js';
import type { Span } from '../../source/source-file.js';
import type { Expression } from '../tree.js';
import { decay, isArithmetic, isBoolean } from '../type-queries.js';
import type { FunctionType, Type } from '../types.js';
import type { Scope } from './scope.js';
import { isDeclarator, isSameSite, type DeclaratorSite } from './sites.js';
import { bindType } from './types.js';
import type * as ast from '../../syntax/ast.js';

const MAX_HEAD_TOKENS = 50;
const MAX_TYPEDEF_CHAIN = 8;

/** `.x` or `->x` on what has no such member. */
export function noteMissingMember({ name }: ast.Member, object: Expression, scope: Scope): void {
  const { type } = object;
  if (type.kind === 'unknown' || name.text.startsWith('~')) return;
  if (type.kind !== 'record') return note(name, scope, () => causesOf(object, scope));
  const { record } = type;
  // C++ has operators, and members that we do not model. A member in a skipped branch costs only itself.
  if (!record.isComplete || record.isCpp || !record.at || record.libraryName !== undefined) return;
  const definition = spanOf(record.at);
  const chunks = scope.unit.index.chunksDeclaring(type.alias ?? record.name);
  if (!chunks.some(({ skippedNames }) => skippedNames.has(name.text))) note(name, scope, () => [definition]);
}

/** `*n`, `n[1]` or `n->x` on a number. */
export function noteIndirection(operand: Expression, scope: Scope): void {
  if (isArithmetic(operand.type)) note(operand, scope, () => causesOf(operand, scope));
}

/** Several values, or a designated one, for a number. */
export function noteList(list: ast.InitializerList, type: Type, scope: Scope): void {
  const { items } = list;
  if (isArithmetic(type) && (items.length > 1 || items[0]?.kind === 'designated'))
    note(list, scope, () => originsOf(type, scope));
}

/** An assignment to an array, or a number for a pointer. */
export function noteAssignment(target: Expression, value: Expression, scope: Scope): void {
  if (target.type.kind === 'array') note(target, scope, () => causesOf(target, scope));
  else noteValue(target.type, value, scope);
}

/** A stub gives a number for a pointer, as `#define map_file(name) (-1)`, or for a character, as `#define guint8 int`. */
export function noteValue(type: Type, value: Expression, scope: Scope): void {
  if (value.kind === 'string' && isArithmetic(type) && !isBoolean(type))
    note(value, scope, () => originsOf(type, scope));
  if (type.kind === 'pointer' && value.type.kind === 'integer' && value.constant)
    note(value, scope, () => macrosBehind(value.first));
}

/** A macro has taken the place of a function's name, as one that is meant only for the users of a library. */
export function noteLostHead({ at }: ast.SkippedFunction, scope: Scope): void {
  const head = scope.chunk?.tokens.slice(0, MAX_HEAD_TOKENS) ?? [];
  const body = head.findIndex(({ text }) => text === '{');
  if (scope.chunk?.isFunction) note(at, scope, () => head.slice(0, body < 0 ? undefined : body).flatMap(macrosOfCalls));
}

function macrosOfCalls(token: Token): Span[] {
  const { expansion } = token;
  return expansion?.use.file.text.charAt(expansion.use.end - 1) === ')' ? macrosBehind(token) : [];
}

/** A function of C that is defined otherwise than it is declared. */
export function noteClash(site: DeclaratorSite, scope: Scope): void {
  const { unit } = scope;
  if (unit.isCpp || unit.index.chunksDeclaring(site.name.text).length < 2) return;
  for (const other of unit.sitesOf(site.name.text, unit.global, '').filter(isDeclarator)) {
    if (isSameSite(other.site, site) || other.site.kind !== 'function') continue;
    const declared = bindType(other.site.type, other.scope);
    const defined = bindType(site.type, scope);
    if (declared.kind === 'function' && defined.kind === 'function' && clashes(defined, declared))
      note(other.site.name, scope, () => [spanOf(site.name)]);
  }
}

function clashes({ parameters: own }: FunctionType, { parameters: others }: FunctionType): boolean {
  if (!own || !others) return false;
  if (own.length !== others.length) return true;
  return own.some((parameter, index) => {
    const [a, b] = [decay(parameter), decay(others[index] ?? parameter)];
    // An old-style definition's small parameters are promoted.
    if (a.kind === 'integer' && b.kind === 'integer') return a.size !== b.size && Math.max(a.size, b.size) > 4;
    return (a.kind === 'pointer' && isArithmetic(b)) || (b.kind === 'pointer' && isArithmetic(a));
  });
}

function note(at: Extent, { unit, isTemplated }: Scope, findCauses: () => Span[]): void {
  if (isTemplated) return;
  const causes = findCauses();
  if (causes.length > 0) unit.conflicts.push({ at: spanOf(at), causes });
}

/** What gives an expression its type: typedefs, macros, and the declaration of what it names. */
function causesOf(expression: Expression, scope: Scope): Span[] {
  if (expression.kind === 'dereference')
    return [...originsOf(expression.type, scope), ...causesOf(expression.operand, scope)];
  const field = expression.kind === 'member' ? expression.field : undefined;
  const declared = expression.kind === 'variable' ? expression.variable.at : field?.at;
  return [
    ...originsOf(expression.type, scope),
    ...(expression.constant === undefined ? [] : macrosBehind(expression.first)),
    ...(declared ? [spanOf(declared)] : []),
  ];
}

function originsOf(type: Type, scope: Scope): Span[] {
  return [...(type.spelledBy ? macrosBehind(type.spelledBy) : []), ...typedefsOf(type.alias, scope, MAX_TYPEDEF_CHAIN)];
}

function typedefsOf(name: string | undefined, scope: Scope, depth: number): Span[] {
  if (name === undefined || depth === 0) return [];
  const { index } = scope.unit;
  return index.chunksDeclaring(name).flatMap(({ tokens }) => {
    const inner = tokens.find(({ text }) => text !== name && index.classify(text) === 'type');
    return [...tokens.slice(0, 1).map(siteOf), ...typedefsOf(inner?.text, scope, depth - 1)];
  });
}

function macrosBehind(token: Token): Span[] {
  const definitions: Span[] = [];
  for (let { expansion } = token; expansion; expansion = expansion.parent) {
    if (expansion.isConditional && expansion.definition) definitions.push(expansion.definition);
  }
  return definitions;
}
