// Renders statements. One that does not parse becomes opaque, unless that would hide a jump.

import { nameAt } from '../tokens/syntax-macros.js';
import { renderAssembly } from './assembly.js';
import { renderCondition, renderForClauses } from './conditions.js';
import { renderDeclaration } from './declarations.js';
import { renderClause, renderEnclosed, renderExpression } from './expressions.js';
import { startsDeclaration } from './guesses.js';
import type { DeclarationContext } from './heads.js';
import { macroStatementAt } from './macro-statements.js';
import { renderOpaque, renderUnparsed } from './opaque.js';
import { newParametersNote, renderParameters } from './parameters.js';
import type { Rendering } from './rendering.js';

const BLOCK: DeclarationContext = { kind: 'block' };
const DECLARATION_KEYWORDS = new Set(['using', 'namespace', 'static_assert']);

export function renderBlock(out: Rendering, open: number): number {
  const { tokens } = out;
  if (tokens.word(open) !== '{') throw tokens.mismatch(open);
  const close = tokens.partner(open);
  const scope = out.openScope();
  // The C++ grammar takes `f() { {} }` for an initializer, but not `f() { ; {} }`.
  let index = out.emit(tokens.isCpp ? '{;' : '{', open);
  while (index < close) index = renderBlockItem(out, index, close);
  out.expectEnd(index, close);
  out.closeScope(scope);
  return out.emit('}', close);
}

export function renderHandlers(out: Rendering, start: number): number {
  const { tokens } = out;
  let index = start;
  do {
    const scope = out.openScope();
    index = out.expect('catch', index);
    if (tokens.word(index) !== '(') throw tokens.mismatch(index);
    index = renderBlock(out, renderParameters(out, index, newParametersNote()));
    out.closeScope(scope);
  } while (tokens.word(index) === 'catch');
  return index;
}

/** Renders an expression statement or a declaration. */
export function renderSimpleStatement(out: Rendering, start: number, limit: number): number {
  const { tokens } = out;
  return out.attempt(
    'statement',
    () => {
      if (!DECLARATION_KEYWORDS.has(tokens.word(start)) && !startsDeclaration(out, start, 'block')) {
        return renderSemicolon(out, renderExpression(out, start, limit, 'whole'), limit);
      }
      return renderLocalDeclaration(out, start, limit);
    },
    (mismatch) => {
      const end = statementEnd(out, start, limit);
      return renderSemicolon(out, renderUnparsed(out, start, end, mismatch), limit);
    },
  );
}

function renderLocalDeclaration(out: Rendering, start: number, limit: number): number {
  const before = out.pieces.length;
  const { end, isMacroUse } = renderDeclaration(out, start, limit, BLOCK);
  if (isMacroUse) renderOpaque(out, start, end);
  if (isMacroUse || out.pieces.length === before) out.emit(';', end - 1);
  return end;
}

function renderStatement(out: Rendering, start: number, limit: number): number {
  if (start >= limit) throw out.tokens.mismatch(start);
  out.nesting.enter(out.tokens.token(start));
  const position = out.pieces.length;
  const end = renderUnlabeled(out, start, limit);
  out.nesting.leave();
  if (!mayBeMacroIf(out, position, end)) out.fold('statement', position);
  return end;
}

function renderUnlabeled(out: Rendering, start: number, limit: number): number {
  const { tokens } = out;
  const word = tokens.word(start);
  if (word === '{') return renderBlock(out, start);
  if (word === ';') return out.emit(';', start);
  if (word === 'asm') return renderAssembly(out, start, limit);
  if (tokens.role(start) === 'statement') return renderKeywordStatement(out, start, limit);
  const macro = macroStatementAt(out, start, limit);
  if (!macro) return renderSimpleStatement(out, start, limit);
  if (macro.form === 'type') {
    return out.attempt(
      'statement',
      () => renderLocalDeclaration(out, start, limit),
      () => renderSimpleStatement(out, start, limit),
    );
  }
  if (macro.form === 'statement') return out.emit(';', renderEnclosed(out, start, macro.end) - 1);
  return renderMacroLoop(out, start, macro.end, limit);
}

function renderMacroLoop(out: Rendering, start: number, body: number, limit: number): number {
  out.emit('while(', start, { kind: 'macro-loop' });
  out.emit(')', renderEnclosed(out, start, body) - 1);
  return renderBody(out, body, limit);
}

/** An `else` that no `if` claims shows that the macro before it is no loop: `IF_READY(a) { … } else { … }`. */
function renderBlockItem(out: Rendering, start: number, close: number): number {
  const position = out.pieces.length;
  const end = renderLabel(out, start, close) ?? renderStatement(out, start, close);
  const piece = out.pieces[position];
  if (!piece || !mayBeMacroIf(out, position, end)) return end;
  piece.word = 'if(';
  return renderBody(out, out.emit('else', end), close);
}

function mayBeMacroIf({ tokens, pieces }: Rendering, position: number, end: number): boolean {
  return pieces[position]?.note?.kind === 'macro-loop' && tokens.word(end) === 'else';
}

/** Renders a statement that another governs, in braces if the grammar needs them. */
function renderBody(out: Rendering, start: number, limit: number, needsBraces = false): number {
  const { tokens } = out;
  const isPlain = !needsBraces && !startsLabel(out, start) && !startsDeclaration(out, start, 'block');
  if (isPlain || tokens.word(start) === '{') return renderStatement(out, start, limit);
  out.emit('{', start);
  let index = start;
  for (let next: number | undefined = start; next !== undefined; next = renderLabel(out, index, limit)) index = next;
  return out.emit('}', renderStatement(out, index, limit) - 1);
}

