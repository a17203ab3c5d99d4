// Renders declarations.

import type { Attribute, NamespaceAlias, Using } from '../ast.js';
import { looksLikeMacro } from '../tokens/keywords.js';
import { makesArrayName } from '../tokens/made-names.js';
import { renderArguments, renderInitializer, renderItem, renderList, readType } from './arguments.js';
import { newDeclarator, newDeclaratorNote, renderDeclarator, skipDecorations, type Declarator } from './declarators.js';
import { renderExpression } from './expressions.js';
import { renderDefinition, renderMacroFunction, startsDefinition } from './functions.js';
import { holdsParameters, itemEnd } from './guesses.js';
import { planHead, type DeclarationContext, type Head } from './heads.js';
import { outlineDeclaration } from './lost-declarations.js';
import { nameEnd, readName, startsName } from './names.js';
import type { SpecifiersNote, TemplateHead } from './notes.js';
import { opensOldStyleParameters } from './parameters.js';
import type { Rendering } from './rendering.js';
import { dropMacro, newSpecifiersNote, renderSpecifiers, takeAttributes } from './specifiers.js';
import { readTemplateHeads } from './templates.js';

const TAKES_NO_SPECIFIERS = new Set(['template', 'using', 'namespace', 'static_assert']);
const SUFFIXES = new Map<string, 'default' | 'delete' | 'pure'>([
  ['default', 'default'],
  ['delete', 'delete'],
  ['0', 'pure'],
]);

/** What a declaration turned out to be. */
export interface Declared {
  end: number;
  /** As a member, it takes room in each object. */
  hasData: boolean;
  hasUnknownMacro: boolean;
  /** It is only the use of an unknown macro, and nothing was rendered. */
  isMacroUse: boolean;
  readonly names: string[];
}

/** Renders the declaration at `start`, with its `;` unless it is a condition. It ends by `limit`. */
export function renderDeclaration(out: Rendering, start: number, limit: number, place: DeclarationContext): Declared {
  const { tokens } = out;
  const declared: Declared = { end: start, hasData: false, hasUnknownMacro: false, isMacroUse: false, names: [] };
  const keyword = afterLeadingMacros(out, start, limit);
  if (keyword === limit) return { ...declared, end: limit, isMacroUse: true };
  if (tokens.word(keyword) !== 'template') {
    declared.end = renderUntemplated(out, keyword, limit, place, declared, undefined);
  } else {
    const scope = out.openScope();
    const { heads, end } = readTemplateHeads(out, keyword);
    declared.end = renderUntemplated(out, end, limit, place, declared, heads);
    out.closeScope(scope);
    for (const name of declared.names) out.declare(name, 'template');
  }
  if (declared.end > limit || declared.end <= start) throw tokens.mismatch(Math.min(declared.end, limit));
  return declared;
}

/** Unknown macros before what takes no specifiers, or before nothing, as in `BEGIN_NAMESPACE template <…>`. */
function afterLeadingMacros({ tokens }: Rendering, start: number, limit: number): number {
  let index = start;
  while (index < limit && tokens.role(index) === 'name') index = tokens.afterParentheses(index + 1);
  const isAlone = index === limit && tokens.role(index) === 'end';
  return isAlone || TAKES_NO_SPECIFIERS.has(tokens.word(index)) ? index : start;
}

/** Renders the type from `start` to before `end`. */
export function renderTypeName(out: Rendering, start: number, end: number): void {
  out.nesting.enter(out.tokens.token(start));
  const place: DeclarationContext = { kind: 'type', end };
  const head = planHead(out, start, place, false);
  if (!head.hasType && head.end === start) throw out.tokens.mismatch(start);
  renderSpecifiers(out, start, head);
  out.expectEnd(head.end < end ? renderDeclarator(out, head.end, newDeclarator(place, head)) : head.end, end);
  out.nesting.leave();
}

