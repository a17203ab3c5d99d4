// Lowers names and attributes, whose arguments were parsed as asides.

import type * as ast from '../ast.js';
import type { Aside, AttributeNote, NameNote, NamePartNote } from '../render/notes.js';
import { lowerItems } from './expressions.js';
import type { Lowering } from './lowering.js';

export const NONE: readonly never[] = [];

export function lowerAside(from: Lowering, aside: Aside): ast.Expression[] {
  return lowerItems(from, from.asideItems(aside));
}

export function lowerName(from: Lowering, note: NameNote): ast.Name {
  const { text, templateArguments, qualifiers, isGlobal, first, last } = note;
  return {
    text,
    templateArguments: templateArguments === undefined ? undefined : lowerAside(from, templateArguments),
    qualifiers: qualifiers.length === 0 ? NONE : qualifiers.map((part) => lowerNamePart(from, part)),
    isGlobal,
    first,
    last,
  };
}

export function lowerAttributes(
  from: Lowering,
  notes: readonly AttributeNote[],
  more: readonly AttributeNote[] = NONE,
): readonly ast.Attribute[] {
  if (notes.length + more.length === 0) return NONE;
  return [...notes, ...more].map(({ name, argument, first, last }) => ({
    name,
    argument: argument === undefined ? undefined : lowerAside(from, argument)[0],
    first,
    last,
  }));
}

function lowerNamePart(from: Lowering, { text, templateArguments, first, last }: NamePartNote): ast.NamePart {
  const lowered = templateArguments === undefined ? undefined : lowerAside(from, templateArguments);
  return { text, templateArguments: lowered, first, last };
}