function renderKeywordStatement(out: Rendering, start: number, limit: number): number {
  const { tokens } = out;
  const word = tokens.word(start);
  switch (word) {
    case 'if':
    case 'while':
    case 'switch':
    case 'for':
      return renderControl(out, start, limit);
    case 'do': {
      const keyword = renderBody(out, out.emit(word, start), limit);
      const end = renderCondition(out, out.expect('while', keyword), false);
      return out.emit(';', tokens.word(end) === ';' ? end : end - 1);
    }
    case 'return':
      return renderOperandAndEnd(out, out.emit(word, start), limit);
    case 'co_return':
      return renderOperandAndEnd(out, out.emit('return', start, { kind: 'co-return' }), limit);
    case 'goto':
      if (tokens.word(start + 1) === '*') {
        return renderOperandAndEnd(out, out.emitRange('return', start, start + 2, { kind: 'computed-goto' }), limit);
      }
      if (tokens.role(start + 1) !== 'name') throw tokens.mismatch(start + 1);
      return out.expect(';', out.emit('x', out.emit(word, start)));
    case 'break':
    case 'continue':
    case '__leave':
      return renderSemicolon(out, out.emit(word, start), limit);
    case '__label__':
      return out.expect(';', tokens.find(';', start, limit));
    case 'try':
      return renderHandlers(out, renderBlock(out, out.emit(word, start)));
    case '__try':
      return renderStructuredTry(out, start, limit);
    case '#omp':
      return renderRegion(out, start, limit);
    default:
      throw tokens.mismatch(start);
  }
}

/** The statement under an OpenMP pragma gets a block of its own, for its private variables. */
function renderRegion(out: Rendering, start: number, limit: number): number {
  if (start + 1 >= limit) return out.emit(';', start);
  const pragma = out.tokens.token(start);
  const clauses = pragma.file.text.slice(pragma.start, pragma.end).matchAll(/\bprivate\s*\(([^()]*)\)/g);
  const privates = [...clauses].flatMap(([, names]) => names?.match(/\w+/g) ?? []).map((name) => nameAt(pragma, name));
  out.emit(out.tokens.isCpp ? '{;' : '{', start, { kind: 'region', privates });
  return out.emit('}', renderBody(out, start + 1, limit) - 1);
}

/** A chain of `else if` is walked in a loop, as it may be thousands long. */
function renderControl(out: Rendering, start: number, limit: number): number {
  const { tokens } = out;
  const word = tokens.word(start);
  const scope = out.openScope();
  let index = start;
  do {
    index = out.emit(word, index);
    if (tokens.word(index) === 'constexpr' || tokens.role(index) === 'name') index++;
    index = word === 'for' ? renderForClauses(out, index) : renderCondition(out, index, tokens.isCpp);
    index = renderBody(out, index, limit, word === 'switch');
    if (word !== 'if' || tokens.word(index) !== 'else') break;
    index = out.emit('else', index);
    if (tokens.word(index) === 'if') continue;
    index = renderBody(out, index, limit);
    break;
  } while (index < limit);
  out.closeScope(scope);
  return index;
}

function renderStructuredTry(out: Rendering, start: number, limit: number): number {
  const handler = out.tokens.word(out.tokens.after(start + 1));
  if (handler !== '__except' && handler !== '__finally') return renderMacroLoop(out, start, start + 1, limit);
  const index = out.emit(handler, renderBlock(out, out.emit('__try', start)));
  return renderBlock(out, handler === '__except' ? renderCondition(out, index, false) : index);
}

function renderOperandAndEnd(out: Rendering, start: number, limit: number): number {
  const end = out.tokens.word(start) === ';' ? start : statementEnd(out, start, limit);
  if (end > start) renderClause(out, start, end);
  return renderSemicolon(out, end, limit);
}

/** An unknown macro may hold the semicolon, so it is not missed before what can only start another statement. */
function renderSemicolon(out: Rendering, index: number, limit: number): number {
  const isImplied = index === limit || out.tokens.role(index) === 'statement';
  return isImplied ? out.emit(';', index - 1) : out.expect(';', index);
}

function statementEnd({ tokens }: Rendering, start: number, limit: number): number {
  let index = tokens.after(start);
  while (index < limit && tokens.word(index) !== ';' && tokens.role(index) !== 'statement') index = tokens.after(index);
  return Math.min(index, limit);
}

function startsLabel({ tokens }: Rendering, start: number): boolean {
  const word = tokens.word(start);
  return word === 'case' || (tokens.word(start + 1) === ':' && (word === 'default' || tokens.role(start) === 'name'));
}

/** Each label gets an empty statement, as the grammars take none before a declaration or a `}`. */
function renderLabel(out: Rendering, start: number, limit: number): number | undefined {
  const { tokens } = out;
  if (!startsLabel(out, start)) return undefined;
  const word = tokens.word(start);
  if (word !== 'case')
    return word === 'default' ? out.emit(':', out.emit(word, start)) : out.emit(':;', out.emit('x', start));
  const colon = tokens.find(':', start, limit);
  const dots = tokens.find('...', start, colon);
  if (dots < colon) {
    renderEnclosed(out, out.emit('case 1(', start, { kind: 'case-range' }), dots);
    out.emit(')', renderEnclosed(out, out.emit(',', dots), colon));
    return out.expect(':', colon);
  }
  const hasConditional = tokens.find('?', start, colon) < colon;
  const value = out.emit(word, start);
  return out.expect(':', hasConditional ? renderExpression(out, value, limit) : renderEnclosed(out, value, colon));
}
