// The machine that a compiler's command builds for. A plain `gcc` or `clang` tells nothing: it may run anywhere.

import type { TargetEvidence, TargetName, TargetOptions } from '../source/target.js';

/** By a target triple, or the name of a compiler that starts with one. The first that fits holds. */
const TRIPLES: readonly (readonly [RegExp, TargetName])[] = [
  [/^(?:x86_64|amd64|aarch64|arm64).*-(?:w64|windows|mingw32)\b/, 'llp64'],
  [/(?:^|-)(?:w64|windows|mingw32)\b/, 'win32'],
  [/^(?:avr|msp430|rl78|pic30|xc8|xc16|sdcc|iccavr|icc430|iccstm8|cl430|c51)\b/, 'ip16'],
  [/^(?:x86_64|amd64|aarch64|arm64|riscv64|mips64(?:el)?|p(?:ower)?pc64(?:le)?|s390x|sparc64|loongarch64)-/, 'lp64'],
  [/^i[3-6]86-/, 'i386'],
  [
    /^(?:arm\w*|thumb\w*|xtensa|riscv(?:32)?|mips(?:el)?|p(?:ower)?pc|m68k|sh4?|microblaze|nios2|wasm32|avr32)-/,
    'ilp32',
  ],
  [/^(?:armcc|armclang|armcl|iccarm|xc32|emcc|em\+\+)(?!\w)/, 'ilp32'],
];

const FLAGS: readonly (readonly [RegExp, TargetName])[] = [
  [/^-mmcu=(?:at|avr|msp430)/, 'ip16'],
  [/^-(?:mthumb$|mcpu=cortex-[mr]|march=rv32|mabi=ilp32)/, 'ilp32'],
];

const LAUNCHER = /^(?:s?ccache|distcc|icecc|buildcache|env)(?:\.exe)?$|=/;
/** Visual Studio keeps a compiler for each machine: `Hostx64/x86/cl.exe`. */
const MSVC_FOLDER = /[\\/](?:\w+_)?(x86|arm|x64|amd64|arm64)[\\/]cl(?:\.exe)?$/i;

export function compilerOptionsOf(words: readonly string[], isMsvc: boolean): TargetOptions {
  const nameOf = (word: string): string => word.replace(/^.*[\\/]/, '').toLowerCase();
  const path = words.find((word) => !LAUNCHER.test(nameOf(word))) ?? '';
  const given = words.map((word, at) =>
    words[at - 1]?.match(/^--?target$/) ? word : /^--target=(.*)/.exec(word)?.[1],
  );
  const triple = given.findLast((word) => word) ?? nameOf(path);
  const byFlags = words.map((word) => byTable(FLAGS, word)).find((evidence) => evidence);
  const compiler = byFlags ?? byTable(TRIPLES, triple) ?? (isMsvc ? byMsvc(path, triple) : undefined);
  // The ABI of bare-metal ARM makes an enum as small as it can be, and gcc follows it.
  return { ...(compiler && { compiler }), ...(/^arm-none-eabi-g/.test(triple) && { shortEnums: true }) };
}

function byTable(table: typeof TRIPLES, word: string): TargetEvidence | undefined {
  const [, target] = table.find(([pattern]) => pattern.test(word)) ?? [];
  return target && { targets: [target], source: word };
}

function byMsvc(path: string, source: string): TargetEvidence {
  const machine = MSVC_FOLDER.exec(path)?.[1];
  return { targets: machine === undefined ? ['llp64', 'win32'] : [machine.endsWith('64') ? 'llp64' : 'win32'], source };
}
