// Renders all of a declaration's specifiers as one word, with a note of what they said.

import type { Attribute, Specifier, Type } from '../ast.js';
import { builtinType, namedType, plainType } from '../nodes.js';
import { keptAttributeName } from '../tokens/attributes.js';
import { looksLikeMacro } from '../tokens/keywords.js';
import { readArguments } from './arguments.js';
import type { Head, Item } from './heads.js';
import { readName } from './names.js';
import type { BaseTypeNote, SpecifiersNote } from './notes.js';
import { renderTag } from './records.js';
import type { Rendering } from './rendering.js';

const SIZED_TYPES = ['char', 'short', '__int128'];
const TYPE_WORDS = ['complex', '_BitInt', '_ExtInt'];
/** AltiVec's `vector float` is no `float`. */
const VECTOR_KEYWORDS = ['vector', '__vector'];

/** Of <stdatomic.h>. In C++ they are classes. */
const ATOMIC_TYPES = new Map([
  ['atomic_bool', 'bool'],
  ...['char', 'short', 'int', 'long', 'long long'].flatMap((name): [string, string][] => [
    [`atomic_${name.replace('ong ', '')}`, name],
    [`atomic_u${name.replace('ong ', '')}`, `unsigned ${name}`],
  ]),
]);

export function newSpecifiersNote<Base extends Type>(base: Base): SpecifiersNote<Base> {
  return { kind: 'specifiers', base, specifiers: [], attributes: [], templateHeads: undefined };
}

/** Adds the attributes that were written just before the token at `index`. */
export function takeAttributes(out: Rendering, index: number, attributes: Attribute[]): void {
  const { tokens } = out;
  const lifted = tokens.attributesBefore(index);
  if (!lifted) return;
  for (const { name, first, last, argument: open } of lifted) {
    const argument = open === undefined ? undefined : readArguments(out, open + 1, tokens.partner(open))[0];
    attributes.push({ name, argument, first, last });
  }
}

/** Notes an unknown macro from `start` to before `end`, and gives `end`. */
export function dropMacro({ tokens }: Rendering, start: number, end: number, attributes: Attribute[]): number {
  const first = tokens.token(start);
  const last = tokens.token(end - 1);
  const name = keptAttributeName(first.text);
  if (name && name !== 'aligned') attributes.push({ name, argument: undefined, first, last });
  attributes.push({ name: 'unknown', argument: undefined, first, last });
  return end;
}

export function renderSpecifiers(out: Rendering, start: number, head: Head): SpecifiersNote {
  const { tokens } = out;
  const first = tokens.token(start);
  const last = tokens.token(Math.max(start, head.end - 1));
  const at = { first, last };
  // A conversion's result is in its name, which is not read as a type.
  const nameEnd = head.name?.nameEnd ?? start;
  const isConversion = head.isSpecial && tokens.find('operator', start, nameEnd) < nameEnd;
  const isOpaque = isConversion || isWholeDeclarationInMacro(out, head);
  const implied = isOpaque ? plainType('opaque-type', at) : builtinType(head.isSpecial ? 'void' : 'int', at);
  const note: SpecifiersNote = newSpecifiersNote(implied);
  // The C++ grammar would read `int (*p)[1]` as a call.
  const piece = { word: tokens.isCpp && tokens.word(head.end) === '(' ? 'int const' : 'int', first, last, note };
  out.pieces.push(piece);

  const builtins: string[] = [];
  let attributes = note.attributes;
  let nextItem = 0;
  let isVector = false;
  let isConst = false;
  let isVolatile = false;
  let index = start;
  while (index < head.end) {
    takeAttributes(out, index, attributes);
    const item = head.items[nextItem];
    if (item?.start === index) {
      nextItem++;
      isVector ||= VECTOR_KEYWORDS.includes(tokens.word(index));
      if (item === head.type) note.base = readTypeName(out, item);
      else if (builtins.length > 0 && changesBuiltin(tokens.word(index), builtins)) builtins.push('_Complex');
      else dropMacro(out, index, item.end, attributes);
      index = item.end;
      continue;
    }
    isConst ||= tokens.word(index) === 'const';
    isVolatile ||= tokens.word(index) === 'volatile';
    index = readKeyword(out, index, note, builtins);
    // What directly follows a body belongs to the type.
    const { base } = note;
    attributes = tokens.word(index - 1) === '}' && 'attributes' in base ? base.attributes : note.attributes;
  }
  takeAttributes(out, index, attributes);
  if (builtins.length > 0)
    note.base = isVector ? plainType('opaque-type', at) : typeOfWords(builtins, tokens.isCpp, note.base);
  const base: { isConst: boolean; isVolatile: boolean } = note.base;
  base.isConst = isConst;
  base.isVolatile = isVolatile;
  return note;
}

