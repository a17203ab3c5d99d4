// Reads the heads of templates and skips their constraints. Neither reaches tree-sitter.

import type { TemplateParameter } from '../ast.js';
import { itemEnd } from './guesses.js';
import { anglesEnd, nameEnd, startsName } from './names.js';
import type { TemplateHead } from './notes.js';
import type { Rendering } from './rendering.js';

/** Reads each `template <…>` from `start` on, and declares its parameters. */
export function readTemplateHeads(out: Rendering, start: number): { heads: TemplateHead[]; end: number } {
  const { tokens } = out;
  const heads: TemplateHead[] = [];
  let index = start;
  while (tokens.word(index) === 'template' && tokens.word(index + 1) === '<') {
    const { parameters, end } = readTemplateParameters(out, index + 1);
    heads.push({ first: tokens.token(index), parameters });
    index = end;
  }
  return { heads, end: index };
}

export function readTemplateParameters(out: Rendering, open: number): { parameters: TemplateParameter[]; end: number } {
  const { tokens } = out;
  const end = anglesEnd(out, open, 'type');
  if (end === undefined) throw tokens.mismatch(open);
  const parameters: TemplateParameter[] = [];
  for (let start = open + 1; start < end - 1;) {
    const isTemplate = tokens.word(start) === 'template';
    const keyword = isTemplate ? (anglesEnd(out, start + 1, 'type') ?? start) : start;
    const next = itemEnd(out, keyword, end - 1, 'type');
    const last = tokens.find('=', keyword, next) - 1;
    const isNamed = last > keyword && tokens.role(last) === 'name' && tokens.word(last - 1) !== '::';
    const isType = declaresType(out, keyword, last);
    // In `template <Name N>`, the name may be a type's or a concept's.
    const otherwise = tokens.role(keyword) === 'builtin' ? 'value' : 'unknown';
    if (isNamed) out.declare(tokens.word(last), isTemplate ? 'template' : isType ? 'type' : otherwise);
    const name = isNamed ? tokens.token(last) : undefined;
    parameters.push({ name, isType });
    start = next + 1;
  }
  return { parameters, end: constraintEnd(out, end) };
}

/** The index after the `requires` clause at `start`, if there is one. */
export function constraintEnd(out: Rendering, start: number): number {
  const { tokens } = out;
  if (tokens.word(start) !== 'requires') return start;
  let index = start;
  do {
    index++;
    if (tokens.word(index) === 'requires') index = tokens.after(tokens.afterParentheses(index + 1));
    else index = startsName(tokens, index) ? nameEnd(out, index, 'type') : tokens.after(index);
  } while (tokens.word(index) === '&&' || tokens.word(index) === '||');
  return index;
}

/** `typename T` and `class... Ts`, but not `typename T::size_type N`. */
function declaresType({ tokens }: Rendering, keyword: number, last: number): boolean {
  const word = tokens.word(keyword);
  return (word === 'typename' || word === 'class') && last <= keyword + (tokens.word(keyword + 1) === '...' ? 2 : 1);
}
