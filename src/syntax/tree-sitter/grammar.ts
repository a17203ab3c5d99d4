// Loads tree-sitter and its grammars, and parses a list of words with them.

import * as TreeSitter from 'web-tree-sitter';
import { assetBytes } from '../../source/assets.js';
import type { Language } from '../../source/source-file.js';
import { readTree, type Node } from './tree-reader.js';

export interface Word {
  readonly word: string;
}

const GRAMMAR_FILES: Record<Language, string> = { c: 'tree-sitter-c.wasm', 'c++': 'tree-sitter-cpp.wasm' };

/** web-tree-sitter copies its input through a buffer of 10 kB. */
const INPUT_SLICE = 4096;

/** tree-sitter reports progress every 100 steps, and takes about three steps for a word. */
const REPORTS_PER_WORD = 1;
const MIN_REPORTS = 100;

/** Without their names, most prototypes and short functions are alike. */
const MAX_REMEMBERED_WORDS = 40;
const MAX_REMEMBERED = 10_000;

/** Emscripten takes this object as its module, and keeps a view of its memory in it. It starts once in a thread. */
const runtime: { wasmBinary?: Uint8Array; HEAPU32: Uint32Array; started?: Promise<void> } = {
  HEAPU32: new Uint32Array(),
};

export function startRuntime(): Promise<void> {
  runtime.wasmBinary ??= assetBytes('web-tree-sitter.wasm');
  return (runtime.started ??= TreeSitter.Parser.init(runtime));
}

const grammars = new Map<Language, Grammar>();

export class Grammar {
  private readonly remembered = new Map<string, readonly Node[] | undefined>();

  private constructor(
    readonly parser: TreeSitter.Parser,
    private readonly types: readonly string[],
  ) {}

  /** Loaded on first use. The runtime must have started. */
  static of(language: Language): Grammar {
    const grammar = grammars.get(language) ?? Grammar.load(language);
    grammars.set(language, grammar);
    return grammar;
  }

  private static load(language: Language): Grammar {
    const grammar = TreeSitter.Language.loadSync(new WebAssembly.Module(assetBytes(GRAMMAR_FILES[language])));
    return new Grammar(new TreeSitter.Parser().setLanguage(grammar), grammar.types.map(internalized));
  }

  /** Gives the top-level nodes. Gives nothing at the first error, as recovery is slow and its result a guess. */
  parse(words: readonly Word[]): readonly Node[] | undefined {
    if (words.length > MAX_REMEMBERED_WORDS) return this.parseAnew(words);
    let key = '';
    for (const { word } of words) key += `${word}\n`;
    if (this.remembered.size > MAX_REMEMBERED) this.remembered.clear();
    const nodes = this.remembered.get(key) ?? this.parseAnew(words);
    this.remembered.set(key, nodes);
    return nodes;
  }

  /** For a caller that remembers the result itself. */
  parseAnew(words: readonly Word[]): readonly Node[] | undefined {
    const { text, wordAt } = spell(words);
    let reportsLeft = MIN_REPORTS + words.length * REPORTS_PER_WORD;
    const tree = this.parser.parse((offset) => text.slice(offset, offset + INPUT_SLICE), null, {
      progressCallback: ({ hasError }) => hasError || --reportsLeft < 0,
    });
    if (!tree) {
      this.parser.reset();
      return undefined;
    }
    const address = (tree as unknown as { 0: number })[0];
    const nodes = readTree({ heap: runtime.HEAPU32, address, types: this.types }, wordAt);
    tree.delete();
    return nodes;
  }
}

/** The engine compares property names by address, which makes each `switch` on a node's type much faster. */
function internalized(text: string): string {
  return Object.keys({ [text]: true })[0] ?? text;
}

/** Joins words with as few spaces as will keep them apart, and notes which word each character belongs to. */
export function spell(words: readonly Word[]): { text: string; wordAt: Int32Array } {
  let room = 0;
  for (const { word } of words) room += word.length + 1;
  const bytes = Buffer.allocUnsafe(room);
  const wordAt = new Int32Array(room);
  let length = 0;
  let previous = 0;
  let index = 0;
  for (const { word } of words) {
    if (previous & (JOINS[word.charCodeAt(0)] ?? 0)) bytes[length++] = SPACE;
    for (let at = 0; at < word.length; at++) {
      wordAt[length] = index;
      bytes[length++] = word.charCodeAt(at);
    }
    previous = JOINS[word.charCodeAt(word.length - 1)] ?? 0;
    index++;
  }
  return { text: bytes.toString('latin1', 0, length), wordAt };
}

const SPACE = 32;

/** Two characters that share a bit could be read as one token. A sign or a dot joins a number. */
const JOINS = Uint8Array.from({ length: 128 }, (_, code) => {
  const character = String.fromCharCode(code);
  if ('()[]{},;'.includes(character)) return 0b00;
  if ('+-.'.includes(character)) return 0b11;
  return /\w/.test(character) ? 0b01 : 0b10;
});
