// Stand-ins for what is not modelled or did not parse. They keep the identifiers, so no use of a variable is missed.

import type { Token } from '../../preprocess/token.js';
import type { Mismatch } from '../mismatch.js';
import { nameExpression, simpleName } from '../nodes.js';
import type { TokenList } from '../tokens/token-list.js';
import type { Frame, Rendering } from './rendering.js';

const JUMPS = new Set(['return', 'goto', 'break', 'continue', 'case', 'co_return', '__leave']);

/** Writes the tokens from `start` to before `end` as one operand, and gives `end`. It also names `mentioned`. */
export function renderOpaque(out: Rendering, start: number, end: number, mentioned: readonly Token[] = []): number {
  const { tokens } = out;
  const operands = new Map(mentioned.map((name) => [name.text, nameExpression(simpleName(name))]));
  for (let index = start; index < end; index++) {
    const word = tokens.word(index);
    const isMember = tokens.word(index - 1) === '.' || tokens.word(index - 1) === '->';
    if (tokens.role(index) !== 'name' || isMember || operands.has(word) || isSuffix(tokens, index)) continue;
    operands.set(word, nameExpression(simpleName(tokens.token(index))));
  }
  const first = tokens.token(start);
  const last = tokens.token(Math.max(start, end - 1));
  const expression = { kind: 'opaque', operands: [...operands.values()], first, last } as const;
  return out.emitRange('1', start, end, { kind: 'ready', expression });
}

/** The name at `index` is part of a literal: `"heat"_knob`, `"text"s`. */
export function isSuffix(tokens: TokenList, index: number): boolean {
  const [text, name] = [tokens.token(index - 1), tokens.token(index)];
  return tokens.isCpp && text.kind === 'string' && text.end === name.start && /^(?:_|sv?$)/.test(name.text);
}

/** The same for tokens that did not parse. If that would hide a jump, the failure goes on to the enclosing construct. */
export function renderUnparsed(out: Rendering, start: number, end: number, mismatch: Mismatch): number {
  for (let index = start; index < end; index++) {
    if (out.tokens.role(index) === 'statement' && JUMPS.has(out.tokens.word(index))) throw mismatch;
  }
  return renderOpaque(out, start, end);
}

/** Runs `render`, which must reach `end`. If that fails, the tokens are left unparsed. */
export function renderOrOpaque(
  out: Rendering,
  frame: Frame | undefined,
  start: number,
  end: number,
  render: () => number,
): number {
  return out.attempt(frame, render, (mismatch) => renderUnparsed(out, start, end, mismatch));
}
