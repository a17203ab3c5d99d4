// The data models that `--target` names. The preprocessor and the type system both read them.

export const TARGET_NAMES = ['lp64', 'llp64', 'ilp32', 'ip16'] as const;
export type TargetName = (typeof TARGET_NAMES)[number];

/** Sizes in bytes. `char` is 1, `short` 2, `float` 4 and `long long` 8 everywhere. */
export interface Target {
  name: TargetName;
  int: number;
  long: number;
  pointer: number;
  wchar: number;
  double: number;
  longDouble: number;
  /** No scalar is aligned more strictly than this. */
  maxAlignment: number;
}

export const TARGETS: Readonly<Record<TargetName, Target>> = {
  lp64: { name: 'lp64', int: 4, long: 8, pointer: 8, wchar: 4, double: 8, longDouble: 16, maxAlignment: 16 },
  llp64: { name: 'llp64', int: 4, long: 4, pointer: 8, wchar: 2, double: 8, longDouble: 8, maxAlignment: 16 },
  ilp32: { name: 'ilp32', int: 4, long: 4, pointer: 4, wchar: 4, double: 8, longDouble: 8, maxAlignment: 8 },
  ip16: { name: 'ip16', int: 2, long: 4, pointer: 2, wchar: 2, double: 4, longDouble: 4, maxAlignment: 1 },
};
