// The names of headers that belong to the system, not to a project. They are never searched for.

import { wordMap, wordSet } from '../../source/words.js';

function words(list: string, prefix = '', suffix = ''): string[] {
  return list.split(/\s+/).map((word) => prefix + word + suffix);
}

const C_LIBRARY = `assert complex ctype errno fenv float inttypes iso646 limits locale math setjmp signal stdalign
  stdarg stdatomic stdbool stddef stdint stdio stdlib stdnoreturn string tgmath threads time uchar wchar wctype`;

const CXX_LIBRARY = `algorithm any array atomic barrier bit bitset charconv chrono codecvt compare complex concepts
  condition_variable coroutine deque exception execution expected filesystem format forward_list fstream functional
  future initializer_list iomanip ios iosfwd iostream istream iterator latch limits list locale map memory
  memory_resource mutex new numbers numeric optional ostream print queue random ranges ratio regex scoped_allocator
  semaphore set shared_mutex source_location span sstream stack stdexcept stop_token streambuf string string_view
  syncstream system_error thread tuple type_traits typeindex typeinfo unordered_map unordered_set utility valarray
  variant vector version`;

const UNIX = `aio alloca byteswap dirent dlfcn elf endian err execinfo fcntl features fnmatch ftw getopt glob grp iconv
  ifaddrs langinfo libgen libintl link malloc memory mntent mqueue netdb paths poll pthread pty pwd regex resolv sched
  search semaphore spawn strings sysexits syslog termios ucontext unistd utime utmp utmpx wordexp cpuid emmintrin
  immintrin nmmintrin smmintrin tmmintrin x86intrin xmmintrin arpa/inet arpa/nameser net/if net/ethernet netinet/in
  netinet/ip netinet/tcp netinet/udp`;

const UNIX_SYS = `auxv cdefs epoll errno eventfd fcntl file inotify ioctl ipc mman mount msg param poll prctl ptrace
  queue random resource select sem sendfile shm signal socket stat statfs statvfs syscall sysinfo sysmacros time timeb
  timerfd times types uio un utsname vfs wait xattr`;

const WINDOWS = `aclapi basetsd conio crtdbg dbghelp direct dos intrin io iphlpapi mswsock objbase poppack process psapi
  pshpack1 pshpack2 pshpack4 pshpack8 sddl share shellapi shlobj shlwapi strsafe tchar tlhelp32 userenv winbase wincrypt
  windef windows windowsx winerror winioctl winnt winsock winsock2 winternl winuser ws2tcpip sys/utime`;

const PORTABLE_HEADERS: ReadonlySet<string> = new Set([
  ...words(C_LIBRARY, '', '.h'),
  ...words(C_LIBRARY, 'c'),
  ...words(CXX_LIBRARY),
]);
const UNIX_HEADERS: ReadonlySet<string> = new Set([...words(UNIX, '', '.h'), ...words(UNIX_SYS, 'sys/', '.h')]);
const WINDOWS_HEADERS: ReadonlySet<string> = new Set(words(WINDOWS, '', '.h'));

/** An operating system's own source tree has these folders, so they are searched, but not missed. */
const SYSTEM_FOLDERS = wordSet('sys linux asm bits net netinet netinet6 netpacket arpa mach machine');

/** Macros that every version of a header defines, and for which projects keep a fallback under `#ifndef`. */
const STANDARD_MACROS = wordMap([
  ['assert.h cassert', ['assert']],
  ['stddef.h cstddef', ['NULL', 'offsetof']],
  ['stdarg.h cstdarg', ['va_start', 'va_arg', 'va_end', 'va_copy']],
  ['stdio.h cstdio stdlib.h cstdlib string.h cstring', ['NULL']],
]);

export function macrosOfSystemHeader(name: string): readonly string[] {
  return STANDARD_MACROS.get(name) ?? [];
}

export function isSystemHeader(name: string): boolean {
  return PORTABLE_HEADERS.has(name) || UNIX_HEADERS.has(name) || WINDOWS_HEADERS.has(name.toLowerCase());
}

/** The answer to `__has_include` for a header that the project does not hold. */
export function isOnSystem(name: string, isWindows: boolean): boolean {
  return PORTABLE_HEADERS.has(name) || (isWindows ? WINDOWS_HEADERS.has(name.toLowerCase()) : UNIX_HEADERS.has(name));
}

/** Not finding this header says nothing about the project's setup. */
export function isExpectedToBeMissing(name: string): boolean {
  return isSystemHeader(name) || SYSTEM_FOLDERS.has(name.slice(0, Math.max(0, name.indexOf('/'))));
}