function renderUntemplated(
  out: Rendering,
  start: number,
  limit: number,
  place: DeclarationContext,
  declared: Declared,
  heads: TemplateHead[] | undefined,
): number {
  const { tokens } = out;
  if (declaresNothing(out, start, heads !== undefined)) return outlineDeclaration(tokens, start, limit).end;
  if (tokens.word(start) === 'using' || tokens.word(start) === 'namespace') {
    return renderUsing(out, start, tokens.find(';', start, limit), declared, heads);
  }
  const head = planHead(out, start, place, false);
  const friend =
    tokens.find('friend', start, head.end) < head.end ? outlineDeclaration(tokens, start, limit) : undefined;
  if (friend && !friend.isFunction) return friend.end;
  if (isMacroUse(out, head, place)) {
    const body = head.name?.end ?? start;
    if (tokens.word(body) === '{') return renderMacroFunction(out, start, head);
    declared.isMacroUse = true;
    return outlineDeclaration(tokens, start, limit).end;
  }
  if (head.end === start && !head.name) throw tokens.mismatch(start);
  const specifiers = renderSpecifiers(out, start, head);
  specifiers.templateHeads = heads;
  const { base } = specifiers;
  if (heads && base.kind === 'record' && base.name) declared.names.push(base.name.text);
  return renderDeclarators(out, head, limit, place, specifiers, declared);
}

/** Assertions, concepts, explicit instantiations and assembly at file scope. */
function declaresNothing({ tokens }: Rendering, start: number, isTemplated: boolean): boolean {
  const word = tokens.word(start);
  if (word === 'extern') return tokens.word(start + 1) === 'template';
  return word === 'static_assert' || word === 'asm' || word === 'template' || (isTemplated && word === 'concept');
}

/** `static DEFINE_LOCK(a);` and `TEST(a, b) {` have no type, but neither has the old `main(argc) int argc; {`. */
function isMacroUse(out: Rendering, { hasType, name }: Head, place: DeclarationContext): boolean {
  const { tokens } = out;
  if (name && name.end > name.nameEnd && makesArrayName(tokens, name.start)) return true;
  if (hasType || !name) return false;
  if (name.end === name.nameEnd) return place.kind === 'member' || tokens.isCpp;
  if (tokens.isCpp || place.kind !== 'file') return true;
  if (tokens.word(name.end) !== '{' && opensOldStyleParameters(out, name.nameEnd)) return false;
  return looksLikeMacro(tokens.word(name.start)) || !holdsParameters(out, name.nameEnd);
}

function renderDeclarators(
  out: Rendering,
  head: Head,
  limit: number,
  place: DeclarationContext,
  specifiers: SpecifiersNote,
  declared: Declared,
): number {
  const { tokens } = out;
  let index = head.end;
  let semicolon: number | undefined;
  for (let isFirst = true; ; isFirst = false) {
    const declarator = newDeclarator(place, isFirst ? head : undefined);
    const { note } = declarator;
    if (!isFirst) takeAttributes(out, index, note.attributes);
    index = renderDeclarator(out, index, declarator);
    if (!declarator.parameters?.note.oldStyleNames) index = skipDecorations(out, index, note);
    noteDeclared(out, declarator, specifiers, declared);
    if (isFirst && startsDefinition(out, index, declarator)) return renderDefinition(out, index, limit, declarator);
    index = renderValue(out, index, (semicolon ??= tokens.find(';', index, limit)), declarator);
    if (tokens.word(index) !== ',') break;
    index = out.emit(',', index);
  }
  if (place.kind === 'condition') return index;
  // GCC lets the last member go without its semicolon.
  if (index === limit && place.kind === 'member') return out.emit(';', index - 1);
  return out.expect(';', index);
}

function noteDeclared(out: Rendering, declarator: Declarator, specifiers: SpecifiersNote, declared: Declared): void {
  const { note, place, parameters } = declarator;
  const { base } = specifiers;
  const isTypedef = specifiers.specifiers.includes('typedef');
  if (place.kind === 'member' && !parameters && !isTypedef && !specifiers.specifiers.includes('static')) {
    declared.hasData ||= note.name !== undefined || (base.kind === 'record' && !base.name);
    declared.hasUnknownMacro ||= hasUnknown(specifiers.attributes) || hasUnknown(note.attributes);
  }
  if ((base.kind === 'record' || base.kind === 'enum') && base.last.text === '}') {
    markUnknownLayout(out, declarator, specifiers, base.attributes, base.name !== undefined && !isTypedef);
  }
  const meaning = isTypedef ? 'type' : 'value';
  if (place.kind === 'member' && !out.tokens.isCpp) return;
  for (const { text } of note.bindings ?? []) out.declare(text, meaning);
  if (!note.name || note.name.qualifiers.length > 0 || note.name.text === place.className) return;
  declared.names.push(note.name.text);
  if (isTypedef || (!parameters && note.name.templateArguments === undefined)) out.declare(note.name.text, meaning);
}

