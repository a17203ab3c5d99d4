// Finds the names that a chunk declares by one pass over its tokens, without parsing. It may find too many.

import type { Token } from '../preprocess/token.js';
import type { Language } from '../source/source-file.js';
import type { NameClass } from './ast.js';
import { operatorEnd, stemText } from './render/names.js';
import { looksLikeMacro } from './tokens/keywords.js';
import { TokenList } from './tokens/token-list.js';

/** `none` says nothing of what the plain name means: a tag in C, a member defined outside its class, or a guess. */
export type Meaning = NameClass | 'none' | 'namespace';

export interface DeclaredNames {
  readonly names: ReadonlyMap<string, Meaning>;
  /** It is `using namespace n;` or `namespace a = n;`. */
  readonly isDirective: boolean;
}

const FOLLOWS_NAME = new Set(['', ';', ',', '=', '[', '(', ')', '{', ':', '@', 'asm']);

export function declaredNames(source: readonly Token[], isFunction: boolean, language: Language): DeclaredNames {
  const tokens = new TokenList(isFunction ? withoutBody(source) : source, language);
  const scan = new NameScan(tokens);
  const isAlias = tokens.isCpp && tokens.word(0) === 'namespace';
  const isDirective = isAlias || (tokens.isCpp && tokens.word(0) === 'using' && tokens.word(1) === 'namespace');
  if (isAlias) scan.names.set(tokens.word(1), 'namespace');
  if (!isDirective) scan.declaration();
  return { names: scan.names, isDirective };
}

/** Keeps the opening brace. */
function withoutBody(source: readonly Token[]): readonly Token[] {
  const open = source.findIndex(({ text }) => text === '{');
  const before = source[open - 1]?.text;
  return before === ')' || before === 'const' || before === ';' ? source.slice(0, open + 1) : source;
}

class NameScan {
  readonly names = new Map<string, Meaning>();
  private meaning: Meaning = 'value';
  private isTemplate = false;
  private hasType = false;
  /** The names that the current declarator may have. Unknown macros are among them. */
  private candidates: number[] = [];

  constructor(private readonly tokens: TokenList) {}

  declaration(): void {
    const { tokens } = this;
    let index = 0;
    while (tokens.role(index) === 'name') index = tokens.afterParentheses(index + 1);
    if (tokens.word(index) !== 'template' && tokens.word(index) !== 'using') index = 0;
    while (tokens.word(index) === 'template' && tokens.word(index + 1) === '<') {
      this.isTemplate = true;
      index = this.afterAngles(index + 1);
    }
    if (tokens.isCpp && tokens.word(index) === 'using') {
      const isAlias = tokens.word(index + 2) === '=';
      if (isAlias) this.add(tokens.word(index + 1), 'type');
      else this.add(tokens.word(tokens.length - 2), 'none');
      return;
    }
    while (index < tokens.length) index = this.step(index);
    this.endDeclarator();
  }

  private step(index: number): number {
    const { tokens } = this;
    const word = tokens.word(index);
    switch (tokens.role(index)) {
      case 'name':
        if (tokens.isCpp && word === 'requires')
          return this.candidates.length > 0 ? tokens.length : tokens.afterParentheses(index + 1);
        return this.name(index);
      case 'tag':
        this.hasType = true;
        return this.tag(index);
      case 'builtin':
      case 'typeof':
        this.hasType = true;
        this.candidates = [];
        return tokens.role(index) === 'typeof' ? tokens.afterParentheses(index + 1) : index + 1;
      case 'punctuator':
        return this.punctuator(index, word);
      default:
        if (word === 'typedef') this.meaning = 'type';
        if (word === 'operator') return this.operator(index);
        return tokens.role(index) === 'keyword' ? tokens.afterParentheses(index + 1) : index + 1;
    }
  }

  private punctuator(index: number, word: string): number {
    const { tokens } = this;
    if (word === '*' || word === '&' || word === '&&') {
      if (tokens.word(index - 1) !== ')') this.candidates = [];
      return index + 1;
    }
    if (word === '=') {
      this.endDeclarator();
      return tokens.find(',', index, tokens.length);
    }
    if (word === ';' || word === ':' || word === '->') return tokens.length;
    if (word === ',') this.endDeclarator();
    // Parentheses that follow no name or declarator enclose a declarator.
    return word === '(' && tokens.word(index - 1) !== ']' ? index + 1 : this.afterGroups(index, word);
  }

  private afterGroups(index: number, word: string): number {
    const { tokens } = this;
    return word === ')' ? tokens.afterParentheses(index + 1) : tokens.after(index);
  }

