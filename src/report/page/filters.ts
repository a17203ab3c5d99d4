// Which findings a route selects, and how many each choice of a filter would give.

import { memoized } from '../../source/memoized.js';
import type { PageFinding } from '../html/data.js';
import type { Route } from './route.js';

export type Facet = 'level' | 'status' | 'rule' | 'folder';
export type Counts = [value: string, count: number][];

export interface Selection {
  findings: PageFinding[];
  /** Each under all filters but its own. `folder` has the chosen folder, then those right below it. */
  counts: Record<Facet, Counts>;
}

const FACETS: readonly Facet[] = ['level', 'status', 'rule', 'folder'];
const searchTexts = new WeakMap<PageFinding, string>();

/** Its place, function, rule and words, and the marked lines of code. */
function searchTextOf({ path, line, column, owner, rule, message, condition, snippets }: PageFinding): string {
  const marked = snippets
    .flatMap(({ lines }) => lines.filter(({ remarks }) => remarks))
    .flatMap(({ pieces = [], remarks = [] }) => [
      pieces.map((piece) => (typeof piece === 'string' ? piece : piece[0])).join(''),
      ...remarks.map((remark) => remark.message),
    ]);
  return [`${path}:${line}:${column}`, owner, rule, message, condition, ...marked].join('\n').toLowerCase();
}

/** The folder right below `folder` that holds `path`, with its closing slash. */
function subfolderOf(path: string, folder: string): string | undefined {
  const slash = path.indexOf('/', folder.length);
  return slash >= 0 && path.startsWith(folder) ? path.slice(0, slash + 1) : undefined;
}

function tally(values: readonly (string | undefined)[]): Counts {
  const counts = new Map<string, number>();
  for (const value of values) if (value !== undefined) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort(
    ([leftValue, left], [rightValue, right]) => right - left || (leftValue < rightValue ? -1 : 1),
  );
}

/** Goes down past a folder that holds all of `paths`. It is listed too if some lie directly in it. */
function folderCounts(paths: readonly string[], folder: string): Counts {
  const counts = tally(paths.map((path) => subfolderOf(path, folder)));
  const [first] = counts;
  if (!first || first[1] < paths.length) return counts;
  const deeper = folderCounts(paths, first[0]);
  const holdsSomeItself = paths.some((path) => subfolderOf(path, first[0]) === undefined);
  return holdsSomeItself ? [...counts, ...deeper] : deeper;
}

export function select(all: readonly PageFinding[], route: Route, reviewed: ReadonlySet<string>): Selection {
  const { folder = '', text = '' } = route;
  const words = text.toLowerCase().match(/\S+/g) ?? [];
  const textOf = (finding: PageFinding): string => memoized(searchTexts, finding, () => searchTextOf(finding));
  const found = all.filter((finding) => words.every((word) => textOf(finding).includes(word)));
  const statusOf = ({ fingerprint }: PageFinding): string => (reviewed.has(fingerprint) ? 'reviewed' : 'open');
  const passes: Record<Facet, (finding: PageFinding) => boolean> = {
    level: (finding) => !route.level || finding.level === route.level,
    status: (finding) => !route.status || statusOf(finding) === route.status,
    rule: (finding) => !route.rule || finding.rule === route.rule,
    folder: (finding) => finding.path.startsWith(folder),
  };
  const passing = (ignored?: Facet): PageFinding[] =>
    found.filter((finding) => FACETS.every((facet) => facet === ignored || passes[facet](finding)));
  const findings = passing();
  const paths = findings.map(({ path }) => path);
  const chosenFolder: Counts = folder ? [[folder, paths.length]] : [];
  const counts = {
    level: tally(passing('level').map(({ level }) => level)),
    status: tally(passing('status').map(statusOf)),
    rule: tally(passing('rule').map(({ rule }) => rule)),
    folder: [...chosenFolder, ...folderCounts(paths, folder)],
  };
  return { findings, counts };
}
