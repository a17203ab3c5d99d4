// Renders declarators, without the qualifiers and unknown macros in them.

import type { Name } from '../ast.js';
import { looksLikeMacro } from '../tokens/keywords.js';
import { renderSubscript } from './expressions.js';
import { holdsParameters, isPointerOperator, opensPointerDeclarator } from './guesses.js';
import { planHead, type DeclarationContext, type Head } from './heads.js';
import { nameEnd, readName, startsName } from './names.js';
import type { DeclaratorNote, ParametersNote, PointerNote } from './notes.js';
import { newParametersNote, renderFunctionQualifiers, renderParameters } from './parameters.js';
import type { Rendering } from './rendering.js';
import { dropMacro, takeAttributes } from './specifiers.js';

const ENDS_DECLARATOR = new Set([';', ',', ')', '=', '[', ':']);

/** What has been learnt of the declarator that is being rendered. */
export interface Declarator {
  readonly note: DeclaratorNote;
  readonly place: DeclarationContext;
  /** Where its name starts, once that is known. */
  nameStart: number | undefined;
  /** If it declares a function: its parameter list. */
  parameters: { readonly open: number; readonly note: ParametersNote; readonly names: string[] } | undefined;
  /** Something has been derived from the name, so a later parameter list is not its own. */
  isDerived: boolean;
}

export function newDeclaratorNote(name?: Name): DeclaratorNote {
  return {
    kind: 'declarator',
    name,
    bindings: undefined,
    attributes: [],
    suffix: undefined,
    isPack: false,
    isMacro: false,
    memberInitializers: undefined,
  };
}

export function newDeclarator(place: DeclarationContext, head: Head | undefined): Declarator {
  return { note: newDeclaratorNote(), place, nameStart: head?.name?.start, parameters: undefined, isDerived: false };
}

export function renderDeclarator(out: Rendering, start: number, declarator: Declarator): number {
  out.nesting.enter(out.tokens.token(start));
  const before = out.pieces.length;
  let index = renderPointers(out, start, declarator);
  const hasPointers = out.pieces.length > before;
  index = renderSuffixes(out, renderCore(out, index, declarator), declarator);
  declarator.isDerived ||= hasPointers;
  out.nesting.leave();
  return index;
}

/** Skips what may follow a declarator: an assembler name, an address, unknown macros. */
export function skipDecorations(out: Rendering, start: number, { attributes }: DeclaratorNote): number {
  const { tokens } = out;
  for (let index = start; ;) {
    takeAttributes(out, index, attributes);
    const word = tokens.word(index);
    const end = tokens.afterParentheses(index + 1);
    if (word === 'asm') {
      attributes.push({ name: 'asm', argument: undefined, first: tokens.token(index), last: tokens.token(end - 1) });
      index = end;
    } else if (word === '@') {
      index = dropMacro(out, index, tokens.after(index + 1), attributes);
    } else if (tokens.role(index) === 'name') {
      index = dropMacro(out, index, tokens.role(end) === 'literal' ? end + 1 : end, attributes);
    } else {
      return index;
    }
  }
}

function renderPointers(out: Rendering, start: number, declarator: Declarator): number {
  const { tokens } = out;
  const { note } = declarator;
  let pointer: PointerNote | undefined;
  let macrosEnd = start;
  let index = start;
  for (;;) {
    if (index > start) takeAttributes(out, index, note.attributes);
    if (index === declarator.nameStart || index === declarator.place.end) return index;
    const word = tokens.word(index);
    if (word === '*' || word === '^') {
      pointer = { kind: 'pointer', isConst: false, isVolatile: false, isToMember: tokens.word(index - 1) === '::' };
      index = out.emit('*', index, pointer);
    } else if (tokens.isCpp && isPointerOperator(word)) {
      index = out.emit(word, index);
    } else if (tokens.role(index) === 'qualifier' || tokens.role(index) === 'specifier') {
      if (pointer && word === 'const') pointer.isConst = true;
      if (pointer && word === 'volatile') pointer.isVolatile = true;
      index++;
    } else if (word === '...' && declarator.place.kind === 'parameter') {
      note.isPack = true;
      index++;
    } else if (!startsName(tokens, index)) {
      return index;
    } else if (index < macrosEnd) {
      index = dropMacro(out, index, Math.min(tokens.afterParentheses(index + 1), macrosEnd), note.attributes);
    } else if (declarator.place.kind !== 'type' && ENDS_DECLARATOR.has(tokens.word(index + 1))) {
      declarator.nameStart = index;
      return index;
    } else if (tokens.word(nameEnd(out, index, 'type')) === '::') {
      index = nameEnd(out, index, 'type') + 1;
    } else {
      const head = planHead(out, index, declarator.place, true);
      declarator.nameStart = head.name?.start;
      macrosEnd = head.end;
      if (head.end === index) return index;
    }
  }
}

