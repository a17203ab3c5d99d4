// Parses one chunk at a time: render its tokens, parse the rendering with tree-sitter, lower the tree.

import type { Chunk } from '../preprocess/unit.js';
import { Attached } from '../source/attached.js';
import type { Language } from '../source/source-file.js';
import type { NameClass, NameOracle, ParsedChunk } from './ast.js';
import { Folder } from './folder.js';
import { lowerDeclarations } from './lower/declarations.js';
import { loseChunk, renderChunk } from './render/chunk.js';
import { Rendering } from './render/rendering.js';
import { TokenList } from './tokens/token-list.js';
import { Grammar, startRuntime } from './tree-sitter/grammar.js';

/** How many readings of one chunk are remembered. A header's names seldom mean different things to different units. */
const MAX_READINGS = 4;

/** While looking for the constructs that fail, each token may be parsed this many times on average. */
const CHECKS_PER_TOKEN = 32;

interface Reading {
  readonly language: Language;
  /** All that the result depends on, beside the tokens. */
  readonly answers: ReadonlyMap<string, NameClass>;
  readonly result: ParsedChunk;
}

export class ChunkParser {
  private readonly readings = new Attached<Chunk, Reading[]>();
  private readonly folders: Partial<Record<Language, Folder>> = {};

  static async create(): Promise<ChunkParser> {
    await startRuntime();
    return new ChunkParser();
  }

  /** Throws a `SourceError` if the chunk is nested too deeply. */
  parse(chunk: Chunk, language: Language, names: NameOracle): ParsedChunk {
    const readings = this.readings.get(chunk) ?? [];
    const known = readings.find((reading) => reading.language === language && stillHold(reading.answers, names));
    if (known) return known.result;

    const answers = new Map<string, NameClass>();
    const classify = (name: string): NameClass => {
      const answer = answers.get(name) ?? names.classify(name);
      answers.set(name, answer);
      return answer;
    };
    const folder = (this.folders[language] ??= new Folder(Grammar.of(language)));
    const result = parseTokens(new TokenList(chunk.tokens, language), chunk.isFunction, folder, { classify });
    this.readings.set(chunk, [{ language, answers, result }, ...readings.slice(0, MAX_READINGS - 1)]);
    return result;
  }
}

function stillHold(answers: Reading['answers'], names: NameOracle): boolean {
  for (const [name, answer] of answers) if (names.classify(name) !== answer) return false;
  return true;
}

/** If the grammar refuses the chunk, it is rendered again, leaving out each part that the grammar refuses by itself. */
function parseTokens(tokens: TokenList, isFunction: boolean, folder: Folder, names: NameOracle): ParsedChunk {
  const whole = new Rendering(tokens, names, folder);
  const result = parseRendering(whole, isFunction);
  if (!whole.refusal) return result;
  return parseRendering(new Rendering(tokens, names, folder, tokens.length * CHECKS_PER_TOKEN), isFunction);
}

function parseRendering(out: Rendering, isFunction: boolean): ParsedChunk {
  renderChunk(out, isFunction);
  const declarations = out.lower(lowerDeclarations);
  if (out.refusal) loseChunk(out, isFunction, out.refusal);
  return { declarations, skippedFunctions: out.skippedFunctions, failure: out.failure, limits: out.limits };
}
