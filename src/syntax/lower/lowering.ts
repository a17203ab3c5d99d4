// The state of the walk from tree-sitter's nodes to our syntax tree.

import type { Token } from '../../preprocess/token.js';
import type { ParserLimit } from '../ast.js';
import { Nesting } from '../limits.js';
import { Mismatch } from '../mismatch.js';
import type { Note, Piece } from '../render/notes.js';
import type { Node } from '../tree-sitter/tree-reader.js';

export class Lowering {
  readonly nesting = new Nesting();
  /** For each enclosing `__try`, the label that `__leave` goes to. */
  readonly leaveLabels: string[] = [];

  /** The nodes count their words from `base`. */
  constructor(
    private readonly pieces: readonly Piece[],
    readonly limits: ParserLimit[],
    private readonly base = 0,
  ) {}

  piece(index: number): Piece {
    const piece = this.pieces[this.base + index];
    if (!piece) throw new RangeError('a node lies outside its text');
    return piece;
  }

  first(node: Node): Token {
    return this.piece(node.first).first;
  }

  last(node: Node): Token {
    return this.piece(node.last).last;
  }

  /** On the node's first word. */
  note(node: Node): Note | undefined {
    return this.piece(node.first).note;
  }

  /** The same, where the rendering always leaves one. */
  expectNote<Kind extends Note['kind']>(node: Node, kind: Kind): Note & { readonly kind: Kind } {
    const note = this.note(node);
    if (note?.kind !== kind) throw this.mismatch(node);
    return note as Note & { readonly kind: Kind };
  }

  /** A negative index counts from the end. */
  child(node: Node, index: number): Node {
    const child = node.children[index < 0 ? node.children.length + index : index];
    if (!child) throw this.mismatch(node);
    return child;
  }

  mismatch(node: Node): Mismatch {
    return new Mismatch(this.first(node), `unexpected ${node.type.replaceAll('_', ' ')}`);
  }
}
