// Tells of the parts of a unit's own file that the parser left unread.

import { spanOf } from '../preprocess/token.js';
import type { Chunk, Unit } from '../preprocess/unit.js';
import { locationOf } from '../source/source-file.js';
import type { ParsedChunk } from '../syntax/ast.js';

export function noteParserLimits(unit: Unit, { file, tokens: [first] }: Chunk, parsed: ParsedChunk): void {
  if (file !== unit.file || !first) return;
  for (const { kind, at, detail } of parsed.limits) unit.noteLimit(kind, locationOf(spanOf(at)), detail);
  // Several caps end in a parse error. A function that is lost so counts as skipped.
  if (parsed.isComplete || parsed.skippedFunctions.length > 0) return;
  const location = locationOf(spanOf({ first, last: first }));
  unit.noteLimit('unparsed-declaration', location, 'this declaration, or a member of it, could not be parsed');
}
