// Finds the names that a chunk declares by one pass over its tokens, without parsing. It may find too many.

import type { Token } from '../../preprocess/token.js';
import type { Language } from '../../source/source-file.js';
import type { NameClass } from '../ast.js';
import { operatorEnd, stemText } from '../render/names.js';
import { closerOf } from '../tokens/attributes.js';
import { looksLikeMacro } from '../tokens/keywords.js';
import { makesArrayName } from '../tokens/made-names.js';
import { TokenList } from '../tokens/token-list.js';
import { afterAngles } from './spans.js';
import { scanTag } from './tags.js';

/** `none` says nothing of what the plain name means: a tag in C, a member defined outside its class, or a guess. */
export type Meaning = NameClass | 'none' | 'namespace';

export interface DeclaredNames {
  readonly names: ReadonlyMap<string, Meaning>;
  /** It is `using namespace n;` or `namespace a = n;`. */
  readonly isDirective: boolean;
}

const FOLLOWS_NAME = new Set(['', ';', ',', '=', '[', '(', ')', '{', ':', '@', 'asm']);
const PRECEDES_BODY = new Set([')', 'const', ';']);

export function declaredNames(source: readonly Token[], isFunction: boolean, language: Language): DeclaredNames {
  const tokens = new TokenList(withoutContents(source, isFunction), language);
  const scan = new NameScan(tokens);
  let start = 0;
  while (tokens.role(start) === 'name') start = tokens.afterParentheses(start + 1);
  const keyword = tokens.word(start);
  const isDirective = keyword === 'namespace' || (keyword === 'using' && tokens.word(start + 1) === 'namespace');
  if (keyword === 'namespace') scan.names.set(tokens.word(start + 1), 'namespace');
  if (!isDirective) scan.declaration(keyword === 'template' || keyword === 'using' ? start : 0);
  return { names: scan.names, isDirective };
}

/** A function's body and an initializer's list declare nothing, and hold most tokens. A body leaves its `{`. */
function withoutContents(source: readonly Token[], isFunction: boolean): readonly Token[] {
  const open = source.findIndex(({ text }) => text === '{');
  const before = source[open - 1]?.text ?? '';
  if (isFunction) return PRECEDES_BODY.has(before) ? source.slice(0, open + 1) : source;
  return before === '=' ? source.slice(0, open).concat(source.slice(closerOf(source, open) + 1)) : source;
}

class NameScan {
  readonly names = new Map<string, Meaning>();
  private meaning: Meaning = 'value';
  private isTemplate = false;
  private hasType = false;
  /** The names that the current declarator may have. Unknown macros are among them. */
  private candidates: number[] = [];

  constructor(private readonly tokens: TokenList) {}

  declaration(start: number): void {
    const { tokens } = this;
    let index = start;
    while (tokens.isCpp && tokens.word(index) === 'template' && tokens.word(index + 1) === '<') {
      this.isTemplate = true;
      index = afterAngles(tokens, index + 1);
    }
    if (tokens.isCpp && tokens.word(index) === 'using') {
      if (tokens.word(index + 2) === '=') this.add(tokens.word(index + 1), 'type');
      else this.add(tokens.word(tokens.length - 2), 'none');
      return;
    }
    while (index < tokens.length) index = this.step(index);
    this.endDeclarator();
  }

  private step(index: number): number {
    const { tokens } = this;
    const role = tokens.role(index);
    const word = tokens.word(index);
    if (role === 'name') return tokens.isCpp && word === 'requires' ? this.constraint(index) : this.name(index);
    if (role === 'punctuator') return this.punctuator(index, word);
    if (word === 'operator') return this.operator(index);
    if (word === 'typedef') this.meaning = 'type';
    if (role === 'tag' || role === 'builtin' || role === 'typeof') {
      this.hasType = true;
      this.candidates = [];
    }
    if (role === 'tag') return scanTag(tokens, index, (name, meaning) => this.add(name, meaning));
    return role === 'typeof' || role === 'keyword' ? tokens.afterParentheses(index + 1) : index + 1;
  }