/** `CHECK_LIST = { … };` declares no implicit `int`: the macro holds the type and the name. */
function isWholeDeclarationInMacro({ tokens }: Rendering, { hasType, name }: Head): boolean {
  if (hasType || !name || tokens.word(name.end) !== '=') return false;
  return tokens.word(name.end + 1) === '{' || looksLikeMacro(tokens.word(name.start));
}

function readKeyword(out: Rendering, index: number, note: SpecifiersNote, builtins: string[]): number {
  const { tokens } = out;
  const word = tokens.word(index);
  switch (tokens.role(index)) {
    case 'tag': {
      const end = renderTag(out, index, note);
      // Unlike GCC's attribute, `__declspec(align(32))` before a definition aligns the type.
      if (note.base.kind === 'record' && tokens.word(end - 1) === '}')
        note.base.attributes.push(...note.attributes.filter(({ first }) => first.text === 'align'));
      return end;
    }
    case 'typeof':
      note.base = readTypeOf(out, index);
      return tokens.after(index + 1);
    case 'builtin':
      builtins.push(word);
      break;
    case 'specifier':
      note.specifiers.push(word as Specifier);
      if (word === 'explicit') return tokens.afterParentheses(index + 1);
  }
  return index + 1;
}

function readTypeOf(out: Rendering, keyword: number): BaseTypeNote {
  const { tokens } = out;
  if (tokens.word(keyword + 1) !== '(') throw tokens.mismatch(keyword + 1);
  const close = tokens.partner(keyword + 1);
  const at = tokens.extent(keyword, close + 1);
  if (tokens.word(keyword + 2) === 'auto') return plainType('auto', at);
  const [operand] = readArguments(out, keyword + 2, close);
  if (!operand) return plainType('opaque-type', at);
  return { kind: 'typeof', operand, isConst: false, isVolatile: false, first: at.first, last: at.last };
}

function readTypeName(out: Rendering, { start, nameEnd, end }: Item): BaseTypeNote {
  const { tokens } = out;
  if (end > nameEnd) return plainType('opaque-type', tokens.extent(start, end));
  const { text } = tokens.token(start);
  const name = text === 'bool' ? 'bool' : tokens.isCpp ? undefined : ATOMIC_TYPES.get(text);
  const isStandard = name !== undefined && out.classify(start) === 'unknown';
  return isStandard ? builtinType(name, tokens.extent(start, start + 1)) : namedType(readName(out, start, end));
}

/** The macro in `double complex z` or `unsigned INT64 n` is part of the type. */
function changesBuiltin(macro: string, builtins: readonly string[]): boolean {
  if (TYPE_WORDS.includes(macro)) return true;
  return !macro.startsWith('_') && builtins.every((word) => word === 'unsigned' || word === 'signed');
}

function typeOfWords(words: readonly string[], isCpp: boolean, base: BaseTypeNote): BaseTypeNote {
  if (words.includes('_Complex')) return plainType('opaque-type', base);
  if (words.length === 1 && (words[0] === 'auto' || words[0] === '__auto_type')) {
    // C's `auto` may be a storage class.
    return isCpp || base.kind === 'builtin' ? plainType('auto', base) : base;
  }
  return builtinType(builtinName(words), base);
}

function builtinName(words: readonly string[]): string {
  let longs = 0;
  let sign = '';
  let core = 'int';
  for (const word of words) {
    if (word === 'long') longs++;
    else if (word === '__int64') longs = 2;
    else if (word === 'unsigned' || word === 'signed') sign = word;
    else if (word !== 'int' && word !== 'auto') core = word === '_Bool' ? 'bool' : word;
  }
  if (core === 'double') return longs > 0 ? 'long double' : core;
  if (core !== 'int' && !SIZED_TYPES.includes(core)) return core;
  if (longs > 0) core = longs > 1 ? 'long long' : 'long';
  return sign === 'unsigned' || (sign && core === 'char') ? `${sign} ${core}` : core;
}
