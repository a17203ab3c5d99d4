// Every rule, sorted by id.

import type { Rule } from '../src/engine/rule.js';
import { allocSizeMismatch } from './alloc-size-mismatch.js';
import { copyOverrun } from './copy-overrun.js';
import { danglingStorage } from './dangling-storage.js';
import { freeNonHeap } from './free-non-heap.js';
import { memcmpPadding } from './memcmp-padding.js';
import { memsetMisuse } from './memset-misuse.js';
import { narrowLoopCounter } from './narrow-loop-counter.js';
import { paddingLeak } from './padding-leak.js';
import { shortArrayArgument } from './short-array-argument.js';
import { sizeofArrayParam } from './sizeof-array-param.js';
import { sizeofAsCount } from './sizeof-as-count.js';
import { sizeofPointer } from './sizeof-pointer.js';
import { stringLiteralWrite } from './string-literal-write.js';
import { uninitializedField } from './uninitialized-field.js';
import { uninitializedVariable } from './uninitialized-variable.js';
import { unterminatedString } from './unterminated-string.js';

export const RULES: readonly Rule[] = [
  allocSizeMismatch,
  copyOverrun,
  danglingStorage,
  freeNonHeap,
  memcmpPadding,
  memsetMisuse,
  narrowLoopCounter,
  paddingLeak,
  shortArrayArgument,
  sizeofArrayParam,
  sizeofAsCount,
  sizeofPointer,
  stringLiteralWrite,
  uninitializedField,
  uninitializedVariable,
  unterminatedString,
];
