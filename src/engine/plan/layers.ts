// Which overrides apply to a file, and what they add up to. It depends on the file's path alone.

import { nameOfDefine } from '../../preprocess/macros/macro.js';
import type { CompileOptions } from '../../preprocess/unit.js';
import type { DeclaredEncoding } from '../../source/declared-encoding.js';
import { encodingNamed } from '../../source/decode.js';
import { matcherOf } from '../../source/path-matcher.js';
import type { Override, Settings } from '../settings.js';

/** The weakest first. If that is a nested configuration file, the main one has no say. */
export function overridesFor(path: string, overrides: readonly Override[]): Override[] {
  const matching = overrides.filter(({ files }) => matcherOf(files)(path));
  const lastWhole = matching.findLastIndex(({ isWhole }) => isWhole);
  return matching.slice(Math.max(0, lastWhole));
}

/** A header is read inside its includer, so it takes that file's overrides too, unless another file configures it. */
export function overridesForJob(
  path: string,
  includer: string | undefined,
  overrides: readonly Override[],
): Override[] {
  const own = overridesFor(path, overrides);
  const inherited = includer === undefined ? [] : overridesFor(includer, overrides);
  if (nestedFileIn(inherited) !== nestedFileIn(own)) return own;
  return [...inherited, ...own.filter((override) => !inherited.includes(override))];
}

export function nestedFileIn([first]: readonly Override[]): Override | undefined {
  return first?.isWhole ? first : undefined;
}

/** The folders of `given` are searched first, and it has the last word on all that it names. */
export function overrule(earlier: CompileOptions, given: CompileOptions): CompileOptions {
  const fixed = new Set([...given.defines, ...given.undefines].map(nameOfDefine));
  const isFree = (definition: string): boolean => !fixed.has(nameOfDefine(definition));
  return {
    ...earlier,
    ...given,
    includeDirs: [...given.includeDirs, ...earlier.includeDirs],
    defines: [...earlier.defines.filter(isFree), ...given.defines],
    undefines: [...earlier.undefines.filter(isFree), ...given.undefines],
    ...(earlier.defaults && { defaults: earlier.defaults.filter(isFree) }),
    forcedIncludes: [...earlier.forcedIncludes, ...given.forcedIncludes],
  };
}

export function declaredEncodingOf({ encoding, overrides }: Settings): DeclaredEncoding | undefined {
  const usual = encoding === undefined ? undefined : encodingNamed(encoding);
  const rules = overrides
    .filter((override) => override.isWhole || override.encoding !== undefined)
    .map(({ files, encoding }) => ({ files, encoding }));
  return rules.every((rule) => rule.encoding === usual) ? usual : { usual, rules };
}
