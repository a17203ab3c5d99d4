// The arithmetic types of a target, and the typedefs for them that system headers give.

import type { Target } from '../source/target.js';
import { integerType, UNKNOWN, VOID } from '../semantics/type-builders.js';
import type { FloatType, Type } from '../semantics/types.js';

function floatType(name: string, size: number): FloatType {
  return { kind: 'float', isConst: false, isVolatile: false, alias: undefined, name, size };
}

/** By canonical spelling. `?` is the unknown type. */
export function scalarsOf(target: Target): ReadonlyMap<string, Type> {
  const ranks = { short: 2, int: target.int, long: target.long, 'long long': 8 };
  const arithmetic = [
    integerType('bool', 1, false),
    integerType('char', 1, true),
    integerType('signed char', 1, true),
    integerType('unsigned char', 1, false),
    integerType('wchar_t', target.wchar, target.wchar === 4),
    integerType('char16_t', 2, false),
    integerType('char32_t', 4, false),
    ...Object.entries(ranks).flatMap(([name, size]) => [
      integerType(name, size, true),
      integerType(`unsigned ${name}`, size, false),
    ]),
    floatType('float', 4),
    floatType('double', target.double),
    floatType('long double', target.longDouble),
  ];
  const scalars = new Map<string, Type>(arithmetic.map((type) => [type.name, type]));
  return scalars.set('void', VOID).set('?', UNKNOWN);
}

/** The spelling of the signed type of lowest rank, from `int` up, that has this many bytes. */
export function signedOfSize(size: number, target: Target): string {
  if (size === target.int) return 'int';
  return size === target.long ? 'long' : 'long long';
}
