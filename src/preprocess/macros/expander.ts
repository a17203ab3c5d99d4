// Macro expansion as gcc does it: a stack of token lists being rescanned, each of which disables its own macro.

import type { Span } from '../../source/source-file.js';
import type { Lexicon, Name } from '../lex/lexicon.js';
import { ExpansionLimitError, MAX_ARGUMENT_DEPTH, MAX_EXPANSION_DEPTH, MAX_EXPANSION_TOKENS } from '../limits.js';
import type { MacroTable } from './macro-table.js';
import type { Macro, MacroBody } from './macro.js';
import type { PpToken } from '../lex/pp-token.js';
import { Substitution } from './substitution.js';
import { siteOf, type Expansion } from '../token.js';

type Tokens = readonly PpToken[];

/** What the expander needs from the file being read. */
export interface ExpansionHost {
  /** The next token before the next directive. */
  nextToken(): PpToken | undefined;
  /** Obeys a directive that stands within a macro's arguments. False at the end of the file. */
  crossDirective(): boolean;
  /** The value of a built-in such as `__LINE__` or `__has_include(…)`; nothing for `_Pragma(…)`. */
  compute(use: PpToken, operand: Tokens, expansion: Expansion): PpToken | undefined;
  charge(tokens: number): void;
  /** A name that another configuration's version of a macro would have kept. */
  noteDropped(name: string): void;
}

interface Context {
  readonly tokens: Tokens;
  index: number;
  readonly disables: Name | undefined;
  /** The tokens are expanded on their own: nothing after them may be read. */
  readonly isClosed: boolean;
  readonly outer: Context | undefined;
  readonly depth: number;
}

const NO_TOKENS: Tokens = [];

export class Expander {
  private context: Context | undefined = undefined;
  private lookahead: PpToken | undefined = undefined;
  private isInCondition = false;
  private closedContexts = 0;
  /** The macro use in the file that is being expanded, and what it has cost. */
  private use: PpToken | undefined = undefined;
  private tokensOfUse = 0;

  constructor(
    readonly lexicon: Lexicon,
    readonly macros: Pick<MacroTable, 'lookup' | 'isDefined'>,
    private readonly host: ExpansionHost,
  ) {}

  /** The token given last came straight from the file, and none after it has been read. */
  get isAtFile(): boolean {
    return this.context === undefined && this.lookahead === undefined;
  }

  /** The next fully expanded token before the next directive. */
  next(): PpToken | undefined {
    for (;;) {
      const token = this.nextUnexpanded();
      if (token?.name === undefined) return token;
      const macro = this.macros.lookup(token.name);
      if (macro === undefined) return this.isInCondition && token.text === 'defined' ? this.defined(token) : token;
      if (token.name.isExpanding) return token.painted();
      if (this.context === undefined) {
        this.use = token;
        this.tokensOfUse = 0;
      }
      if (!this.enter(macro, token)) return token;
    }
  }

  expandAll(tokens: Tokens): Tokens {
    if (!this.isInCondition && !tokens.some(({ name }) => name && this.macros.lookup(name))) return tokens;
    if (this.context === undefined && this.isInCondition) this.tokensOfUse = 0;
    this.push(tokens, undefined, true);
    if (++this.closedContexts > MAX_ARGUMENT_DEPTH)
      throw new ExpansionLimitError('macro argument nesting', MAX_ARGUMENT_DEPTH);
    const output: PpToken[] = [];
    for (let token = this.next(); token; token = this.next()) output.push(token);
    this.closedContexts--;
    this.pop();
    return output;
  }

  /** Also replaces `defined X`, and shows the values of pinned macros. */
  expandCondition(tokens: Tokens): Tokens {
    this.isInCondition = true;
    const output = this.expandAll(tokens);
    this.isInCondition = false;
    return output;
  }

  /** Counts work against the limits. */
  charge(tokens: number): void {
    this.tokensOfUse += tokens;
    if (this.tokensOfUse > MAX_EXPANSION_TOKENS) {
      throw new ExpansionLimitError('the number of tokens in one macro expansion', MAX_EXPANSION_TOKENS);
    }
    this.host.charge(tokens);
  }

  /** Enables the macros that an error left disabled. */
  abandon(): void {
    while (this.context) this.pop();
  }

  /** Gives up the present macro use, and gives the token that stands for it. */
  lose(error: ExpansionLimitError): PpToken {
    const { use } = this;
    if (!use || this.isInCondition) throw error;
    this.abandon();
    this.closedContexts = 0;
    const expansion = { macroName: use.text, definition: undefined, isConditional: false, use, parent: undefined };
    return use.replacedBy('lost', error.message, expansion);
  }

  private nextUnexpanded(): PpToken | undefined {
    for (let context = this.context; context !== undefined; context = this.context) {
      if (context.index < context.tokens.length) return context.tokens[context.index++];
      if (context.isClosed) return undefined;
      this.pop();
    }
    const token = this.lookahead ?? this.host.nextToken();
    this.lookahead = undefined;
    return token;
  }

  private takeIf(text: string): PpToken | undefined {
    const token = this.nextUnexpanded();
    if (token === undefined || token.text === text) return token;
    if (this.context) this.context.index--;
    else this.lookahead = token;
    return undefined;
  }

