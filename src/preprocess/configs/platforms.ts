// Which platform macros rule each other out, so that no configuration is Windows and Linux at once.

import type { TargetName } from '../../source/target.js';
import { wordMap } from '../../source/words.js';

/** Each list holds alternatives; each alternative holds the macros that may stand together. */
const FAMILIES: readonly (readonly string[])[] = [
  [
    '_WIN32 _WIN64 WIN32 WIN64 __WIN32__ _WINDOWS _WIN32_WCE _MSC_VER __MINGW32__ __MINGW64__',
    '__linux__ __linux linux __gnu_linux__ __ANDROID__',
    '__APPLE__ __MACH__',
    '__FreeBSD__ __FreeBSD_kernel__',
    '__sun __sun__ sun',
    '__CYGWIN__ __MSYS__',
    '__MSDOS__ MSDOS',
    '__VMS VMS',
    '__QNX__ __QNXNTO__',
    '_AIX __PASE__',
    ...'__NetBSD__ __OpenBSD__ __DragonFly__ __hpux __HAIKU__ __MVS__ __GNU__ __EMSCRIPTEN__ __Fuchsia__'.split(' '),
  ],
  ['_WIN32 _WIN64 WIN32 __WIN32__ __MSDOS__', '__unix__ __unix __ELF__'],
  ['__APPLE__', '__unix__ __unix __ELF__'],
  ['_MSC_VER', '__GNUC__ __GNUG__ __clang__ __MINGW32__', '__BORLANDC__ __TURBOC__', '__WATCOMC__', '__ICCARM__'],
  [
    '__x86_64__ __x86_64 __amd64__ __amd64 _M_X64 _M_AMD64',
    '__i386__ __i386 _M_IX86',
    '__aarch64__ __arm64__ _M_ARM64',
    '__arm__ _M_ARM',
    '__powerpc__ __powerpc64__ __ppc__ __PPC__',
    '__s390__ __s390x__',
    ...'__mips__ __riscv __sparc__ __ia64__ __alpha__ __AVR__'.split(' '),
  ],
];

const IMPLIED = wordMap([['_WIN64 _WIN32_WCE _MSC_VER __MINGW32__ __MINGW64__ WIN32', '_WIN32']]);

const RIVALS = new Map<string, readonly string[]>();
for (const family of FAMILIES) {
  for (const alternative of family) {
    const others = family.filter((other) => other !== alternative).flatMap((other) => other.split(' '));
    for (const name of alternative.split(' ')) RIVALS.set(name, [...rivalsOf(name), ...others]);
  }
}

/** The macros that cannot be defined along with this one. */
export function rivalsOf(name: string): readonly string[] {
  return RIVALS.get(name) ?? [];
}

/** The macro that is always defined along with this one. */
export function impliedBy(name: string): string | undefined {
  return IMPLIED.get(name);
}

/** Compilers whose macro is also their version. */
const CURRENT_VERSIONS: ReadonlyMap<string, bigint> = new Map([
  ['_MSC_VER', 1930n],
  ['__GNUC__', 13n],
]);

/** The value to assume for a macro that is only known to be defined. */
export function usualValueOf(name: string): bigint {
  return CURRENT_VERSIONS.get(name) ?? 1n;
}

/** The target that each of these macros stands for, outside Windows. */
const ARCHITECTURES = wordMap<TargetName>([
  ['_WIN64 __x86_64__ __x86_64 __amd64__ __amd64 _M_X64 _M_AMD64 __aarch64__ __arm64__ _M_ARM64', 'lp64'],
  ['__i386__ __i386 _M_IX86', 'i386'],
  ['__arm__ _M_ARM _WIN32_WCE __ICCARM__ __CC_ARM __XTENSA__ ESP32 ESP8266', 'ilp32'],
  ['__AVR__ ARDUINO_ARCH_AVR __MSP430__', 'ip16'],
]);

export function architectureOf(name: string): TargetName | undefined {
  return ARCHITECTURES.get(name);
}
