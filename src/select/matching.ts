// Is it the same finding? Pairs findings with those of an earlier state of the code, each old one with one finding.
// Baselines, `--new-since`, `--staged` and the report page's ticks all ask here, so this runs in a browser too.

import { groupBy } from '../engine/group-by.js';

export const LINE_DIGITS = 3;
export const NAME_DIGITS = 6;
export const STATEMENT_DIGITS = 3;
export const NO_LINE = '0'.repeat(LINE_DIGITS);
/** Two bodies are one function's if they share this much of their statements. */
const MIN_SHARED_STATEMENTS = 0.7;
/** Shorter bodies are alike by chance, so they prove nothing once both the name and the file have changed. */
const MIN_TELLING_STATEMENTS = 4;

export interface Shape {
  /** The name of the function, type or table that it stands in. */
  owner: string;
  /** A digest of its statement and the marked part of that, whatever the names. */
  shape: string;
  /** A digest of each name in the statement. */
  names: string;
  /** A digest of each of the owner's statements, whatever the names. */
  body: string;
}

/** What is stored of a finding. An entry that 0.1.0 wrote has no `Shape`. */
export interface Known extends Partial<Shape> {
  path: string;
  rule: string;
  /** A digest of the finding's line. Copies of a mistake share it. */
  code: string;
  /** A tiny digest of each line around it, which tells copies apart. */
  context: string;
}

export interface Present {
  known: Known & Shape;
  /** A digest of each name in its owner. */
  namesInOwner: string;
  /** What `code` would be, were the lines broken elsewhere or read in another code page. */
  formerCodes?(): Iterable<string>;
}

export interface Leeway<Now, Old> {
  /** Its file no longer has an owner of that name, so it may turn up elsewhere. */
  hasLeft(old: Old): boolean;
  accepts?(old: Old, now: Now): boolean;
}

/** One way of looking for partners: those with the same key are tried. */
interface Way {
  key: 'code' | 'shape';
  keysOf(now: Present): Iterable<string>;
  isInPlace: boolean;
}

/** All three in the finding's own function, and then in any other. */
const WAYS = [true, false].flatMap((isInPlace): Way[] => [
  { key: 'code', keysOf: ({ known }) => [known.code], isInPlace },
  { key: 'shape', keysOf: ({ known }) => [known.shape], isInPlace },
  { key: 'code', keysOf: (now) => now.formerCodes?.() ?? [], isInPlace },
]);

export function match<Now extends Present, Old extends Known>(
  findings: readonly Now[],
  olds: readonly Old[],
  leeway: Leeway<Now, Old>,
): Map<Now, Old> {
  const pairs = new Map<Now, Old>();
  for (const way of WAYS) {
    const groupOf = ({ path, rule }: Known): string => (way.isInPlace ? `${path.normalize()}\0${rule}` : rule);
    const accepts = (old: Old, now: Now): boolean =>
      (way.isInPlace ? hasSameOwner(old, now) : isOwnerMoved(old, now) && leeway.hasLeft(old)) &&
      (way.key === 'code' || isRenamed(old, now)) &&
      (leeway.accepts?.(old, now) ?? true);
    const groups = groupBy(unpaired(olds, pairs), groupOf);
    const open = findings.filter((now) => !pairs.has(now));
    for (const [group, members] of groupBy(open, ({ known }) => groupOf(known))) {
      const byKey = groupBy(groups.get(group) ?? [], (old) => old[way.key] ?? 'none');
      if (byKey.size === 0) continue;
      for (const [key, copies] of groupBy(members, (now) => firstIn(byKey, way.keysOf(now)))) {
        pairCopies(copies, byKey.get(key) ?? [], accepts, pairs);
      }
    }
  }
  return pairs;
}

export function unpaired<Old>(olds: readonly Old[], pairs: ReadonlyMap<unknown, Old>): Old[] {
  const taken = new Set(pairs.values());
  return olds.filter((old) => !taken.has(old));
}