  private name(index: number): number {
    const { tokens } = this;
    const end = tokens.isCpp && tokens.word(index + 1) === '<' ? this.afterAngles(index + 1) : index + 1;
    const next = tokens.word(end);
    if (next === '::') return end + 1;
    const isFirst = !this.hasType;
    this.hasType = true;
    const precedesGroup = next === '(' && this.enclosesDeclarator(end);
    if (precedesGroup) this.candidates = [];
    if (precedesGroup || (!FOLLOWS_NAME.has(next) && tokens.role(end) !== 'name')) return end;
    if (!isFirst || (next !== '' && tokens.role(end) !== 'name')) this.candidates.push(index);
    if (next !== '(') return end;
    // What follows a K&R function's parentheses declares its parameters.
    const after = tokens.after(end);
    const isOldStyle = tokens.word(tokens.length - 1) === '{' && tokens.word(tokens.length - 2) === ';';
    return isOldStyle && !looksLikeMacro(tokens.word(index)) ? tokens.length : after;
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

  /** Of several candidates, the one that looks least like a macro gives its meaning; a macro-like one is left out. */
  private endDeclarator(): void {
    const { tokens, candidates } = this;
    const ordinary = candidates.filter((index) => !looksLikeMacro(tokens.word(index)));
    const likeliest = ordinary.at(-1) ?? candidates.at(-1);
    for (const index of candidates) {
      const isQualified = tokens.word(index - 1) === '::';
      const isDestructor = tokens.word(index - 1) === '~';
      const isCalled = tokens.word(index + 1) === '(';
      const isMacroUse =
        isCalled && (index === 0 || tokens.role(index - 1) === 'specifier') && looksLikeMacro(tokens.word(index));
      const precedesName =
        tokens.role(index + 1) === 'name' && index !== likeliest && !looksLikeMacro(tokens.word(index + 1));
      if (isMacroUse || precedesName) continue;
      const mayBeType = tokens.role(index + 1) === 'name' && this.meaning === 'value';
      const isSure = index === likeliest && !isQualified && !isDestructor && !mayBeType;
      this.add(isDestructor ? `~${tokens.word(index)}` : tokens.word(index), isSure ? this.meaning : 'none');
    }
    this.candidates = [];
  }

  /** Gives the index after the specifier. */
  private tag(keyword: number): number {
    const { tokens } = this;
    const { start, end, body } = this.tagHead(keyword);
    this.candidates = [];
    if (body === undefined) {
      const isForward = tokens.word(end) === ';' || tokens.word(end) === ':';
      if (isForward && end === start + 1) this.add(tokens.word(start), tokens.isCpp ? 'type' : 'none');
      return tokens.word(start + 1) === '::' || tokens.word(start + 1) === '<' ? this.afterName(start) : start + 1;
    }
    this.definition(keyword, tokens.isCpp ? 'type' : 'none');
    const close = tokens.after(body);
    for (let index = body + 1; index < close; index++) {
      if (tokens.role(index) === 'tag' && tokens.word(index - 1) !== 'enum') this.definition(index, 'none');
    }
    return close;
  }

  private definition(keyword: number, meaning: Meaning): void {
    const { tokens } = this;
    const { start, end, body } = this.tagHead(keyword);
    if (body === undefined) return;
    for (
      let index = start;
      index < end;
      index = tokens.word(index) === '<' ? this.afterAngles(index) : tokens.after(index)
    ) {
      if (tokens.role(index) !== 'name' || tokens.word(index + 1) === '::' || tokens.word(index) === 'final') continue;
      const isSure = tokens.role(index + 1) !== 'name' || tokens.word(index + 1) === 'final';
      this.add(tokens.word(index), isSure ? meaning : 'none');
    }
    if (tokens.word(keyword) !== 'enum') return;
    const isVisible = start === keyword + 1 && (!tokens.isCpp || meaning !== 'none');
    for (let index = body + 1; index < tokens.partner(body); index = tokens.after(index)) {
      const startsItem = ['{', ',', ')'].includes(tokens.word(index - 1)) && tokens.word(index + 1) !== '(';
      if (startsItem && tokens.role(index) === 'name') {
        this.names.set(tokens.word(index), isVisible ? 'value' : (this.names.get(tokens.word(index)) ?? 'none'));
      }
      if (tokens.word(index) === '=') index = tokens.find(',', index, tokens.partner(body));
    }
  }

  /** The names after a tag's keyword, and the brace of its body. */
  private tagHead(keyword: number): { start: number; end: number; body: number | undefined } {
    const { tokens } = this;
    const start = tokens.role(keyword + 1) === 'tag' ? keyword + 2 : keyword + 1;
    let end = start;
    while (tokens.role(end) === 'name') {
      const isMacroCall = end === start && tokens.word(end + 1) === '(' && looksLikeMacro(tokens.word(end));
      end = isMacroCall ? tokens.after(end + 1) : this.afterName(end);
    }
    let body = end;
    if (tokens.word(end) === ':') {
      while (body < tokens.length && !['{', ';', ')'].includes(tokens.word(body))) body = tokens.after(body);
    }
    return { start, end, body: tokens.word(body) === '{' ? body : undefined };
  }

  private afterName(start: number): number {
    const { tokens } = this;
    let index = start - 1;
    do {
      index += 2;
      if (tokens.isCpp && tokens.word(index) === '<') index = this.afterAngles(index);
    } while (tokens.word(index) === '::');
    return index;
  }

  private afterAngles(open: number): number {
    const { tokens } = this;
    let depth = 0;
    for (let index = open; index < tokens.length; index = tokens.after(index)) {
      if (tokens.word(index) === '<' && tokens.role(index - 1) !== 'punctuator') depth++;
      else if (tokens.word(index) === '>' && --depth === 0) return index + 1;
    }
    return open + 1;
  }

  private add(name: string, meaning: Meaning): void {
    if (meaning === 'none' && this.names.has(name)) return;
    this.names.set(name, this.isTemplate && meaning !== 'none' ? 'template' : meaning);
  }
}
