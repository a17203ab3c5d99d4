// Macros and objects of system headers. A constant is listed only if every system gives it this value.

import type { Target } from '../../source/target.js';
import type { Table } from './table.js';

/** A type's spelling, and the value. */
export type ConstantEntry = readonly [string, bigint];

function limitsOf(prefix: string, signed: string, unsigned: string, size: number): Table<ConstantEntry> {
  const half = 1n << BigInt(size * 8 - 1);
  return {
    [`${prefix}_MIN`]: [signed, -half],
    [`${prefix}_MAX`]: [signed, half - 1n],
    [`U${prefix}_MAX`]: [unsigned, 2n * half - 1n],
  };
}

export function constantsOf(target: Target): Table<ConstantEntry> {
  const promotedShort = target.int > 2 ? 'int' : 'unsigned int';
  const addresses = 1n << BigInt(target.pointer * 8);
  return {
    EOF: ['int', -1n],
    'EXIT_SUCCESS SEEK_SET STDIN_FILENO FALSE false': ['int', 0n],
    'EXIT_FAILURE SEEK_CUR STDOUT_FILENO TRUE true': ['int', 1n],
    'SEEK_END STDERR_FILENO': ['int', 2n],
    no_argument: ['int', 0n],
    required_argument: ['int', 1n],
    optional_argument: ['int', 2n],
    CHAR_BIT: ['int', 8n],
    MAX_PATH: ['int', 260n],
    SCHAR_MIN: ['int', -128n],
    SCHAR_MAX: ['int', 127n],
    UCHAR_MAX: ['int', 255n],
    SHRT_MIN: ['int', -32768n],
    SHRT_MAX: ['int', 32767n],
    USHRT_MAX: [promotedShort, 65535n],
    SIZE_MAX: ['size_t', addresses - 1n],
    'SSIZE_MAX PTRDIFF_MAX': ['ptrdiff_t', addresses / 2n - 1n],
    ...limitsOf('INT', 'int', 'unsigned int', target.int),
    ...limitsOf('LONG', 'long', 'unsigned long', target.long),
    ...limitsOf('LLONG', 'long long', 'unsigned long long', 8),
    ...limitsOf('INT8', 'int', 'int', 1),
    ...limitsOf('INT16', 'int', promotedShort, 2),
    ...limitsOf('INT32', 'int32_t', 'uint32_t', 4),
    ...limitsOf('INT64', 'int64_t', 'uint64_t', 8),
    ...limitsOf('INTPTR', 'intptr_t', 'uintptr_t', target.pointer),
  };
}
