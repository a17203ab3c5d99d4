// The lines that a fix would change, before and after.

import type { Edit, Fix } from '../../engine/finding.js';
import { compareLocations } from '../../select/order.js';
import type { SourceFile } from '../../source/source-file.js';
import { printableCode, printablePath } from '../escape.js';
import type { Report } from '../report.js';
import type { LineChange } from './data.js';
import { runsOf, type Run } from './runs.js';

/** In characters. A larger fix is shown by its description alone. */
const MAX_PREVIEW_LENGTH = 2000;

/** Edits that share lines. */
function hunksOf({ edits }: Fix): Run<Edit>[] {
  const sorted = edits.toSorted((left, right) => compareLocations(left.location, right.location));
  return runsOf(
    sorted,
    ({ location: last }, { location }) => last.path === location.path && location.line <= last.endLine,
  );
}

function textsOf(edits: Run<Edit>, file: SourceFile): [before: string, after: string] {
  const lastLine = (edits.at(-1) ?? edits[0]).location.endLine;
  const start = file.offset({ line: edits[0].location.line, column: 1 });
  const end = file.offset({ line: lastLine, column: file.lineText(lastLine).length + 1 });
  let after = '';
  let offset = start;
  for (const { location, text } of edits) {
    after += file.text.slice(offset, file.offset(location)) + text;
    offset = file.offset({ line: location.endLine, column: location.endColumn });
  }
  return [file.text.slice(start, end), after + file.text.slice(offset, end)];
}

function linesOf(text: string): string[] {
  return text.split(/\r\n?|\n/).map(printableCode);
}

export function changesOf(fix: Fix, report: Report): LineChange[] {
  const changes: LineChange[] = [];
  let room = MAX_PREVIEW_LENGTH;
  for (const hunk of hunksOf(fix)) {
    const { path, line } = hunk[0].location;
    const file = report.source(path);
    if (!file) return [];
    const [before, after] = textsOf(hunk, file);
    room -= before.length + after.length;
    if (room < 0) return [];
    changes.push({ path: printablePath(report.root, path), line, before: linesOf(before), after: linesOf(after) });
  }
  return changes;
}
