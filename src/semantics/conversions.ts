// The conversions of `printf` and `scanf` formats.

import type { Expression } from './tree.js';

export interface Conversion<Argument = Expression> {
  readonly text: string;
  readonly letter: string;
  readonly width: number | undefined;
  readonly hasPrecision: boolean;
  /** Absent when the conversion takes none, or allocates its own buffer. */
  readonly argument: Argument | undefined;
}

export interface Format<Argument = Expression> {
  readonly conversions: readonly Conversion<Argument>[];
  /** The characters outside conversions. */
  readonly plainLength: number;
}

const PRINTF =
  /%%|%[-+ #0']*(?<width>\d+|\*)?(?<precision>\.(?:\d*|\*))?(?:hh|ll|I64|I32|[hlLqjztw])?(?<letter>[^\d*])/g;

const SCANF =
  /%%|%(?<skip>\*)?(?<width>\d+)?(?<allocates>m)?(?:hh|ll|I64|I32|[hlLqjztw])?(?<letter>\[\^?\]?[^\]]*\]|[^\d])/g;

/** `values` are the arguments after the format. Nothing if it picks them by position. */
export function parseFormat<Argument>(
  text: string,
  style: 'printf' | 'scanf',
  values: readonly Argument[],
): Format<Argument> | undefined {
  const conversions: Conversion<Argument>[] = [];
  let plainLength = text.length;
  let next = 0;
  for (const match of text.matchAll(style === 'printf' ? PRINTF : SCANF)) {
    const { width, precision, letter, skip, allocates } = match.groups ?? {};
    plainLength -= letter === undefined ? 1 : match[0].length;
    if (letter === undefined) continue;
    if (letter === '$') return undefined;
    next += Number(width === '*') + Number(precision === '.*');
    const argument = skip || letter === 'm' ? undefined : values[next++];
    conversions.push({
      text: match[0],
      letter: letter.charAt(0),
      width: width === undefined || width === '*' ? undefined : Number(width),
      hasPrecision: precision !== undefined,
      argument: allocates ? undefined : argument,
    });
  }
  return { conversions, plainLength };
}
