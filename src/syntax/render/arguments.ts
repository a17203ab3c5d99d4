// Renders lists: arguments and initializers. An item that does not parse becomes opaque and costs nothing else.

import type { Expression, Type } from '../ast.js';
import { typeOfOperand } from '../nodes.js';
import { renderTypeName } from './declarations.js';
import { renderExpression } from './expressions.js';
import { isTypeName, itemEnd } from './guesses.js';
import { renderOrOpaque, renderUnparsed } from './opaque.js';
import type { Rendering } from './rendering.js';
import { renderPlainItems } from './plain-operands.js';

/** Renders the parentheses at `open` and the arguments in them. */
export function renderArguments(out: Rendering, open: number): number {
  const close = out.tokens.partner(open);
  out.emit('(', open);
  renderItems(out, open + 1, close);
  return out.emit(')', close);
}

/** `_Generic(x, int: a, default: b)` is rendered as the call `_Generic(x, int, a, default, b)`. */
export function renderGeneric(out: Rendering, keyword: number): number {
  const { tokens } = out;
  const close = tokens.partner(keyword + 1);
  let index = renderItem(out, out.expect('(', out.emit('1', keyword)), close, renderArgument);
  while (index < close) {
    const start = out.emit(',', index);
    const colon = tokens.find(':', start, close);
    if (colon === close) throw tokens.mismatch(close);
    if (tokens.word(start) === 'default') out.emit('1', start);
    else renderTypeOperand(out, start, colon);
    index = renderItem(out, out.emit(',', colon), close, renderArgument);
  }
  return out.emit(')', close);
}

/** Parses the arguments from `start` to before `end` apart from the main text. */
export function readArguments(out: Rendering, start: number, end: number, render = renderItems): Expression[] {
  return out.aside(start, () => renderOrOpaque(out, 'expression', start, end, () => render(out, start, end)));
}

/** The same for tokens that can only be a type. */
export function readType(out: Rendering, start: number, end: number): Type {
  return typeOfOperand(readArguments(out, start, end, renderTypeOperand)[0], out.tokens.extent(start, end));
}

/** Renders the braces at `open` and the initializers in them. */
export function renderList(out: Rendering, open: number): number {
  const close = out.tokens.partner(open);
  out.nesting.enter(out.tokens.token(open));
  out.emit('{', open);
  for (let index = open + 1; index < close;) {
    index = renderPlainItems(out, index, close) ?? renderItem(out, index, close, renderListItem);
    if (index < close) index = out.emit(',', index);
  }
  out.nesting.leave();
  return out.emit('}', close);
}

/** Renders a list or an expression, up to a comma. */
export function renderInitializer(out: Rendering, start: number, end: number): number {
  return out.tokens.word(start) === '{' ? renderList(out, start) : renderExpression(out, start, end);
}

type ItemRenderer = (out: Rendering, start: number, end: number) => number;

/** Renders one item of a list that ends at `end`, and gives the index of the comma after it, or `end`. */
export function renderItem(out: Rendering, start: number, end: number, render: ItemRenderer): number {
  return out.attempt(
    undefined,
    () => {
      const next = render(out, start, end);
      if (out.tokens.word(next) !== ',' || next > end) out.expectEnd(next, end);
      return next;
    },
    (mismatch) => renderUnparsed(out, start, itemEnd(out, start, end, 'expression'), mismatch),
  );
}

function renderItems(out: Rendering, start: number, end: number): number {
  if (start >= end) return end;
  for (let index = start; ; index = out.emit(',', index)) {
    index = renderPlainItems(out, index, end) ?? renderItem(out, index, end, renderArgument);
    if (index >= end) return end;
  }
}

function renderArgument(out: Rendering, start: number, listEnd: number): number {
  const { tokens } = out;
  const isLone = start + 1 === listEnd || tokens.word(start + 1) === ',';
  if (!isLone || tokens.role(start) === 'builtin') {
    const isOfTemplate = tokens.word(listEnd) === '>';
    const end = itemEnd(out, start, listEnd, isOfTemplate ? 'type' : 'expression');
    if (isTypeName(out, start, end) ?? (isOfTemplate && tokens.word(end - 1) === '>'))
      return renderTypeOperand(out, start, end);
  }
  return renderExpression(out, start, listEnd);
}

function renderTypeOperand(out: Rendering, start: number, end: number): number {
  out.emit('sizeof(', start, { kind: 'type-operand' });
  renderTypeName(out, start, end);
  return out.emit(')', end - 1);
}

function renderListItem(out: Rendering, start: number, end: number): number {
  const { tokens } = out;
  if (tokens.role(start) === 'name' && tokens.word(start + 1) === ':') {
    return renderListValue(out, out.emit(':', out.emit('x', start)), end);
  }
  let index = start;
  while (startsDesignator(out, index, index === start)) index = renderDesignator(out, index);
  if (index === start) return renderListValue(out, start, end);
  // GNU C's `[1] 2` and C++'s `.a{2}` have no `=`.
  out.emit('=', index);
  return renderListValue(out, tokens.word(index) === '=' ? index + 1 : index, end);
}

function renderListValue(out: Rendering, start: number, end: number): number {
  const position = out.pieces.length;
  const next = renderInitializer(out, start, end);
  if (out.tokens.word(start) === '{') out.fold('list', position);
  return next;
}

function startsDesignator({ tokens }: Rendering, index: number, isFirst: boolean): boolean {
  if (tokens.word(index) === '.') return tokens.role(index + 1) === 'name';
  if (tokens.word(index) !== '[') return false;
  const mayBeLambda = tokens.isCpp && isFirst;
  return !mayBeLambda || ['=', '.', '['].includes(tokens.word(tokens.after(index)));
}

function renderDesignator(out: Rendering, start: number): number {
  const { tokens } = out;
  if (tokens.word(start) === '.') return out.emit('x', out.emit('.', start));
  const close = tokens.partner(start);
  let index = renderExpression(out, out.emit('[', start), close);
  if (tokens.word(index) === '...') index = renderExpression(out, out.emit('...', index), close);
  out.expectEnd(index, close);
  return out.emit(']', close);
}
