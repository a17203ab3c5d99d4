// Renders lambdas, and Clang's blocks.

import type { Capture } from '../ast.js';
import { plainType } from '../nodes.js';
import { readArguments } from './arguments.js';
import { newDeclaratorNote } from './declarators.js';
import { itemEnd } from './guesses.js';
import { readName } from './names.js';
import { newParametersNote, renderFunctionQualifiers, renderParameters } from './parameters.js';
import type { Rendering } from './rendering.js';
import { newSpecifiersNote } from './specifiers.js';
import { renderBlock } from './statements.js';
import { readTemplateParameters } from './templates.js';

const RESULT_ROLES = new Set(['name', 'builtin', 'tag', 'qualifier']);

export function renderLambda(out: Rendering, open: number): number {
  const { tokens } = out;
  if (!tokens.isCpp) throw tokens.mismatch(open);
  const scope = out.openScope();
  let index = renderCaptures(out, open);
  if (tokens.word(index) === '<') index = readTemplateParameters(out, index).end;
  const note = newParametersNote();
  if (tokens.word(index) === '(') index = renderParameters(out, index, note);
  else out.emit('()', index, note);
  index = renderFunctionQualifiers(out, index, note, undefined);
  if (tokens.word(index) !== '{') throw tokens.mismatch(index);
  index = renderBlock(out, index);
  out.closeScope(scope);
  return index;
}

/** `^int (int n) { … }` is rendered as `({ int x(int n) { … } })`, since the C grammar has no lambdas. */
export function renderBlockLiteral(out: Rendering, caret: number): number {
  const { tokens } = out;
  let index = caret + 1;
  while (RESULT_ROLES.has(tokens.role(index)) || tokens.word(index) === '*') index++;
  if (tokens.word(tokens.afterParentheses(index)) !== '{') throw tokens.mismatch(caret);
  const scope = out.openScope();
  const name = readName(out, caret, caret + 1);
  out.emit('(', caret, { kind: 'block-literal' });
  out.emit('{', caret);
  out.emit('int', caret, newSpecifiersNote(plainType('auto', name)));
  out.emit('x', caret, newDeclaratorNote(name));
  if (tokens.word(index) === '(') index = renderParameters(out, index, newParametersNote());
  else out.emit('()', caret, newParametersNote());
  const close = renderBlock(out, index) - 1;
  out.closeScope(scope);
  out.emit('}', close);
  return out.emit(')', close);
}

function renderCaptures(out: Rendering, open: number): number {
  const { tokens } = out;
  const close = tokens.partner(open);
  const captures: Capture[] = [];
  let defaultCapture: '=' | '&' | undefined;
  for (let start = open + 1; start < close;) {
    const end = itemEnd(out, start, close, 'expression');
    const word = tokens.word(start);
    let name = word === '&' ? start + 1 : start;
    if (tokens.word(name) === '...') name++;
    if (end === start + 1 && (word === '=' || word === '&')) {
      defaultCapture = word;
    } else if (tokens.role(name) === 'name') {
      captures.push({
        name: tokens.token(name),
        isByReference: word === '&',
        initializer: renderCaptureValue(out, name + 1, end),
      });
      out.declare(tokens.word(name), 'value');
    }
    start = end + 1;
  }
  return out.emitRange('[]', open, close + 1, { kind: 'lambda', defaultCapture, captures });
}

function renderCaptureValue(out: Rendering, start: number, end: number): Capture['initializer'] {
  const word = out.tokens.word(start);
  if (word === '=') return readArguments(out, start + 1, end)[0];
  return word === '(' || word === '{' ? readArguments(out, start + 1, end - 1)[0] : undefined;
}
