// Copies a tree out of WebAssembly memory by reading tree-sitter's `Subtree` structs (lib/src/subtree.h) in place.
// A cursor needs several calls into WebAssembly for each node. A test checks that both give the same tree.

/** A named node. `first` and `last` are the numbers of the words that it spans. */
export interface Node {
  readonly type: string;
  readonly first: number;
  readonly last: number;
  readonly children: readonly Node[];
}

export interface TreeInMemory {
  readonly heap: Uint32Array;
  /** Of the `TSTree`, which starts with its root. */
  readonly address: number;
  /** Node types by symbol. */
  readonly types: readonly string[];
}

// A subtree takes two cells of 32 bits: a small leaf is packed into them, and any other is a pointer in the first.
const SUBTREE_CELLS = 2;
const IS_INLINE = 0b1;
const INLINE_VISIBLE_AND_NAMED = 0b110;

// The cells of `SubtreeHeapData`. Its children lie just before it.
const PADDING = 1;
const SIZE = 4;
const ERROR_COST = 8;
const CHILD_COUNT = 9;
const SYMBOL = 10;
const FLAGS = 11;
const NAMED_CHILD_COUNT = 13;
const VISIBLE_AND_NAMED = 0b11;

const NO_CHILDREN: readonly Node[] = [];

/** Gives the children of the root, or nothing if the tree has an error. `wordAt` maps characters to words. */
export function readTree({ heap, address, types }: TreeInMemory, wordAt: Int32Array): readonly Node[] | undefined {
  const root = (heap[address >>> 2] ?? 0) >>> 2;
  if (heap[root + ERROR_COST] !== 0) return undefined;

  // Offsets count bytes of UTF-16.
  const nodeOf = (symbol: number, start: number, size: number, children: readonly Node[]): Node => ({
    type: types[symbol] ?? '',
    first: wordAt[start >>> 1] ?? 0,
    last: wordAt[((start + size) >>> 1) - 1] ?? 0,
    children,
  });

  const top: Node[] = [];
  const suspended: number[] = [];
  const suspendedLists: Node[][] = [];
  let list = top;
  let end = root;
  let cell = root - SUBTREE_CELLS * (heap[root + CHILD_COUNT] ?? 0);
  let offset = 0;
  for (;;) {
    if (cell === end) {
      if (suspended.length === 0) return top;
      end = suspended.pop() ?? 0;
      cell = suspended.pop() ?? 0;
      list = suspendedLists.pop() ?? top;
      continue;
    }
    const head = heap[cell] ?? 0;
    cell += SUBTREE_CELLS;
    if (head & IS_INLINE) {
      const lengths = heap[cell - 1] ?? 0;
      const start = offset + ((lengths >>> 16) & 0xff);
      const size = lengths >>> 24;
      if ((head & INLINE_VISIBLE_AND_NAMED) === INLINE_VISIBLE_AND_NAMED) {
        list.push(nodeOf((head >>> 8) & 0xff, start, size, NO_CHILDREN));
      }
      offset = start + size;
      continue;
    }
    const data = head >>> 2;
    const start = offset + (heap[data + PADDING] ?? 0);
    const size = heap[data + SIZE] ?? 0;
    const count = heap[data + CHILD_COUNT] ?? 0;
    const hasNamedChildren = count > 0 && heap[data + NAMED_CHILD_COUNT] !== 0;
    let children = list;
    if (((heap[data + FLAGS] ?? 0) & VISIBLE_AND_NAMED) === VISIBLE_AND_NAMED) {
      if (hasNamedChildren) children = [];
      list.push(nodeOf((heap[data + SYMBOL] ?? 0) & 0xffff, start, size, hasNamedChildren ? children : NO_CHILDREN));
    }
    if (!hasNamedChildren) {
      offset = start + size;
      continue;
    }
    suspended.push(cell, end);
    suspendedLists.push(list);
    list = children;
    end = data;
    cell = data - SUBTREE_CELLS * count;
  }
}