  private constraint(keyword: number): number {
    return this.candidates.length > 0 ? this.tokens.length : this.tokens.afterParentheses(keyword + 1);
  }

  private punctuator(index: number, word: string): number {
    const { tokens } = this;
    const previous = tokens.word(index - 1);
    if (word === ';' || word === ':' || word === '->') return tokens.length;
    if (word === '=' || word === ',') this.endDeclarator();
    if (word === '=') return tokens.find(',', index, tokens.length);
    if (word === '*' || ((word === '&' || word === '&&') && !this.hasParameters())) this.candidates = [];
    // Parentheses that follow no name or declarator enclose a declarator.
    if (word === '(' && previous !== ']') return index + 1;
    return word === ')' ? tokens.afterParentheses(index + 1) : tokens.after(index);
  }

  private hasParameters(): boolean {
    return this.candidates.some((index) => this.tokens.word(index + 1) === '(');
  }

  private name(index: number): number {
    const { tokens } = this;
    const end = afterAngles(tokens, index + 1);
    const next = tokens.word(end);
    if (next === '::') return end + 1;
    const precedesName = tokens.role(end) === 'name';
    const isType = !this.hasType && precedesName;
    if (this.hasType && makesArrayName(tokens, index)) return tokens.after(end);
    this.hasType = true;
    if (next === '(' && this.enclosesDeclarator(end)) {
      this.candidates = [];
      return end;
    }
    if (!isType && (precedesName || FOLLOWS_NAME.has(next))) this.candidates.push(index);
    if (next !== '(') return end;
    // What follows a K&R function's parentheses declares its parameters.
    const isOldStyle = tokens.word(tokens.length - 1) === '{' && tokens.word(tokens.length - 2) === ';';
    return isOldStyle && !looksLikeMacro(tokens.word(index)) ? tokens.length : tokens.after(end);
  }

  private enclosesDeclarator(open: number): boolean {
    const { tokens } = this;
    const follower = tokens.word(tokens.after(open));
    return follower === '(' || follower === '[' || (tokens.word(open + 1) === '*' && !tokens.isCpp);
  }

  private operator(keyword: number): number {
    const { tokens } = this;
    this.candidates = [];
    this.add(stemText(tokens, keyword, operatorEnd(tokens, keyword)), 'none');
    return tokens.length;
  }

  /** The last candidate that does not look like a macro is the likeliest, and only it is given a meaning. */
  private endDeclarator(): void {
    const { tokens, candidates } = this;
    const ordinary = candidates.findLast((index) => !looksLikeMacro(tokens.word(index)));
    const likeliest = ordinary ?? candidates.at(-1);
    for (const index of candidates) {
      const isInFront = index < (ordinary ?? 0) && tokens.role(index + 1) === 'name';
      if (isInFront || this.isMacroUse(index)) continue;
      const previous = tokens.word(index - 1);
      // In `API size_t __length(…)` the likeliest is the type.
      const mayBeType = tokens.role(index + 1) === 'name' && this.meaning === 'value';
      const isSure = index === likeliest && previous !== '::' && previous !== '~' && !mayBeType;
      this.add(previous === '~' ? `~${tokens.word(index)}` : tokens.word(index), isSure ? this.meaning : 'none');
    }
    this.candidates = [];
  }

  /** As `DEFINE_LOCK` in `static DEFINE_LOCK(a);`. */
  private isMacroUse(index: number): boolean {
    const { tokens } = this;
    let start = index;
    while (tokens.role(start - 1) === 'specifier') start--;
    return start === 0 && tokens.word(index + 1) === '(' && looksLikeMacro(tokens.word(index));
  }

  private add(name: string, meaning: Meaning): void {
    if (meaning === 'none' && this.names.has(name)) return;
    this.names.set(name, this.isTemplate && meaning !== 'none' ? 'template' : meaning);
  }
}
