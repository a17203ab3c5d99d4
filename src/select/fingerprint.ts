// Identifies a finding by its rule, its file and its code, and not by its line, its spacing or its wording.

import type { Finding } from '../engine/finding.js';
import type { ReportedFinding } from '../engine/settings.js';
import { blankOut } from '../source/comments.js';
import { digest, digestOfData } from '../source/digest.js';
import { once } from '../source/memoized.js';
import { relativePath } from '../source/paths.js';
import type { FileReader } from '../source/reader.js';
import { SourceFile } from '../source/source-file.js';
import { LINE_DIGITS, NO_LINE, type Known, type Present, type Shape } from './matching.js';
import { otherReadingsOf, type Marked } from './other-encodings.js';
import { outlineOf } from './owners.js';
import { possibleLines } from './rewrapping.js';
import { Shapes } from './shapes.js';

/** A generated table may be one line of megabytes. */
const MAX_SCANNED_LENGTH = 4000;
const MAX_CODE_LENGTH = 400;
const CONTEXT_LINES = 3;
const SHORT_DIGEST_LENGTH = 16;

/** All but the fingerprint is worked out only when it is asked for. */
export interface Identified extends Present {
  finding: ReportedFinding;
  /** What the fingerprint would be, were the file read in another code page. */
  formerFingerprints(): string[];
}

/** `findings` are those of one file, in order. */
export function identify(
  findings: readonly Finding[],
  file: SourceFile,
  reader: FileReader,
  root: string,
): Identified[] {
  if (findings.length === 0) return [];
  const code = new SourceFile(file.path, blankOut(file.text, ['comment']));
  const path = relativePath(root, file.path);
  const otherReadings = otherReadingsOf(file.path, reader);
  const shapes = once(() => new Shapes(outlineOf(file.text)));
  const copies = new Map<string, number>();
  return findings.map((finding) => {
    const { location, rule, about } = finding;
    const bound = (digested: string): string => (about === undefined ? digested : shortDigest(digested, about));
    const own = bound(codeOf({ code, location }));
    const copy = copies.get(`${rule} ${own}`) ?? 0;
    copies.set(`${rule} ${own}`, copy + 1);
    const fingerprintOf = (digestOfCode: string): string => digestOfData(path, `${rule} ${digestOfCode}`, copy);
    const described = once(() => {
      const end = file.offset({ line: location.endLine, column: location.endColumn });
      const { shape, namesInOwner } = shapes().at(file.offset(location), end);
      const context = contextOf(code, location.line);
      const known = { path: location.path, rule, code: own, context, ...shape, shape: bound(shape.shape) };
      return { known, namesInOwner };
    });
    const isAscii = (): boolean =>
      file.encoding.startsWith('utf-16') || !/\P{ASCII}/u.test(file.lineText(location.line));
    const otherCodes = (): string[] =>
      isAscii() ? [] : [...new Set(Array.from(otherReadings(location), codeOf))].map(bound);
    return {
      finding: { ...finding, fingerprint: fingerprintOf(own) },
      get known(): Known & Shape {
        return described().known;
      },
      get namesInOwner(): string {
        return described().namesInOwner;
      },
      *formerCodes(): Generator<string> {
        for (const [text, marked] of possibleLines(code, location)) yield bound(shortDigest(text, marked));
        yield* otherCodes();
      },
      formerFingerprints: () => otherCodes().map(fingerprintOf),
    };
  });
}

/** `code` has no comments. */
export function contextOf(code: SourceFile, line: number): string {
  return digestsBeside(code, line, -1) + digestsBeside(code, line, 1);
}

/** Of a finding that spans many lines, such as a table, only the first counts: rows may come and go. */
function codeOf({ code, location }: Marked): string {
  const line = code.lineText(location.line);
  const end = location.endLine === location.line ? location.endColumn - 1 : undefined;
  return shortDigest(squeeze(line), squeeze(line.slice(location.column - 1, end)));
}

function digestsBeside(code: SourceFile, line: number, step: number): string {
  const lines: string[] = [];
  for (let next = line + step; next >= 1 && next <= code.lineCount && lines.length < CONTEXT_LINES; next += step) {
    const text = squeeze(code.lineText(next));
    if (text !== '') lines.push(digest(text).slice(0, LINE_DIGITS));
  }
  return lines.join('').padEnd(CONTEXT_LINES * LINE_DIGITS, NO_LINE);
}

function squeeze(text: string): string {
  return text.slice(0, MAX_SCANNED_LENGTH).replace(/\s+/g, '').slice(0, MAX_CODE_LENGTH);
}

function shortDigest(...values: unknown[]): string {
  return digestOfData(...values).slice(0, SHORT_DIGEST_LENGTH);
}
