// What the files at the top of a project tell of its build: the machine, and where a compilation database comes from.

import { isFile } from '../../source/disk.js';
import { entriesOf } from '../../source/folders.js';
import { childPath, nameOf } from '../../source/paths.js';
import { readText } from '../../source/reader.js';
import { attempt } from '../../source/system-error.js';
import type { TargetName } from '../../source/target.js';

const BUILD_FILE = /^(?:(?:GNU)?makefile|CMakeLists\.txt|platformio\.ini|sdkconfig(?:\.defaults)?|.*\.ioc)$/i;

/** Only bare metal. A portable project may list cross compilers for Linux or Windows beside its usual one. */
const MACHINES: readonly (readonly [RegExp, TargetName])[] = [
  [/\b(?:avr|msp430(?:-elf)?)-g(?:cc|\+\+)|-mmcu=(?:at|msp430)\w*/g, 'ip16'],
  [
    /\b(?:arm-none-eabi|riscv32-\w+-elf|xtensa-\w+-elf)\b|-mcpu=cortex-m\w*|^CONFIG_IDF_TARGET=|^Mcu\.Family=STM32/gm,
    'ilp32',
  ],
  [/(?<=^platform *= *)(?:atmel(?:mega)?avr|timsp430|ststm8)\b/gm, 'ip16'],
  [/(?<=^platform *= *)(?:espressif(?:32|8266)|ststm32|nordicnrf5\d|atmelsam|raspberrypi|nxp\w+)\b/gm, 'ilp32'],
];

/** Comments, and a makefile's recipes, among which a build for another machine is one of many. */
const ASIDE = /^\t.*|[#;].*/gm;

const DATABASE_COMMANDS: readonly (readonly [RegExp, string])[] = [
  [/^platformio\.ini$/, 'pio run -t compiledb'],
  [/^CMakeLists\.txt$/, 'cmake -B build -DCMAKE_EXPORT_COMPILE_COMMANDS=ON'],
  [/^meson\.build$/, 'meson setup build'],
  [/^(?:(?:GNU)?makefile|configure(?:\.ac)?)$/i, 'bear -- make'],
];

export interface BuildFacts {
  /** Where all signs agree. */
  machine?: { target: TargetName; evidence: string };
  /** In a subfolder, where a run may not look unasked. */
  databaseFolder?: string;
  databaseCommand?: string;
}

function machineOf(files: readonly string[]): BuildFacts['machine'] {
  const signs = files.flatMap((path) => {
    const text = attempt(() => readText(path))?.replace(ASIDE, '') ?? '';
    return MACHINES.flatMap(([pattern, target]) => (text.match(pattern) ? { target, evidence: nameOf(path) } : []));
  });
  return new Set(signs.map(({ target }) => target)).size === 1 ? signs[0] : undefined;
}

export function buildFactsOf(folder: string): BuildFacts {
  const paths = entriesOf(folder).flatMap(({ path, isLink }) => (isLink ? [] : path));
  const names = paths.map((path) => nameOf(path));
  const holder = paths.find((path) => isFile(childPath(path, 'compile_commands.json')));
  return {
    machine: machineOf(paths.filter((path) => BUILD_FILE.test(nameOf(path)))),
    databaseFolder: holder && nameOf(holder),
    databaseCommand: DATABASE_COMMANDS.find(([pattern]) => names.some((name) => pattern.test(name)))?.[1],
  };
}