/** Any macro near a body may pack it, and in `struct s { … } PACKED;` it passes for a variable. */
function markUnknownLayout(
  out: Rendering,
  { note, nameStart }: Declarator,
  specifiers: SpecifiersNote,
  attributes: Attribute[],
  needsNoName: boolean,
): void {
  const macro = [...specifiers.attributes, ...note.attributes].find(({ name }) => name === 'unknown');
  if (macro) attributes.push(macro);
  if (nameStart === undefined || !needsNoName || out.tokens.word(nameStart + 1) === '=') return;
  if (looksLikeMacro(out.tokens.word(nameStart))) dropMacro(out, nameStart, nameStart + 1, attributes);
}

function hasUnknown(attributes: readonly Attribute[]): boolean {
  return attributes.some(({ name }) => name === 'unknown');
}

/** Renders a width or an initializer, or reads `= default` and its kin. */
function renderValue(out: Rendering, start: number, end: number, { note, place, parameters }: Declarator): number {
  const { tokens } = out;
  const word = tokens.word(start);
  if (word === ':' && place.kind === 'member') {
    return skipDecorations(out, renderExpression(out, out.emit(':', start), end), note);
  }
  if (word === '(' || (word === '{' && tokens.isCpp)) {
    // The grammar takes `T *p(0)` for a function, so each initializer gets a `=`.
    out.emit('=', start);
    if (word === '{') return place.kind === 'condition' ? renderExpression(out, start, end) : renderList(out, start);
    out.emit('1', start, { kind: 'argument-list' });
    return renderArguments(out, start);
  }
  if (word !== '=') return start;
  // C has no default for a member. `invalid-initializer` says so, and the struct is read without it.
  if (place.kind === 'member' && !tokens.isCpp) return itemEnd(out, start, end, 'expression');
  const suffix = parameters && SUFFIXES.get(tokens.word(start + 1));
  if (!suffix) return renderItem(out, out.emit('=', start), end, renderInitializer);
  note.suffix = suffix;
  return start + 2;
}

/** `using a::b;`, `using namespace a;`, `namespace a = b;` and `using A = T;`. `end` is the semicolon. */
function renderUsing(
  out: Rendering,
  start: number,
  end: number,
  declared: Declared,
  heads: TemplateHead[] | undefined,
): number {
  const { tokens } = out;
  const isNamespace = tokens.word(start) === 'namespace' || tokens.word(start + 1) === 'namespace';
  const hasEquals = tokens.word(start + 2) === '=';
  if (hasEquals && !isNamespace) {
    const specifiers = newSpecifiersNote(readType(out, start + 3, end));
    specifiers.specifiers.push('typedef');
    specifiers.templateHeads = heads;
    const name = readName(out, start + 1, start + 2);
    out.declare(name.text, 'type');
    declared.names.push(name.text);
    out.emit('x', out.emit('int', start, specifiers), newDeclaratorNote(name));
    return out.expect(';', end);
  }
  let target = hasEquals ? start + 3 : start + 1;
  if (['namespace', 'typename', 'enum'].includes(tokens.word(target))) target++;
  if (!startsName(tokens, target)) throw tokens.mismatch(target);
  const name = readName(out, target, nameEnd(out, target, 'type'));
  const { first, last } = tokens.extent(start, end + 1);
  const declaration: Using | NamespaceAlias = hasEquals
    ? { kind: 'namespace-alias', name: tokens.token(start + 1), target: name, first, last }
    : { kind: 'using', name, isNamespace, first, last };
  out.emit('int x', start, { kind: 'using', declaration });
  return out.expect(';', end);
}
