// Renders expressions. Only the order of operands and operators is checked here; tree-sitter groups them.

import { renderArguments, renderList } from './arguments.js';
import { renderTypeName } from './declarations.js';
import { isTypeName, opensCast, startsSpecifiers } from './guesses.js';
import { nameEnd, readName } from './names.js';
import type { Note } from './notes.js';
import { renderOpaque, renderOrOpaque } from './opaque.js';
import { renderPrimary } from './primaries.js';
import type { Rendering } from './rendering.js';

const BINARY = new Set('+ - * / % << >> & | ^ == != < <= > >= && ||'.split(' '));
const ASSIGNMENT = new Set('= += -= *= /= %= <<= >>= &= |= ^='.split(' '));

/** The grammars read `!a++` as `(!a)++`, but `*a++` rightly, so each prefix operator is written as `*`. */
const PREFIX_OPERATORS = ['+', '-', '!', '~', '*', '&'] as const;
const PREFIXES = new Map<string, Note>(PREFIX_OPERATORS.map((operator) => [operator, { kind: 'prefix', operator }]));
const ENDS_OPERAND = new Set([';', ')', ',', ':']);

/** Operators with no node of their own, each with one of about the same precedence. */
const OPAQUE_BINARY = new Map([
  ['<=>', '<'],
  ['.*', '*'],
  ['->*', '*'],
]);

/** An `item` ends at a comma. */
export type Reach = 'item' | 'whole';

/** Renders the longest expression at `start` that ends by `end`, and gives the index after it. */
export function renderExpression(out: Rendering, start: number, end: number, reach: Reach = 'item'): number {
  const { tokens } = out;
  out.nesting.enter(tokens.token(start));
  const position = out.pieces.length;
  let openConditionals = 0;
  let index = renderOperand(out, start, end);
  while (index < end && tokens.role(index) === 'punctuator') {
    const word = tokens.word(index);
    if (word === '>' && tokens.token(index).text === '>>' && tokens.word(index + 1) === '>') {
      index = out.emitRange('>>', index, index + 2);
    } else if (BINARY.has(word) || ASSIGNMENT.has(word)) {
      index = out.emit(word, index);
    } else if (word === '?') {
      index = out.emit(word, index);
      if (tokens.word(index) === ':') index = out.emit(':', index);
      else openConditionals++;
    } else if (word === ':' && openConditionals > 0) {
      openConditionals--;
      index = out.emit(word, index);
    } else if (word === ',' && (reach === 'whole' || openConditionals > 0)) {
      index = out.emit(word, index);
    } else {
      const substitute = OPAQUE_BINARY.get(word);
      if (!substitute) break;
      index = out.emit(substitute, index, { kind: 'opaque-operator' });
    }
    index = renderOperand(out, index, end);
  }
  if (openConditionals > 0) throw tokens.mismatch(index);
  out.nesting.leave();
  out.fold('expression', position);
  return index;
}

/** Renders all from `start` to before `end` as one expression, or as opaque if it is none. */
export function renderEnclosed(out: Rendering, start: number, end: number): number {
  return renderOrOpaque(out, undefined, start, end, () =>
    out.expectEnd(renderExpression(out, start, end, 'whole'), end),
  );
}

/** The same, and opaque too if the grammar does not take it. */
export function renderClause(out: Rendering, start: number, end: number): void {
  renderOrOpaque(out, 'expression', start, end, () => renderEnclosed(out, start, end));
}

/** Renders the square brackets at `open`, in which the grammars take no bare comma. */
export function renderSubscript(out: Rendering, open: number, start = open + 1, note?: Note): number {
  const close = out.tokens.partner(open);
  out.emit('[', open, note);
  if (start === close) renderOpaque(out, open, close + 1);
  else if (out.tokens.find(',', start, close) < close) renderInParentheses(out, start, close);
  else renderEnclosed(out, start, close);
  return out.emit(']', close);
}

/** Renders an expression in parentheses, which stand for the tokens on either side. */
export function renderInParentheses(out: Rendering, start: number, end: number): number {
  out.emit('(', start - 1);
  // The C++ grammar takes `(a = b, c)` for a fold, but not `(1, a = b, c)`.
  if (out.tokens.isCpp && out.tokens.find(',', start, end) < end) {
    out.emit('1', start, { kind: 'filler' });
    out.emit(',', start);
  }
  return out.emit(')', renderEnclosed(out, start, end));
}

