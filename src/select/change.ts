// The files that differ between two states of a project, and the changed line that a finding most likely comes from.

import { diffLines } from 'diff';
import type { Finding } from '../engine/finding.js';
import { kindOf } from '../source/file-kind.js';
import { once } from '../source/memoized.js';
import { nameOf } from '../source/paths.js';
import { FileReader, type Snapshot } from '../source/reader.js';
import type { Location, SourceFile } from '../source/source-file.js';
import { attempt } from '../source/system-error.js';
import { isName } from './owners.js';
import { generatedNameOf } from './templates.js';

/** Past this many added and removed lines, a file counts as written anew. */
const MAX_EDITS = 2000;

interface ChangedLine {
  location: Location;
  /** Those that it holds or held. */
  names: ReadonlySet<string>;
}

/** No snapshot stands for the work tree. */
function pathsChanged(before: Snapshot, now: Snapshot = new Map()): string[] {
  return [...new Set([...before.keys(), ...now.keys()])].filter((path) => {
    const [left, right] = [before.get(path), now.get(path)];
    return left && right ? Buffer.compare(left, right) !== 0 : left !== right;
  });
}

export class Change {
  readonly paths: ReadonlySet<string>;
  private readonly earlier: FileReader;
  private readonly lines = once(() => [...this.paths].filter(mayCauseFindings).flatMap((path) => this.linesOf(path)));

  constructor(
    readonly base: Snapshot,
    private readonly present: FileReader,
  ) {
    const { snapshot, encoding, boundary } = present.options;
    this.paths = new Set(pathsChanged(base, snapshot).filter((path) => present.isOurs(path)));
    this.earlier = new FileReader({ snapshot: base, encoding, boundary });
  }

  before(path: string): SourceFile | undefined {
    return attempt(() => this.earlier.read(path));
  }

  after(path: string): SourceFile | undefined {
    return attempt(() => this.present.read(path));
  }

  /** For a finding in an untouched file: the changed line nearest to one of its notes, or with most of its names. */
  lineBehind({ location, notes, message, condition }: Finding): Location | undefined {
    if (this.paths.has(location.path)) return undefined;
    const places = [location, ...notes.map((note) => note.location)];
    const code = places.map(({ path, line }) => this.after(path)?.lineText(line));
    const names = [...namesIn([...code, ...(message.match(/`[^`]*`/g) ?? []), condition].join(' '))];
    const scoreOf = ({ location: { path, line }, names: own }: ChangedLine): number => {
      const distances = places.flatMap((place) => (place.path === path ? Math.abs(place.line - line) : []));
      const isIncluded = this.after(location.path)?.text.includes(nameOf(generatedNameOf(path) ?? path));
      const nearness = distances.length > 0 ? names.length + 1 / (1 + Math.min(...distances)) : 0;
      return names.filter((name) => own.has(name)).length + nearness + (isIncluded ? 0.5 : 0);
    };
    const scores = this.lines().map(scoreOf);
    return this.lines()[scores.indexOf(scores.reduce((best, score) => Math.max(best, score), 0))]?.location;
  }

  private linesOf(path: string): ChangedLine[] {
    const [before = '', after] = [this.before(path)?.text, this.after(path)];
    if (!after) return [];
    const parts = diffLines(before, after.text, { stripTrailingCr: true, maxEditLength: MAX_EDITS });
    const lines: ChangedLine[] = [];
    const add = (line: number, text: string): void => {
      lines.push({ location: { path, line, column: 1, endLine: line, endColumn: 1 }, names: namesIn(text) });
    };
    let line = 1;
    for (const { added, removed, count, value } of parts ?? [{ added: true, removed: false, count: 1, value: '' }]) {
      if (removed) add(Math.min(line, after.lineCount), value);
      else if (!added) line += count;
      else for (const last = line + count; line < last; line++) add(line, after.lineText(line));
    }
    return lines;
  }
}

function mayCauseFindings(path: string): boolean {
  return kindOf(generatedNameOf(path) ?? path) !== undefined || mayConfigure(path);
}

/** `--config` may name any file. */
export function mayConfigure(path: string): boolean {
  return path.endsWith('.toml');
}

function namesIn(text: string): Set<string> {
  return new Set(text.match(/\w+/g)?.filter(isName));
}
