// Puts a macro's arguments into its body: `#`, `##`, `__VA_OPT__` and the GNU comma.

import { identifierEnd } from '../lex/characters.js';
import { lexerOf } from '../lex/lexer.js';
import type { Expander } from './expander.js';
import type { MacroBody } from './macro.js';
import { PpToken, closingBracket } from '../lex/pp-token.js';
import type { Expansion } from '../token.js';

type Tokens = readonly PpToken[];

/** Made text is charged by length, or `##` and `#` could double it at no cost. */
const CHARACTERS_PER_TOKEN = 4;

export class Substitution {
  private readonly expanded: (Tokens | undefined)[] = [];

  /** `actuals` lacks its last entry where the variadic argument was left out. */
  constructor(
    private readonly expander: Expander,
    private readonly body: MacroBody,
    private readonly actuals: readonly Tokens[],
    private readonly expansion: Expansion,
  ) {}

  /** Substitutes the body's tokens from `from` up to `to`. */
  run(from: number, to: number, hasSpaceBefore: boolean): PpToken[] {
    const { tokens, parameterAt } = this.body;
    const output: PpToken[] = [];
    let paste: PpToken | undefined;
    let operandStart = 0;
    let isSpaceOwed = false;
    for (let index = from; index < to; index++) {
      const token = tokens[index];
      if (!token) break;
      if (token.text === '##' && index > from && index + 1 < to) {
        paste = token;
        continue;
      }
      const before = output.length;
      const hasSpace: boolean = before === 0 ? hasSpaceBefore : isSpaceOwed || (token.hasSpaceBefore && !paste);
      const parameter = parameterAt[index] ?? -1;
      if (!paste) operandStart = before;
      if (parameter < 0) {
        index = this.appendOther(output, token, index, hasSpace);
      } else if (paste && this.isAfterGnuComma(index)) {
        const actual = this.actuals[parameter];
        if (actual) this.append(output, actual, actual[0]?.hasSpaceBefore ?? false);
        else output.pop();
        paste = undefined;
      } else {
        const isOperand = paste !== undefined || tokens[index + 1]?.text === '##';
        this.append(output, isOperand ? (this.actuals[parameter] ?? []) : this.expandedActual(parameter), hasSpace);
      }
      isSpaceOwed = hasSpace && output.length === before;
      if (paste && before > operandStart) this.pasteAt(output, before, paste);
      paste = undefined;
    }
    this.expander.charge(to - from);
    return output;
  }

  /** Appends what the token at `index`, which is no parameter, stands for. Returns the last index that this took. */
  private appendOther(output: PpToken[], token: PpToken, index: number, hasSpace: boolean): number {
    const parameter = token.text === '#' ? (this.body.parameterAt[index + 1] ?? -1) : -1;
    if (parameter >= 0) {
      output.push(this.stringize(token, this.actuals[parameter] ?? [], hasSpace));
      return index + 1;
    }
    const optional = token.text === '#' ? index + 1 : index;
    if (!this.isOptionalPart(optional)) {
      output.push(token.within(this.expansion, hasSpace));
      return index;
    }
    const close = closingBracket(this.body.tokens, optional + 1);
    const content = this.optionalContent(optional + 2, close);
    if (optional > index) output.push(this.stringize(token, content, hasSpace));
    else this.append(output, content, hasSpace);
    return close;
  }

  private isOptionalPart(index: number): boolean {
    const { isVariadic, tokens } = this.body;
    return isVariadic && tokens[index]?.text === '__VA_OPT__' && tokens[index + 1]?.text === '(';
  }

  private optionalContent(from: number, to: number): Tokens {
    const isNested = this.body.tokens.slice(from, to).some((token) => token.text === '__VA_OPT__');
    if (isNested || this.expandedActual((this.body.parameterCount ?? 0) - 1).length === 0) return [];
    return this.run(from, to, false);
  }

  /** In `, ## __VA_ARGS__` nothing is pasted, and the comma goes if the argument was left out. */
  private isAfterGnuComma(index: number): boolean {
    const { isVariadic, tokens, parameterAt, parameterCount = 0 } = this.body;
    return isVariadic && parameterAt[index] === parameterCount - 1 && tokens[index - 2]?.text === ',';
  }

  private expandedActual(parameter: number): Tokens {
    return (this.expanded[parameter] ??= this.expander.expandAll(this.actuals[parameter] ?? []));
  }

  private append(output: PpToken[], tokens: Tokens, hasSpace: boolean): void {
    this.expander.charge(tokens.length);
    let isFirst = true;
    for (const token of tokens) {
      output.push(isFirst ? token.spaced(hasSpace) : token);
      isFirst = false;
    }
  }

  private stringize(operator: PpToken, tokens: Tokens, hasSpace: boolean): PpToken {
    let content = '';
    for (const token of tokens) {
      if (token.hasSpaceBefore && content !== '') content += ' ';
      const isLiteral = token.kind === 'string' || token.kind === 'character';
      const text = isLiteral ? token.text.replace(/["\\]/g, '\\$&').replace(/\r\n?|\n/g, '\\n') : token.text;
      this.expander.charge(Math.ceil(text.length / CHARACTERS_PER_TOKEN));
      content += text;
    }
    return operator.replacedBy('string', `"${content}"`, this.expansion).spaced(hasSpace);
  }

  /** Joins the token at `index` to the one before it. Two that make no token stay apart. */
  private pasteAt(output: PpToken[], index: number, { file, start, end }: PpToken): void {
    const left = output[index - 1];
    const right = output[index];
    if (!left || !right) return;
    const text = left.text + right.text;
    this.expander.charge(Math.ceil(text.length / CHARACTERS_PER_TOKEN));
    const { lexicon } = this.expander;
    const isIdentifier = left.kind === 'identifier' && identifierEnd(right.text, 0) === right.text.length;
    const made = isIdentifier ? undefined : lexerOf(lexicon, text).next();
    if (!isIdentifier && (made?.start !== 0 || made.end !== text.length)) return;
    const name = made ? made.name : lexicon.intern(text);
    const kind = made?.kind ?? 'identifier';
    const spelling = name?.text ?? made?.text ?? text;
    const pasted = new PpToken(file, start, end, kind, spelling, name, left.hasSpaceBefore, this.expansion);
    output.splice(index - 1, 2, pasted);
  }
}
