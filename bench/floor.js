// The floor: one thread of tree-sitter parses every file below a folder, and visits every node.

import fs from 'node:fs';
import { createRequire } from 'node:module';
import { Language, Parser } from 'web-tree-sitter';
import { sourcesIn } from './measure.js';

function visitAll(cursor) {
  let checksum = 0;
  for (;;) {
    checksum += cursor.nodeTypeId;
    if (cursor.gotoFirstChild()) continue;
    while (!cursor.gotoNextSibling()) if (!cursor.gotoParent()) return checksum;
  }
}

await Parser.init();
const parser = new Parser();
parser.setLanguage(await Language.load(createRequire(import.meta.url).resolve('tree-sitter-c/tree-sitter-c.wasm')));
for (const file of sourcesIn(process.argv[2])) {
  const tree = parser.parse(fs.readFileSync(file, 'utf8'));
  const cursor = tree.walk();
  visitAll(cursor);
  cursor.delete();
  tree.delete();
}
