// Tells declarations from expressions and types from values: by what names are known to be, else by their shape.

import { siteOf } from '../../preprocess/token.js';
import type { Position } from '../../source/source-file.js';
import { looksLikeMacro } from '../tokens/keywords.js';
import type { TokenList } from '../tokens/token-list.js';
import { classifyName, nameEnd, startsName } from './names.js';
import type { Rendering } from './rendering.js';

const FOLLOWS_DECLARED_NAME = new Set([';', '=', ',', '[', '(', '{', ':']);
const FOLLOWS_CONDITION_NAME = new Set(['=', '{', ':', ';']);
const PREFIX_PUNCTUATORS = new Set(['(', '{', '*', '&', '-', '+', '!', '~', '++', '--', '&&', '::']);
const PREFIX_KEYWORDS = new Set(['sizeof', 'alignof', 'this', 'new', '_Generic', '__real__']);

export function isPointerOperator(word: string): boolean {
  return word === '*' || word === '&' || word === '&&';
}

export function startsSpecifiers(tokens: TokenList, index: number): boolean {
  const role = tokens.role(index);
  if (role === 'specifier' || role === 'qualifier' || role === 'tag') return true;
  if (role === 'builtin' || role === 'typeof') return true;
  return role === 'keyword' && tokens.word(index) === 'typename';
}

export function positionOf(tokens: TokenList, index: number): Position {
  const { file, start } = siteOf(tokens.token(index));
  return file.position(start);
}

export function startsLine(tokens: TokenList, index: number): boolean {
  const { file, end } = siteOf(tokens.token(index - 1));
  return file.position(end).line < positionOf(tokens, index).line;
}

/** The parentheses at `open` hold a pointer's declarator: `(*f)`, `(&a)`, `(WINAPI *f)`, `(Class::*m)`. */
export function opensPointerDeclarator(out: Rendering, open: number): boolean {
  const { tokens } = out;
  if (tokens.word(open) !== '(') return false;
  const word = tokens.word(open + 1);
  if (word === '*' || word === '^' || (tokens.isCpp && isPointerOperator(word))) return true;
  if (tokens.role(open + 1) !== 'name') return false;
  const end = nameEnd(out, open + 1, 'expression');
  if (tokens.word(end) === '::') return tokens.word(end + 1) === '*';
  return tokens.word(end) === '*' && tokens.word(tokens.after(open)) === '(' && looksLikeMacro(word);
}

/** In a `condition`, `a * b` and `a & b` are declarations only with an initializer. */
export function startsDeclaration(out: Rendering, start: number, place: 'block' | 'condition'): boolean {
  const { tokens } = out;
  if (startsSpecifiers(tokens, start) && !startsName(tokens, start)) return !isFunctionalCast(out, start);
  if (!startsName(tokens, start)) return false;
  const isLocalValue = out.isLocalValue(start) && tokens.word(start + 1) !== '::';
  if (isLocalValue) return tokens.role(start + 1) === 'name';
  const end = nameEnd(out, start, 'type');
  if (tokens.role(end) === 'name' || startsSpecifiers(tokens, end)) return true;
  const next = tokens.word(end);
  if (next === '(') return place === 'block' && declaresInParentheses(out, start, end);
  if (next !== '*' && !(tokens.isCpp && isPointerOperator(next))) return false;
  const meaning = classifyName(out, start, end);
  if (meaning === 'value') return false;
  if (meaning === 'type' && end === start + 1) return true;
  const name = afterPointers(tokens, end);
  if (opensPointerDeclarator(out, name)) return place === 'block';
  if (tokens.word(name) === '[') return true;
  if (tokens.role(name) !== 'name') return false;
  const follower = tokens.word(name + 1);
  if (tokens.role(name + 1) === 'name' || tokens.role(name + 1) === 'qualifier' || tokens.word(name + 1) === '*')
    return next === '*' && place === 'block';
  if (place === 'condition') return FOLLOWS_CONDITION_NAME.has(follower);
  return FOLLOWS_DECLARED_NAME.has(follower) && !(next === '&&' && follower === '(');
}

