// Finds the declarations that newly visited branches have a hand in, so that a later pass checks no others.

import type { Span } from '../../source/source-file.js';
import { wordSet } from '../../source/words.js';
import { directivesIn } from './branches.js';
import type { Directive } from '../lex/outline.js';
import { closingBracket } from '../lex/pp-token.js';
import type { ScannedFile } from '../lex/scanned-file.js';
import { spanOf, type Token } from '../token.js';
import type { Chunk } from '../unit.js';

/** The callers of a longer function are not checked again for its other branches. */
const MAX_HELPER_TOKENS = 200;
const DECLARATOR_ENDS: ReadonlySet<string> = new Set(['{', ';', ',', '=', '[', '(', ':']);
const NOT_NAMES = wordSet('struct union enum class const void char int long operator sizeof __attribute__ __declspec');

/** In source order. */
export function touchedChunks(file: ScannedFile, chunks: readonly Chunk[], branches: readonly Directive[]): Chunk[] {
  const directives = branches.flatMap((branch) => directivesIn(file, branch));
  const macroOffsets = new Set(directives.flatMap((directive) => file.macroOf(directive)?.nameSpan.start ?? []));
  const isFromTheirMacro = ({ expansion }: Token): boolean => {
    for (let use = expansion; use; use = use.parent) {
      if (use.definition?.file === file.source && macroOffsets.has(use.definition.start)) return true;
    }
    return false;
  };
  const isTouched = (chunk: Chunk): boolean => {
    const span = spanOfChunk(chunk);
    if (span && branches.some((branch) => span.file !== file.source || overlaps(branch, span))) return true;
    return macroOffsets.size > 0 && chunk.tokens.some(isFromTheirMacro);
  };
  const direct = new Set(chunks.filter(isTouched));

  const declared = new Set<string>();
  const helpers = new Set<string>();
  for (const { isFunction, tokens } of direct) {
    if (isFunction && tokens.length > MAX_HELPER_TOKENS) continue;
    for (const name of declaredNames(tokens)) (isFunction ? helpers : declared).add(name);
  }
  return chunks.filter(
    (chunk) =>
      direct.has(chunk) ||
      (declared.size > 0 && chunk.tokens.some(({ text }) => declared.has(text))) ||
      (helpers.size > 0 && givesAddressTo(helpers, chunk.tokens)),
  );
}

/** What a helper reads of its caller's object may differ from branch to branch. */
function givesAddressTo(helpers: ReadonlySet<string>, tokens: readonly Token[]): boolean {
  const isGivenAddress = ({ text }: Token, at: number): boolean =>
    helpers.has(text) &&
    tokens[at + 1]?.text === '(' &&
    tokens
      .slice(at + 1, closingBracket(tokens, at + 1))
      .some((token, index, call) => token.text === '&' && '(,'.includes(call[index - 1]?.text ?? '&'));
  return tokens.some(isGivenAddress);
}

export function spanOfChunk(chunk: Chunk): Span | undefined {
  const tokens = chunk.outline ?? chunk.tokens;
  const [first] = tokens;
  const last = tokens.at(-1);
  return first && last && spanOf({ first, last });
}

export function overlaps(branch: Directive, { start, end }: Span): boolean {
  return end > branch.end && start < (branch.next?.start ?? Infinity);
}

/** A guess: names outside brackets and initializers where a declarator could end, and the `name` of `(*name)`. */
function declaredNames(tokens: readonly Token[]): string[] {
  const names: string[] = [];
  let depth = 0;
  let isInInitializer = false;
  tokens.forEach(({ kind, text }, index) => {
    const next = tokens[index + 1]?.text ?? '';
    if (kind === 'identifier' && !isInInitializer && !NOT_NAMES.has(text)) {
      const isPointerInParentheses = depth === 1 && tokens[index - 1]?.text === '*' && tokens[index - 2]?.text === '(';
      if (isPointerInParentheses || (depth === 0 && DECLARATOR_ENDS.has(next))) names.push(text);
    } else if (text === '(' || text === '[' || text === '{') depth++;
    else if (text === ')' || text === ']' || text === '}') depth--;
    else if (depth === 0 && (text === '=' || text === ',')) isInInitializer = text === '=';
  });
  return names;
}

/** `… = { … };` */
export function isTable(chunk: Chunk): boolean {
  const tokens = chunk.outline ?? chunk.tokens;
  return !chunk.isFunction && tokens[tokens.findIndex(({ text }) => text === '{') - 1]?.text === '=';
}