/** Those of `items` that none of `others` answers for. Each answers for one with its key. */
export function surplus<T>(others: readonly T[], items: readonly T[], keyOf: (item: T) => string): T[] {
  const free = groupBy(others, keyOf);
  return items.filter((item) => free.get(keyOf(item))?.pop() === undefined);
}

/** More than half of the lines around the old place stand around the new one, in whatever order. */
export function sharesMostLines(old: string, now: string): boolean {
  const before = piecesOf(old, LINE_DIGITS).filter((line) => line !== NO_LINE);
  return before.length === 0 || sharedBy(before, piecesOf(now, LINE_DIGITS)) * 2 > before.length;
}

function hasSameOwner(old: Known, { known }: Present): boolean {
  return old.owner === undefined || old.owner === known.owner;
}

/** A name that the function still holds was not renamed: the statement was changed to use another. */
function isRenamed(old: Known, { known, namesInOwner }: Present): boolean {
  const [names, inOwner] = [piecesOf(known.names, NAME_DIGITS), piecesOf(namesInOwner, NAME_DIGITS)];
  return piecesOf(old.names ?? '', NAME_DIGITS).every((name, at) => name === names[at] || !inOwner.includes(name));
}

function isOwnerMoved(old: Known, { known }: Present): boolean {
  const isSameFile = old.path === known.path;
  if ((old.body === undefined || isSameFile) && sharesMostLines(old.context, known.context)) return true;
  const [before, after] = [piecesOf(old.body ?? '', STATEMENT_DIGITS), piecesOf(known.body, STATEMENT_DIGITS)];
  if (!isSameFile && old.owner !== known.owner && before.length < MIN_TELLING_STATEMENTS) return false;
  return sharedBy(before, after) >= MIN_SHARED_STATEMENTS * Math.max(before.length, after.length);
}

function piecesOf(digests: string, length: number): string[] {
  return digests.match(new RegExp(`.{${length}}`, 'g')) ?? [];
}

function sharedBy(left: readonly string[], right: readonly string[]): number {
  return left.filter((piece) => right.includes(piece)).length;
}

function firstIn(byKey: ReadonlyMap<string, unknown>, keys: Iterable<string>): string {
  for (const key of keys) if (byKey.has(key)) return key;
  return '';
}

/** How many lines two contexts have at the same place. */
function likeness(left: string, right: string): number {
  let shared = 0;
  for (let start = 0; start < left.length; start += LINE_DIGITS) {
    if (right.startsWith(left.slice(start, start + LINE_DIGITS), start)) shared++;
  }
  return shared;
}

/** Where there are more copies than before, the new ones are those whose surroundings are least like the old. */
function pairCopies<Now extends Present, Old extends Known>(
  copies: Now[],
  olds: Old[],
  accepts: (old: Old, now: Now) => boolean,
  pairs: Map<Now, Old>,
): void {
  const free = new Set(olds);
  function pair(copy: Now, old: Old | undefined): void {
    if (old && free.delete(old)) pairs.set(copy, old);
  }
  function closest(copy: Now): { old?: Old; score: number } {
    let best: { old?: Old; score: number } = { score: -1 };
    for (const old of free) {
      const score = likeness(old.context, copy.known.context) + Number(old.owner === copy.known.owner);
      if (score > best.score && accepts(old, copy)) best = { old, score };
    }
    return best;
  }

  const byContext = groupBy(olds, ({ context }) => context);
  for (const copy of copies) {
    const alike = byContext.get(copy.known.context)?.find((old) => free.has(old) && accepts(old, copy));
    pair(copy, alike);
  }
  const ranked = copies
    .filter((copy) => !pairs.has(copy))
    .map((copy) => ({ copy, score: closest(copy).score }))
    .sort((left, right) => right.score - left.score);
  for (const { copy } of ranked) pair(copy, closest(copy).old);
}
