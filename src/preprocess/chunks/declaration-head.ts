// Guesses at the shape of a top-level declaration from its tokens alone, as far as needed to tell where it ends.
// A head is the declaration so far with everything inside brackets left out, except the first token in parentheses.

import type { Language } from '../../source/source-file.js';
import { wordSet } from '../../source/words.js';
import { siteOf, type Token } from '../token.js';

/**
 * - `body`: of a function, so its `}` ends the declaration.
 * - `part`: of a type or a member initializer, so more follows.
 * - `initializer`: only a `;` ends the declaration, whatever braces follow.
 */
export type BraceRole = 'body' | 'part' | 'initializer';

const TYPE_KEYS = wordSet('struct union enum class');
/** No type name can stand before one of these. */
const DECLARATION_STARTS =
  wordSet(`struct union enum class typedef static extern namespace template using void char short
  int long float double signed unsigned bool _Bool auto inline constexpr static_assert _Static_assert`);
/** Their parentheses hold no parameters. */
const SPECIFIERS_WITH_OPERAND = wordSet(`__attribute__ __attribute __declspec alignas _Alignas decltype typeof __typeof
  __typeof__ _Atomic asm __asm __asm__`);
const OTHER_KEYWORDS = wordSet(`const volatile register friend virtual explicit export consteval constinit thread_local
  _Thread_local __thread _Noreturn __inline __inline__ __extension__ __forceinline typename operator`);

export function startsDeclaration({ text }: Token): boolean {
  return DECLARATION_STARTS.has(text);
}

function isPlainName(token: Token | undefined): boolean {
  if (token?.kind !== 'identifier') return false;
  return !startsDeclaration(token) && !SPECIFIERS_WITH_OPERAND.has(token.text) && !OTHER_KEYWORDS.has(token.text);
}

/** The namespaces that a `{` after this head opens: none for `extern "C"` or `export`. Nothing if it opens no scope. */
export function scopeOpenedBy(head: readonly Token[], language: Language): string[] | undefined {
  if (head.at(-1)?.kind === 'string' && head.at(-2)?.text === 'extern') return [];
  if (language === 'c++' && head.at(-1)?.text === 'export') return [];
  const keyword = language === 'c++' ? head.findIndex((token) => token.text === 'namespace') : -1;
  if (keyword < 0) return undefined;
  if (head[keyword - 1]?.text === 'inline') return [];
  const names: string[] = [];
  for (let index = keyword + 1; index < head.length; index++) {
    const token = head[index];
    const isExpected = names.length === 0 || head[index - 1]?.text === '::';
    if (token && isExpected && isPlainName(token) && head[index - 1]?.text !== '(') names.push(token.text);
  }
  return names.length > 0 ? names : [''];
}

export function roleOfBrace(head: readonly Token[], language: Language): BraceRole {
  const tokens = language === 'c++' ? withoutTemplateArguments(head) : head;
  if (tokens.some((token) => token.text === '=')) return 'initializer';
  if (opensRequirements(tokens)) return 'part';
  const parameters = tokens.findIndex((_, index) => opensParameters(tokens, index));
  if (opensType(tokens)) return 'part';
  // `Point origin{0, 0};`, but `UNKNOWN_MACRO { … }`.
  if (parameters < 0) return tokens.length > 1 && language === 'c++' ? 'initializer' : 'body';
  const hasMemberInitializers = tokens.some((token, index) => index > parameters && token.text === ':');
  return hasMemberInitializers && tokens.at(-1)?.kind === 'identifier' ? 'part' : 'body';
}

/** `requires requires(T value) {`, with or without the parameters. */
function opensRequirements(tokens: readonly Token[]): boolean {
  const keyword =
    tokens.at(-1)?.text === ')' ? tokens.findLastIndex(({ text }) => text === '(') - 1 : tokens.length - 1;
  return tokens[keyword]?.text === 'requires' && ['requires', '&&', '||'].includes(tokens[keyword - 1]?.text ?? '');
}

