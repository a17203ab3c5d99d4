// Renders struct, union, class and enum specifiers.

import type { Attribute, BaseClass } from '../ast.js';
import { namedType, plainType } from '../nodes.js';
import { keptAttributeName } from '../tokens/attributes.js';
import { looksLikeMacro } from '../tokens/keywords.js';
import { readType } from './arguments.js';
import { itemEnd, startsSpecifiers } from './guesses.js';
import { renderEnumerators, renderMembers } from './members.js';
import { nameEnd, readName, startsName, typeEnd } from './names.js';
import type { RecordNote, SpecifiersNote } from './notes.js';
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
  if (colon !== undefined) index = typeEnd(out, colon + 1, ENDS_BASES);
  if (tokens.word(index) === '{' && !isFunctionHead && !isBracedVariable(out, names, colon)) {
    const name = names.findLast((each) => !looksLikeMacro(tokens.word(each.start))) ?? names.at(-1);
    const isMacro = name && isPackingMacro(tokens.word(name.start));
    return { start, name: isMacro ? undefined : name, colon, body: index, end: tokens.after(index) };
  }
  const isOpaqueEnum = isEnum && names.length === 1 && colon !== undefined && tokens.role(colon + 1) !== 'literal';
  if (!startsName(tokens, start)) throw tokens.mismatch(start);
  const name = { start, end: nameEnd(out, start, 'type') };
  if (isOpaqueEnum) return { start, name, colon, body: undefined, end: index };
  return { start, name, colon: undefined, body: undefined, end: name.end };
}

/** Renders the specifier at `keyword` in place of the last word, which stands for all the specifiers. */
export function renderTag(out: Rendering, keyword: number, specifiers: SpecifiersNote): number {
  const { tokens } = out;
  const outline = outlineTag(out, keyword);
  const { start, colon, body, end } = outline;
  const word = tokens.word(keyword);
  const name = outline.name && readName(out, outline.name.start, outline.name.end);
  const attributes = headAttributes(out, outline);
  const { first, last } = tokens.extent(keyword, end);
  const piece = out.pieces.at(-1);
  if (body !== undefined) {
    if (piece?.note !== specifiers) throw tokens.mismatch(keyword);
    piece.word = word === 'enum' ? word : 'struct';
    if (name && tokens.isCpp) out.declare(name.text, tokens.word(keyword - 1) === '>' ? 'template' : 'type');
  }
  if (word === 'enum') {
    const isScoped = start > keyword + 1;
    const underlying = colon === undefined ? undefined : readType(out, colon + 1, body ?? end);
    specifiers.base = {
      kind: 'enum',
      name,
      isScoped,
      underlying,
      enumerators: undefined,
      attributes,
      isConst: false,
      isVolatile: false,
      first,
      last,
    };
    return body === undefined ? end : renderEnumerators(out, body, isScoped);
  }
  const bases = colon === undefined ? [] : readBases(out, colon + 1, body ?? end, word === 'class');
  const record: RecordNote = {
    kind: 'record',
    keyword: word as RecordNote['keyword'],
    name,
    bases,
    members: undefined,
    isComplete: true,
    hasNonPublicData: bases.some(({ isHidden }) => isHidden),
    hiddenConstructors: [],
    attributes,
    isConst: false,
    isVolatile: false,
    first,
    last,
  };
  specifiers.base = record;
  return body === undefined ? end : renderMembers(out, body, record);
}

/** As in `typedef struct __packed { … } t;`, where it would pass for a tag. */
function isPackingMacro(word: string): boolean {
  return looksLikeMacro(word) && keptAttributeName(word) === 'packed';
}

/** `struct stat info{};` defines no struct. */
function isBracedVariable({ tokens }: Rendering, names: { start: number }[], colon: number | undefined): boolean {
  const [tag, variable] = names;
  if (!tokens.isCpp || colon !== undefined || !tag || !variable) return false;
  return !looksLikeMacro(tokens.word(tag.start)) && !looksLikeMacro(tokens.word(variable.start));
}

function headAttributes(out: Rendering, { start, name, colon, body }: TagOutline): Attribute[] {
  const { tokens } = out;
  const attributes: Attribute[] = [];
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

function readBases(out: Rendering, from: number, to: number, isClass: boolean): (BaseClass & { isHidden: boolean })[] {
  const { tokens } = out;
  const bases = [];
  for (let start = from; start < to;) {
    const end = itemEnd(out, start, to, 'type');
    const keywords = new Set<string>();
    for (; BASE_KEYWORDS.has(tokens.word(start)); start++) keywords.add(tokens.word(start));
    const isName = startsName(tokens, start) && !startsSpecifiers(tokens, start) && nameEnd(out, start, 'type') === end;
    bases.push({
      type: isName ? namedType(readName(out, start, end)) : plainType('opaque-type', tokens.extent(start, end)),
      isVirtual: keywords.has('virtual'),
      isHidden: isClass ? !keywords.has('public') : keywords.has('private') || keywords.has('protected'),
    });
    start = end + 1;
  }
  return bases;
}
