// Renders function definitions. One whose body does not parse is reported, and stays as a prototype.

import type { MemberInitializer } from '../ast.js';
import { readArguments } from './arguments.js';
import { renderDeclaration } from './declarations.js';
import { newDeclaratorNote, type Declarator } from './declarators.js';
import type { Head } from './heads.js';
import { nameEnd, readName, startsName } from './names.js';
import type { DeclaratorNote } from './notes.js';
import { newParametersNote } from './parameters.js';
import type { Rendering } from './rendering.js';
import { renderSpecifiers } from './specifiers.js';
import { renderBlock, renderHandlers } from './statements.js';

export function startsDefinition({ tokens }: Rendering, index: number, { parameters, place }: Declarator): boolean {
  if (!parameters || place.kind === 'condition') return false;
  const word = tokens.word(index);
  return (
    word === '{' || parameters.note.oldStyleNames !== undefined || (tokens.isCpp && (word === ':' || word === 'try'))
  );
}

/** Renders what follows a function's declarator. */
export function renderDefinition(out: Rendering, start: number, limit: number, declarator: Declarator): number {
  const { tokens } = out;
  const { note, parameters } = declarator;
  const scope = out.openScope();
  for (const name of parameters?.names ?? []) out.declare(name, 'value');
  const hasHandlers = tokens.word(start) === 'try';
  let body = hasHandlers ? start + 1 : start;
  if (tokens.word(body) === ':') body = readMemberInitializers(out, body, note);
  const isOldStyle = parameters?.note.oldStyleNames !== undefined;
  if (isOldStyle) body = tokens.partner(limit - 1);
  if (tokens.word(body) !== '{') throw tokens.mismatch(body);

  const end = renderBody(out, body, note, () => {
    if (!isOldStyle && !hasHandlers) return renderBlock(out, body);
    out.emit('{', start);
    if (hasHandlers) out.emit('try', start);
    for (let index = start; isOldStyle && index < body;) {
      index = renderDeclaration(out, index, body, { kind: 'block' }).end;
    }
    const next = renderBlock(out, body);
    return out.emit('}', (hasHandlers ? renderHandlers(out, next) : next) - 1);
  });
  out.closeScope(scope);
  return end;
}

/** `TEST(suite, name) { … }` */
export function renderMacroFunction(out: Rendering, start: number, head: Head): number {
  const { name } = head;
  if (!name) throw out.tokens.mismatch(start);
  const specifiers = renderSpecifiers(out, start, head);
  const { isConst, isVolatile, first, last } = specifiers.base;
  specifiers.base = { kind: 'opaque-type', isConst, isVolatile, first, last };
  const note = newDeclaratorNote(readName(out, name.start, name.nameEnd));
  note.isMacro = true;
  out.emitRange('x', name.start, name.nameEnd, note);
  out.emitRange('()', name.nameEnd, name.end, newParametersNote());
  return renderBody(out, name.end, note, () => renderBlock(out, name.end));
}

function renderBody(out: Rendering, open: number, { name }: DeclaratorNote, render: () => number): number {
  const { tokens } = out;
  return out.attempt('statement', render, (mismatch) => {
    out.skipFunction(name?.text ?? '', name?.last ?? tokens.token(open), mismatch);
    let end = tokens.after(open);
    while (tokens.word(end) === 'catch') end = tokens.after(tokens.after(end + 1));
    return out.emit(';', end - 1);
  });
}

function readMemberInitializers(out: Rendering, colon: number, note: DeclaratorNote): number {
  const { tokens } = out;
  const initializers: MemberInitializer[] = [];
  let index = colon;
  do {
    const start = index + 1;
    if (!startsName(tokens, start)) throw tokens.mismatch(start);
    const open = nameEnd(out, start, 'type');
    const close = tokens.partner(open);
    if (close <= open) throw tokens.mismatch(open);
    const name = readName(out, start, open);
    initializers.push({ name, initializer: readMemberValue(out, open), first: name.first, last: tokens.token(close) });
    index = tokens.word(close + 1) === '...' ? close + 2 : close + 1;
  } while (tokens.word(index) === ',');
  note.memberInitializers = initializers;
  return index;
}

function readMemberValue(out: Rendering, open: number): MemberInitializer['initializer'] {
  const close = out.tokens.partner(open);
  const isBraced = out.tokens.word(open) === '{';
  const values = isBraced ? readArguments(out, open, close + 1) : readArguments(out, open + 1, close);
  if (isBraced && values[0]?.kind === 'list') return values[0];
  return { kind: 'arguments', arguments: values, first: out.tokens.token(open), last: out.tokens.token(close) };
}