function opensParameters(tokens: readonly Token[], index: number): boolean {
  return tokens[index]?.text === '(' && !SPECIFIERS_WITH_OPERAND.has(tokens[index - 1]?.text ?? '');
}

/**
 * Tells a type's definition from a function that returns the type:
 *     struct ALIGNED(8) point {
 *     struct point origin(void) {
 */
function opensType(tokens: readonly Token[]): boolean {
  const key = tokens.findLastIndex(
    ({ text }, index) => text === '}' || (TYPE_KEYS.has(text) && tokens[index - 1]?.text !== '('),
  );
  if (key < 0 || tokens[key]?.text === '}' || tokens[key - 1]?.text === '->') return false;
  let names = 0;
  for (let index = key + 1; index < tokens.length; index++) {
    const token = tokens[index];
    if (token?.text === ':') break;
    if (token?.text === '*' || token?.text === '&') return false;
    if (opensParameters(tokens, index) && names > 1 && tokens[index + 1]?.kind !== 'number') return false;
    if (tokens[index - 1]?.text !== '(' && (isPlainName(token) || token?.text === 'operator')) names++;
  }
  return true;
}

/** Also drops the symbol of an `operator=` or `operator<`, and what a head keeps from within parentheses. */
function withoutTemplateArguments(head: readonly Token[]): Token[] {
  const kept: Token[] = [];
  let depth = 0;
  head.forEach((token, index) => {
    const { text } = token;
    const before = head[index - 1];
    if (before?.text === 'operator' && token.kind === 'punctuator' && text !== '(') return;
    if (text === '<' && before?.kind === 'identifier') depth++;
    else if (depth === 0) kept.push(token);
    else if (text === '>' || text === '>>') depth = Math.max(0, depth - text.length);
  });
  // A `<` that never closed was a comparison.
  return depth === 0 ? kept : head.filter(({ text }, index) => text !== '=' || isBeforeTemplate(head, index));
}

function isBeforeTemplate(head: readonly Token[], index: number): boolean {
  return head[0]?.text !== 'template' && head[index - 1]?.text !== 'operator';
}

/** `NAME` or `NAME(…)`, and no more. */
export function isMacroUse(head: readonly Token[]): boolean {
  if (head.length > 1 && (head.length > 4 || head[1]?.text !== '(' || head.at(-1)?.text !== ')')) return false;
  return isPlainName(head[0]);
}

/**
 * Whether a macro use that has no semicolon stands on its own, judging by the token after it:
 *     MODULE_THING(x)           API(int)
 *     static int count;         count(void);
 */
export function standsAlone(head: readonly Token[], next: Token): boolean {
  const last = head.at(-1);
  if (next.kind !== 'identifier' || !last || !isMacroUse(head)) return false;
  const from = siteOf(last);
  const to = siteOf(next);
  const gap = from.file === to.file ? from.file.text.slice(from.end, to.start) : '\n\n';
  if (!/[\r\n]/.test(gap)) return false;
  if (startsDeclaration(next) || /\n[ \t\r]*\n|\r[ \t]*\r/.test(gap)) return true;
  return head.length > 1 && next.text === head[0]?.text;
}

/** `f(a, b) int a;`, or just `f(a, b)`: the start of an old-style function definition. */
export function hasIdentifierList(tokens: readonly Token[]): boolean {
  return tokens.some((token, open) => {
    if (token.text !== '(' || !isPlainName(tokens[open - 1])) return false;
    let index = open + 1;
    while (isPlainName(tokens[index]) && tokens[index + 1]?.text === ',') index += 2;
    if (!isPlainName(tokens[index]) || tokens[index + 1]?.text !== ')') return false;
    while (tokens[index + 1]?.text === ')') index++;
    const after = tokens[index + 1];
    return after === undefined || after.kind === 'identifier';
  });
}

/** Written in place at the very start of its line. */
export function isInFirstColumn({ file, start, expansion }: Token): boolean {
  return expansion === undefined && (start === 0 || '\r\n'.includes(file.text.charAt(start - 1)));
}
