// Finds where the checkout that a compilation database was made in corresponds to this one.

import { existsSync } from 'node:fs';
import { childPath, isWithin, parentOf, relativePath } from '../source/paths.js';

/** What lay in the folder `from` lies in `to`. */
export interface Move {
  from: string;
  to: string;
}

const SAMPLE_SIZE = 200;

/** Nothing unless one move finds at least half of `files` here. `start` is the database's folder. */
export function findMove(files: readonly string[], start: string, project: string): Move | undefined {
  const step = Math.ceil(files.length / SAMPLE_SIZE);
  const sample = files.filter((_, index) => index % step === 0);
  const folders = foldersFrom(start).filter((folder) => isWithin(project, folder));
  const tally = new Map<string, Move & { votes: number }>();
  for (const move of sample.flatMap((file) => movesFinding(file, new Set([project, ...folders])))) {
    const key = `${move.from}\0${move.to}`;
    tally.set(key, { ...move, votes: (tally.get(key)?.votes ?? 0) + 1 });
  }
  // Of two that find as many, the one that keeps more of each path is the likelier.
  const [best] = [...tally.values()].sort((a, b) => b.votes - a.votes || a.from.length - b.from.length);
  return best && best.votes * 2 >= sample.length ? { from: best.from, to: best.to } : undefined;
}

export function moved(path: string, move: Move): string {
  if (!isWithin(move.from, path)) return path;
  // The new checkout may lie inside the old one.
  if (isWithin(move.from, move.to) && isWithin(move.to, path)) return path;
  return path === move.from ? move.to : childPath(move.to, relativePath(move.from, path));
}

function movesFinding(file: string, folders: ReadonlySet<string>): Move[] {
  return foldersFrom(parentOf(file)).flatMap((from) =>
    [...folders].filter((to) => existsSync(childPath(to, relativePath(from, file)))).map((to) => ({ from, to })),
  );
}

function foldersFrom(folder: string): string[] {
  return parentOf(folder) === folder ? [folder] : [folder, ...foldersFrom(parentOf(folder))];
}
