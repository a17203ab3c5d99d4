// Guesses what an unknown macro is when it starts a statement and no operator or semicolon follows it.

import { looksLikeMacro } from '../tokens/keywords.js';
import { positionOf, startsLine, startsSpecifiers } from './guesses.js';
import type { Rendering } from './rendering.js';

export interface MacroStatement {
  /**
   *   for_each(item, list) use(item);    loop
   *   LOCK(mutex) return;                statement, if `return` starts a line that is indented no further
   *   LIST_OF(item) *all;                type
   */
  readonly form: 'loop' | 'statement' | 'type';
  readonly end: number;
}

const FOLLOWS_VARIABLE = new Set([';', ',', '=', '[']);
const CANNOT_BE_GOVERNED = new Set(['else', 'case', 'default']);

export function macroStatementAt(out: Rendering, start: number, limit: number): MacroStatement | undefined {
  const { tokens } = out;
  if (tokens.role(start) !== 'name') return undefined;
  const end = tokens.afterParentheses(start + 1);
  const next = tokens.word(end);
  if (tokens.role(end) === 'punctuator' && !['{', '*', '++', '--', '('].includes(next)) return undefined;
  if (out.isLocalValue(start) || out.classify(start) === 'type') return undefined;
  const form = end > start + 1 ? formOfCall(out, start, end, limit) : formOfName(out, start);
  return form && { form, end };
}

function formOfName(out: Rendering, start: number): MacroStatement['form'] | undefined {
  const { tokens } = out;
  const next = start + 1;
  if (tokens.word(next) === '{') {
    const isTemporary = tokens.isCpp && tokens.role(tokens.after(next)) === 'punctuator' && !holdsStatements(out, next);
    return isTemporary ? undefined : 'loop';
  }
  if (tokens.role(next) === 'statement') return 'statement';
  if (out.classify(start) !== 'unknown' || !startsLine(tokens, next)) return undefined;
  const isItsVariable =
    tokens.role(next) === 'name' && out.classify(next) !== 'value' && FOLLOWS_VARIABLE.has(tokens.word(next + 1));
  const word = tokens.word(start);
  return !isItsVariable && (looksLikeMacro(word) || tokens.role(next) === 'name') ? 'statement' : undefined;
}

function formOfCall(out: Rendering, start: number, end: number, limit: number): MacroStatement['form'] | undefined {
  const { tokens } = out;
  const next = tokens.word(end);
  if (next === '{') return 'loop';
  if (end >= limit || CANNOT_BE_GOVERNED.has(next) || tokens.word(end + 1) === ':') return 'statement';
  const isOnNewLine = startsLine(tokens, end);
  if (!isOnNewLine && (startsSpecifiers(tokens, end) || startsVariable(out, end))) return 'type';
  if (tokens.role(end) === 'punctuator' && (!isOnNewLine || out.classify(start) === 'value')) return undefined;
  if (tokens.role(end) === 'string' || startsSpecifiers(tokens, end)) return isOnNewLine ? 'statement' : undefined;
  return !isOnNewLine || positionOf(tokens, end).column > positionOf(tokens, start).column ? 'loop' : 'statement';
}

function startsVariable(out: Rendering, start: number): boolean {
  const { tokens } = out;
  let name = start;
  while (tokens.word(name) === '*') name++;
  if (tokens.role(name) !== 'name' || !FOLLOWS_VARIABLE.has(tokens.word(name + 1))) return false;
  return tokens.word(name + 1) === ';' || out.classify(name) !== 'value';
}

function holdsStatements({ tokens }: Rendering, open: number): boolean {
  const close = tokens.partner(open);
  return tokens.find(';', open + 1, close) < close || tokens.role(open + 1) === 'statement';
}
