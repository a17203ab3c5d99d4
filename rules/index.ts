// Every rule, sorted by id.

import type { Rule } from '../src/engine/rule.js';
import { allocSizeMismatch } from './alloc-size-mismatch.js';
import { copyOverrun } from './copy-overrun.js';
import { memsetMisuse } from './memset-misuse.js';
import { narrowLoopCounter } from './narrow-loop-counter.js';
import { shortArrayArgument } from './short-array-argument.js';
import { sizeofArrayParam } from './sizeof-array-param.js';
import { sizeofAsCount } from './sizeof-as-count.js';
import { sizeofPointer } from './sizeof-pointer.js';

export const RULES: readonly Rule[] = [
  allocSizeMismatch,
  copyOverrun,
  memsetMisuse,
  narrowLoopCounter,
  shortArrayArgument,
  sizeofArrayParam,
  sizeofAsCount,
  sizeofPointer,
];
