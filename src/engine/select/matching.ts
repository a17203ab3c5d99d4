// Pairs findings with those of an earlier state of the code. Each old one answers for one finding.

import { nameOf } from '../../source/paths.js';
import { groupBy } from '../group-by.js';
import { likeness, sharesMostLines, type Identified } from './fingerprint.js';

/** A finding of the earlier state. `path` is absolute. */
export interface Known {
  path: string;
  rule: string;
  code: string;
  context: string;
}

export interface Leeway<T> {
  /** Its file is no more, so it may turn up in another. */
  isGone(known: T): boolean;
  accepts?(known: T, finding: Identified): boolean;
}

/** One way of looking for partners: among findings of one group, by each of the codes that a finding may have had. */
interface Search<T> {
  groupOf(path: string, rule: string): string;
  codesOf(finding: Identified): Iterable<string>;
  accepts(known: T, finding: Identified): boolean;
}

export function match<T extends Known>(
  findings: readonly Identified[],
  known: readonly T[],
  leeway: Leeway<T>,
): Map<Identified, T> {
  const pairs = new Map<Identified, T>();
  const accepts = leeway.accepts ?? ((): boolean => true);
  const inPlace = { groupOf: (path: string, rule: string) => `${path.normalize()}\0${rule}`, accepts };
  const moved = {
    groupOf: (_path: string, rule: string) => rule,
    accepts: (old: T, finding: Identified) => accepts(old, finding) && looksMoved(old, finding),
  };
  for (const codesOf of [sameLine, rewrapped]) search(findings, known, { ...inPlace, codesOf }, pairs);
  const homeless = unpaired(known, pairs).filter((old) => leeway.isGone(old));
  for (const codesOf of [sameLine, rewrapped]) search(findings, homeless, { ...moved, codesOf }, pairs);
  return pairs;
}

export function unpaired<T>(known: readonly T[], pairs: ReadonlyMap<Identified, T>): T[] {
  const taken = new Set(pairs.values());
  return known.filter((old) => !taken.has(old));
}

function sameLine({ code }: Identified): Iterable<string> {
  return [code];
}

function rewrapped(finding: Identified): Iterable<string> {
  return finding.codesWhenRewrapped();
}

function looksMoved({ path, context }: Known, now: Identified): boolean {
  return nameOf(path) === nameOf(now.finding.location.path) || sharesMostLines(context, now.context);
}

function search<T extends Known>(
  findings: readonly Identified[],
  known: readonly T[],
  way: Search<T>,
  pairs: Map<Identified, T>,
): void {
  const groups = groupBy(unpaired(known, pairs), ({ path, rule }) => way.groupOf(path, rule));
  const open = findings.filter((finding) => !pairs.has(finding));
  for (const [group, members] of groupBy(open, ({ finding }) => way.groupOf(finding.location.path, finding.rule))) {
    const byCode = groupBy(groups.get(group) ?? [], ({ code }) => code);
    if (byCode.size === 0) continue;
    for (const [code, copies] of groupBy(members, (finding) => firstIn(byCode, way.codesOf(finding)))) {
      pairCopies(copies, byCode.get(code) ?? [], way, pairs);
    }
  }
}

function firstIn(byCode: ReadonlyMap<string, unknown>, codes: Iterable<string>): string {
  for (const code of codes) if (byCode.has(code)) return code;
  return '';
}

/** Where there are more copies than before, the new ones are those whose surroundings are least like the old. */
function pairCopies<T extends Known>(
  copies: Identified[],
  known: T[],
  { accepts }: Search<T>,
  pairs: Map<Identified, T>,
): void {
  const free = new Set(known);
  function pair(copy: Identified, old: T | undefined): void {
    if (old && free.delete(old)) pairs.set(copy, old);
  }
  function closest(copy: Identified): { old?: T; score: number } {
    let best: { old?: T; score: number } = { score: -1 };
    for (const old of free) {
      const score = likeness(old.context, copy.context);
      if (score > best.score && accepts(old, copy)) best = { old, score };
    }
    return best;
  }

  const byContext = groupBy(known, ({ context }) => context);
  for (const copy of copies)
    pair(
      copy,
      byContext.get(copy.context)?.find((old) => free.has(old) && accepts(old, copy)),
    );
  const ranked = copies
    .filter((copy) => !pairs.has(copy))
    .map((copy) => ({ copy, score: closest(copy).score }))
    .sort((left, right) => right.score - left.score);
  for (const { copy } of ranked) pair(copy, closest(copy).old);
}
