// What a unit shows of the libraries that it is built with.

import { posix } from 'node:path';
import type { Expansion } from '../../preprocess/token.js';
import type { Chunk, Unit } from '../../preprocess/unit.js';

const INCLUDE = /^[ \t]*#[ \t]*include[ \t]*[<"]([^>"\n]+)/gm;

function chunksOf(unit: Unit): Chunk[] {
  return unit.segments.flatMap(({ chunks }) => chunks);
}

/** In any `#if` branch of the file, or of a header that declares something. */
export function includesAny(unit: Unit, headers: readonly string[]): boolean {
  const files = new Set([unit.file, ...chunksOf(unit).map(({ file }) => file)]);
  return [...files].some(({ text }) =>
    [...text.matchAll(INCLUDE)].some(([, name = '']) => headers.includes(posix.basename(name))),
  );
}

/** The project defines one of these macros, and the unit uses it. */
export function expandsAny(unit: Unit, macros: readonly string[]): boolean {
  const isWanted = (expansion: Expansion | undefined): boolean =>
    expansion !== undefined && (macros.includes(expansion.macroName) || isWanted(expansion.parent));
  return chunksOf(unit).some(({ tokens }) => tokens.some(({ expansion }) => isWanted(expansion)));
}