function renderOperand(out: Rendering, start: number, end: number): number {
  const { tokens } = out;
  let index = start;
  for (let next = renderPrefix(out, index); next !== undefined; next = renderPrefix(out, index)) index = next;
  if (index >= end) throw tokens.mismatch(index);
  const hasPrefix = index > start;
  const primary = out.pieces.length;
  index = renderPostfixes(out, renderTypedOperand(out, index) ?? renderPrimary(out, index), end);
  // The grammars let no number be assigned to.
  const piece = out.pieces[primary];
  if (piece && !hasPrefix && primary === out.pieces.length - 1 && ASSIGNMENT.has(tokens.word(index))) piece.word = 'x';
  return index;
}

function renderPrefix(out: Rendering, index: number): number | undefined {
  const { tokens } = out;
  const word = tokens.word(index);
  const role = tokens.role(index);
  if (role === 'keyword') return renderPrefixKeyword(out, index, word);
  if (role !== 'punctuator') return undefined;
  const prefix = PREFIXES.get(word);
  if (prefix) return out.emit('*', index, prefix);
  if (word === '++' || word === '--') return out.emit(word, index);
  if (word === '::' && tokens.word(index + 1) === 'delete') return renderPrefixKeyword(out, index + 1, 'delete');
  const isCast = word === '(' && tokens.word(tokens.after(index)) !== '{' && opensCast(out, index);
  return isCast ? renderParenthesizedType(out, index) : undefined;
}

function renderPrefixKeyword(out: Rendering, index: number, word: string): number | undefined {
  const { tokens } = out;
  switch (word) {
    case 'sizeof':
    case 'alignof':
      return tokens.word(index + 1) === '...' || measuresType(out, index) ? undefined : renderSizeOf(out, index);
    case 'delete':
      return out.emitRange('*', index, tokens.word(index + 1) === '[' ? index + 3 : index + 1, { kind: 'delete' });
    case 'throw':
      return ENDS_OPERAND.has(tokens.word(index + 1)) ? undefined : out.emit('x=', index, { kind: 'throw' });
    case 'co_await':
    case 'co_yield':
    case '__real__':
      return out.emit('*', index, { kind: 'opaque-operator' });
    default:
      return undefined;
  }
}

function renderSizeOf(out: Rendering, index: number): number {
  return out.emit('sizeof', index, out.tokens.word(index) === 'alignof' ? { kind: 'alignof' } : undefined);
}

/** `sizeof(unknown) * 2` must not become the size of a cast, so a name that may be a type is taken for one. */
function measuresType(out: Rendering, keyword: number): boolean {
  const { tokens } = out;
  const open = keyword + 1;
  if (tokens.word(open) !== '(' || tokens.word(tokens.after(open)) === '{') return false;
  return isTypeName(out, open + 1, tokens.partner(open)) ?? opensCast(out, open);
}

/** `sizeof(T)` and `(T){…}`. */
function renderTypedOperand(out: Rendering, start: number): number | undefined {
  const { tokens } = out;
  const word = tokens.word(start);
  if ((word === 'sizeof' || word === 'alignof') && tokens.word(start + 1) === '(') {
    return renderParenthesizedType(out, renderSizeOf(out, start));
  }
  if (word !== '(' || tokens.word(tokens.after(start)) !== '{') return undefined;
  const isType = startsSpecifiers(tokens, start + 1) || tokens.role(start + 1) === 'name' || opensCast(out, start);
  return isType ? renderList(out, renderParenthesizedType(out, start)) : undefined;
}

function renderParenthesizedType(out: Rendering, open: number): number {
  const close = out.tokens.partner(open);
  renderTypeName(out, out.emit('(', open), close);
  return out.emit(')', close);
}

function renderPostfixes(out: Rendering, start: number, end: number): number {
  const { tokens } = out;
  let index = start;
  while (index < end) {
    const word = tokens.word(index);
    if (word === '(') {
      index = renderArguments(out, index);
    } else if (word === '->' || word === '.') {
      index = renderMemberName(out, out.emit(word, index));
    } else if (word === '[') {
      index = renderSubscript(out, index);
    } else if (word === '++' || word === '--') {
      index = out.emit(word, index);
    } else {
      break;
    }
  }
  return index;
}

function renderMemberName(out: Rendering, start: number): number {
  const { tokens } = out;
  const isSpecial = tokens.isCpp && ['~', 'operator', 'template', '::'].includes(tokens.word(start));
  if (tokens.role(start) !== 'name' && !isSpecial) throw tokens.mismatch(start);
  const end = nameEnd(out, start, 'expression');
  if (end === start + 1) return out.emit('x', start);
  return out.emitRange('x', start, end, { kind: 'member-name', name: readName(out, start, end) });
}
