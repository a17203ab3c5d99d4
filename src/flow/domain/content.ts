// What memory holds: immutable trees shaped like the types, whose leaves stand for everything beneath them.
// A write copies one path, a struct copy shares a subtree, and a join skips whatever both sides share.

import type { Doubt } from '../../verdict/doubts.js';
import { ANY_INDEX, type Step } from './access-path.js';
import { joinCells, UNKNOWN_CELL, withDoubt, withMark, type Cell } from './cell.js';
import { copyOf, withPart, type Parts } from './parts.js';
import type { Place, Region } from './place.js';

export interface Composite {
  readonly parts: Parts<Content>;
  /** Each field or element that `parts` lacks, and a struct's padding. */
  readonly rest: Content;
}

export type Content = Cell | Composite;

const NO_PARTS: ReadonlyMap<Step, Content> = new Map();

export function isCell(content: Content): content is Cell {
  return content.parts === undefined;
}

export function asCell(content: Content): Cell {
  return isCell(content) ? content : UNKNOWN_CELL;
}

export function restOf(content: Content): Content {
  return isCell(content) ? content : content.rest;
}

export function childOf(content: Content, step: Step): Content {
  return isCell(content) ? content : (content.parts.get(step) ?? content.rest);
}

/** An unknown element counts as written as soon as any element is. */
export function contentAt(root: Content, path: readonly Step[]): Content {
  let content = root;
  for (const step of path) {
    if (isCell(content)) break;
    content = step === ANY_INDEX ? [...content.parts.values()].reduce(blend, content.rest) : childOf(content, step);
  }
  return content;
}

/** Changes the content at `path`; for an unknown index, that of every element. */
export function updateAt(
  content: Content,
  path: readonly Step[],
  change: (old: Content) => Content,
  depth = 0,
): Content {
  const step = path[depth];
  if (step === undefined) return change(content);
  if (step === ANY_INDEX) return mapChildren(content, (child) => updateAt(child, path, change, depth + 1));
  const old = childOf(content, step);
  const child = updateAt(old, path, change, depth + 1);
  if (child === old) return content;
  return { parts: withPart(content.parts, step, child), rest: restOf(content) };
}

function mapChildren(content: Content, change: (child: Content) => Content): Content {
  let parts: Map<Step, Content> | undefined;
  content.parts?.forEach((part, step) => {
    const changed = change(part);
    if (changed !== part) (parts ??= copyOf(content.parts)).set(step, changed);
  });
  const rest = change(restOf(content));
  if (!parts && rest === restOf(content)) return content;
  return { parts: parts ?? content.parts ?? NO_PARTS, rest };
}

export function mapCells(content: Content, change: (cell: Cell) => Cell): Content {
  return isCell(content) ? change(content) : mapChildren(content, (child) => mapCells(child, change));
}

export function someCell(content: Content, test: (cell: Cell) => boolean): boolean {
  if (isCell(content)) return test(content);
  for (const part of content.parts.values()) if (someCell(part, test)) return true;
  return someCell(content.rest, test);
}

export function forEachTarget(content: Content, visit: (target: Place, cell: Cell) => void): void {
  someCell(content, (cell) => {
    for (const target of cell.targets) visit(target, cell);
    return false;
  });
}

/** Where two paths meet. It is `a` itself when `b` adds nothing. */
export function joinContents(a: Content, b: Content): Content {
  return combine(a, b, joinCells);
}

/** Notes on what was unset, and counts as written in `changed`, why it does. */
export function withDoubtWhereUnset(changed: Content, old: Content, doubt: Doubt): Content {
  return combine(changed, old, (now, before) =>
    now.mark ? now : withDoubt(now, before.doubt ?? (before.mark?.kind === 'unset' ? doubt : undefined)),
  );
}

/** One of two, we cannot tell which: a mark stays only if both have it. */
export function blend(a: Content, b: Content): Content {
  return combine(a, b, (left, right) => {
    const cell = joinCells(left, right);
    return left.mark && left.mark.kind === right.mark?.kind ? cell : withMark(cell, undefined);
  });
}

function combine(a: Content, b: Content, combineCells: (a: Cell, b: Cell) => Cell): Content {
  if (a === b) return a;
  if (isCell(a) && isCell(b)) return combineCells(a, b);
  let parts: Map<Step, Content> | undefined;
  const combinePart = (_: Content, step: Step): void => {
    const old = childOf(a, step);
    const part = combine(old, childOf(b, step), combineCells);
    if (part !== old || !a.parts?.has(step)) (parts ??= copyOf(a.parts)).set(step, part);
  };
  a.parts?.forEach(combinePart);
  b.parts?.forEach((part, step) => a.parts?.has(step) || combinePart(part, step));
  const rest = combine(restOf(a), restOf(b), combineCells);
  if (!parts && rest === restOf(a)) return a;
  return { parts: parts ?? a.parts ?? NO_PARTS, rest };
}

/** A cell that speaks for all of the content, if all of it bears one kind of mark. */
export function uniformCell(content: Content): Cell | undefined {
  if (isCell(content)) return content;
  let found = uniformCell(content.rest);
  const kind = found?.mark?.kind;
  const isMixed = someCell(content, (cell) => {
    if (!cell.isCertain) found = cell;
    return cell.mark?.kind !== kind;
  });
  return isMixed ? undefined : found;
}

export function isSurelyUnset(content: Content | undefined): boolean {
  const cell = content && uniformCell(content);
  return cell?.mark?.kind === 'unset' && cell.isCertain;
}

export function pointsInto(content: Content, region: Region): boolean {
  return someCell(content, ({ targets }) => targets.some((place) => place.region === region));
}
