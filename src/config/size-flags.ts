// Picks out of a compiler's arguments those that change the sizes of types. Of two that disagree, the later holds.

import type { TargetOptions } from '../source/target.js';

const SWITCHES: ReadonlyMap<string, TargetOptions> = new Map([
  ['-m32', { m32: true }],
  ['-m64', { m32: undefined }],
  ['-fshort-enums', { shortEnums: true }],
  ['-fno-short-enums', { shortEnums: undefined }],
  ['-fshort-wchar', { shortWchar: true }],
  ['-fno-short-wchar', { shortWchar: undefined }],
  ['-fpack-struct', { packStruct: true }],
  ['-fno-pack-struct', { packStruct: undefined }],
]);

const PACK = /^-fpack-struct=(1|2|4|8|16)$/;
const MSVC_PACK = /^[-/]Zp(1|2|4|8|16)?$/;

export function sizeOptionsOf(words: readonly string[], isMsvc: boolean): TargetOptions {
  const options: TargetOptions = {};
  for (const word of words) {
    const pack = (isMsvc ? MSVC_PACK : PACK).exec(word);
    Object.assign(options, pack ? { packStruct: Number(pack[1] ?? 1) } : SWITCHES.get(word));
  }
  return options;
}

/** The flags that give these options. */
export function sizeFlagsOf({ m32, shortEnums, shortWchar, packStruct }: TargetOptions): string[] {
  return [
    ...(m32 ? ['-m32'] : []),
    ...(shortEnums ? ['-fshort-enums'] : []),
    ...(shortWchar ? ['-fshort-wchar'] : []),
    ...(packStruct === undefined ? [] : [packStruct === true ? '-fpack-struct' : `-fpack-struct=${packStruct}`]),
  ];
}
