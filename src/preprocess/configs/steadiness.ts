// Whether a stretch of code reads the same in every configuration, so that an edit may rely on it.
//     struct m { int n; char d[0]; TAIL };    // not if some `#if` decides what TAIL is

import type { Span } from '../../source/source-file.js';
import { branchesAround } from './branches.js';
import { Lexer } from '../lex/lexer.js';
import { scannedFileAt, type Pass } from '../pass.js';
import { siteOf, type Expansion } from '../token.js';
import { spanOfChunk } from './touched-chunks.js';

/** Among the configurations that compile `site`, which lies in the linted file. */
export function isSteady({ subject, segments, conditionalHeaders }: Pass, span: Span, site: Span): boolean {
  const { file: own, workspace } = subject;
  const { path } = span.file;
  const file = scannedFileAt(subject, path);
  if (!file || (file !== own && conditionalHeaders.has(path))) return false;
  const shared = file === own ? branchesAround(own, site.start) : [];
  if (!branchesAround(file, span.start).every((branch) => shared.includes(branch))) return false;
  if (file.directives.some(({ start }) => span.start < start && start < span.end)) return false;

  const meets = (other: Span | undefined): boolean =>
    other?.file.path === path && other.start < span.end && span.start < other.end;
  const tokens = segments
    .flatMap(({ chunks }) => chunks.filter((chunk) => chunk.file.path === path && meets(spanOfChunk(chunk))))
    .flatMap((chunk) => chunk.tokens.filter((token) => meets(siteOf(token))));
  const mayVary = (macro: Expansion | undefined): boolean =>
    macro !== undefined &&
    (macro.isConditional || conditionalHeaders.has(macro.definition?.file.path ?? '') || mayVary(macro.parent));
  if (tokens.some(({ expansion }) => mayVary(expansion))) return false;

  // A macro that stands for nothing leaves no token to tell whether it always does.
  const sites = tokens.map(siteOf);
  const written = new Lexer(workspace.lexicon, file.source, span.start, span.end).rest();
  return written.every(({ name, start }) => !name || sites.some((used) => used.start <= start && start < used.end));
}
