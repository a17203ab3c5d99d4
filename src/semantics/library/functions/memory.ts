// Allocation and raw memory.

import type { FunctionEntry } from '../signature.js';
import type { Table } from '../table.js';

export const MEMORY_FUNCTIONS: Table<FunctionEntry> = {
  malloc: ['void* (size_t)', { allocates: { size: [0], contents: 'unset' } }],
  calloc: ['void* (size_t, size_t)', { allocates: { size: [0, 1], contents: 'zeroed' } }],
  free: ['void (void*)', { frees: 0 }],
  memset: ['void* (out void*[2], int, size_t)', { fills: { destination: 0, value: 1 } }],
  'memcpy memmove': [
    'void* (out void*[2], in void*[2], size_t)',
    { copies: { destination: 0, source: 1, style: 'bytes' } },
  ],
};
