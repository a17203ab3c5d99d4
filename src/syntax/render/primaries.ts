// Renders the operands that expressions start from.

import type { Expression, Literal } from '../ast.js';
import { nameExpression } from '../nodes.js';
import { looksLikeMacro } from '../tokens/keywords.js';
import type { TokenList } from '../tokens/token-list.js';
import { renderArguments, renderGeneric, renderList, readType } from './arguments.js';
import { renderInParentheses, renderSubscript } from './expressions.js';
import { isPointerOperator, isTypeName, startsSpecifiers } from './guesses.js';
import { renderBlockLiteral, renderLambda } from './lambdas.js';
import { nameEnd, readName, startsName } from './names.js';
import { isSuffix, renderOpaque } from './opaque.js';
import { pathEnd, readPath } from './plain-operands.js';
import type { Rendering } from './rendering.js';
import { renderBlock } from './statements.js';

/** In C these are often a project's own enumerators. */
const CONSTANTS = new Map<string, Literal['form']>([
  ['true', 'true'],
  ['false', 'false'],
  ['nullptr', 'null'],
  ['__null', 'null'],
]);

export function isConstantName(name: string): boolean {
  return CONSTANTS.has(name);
}

export function renderPrimary(out: Rendering, start: number): number {
  const { tokens } = out;
  const role = tokens.role(start);
  if (role === 'literal') return out.emit('1', start);
  const stringEnd = role === 'string' || role === 'name' ? stringsEnd(tokens, start) : undefined;
  if (stringEnd !== undefined) {
    if (isMoreThanText(out, start, stringEnd)) return renderOpaque(out, start, stringEnd);
    const pieces = tokens.slice(start, stringEnd);
    const last = tokens.token(stringEnd - 1);
    return renderReady(out, stringEnd, { kind: 'string', pieces, first: tokens.token(start), last });
  }
  if (startsName(tokens, start)) return renderName(out, start);
  if (tokens.isCpp && startsSpecifiers(tokens, start))
    return renderConversionType(out, start, specifiersEnd(out, start));
  return renderSpecial(out, start);
}

function renderSpecial(out: Rendering, start: number): number {
  const { tokens } = out;
  const first = tokens.token(start);
  switch (tokens.word(start)) {
    case '(':
      return renderParenthesized(out, start);
    case '{':
      return renderBraces(out, start);
    case '[':
      return renderLambda(out, start);
    case '^':
      return renderBlockLiteral(out, start);
    case 'this':
      return renderReady(out, start + 1, { kind: 'this', first, last: first });
    case 'throw':
      return renderReady(out, start + 1, { kind: 'throw', operand: undefined, first, last: first });
    case '::':
    case 'new':
      return renderNew(out, start);
    case '&&':
      if (tokens.role(start + 1) !== 'name') break;
      return renderReady(out, start + 2, { kind: 'opaque', operands: [], first, last: tokens.token(start + 1) });
    case 'sizeof':
      return renderOpaque(out, start, tokens.afterParentheses(start + 2));
    case '_Generic':
      return renderGeneric(out, start);
    case 'typeid':
    case 'noexcept':
      return renderOpaque(out, start, tokens.afterParentheses(start + 1));
  }
  throw tokens.mismatch(start);
}

function renderReady(out: Rendering, end: number, expression: Expression): number {
  out.pieces.push({ word: '1', first: expression.first, last: expression.last, note: { kind: 'ready', expression } });
  return end;
}

/** The end of adjacent strings, among which unknown macros may stand: `KERN_ERR "%" PRIu64 STR(n) "\n"`. */
function stringsEnd(tokens: TokenList, start: number): number | undefined {
  let hasString = false;
  let index = start;
  for (;;) {
    const role = tokens.role(index);
    if (role === 'string') hasString = true;
    else if (role !== 'name') return hasString ? index : undefined;
    index = role === 'name' ? tokens.afterParentheses(index + 1) : index + 1;
  }
}

/** A suffix makes an object of the text, `"heat"_knob`; a macro may hold further arguments, `"p" IF_PACKING(, &mode)`. */
function isMoreThanText(out: Rendering, start: number, end: number): boolean {
  const { tokens } = out;
  for (let index = start + 1; index < end; index++) {
    if (tokens.role(index) !== 'name') continue;
    if (out.isLocalValue(index) || isSuffix(tokens, index)) return true;
  }
  return false;
}