/** Whether the tokens from `start` to before `end` are a type; `undefined` for a lone name that may be either. */
export function isTypeName(out: Rendering, start: number, end: number): boolean | undefined {
  const { tokens } = out;
  if (start >= end) return false;
  if (startsSpecifiers(tokens, start) && !startsName(tokens, start)) return !isFunctionalCast(out, start);
  if (!startsName(tokens, start) || (out.isLocalValue(start) && tokens.word(start + 1) !== '::')) return false;
  const afterName = nameEnd(out, start, 'type');
  if (afterName === end) {
    const meaning = classifyName(out, start, end);
    return meaning === 'unknown' ? undefined : meaning !== 'value';
  }
  if (afterName > end) return false;
  if (startsSpecifiers(tokens, afterName)) return true;
  return endsAsType(out, start, afterName, end);
}

/** The parentheses at `open` are a cast's, or a compound literal's. */
export function opensCast(out: Rendering, open: number): boolean {
  const { tokens } = out;
  const close = tokens.partner(open);
  const next = tokens.word(close + 1);
  if (!startsOperand(tokens, close + 1)) return false;
  const isType = isTypeName(out, open + 1, close);
  if (close === open + 2 && tokens.role(open + 1) === 'name' && tokens.role(close + 1) === 'name') return true;
  if (isType !== undefined) return isType;
  if (next === '-' || next === '+') return tokens.word(close - 1).endsWith('_t');
  if (next === '++' || next === '--') return tokens.role(close + 2) === 'name';
  if (next === '*' || next === '&') return tokens.role(close + 2) !== 'literal' && tokens.word(close + 2) !== 'sizeof';
  if (next !== '(') return next !== '&&';
  const end = tokens.partner(close + 1);
  return end > close + 2 && tokens.find(',', close + 2, end) === end;
}

/**
 * Whether the parentheses at `open` hold parameters rather than arguments; `undefined` if nothing in them tells.
 *   Foo a(size_t n);    Foo b(n + 1);    Foo c(unknown);
 */
export function holdsParameters(out: Rendering, open: number): boolean | undefined {
  const { tokens } = out;
  const close = tokens.partner(open);
  if (close === open + 1) return true;
  for (let start = open + 1; start < close;) {
    const end = itemEnd(out, start, close, 'type');
    const verdict = isParameter(out, start, end);
    if (verdict !== undefined) return verdict;
    start = end + 1;
  }
  return undefined;
}

/** The first comma from `start` on that lies outside brackets and template arguments, else `end`. */
export function itemEnd(out: Rendering, start: number, end: number, context: 'type' | 'expression'): number {
  const { tokens } = out;
  let index = start;
  while (index < end && tokens.word(index) !== ',') {
    const hasArguments = tokens.isCpp && tokens.role(index) === 'name' && tokens.word(index + 1) === '<';
    index = hasArguments ? nameEnd(out, index, context) : tokens.after(index);
  }
  return Math.min(index, end);
}

function isParameter(out: Rendering, start: number, end: number): boolean | undefined {
  const { tokens } = out;
  if (tokens.word(start) === '...') return true;
  const isType = isTypeName(out, start, end);
  if (isType !== false) return isType;
  if (!startsName(tokens, start) || out.isLocalValue(start)) return false;
  const afterName = nameEnd(out, start, 'type');
  if (tokens.role(afterName) === 'name' || opensPointerDeclarator(out, afterName)) {
    return tokens.role(afterName) === 'name' || tokens.word(tokens.after(afterName)) === '(';
  }
  if (!isPointerOperator(tokens.word(afterName))) return false;
  const meaning = classifyName(out, start, afterName);
  if (meaning !== 'unknown') return meaning !== 'value';
  const name = afterPointers(tokens, afterName);
  if (tokens.role(name) !== 'name' || out.isLocalValue(name)) return false;
  if (tokens.word(name + 1) === '=' || name > afterName + 1) return true;
  return name + 1 === end || tokens.word(name + 1) === '[' ? undefined : false;
}

