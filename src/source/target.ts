// The data models that `--target` names, and the compiler flags that vary them. The preprocessor and the type system
// both read them.

import { memoized } from './memoized.js';

export const TARGET_NAMES = ['lp64', 'llp64', 'ilp32', 'ip16', 'i386', 'win32'] as const;
export type TargetName = (typeof TARGET_NAMES)[number];

/** Sizes in bytes. `char` is 1, `short` 2, `float` 4 and `long long` 8 everywhere. */
export interface Target {
  name: TargetName;
  isWindows: boolean;
  int: number;
  long: number;
  pointer: number;
  wchar: number;
  double: number;
  longDouble: number;
  /** What a bare `aligned` attribute asks for. */
  maxAlignment: number;
  /** No scalar member is aligned more strictly than this. */
  scalarAlignment: number;
  /** An enum is as small as its values allow. */
  shortEnums?: boolean;
  /** `wchar_t` is `unsigned short`. */
  shortWchar?: boolean;
  /** As `-fpack-struct=n`: the `#pragma pack` in force where the code sets none. */
  pack?: number;
  /** As a bare `-fpack-struct`: every record is `packed`. */
  packsAll?: boolean;
}

/** What a compiler or a header shows of the machine. */
export interface TargetEvidence {
  /** The file is read for the first. If there is a second, it may be built for that as well. */
  readonly targets: readonly [TargetName, TargetName?];
  /** As `--show-settings` names it. */
  readonly source: string;
}

/** What one file's settings and compiler flags say of sizes. */
export interface TargetOptions {
  /** Named by the user, so that neither `-m32` nor the macros of a configuration change it. */
  target?: TargetName;
  compiler?: TargetEvidence;
  m32?: boolean;
  shortEnums?: boolean;
  shortWchar?: boolean;
  /** `true` for the flag without a number. */
  packStruct?: number | true;
}

const UNIX = { isWindows: false, int: 4, wchar: 4, double: 8, maxAlignment: 16 };
const WINDOWS = { ...UNIX, isWindows: true, long: 4, wchar: 2, longDouble: 8, scalarAlignment: 16, shortWchar: true };
const SMALL = { isWindows: false, int: 2, wchar: 2, double: 4, maxAlignment: 1 };

export const TARGETS: Readonly<Record<TargetName, Target>> = {
  lp64: { ...UNIX, name: 'lp64', long: 8, pointer: 8, longDouble: 16, scalarAlignment: 16 },
  llp64: { ...WINDOWS, name: 'llp64', pointer: 8 },
  ilp32: { ...UNIX, name: 'ilp32', long: 4, pointer: 4, longDouble: 8, maxAlignment: 8, scalarAlignment: 8 },
  ip16: { ...SMALL, name: 'ip16', long: 4, pointer: 2, longDouble: 4, scalarAlignment: 1 },
  i386: { ...UNIX, name: 'i386', long: 4, pointer: 4, longDouble: 12, scalarAlignment: 4 },
  win32: { ...WINDOWS, name: 'win32', pointer: 4 },
};

const UNDER_M32: Partial<Record<TargetName, TargetName>> = { lp64: 'i386', llp64: 'win32' };

const variants = new Map<string, Target>();

/** A file's target, given the run's. Equal targets are one object. */
export function targetOf(
  { target, m32, shortEnums, shortWchar, packStruct }: TargetOptions,
  usual: TargetName,
): Target {
  const base = TARGETS[target ?? (m32 ? UNDER_M32[usual] : undefined) ?? usual];
  const variant: Target = {
    ...base,
    ...(shortEnums && { shortEnums }),
    ...(shortWchar && { shortWchar, wchar: 2 }),
    ...(packStruct === true ? { packsAll: true } : packStruct && { pack: packStruct }),
  };
  return memoized(variants, JSON.stringify(variant), () => variant);
}
