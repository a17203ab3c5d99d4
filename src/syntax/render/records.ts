// Renders struct, union, class and enum specifiers.

import { keptAttributeName } from '../tokens/attributes.js';
import { looksLikeMacro } from '../tokens/keywords.js';
import { renderTypeAside } from './arguments.js';
import { itemEnd, startsSpecifiers } from './guesses.js';
import { renderEnumerators, renderMembers } from './members.js';
import { nameEnd, noteName, startsName } from './names.js';
import type { AttributeNote, NameNote, RecordNote, SpecifiersNote } from './notes.js';
import type { Rendering } from './rendering.js';
import { dropMacro, takeAttributes } from './specifiers.js';

const ENDS_BASES = new Set(['', '{', ';', ')', '}', '=']);
const BASE_KEYWORDS = new Set(['public', 'protected', 'private', 'virtual']);

interface TagOutline {
  /** After the keywords. */
  readonly start: number;
  readonly name: { readonly start: number; readonly end: number } | undefined;
  /** The `:` before bases or an underlying type. */
  readonly colon: number | undefined;
  readonly body: number | undefined;
  readonly end: number;
}

/** Finds the parts of the specifier at `keyword`. Unknown macros may stand around its name: `class API Foo final {`. */
export function outlineTag(out: Rendering, keyword: number): TagOutline {
  const { tokens } = out;
  const isEnum = tokens.word(keyword) === 'enum';
  const start = isEnum && tokens.role(keyword + 1) === 'tag' ? keyword + 2 : keyword + 1;
  const names: { start: number; end: number }[] = [];
  let index = start;
  let endsInCall = false;
  while (startsName(tokens, index) && tokens.word(index) !== 'operator') {
    const end = nameEnd(out, index, 'type');
    endsInCall = tokens.word(end) === '(';
    if (endsInCall && !looksLikeMacro(tokens.word(index))) break;
    if (!endsInCall && (tokens.word(index) !== 'final' || index === start)) names.push({ start: index, end });
    index = tokens.afterParentheses(end);
  }
  const isFunctionHead = endsInCall && names.length > 0;
  const colon = tokens.word(index) === ':' && (tokens.isCpp || isEnum) ? index : undefined;
  if (colon !== undefined) index = basesEnd(out, colon);
  if (tokens.word(index) === '{' && !isFunctionHead && !isBracedVariable(out, names, colon)) {
    const name = names.findLast((each) => !looksLikeMacro(tokens.word(each.start))) ?? names.at(-1);
    const isMacro = name && isPackingMacro(tokens.word(name.start));
    return { start, name: isMacro ? undefined : name, colon, body: index, end: tokens.after(index) };
  }
  const isOpaqueEnum = isEnum && names.length === 1 && colon !== undefined && tokens.role(colon + 1) !== 'literal';
  if (!startsName(tokens, start)) throw tokens.mismatch(start);
  const name = { start, end: nameEnd(out, start, 'type') };
  return {
    start,
    name,
    colon: isOpaqueEnum ? colon : undefined,
    body: undefined,
    end: isOpaqueEnum ? index : name.end,
  };
}

/** Renders the specifier at `keyword` in place of the last word, which stands for all the specifiers. */
export function renderTag(out: Rendering, keyword: number, specifiers: SpecifiersNote): number {
  const { tokens } = out;
  const outline = outlineTag(out, keyword);
  const { start, colon, body, end } = outline;
  const word = tokens.word(keyword);
  const name = outline.name && noteName(out, outline.name.start, outline.name.end);
  const attributes = headAttributes(out, outline);
  const extent = { first: tokens.token(keyword), last: tokens.token(end - 1) };
  const piece = out.pieces.at(-1);
  if (body !== undefined) {
    if (piece?.note !== specifiers) throw tokens.mismatch(keyword);
    piece.word = word === 'enum' ? word : 'struct';
    if (name && tokens.isCpp) declareClass(out, name, keyword);
  }
  if (word === 'enum') {
    const underlying = colon === undefined ? undefined : renderTypeAside(out, colon + 1, body ?? end);
    specifiers.base = { kind: 'enum', name, isScoped: start > keyword + 1, underlying, attributes, ...extent };
    return body === undefined ? end : renderEnumerators(out, body, start > keyword + 1);
  }
  const record: RecordNote = {
    kind: 'record',
    keyword: word as RecordNote['keyword'],
    name,
    bases: colon === undefined ? [] : noteBases(out, colon + 1, body ?? end),
    attributes,
    isComplete: true,
    hiddenConstructors: [],
    hasNonPublicData: colon !== undefined && hasHiddenBase(out, colon + 1, body ?? end, word === 'class'),
    ...extent,
  };
  specifiers.base = record;
  return body === undefined ? end : renderMembers(out, body, record);
}

/** As in `typedef struct __packed { … } t;`, where it would pass for a tag. */
function isPackingMacro(word: string): boolean {
  return looksLikeMacro(word) && keptAttributeName(word) === 'packed';
}

function declareClass(out: Rendering, { text }: NameNote, keyword: number): void {
  const before = out.tokens.word(keyword - 1);
  out.declare(text, before === '>' ? 'template' : 'type');
}

/** `struct stat info{};` defines no struct. */
function isBracedVariable({ tokens }: Rendering, names: { start: number }[], colon: number | undefined): boolean {
  const [tag, variable] = names;
  if (!tokens.isCpp || colon !== undefined || !tag || !variable) return false;
  return !looksLikeMacro(tokens.word(tag.start)) && !looksLikeMacro(tokens.word(variable.start));
}

function basesEnd(out: Rendering, colon: number): number {
  const { tokens } = out;
  let index = colon + 1;
  while (!ENDS_BASES.has(tokens.word(index))) {
    index = startsName(tokens, index) ? nameEnd(out, index, 'type') : tokens.after(index);
  }
  return index;
}

function headAttributes(out: Rendering, { start, name, colon, body }: TagOutline): AttributeNote[] {
  const { tokens } = out;
  const attributes: AttributeNote[] = [];
  if (body === undefined) return attributes;
  const end = colon ?? body;
  for (let index = start; index < end;) {
    takeAttributes(out, index, attributes);
    if (index === name?.start) index = name.end;
    else if (tokens.word(index) === 'final') index++;
    else index = dropMacro(out, index, tokens.afterParentheses(index + 1), attributes);
  }
  takeAttributes(out, end, attributes);
  return attributes;
}

function splitBases(out: Rendering, start: number, end: number): { start: number; type: number; end: number }[] {
  const bases = [];
  for (let index = start; index < end;) {
    const next = itemEnd(out, index, end, 'type');
    let type = index;
    while (BASE_KEYWORDS.has(out.tokens.word(type))) type++;
    bases.push({ start: index, type, end: next });
    index = next + 1;
  }
  return bases;
}

function noteBases(out: Rendering, from: number, to: number): RecordNote['bases'] {
  const { tokens } = out;
  return splitBases(out, from, to).map(({ start, type, end }) => {
    const isName = startsName(tokens, type) && !startsSpecifiers(tokens, type) && nameEnd(out, type, 'type') === end;
    return {
      name: isName ? noteName(out, type, end) : undefined,
      isVirtual: tokens.find('virtual', start, type) < type,
      first: tokens.token(start),
      last: tokens.token(end - 1),
    };
  });
}

function hasHiddenBase(out: Rendering, from: number, to: number, isClass: boolean): boolean {
  return splitBases(out, from, to).some(({ start, type }) => {
    const has = (word: string): boolean => out.tokens.find(word, start, type) < type;
    return isClass ? !has('public') : has('private') || has('protected');
  });
}
