// Finds where a name ends, which in C++ means telling a template's `<` from less-than, and takes the name apart.

import type { Name, NameClass, NamePart } from '../ast.js';
import { simpleName } from '../nodes.js';
import type { TokenList } from '../tokens/token-list.js';
import { readArguments } from './arguments.js';
import type { Rendering } from './rendering.js';

/** Bounds the search for a `>`, which a long list of comparisons would make quadratic. */
const MAX_TEMPLATE_TOKENS = 1000;

const ENDS_TEMPLATE_SEARCH = new Set(['', ';', ')', ']', '}']);
const FOLLOWS_TEMPLATE = new Set([
  '(',
  '::',
  '{',
  ')',
  ']',
  '}',
  ',',
  ';',
  '>',
  '...',
  '?',
  ':',
  '==',
  '!=',
  '||',
  '&&',
]);
const CLOSES_ARGUMENT = new Set(['>', ',', '...', ')']);

/** In a `type`, a `<` after a name always opens arguments. */
export type NameContext = 'type' | 'expression';

export function startsName(tokens: TokenList, index: number): boolean {
  if (tokens.role(index) === 'name') return true;
  if (!tokens.isCpp) return false;
  const word = tokens.word(index);
  if (word === '::') return tokens.role(index + 1) === 'name' || tokens.word(index + 1) === 'operator';
  return word === 'operator' || (word === 'decltype' && tokens.word(tokens.after(index + 1)) === '::');
}

/** The index after the name at `start`. A `::` before `*` is left over. */
export function nameEnd(out: Rendering, start: number, context: NameContext): number {
  const { tokens } = out;
  if (!tokens.isCpp) return start + 1;
  let index = tokens.word(start) === '::' ? start + 1 : start;
  for (;;) {
    index = partEnd(out, index, context, index === start);
    if (tokens.word(index) !== '::' || !startsPart(tokens, index + 1)) return index;
    index++;
  }
}

/** What the name from `start` to before `end` is known to be. */
export function classifyName(out: Rendering, start: number, end: number): NameClass {
  const { tokens } = out;
  if (end === start + 1) return out.classify(start);
  // A member may share its name with anything at file scope, and a template may make a type or a function.
  const isPlain = tokens.role(end - 1) === 'name' && !out.isLocalValue(end - 1);
  return isPlain && out.classify(end - 1) === 'type' ? 'type' : 'unknown';
}

/** The index after the `>` that closes the `<` at `open`, if there is one. */
export function anglesEnd(out: Rendering, open: number, context: NameContext): number | undefined {
  const { tokens } = out;
  let depth = 1;
  for (let index = open + 1, steps = 0; steps < MAX_TEMPLATE_TOKENS; index = tokens.after(index), steps++) {
    const word = tokens.word(index);
    if (word === '>' && --depth === 0) return index + 1;
    if (word === '<' && mayTakeArguments(out, index - 1)) depth++;
    if (ENDS_TEMPLATE_SEARCH.has(word)) return undefined;
    if (context === 'expression' && depth === 1 && joinsComparisons(tokens, index)) return undefined;
  }
  out.limits.push({
    kind: 'template-arguments',
    at: tokens.extent(open, open + 1),
    detail: `no \`>\` within ${MAX_TEMPLATE_TOKENS} tokens, so not read as a template`,
  });
  return undefined;
}

export function readName(out: Rendering, start: number, end: number): Name {
  const { tokens } = out;
  if (end === start + 1) return simpleName(tokens.token(start));
  const qualifiers: NamePart[] = [];
  const isGlobal = tokens.word(start) === '::';
  for (let index = isGlobal ? start + 1 : start; ;) {
    const stemEnd = partStemEnd(out, index);
    const hasArguments = stemEnd < end && tokens.word(stemEnd) === '<';
    const next = hasArguments ? (anglesEnd(out, stemEnd, 'type') ?? end) : stemEnd;
    const text = stemText(tokens, index, stemEnd);
    const templateArguments = hasArguments ? readArguments(out, stemEnd + 1, next - 1) : undefined;
    if (next >= end)
      return { text, templateArguments, qualifiers, isGlobal, first: tokens.token(start), last: tokens.token(end - 1) };
    qualifiers.push({ text, templateArguments, first: tokens.token(index), last: tokens.token(next - 1) });
    index = next + 1;
  }
}

