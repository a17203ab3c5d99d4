// Finds a function's entry under any of its names.

import { memoized } from '../../source/memoized.js';
import type { FunctionEntry } from '../signature.js';
import { indexByName } from '../table.js';
import { COMPILER_FUNCTIONS, STD_FUNCTIONS } from './compiler.js';
import { KERNEL_FUNCTIONS } from './kernel.js';
import { MEMORY_FUNCTIONS } from './memory.js';
import { POSIX_FUNCTIONS } from './posix.js';
import { RUNTIME_FUNCTIONS } from './runtime.js';
import { SOCKET_FUNCTIONS } from './sockets.js';
import { STDIO_FUNCTIONS } from './stdio.js';
import { STRING_FUNCTIONS } from './strings.js';
import { SIGNAL_FUNCTIONS, THREAD_FUNCTIONS } from './threads.js';
import { CALENDAR_FUNCTIONS, TIMER_FUNCTIONS } from './time.js';
import { WINDOWS_TEXT_FUNCTIONS } from './windows-text.js';
import { WINDOWS_FUNCTIONS } from './windows.js';

const BUILTIN_PREFIX = '__builtin_';
const CHECKED_SUFFIX = '_chk';
const C_LIBRARY = [MEMORY_FUNCTIONS, STRING_FUNCTIONS, STDIO_FUNCTIONS, RUNTIME_FUNCTIONS, CALENDAR_FUNCTIONS];
const POSIX = [POSIX_FUNCTIONS, SOCKET_FUNCTIONS, SIGNAL_FUNCTIONS, THREAD_FUNCTIONS, TIMER_FUNCTIONS];
const SYSTEMS = [...POSIX, WINDOWS_FUNCTIONS, WINDOWS_TEXT_FUNCTIONS, KERNEL_FUNCTIONS, COMPILER_FUNCTIONS];

export class FunctionTable {
  readonly global = indexByName(...C_LIBRARY, ...SYSTEMS);
  /** POSIX is left out: `std::bind`, `std::getline` and `std::remove` are other functions. */
  readonly std = indexByName(...C_LIBRARY, STD_FUNCTIONS);
  private readonly checkedForms = new Map<string, FunctionEntry>();

  find(name: string): FunctionEntry | undefined {
    const entry = this.global.get(name);
    if (entry !== undefined || !name.startsWith('__')) return entry;
    if (name.startsWith(BUILTIN_PREFIX)) return this.find(name.slice(BUILTIN_PREFIX.length));
    return name.endsWith(CHECKED_SUFFIX)
      ? this.checkedForm(name.slice('__'.length, -CHECKED_SUFFIX.length))
      : undefined;
  }

  /** `__memcpy_chk` is `memcpy` with the size of the destination added. */
  private checkedForm(name: string): FunctionEntry | undefined {
    const plain = this.global.get(name);
    if (typeof plain !== 'object' || !(plain[1].copies ?? plain[1].fills)) return undefined;
    return memoized(this.checkedForms, name, (): FunctionEntry => [`${plain[0].slice(0, -1)}, size_t)`, plain[1]]);
  }
}
