// What a change does to quiet its own check. Each is a clause that goes on from "This change".

import type { Run } from '../engine/run.js';
import type { Rule, RuleLevel } from '../queries/rule.js';
import { kindOf } from '../source/file-kind.js';
import type { PathPatterns } from '../source/path-matcher.js';
import { absolutePath, relativePath } from '../source/paths.js';
import type { Snapshot } from '../source/reader.js';
import type { SourceFile } from '../source/source-file.js';
import { attempt } from '../source/system-error.js';
import type { Settings } from '../engine/settings.js';
import { Baseline } from './baseline.js';
import type { Change } from './change.js';
import { surplus, type Known } from './matching.js';
import { Suppressions } from './suppressions.js';

const STRENGTHS: readonly RuleLevel[] = ['off', 'info', 'warning', 'error'];
const STRICTNESSES: readonly Settings['failOn'][] = ['never', 'error', 'warning', 'info'];
const MAX_PLACES_NAMED = 5;

export interface State {
  settings: Settings;
  snapshot: Snapshot | undefined;
}

export function quietingBy(change: Change, before: State, now: State, { catalogue, root }: Run): string[] {
  const { failOn } = now.settings;
  const isLaxer = STRICTNESSES.indexOf(failOn) < STRICTNESSES.indexOf(before.settings.failOn);
  return [
    ...rulesLowered(before.settings, now.settings, catalogue, root),
    ...(isLaxer ? [`sets \`fail-on\` to \`${failOn}\``] : []),
    ...pathsExcluded(before.settings, now.settings, root),
    ...suppressionsAdded(change, root),
    ...entriesAdded(change, before, now),
  ];
}

function namesOf({ base, patterns }: PathPatterns, root: string): string[] {
  const folder = relativePath(root, absolutePath(base));
  return patterns.map((pattern) => pattern.replace(/^!?/, (not) => (folder === '' ? not : `${not}${folder}/`)));
}

function rulesLowered(before: Settings, now: Settings, catalogue: readonly Rule[], root: string): string[] {
  const placeOf = (files: PathPatterns): string => ` in \`${namesOf(files, root).join(', ')}\``;
  const places = new Set([...before.overrides, ...now.overrides].map(({ files }) => placeOf(files)));
  const levelIn = ({ rules, overrides }: Settings, place: string, { id, level }: Rule): RuleLevel => {
    const own = overrides.filter(({ files }) => placeOf(files) === place);
    const chosen = own.findLast((override) => override.rules[id])?.rules[id];
    return chosen ?? (own.some(({ isWhole }) => isWhole) ? undefined : rules[id]) ?? level;
  };
  return catalogue.flatMap((rule) => {
    const isLowered = (place: string): boolean =>
      STRENGTHS.indexOf(levelIn(now, place, rule)) < STRENGTHS.indexOf(levelIn(before, place, rule));
    return (isLowered('') ? [''] : [...places].filter(isLowered)).map((place) => {
      const level = levelIn(now, place, rule);
      return level === 'off' ? `turns \`${rule.id}\` off${place}` : `lowers \`${rule.id}\` to ${level}${place}`;
    });
  });
}

function pathsExcluded(before: Settings, now: Settings, root: string): string[] {
  const [old = [], present = []] = [before, now].map(({ excludes }) => excludes.flatMap((each) => namesOf(each, root)));
  const added = present.filter((pattern) => !pattern.startsWith('!') && !old.includes(pattern));
  const dropped = old.filter((pattern) => pattern.startsWith('!') && !present.includes(pattern));
  return [...added, ...dropped.map((pattern) => pattern.slice(1))].map((pattern) => `excludes \`${pattern}\``);
}

function suppressionsAdded(change: Change, root: string): string[] {
  const paths = [...change.paths].filter(kindOf).sort();
  const listIn = (files: (SourceFile | undefined)[]): ReturnType<Suppressions['list']> =>
    files.flatMap((file) => (file ? new Suppressions(file).list() : []));
  const before = listIn(paths.map((path) => change.before(path)));
  const added = surplus(before, listIn(paths.map((path) => change.after(path))), ({ key }) => key);
  const places = [...new Set(added.map(({ comment }) => `${relativePath(root, comment.path)}:${comment.line}`))];
  if (places.length === 0) return [];
  const named = [...places.slice(0, MAX_PLACES_NAMED), ...(places.length > MAX_PLACES_NAMED ? ['…'] : [])];
  return [`adds ${places.length} suppression ${places.length === 1 ? 'comment' : 'comments'} (${named.join(', ')})`];
}

function entriesAdded(change: Change, before: State, now: State): string[] {
  const filesOf = ({ settings: { baseline, otherBaselines = [] } }: State): string[] => [
    ...(baseline === undefined ? [] : [baseline]),
    ...otherBaselines.map(({ path }) => path),
  ];
  if (filesOf(now).every((path) => !change.paths.has(path) && filesOf(before).includes(path))) return [];
  const entriesOf = (state: State, isThere: (path: string) => boolean): Known[] =>
    filesOf(state)
      .filter(isThere)
      .flatMap((path) => attempt(() => Baseline.read(path, state.settings.cwd, state.snapshot).entries) ?? []);
  const old = entriesOf(before, (path) => before.snapshot?.get(path) !== null);
  const present = entriesOf(now, () => true);
  const { length } = surplus(old, present, ({ rule, code }) => `${rule} ${code}`);
  return length > 0 ? [`adds ${length} baseline ${length === 1 ? 'entry' : 'entries'}`] : [];
}