  private push(tokens: Tokens, disables: Name | undefined, isClosed: boolean): void {
    const depth = (this.context?.depth ?? 0) + 1;
    if (depth > MAX_EXPANSION_DEPTH) throw new ExpansionLimitError('macro nesting', MAX_EXPANSION_DEPTH);
    this.context = { tokens, index: 0, disables, isClosed, outer: this.context, depth };
    if (disables) disables.isExpanding = true;
  }

  private pop(): void {
    if (this.context?.disables) this.context.disables.isExpanding = false;
    this.context = this.context?.outer;
  }

  private defined(operator: PpToken): PpToken {
    const isParenthesized = this.takeIf('(');
    const operand = this.nextUnexpanded();
    if (isParenthesized) this.takeIf(')');
    const isDefined = operand && this.macros.isDefined(operand.name ?? this.lexicon.intern(operand.text));
    return operator.replacedBy('number', isDefined ? '1' : '0', undefined);
  }

  /** Starts rescanning the replacement of `use`. False if this is no use of the macro after all. */
  private enter(macro: Macro, use: PpToken): boolean {
    if (macro.isPin && !(this.isInCondition && macro.kind === 'pinned')) return false;
    if (macro.kind === 'system') return false;
    const body = macro.bodyIn(this.lexicon);
    // A pragma in an argument takes effect where the argument ends up.
    if (macro.kind === 'computed' && this.closedContexts > 0 && /pragma/i.test(use.text)) return false;
    if (body.parameterCount === undefined) {
      this.replace(macro, body, [], use, use);
      return true;
    }
    const open = this.takeIf('(');
    if (!open) return false;
    const call = this.readCall(open);
    const close = call.isClosed ? call.tokens.at(-1) : undefined;
    const actuals = close && splitArguments(call.tokens, body);
    if (actuals) this.replace(macro, body, actuals, use, close);
    else this.push([use.painted(), ...call.tokens], undefined, false);
    return true;
  }

  private readCall(open: PpToken): { tokens: PpToken[]; isClosed: boolean } {
    const tokens = [open];
    let depth = 1;
    while (depth > 0) {
      const token = this.nextUnexpanded();
      if (token === undefined) {
        if (this.context === undefined && this.host.crossDirective()) continue;
        break;
      }
      if (token.text === '(') depth++;
      else if (token.text === ')') depth--;
      tokens.push(token.name?.isExpanding ? token.painted() : token);
    }
    if (this.context) this.charge(tokens.length);
    return { tokens, isClosed: depth === 0 };
  }

  private replace(macro: Macro, body: MacroBody, actuals: readonly Tokens[], use: PpToken, last: PpToken): void {
    const expansion: Expansion = {
      macroName: macro.name.text,
      definition: macro.kind === 'project' || macro.kind === 'guard' ? macro.nameSpan : undefined,
      isConditional: macro.isConditional,
      use: spanOfUse(use, last),
      parent: use.expansion,
    };
    let tokens: Tokens;
    if (macro.kind === 'computed') {
      const value = this.host.compute(use, actuals[0] ?? NO_TOKENS, expansion);
      tokens = value ? [value] : NO_TOKENS;
    } else {
      tokens = new Substitution(this, body, actuals, expansion).run(0, body.tokens.length, use.hasSpaceBefore);
      if (macro.isConditional) this.noteDroppedAddresses(body, actuals);
    }
    this.charge(1);
    if (use.isMacroArgument) for (const token of tokens) token.isMacroArgument = true;
    if (tokens.length > 0) this.push(tokens, macro.name, false);
  }

  /** A stub such as `#define fetch(out)` stands in for something that writes the `x` of `fetch(&x)`. */
  private noteDroppedAddresses(body: MacroBody, actuals: readonly Tokens[]): void {
    actuals.forEach((tokens, parameter) => {
      // A macro before the `&` may end in a comma.
      const ampersand = tokens[0]?.kind === 'identifier' ? 1 : 0;
      const name = tokens[ampersand]?.text === '&' ? tokens[ampersand + 1] : undefined;
      if (name && !body.parameterAt.includes(parameter)) this.host.noteDropped(name.text);
    });
  }
}

/**
 * A use that starts in a body may end in the file:
 *     #define OLD NEW
 *     OLD(1)
 */
function spanOfUse(name: PpToken, last: PpToken): Span {
  const from = siteOf(name);
  const to = siteOf(last);
  if (to.file !== from.file || to.end <= from.end) return from;
  return { file: from.file, start: from.start, end: to.end };
}

/** `call` runs from `(` to `)`. Nothing if the number of arguments is wrong. */
function splitArguments(call: Tokens, { parameterCount = 0, isVariadic }: MacroBody): Tokens[] | undefined {
  if (call.length === 2 && parameterCount === Number(isVariadic)) return [];
  let actual: PpToken[] = [];
  const actuals = [actual];
  let depth = 0;
  for (let index = 1; index < call.length - 1; index++) {
    const token = call[index];
    if (!token) break;
    if (token.text === '(') depth++;
    else if (token.text === ')') depth--;
    if (token.text === ',' && depth === 0 && !(isVariadic && actuals.length === parameterCount)) {
      actuals.push((actual = []));
    } else {
      token.isMacroArgument = true;
      actual.push(token);
    }
  }
  const lacking = parameterCount - actuals.length;
  return lacking === 0 || (lacking === 1 && isVariadic) ? actuals : undefined;
}