function renderCore(out: Rendering, start: number, declarator: Declarator): number {
  const { tokens } = out;
  const { note, place } = declarator;
  if (start === declarator.nameStart) {
    const end = nameEnd(out, start, 'type');
    note.name = readName(out, start, end);
    return out.emitRange('x', start, end, note);
  }
  if (start !== place.end && opensGroup(out, start, place)) return renderGroup(out, start, declarator);
  if (place.kind === 'type') return start;
  if (tokens.isCpp && tokens.word(start) === '[' && place.kind !== 'parameter') {
    const end = tokens.after(start);
    note.bindings = tokens.slice(start, end).filter(({ kind }) => kind === 'identifier');
    return out.emitRange('x', start, end, note);
  }
  out.emit('x', start - 1, note);
  return start;
}

/** Needless parentheses are left out, as the grammars take those of the parameter `int (f)(int)` for a list. */
function renderGroup(out: Rendering, open: number, declarator: Declarator): number {
  const close = out.tokens.partner(open);
  takeAttributes(out, open + 1, declarator.note.attributes);
  const position = out.pieces.length;
  const end = renderDeclarator(out, out.emit('(', open), declarator);
  out.expectEnd(skipDecorations(out, end, declarator.note), close);
  if (isPointerOperator(out.pieces[position + 1]?.word ?? '')) return out.emit(')', close);
  out.pieces.splice(position, 1);
  return close + 1;
}

function opensGroup(out: Rendering, open: number, { kind }: DeclarationContext): boolean {
  const { tokens } = out;
  if (tokens.word(open) !== '(') return false;
  if ((kind !== 'parameter' && kind !== 'type') || opensPointerDeclarator(out, open)) return true;
  const follower = tokens.word(tokens.after(open));
  if (follower === '(' || follower === '[') return true;
  const isLoneName = tokens.role(open + 1) === 'name' && tokens.partner(open) === open + 2;
  return kind === 'parameter' && isLoneName && !tokens.isCpp && out.classify(open + 1) !== 'type';
}

function renderSuffixes(out: Rendering, start: number, declarator: Declarator): number {
  const { tokens } = out;
  let index = start;
  for (;;) {
    const word = tokens.word(index);
    if (index === declarator.place.end) return index;
    if (word !== '[' && (word !== '(' || opensArguments(out, index, declarator))) return index;
    takeAttributes(out, index, declarator.note.attributes);
    index = word === '[' ? renderLength(out, index) : renderFunctionSuffix(out, index, declarator);
    declarator.isDerived = true;
  }
}

/** `Foo a(1);` declares a variable. */
function opensArguments(out: Rendering, open: number, { place, isDerived, note }: Declarator): boolean {
  const { tokens } = out;
  if (!tokens.isCpp || (place.kind !== 'file' && place.kind !== 'block') || !note.name) return false;
  const follower = tokens.word(tokens.after(open));
  if ((follower !== ';' && follower !== ',') || (isDerived && tokens.word(open - 1) === ')')) return false;
  return !(holdsParameters(out, open) ?? (place.kind === 'file' && !looksLikeMacro(tokens.word(open + 1))));
}

function renderFunctionSuffix(out: Rendering, open: number, declarator: Declarator): number {
  const note = newParametersNote();
  const names: string[] = [];
  const isOwn = !declarator.isDerived;
  if (isOwn) declarator.parameters = { open, note, names };
  const scope = out.openScope();
  let index = renderParameters(out, open, note, names, isOwn && declarator.place.kind === 'file');
  if (out.tokens.isCpp) index = renderFunctionQualifiers(out, index, note, declarator.note);
  out.closeScope(scope);
  return index;
}

function renderLength(out: Rendering, open: number): number {
  const { tokens } = out;
  const close = tokens.partner(open);
  let start = open + 1;
  let isStatic = false;
  for (; tokens.role(start) === 'qualifier' || tokens.word(start) === 'static'; start++) {
    isStatic ||= tokens.word(start) === 'static';
  }
  const note = isStatic ? ({ kind: 'static-length' } as const) : undefined;
  if (start < close) return renderSubscript(out, open, start, note);
  out.emit('[', open, note);
  return out.emit(']', close);
}