function startsOperand(tokens: TokenList, index: number): boolean {
  const word = tokens.word(index);
  const role = tokens.role(index);
  if (role === 'punctuator') return PREFIX_PUNCTUATORS.has(word) || startsLambda(tokens, index);
  return role === 'keyword' ? PREFIX_KEYWORDS.has(word) : role !== 'end' && role !== 'statement';
}

function startsLambda(tokens: TokenList, index: number): boolean {
  return tokens.isCpp && tokens.word(index) === '[' && tokens.partner(index) === index + 1;
}

function afterPointers(tokens: TokenList, start: number): number {
  let index = start;
  while (isPointerOperator(tokens.word(index)) || tokens.role(index) === 'qualifier') index++;
  return index;
}

/** `int(x)`, `unsigned{}` or `typename T::type()`, but not `int (*f)()`. */
function isFunctionalCast(out: Rendering, start: number): boolean {
  const { tokens } = out;
  if (!tokens.isCpp) return false;
  let next = start + 1;
  if (tokens.word(start) === 'typename') next = nameEnd(out, next, 'type');
  else if (tokens.role(start) === 'typeof') next = tokens.after(next);
  else if (tokens.role(start) !== 'builtin') return false;
  if (tokens.word(next) !== '(') return tokens.word(next) === '{';
  const follower = tokens.word(tokens.after(next));
  if (opensPointerDeclarator(out, next) && (follower === '(' || follower === '[')) return false;
  return follower !== '>' || holdsParameters(out, next) === false;
}

/** `T (*f)(int);` and `T (x);`, against the calls `f(*p);` and `f(x);`. */
function declaresInParentheses(out: Rendering, start: number, open: number): boolean {
  const { tokens } = out;
  const follower = tokens.word(tokens.after(open));
  const isDeclarator = opensPointerDeclarator(out, open) && (follower === '(' || follower === '[');
  if (tokens.isCpp && !isDeclarator) return false;
  const meaning = classifyName(out, start, open);
  if (meaning !== 'unknown') return meaning === 'type';
  if (!isDeclarator) return false;
  const name = afterPointers(tokens, open + 1);
  return tokens.role(name) === 'name' && out.classify(name) !== 'value';
}

/** What follows the first name makes a type: `T *`, `T __user *`, `T (*)(int)`, `T[]`, `STACK_OF(T) *`. */
function endsAsType(out: Rendering, start: number, afterName: number, end: number): boolean {
  const { tokens } = out;
  let index = afterName;
  if (tokens.word(index) === '(' && !opensPointerDeclarator(out, index)) {
    index = tokens.after(index);
    if (index === end) return tokens.word(end) === '>' && holdsParameters(out, afterName) === true;
  }
  while (index < end && tokens.role(index) === 'name') index++;
  if (index === end) return tokens.word(end) === ')' && afterName === start + 1 && tokens.role(afterName) === 'name';
  if (startsSpecifiers(tokens, index) && tokens.role(index - 1) === 'name') return true;
  if (tokens.word(index) === '::' && tokens.word(index + 1) === '*') index++;
  const pointers = index;
  index = afterPointers(tokens, index);
  if (index > pointers && tokens.role(index) === 'name' && isPointerOperator(tokens.word(end - 1))) return true;
  if (index >= end) return true;
  if (tokens.word(index) === '(') {
    return opensPointerDeclarator(out, index) && isPointerOperator(tokens.word(tokens.partner(index) - 1));
  }
  // `Mapper<T>(items) * [&](T item) { … }` ends in a lambda.
  if (tokens.word(index) !== '[' || tokens.word(end - 1) === '}') return false;
  if (index > pointers || tokens.word(index + 1) === ']' || tokens.word(end + 1) === '{') return true;
  return classifyName(out, start, afterName) === 'type';
}