function renderName(out: Rendering, start: number): number {
  const { tokens } = out;
  if (tokens.isCpp && tokens.word(start) === 'requires') {
    const body = tokens.afterParentheses(start + 1);
    if (tokens.word(body) === '{') return renderOpaque(out, start, tokens.after(body));
  }
  const end = nameEnd(out, start, 'expression');
  const body = tokens.afterParentheses(end);
  // An unknown macro makes the head of a lambda: `MAP(item, items) { return item.name; }`.
  if (tokens.isCpp && body > end && tokens.word(body) === '{' && looksLikeMacro(tokens.word(start)))
    return renderOpaque(out, start, tokens.after(body));
  if (tokens.isCpp && tokens.word(end) === '{') return renderConversionType(out, start, end);
  if (end > start + 1) return renderReady(out, end, nameExpression(readName(out, start, end)));
  const form = CONSTANTS.get(tokens.word(start));
  if (!form || (!tokens.isCpp && out.classify(start) === 'value')) {
    const afterPath = pathEnd(tokens, start);
    return afterPath === end ? out.emit('1', start) : renderReady(out, afterPath, readPath(tokens, start, afterPath));
  }
  const token = tokens.token(start);
  return renderReady(out, end, { kind: 'literal', form, first: token, last: token });
}

/** The type of `T{…}`, with its list, or of `int(x)`. */
function renderConversionType(out: Rendering, start: number, end: number): number {
  const { tokens } = out;
  const type = readType(out, start, end);
  if (tokens.word(end) === '{') return renderList(out, out.emitRange('(int)', start, end, { kind: 'type', type }));
  if (tokens.word(end) !== '(') throw tokens.mismatch(end);
  return renderReady(out, end, { kind: 'type', type, first: tokens.token(start), last: tokens.token(end - 1) });
}

function specifiersEnd(out: Rendering, start: number): number {
  const { tokens } = out;
  let index = start;
  let hasType = false;
  for (;;) {
    const role = tokens.role(index);
    if (!hasType && startsName(tokens, index)) index = nameEnd(out, index, 'type');
    else if (role === 'typeof') index = tokens.after(index + 1);
    else if (startsSpecifiers(tokens, index)) index++;
    else return index;
    hasType ||= role !== 'qualifier' && role !== 'tag' && role !== 'keyword';
  }
}

function renderParenthesized(out: Rendering, open: number): number {
  const { tokens } = out;
  const close = tokens.partner(open);
  const holdsBlock = tokens.word(open + 1) === '{' && tokens.after(open + 1) === close;
  return holdsBlock ? out.emit(')', renderBlock(out, out.emit('(', open))) : renderInParentheses(out, open + 1, close);
}

/** A bare list, or a block that is passed to an unknown macro. */
function renderBraces(out: Rendering, open: number): number {
  const close = out.tokens.partner(open);
  if (out.tokens.find(';', open + 1, close) === close) {
    out.emit('(int)', open, { kind: 'bare-list' });
    return renderList(out, open);
  }
  out.emit('(', open);
  renderBlock(out, open);
  return out.emit(')', close);
}

function renderNew(out: Rendering, start: number): number {
  const { tokens } = out;
  const keyword = tokens.word(start) === '::' ? start + 1 : start;
  if (tokens.word(keyword) !== 'new') throw tokens.mismatch(keyword);
  let index = out.emitRange('new', start, keyword + 1);
  if (opensPlacement(out, index)) index = renderArguments(out, index);

  const isParenthesized = tokens.word(index) === '(';
  let end = isParenthesized ? tokens.after(index) : specifiersEnd(out, index);
  if (end === index) throw tokens.mismatch(index);
  while (!isParenthesized && (isPointerOperator(tokens.word(end)) || tokens.role(end) === 'qualifier')) end++;
  const type = isParenthesized ? readType(out, index + 1, end - 1) : readType(out, index, end);
  index = out.emitRange('int', index, end, { kind: 'type', type });

  while (tokens.word(index) === '[') index = renderSubscript(out, index);
  if (tokens.word(index) === '(') return renderArguments(out, index);
  return tokens.word(index) === '{' ? renderList(out, index) : index;
}

function opensPlacement(out: Rendering, open: number): boolean {
  const { tokens } = out;
  if (tokens.word(open) !== '(') return false;
  const next = tokens.after(open);
  if (tokens.word(next) === '(') return !isTypeName(out, open + 1, next - 1);
  return startsName(tokens, next) || startsSpecifiers(tokens, next);
}