/** The first of `stops` from `start` on that lies outside brackets and template arguments. */
export function typeEnd(out: Rendering, start: number, stops: ReadonlySet<string>): number {
  const { tokens } = out;
  let index = start;
  while (!stops.has(tokens.word(index))) {
    index = startsName(tokens, index) ? nameEnd(out, index, 'type') : tokens.after(index);
  }
  return index;
}

/** The index after the operator or conversion type that follows the keyword `operator` at `keyword`. */
export function operatorEnd(tokens: TokenList, keyword: number): number {
  const word = tokens.word(keyword + 1);
  if (word === '(' || word === '[') return tokens.after(keyword + 1);
  if (word === '>' && tokens.word(keyword + 2) === '>') return keyword + 3;
  if (tokens.role(keyword + 1) === 'punctuator' && word !== '::') return keyword + 2;
  let index = keyword + 1;
  while (tokens.word(index) !== '(' && !ENDS_TEMPLATE_SEARCH.has(tokens.word(index))) index = tokens.after(index);
  return index;
}

/** The text of a name's part without its template arguments. */
export function stemText(tokens: TokenList, start: number, end: number): string {
  if (tokens.word(start) === 'decltype') return '';
  let text = '';
  for (let index = tokens.word(start) === 'template' ? start + 1 : start; index < end; index++) {
    const isPunctuator = tokens.role(index) === 'punctuator';
    if (!isPunctuator && text && tokens.role(index - 1) !== 'punctuator') text += ' ';
    text += isPunctuator ? tokens.word(index) : tokens.token(index).text;
  }
  return text;
}

function startsPart(tokens: TokenList, index: number): boolean {
  const word = tokens.word(index);
  return tokens.role(index) === 'name' || word === 'operator' || word === 'template' || word === '~';
}

function partStemEnd({ tokens }: Rendering, start: number): number {
  const index = tokens.word(start) === 'template' ? start + 1 : start;
  const word = tokens.word(index);
  if (word === 'operator') return operatorEnd(tokens, index);
  if (word === 'decltype') return tokens.after(index + 1);
  return Math.min(word === '~' ? index + 2 : index + 1, Math.max(start + 1, tokens.length));
}

function partEnd(out: Rendering, start: number, context: NameContext, isFirst: boolean): number {
  const { tokens } = out;
  const open = partStemEnd(out, start);
  if (tokens.word(open) !== '<') return open;
  const isCertain = context === 'type' || tokens.word(start) === 'template' || tokens.word(start).endsWith('_cast');
  if (isCertain) return anglesEnd(out, open, 'type') ?? open;
  const isMember = !isFirst || tokens.word(start - 1) === '.' || tokens.word(start - 1) === '->';
  if (!isMember && out.isLocalValue(start)) return open;
  if (!isMember && out.classify(start) === 'template') return anglesEnd(out, open, 'type') ?? open;
  const end = anglesEnd(out, open, 'expression');
  if (end === undefined) return open;
  const isShift =
    tokens.word(end) === '>' && tokens.token(end) === tokens.token(end - 1) && startsOperand(tokens, end + 1);
  return (FOLLOWS_TEMPLATE.has(tokens.word(end)) && !isShift) || holdsType(tokens, open, end) ? end : open;
}

function startsOperand(tokens: TokenList, index: number): boolean {
  return tokens.role(index) === 'name' || tokens.role(index) === 'literal';
}

/** `v<int> * 2` cannot be two comparisons. */
function holdsType(tokens: TokenList, open: number, end: number): boolean {
  return end === open + 2 || tokens.role(end - 2) === 'builtin' || tokens.word(end - 2) === '*';
}

function mayTakeArguments(out: Rendering, index: number): boolean {
  const { tokens } = out;
  if (tokens.word(index) === 'template') return true;
  return tokens.role(index) === 'name' && (tokens.word(index - 1) === '::' || !out.isLocalValue(index));
}

/** As in `a < b || c > (d)`. The `&&` of `f<T&&>(x)` does not. */
function joinsComparisons(tokens: TokenList, index: number): boolean {
  const word = tokens.word(index);
  if (word === '&&') return !CLOSES_ARGUMENT.has(tokens.word(index + 1));
  return word === '||' || word === '?' || word === '=' || word === ':' || word === '<<';
}
