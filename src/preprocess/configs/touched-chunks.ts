// Finds the declarations that newly visited branches have a hand in, so that a later pass checks no others.

import type { Span } from '../../source/source-file.js';
import { directivesIn } from './branches.js';
import type { Directive } from '../lex/outline.js';
import { closingBracket } from '../lex/pp-token.js';
import type { ScannedFile } from '../lex/scanned-file.js';
import { spanOf, type Token } from '../token.js';
import type { Chunk } from '../unit.js';

/** The callers of a longer function are not checked again for its other branches. */
const MAX_HELPER_TOKENS = 200;
const DECLARATOR_ENDS: ReadonlySet<string> = new Set(['{', ';', ',', '=', '[', '(', ':']);
const NOT_NAMES: ReadonlySet<string> = new Set(
  'struct union enum class const void char int long operator sizeof __attribute__ __declspec'.split(' '),
);

/** The touched chunks in source order, each with the branches that touch it. */
export function touchedChunks(
  file: ScannedFile,
  chunks: readonly Chunk[],
  branches: readonly Directive[],
): Map<Chunk, Directive[]> {
  const definers = macroDefiners(file, branches);
  const direct = chunks.map((chunk) => {
    const span = spanOfChunk(chunk);
    const overlapping = branches.filter((branch) => span && (span.file !== file.source || overlaps(branch, span)));
    return [...overlapping, ...definersOfMacrosIn(chunk, file, definers)];
  });

  const declarers = new Map<string, Directive[]>();
  const helpers = new Map<string, Directive[]>();
  chunks.forEach((chunk, index) => {
    const causes = direct[index] ?? [];
    if (causes.length === 0 || (chunk.isFunction && chunk.tokens.length > MAX_HELPER_TOKENS)) return;
    for (const name of declaredNames(chunk.tokens)) (chunk.isFunction ? helpers : declarers).set(name, causes);
  });

  const touched = new Map<Chunk, Directive[]>();
  chunks.forEach((chunk, index) => {
    let causes = direct[index] ?? [];
    if (causes.length === 0 && declarers.size > 0) {
      causes = declarers.get(chunk.tokens.find(({ text }) => declarers.has(text))?.text ?? '') ?? [];
    }
    if (causes.length === 0 && helpers.size > 0) causes = helpers.get(helperGivenAddress(chunk.tokens, helpers)) ?? [];
    if (causes.length > 0) touched.set(chunk, causes);
  });
  return touched;
}

/** What a helper reads of its caller's object may differ from branch to branch. */
function helperGivenAddress(tokens: readonly Token[], helpers: ReadonlyMap<string, unknown>): string {
  const isGivenAddress = ({ text }: Token, at: number): boolean =>
    helpers.has(text) &&
    tokens[at + 1]?.text === '(' &&
    tokens
      .slice(at + 1, closingBracket(tokens, at + 1))
      .some((token, index, call) => token.text === '&' && '(,'.includes(call[index - 1]?.text ?? '&'));
  return tokens.find(isGivenAddress)?.text ?? '';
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

/** By the offset of the macro's name. */
function macroDefiners(file: ScannedFile, branches: readonly Directive[]): Map<number, Directive> {
  const definers = new Map<number, Directive>();
  for (const branch of branches) {
    for (const directive of directivesIn(file, branch)) {
      const macro = directive.kind === 'define' ? file.macroOf(directive) : undefined;
      if (macro) definers.set(macro.nameSpan.start, branch);
    }
  }
  return definers;
}

function definersOfMacrosIn(
  { tokens }: Chunk,
  file: ScannedFile,
  definers: ReadonlyMap<number, Directive>,
): Set<Directive> {
  const found = new Set<Directive>();
  if (definers.size === 0) return found;
  for (const token of tokens) {
    for (let expansion = token.expansion; expansion; expansion = expansion.parent) {
      const branch = expansion.definition?.file === file.source ? definers.get(expansion.definition.start) : undefined;
      if (branch) found.add(branch);
    }
  }
  return found;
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
