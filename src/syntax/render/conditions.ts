// Renders the parentheses after `if`, `while`, `switch` and `for`.

import { renderDeclaration } from './declarations.js';
import { renderClause, renderInParentheses } from './expressions.js';
import { startsDeclaration } from './guesses.js';
import { renderOpaque } from './opaque.js';
import type { Rendering } from './rendering.js';
import { renderSimpleStatement } from './statements.js';

/** With `mayDeclare`, it may have an init-statement, or be a declaration. */
export function renderCondition(out: Rendering, open: number, mayDeclare: boolean): number {
  const { tokens } = out;
  if (tokens.word(open) === '{' && tokens.isCpp) {
    // `if consteval {`
    out.emit('(', open - 1);
    return out.emit(')', renderOpaque(out, open - 1, open) - 1);
  }
  const close = tokens.partner(open);
  if (!mayDeclare && tokens.find(',', open + 1, close) < close) return renderInParentheses(out, open + 1, close);
  let index = out.expect('(', open);
  if (mayDeclare && tokens.find(';', index, close) < close) index = renderSetup(out, index, close);
  if (mayDeclare && startsDeclaration(out, index, 'condition') && hasInitializer(out, index, close)) {
    out.expectEnd(renderDeclaration(out, index, close, { kind: 'condition' }).end, close);
  } else {
    renderClause(out, index, close);
  }
  return out.emit(')', close);
}

export function renderForClauses(out: Rendering, open: number): number {
  const { tokens } = out;
  const close = tokens.partner(open);
  let index = out.expect('(', open);
  if (tokens.find(';', index, close) < close) index = renderSetup(out, index, close);
  const semicolon = tokens.find(';', index, close);
  if (semicolon < close) {
    if (index < semicolon) renderClause(out, index, semicolon);
    index = out.emit(';', semicolon);
  } else if (tokens.isCpp && tokens.find(':', index, close) < close) {
    index = out.expect(':', renderDeclaration(out, index, close, { kind: 'condition' }).end);
  } else {
    // An unknown macro stands for several clauses: `for (EACH(item)) …`.
    if (index === open + 1) out.emit(';', open);
    renderClause(out, index, close);
    index = out.emit(';', close - 1);
  }
  if (index < close) renderClause(out, index, close);
  return out.emit(')', close);
}

function hasInitializer({ tokens }: Rendering, start: number, close: number): boolean {
  return tokens.find('=', start, close) < close || tokens.word(close - 1) === '}';
}

function renderSetup(out: Rendering, start: number, close: number): number {
  return out.tokens.word(start) === ';' ? out.emit(';', start) : renderSimpleStatement(out, start, close);
}
