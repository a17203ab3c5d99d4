// Renders parameter lists, and reads what C++ writes after them.

import { plainType } from '../nodes.js';
import { renderItem, readType } from './arguments.js';
import { newDeclarator, newDeclaratorNote, renderDeclarator, skipDecorations } from './declarators.js';
import { renderExpression } from './expressions.js';
import { isPointerOperator, itemEnd, startsSpecifiers } from './guesses.js';
import { planHead, type DeclarationContext } from './heads.js';
import { startsName, typeEnd } from './names.js';
import type { DeclaratorNote, ParametersNote } from './notes.js';
import type { Rendering } from './rendering.js';
import { dropMacro, newSpecifiersNote, renderSpecifiers, takeAttributes } from './specifiers.js';
import { constraintEnd } from './templates.js';

const PARAMETER: DeclarationContext = { kind: 'parameter' };
const ENDS_TRAILING_RESULT = new Set(['', '{', ';', '=', ',', ')', '>', 'override', 'final', 'requires', 'try']);

export function newParametersNote(): ParametersNote {
  return {
    kind: 'parameters',
    isConst: false,
    isVariadic: false,
    isUnspecified: false,
    trailingResult: undefined,
    oldStyleNames: undefined,
  };
}

/** The parentheses at `open` hold the names of a K&R definition: `f(a, b) char *a; {`, or `f(a, b) {`. */
export function opensOldStyleParameters(out: Rendering, open: number): boolean {
  const { tokens } = out;
  const close = tokens.partner(open);
  if (tokens.isCpp || close === open + 1 || tokens.word(tokens.length - 1) !== '}') return false;
  const body = tokens.partner(tokens.length - 1);
  const hasDeclarations = tokens.word(body - 1) === ';';
  if (hasDeclarations ? tokens.word(close + 1) === '(' : close + 1 !== body) return false;
  for (let index = open + 1; index < close; index += 2) {
    if (tokens.role(index) !== 'name' || (index + 1 < close && tokens.word(index + 1) !== ',')) return false;
    if (!hasDeclarations && out.classify(index) === 'type') return false;
  }
  return true;
}

/** Declares the parameters in the current scope, and adds their names to `names`. */
export function renderParameters(
  out: Rendering,
  open: number,
  note: ParametersNote,
  names: string[] = [],
  mayBeOldStyle = false,
): number {
  const { tokens } = out;
  const close = tokens.partner(open);
  out.emit('(', open, note);
  note.isUnspecified = close === open + 1 && !tokens.isCpp;
  if (mayBeOldStyle && opensOldStyleParameters(out, open)) {
    note.oldStyleNames = tokens.slice(open, close).filter(({ kind }) => kind === 'identifier');
    for (const { text } of note.oldStyleNames) names.push(text);
  } else if (close !== open + 2 || tokens.word(open + 1) !== 'void') {
    for (let index = open + 1; index < close; index++) {
      note.isVariadic ||= tokens.word(index) === '...';
      if (tokens.word(index) === '...') break;
      if (index > open + 1) out.emit(',', index - 1);
      index = renderParameter(out, index, close, note, names);
    }
  }
  return out.emit(')', close);
}

/** Reads qualifiers, exception specifications, a trailing return type and the like. They render as nothing. */
export function renderFunctionQualifiers(
  out: Rendering,
  start: number,
  note: ParametersNote,
  declarator: DeclaratorNote | undefined,
): number {
  const { tokens } = out;
  const attributes = declarator?.attributes ?? [];
  for (let index = start; ;) {
    const word = tokens.word(index);
    const role = tokens.role(index);
    let next = index + 1;
    if (word === 'const') note.isConst = true;
    else if (word === 'noexcept' || word === 'throw') next = tokens.afterParentheses(next);
    else if (word === 'requires') next = constraintEnd(out, index);
    else if (word === '->') next = readTrailingResult(out, next, note);
    else if (declarator && (word === 'override' || word === 'final')) declarator.suffix = 'override';
    else if (role === 'name') next = dropMacro(out, index, tokens.afterParentheses(next), attributes);
    else if (role !== 'qualifier' && role !== 'specifier' && !isPointerOperator(word)) return index;
    takeAttributes(out, index, attributes);
    index = next;
  }
}

function readTrailingResult(out: Rendering, start: number, note: ParametersNote): number {
  const end = typeEnd(out, start, ENDS_TRAILING_RESULT);
  note.trailingResult = readType(out, start, end);
  return end;
}

/** A parameter that does not parse has an unknown type and no name. */
function renderParameter(out: Rendering, start: number, close: number, list: ParametersNote, names: string[]): number {
  const { tokens } = out;
  return out.attempt(
    undefined,
    () => {
      if (!startsSpecifiers(tokens, start) && !startsName(tokens, start)) throw tokens.mismatch(start);
      const head = planHead(out, start, PARAMETER, false);
      renderSpecifiers(out, start, head);
      const declarator = newDeclarator(PARAMETER, head);
      const { note } = declarator;
      let index = skipDecorations(out, renderDeclarator(out, head.end, declarator), note);
      if (tokens.isCpp && tokens.word(index) === '=')
        index = renderItem(out, out.emit('=', index), close, renderExpression);
      if (tokens.word(index) !== ',') out.expectEnd(index, close);
      list.isVariadic ||= note.isPack;
      if (!note.name) return index;
      names.push(note.name.text);
      out.declare(note.name.text, 'value');
      return index;
    },
    () => {
      const end = itemEnd(out, start, close, 'type');
      out.emitRange('int', start, end, newSpecifiersNote(plainType('opaque-type', tokens.extent(start, end))));
      out.emit('x', end - 1, newDeclaratorNote());
      return end;
    },
  );
}
