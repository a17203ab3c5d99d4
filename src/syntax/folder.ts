// Parses a short construct by itself, and leaves one word in its place.
//
// Once its names are gone and its parts are folded, nearly every expression and statement reads like an earlier one:
// `1(1,1)`, `if(1);`. So tree-sitter sees each shape once, and its tree is lowered for every construct of that shape.

import { lowerExpression } from './lower/expressions.js';
import { Lowering } from './lower/lowering.js';
import { lowerStatement } from './lower/statements.js';
import { Mismatch } from './mismatch.js';
import type { Note, Piece } from './render/notes.js';
import type { Grammar } from './tree-sitter/grammar.js';
import type { Node } from './tree-sitter/tree-reader.js';

/** A longer construct seldom recurs. */
const MAX_FOLDED_WORDS = 48;
const MAX_SHAPES = 50_000;

export type Foldable = 'expression' | 'list' | 'statement';

/** The words that make each a whole file. */
const FRAMES: Record<Foldable, readonly [string, string]> = {
  expression: ['int x(){return ', ';}'],
  list: ['int x=', ';'],
  statement: ['int x(){;', '}'],
};

/** A sequence of words, in a tree of all that were seen. */
class Shape {
  longer: Map<string, Shape> | undefined = undefined;
  /** `null` if it cannot be folded. */
  node: Node | null | undefined = undefined;
}

export class Folder {
  private roots = newRoots();
  private shapeCount = 0;

  constructor(readonly grammar: Grammar) {}

  /** Folds the pieces from `start` on, or leaves them to be parsed where they stand. */
  fold(kind: Foldable, pieces: Piece[], start: number): void {
    const first = pieces[start];
    const last = pieces[pieces.length - 1];
    if (!first || !last || first === last || pieces.length - start > MAX_FOLDED_WORDS) return;
    const shape = this.shapeOf(kind, pieces, start);
    if (shape.node === undefined) shape.node = this.parse(kind, pieces.slice(start)) ?? null;
    const note = shape.node && lower(kind, shape.node, new Lowering(pieces, [], start - 1));
    if (!note) return;
    pieces.length = start + 1;
    pieces[start] = { word: standInFor(kind, first), first: first.first, last: last.last, note };
  }

  private shapeOf(kind: Foldable, pieces: readonly Piece[], start: number): Shape {
    if (this.shapeCount > MAX_SHAPES) [this.roots, this.shapeCount] = [newRoots(), 0];
    let shape = this.roots[kind];
    for (let index = start; index < pieces.length; index++) {
      const word = pieces[index]?.word ?? '';
      let next = shape.longer?.get(word);
      if (!next) {
        (shape.longer ??= new Map()).set(word, (next = new Shape()));
        this.shapeCount++;
      }
      shape = next;
    }
    return shape;
  }

  /** The outermost node that spans just these words. Their numbers start at 1. */
  private parse(kind: Foldable, words: readonly Piece[]): Node | undefined {
    // Its label is named by the `__try` around it, after that one's place in the whole text.
    if (words.some(({ word }) => word === '__leave')) return undefined;
    const [opening, closing] = FRAMES[kind];
    const spansAll = ({ first, last }: Node): boolean => first <= 1 && last >= words.length;
    let node = this.grammar.parseAnew([{ word: opening }, ...words, { word: closing }])?.find(spansAll);
    while (node && (node.first < 1 || node.last > words.length)) node = node.children.find(spansAll);
    return node;
  }
}

/** A `switch` takes only a block. */
function standInFor(kind: Foldable, { word }: Piece): string {
  if (kind !== 'statement') return '1';
  return word.startsWith('{') ? '{}' : ';';
}

function newRoots(): Record<Foldable, Shape> {
  return { expression: new Shape(), list: new Shape(), statement: new Shape() };
}

function lower(kind: Foldable, node: Node, from: Lowering): Note | undefined {
  try {
    if (kind === 'statement') {
      const statement = lowerStatement(from, node);
      return { kind: 'folded-statement', statement, depth: from.nesting.deepest };
    }
    const expression = lowerExpression(from, node);
    return { kind: 'folded-expression', expression, depth: from.nesting.deepest };
  } catch (error) {
    if (error instanceof Mismatch) return undefined;
    throw error;
  }
}
