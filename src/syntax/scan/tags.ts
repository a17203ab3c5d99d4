// Finds the tags and enumerators that a struct, union, class or enum specifier declares.

import { looksLikeMacro } from '../tokens/keywords.js';
import type { TokenList } from '../tokens/token-list.js';
import type { Meaning } from './declared-names.js';
import { afterAngles, afterName } from './spans.js';

export type Declare = (name: string, meaning: Meaning) => void;

const ENDS_BASES = new Set(['', '{', ';', ')']);

/** The names after the keyword lie from `start` to before `end`. */
interface TagHead {
  readonly start: number;
  readonly end: number;
  readonly body: number | undefined;
}

/** Gives the index after the specifier at `keyword`. */
export function scanTag(tokens: TokenList, keyword: number, declare: Declare): number {
  const { start, end, body } = headOf(tokens, keyword);
  const meaning = tokens.isCpp ? 'type' : 'none';
  if (body === undefined) {
    const isForward = end === start + 1 && (tokens.word(end) === ';' || tokens.word(end) === ':');
    if (isForward) declare(tokens.word(start), meaning);
    return afterName(tokens, start);
  }
  scanDefinition(tokens, keyword, meaning, declare);
  const close = tokens.after(body);
  for (let index = body + 1; index < close; index++) {
    if (tokens.role(index) === 'tag' && tokens.word(index - 1) !== 'enum')
      scanDefinition(tokens, index, 'none', declare);
  }
  return close;
}

function scanDefinition(tokens: TokenList, keyword: number, meaning: Meaning, declare: Declare): void {
  const { start, end, body } = headOf(tokens, keyword);
  if (body === undefined) return;
  for (let index = start; index < end; index = afterAngles(tokens, tokens.after(index))) {
    const next = tokens.word(index + 1);
    if (tokens.role(index) !== 'name' || next === '::' || tokens.word(index) === 'final') continue;
    const mayBeMacro = next === '(' || (tokens.role(index + 1) === 'name' && next !== 'final');
    declare(tokens.word(index), mayBeMacro ? 'none' : meaning);
  }
  if (tokens.word(keyword) !== 'enum') return;
  // C++ hides the enumerators of a scoped enum, and of one in a class.
  const isVisible = start === keyword + 1 && (!tokens.isCpp || meaning !== 'none');
  scanEnumerators(tokens, body, isVisible ? 'value' : 'none', declare);
}

function scanEnumerators(tokens: TokenList, open: number, meaning: Meaning, declare: Declare): void {
  const close = tokens.partner(open);
  let index = open + 1;
  while (index < close) {
    if (tokens.word(index + 1) === '(' && tokens.role(index) === 'name') {
      index = tokens.after(index + 1);
      continue;
    }
    if (tokens.role(index) === 'name') declare(tokens.word(index), meaning);
    index = tokens.find(',', index, close) + 1;
  }
}

function headOf(tokens: TokenList, keyword: number): TagHead {
  const start = tokens.role(keyword + 1) === 'tag' ? keyword + 2 : keyword + 1;
  let end = start;
  while (tokens.role(end) === 'name') {
    const isMacroCall = end === start && tokens.word(end + 1) === '(' && looksLikeMacro(tokens.word(end));
    end = isMacroCall ? tokens.after(end + 1) : afterName(tokens, end);
  }
  let body = end;
  while (tokens.word(end) === ':' && !ENDS_BASES.has(tokens.word(body))) body = tokens.after(body);
  return { start, end, body: tokens.word(body) === '{' ? body : undefined };
}
