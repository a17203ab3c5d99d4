import { expect, test } from 'vitest';
import type { Node as SyntaxNode } from 'web-tree-sitter';
import { Grammar, startRuntime, spell } from '../../src/syntax/tree-sitter/grammar.js';
import type { Node } from '../../src/syntax/tree-sitter/tree-reader.js';

const wordsOf = (text: string) => text.split(' ').map((word) => ({ word }));

/** The reader does not apply the aliases that tell one kind of identifier from another. */
const typeOf = ({ type }: { type: string }) => (type.endsWith('_identifier') ? 'identifier' : type);

function viaCursor(node: SyntaxNode, wordAt: Int32Array): Node {
  const children = node.namedChildren.map((child) => viaCursor(child, wordAt));
  return { type: typeOf(node), first: wordAt[node.startIndex]!, last: wordAt[node.endIndex - 1]!, children };
}

const normalized = (node: Node): Node => ({ ...node, type: typeOf(node), children: node.children.map(normalized) });

const SHARED = [
  'struct { int * x [ 1 ] , x : 1 ; } x = { . x = 1 , [ 1 ] = { 1 } } ;',
  'int x ( int x ) { for ( int x = 1 ; 1 < 1 ; 1 ++ ) if ( ( int ) * 1 -> x ) goto x ; else x : ; }',
  `int x ( ) { ${'x = 1 ( 1 , 1 ) ; '.repeat(2000)}}`,
  `int ${'x'.repeat(300)} ;`,
];
const CPP = 'int x ( ) { try { for ( int & x : new int [ 1 ] ) [ ] ( ) { } ; } catch ( int x ) { } }';

test.each([
  ['c', SHARED],
  ['c++', [...SHARED, CPP]],
] as const)('reading memory gives the tree that the cursor gives, in %s', async (language, texts) => {
  await startRuntime();
  const grammar = Grammar.of(language);
  for (const words of texts.map(wordsOf)) {
    const { text, wordAt } = spell(words);
    const tree = grammar.parser.parse((offset) => text.slice(offset, offset + 1000))!;
    expect(grammar.parse(words)?.map(normalized)).toEqual(viaCursor(tree.rootNode, wordAt).children);
    tree.delete();
  }
});

test('a text with an error gives no tree, and does not disturb the next', async () => {
  await startRuntime();
  const grammar = Grammar.of('c');
  expect(grammar.parse(wordsOf('int x = 1'))).toBeUndefined();
  expect(grammar.parse(wordsOf(`int x ( ) { ${') 1 { '.repeat(5000)}`))).toBeUndefined();
  expect(grammar.parse(wordsOf('int x ;'))).toHaveLength(1);
});
